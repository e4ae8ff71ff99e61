/* I2C at the pins, and its timing. Messages and events are covered by the vectors. */
#include "tests/emu/board/fixture.h"

enum { QUARTER_CLOCKS = 17 };

typedef struct master {
    ll_chip *chip;
    ll_pins pins;
    bool waits;
    unsigned longest_wait_clocks;
} master;

static ll_pins drive(master *m, ll_pins pin, bool level) {
    m->pins = level ? m->pins | pin : m->pins & ~pin;
    ll_pins bus = ll_tick(m->chip, m->pins);
    unsigned waited = 0;
    for (; m->waits && (m->pins & ~bus & LL_PIN_SCL) != 0; waited++) {
        bus = ll_tick(m->chip, m->pins);
    }
    m->longest_wait_clocks = waited > m->longest_wait_clocks ? waited : m->longest_wait_clocks;
    for (int i = 1; i < QUARTER_CLOCKS; i++) {
        bus = ll_tick(m->chip, m->pins);
    }
    return bus;
}

static bool clock_bit(master *m, bool bit) {
    (void)drive(m, LL_PIN_SDA, bit);
    const bool level = (drive(m, LL_PIN_SCL, true) & LL_PIN_SDA) != 0;
    (void)drive(m, LL_PIN_SCL, false);
    return level;
}

static unsigned clock_byte(master *m, unsigned byte) {
    unsigned seen = 0;
    for (int bit = 7; bit >= 0; bit--) {
        seen = seen << 1 | clock_bit(m, (byte >> bit & 1) != 0);
    }
    return seen;
}

static bool send_byte(master *m, unsigned byte) {
    (void)clock_byte(m, byte);
    return !clock_bit(m, true);
}

static void start(master *m) {
    (void)drive(m, LL_PIN_SDA, true);
    (void)drive(m, LL_PIN_SCL, true);
    (void)drive(m, LL_PIN_SDA, false);
    (void)drive(m, LL_PIN_SCL, false);
}

static void stop(master *m) {
    (void)drive(m, LL_PIN_SDA, false);
    (void)drive(m, LL_PIN_SCL, true);
    (void)drive(m, LL_PIN_SDA, true);
}

TEST(a_bit_banged_master_reads_the_id_with_a_repeated_start) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    master m = {r.chip, LL_PINS_IDLE, true};
    start(&m);
    ck_assert(send_byte(&m, 0xB8) && send_byte(&m, 0x80));
    start(&m);
    ck_assert(send_byte(&m, 0xB9));
    ck_assert_uint_eq(clock_byte(&m, 0xFF), 0x51);
    (void)clock_bit(&m, false);
    ck_assert_uint_eq(clock_byte(&m, 0xFF), 0x50);
    (void)clock_bit(&m, true);
    stop(&m);
    start(&m);
    ck_assert(!send_byte(&m, 0xBA));
    stop(&m);
    ck_assert_uint_eq(m.longest_wait_clocks, 0);
    ll_board_free(r.board);
}
END_TEST

/* SLES209E p.22: up to 64 us below 90h, and none from there on. */
TEST(scl_is_held_for_64_us_after_a_slow_write) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    master m = {r.chip, LL_PINS_IDLE, true};
    start(&m);
    ck_assert(send_byte(&m, 0xB8) && send_byte(&m, 0xC8) && send_byte(&m, 0x11));
    stop(&m);
    ck_assert_uint_eq(m.longest_wait_clocks, 0);
    start(&m);
    ck_assert(send_byte(&m, 0xB8) && send_byte(&m, 0x09) && send_byte(&m, 0x22));
    ck_assert((ll_next_pins(r.chip, 1) & LL_HOLDS_SCL) != 0);
    stop(&m);
    ck_assert_uint_eq(m.longest_wait_clocks + 2 * QUARTER_CLOCKS, 64 * 27);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0xC8), 0x11);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x09), 0x22);
    ll_board_free(r.board);
}
END_TEST

TEST(a_master_that_ignores_the_stretch_loses_its_next_byte) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    master m = {r.chip, LL_PINS_IDLE, false};
    start(&m);
    ck_assert(send_byte(&m, 0xB8) && send_byte(&m, 0x09) && send_byte(&m, 0x22));
    ck_assert(!send_byte(&m, 0x33));
    stop(&m);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x0A), 0x80);
    ll_board_free(r.board);
}
END_TEST

