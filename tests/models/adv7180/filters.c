/* The filters against points read from the data sheet's plots. */
#include "tests/emu/board/fixture.h"

#include <math.h>

enum { ROWS = 576, PIXELS = 720, AMPLITUDE = 24, MARGIN = 40, ACTIVE_CLOCK = 288 };

typedef struct plot_point {
    uint8_t address, value;
    double mhz, db;
    bool is_chroma;
} plot_point;

static const plot_point points[] = {
    /* Figure 18: the narrowest curve, the seventh (SVHS 8 here) and the widest (SVHS 15). */
    {0x17, 2, 0.5, -1.5, false},
    {0x17, 2, 1.2, -10, false},
    {0x17, 9, 2.0, 0, false},
    {0x17, 9, 3.33, -10, false},
    {0x18, 0x90, 4.0, 0, false},
    {0x18, 0x90, 5.42, -10, false},
    /* Figure 19: SVHS 18. */
    {0x18, 0x93, 5.9, 0, false},
    /* Figure 27: the highest curve, and the one that reaches 6 dB. */
    {0xFB, 0xFF, 1.0, 4, false},
    {0xFB, 0xFF, 3.4, 12, false},
    {0xFB, 0xFF, 5.0, 8.2, false},
    {0xFB, 0x80, 3.4, 6, false},
    {0xFB, 0x10, 3.4, -12, false},
    /* Figure 22: SH1 to SH5, and the automatic filter's 1.5 MHz of table 34. */
    {0x17, 0x41, 0.5, -1.7, true},
    {0x17, 0x41, 1.0, -7.7, true},
    {0x17, 0x61, 1.0, -1.6, true},
    {0x17, 0x61, 1.5, -6.2, true},
    {0x17, 0x81, 1.5, -3, true},
    {0x17, 0xA1, 1.5, -1, true},
    {0x17, 0xC1, 1.5, -0.4, true},
    {0x17, 0x01, 1.5, -3, true},
};

static double phase(double mhz, int x) {
    return 2 * acos(-1) * mhz / 13.5 * x;
}

/* Upright stripes in luma or in Cb, on grey. */
static bool give_wave(void *user, uint64_t frame, ll_picture *picture) {
    static uint8_t luma[PIXELS];
    static uint8_t cb[PIXELS / 2];
    static uint8_t cr[PIXELS / 2];
    const plot_point *point = user;
    (void)frame;
    for (int x = PIXELS - 1; x >= 0; x--) {
        const uint8_t code = (uint8_t)lround(128 + AMPLITUDE * sin(phase(point->mhz, x)));
        luma[x] = point->is_chroma ? 128 : code;
        cb[x / 2] = point->is_chroma ? code : 128;
        cr[x / 2] = 128;
    }
    *picture = (ll_picture){sizeof *picture, ROWS, luma, cb, cr, 0, 0};
    return true;
}

/* The amplitude of the part of a line that is in phase with the input, in dB of the input's. */
static double gain_db(const uint8_t *bytes, const plot_point *point, double delay_pixels) {
    const int step = point->is_chroma ? 2 : 1;
    double sum = 0;
    for (int x = MARGIN; x < PIXELS - MARGIN; x += step) {
        sum += step * (bytes[2 * x + !point->is_chroma] - 128) *
               sin(phase(point->mhz, x) - delay_pixels * phase(point->mhz, 1));
    }
    return 20 * log10(2 * sum / (PIXELS - 2 * MARGIN) / AMPLITUDE);
}

/* Chroma is only filtered in encoded video, for which S-video keeps the comb out of the way. The
 * encoder's own chroma filter, a raised cosine, is taken out of the result. */
static double measure_db(plot_point point, double delay_pixels) {
    uint8_t bytes[2 * PIXELS];
    const fixture r = fixture_new(
        "adv7180", &(ll_signal){.picture = give_wave,
                                .picture_user = &point,
                                .path = point.is_chroma ? LL_SIGNAL_ENCODED : LL_SIGNAL_CLEAN,
                                .s_video = point.is_chroma});
    fixture_write(r, 0x00, point.is_chroma ? 0x06 : 0x00);
    fixture_write(r, point.address, point.value);
    fixture_lock(r);
    fixture_run_to(r, 100, ACTIVE_CLOCK);
    ll_run(r.chip, bytes, sizeof bytes);
    ll_board_free(r.board);
    const double encoder_db = point.is_chroma ? 40 * log10(cos(phase(point.mhz, 1))) : 0;
    return gain_db(bytes, &point, delay_pixels) - encoder_db;
}

TEST_EACH(filters_follow_the_plots_within_1_db, sizeof points / sizeof points[0]) {
    ck_assert_double_eq_tol(measure_db(points[_i], 0), points[_i].db, 1);
}
END_TEST

/* Table 59. Half a pixel off, a 1.5 MHz wave would be 0.5 dB further down. */
TEST_EACH(lta_moves_luma_by_clocks, 4) {
    static const double delays_pixels[] = {0, 0.5, -1, -0.5};
    plot_point point = {0x27, (uint8_t)(0x18 | _i), 1.5, _i % 2 == 0 ? 0 : -0.54, false};
    ck_assert_double_eq_tol(measure_db(point, delays_pixels[_i]), point.db, 0.2);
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
