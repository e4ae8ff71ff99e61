/* Lock, levels and timing, on signals from our encoder. */
#include "emu/lock/input_stage.h"
#include "frontend/base/memory.h"
#include "tests/emu/composite/fixture.h"

#include <linelock/faults.h>
#include <math.h>

static void expect_bars(const fixture *bench, double luma, double chroma, bool averaged) {
    const bars_error error = fixture_bars_error(bench, 0, 90, averaged);
    ck_assert_double_le(error.luma, luma);
    ck_assert_double_le(error.chroma, chroma);
}

static ll_stamp stamp_of(const fixture *bench, unsigned line) {
    ll_stamp stamp = {0};
    ck_assert_msg(ll_stamp_read(bench->lines[line] + bench->active_clock + 1, 2, 720, &stamp),
                  "no stamp on line %u", line);
    return stamp;
}

TEST_EACH(every_standard_is_identified_and_decoded, 2 * STANDARDS) {
    ll_signal signal = encoded_signal((ll_standard)(_i / 2), LL_PATTERN_BARS);
    signal.s_video = _i % 2 != 0;
    signal.delay_clocks = 77777 * (uint32_t)_i;
    fixture *bench = fixture_new(&signal);
    fixture_write(bench, 0x00, signal.s_video);
    fixture_await_lock(bench, 4);
    fixture_run(bench, 1);
    ck_assert_int_eq(fixture_status(bench).standard, signal.standard);
    ck_assert_uint_eq(bench->shortest_line, ll_standard_line_clocks(signal.standard));
    ck_assert_uint_eq(bench->longest_line, bench->shortest_line);
    expect_bars(bench, 1, signal.standard == LL_SECAM ? 6 : 1, false);
    fixture_free(bench);
}

TEST_EACH(the_picture_lands_on_its_own_lines_and_pixels, 2) {
    ll_signal signal = encoded_signal((ll_standard)_i, LL_PATTERN_STAMP);
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    fixture_run(bench, 1);
    static const unsigned lines[][4] = {{23, 310, 336, 622}, {20, 262, 283, 525}};
    for (size_t i = 0; i < 4; i++) {
        ck_assert_uint_eq(stamp_of(bench, lines[_i][i]).line, lines[_i][i]);
    }
    /* White meets yellow between pixels 89 and 90, so those two lie evenly about their mean. */
    signal.pattern = LL_PATTERN_BARS;
    signal.monochrome = true;
    fixture_connect(bench, &signal);
    fixture_run(bench, 2);
    ck_assert(!bench->was_unlocked);
    ck_assert_double_eq_tol(fixture_pixel(bench, 100, 89, Y) + fixture_pixel(bench, 100, 90, Y),
                            235 + 162, 4);
    ck_assert_int_gt(fixture_pixel(bench, 100, 89, Y) - fixture_pixel(bench, 100, 90, Y), 50);
    fixture_free(bench);
}

TEST_EACH(levels_are_found_from_the_signal, 3) {
    static const struct {
        double gain, offset;
    } cases[] = {{1.0 / 50, 512}, {0.5, -20000}, {1.4, -12000}};
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 4);
    for (size_t i = 0; i < samples.count; i++) {
        samples.luma[i] = (int16_t)lround(samples.luma[i] * cases[_i].gain + cases[_i].offset);
    }
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    fixture_run(bench, 1);
    expect_bars(bench, 2, 2, false);
    fixture_free(bench);
    recording_free(&samples);
}

