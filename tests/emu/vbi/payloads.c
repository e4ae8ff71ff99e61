/* Protection and layout of payloads, against the standards' own figures. */
#include "emu/vbi/teletext.h"
#include "tests/support/test.h"

#include <string.h>

/* EN 300 706 section 8.2. */
static const uint8_t hamming_codes[16] = {0x15, 0x02, 0x49, 0x5E, 0x64, 0x73, 0x38, 0x2F,
                                          0xD0, 0xC7, 0x8C, 0x9B, 0xA1, 0xB6, 0xFD, 0xEA};

TEST(hamming_corrects_one_bit_and_detects_two) {
    for (unsigned nibble = 0; nibble < 16; nibble++) {
        const uint8_t code = hamming_codes[nibble];
        ck_assert_uint_eq(ll_hamming_encode(nibble), code);
        ck_assert_int_eq(ll_hamming_decode(code), (int)nibble);
        for (unsigned a = 0; a < 8; a++) {
            ck_assert_int_eq(ll_hamming_decode((uint8_t)(code ^ 1U << a)), (int)nibble);
            for (unsigned b = 0; b < a; b++) {
                ck_assert_int_eq(ll_hamming_decode((uint8_t)(code ^ 1U << a ^ 1U << b)), -1);
            }
        }
    }
}

TEST(parity_is_odd) {
    ck_assert_uint_eq(ll_parity_add(0x00), 0x80);
    ck_assert_uint_eq(ll_parity_add(0x14), 0x94);
    ck_assert_uint_eq(ll_parity_add(0xAC), 0x2C);
    ck_assert(ll_parity_holds(0x94) && !ll_parity_holds(0x14));
}

TEST(wss_has_the_standard_aspect_codes) {
    static const uint8_t codes[8] = {0x8, 0x1, 0x2, 0xB, 0x4, 0xD, 0xE, 0x7}; /* EN 300 294 */
    for (unsigned aspect = 0; aspect < 8; aspect++) {
        uint8_t payload[2];
        unsigned bits = 0;
        ll_wss_encode(aspect | 0x2100, payload);
        ck_assert_bytes_eq(payload, ((uint8_t[]){codes[aspect], 0x21}), 2);
        ck_assert(ll_wss_decode(payload, &bits));
        ck_assert_uint_eq(bits, 0x2100U | codes[aspect]);
        payload[0] ^= 8;
        ck_assert(!ll_wss_decode(payload, &bits));
    }
}

/* By long division: a word with its CRC, the first six bits inverted, is a multiple of x^6 + x + 1.
 */
TEST(the_cgms_crc_divides) {
    for (unsigned bits = 0; bits < 1U << 14; bits += 37) {
        uint8_t payload[3];
        ll_cgms_encode(bits, payload);
        const uint32_t word = (uint32_t)(payload[0] | payload[1] << 6 | payload[2] << 14) ^ 0x3F;
        unsigned remainder = 0;
        for (unsigned i = 0; i < 20; i++) {
            remainder = remainder << 1 | (word >> i & 1);
            remainder ^= remainder >> 6 != 0 ? 0x43 : 0;
        }
        ck_assert_uint_eq(remainder, 0);
        unsigned decoded = 0;
        ck_assert(ll_cgms_decode(payload, &decoded) && decoded == bits);
        payload[1] ^= 4;
        ck_assert(!ll_cgms_decode(payload, &decoded));
    }
}

/* IEC 60461 section 9. */
TEST(vitc_has_its_digits_flags_and_crc) {
    const ll_time_code code = {12, 34, 56, 29, true, true, 0x87654321};
    uint8_t payload[9];
    ll_vitc_encode(&code, 525, payload);
    ck_assert_bytes_eq(payload, "\x19\x26\x36\x4D\x54\x63\x72\x81", 8);
    unsigned columns[8] = {0};
    for (unsigned bit = 0; bit < 90; bit++) {
        columns[bit % 8] ^= (1U | (unsigned)payload[bit / 10] << 2) >> bit % 10 & 1;
    }
    ck_assert_bytes_eq(columns, (unsigned[8]){0}, sizeof columns);

    ll_time_code decoded;
    ck_assert(ll_vitc_decode(payload, 525, &decoded));
    ck_assert(decoded.hours == 12 && decoded.minutes == 34 && decoded.seconds == 56);
    ck_assert(decoded.frames == 29 && decoded.drop_frame && decoded.second_field);
    ck_assert_uint_eq(decoded.user_bits, 0x87654321);
    ll_vitc_encode(&code, 625, payload);
    ck_assert(payload[3] == 0x45 && payload[7] == 0x89);
    payload[0] ^= 1;
    ck_assert(!ll_vitc_decode(payload, 625, &decoded));
}

