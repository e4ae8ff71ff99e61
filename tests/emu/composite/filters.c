/* What the registers do to levels and to the separation of luma and chroma. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/fixture.h"

#include <math.h>
#include <string.h>

enum { LINE = 100, GRATING_CODES = 40 };

typedef struct grating {
    uint8_t y[LL_ACTIVE_PIXELS], cb[LL_ACTIVE_PIXELS / 2], cr[LL_ACTIVE_PIXELS / 2];
    unsigned rows;
} grating;

static bool show_grating(void *user, uint64_t frame, ll_picture *picture) {
    (void)frame;
    const grating *row = user;
    *picture = (ll_picture){sizeof *picture, row->rows, row->y, row->cb, row->cr, 0, 0};
    return true;
}

/* Upright stripes in luma or in Cb, on grey. */
static fixture *fixture_with_grating(grating *row, ll_standard standard, component which,
                                     double mhz) {
    memset(row, 128, sizeof *row);
    row->rows = ll_standard_lines(standard) == 625 ? 576 : 480;
    for (size_t x = 0; x < LL_ACTIVE_PIXELS; x += which == Y ? 1 : 2) {
        *(which == Y ? &row->y[x] : &row->cb[x / 2]) =
            (uint8_t)lround(128 + GRATING_CODES * sin(2 * M_PI * mhz * (double)x / 13.5));
    }
    ll_signal signal = encoded_signal(standard, LL_PATTERN_BARS);
    signal.picture = show_grating;
    signal.picture_user = row;
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    return bench;
}

/* After a write: the amplitude of whatever varies along a line, against the grating's. */
static double response(fixture *bench, uint8_t subaddress, uint8_t value, component which) {
    fixture_write(bench, subaddress, value);
    fixture_run(bench, 1.02);
    double power = 0;
    for (unsigned x = 60; x < 660; x++) {
        power += pow(fixture_pixel(bench, LINE, x, which) - 128, 2);
    }
    return sqrt(2 * power / 600) / GRATING_CODES;
}

TEST_EACH(the_comb_keeps_fine_luma_that_the_trap_takes_for_colour, 2) {
    grating row;
    fixture *bench = fixture_with_grating(&row, (ll_standard)_i, Y, _i == LL_PAL ? 4.43 : 3.58);
    ck_assert_double_eq_tol(response(bench, 0x08, 0x00, Y), 1, 0.06);
    ck_assert_double_lt(response(bench, 0x08, 0x40, Y), 0.05);
    ck_assert_double_lt(response(bench, 0x1A, 0x0C, CB), 0.03);
    ck_assert_double_gt(hypot(response(bench, 0x1A, 0x00, CB), response(bench, 0x1A, 0x00, CR)),
                        0.4);
    /* VCR mode turns both combs off: SLES209E p.31. */
    fixture_write(bench, 0x08, 0x00);
    ck_assert_double_lt(response(bench, 0x02, 0x20, Y), 0.05);
    fixture_free(bench);
}

TEST(a_narrow_trap_leaves_dots_where_colour_changes_and_the_comb_does_not) {
    grating row;
    fixture *bench = fixture_with_grating(&row, LL_NTSC, CB, 0.8);
    ck_assert_double_lt(response(bench, 0x0E, 0x03, Y), 0.03);
    ck_assert_double_gt(response(bench, 0x08, 0x40, Y), 0.2);
    fixture_free(bench);
}

/* Bars whose level, or only whose chroma, changes once there is lock. */
static fixture *fixture_with_change(recording *samples, double luma_gain, double chroma_gain) {
    ll_signal bars = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    bars.s_video = true;
    *samples = record_encoder(bars, 9);
    for (size_t i = 0; i < samples->count; i++) {
        const bool is_late = i >= (size_t)3 * PAL_FRAME_CLOCKS;
        samples->luma[i] = (int16_t)((is_late ? luma_gain : 1) * samples->luma[i] +
                                     (is_late ? chroma_gain : 1) * samples->chroma[i]);
    }
    free(samples->chroma);
    samples->chroma = NULL;
    const ll_signal signal = recording_signal(samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 2.9);
    return bench;
}