TEST_EACH(a_rate_that_is_far_out_still_gives_colour, 8) {
    static const double errors[] = {-0.025, -0.007, 0.007, 0.025};
    const ll_standard standard = (ll_standard)(_i % 2);
    recording samples = record_encoder(encoded_signal(standard, LL_PATTERN_BARS), 7);
    const uint32_t rate_hz = (uint32_t)(LL_CLOCK_HZ * (1 + errors[_i / 2]));
    ll_signal signal = recording_signal(&samples, rate_hz);
    signal.standard = standard;
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 5);
    fixture_run(bench, 1);
    ck_assert_int_eq(fixture_status(bench).standard, standard);
    ck_assert_double_eq_tol(fixture_status(bench).measured_line_hz,
                            (double)rate_hz / ll_standard_line_clocks(standard), 1.5);
    expect_bars(bench, 2, 3, false);
    fixture_free(bench);
    recording_free(&samples);
}

TEST_EACH(silence_and_noise_give_no_lock_and_a_free_running_stream, 5) {
    static const double noise[] = {0, 30, 3000, 30000, 30000};
    recording samples = {.count = 6 * PAL_FRAME_CLOCKS};
    samples.luma = io_alloc(samples.count, sizeof *samples.luma);
    recording_add_noise(&samples, noise[_i], 1);
    for (size_t i = 1; _i == 4 && i < samples.count; i++) {
        /* Rumble, whose dips are about as long as a sync. */
        samples.luma[i] = (int16_t)((samples.luma[i] + 63 * samples.luma[i - 1]) / 64);
    }
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    for (int i = 0; i < 600; i++) {
        fixture_run(bench, 0.01);
        ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x0E, 0);
    }
    ck_assert_uint_eq(bench->shortest_line, 1716);
    ck_assert_uint_eq(bench->longest_line, 1716);
    ck_assert_bytes_eq(bench->lines[100], ((const uint8_t[]){0xFF, 0, 0, 0x9D}), 4);
    ck_assert_bytes_eq(bench->lines[400], ((const uint8_t[]){0xFF, 0, 0, 0xDA}), 4);
    ck_assert_int_eq(fixture_pixel(bench, 100, 300, Y), 16);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(sampled_video_becomes_no_signal_at_its_end) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 3);
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 2.99);
    ck_assert(fixture_status(bench).vertical_lock);
    fixture_run(bench, 0.1);
    ck_assert(!fixture_status(bench).has_signal);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x0E, 0);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(a_signal_runs_on_while_it_is_not_selected) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_STAMP), 10);
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    ck_assert_int_eq(ll_connect(bench->chip, 1, 2, NULL), LL_OK);
    fixture_run(bench, 1);
    fixture_write(bench, 0x00, 0x02);
    fixture_run(bench, 4);
    ck_assert(!fixture_status(bench).has_signal);
    fixture_write(bench, 0x00, 0x00);
    fixture_run(bench, 3.5);
    ck_assert_uint_eq(stamp_of(bench, 100).frame, 8);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(lock_holds_between_connectors_that_have_the_same_signal) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 6);
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ + 20000);
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    fixture_write(bench, 0x00, 0x02);
    fixture_run(bench, 2);
    ck_assert(!bench->was_unlocked);
    expect_bars(bench, 1, 2, false);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(a_chip_follows_its_signal_from_one_path_to_another) {
    recording samples = record_encoder(encoded_signal(LL_SECAM, LL_PATTERN_BARS), 6);
    const ll_signal signals[] = {encoded_signal(LL_PAL_NC, LL_PATTERN_BARS),
                                 recording_signal(&samples, LL_CLOCK_HZ),
                                 encoded_signal(LL_PAL_M, LL_PATTERN_BARS),
                                 {.size = sizeof(ll_signal), .standard = LL_NTSC},
                                 encoded_signal(LL_PAL, LL_PATTERN_BARS)};
    static const ll_standard standards[] = {LL_PAL_NC, LL_SECAM, LL_PAL_M, LL_NTSC, LL_PAL};
    fixture *bench = fixture_new(&signals[0]);
    for (size_t i = 0; i < IO_COUNT(signals); i++) {
        fixture_connect(bench, &signals[i]);
        fixture_run(bench, 5);
        ck_assert_int_eq(fixture_status(bench).standard, standards[i]);
        ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x0F, 0x0E);
    }
    fixture_free(bench);
    recording_free(&samples);
}

