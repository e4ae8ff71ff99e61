/* Lock to clean signals, steady or not, and what a connector does while another is selected. */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>

enum { STANDARDS = LL_NTSC_443 + 1, PAL_FRAME_CLOCKS = 1080000, PAL_LINE_CLOCKS = 1728 };

static uint32_t frame_clocks(ll_standard standard) {
    return ll_standard_lines(standard) * ll_standard_line_clocks(standard);
}

static void inject(fixture r, ll_fault fault) {
    fault.size = sizeof fault;
    ck_assert_int_eq(ll_inject(r.chip, &fault), LL_OK);
}

TEST_EACH(a_standard_locks_within_8_frames_after_any_other_in_any_phase, STANDARDS) {
    enum { TRIES = 8 };
    const fixture r = fixture_new("tvp5150am1", NULL);
    fixture_write(r, 0x04, 0xC0); /* autoswitch may choose any standard */
    uint64_t dice = (uint64_t)_i;
    for (unsigned i = 0; i < 2 * TRIES * STANDARDS; i++) {
        const ll_signal signal = {
            .size = sizeof signal,
            .standard = (ll_standard)(i % 2 == 0 ? (unsigned)_i : i / 2 % STANDARDS),
            .restart = test_random_below(&dice, 4) != 0,
        };
        ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, &signal), LL_OK);
        ll_board_run(r.board, UINT64_C(8) * frame_clocks(signal.standard));
        const ll_status status = fixture_status(r);
        ck_assert(status.horizontal_lock && status.vertical_lock && status.colour_lock);
        ck_assert_int_eq(status.standard, signal.standard);
        ck_assert_uint_eq(status.measured_lines, ll_standard_lines(signal.standard));
        ll_board_run(r.board, test_random_below(&dice, PAL_FRAME_CLOCKS));
    }
    ll_board_free(r.board);
}
END_TEST

static const ll_fault lasting_faults[] = {
    {.kind = LL_FAULT_NON_INTERLACED},
    {.kind = LL_FAULT_JITTER, .amount = 64},
    {.kind = LL_FAULT_LINE_LENGTH, .amount = -128},
    {.kind = LL_FAULT_LINE_LENGTH, .amount = 126},
    {.kind = LL_FAULT_FIELD_LENGTH, .amount = 100},
    {.kind = LL_FAULT_FIELD_LENGTH, .amount = -23},
    {.kind = LL_FAULT_FIELD_LENGTH, .amount = -24},
    {.kind = LL_FAULT_FIELD_LENGTH, .amount = -100},
};

TEST_EACH(a_signal_that_is_faulty_from_the_start_locks_in_any_phase,
          sizeof lasting_faults / sizeof lasting_faults[0]) {
    enum { PHASES = 24 };
    ll_fault fault = lasting_faults[_i];
    fault.count = UINT32_MAX;
    fault.clocks = UINT32_MAX;
    for (uint32_t phase = 0; phase < PHASES; phase++) {
        const fixture r =
            fixture_new("tvp5150am1", &(ll_signal){.standard = phase % 2 == 0 ? LL_PAL : LL_NTSC,
                                                   .delay_clocks = phase * 44444});
        inject(r, fault);
        ll_board_run(r.board, UINT64_C(9) * PAL_FRAME_CLOCKS);
        ck_assert_msg(fixture_status(r).colour_lock, "no lock in phase %u", phase);
        ll_board_free(r.board);
    }
}
END_TEST

TEST_EACH(a_fault_runs_out_on_a_connector_that_is_not_selected, 2) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    inject(r, (ll_fault){.kind = _i == 0 ? LL_FAULT_FIELD_LENGTH : LL_FAULT_LINE_LENGTH,
                         .amount = 10,
                         .count = _i == 0 ? 40 : 20 * 625});
    ll_board_run(r.board, UINT64_C(50) * PAL_FRAME_CLOCKS);
    fixture_write(r, 0x00, 0x02); /* AIP1B */
    fixture_lock(r);
    ck_assert_uint_eq(fixture_status(r).measured_lines, 625);
    ck_assert_uint_eq(fixture_status(r).line_clocks, PAL_LINE_CLOCKS);
    ll_board_free(r.board);
}
END_TEST

TEST_EACH(a_field_without_interlace_can_be_long_or_short, 4) {
    const ll_standard standard = _i / 2 == 0 ? LL_PAL : LL_NTSC;
    const int32_t extra_lines = _i % 2 == 0 ? 5 : -5;
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = standard});
    inject(r, (ll_fault){.kind = LL_FAULT_NON_INTERLACED, .clocks = UINT32_MAX});
    inject(r, (ll_fault){.kind = LL_FAULT_FIELD_LENGTH, .amount = extra_lines, .count = 100});
    fixture_lock(r);
    const int32_t field_lines = (int32_t)ll_standard_lines(standard) / 2 + extra_lines;
    ck_assert_int_eq(fixture_status(r).measured_lines, 2 * field_lines);
    ll_board_free(r.board);
}
END_TEST

TEST_EACH(plugging_the_same_signal_in_again_leaves_the_last_pixels_of_the_line, 3) {
    ll_signal signal = {.standard = LL_PAL, .pattern = LL_PATTERN_ZONE_PLATE};
    const fixture r = fixture_new("tvp5150am1", &signal);
    fixture_write(r, 0x03, 0x09);
    fixture_lock(r);
    const unsigned clocks_left = (unsigned)_i + 1;
    uint8_t bytes[2][3];
    for (size_t frame = 0; frame < 2; frame++) {
        fixture_run_to(r, 100, PAL_LINE_CLOCKS - clocks_left);
        if (frame == 1) {
            ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, &signal), LL_OK);
        }
        ll_run(r.chip, bytes[frame], clocks_left);
    }
    ck_assert_bytes_eq(bytes[1], bytes[0], clocks_left);
    ll_board_free(r.board);
}
END_TEST

TEST(pali_goes_on_alternating_while_lock_outlasts_the_signal) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    fixture_write(r, 0x03, 0x0D);
    fixture_write(r, 0x0F, 0x0C); /* PALI on the VSYNC pin */
    fixture_lock(r);
    fixture_run_to(r, 100, 900);
    for (unsigned line = 0; line < 10; line++) {
        if (line == 4) {
            ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, NULL), LL_OK);
        }
        const ll_pins before = ll_next_pins(r.chip, 1);
        ll_board_run(r.board, PAL_LINE_CLOCKS);
        ck_assert_msg(((before ^ ll_next_pins(r.chip, 1)) & LL_PIN_VSYNC) != 0, "line %u", line);
    }
    ll_board_free(r.board);
}
END_TEST

TEST(the_first_locked_line_is_in_colour) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    for (unsigned line = 0; line < 8 * 625 && !fixture_status(r).vertical_lock; line++) {
        ck_assert(!fixture_status(r).colour_lock);
        ll_board_run(r.board, PAL_LINE_CLOCKS);
    }
    ck_assert(fixture_status(r).colour_lock);
    ll_board_free(r.board);
}
END_TEST