TEST(a_wst_packet_is_checked_by_its_row) {
    uint8_t packet[42];
    memset(packet, 0x20, sizeof packet);
    ll_teletext_address_encode(8, 25, packet);
    ck_assert_bytes_eq(packet, "\xD0\xA1", 2);
    packet[0] ^= 0x10;
    ll_teletext_errors errors = ll_wst_correct(packet, sizeof packet);
    ck_assert(errors.corrected && !errors.hamming && !errors.parity && packet[0] == 0xD0);
    for (size_t i = 2; i < sizeof packet; i++) {
        packet[i] = 0x21;
        ck_assert(ll_wst_correct(packet, sizeof packet).parity);
        packet[i] = 0x20;
    }
    packet[20] = 0x21;
    ll_teletext_address_encode(1, 26, packet);
    ck_assert(!ll_wst_correct(packet, sizeof packet).parity);

    ll_teletext_address_encode(1, 0, packet);
    memset(packet + 2, 0x15, 8);
    packet[20] = packet[9] = 0x20;
    errors = ll_wst_correct(packet, sizeof packet);
    ck_assert(!errors.hamming && !errors.parity);
    packet[8] ^= 1;
    errors = ll_wst_correct(packet, sizeof packet);
    ck_assert(errors.parity && !errors.corrected && packet[8] == 0x14);
}

TEST(a_nabts_packet_is_checked_down_and_across) {
    uint8_t packet[33] = {0x15, 0x02, 0x49, 0x5E, hamming_codes[4]};
    memset(packet + 5, 0x01, 27);
    packet[32] = 0xFE;
    ll_teletext_errors errors = ll_nabts_correct(packet, sizeof packet);
    ck_assert(!errors.corrected && !errors.hamming && !errors.parity && !errors.longitudinal);
    packet[9] = 0x02;
    errors = ll_nabts_correct(packet, sizeof packet);
    ck_assert(!errors.parity && errors.longitudinal);
    packet[32] = 0xFF;
    ck_assert(ll_nabts_correct(packet, sizeof packet).parity);
    packet[1] ^= 0x30;
    ck_assert(ll_nabts_correct(packet, 3).hamming);
}

TEST(a_line_is_checked_against_its_standard) {
    char why[200];
    ll_vbi_line data = {sizeof data, LL_SERVICE_TELETEXT_B, 42};
    for (unsigned line = 0; line <= 626; line++) {
        const bool is_free = (line >= 6 && line <= 310) || (line >= 318 && line <= 622);
        ck_assert_int_eq(ll_vbi_check(&data, 625, line, NULL, 0), is_free);
    }
    data.count = 34;
    for (unsigned line = 0; line <= 526; line++) {
        const bool is_free = (line >= 10 && line <= 262) || (line >= 272 && line <= 525);
        ck_assert_int_eq(ll_vbi_check(&data, 525, line, NULL, 0), is_free);
    }
    ck_assert(!ll_vbi_check(&data, 625, 7, why, sizeof why));
    ck_assert_str_eq(why, "teletext-b on 625 lines takes a payload of 42 bytes, not 34");
    ck_assert(!ll_vbi_check(&data, 405, 7, why, sizeof why));
    for (int service = 0; service < 20; service++) {
        data = (ll_vbi_line){sizeof data, (ll_service)service};
        ck_assert(!ll_vbi_check(&data, 625, 20, why, 8) && strlen(why) == 7);
    }
}
