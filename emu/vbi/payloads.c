/* The layout and protection of each service's payload. */
#include "emu/vbi/format.h"

#include <string.h>

static unsigned parity_of(unsigned byte) {
    byte ^= byte >> 4;
    return 0x6996U >> (byte & 15) & 1;
}

uint8_t ll_parity_add(uint8_t character) {
    const unsigned bits = character & 0x7FU;
    return (uint8_t)(bits | (parity_of(bits) ^ 1) << 7);
}

bool ll_parity_holds(uint8_t byte) {
    return parity_of(byte) != 0;
}

/* Hamming 8/4 has its data in bits 1, 3, 5 and 7. Three groups of bits, and the whole byte, each
 * have odd parity (EN 300 706 section 8.2). */
enum { GROUP_A = 0xA3, GROUP_B = 0x8E, GROUP_C = 0x3A };

uint8_t ll_hamming_encode(unsigned nibble) {
    unsigned byte = (nibble & 1) << 1 | (nibble & 2) << 2 | (nibble & 4) << 3 | (nibble & 8) << 4;
    byte |= parity_of(byte & GROUP_A) ^ 1;
    byte |= (parity_of(byte & GROUP_B) ^ 1) << 2;
    byte |= (parity_of(byte & GROUP_C) ^ 1) << 4;
    return (uint8_t)(byte | (parity_of(byte) ^ 1) << 6);
}

int ll_hamming_decode(uint8_t byte) {
    /* The data bit that belongs to exactly the failing groups, A in bit 0. */
    static const uint8_t culprit[8] = {0, 0, 0, 8, 0, 4, 2, 1};
    const unsigned failing = (parity_of(byte & GROUP_A) | parity_of(byte & GROUP_B) << 1 |
                              parity_of(byte & GROUP_C) << 2) ^
                             7;
    if (failing != 0 && parity_of(byte) != 0) {
        return -1;
    }
    return ((byte >> 1 & 1) | (byte >> 2 & 2) | (byte >> 3 & 4) | (byte >> 4 & 8)) ^
           culprit[failing];
}

void ll_teletext_address_encode(unsigned magazine, unsigned row, uint8_t payload[2]) {
    payload[0] = ll_hamming_encode((magazine & 7) | (row & 1) << 3);
    payload[1] = ll_hamming_encode(row >> 1 & 15);
}

bool ll_teletext_address_decode(const uint8_t payload[2], unsigned *magazine, unsigned *row) {
    const int low = ll_hamming_decode(payload[0]);
    const int high = ll_hamming_decode(payload[1]);
    if (low < 0 || high < 0) {
        return false;
    }
    *magazine = (low & 7) != 0 ? (unsigned)low & 7 : 8;
    *row = (unsigned)(low >> 3 | high << 1);
    return true;
}

void ll_wss_encode(unsigned bits, uint8_t payload[2]) {
    payload[0] = (uint8_t)((bits & 0xF7) | (parity_of(bits & 7) ^ 1) << 3);
    payload[1] = bits >> 8 & 0x3F;
}

bool ll_wss_decode(const uint8_t payload[2], unsigned *bits) {
    *bits = payload[0] | (payload[1] & 0x3FU) << 8;
    return parity_of(*bits & 15) != 0;
}

/* x^6 + x + 1 from all ones. The register runs backwards, so that bit 0 is the first sent. */
static uint8_t cgms_crc(unsigned bits) {
    unsigned crc = 0x3F;
    for (unsigned i = 0; i < 14; i++) {
        crc = crc >> 1 ^ (((crc ^ bits >> i) & 1) != 0 ? 0x30 : 0);
    }
    return (uint8_t)crc;
}

void ll_cgms_encode(unsigned bits, uint8_t payload[3]) {
    payload[0] = bits & 0x3F;
    payload[1] = bits >> 6 & 0xFF;
    payload[2] = cgms_crc(bits);
}

bool ll_cgms_decode(const uint8_t payload[3], unsigned *bits) {
    *bits = (payload[0] & 0x3FU) | (unsigned)payload[1] << 6;
    return (payload[2] & 0x3F) == cgms_crc(*bits);
}

