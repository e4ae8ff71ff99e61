/* The adaptive comb against each of the traps, on pictures that are hard for a comb. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/fixture.h"

#include <math.h>
#include <string.h>

enum { ROWS = 576, PAIRS = LL_ACTIVE_PIXELS / 2 };

typedef struct planes {
    unsigned rows;
    uint8_t y[ROWS][LL_ACTIVE_PIXELS], cb[ROWS][PAIRS], cr[ROWS][PAIRS];
} planes;

static bool show(void *user, uint64_t frame, ll_picture *picture) {
    (void)frame;
    const planes *still = user;
    *picture = (ll_picture){sizeof *picture, still->rows,      *still->y, *still->cb,
                            *still->cr,      LL_ACTIVE_PIXELS, PAIRS};
    return true;
}

/* Octaves of random squares, as a photograph has detail at every scale. */
static void draw_texture(planes *still) {
    for (uint64_t row = 0; row < ROWS; row++) {
        for (uint64_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
            uint32_t luma = 40;
            for (uint64_t octave = 0; octave < 6; octave++) {
                uint64_t seed = octave << 40 | (row / 2) >> octave << 20 | x >> octave;
                luma += test_random_below(&seed, 30);
            }
            still->y[row][x] = (uint8_t)luma;
        }
    }
}

/* Saturated boxes, which give a colour edge on most lines. */
static void draw_boxes(planes *still) {
    static const uint8_t colours[][3] = {{162, 44, 142}, {131, 156, 44}, {112, 72, 58},
                                         {84, 184, 198}, {65, 100, 212}, {35, 212, 114}};
    uint64_t seed = 1;
    for (int box = 0; box < 200; box++) {
        const uint8_t *colour = colours[test_random_below(&seed, IO_COUNT(colours))];
        const size_t pairs = 4 + test_random_below(&seed, 60);
        const size_t rows = 8 + test_random_below(&seed, 120);
        const size_t left = test_random_below(&seed, (uint32_t)(PAIRS - pairs));
        const size_t top = test_random_below(&seed, (uint32_t)(ROWS - rows));
        for (size_t row = top; row < top + rows; row++) {
            memset(still->y[row] + 2 * left, colour[0], 2 * pairs);
            memset(still->cb[row] + left, colour[1], pairs);
            memset(still->cr[row] + left, colour[2], pairs);
        }
    }
}

static double luma_psnr(fixture *bench, const planes *still, uint8_t subaddress, uint8_t value) {
    fixture_write(bench, subaddress, value);
    fixture_run(bench, 1.01);
    double squares = 0;
    for (unsigned line = 40; line < 240; line++) {
        for (unsigned x = 20; x < 700; x++) {
            const int error =
                fixture_pixel(bench, line, x, Y) - still->y[ll_picture_row(still->rows, line)][x];
            squares += error * error;
        }
    }
    return 10 * log10(255.0 * 255 * 200 * 680 / squares);
}

TEST_EACH(the_comb_loses_less_luma_than_any_trap, 4) {
    planes *still = io_alloc(1, sizeof *still);
    memset(still, 128, sizeof *still);
    (_i / 2 == 0 ? draw_texture : draw_boxes)(still);
    ll_signal signal = encoded_signal((ll_standard)(_i % 2), LL_PATTERN_BARS);
    still->rows = signal.standard == LL_PAL ? 576 : 480;
    signal.picture = show;
    signal.picture_user = still;
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    const double comb = luma_psnr(bench, still, 0x08, 0x00);
    fixture_write(bench, 0x08, 0x40);
    for (uint8_t notch = 0; notch < 4; notch++) {
        ck_assert_double_gt(comb, luma_psnr(bench, still, 0x0E, notch));
    }
    fixture_free(bench);
    free(still);
}
