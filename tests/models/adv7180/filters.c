/* The luma filters against points read from the data sheet's plots. */
#include "tests/emu/board/fixture.h"

#include <math.h>

enum { ROWS = 576, PIXELS = 720, AMPLITUDE = 24, MARGIN = 40, ACTIVE_CLOCK = 288 };

typedef struct plot_point {
    uint8_t address, value;
    double mhz, db;
} plot_point;

static const plot_point points[] = {
    /* Figure 18: the narrowest curve, the seventh (SVHS 8 here) and the widest (SVHS 15). */
    {0x17, 2, 0.5, -1.5},
    {0x17, 2, 1.2, -10},
    {0x17, 9, 2.0, 0},
    {0x17, 9, 3.33, -10},
    {0x18, 0x90, 4.0, 0},
    {0x18, 0x90, 5.42, -10},
    /* Figure 19: SVHS 18. */
    {0x18, 0x93, 5.9, 0},
    /* Figure 27: the highest curve, and the one that reaches 6 dB. */
    {0xFB, 0xFF, 1.0, 4},
    {0xFB, 0xFF, 3.4, 12},
    {0xFB, 0xFF, 5.0, 8.2},
    {0xFB, 0x80, 3.4, 6},
    {0xFB, 0x10, 3.4, -12},
};

static double phase(double mhz, int x) {
    return 2 * acos(-1) * mhz / 13.5 * x;
}

static bool give_wave(void *user, uint64_t frame, ll_picture *picture) {
    static uint8_t luma[ROWS][PIXELS];
    static uint8_t chroma[ROWS][PIXELS / 2];
    const plot_point *point = user;
    (void)frame;
    for (int x = 0; x < PIXELS; x++) {
        const uint8_t code = (uint8_t)lround(128 + AMPLITUDE * sin(phase(point->mhz, x)));
        for (size_t row = 0; row < ROWS; row++) {
            luma[row][x] = code;
            chroma[row][x / 2] = 128;
        }
    }
    *picture =
        (ll_picture){sizeof *picture, ROWS, luma[0], chroma[0], chroma[0], PIXELS, PIXELS / 2};
    return true;
}

/* The gain, from the part of a line that is in phase with the input. */
static double gain_db(fixture r, double mhz, double delay_pixels) {
    uint8_t bytes[2 * PIXELS];
    fixture_run_to(r, 100, ACTIVE_CLOCK);
    ll_run(r.chip, bytes, sizeof bytes);
    double sum = 0;
    for (int x = MARGIN; x < PIXELS - MARGIN; x++) {
        sum += (bytes[2 * x + 1] - 128) * sin(phase(mhz, x) - delay_pixels * phase(mhz, 1));
    }
    return 20 * log10(2 * sum / (PIXELS - 2 * MARGIN) / AMPLITUDE);
}

static fixture locked_to_wave(plot_point *point) {
    const fixture r =
        fixture_new("adv7180", &(ll_signal){.picture = give_wave, .picture_user = point});
    fixture_write(r, point->address, point->value);
    fixture_lock(r);
    return r;
}

TEST_EACH(luma_follows_the_plots_within_1_db, sizeof points / sizeof points[0]) {
    plot_point point = points[_i];
    const fixture r = locked_to_wave(&point);
    ck_assert_double_eq_tol(gain_db(r, point.mhz, 0), point.db, 1);
    ll_board_free(r.board);
}
END_TEST

/* Table 59. Half a pixel off, a 1.5 MHz wave would be 0.5 dB further down. */
TEST_EACH(lta_moves_luma_by_clocks, 4) {
    static const double delays_pixels[] = {0, 0.5, -1, -0.5};
    plot_point point = {0x27, (uint8_t)(0x18 | _i), 1.5, _i % 2 == 0 ? 0 : -0.54};
    const fixture r = locked_to_wave(&point);
    ck_assert_double_eq_tol(gain_db(r, point.mhz, delays_pixels[_i]), point.db, 0.2);
    ll_board_free(r.board);
}
END_TEST

/* Table 60. Bars change from white to yellow at pixel 90. */
TEST_EACH(cta_moves_chroma_by_pixel_pairs, 6) {
    uint8_t bytes[2 * PIXELS];
    const fixture r = fixture_new("adv7180", &(ll_signal){0});
    fixture_write(r, 0x27, (uint8_t)((_i + 1) << 3));
    fixture_lock(r);
    fixture_run_to(r, 100, ACTIVE_CLOCK);
    ll_run(r.chip, bytes, sizeof bytes);
    const size_t pair = (size_t)(45 + _i - 2);
    ck_assert_uint_eq(bytes[4 * pair - 4], 128);
    ck_assert_uint_eq(bytes[4 * pair], 44);
    ll_board_free(r.board);
}
END_TEST