/* SLES209E p.59. */
static double agc_gain(const fixture *bench) {
    static const int steps[] = {61, 55, 48, 44, 38, 33, 29, 26, 24, 22, 20, 19, 18, 17, 16, 15};
    const int status = ll_peek(bench->chip, 1, 0x8A);
    return (1 + (status >> 4) / 5.0) * (1 + steps[status >> 4] * (status & 15) * 4 / 4096.0);
}

TEST(gain_is_held_followed_and_read_back) {
    recording samples;
    fixture *bench = fixture_with_change(&samples, 0.7, 0.7);
    const double before = agc_gain(bench);
    fixture_write(bench, 0x01, 0x17);
    fixture_run(bench, 2);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, 45, Y), 16 + 0.7 * 219, 2);
    ck_assert_double_eq_tol(agc_gain(bench), before, 1e-9);
    fixture_write(bench, 0x01, 0x15);
    fixture_run(bench, 1.1);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, 45, Y), 235, 2);
    ck_assert_double_eq_tol(agc_gain(bench) / before, 1 / 0.7, 0.05);
    fixture_write(bench, 0x01, 0x14);
    fixture_run(bench, 1.1);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, 45, Y), 16 + 0.7 * 219, 2);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(chroma_gain_is_held_and_followed_and_the_burst_can_steer_all_gain) {
    recording samples;
    fixture *bench = fixture_with_change(&samples, 1, 0.8);
    enum { BLUE = 585 };
    fixture_write(bench, 0x1A, 0x0F);
    fixture_run(bench, 2);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, BLUE, CB), 128 + 0.8 * 84, 2);
    fixture_write(bench, 0x1A, 0x0C);
    fixture_run(bench, 1.1);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, BLUE, CB), 212, 2);
    ck_assert_double_eq_tol(ll_peek(bench->chip, 1, 0x2C), 128 / 0.8, 4);
    fixture_write(bench, 0x02, 0x40);
    fixture_run(bench, 2);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, 135, Y), 16 + 146 * (1 + 1 / 0.8) / 2, 3);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(the_killer_acts_at_its_threshold) {
    recording samples;
    fixture *bench = fixture_with_change(&samples, 1, pow(10, -21.0 / 20));
    enum { BLUE = 585 };
    fixture_run(bench, 2.5);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, BLUE, CB), 212, 4);
    fixture_write(bench, 0x06, 0x00); /* -18 dB in place of -24: SLES209E p.35 */
    fixture_run(bench, 1.1);
    ck_assert_int_eq(fixture_pixel(bench, LINE, BLUE, CB), 128);
    fixture_write(bench, 0x06, 0x60);
    fixture_run(bench, 1.1);
    ck_assert_double_eq_tol(fixture_pixel(bench, LINE, BLUE, CB), 212, 4);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(peak_limiting_cuts_the_gain_of_a_signal_with_short_syncs) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 6);
    for (size_t i = 0; i < samples.count; i++) {
        samples.luma[i] = (int16_t)(samples.luma[i] * (samples.luma[i] < 0 ? 0.6 : 1));
    }
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 3);
    enum { CYAN = 225 };
    const int limited = fixture_pixel(bench, LINE, CYAN, Y);
    ck_assert_double_eq_tol(limited, 16 + 115 * 955.0 / 700, 8);
    fixture_write(bench, 0x02, 0x08);
    fixture_run(bench, 2);
    ck_assert_int_gt(fixture_pixel(bench, LINE, CYAN, Y), limited + 10);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x80, 0x80);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(a_frozen_colour_pll_lets_hue_drift) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 7);
    /* From frame 3 on everything comes a clock late, which is a sixth of a cycle. */
    int16_t *late = samples.luma + 3 * PAL_FRAME_CLOCKS;
    memmove(late + 1, late, (samples.count - 3 * PAL_FRAME_CLOCKS - 1) * sizeof *late);
    const ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    fixture *bench = fixture_new(&signal);
    fixture_run(bench, 2.9);
    fixture_write(bench, 0x02, 0x04);
    fixture_run(bench, 1.5);
    ck_assert_double_gt(fixture_bars_error(bench, 0, 90, true).chroma, 20);
    fixture_write(bench, 0x02, 0x00);
    fixture_run(bench, 1.5);
    ck_assert_double_le(fixture_bars_error(bench, 0, 90, false).chroma, 1);
    fixture_free(bench);
    recording_free(&samples);
}
