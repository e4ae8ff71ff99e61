/* The public interface: building, refusing bad arguments, signals and watching. */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>
#include <string.h>

TEST(a_board_refuses_chips_that_it_cannot_take) {
    ll_board *board = ll_board_new();
    const ll_model *model = ll_model_find("tvp5150am1");
    ck_assert_ptr_null(ll_model_find("tvp9999"));
    ck_assert_ptr_null(ll_board_add(board, NULL, 0));
    ck_assert_ptr_null(ll_board_add(board, model, 0x43));
    ck_assert_ptr_nonnull(ll_board_add(board, model, 0));
    ck_assert_ptr_null(ll_board_add(board, model, 0x5C));
    ll_chip *second = ll_board_add(board, model, 0x5D);
    ck_assert_ptr_eq(ll_board_chip(board, 1), second);
    ck_assert_ptr_eq(ll_chip_board(second), board);
    ck_assert_ptr_null(ll_board_chip(board, 2));
    ll_board_free(board);
}
END_TEST

static void ignore_span(void *user, const ll_span *span) {
    (void)span;
    (*(int *)user)++;
}

TEST(bad_arguments_are_refused) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    const ll_signal signals[] = {
        {0},
        {sizeof(ll_signal), .standard = (ll_standard)99},
        {sizeof(ll_signal), .pattern = (ll_pattern)99},
        {sizeof(ll_signal), .noise_mv = 5000},
        {sizeof(ll_signal), .path = LL_SIGNAL_SAMPLED},
    };
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        ck_assert_int_eq(ll_connect(r.chip, 1, 1, &signals[i]), LL_BAD_ARGUMENT);
    }
    ck_assert_int_eq(ll_connect(r.chip, 2, 1, NULL), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_connect(r.chip, 1, 3, NULL), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_set_parameter(r.chip, "colour", 1), LL_NOT_FOUND);
    ck_assert_int_eq(ll_set_parameter(r.chip, "stretch-us", -1), LL_BAD_ARGUMENT);
    ck_assert_int_eq(
        ll_inject(r.chip, &(ll_fault){sizeof(ll_fault), LL_FAULT_LINE_LENGTH, 1, 3, 1}),
        LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_inject(r.chip, &(ll_fault){sizeof(ll_fault), (ll_fault_kind)99}),
                     LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_channel_status(r.chip, 1, &(ll_status){0}), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_channel_status(r.chip, 2, &(ll_status){sizeof(ll_status)}),
                     LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_write_register(r.chip, 0, LL_SPACE_INDIRECT, 0, 0), LL_NOT_FOUND);
    ck_assert_int_eq(ll_write_register(r.chip, 0, LL_SPACE_DIRECT, 9, 256), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_host_port_write(r.chip, 0, 0), LL_NOT_FOUND);
    ck_assert_int_eq(ll_tap_add(r.chip, 2, LL_TAP_BYTES, ignore_span, NULL), LL_BAD_ARGUMENT);
    ck_assert_uint_eq(ll_peek(r.chip, 2, 0x80), 0);
    ck_assert((ll_next_pins(r.chip, 2) & LL_DATA_FLOATS) != 0);
    ck_assert_uint_eq(ll_board_clock(r.board), 0);
    ll_board_free(r.board);
}
END_TEST

TEST(structs_from_older_and_newer_programs_work) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    ll_signal older;
    memset(&older, 0xFF, sizeof older);
    older.size = offsetof(ll_signal, pattern);
    older.standard = LL_SECAM;
    ck_assert_int_eq(ll_connect(r.chip, 1, 1, &older), LL_OK);
    fixture_lock(r);
    struct {
        ll_status known;
        int later;
    } newer = {{sizeof newer}, 7};
    ck_assert_int_eq(ll_channel_status(r.chip, 1, &newer.known), LL_OK);
    ck_assert_int_eq(newer.known.standard, LL_SECAM);
    ck_assert_int_eq(newer.later, 0);
    ll_board_free(r.board);
}
END_TEST

TEST(a_peek_clears_nothing) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_NTSC});
    fixture_lock(r);
    uint16_t value = 0;
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x88), 0x1E);
    ck_assert_int_eq(ll_read_register(r.chip, 1, LL_SPACE_DIRECT, 0x88, &value), LL_OK);
    ck_assert_uint_eq(value, 0x1E);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x88), 0x0E);
    ll_board_free(r.board);
}
END_TEST

TEST(taps_come_and_go) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    int spans[9] = {0};
    for (size_t i = 0; i < 9; i++) {
        ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_BYTES, ignore_span, &spans[i]),
                         i < 8 ? LL_OK : LL_NO_ROOM);
    }
    ll_tap_remove(r.chip, 1, ignore_span, &spans[3]);
    (void)ll_tick(r.chip, LL_PINS_IDLE);
    (void)ll_tick(r.chip, LL_PINS_IDLE);
    ck_assert(spans[0] == 2 && spans[3] == 0 && spans[7] == 2);
    ll_board_free(r.board);
}
END_TEST