TEST(a_signal_loss_fault_strikes_sampled_video_too) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_STAMP), 8);
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 3);
    const ll_fault loss = {sizeof loss, LL_FAULT_SIGNAL_LOSS, .clocks = PAL_FRAME_CLOCKS};
    ck_assert_int_eq(ll_inject(bench->chip, &loss), LL_OK);
    fixture_run(bench, 0.5);
    ck_assert(!fixture_status(bench).horizontal_lock);
    fixture_run(bench, 4);
    ck_assert_uint_eq(stamp_of(bench, 100).frame, 7);
    fixture_free(bench);
    recording_free(&samples);
}

TEST_EACH(a_tape_is_noticed_and_its_lines_are_straightened, 3) {
    ll_signal tape = encoded_signal((ll_standard)_i, LL_PATTERN_BARS);
    tape.jitter_clocks = 48;
    recording samples = record_encoder(tape, 6);
    ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    signal.standard = tape.standard;
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    fixture_run(bench, 2);
    ck_assert(!bench->was_unlocked);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x0F, 0x0F);
    ck_assert_uint_eq(bench->longest_line, bench->shortest_line);
    expect_bars(bench, 2, _i == LL_SECAM ? 8 : 3, false);
    for (unsigned line = 30; line < 250; line++) {
        ck_assert_int_gt(fixture_pixel(bench, line, 82, Y), 220);
        ck_assert_int_lt(fixture_pixel(bench, line, 98, Y), 180);
    }
    fixture_free(bench);
    recording_free(&samples);
}

/* Without a line-locked clock, lines follow jitter, but not a steady error of rate. */
TEST_EACH(a_crystal_clock_follows_the_length_of_lines, 2) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    signal.jitter_clocks = _i == 0 ? 32 : 0;
    recording samples = record_encoder(signal, 4);
    if (_i == 1) {
        signal = recording_signal(&samples, LL_CLOCK_HZ - 27000);
    }
    ll_input_stage *input_stage = io_alloc(1, sizeof *input_stage);
    ll_input_stage_init(input_stage);
    input_stage->config =
        (ll_input_config){.running = true, .candidates = 0x3F, .crystal_clock = true};
    input_stage->delays.crystal.range_ppm = 500;
    input_stage->vector = ll_cpu_has_avx2();
    ll_input_stage_connect(input_stage, 0, &signal, 0, 0);
    enum { SETTLING = 1250, LINES = 1000 };
    uint64_t clock = 0;
    int32_t excess = 0;
    unsigned odd_lines = 0;
    for (int line = 0; line < SETTLING + LINES; line++) {
        ll_input_stage_next_line(input_stage, clock);
        clock += input_stage->now.clocks;
        excess += line >= SETTLING ? input_stage->now.clocks - 1728 : 0;
        odd_lines += line >= SETTLING && input_stage->now.clocks != 1728;
    }
    ck_assert(input_stage->now.vertical_lock);
    ck_assert(_i == 0 ? odd_lines > LINES / 5 : odd_lines == 0);
    ck_assert_double_eq_tol(excess, 0, 65);
    free(input_stage);
    recording_free(&samples);
}

TEST(the_scope_shows_the_signal_that_was_sent) {
    const ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    recording samples = record_encoder(signal, 4);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 3.2);
    int16_t millivolts[LL_LINE_CLOCKS_MAX];
    ck_assert_uint_eq(ll_input_waveform(bench->chip, 1, millivolts), 1728);
    const int16_t *sent = samples.luma + 1728 * (3 * 625 + fixture_status(bench).place.line - 1);
    for (size_t i = 0; i < 1728; i++) {
        ck_assert_double_eq_tol(millivolts[i], sent[i] / 32.768, 6);
    }
    fixture_free(bench);
    recording_free(&samples);
}
