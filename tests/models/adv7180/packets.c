/* The reader's dialect, on packets typed from the data sheet's tables. */
#include "emu/bt656/dialect.h"
#include "tests/support/test.h"

typedef struct sample {
    uint16_t line;
    size_t count;
    uint8_t bytes[24];
} sample;

/* The caption 94h 2Ch. */
static const sample samples[] = {
    /* Table 71, from line 284. */
    {284, 23, {0x00, 0xFF, 0xFF, 0x55, 0x6A, 0x44, 0xA7, 0x80, 0xB5, 0x42, 0x48, 0x80,
               0x80, 0x80, 0x80, 0x80, 0x89, 0x44, 0x42, 0x8C, 0x80, 0x80, 0x84}},
    /* Table 72, from line 21. */
    {21,
     19,
     {0x00, 0xFF, 0xFF, 0x55, 0x6A, 0x83, 0x77, 0x80, 0x55, 0x42, 0x80, 0x00, 0x00, 0x94, 0x2C,
      0x80, 0x80, 0x80, 0x90}},
    /* Tables 89 and 90. */
    {21, 11, {0x00, 0xFF, 0xFF, 0x50, 0x4B, 0x41, 0x89, 0x44, 0x42, 0x8C, 0x77}},
    {21, 11, {0x00, 0xFF, 0xFF, 0x50, 0x4B, 0x41, 0x94, 0x2C, 0x80, 0x80, 0x9C}},
};

static ll_packet read_bytes(const uint8_t *bytes, size_t count, const ll_dialect *only) {
    ll_packet_reading reading;
    ll_packet_read(&(ll_packet_bytes){.bytes = bytes, .count = count, .frame_lines = 525}, only,
                   NULL, &reading);
    return reading.packet;
}

TEST_EACH(each_form_is_recognised_among_all_dialects, sizeof samples / sizeof samples[0]) {
    const ll_packet packet = read_bytes(samples[_i].bytes, samples[_i].count, NULL);
    ck_assert_ptr_eq(packet.dialect, ll_dialect_find("adv7180"));
    ck_assert(packet.intact);
    ck_assert_uint_eq(packet.length, samples[_i].count);
    ck_assert_uint_eq(packet.source_line, samples[_i].line);
    ck_assert_int_eq(packet.data.service, LL_SERVICE_CC);
    ck_assert_bytes_eq(packet.data.data, "\x94\x2C", 2);
}
END_TEST

/* The checksum leaves out the top bit of each byte, and data in byte form has no parity. */
static bool is_unprotected(size_t sample_index, size_t at, unsigned bit) {
    return bit == 7 &&
           ((sample_index == 1 && at >= 10 && at < 15) || (sample_index == 3 && at >= 6 && at < 8));
}

TEST_EACH(a_wrong_bit_or_a_cut_is_a_flaw, sizeof samples / sizeof samples[0]) {
    const ll_dialect *dialect = ll_dialect_find("adv7180");
    for (size_t at = LL_DID_INDEX; at < samples[_i].count; at++) {
        for (unsigned bit = 0; bit < 8; bit++) {
            sample damaged = samples[_i];
            damaged.bytes[at] ^= (uint8_t)(1U << bit);
            ck_assert_msg(read_bytes(damaged.bytes, damaged.count, dialect).intact ==
                              is_unprotected((size_t)_i, at, bit),
                          "bit %u of byte %zu", bit, at);
        }
        ck_assert(at == LL_DID_INDEX || !read_bytes(samples[_i].bytes, at, dialect).intact);
    }
}
END_TEST
