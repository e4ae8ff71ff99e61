/* Ancillary packets, of which the port has the upper eight bits of each word. pp.53-55, 64-68.
 *
 *   VDP        00 FF FF  DID SDID count  ID0-ID3  framing code, data  padding  checksum
 *   ADV7183B   00 FF FF  50h SDID count  data  padding  checksum
 *
 * The count is of four-word groups, from the word after it up to the checksum. */
#include "emu/bt656/dialect.h"
#include "emu/bt656/writer.h"
#include "models/adv7180/adv.h"

enum { FRAMING_BYTES = 3, PADDING = 0x80, OLD_DID = 0x10 };

/* ADF_MODE: table 70. The reserved code sends nibbles. */
typedef enum data_mode { NIBBLES, BYTES, LIMITED_BYTES } data_mode;

static void put(ll_adv_packet *packet, unsigned byte) {
    packet->bytes[packet->length++] = (uint8_t)byte;
}

static void put_word(ll_adv_packet *packet, unsigned bits) {
    put(packet, ll_parity_word(bits));
}

static void put_data(ll_adv_packet *packet, const uint8_t *bytes, size_t count, unsigned mode) {
    for (size_t i = 0; i < count; i++) {
        if (mode == BYTES) {
            put(packet, bytes[i]);
        } else if (mode == LIMITED_BYTES) {
            put(packet, (unsigned)ll_clamp(bytes[i], LL_VIDEO_LEAST, LL_VIDEO_MOST));
        } else {
            put_word(packet, bytes[i] >> 4);
            put_word(packet, bytes[i] & 15U);
        }
    }
}

/* The count is filled in by finish(). */
static void begin(ll_adv_packet *packet, unsigned did, unsigned sdid) {
    *packet = (ll_adv_packet){LL_PREAMBLE_BYTES, {0x00, 0xFF, 0xFF}};
    put_word(packet, did);
    put_word(packet, sdid);
    put_word(packet, 0);
}

static unsigned padding_words(const ll_adv_packet *packet) {
    return (4 - (unsigned)(packet->length - LL_SHORT_HEADER_BYTES) % 4) % 4;
}

/* The checksum is the sum of seven bits of each word from the DID on, under its top bit's inverse.
 */
static void finish(ll_adv_packet *packet) {
    while (padding_words(packet) != 0) {
        put(packet, PADDING);
    }
    packet->bytes[LL_COUNT_INDEX] =
        ll_parity_word((unsigned)(packet->length - LL_SHORT_HEADER_BYTES) / 4);
    unsigned sum = 0;
    for (size_t i = LL_DID_INDEX; i < packet->length; i++) {
        sum += packet->bytes[i];
    }
    put(packet, (sum & 0x7FU) | (~sum & 0x40U) << 1);
}

/* With its last bit first, and filled up with zeros to 24 bits. Table 74. */
static uint32_t framing_code(const ll_adv_sliced *sliced) {
    static const uint32_t teletext[] = {0xE70000, 0x270000, 0xE70000, 0xA70000};
    const uint32_t codes[] = {
        [ADV_TELETEXT] = teletext[sliced->teletext_type],
        [ADV_VPS] = 0x995100,
        [ADV_WSS_CGMS] = sliced->is_625 ? 0xF83C78 : 0,
        [ADV_GEMSTAR_1X] = 0x800000,
        [ADV_GEMSTAR_2X] = 0xBB2000,
        [ADV_CAPTIONS] = 0x800000,
    };
    return codes[sliced->service];
}

/* Lines count to 625, or within each field to 263. p.53. */
void ll_adv_frame_packet(const ll_adv *adv, const ll_adv_sliced *sliced, ll_adv_packet *packet) {
    const unsigned mode = ll_get(&adv->sub, ADV_ADF_MODE);
    const unsigned line = sliced->is_625 ? sliced->line : ll_adv_field_line(sliced);
    const uint32_t code = framing_code(sliced);
    const uint8_t framing[] = {(uint8_t)(code >> 16), (uint8_t)(code >> 8), (uint8_t)code};
    uint8_t data[ADV_PAYLOAD_BYTES_MAX];
    ll_adv_data_bytes(adv, sliced, data);

    begin(packet, ll_get(&adv->sub, ADV_ADF_DID), ll_get(&adv->sub, ADV_ADF_SDID));
    put_word(packet, 0); /* ID0 needs the padding */
    put_word(packet, line >> 5);
    put_word(packet, ll_adv_sliced_field(sliced) << 5 | (line & 31U));
    put_word(packet, sliced->teletext_type);
    put_data(packet, framing, FRAMING_BYTES, mode);
    put_data(packet, data, sliced->count, mode);
    packet->bytes[LL_SHORT_HEADER_BYTES] =
        ll_parity_word(padding_words(packet) << 4 | (unsigned)sliced->service);
    finish(packet);
}

/* The SDID has the field, whether the data is 2x, and a code for the line. Tables 83, 93, 94. */
void ll_adv_frame_old_packet(const ll_adv *adv, const ll_adv_sliced *sliced,
                             ll_adv_packet *packet) {
    const unsigned line_code = (ll_adv_field_line(sliced) - (sliced->is_625 ? 12 : 10)) & 15U;
    const unsigned is_2x = sliced->service == ADV_GEMSTAR_2X;
    begin(packet, OLD_DID, ll_adv_sliced_field(sliced) << 5 | is_2x << 4 | line_code);
    put_data(packet, sliced->data, sliced->count, ll_get(&adv->main, ADV_GDECAD));
    finish(packet);
}
