/* The fields of FP 20h and 21h that act only on composite video. No figures are published, so
 * each setting is compared with another. Colour bars change every 90 pixels. */
#include "tests/models/vpx322x/fixture.h"
#include "tests/support/test.h"

#include <string.h>

enum { WIDTH = 720, WHITE_TO_YELLOW = 90, GREEN_TO_MAGENTA = 360 };

static uint8_t frame[VPX_RIG_FRAME_CLOCKS];
static size_t line_starts[625];

/* Decodes a frame, and finds the first field's active lines by their SAV. */
static void decode(const char *model, ll_signal signal, uint16_t standard, uint16_t input) {
    static const uint8_t sav[] = {0xFF, 0x00, 0x00, 0x80};
    signal.size = sizeof signal;
    signal.path = LL_SIGNAL_ENCODED;
    const vpx_word words[] = {{0x21, input}, {0x20, standard}};
    ll_chip *chip = vpx_rig_start(model, &signal, words, LL_COUNT(words));
    ll_run(chip, frame, sizeof frame / 2);
    ll_board_free(ll_chip_board(chip));
    size_t count = 0;
    for (size_t i = 0; i < sizeof frame / 2; i++) {
        if (memcmp(frame + i, sav, sizeof sav) == 0) {
            line_starts[count++] = i + sizeof sav;
        }
    }
    ck_assert_uint_ge(count, 240);
}

static int luma_at(size_t row, size_t x) {
    return frame[line_starts[row] + 2 * x + 1];
}

static int cb_at(size_t row, size_t x) {
    return frame[line_starts[row] + 2 * x];
}

TEST(a_wider_chroma_band_gives_a_steeper_edge) {
    int last_rise = 0;
    for (unsigned band = 0; band < 4; band++) {
        decode("vpx3224e", (ll_signal){.standard = LL_PAL}, 0x000, (uint16_t)(band << 5 | 0x006));
        const int rise = cb_at(100, GREEN_TO_MAGENTA + 2) - cb_at(100, GREEN_TO_MAGENTA - 4);
        ck_assert_int_gt(rise, last_rise);
        last_rise = rise;
    }
}

/* Subcarrier that is left in luma at a colour edge has the opposite sign on the next line. */
static int dot_crawl(const char *model, uint16_t standard) {
    decode(model, (ll_signal){.standard = LL_NTSC}, standard, 0x026);
    int sum = 0;
    for (size_t x = GREEN_TO_MAGENTA - 6; x < GREEN_TO_MAGENTA + 6; x++) {
        sum += abs(luma_at(100, x) - luma_at(101, x));
    }
    return sum;
}

TEST(only_the_3226e_has_the_comb_that_removes_dot_crawl) {
    const int without_comb = dot_crawl("vpx3226e", 0x001);
    ck_assert_int_lt(dot_crawl("vpx3226e", 0x021), without_comb / 4);
    ck_assert_int_eq(dot_crawl("vpx3225e", 0x021), without_comb);
}

static size_t edge_spread_pixels(uint16_t input) {
    enum { HALF_WAY = (235 + 162) / 2 };
    decode("vpx3224e", (ll_signal){.standard = LL_PAL, .jitter_clocks = 24}, 0x000, input);
    size_t first = WIDTH;
    size_t last = 0;
    for (size_t row = 10; row < 240; row++) {
        size_t x = WHITE_TO_YELLOW / 2;
        while (x < WIDTH && luma_at(row, x) > HALF_WAY) {
            x++;
        }
        first = x < first ? x : first;
        last = x > last ? x : last;
    }
    return last - first;
}

TEST(the_vcr_loop_follows_a_tape_and_the_terrestrial_one_does_not) {
    ck_assert_uint_le(edge_spread_pixels(0x426), 2);
    ck_assert_uint_ge(edge_spread_pixels(0x226), 8);
}