TEST_EACH(every_active_line_of_the_stamp_names_itself, 2) {
    const ll_standard standard = _i == 0 ? LL_PAL : LL_NTSC;
    const fixture r =
        fixture_new("tvp5150am1", &(ll_signal){.standard = standard, .pattern = LL_PATTERN_STAMP});
    fixture_write(r, 0x03, 0x09);
    fixture_write(r, 0x0C, 0x40);
    fixture_lock(r);
    fixture_run_to(r, 1, 0);
    const unsigned clocks = ll_standard_line_clocks(standard);
    const uint64_t frame = ll_board_clock(r.board) / clocks / ll_standard_lines(standard);
    for (unsigned line = 1; line <= ll_standard_lines(standard); line++) {
        uint8_t bytes[1728];
        ll_run(r.chip, bytes, clocks);
        uint8_t *luma = bytes + clocks - 1439;
        ll_stamp stamp;
        const bool is_active = (bytes[3] & 0x20) == 0;
        ck_assert(ll_stamp_read(luma, 2, 720, &stamp) == is_active);
        if (is_active) {
            ck_assert(stamp.frame == frame && stamp.line == line &&
                      stamp.field == (bytes[3] >> 6 & 1) + 1);
            luma[(size_t)2 * 258] ^= 0xFF; /* the middle of a cell */
            ck_assert(!ll_stamp_read(luma, 2, 720, &stamp));
        }
    }
    ll_board_free(r.board);
}
END_TEST

TEST(picture_rows_go_to_their_lines) {
    const int cases[][3] = {{576, 22, -1},   {576, 23, 0},    {576, 310, 574}, {576, 311, -1},
                            {576, 336, 1},   {576, 623, 575}, {480, 23, 0},    {480, 286, 1},
                            {480, 525, 479}, {480, 263, -1},  {486, 283, 0},   {486, 21, 1},
                            {486, 263, 485}, {486, 525, 484}, {500, 100, -1}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        ck_assert_int_eq(ll_picture_row((unsigned)cases[i][0], (unsigned)cases[i][1]), cases[i][2]);
    }
}
END_TEST

/* BT.470: 4.7 us of sync at -300 mV, a 300 mV burst, white at 700 mV; 27.3 us broad pulses. */
TEST(the_input_waveform_has_the_standards_levels) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    fixture_lock(r);
    const int sync_clocks[][2] = {
        {100, 127}, {1, 2 * 737}, {3, 737 + 63}, {313, 63 + 737}, {623, 127 + 63}};
    int16_t wave[LL_LINE_CLOCKS_MAX];
    for (size_t i = 0; i < sizeof sync_clocks / sizeof sync_clocks[0]; i++) {
        fixture_run_to(r, (unsigned)sync_clocks[i][0], 0);
        ck_assert_uint_eq(ll_input_waveform(r.chip, 1, wave), 1728);
        int low = 0;
        for (size_t clock = 0; clock < 1728; clock++) {
            low += wave[clock] < -190;
        }
        ck_assert_double_eq_tol(low, sync_clocks[i][1], 4);
    }
    fixture_run_to(r, 100, 0);
    (void)ll_input_waveform(r.chip, 1, wave);
    int burst = 0;
    for (size_t clock = 24 + 155; clock < 24 + 210; clock++) {
        burst = wave[clock] > burst ? wave[clock] : burst;
    }
    ck_assert_int_eq(wave[24 + 60], -300);
    ck_assert_double_eq_tol(burst, 150, 10);
    ck_assert_double_eq_tol(wave[288 + 90], 700, 6);
    ll_board_free(r.board);
}
END_TEST

static bool has_assumed(fixture r, const char *name) {
    const ll_assumption *assumption = NULL;
    for (size_t i = 0; (assumption = ll_model_assumption(ll_chip_model(r.chip), i)); i++) {
        if (strcmp(assumption->name, name) == 0) {
            return ll_leaned_on(r.chip, i);
        }
    }
    ck_abort_msg("there is no assumption %s", name);
    return false;
}

TEST(a_run_knows_the_assumptions_that_it_depended_on) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    fixture_write(r, 0x0B, 0x00);
    fixture_lock(r);
    ck_assert(has_assumed(r, "lock-times") && !has_assumed(r, "hue"));
    fixture_write(r, 0x0B, 0x10);
    ck_assert(has_assumed(r, "hue") && !has_assumed(r, "free-run"));
    ll_board_free(r.board);
}
END_TEST

/* Counts the lines on which the first bar does not end at pixel 90. */
static unsigned shifted_lines(fixture r) {
    unsigned count = 0;
    fixture_run_to(r, 23, 0);
    for (int line = 23; line <= 310; line++) {
        uint8_t bytes[1728];
        ll_run(r.chip, bytes, sizeof bytes);
        count += bytes[288 + 2 * 89 + 1] != 235 || bytes[288 + 2 * 90 + 1] != 162;
    }
    return count;
}

TEST(a_tape_tears_only_in_forced_tv_mode) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.jitter_clocks = 32});
    fixture_write(r, 0x03, 0x09);
    fixture_lock(r);
    ck_assert_uint_eq(shifted_lines(r), 0);
    fixture_write(r, 0x02, 0x30);
    ck_assert_uint_gt(shifted_lines(r), 144);
    ll_board_free(r.board);
}
END_TEST

/* SLES209E p.45: with 625 lines HSYNC rises 32 clocks after EAV begins. */
TEST(the_next_edge_of_a_line_can_be_foreseen) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    fixture_write(r, 0x03, 0x0D);
    fixture_lock(r);
    fixture_run_to(r, 100, 2);
    ck_assert_uint_eq(ll_clocks_to_pins(r.chip, 1, LL_PIN_HSYNC, 0), 0);
    ck_assert_uint_eq(ll_clocks_to_pins(r.chip, 1, LL_PIN_HSYNC, LL_PIN_HSYNC), 30);
    ck_assert_uint_eq(ll_clocks_to_pins(r.chip, 1, LL_PIN_VSYNC, LL_PIN_VSYNC), 1726);
    ll_board_free(r.board);
}
END_TEST