/* x^8 + 1 over the 82 bits before it, sync bits included: every eighth bit has even parity. */
uint8_t ll_vitc_crc(const uint8_t payload[8]) {
    unsigned columns = 0;
    for (unsigned group = 0; group < 9; group++) {
        const unsigned bits = (1U | (group < 8 ? (unsigned)payload[group] << 2 : 0))
                              << (10 * group % 8);
        columns ^= bits ^ bits >> 8;
    }
    columns &= 0xFF;
    return (uint8_t)(columns >> 2 | columns << 6); /* the CRC begins in column 2 */
}

enum { VITC_DROP_FRAME = 4, VITC_FIELD_MARK = 8 };

static unsigned field_mark_group(unsigned frame_lines) {
    return frame_lines == 525 ? 3 : 7;
}

void ll_vitc_encode(const ll_time_code *code, unsigned frame_lines, uint8_t payload[9]) {
    const unsigned digits[8] = {
        code->frames % 10U,  code->frames / 10U & 3,  code->seconds % 10U, code->seconds / 10U & 7,
        code->minutes % 10U, code->minutes / 10U & 7, code->hours % 10U,   code->hours / 10U & 3,
    };
    for (unsigned group = 0; group < 8; group++) {
        payload[group] = (uint8_t)(digits[group] | (code->user_bits >> 4 * group & 15) << 4);
    }
    if (code->drop_frame) {
        payload[1] |= VITC_DROP_FRAME;
    }
    if (code->second_field) {
        payload[field_mark_group(frame_lines)] |= VITC_FIELD_MARK;
    }
    payload[8] = ll_vitc_crc(payload);
}

static uint8_t vitc_number(const uint8_t groups[2], int tens_mask) {
    return (uint8_t)((groups[0] & 15) + 10 * (groups[1] & tens_mask));
}

bool ll_vitc_decode(const uint8_t payload[9], unsigned frame_lines, ll_time_code *code) {
    *code = (ll_time_code){
        .frames = vitc_number(payload, 3),
        .seconds = vitc_number(payload + 2, 7),
        .minutes = vitc_number(payload + 4, 7),
        .hours = vitc_number(payload + 6, 3),
        .drop_frame = (payload[1] & VITC_DROP_FRAME) != 0,
        .second_field = (payload[field_mark_group(frame_lines)] & VITC_FIELD_MARK) != 0,
    };
    for (unsigned group = 0; group < 8; group++) {
        code->user_bits |= (uint32_t)(payload[group] >> 4) << 4 * group;
    }
    return payload[8] == ll_vitc_crc(payload);
}

void ll_vps_encode(const ll_vps_label *label, uint8_t payload[13]) {
    const uint32_t pil = (label->day & 31U) << 15 | (label->month & 15U) << 11 |
                         (label->hour & 31U) << 6 | (label->minute & 63U);
    const unsigned network = label->network;
    memset(payload, 0, 13);
    payload[2] = (uint8_t)(label->sound << 6);
    payload[8] = (uint8_t)((network & 0xC0) | pil >> 14);
    payload[9] = (uint8_t)(pil >> 6);
    payload[10] = (uint8_t)(pil << 2 | (network >> 10 & 3));
    payload[11] = (uint8_t)((network >> 2 & 0xC0) | (network & 0x3F));
    payload[12] = label->programme_type;
}

void ll_vps_decode(const uint8_t payload[13], ll_vps_label *label) {
    const uint32_t pil = (payload[8] & 0x3FU) << 14 | (uint32_t)payload[9] << 6 | payload[10] >> 2U;
    *label = (ll_vps_label){
        .network = (uint16_t)((payload[10] & 3) << 10 | (payload[11] & 0xC0) << 2 |
                              (payload[8] & 0xC0) | (payload[11] & 0x3F)),
        .day = pil >> 15 & 31,
        .month = pil >> 11 & 15,
        .hour = pil >> 6 & 31,
        .minute = pil & 63,
        .sound = payload[2] >> 6,
        .programme_type = payload[12],
    };
}
