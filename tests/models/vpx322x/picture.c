/* The picture path, against sums that are worked out here. */
#include "tests/models/vpx322x/fixture.h"
#include "tests/support/test.h"

enum { ROWS = 576, WIDTH = 720, LINE_CLOCKS = 1728 };

static uint8_t luma[ROWS][WIDTH], cb[ROWS][WIDTH / 2], cr[ROWS][WIDTH / 2];
static uint8_t frame[VPX_RIG_FRAME_CLOCKS];

static bool give_picture(void *user, uint64_t number, ll_picture *picture) {
    (void)user, (void)number;
    *picture = (ll_picture){sizeof *picture, ROWS, luma[0], cb[0], cr[0], WIDTH, WIDTH / 2};
    return true;
}

static void decode(const vpx_word *words, size_t count) {
    const ll_signal signal = {.size = sizeof signal, .picture = give_picture};
    ll_chip *chip = vpx_rig_start("vpx3226e", &signal, words, count);
    ll_run(chip, frame, sizeof frame);
    ll_board_free(ll_chip_board(chip));
}

static const uint8_t *sent_pixels(size_t line, size_t pixels) {
    return frame + line * LINE_CLOCKS - 2 * pixels;
}

TEST(neutral_controls_change_no_bit) {
    uint64_t seed = 1;
    for (size_t i = 0; i < (size_t)ROWS * WIDTH; i++) {
        luma[i / WIDTH][i % WIDTH] = (uint8_t)(1 + test_random_below(&seed, 254));
        cb[i / WIDTH][i % WIDTH / 2] = (uint8_t)(1 + test_random_below(&seed, 254));
        cr[i / WIDTH][i % WIDTH / 2] = (uint8_t)(1 + test_random_below(&seed, 254));
    }
    decode(NULL, 0);
    for (size_t row = 0; row < ROWS; row++) {
        uint8_t wanted[2 * WIDTH];
        for (size_t x = 0; x < WIDTH; x++) {
            wanted[2 * x] = x % 2 == 0 ? cb[row][x / 2] : cr[row][x / 2];
            wanted[2 * x + 1] = luma[row][x];
        }
        const size_t line = (row % 2 == 0 ? 23 : 336) + row / 2;
        ck_assert_bytes_eq(sent_pixels(line, WIDTH), wanted, sizeof wanted);
    }
}

/* A ramp says where each pixel was taken; stripes that no narrower picture can hold must vanish. */
TEST(every_width_keeps_the_picture_in_place) {
    static const uint16_t widths[] = {32, 50, 88, 178, 180, 240, 352, 480, 704, 722, 768, 800};
    for (size_t x = 0; x < WIDTH; x++) {
        luma[0][x] = (uint8_t)(20 + x / 4);
        luma[2][x] = x % 2 == 0 ? 78 : 178;
    }
    for (size_t i = 0; i < LL_COUNT(widths); i++) {
        const size_t width = widths[i];
        decode((const vpx_word[]){{0x124, widths[i]}, {0x125, widths[i]}}, 2);
        for (size_t x = 4; x < width - 4; x++) {
            const double place = ((double)x + 0.5) * WIDTH / (double)width - 0.5;
            ck_assert_double_eq_tol(sent_pixels(23, width)[2 * x + 1], 20 + (place - 1.5) / 4, 1.3);
            ck_assert(width > WIDTH / 2 || abs(sent_pixels(24, width)[2 * x + 1] - 128) <= 4);
        }
    }
}
