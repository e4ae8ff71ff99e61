#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "tests/support/test.h"

static const char *const thirteens[] = {"0d", "D", "0x0D", "0X0d", "0Dh", "0dH", " $0D\t"};
TEST_EACH(hex_is_read_however_it_is_spelt, IO_COUNT(thirteens)) {
    uint64_t value = 0;
    ck_assert(io_parse_hex(thirteens[_i], 0xFF, &value, NULL));
    ck_assert_uint_eq(value, 13);
}

static const char *const not_bytes[] = {
    "", "h", "0x", "1 2", "-1", "0x1h", "g", "100", "10000000000000000"};
TEST_EACH(bad_hex_is_refused, IO_COUNT(not_bytes)) {
    io_error error;
    ck_assert(!io_parse_hex(not_bytes[_i], 0xFF, &(uint64_t){0}, &error));
    ck_assert_contains(error.message, not_bytes[_i]);
}

static const char *const lists[] = {"94 2C 0", "0x94,0x2c, 0x00,", "{94h; 2Ch; 00h}", "94:2c:00",
                                    "942C00"};
TEST_EACH(lists_of_bytes_read_alike, IO_COUNT(lists)) {
    io_buffer bytes = {0};
    ck_assert(io_parse_bytes(lists[_i], &bytes, NULL));
    ck_assert_uint_eq(bytes.size, 3);
    ck_assert_bytes_eq(bytes.data, "\x94\x2C\x00", 3);
    io_buffer_free(&bytes);
}

TEST(a_number_too_big_for_a_byte_is_not_split) {
    io_buffer bytes = {0};
    ck_assert(!io_parse_bytes("0x0150", &bytes, NULL));
    ck_assert(!io_parse_bytes("150", &bytes, NULL));
    ck_assert_uint_eq(bytes.size, 0);
}

TEST(whole_numbers_are_decimal_unless_marked) {
    int64_t value;
    ck_assert(io_parse_signed("010", 0, 99, &value, NULL) && value == 10);
    ck_assert(io_parse_signed("-0x10", -99, 99, &value, NULL) && value == -16);
    ck_assert(io_parse_signed("-9223372036854775808", INT64_MIN, 0, &value, NULL));
    ck_assert(!io_parse_signed("9223372036854775808", INT64_MIN, INT64_MAX, &value, NULL));
    ck_assert(!io_parse_signed("1e3", 0, 9999, &value, NULL));

    io_error error;
    ck_assert(!io_parse_unsigned("-1", 0, UINT64_MAX, &(uint64_t){0}, NULL));
    ck_assert(!io_parse_unsigned("5", 1, 4, &(uint64_t){0}, &error));
    ck_assert_str_eq(error.message, "5 is out of range (1 to 4)");
}

TEST(reals_are_finite) {
    double value;
    ck_assert(io_parse_real(" 13.5e6 ", 0, 1e9, &value, NULL));
    ck_assert_double_eq(value, 13500000);
    ck_assert(!io_parse_real("nan", -1e9, 1e9, &value, NULL));
    ck_assert(!io_parse_real("1e999", -1e9, 1e9, &value, NULL));
    ck_assert(!io_parse_real("1.5.", -1e9, 1e9, &value, NULL));
}

static const char *const known[] = {"pal", "pal-m", "ntsc", "expect", "teletext-b", NULL};

TEST(words_match_whatever_their_case) {
    ck_assert_int_eq(io_find_word(" PAL_M ", known), 1);
    ck_assert_int_eq(io_find_word("Pal ", known), 0);
    ck_assert_int_eq(io_find_word("pal-", known), -1);
}

TEST(only_a_near_word_is_suggested) {
    ck_assert_str_eq(io_nearest_word("nstc", known), "ntsc");
    ck_assert_str_eq(io_nearest_word("expected_value", known), "expect");
    ck_assert_str_eq(io_nearest_word("teletext", known), "teletext-b");
    io_error error;
    io_error_unknown(&error, "key", "mac", known);
    ck_assert_str_eq(error.message,
                     "unknown key \"mac\"; choose from pal, pal-m, ntsc, expect, teletext-b");
}
