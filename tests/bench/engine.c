/* The engine on one decoder: whole frames, and one clock at a time. */
#include "tests/bench/bench.h"

#include <linelock/probe.h>
#include <string.h>

enum { FRAME_CLOCKS = 1080000, ROWS = 576, PAN_ROWS = 16, TICKS = 108000 };

static uint8_t frame[FRAME_CLOCKS];
static uint8_t luma[ROWS + PAN_ROWS][720], cb[ROWS + PAN_ROWS][360], cr[ROWS + PAN_ROWS][360];

/* A picture in memory that pans a row in each frame. */
static bool give_picture(void *user, uint64_t number, ll_picture *picture) {
    (void)user;
    const size_t top = (size_t)(number % PAN_ROWS);
    *picture = (ll_picture){sizeof *picture, ROWS, luma[top], cb[top], cr[top], 720, 360};
    return true;
}

static void fill_picture(void) {
    for (size_t row = 0; row < ROWS + PAN_ROWS; row++) {
        for (size_t x = 0; x < 720; x++) {
            luma[row][x] = (uint8_t)(16 + (x + 3 * row) % 220);
            cb[row][x / 2] = (uint8_t)(16 + (5 * x + row) % 225);
            cr[row][x / 2] = (uint8_t)(16 + (x + 7 * row) % 225);
        }
    }
}

/* Locked, with every pin on and no picture control neutral. */
static ll_chip *start(const char *model) {
    static const uint8_t writes[][2] = {{0x7F, 0x00}, {0x03, 0x2F}, {0x09, 0x88},
                                        {0x0A, 0x90}, {0x0B, 0x0A}, {0x0C, 0x78}};
    fill_picture();
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find(model), 0);
    const ll_signal signal = {.size = sizeof signal, .picture = give_picture};
    bench_require(chip && ll_connect(chip, LL_ALL, LL_ALL, &signal) == LL_OK);
    for (size_t i = 0; i < sizeof writes / sizeof writes[0]; i++) {
        bench_require(ll_i2c_transfer(board, 0x5C, writes[i], 2, NULL, 0) == LL_OK);
    }
    ll_board_run(board, UINT64_C(8) * FRAME_CLOCKS - ll_board_clock(board));
    ll_run(chip, frame, sizeof frame);
    bench_require((ll_peek(chip, 1, 0x88) & 0x0E) == 0x0E &&
                  memcmp(frame, "\xFF\x00\x00\xB6", 4) == 0);
    return chip;
}

static void run_frame(void *chip) {
    ll_run(chip, frame, sizeof frame);
    bench_keep(frame);
}

static void run_ticks(void *chip) {
    ll_pins seen = 0;
    for (int i = 0; i < TICKS; i++) {
        seen ^= ll_tick(chip, LL_PINS_IDLE);
    }
    bench_keep(&seen);
}

BENCH(plain_frame) {
    ll_chip *chip = start("tvp5150am1");
    bench_compare("TVP5150 PAL frame", (bench_work){run_frame, chip}, bench_frame_copy(), 3);
    bench_require(ll_set_parameter(chip, "vector-kernels", 1) == LL_OK);
    bench_compare("TVP5150 PAL frame, AVX2 at most", (bench_work){run_frame, chip},
                  bench_frame_copy(), 6);
    bench_require(ll_set_parameter(chip, "vector-kernels", 0) == LL_OK);
    bench_compare("TVP5150 PAL frame, portable kernels", (bench_work){run_frame, chip},
                  bench_frame_copy(), 0);
    ll_board_free(ll_chip_board(chip));
}

static void see_span(void *user, const ll_span *span) {
    *(size_t *)user += span->clocks;
}

/* The calls that the HDL bridge makes on each clock. */
static void run_four_channels(void *chip) {
    ll_pins seen = 0;
    for (int i = 0; i < TICKS; i++) {
        ll_set_pins(chip, LL_PINS_IDLE);
        for (unsigned channel = 2; channel <= 4; channel++) {
            seen ^= ll_next_pins(chip, channel);
        }
        seen ^= ll_tick(chip, LL_PINS_IDLE);
    }
    bench_keep(&seen);
}

BENCH(ticks_of_four_channels) {
    ll_chip *chip = start("tvp5154");
    bench_compare("TVP5154 tick, four channels as HDL has them",
                  (bench_work){run_four_channels, chip, .units = TICKS}, bench_empty_call(), 10);
    ll_board_free(ll_chip_board(chip));
}

BENCH(ticks) {
    ll_chip *chip = start("tvp5150am1");
    bench_compare("TVP5150 tick, all pins", (bench_work){run_ticks, chip, .units = TICKS},
                  bench_empty_call(), 2);
    size_t clocks = 0;
    bench_require(ll_tap_add(chip, 1, LL_TAP_BYTES, see_span, &clocks) == LL_OK);
    bench_compare("The same, with a tap", (bench_work){run_ticks, chip, .units = TICKS},
                  bench_empty_call(), 4);
    bench_require(clocks != 0 && clocks % TICKS == 0);
    ll_board_batch_taps(ll_chip_board(chip), true);
    bench_compare("The same, with a batched tap", (bench_work){run_ticks, chip, .units = TICKS},
                  bench_empty_call(), 0);
    ll_board_free(ll_chip_board(chip));
}

BENCH(tvp5031_frame) {
    ll_chip *chip = start("tvp5031");
    bench_compare("TVP5031 PAL frame", (bench_work){run_frame, chip}, bench_real_time(25),
                  1.0 / 40);
    ll_board_free(ll_chip_board(chip));
}