TEST(a_write_acts_on_the_clock_of_its_acknowledge) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    master m = {r.chip, LL_PINS_IDLE, true};
    start(&m);
    ck_assert(send_byte(&m, 0xB8) && send_byte(&m, 0x03));
    (void)clock_byte(&m, 0x09);
    const ll_pins before = drive(&m, LL_PIN_SDA, true);
    ck_assert((before & LL_DATA_FLOATS) != 0 && (before & LL_HOLDS_SDA) != 0);
    ck_assert((ll_tick(r.chip, m.pins | LL_PIN_SCL) & LL_DATA_FLOATS) == 0);
    ll_board_free(r.board);
}
END_TEST

/* Nine bit times a byte, and no more than three for START and STOP together. */
TEST_EACH(a_transfer_takes_its_bus_time, 2) {
    const uint32_t rate_hz = _i == 0 ? 400000 : 100000;
    const fixture r = fixture_new("tvp5150am1", NULL);
    if (_i != 0) {
        ck_assert_int_eq(ll_i2c_configure(r.board, rate_hz, true), LL_OK);
    }
    uint8_t bytes[97];
    ck_assert_int_eq(ll_i2c_read(r.board, 0x5C, 0x00, bytes, sizeof bytes), LL_OK);
    const double bits = (double)ll_board_clock(r.board) * rate_hz / LL_CLOCK_HZ;
    ck_assert_double_eq_tol(bits, 9 * 100 + 3, 1);
    ck_assert_int_eq(ll_i2c_configure(r.board, 0, true), LL_BAD_ARGUMENT);
    ll_board_free(r.board);
}
END_TEST

TEST(a_read_that_is_cut_short_leaves_the_bus_free) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    ck_assert(ll_i2c_start(r.board, 0x5C, LL_I2C_READ)); /* 00h holds SDA low */
    ll_i2c_stop(r.board);
    ck_assert((ll_next_pins(r.chip, 1) & LL_PIN_SDA) != 0);
    ck_assert_int_eq(ll_i2c_transfer(r.board, 0x5C, NULL, 0, NULL, 0), LL_OK);
    ck_assert_int_eq(ll_i2c_transfer(r.board, 0x5D, NULL, 0, NULL, 0), LL_NACK_ADDRESS);
    ll_board_free(r.board);
}
END_TEST

static void count_event(void *user, const ll_event *event) {
    *(unsigned *)user += event->kind <= LL_EVENT_STOP;
}

/* Drivers free a stuck bus like this, often just after reset. */
TEST(nine_clocks_and_a_stop_on_an_idle_bus_are_no_transfer) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    unsigned events = 0;
    ck_assert_int_eq(ll_observer_add(r.board, count_event, &events), LL_OK);
    ll_set_pins(r.chip, LL_PINS_IDLE & ~LL_PIN_RESETB);
    ll_set_pins(r.chip, LL_PINS_IDLE);
    ck_assert(!ll_i2c_send(r.board, 0xFF));
    ll_i2c_stop(r.board);
    ck_assert_uint_eq(events, 0);
    ll_board_free(r.board);
}
END_TEST

TEST(of_two_chips_strapped_alike_the_one_that_is_on_answers) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    ll_chip *second = ll_board_add(r.board, ll_model_find("tvp5150am1"), 0x5D);
    ll_set_pins(second, LL_PINS_IDLE & ~LL_PIN_RESETB);
    ll_set_pins(second, LL_PINS_IDLE | LL_STRAPS_DRIVEN);
    ll_set_pins(r.chip, LL_PINS_IDLE & ~LL_PIN_PDN);
    ll_board_run(r.board, LL_CLOCK_HZ / 100);
    fixture_write(r, 0x09, 0x33);
    ck_assert_uint_eq(ll_peek(second, 1, 0x09), 0x33);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x09), 0x80);
    ll_board_free(r.board);
}
END_TEST

TEST(a_transfer_without_its_buffer_is_refused) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    ck_assert_int_eq(ll_i2c_write(r.board, 0x5C, 0x09, NULL, 1), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_i2c_read(r.board, 0x5C, 0x09, NULL, 1), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_i2c_transfer(r.board, 0x5C, NULL, 1, NULL, 0), LL_BAD_ARGUMENT);
    ck_assert_uint_eq(ll_board_clock(r.board), 0);
    ll_board_free(r.board);
}
END_TEST
