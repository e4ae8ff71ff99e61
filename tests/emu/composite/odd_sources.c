/* Consoles, tapes and discs: signals that depart from the standard, and what is said when they
 * fail. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/odd_signal.h"

#include <math.h>
#include <string.h>

#define NTSC_US(cycles) ((cycles)*88.0 / 315)
#define PAL_US(cycles) ((cycles) / 4.43361875)

static void expect_bars(const odd_signal *signal, double codes) {
    recording samples;
    fixture *bench = play_odd_signal(signal, &samples);
    const ll_status status = fixture_status(bench);
    ck_assert_msg(status.vertical_lock && status.colour_lock,
                  "no lock with lines of %g us and fields of %g", signal->line_us,
                  signal->field_lines);
    ck_assert_int_eq(status.standard, signal->standard);
    ck_assert_double_le(odd_bars_error(bench, signal, 60, 200), codes);
    fixture_free(bench);
    recording_free(&samples);
}

static const odd_signal decodable[] = {
    /* Consoles. The last two turn the burst between lines just as a wrong sample rate would. */
    {LL_NTSC, NTSC_US(227.3333), 262, .field_sync = ONE_PULSE_A_LINE},
    {LL_NTSC, NTSC_US(228), 262, .field_sync = ONE_BLOCK},
    {LL_NTSC, NTSC_US(224), 263},
    {LL_NTSC, 64, 264},
    {LL_PAL, PAL_US(283.5), 312, .first_half_line = 1},
    {LL_PAL, PAL_US(285), 313, .field_sync = ONE_PULSE_A_LINE},
    {LL_PAL, PAL_US(284.2516), 312},
    {LL_NTSC, NTSC_US(228.5)},
    /* Syncs, tapes and discs. */
    {LL_NTSC, .sync_us = 3},
    {LL_NTSC, .sync_us = 6},
    {LL_PAL, .head_switch_us = 4},
    {LL_PAL, .head_switch_us = 9},
    {LL_PAL, .pilot_mv = 380},
    {LL_PAL, .subcarrier_ppm = -400},
};

TEST_EACH(an_odd_source_gives_its_colours, IO_COUNT(decodable)) {
    expect_bars(&decodable[_i], 2.5);
}

TEST_EACH(any_line_within_2_percent_and_field_within_5_lines_gives_its_colours, 24) {
    uint64_t seed = (uint64_t)_i;
    const bool is_pal = _i % 2 == 0;
    const double stretch = 0.98 + test_random_below(&seed, 40001) / 1e6;
    const double lines = (is_pal ? 307.5 : 257.5) + test_random_below(&seed, 21) / 2.0;
    expect_bars(&(odd_signal){is_pal ? LL_PAL : LL_NTSC, (is_pal ? 64 : NTSC_US(227.5)) * stretch,
                              lines, .fields = 12},
                4);
}

TEST(colour_is_back_within_four_lines_of_a_pal_splice) {
    const odd_signal signal = {LL_PAL, .splice_line = 4 * 625 + 100};
    recording samples;
    fixture *bench = play_odd_signal(&signal, &samples);
    ck_assert_double_gt(odd_bars_error(bench, &signal, 99, 104), 10);
    ck_assert_double_le(odd_bars_error(bench, &signal, 105, 300), 4);
    fixture_free(bench);
    recording_free(&samples);
}

static void keep_text(void *user, const ll_diagnostic *diagnostic) {
    io_buffer_print(user, "%s: %s\n", diagnostic->id, diagnostic->text);
}

static const struct {
    odd_signal signal;
    const char *words;
} hopeless[] = {
    {{LL_NTSC, .sync_us = 2}, "no-lock: the width of the line syncs is 2.0 us"},
    {{LL_PAL, 70}, "no-lock: the time between line syncs is 70.0 us"},
    {{LL_PAL, .field_sync = NO_FIELD_SYNC}, "no-lock: the lines are locked, but no vertical sync"},
    {{LL_NTSC, .subcarrier_ppm = 1200}, "no-colour-lock: the subcarrier is +120"},
    /* One line rate out, and in PAL half of one: between lines these look exact. */
    {{LL_NTSC, .subcarrier_ppm = 1e6 / 227.5}, "no-colour-lock: the burst is about +1"},
    {{LL_PAL, .subcarrier_ppm = -0.5e6 / 283.75}, "no-colour-lock: the burst is about -"},
};

TEST_EACH(a_signal_that_cannot_lock_is_explained_even_after_its_end, IO_COUNT(hopeless)) {
    recording samples;
    fixture *bench = play_odd_signal(&hopeless[_i].signal, &samples);
    const ll_status status = fixture_status(bench);
    ck_assert(!status.vertical_lock || !status.colour_lock);
    fixture_run(bench, 2);
    io_buffer said = {0};
    io_buffer_print(&said, "\n");
    ll_on_diagnostic(bench->board, keep_text, &said);
    ll_board_review(bench->board);
    ck_assert_contains(said.data, hopeless[_i].words);
    io_buffer_free(&said);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(colour_lock_ends_soon_after_the_burst_does) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    signal.monochrome = true;
    fixture_connect(bench, &signal);
    fixture_run(bench, 0.3);
    ck_assert(!fixture_status(bench).colour_lock);
    fixture_free(bench);
}
