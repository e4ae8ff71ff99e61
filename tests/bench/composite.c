/* Decoding PAL at 27 MHz, against hacktv encoding it. */
#include "frontend/io/child.h"
#include "frontend/io/memory.h"
#include "tests/bench/bench.h"

#include <linelock/probe.h>
#include <string.h>

enum { FRAME_CLOCKS = 1080000, SEQUENCE_FRAMES = 4 }; /* after which PAL's subcarrier repeats */

typedef struct composite_rig {
    io_child hacktv;
    ll_chip *chip;
    int16_t *sequence;
    uint8_t *bytes;
} composite_rig;

/* Through a pipe, which costs both sides about what a file would. */
static void encode_sequence(void *context) {
    const composite_rig *rig = context;
    const size_t count = (size_t)SEQUENCE_FRAMES * FRAME_CLOCKS;
    bench_require(fread(rig->sequence, sizeof(int16_t), count, rig->hacktv.output) == count);
}

static size_t repeat_sequence(void *user, uint64_t first, size_t count, int16_t *luma,
                              int16_t *chroma) {
    (void)chroma;
    const composite_rig *rig = user;
    const size_t length = (size_t)SEQUENCE_FRAMES * FRAME_CLOCKS;
    const size_t from = (size_t)(first % length);
    const size_t run = count < length - from ? count : length - from;
    memcpy(luma, rig->sequence + from, run * sizeof *luma);
    memcpy(luma + run, rig->sequence, (count - run) * sizeof *luma);
    return count;
}

static void decode_frame(void *context) {
    const composite_rig *rig = context;
    ll_run(rig->chip, rig->bytes, FRAME_CLOCKS);
    bench_keep(rig->bytes);
}

static void compare(composite_rig *rig, const char *what, ll_signal signal, bench_work yardstick,
                    double target) {
    ll_board *board = ll_board_new();
    rig->chip = ll_board_add(board, ll_model_find("tvp5150am1"), 0);
    signal.size = sizeof signal;
    bench_require(ll_connect(rig->chip, LL_ALL, LL_ALL, &signal) == LL_OK);
    bench_require(ll_i2c_write(board, 0x5C, 0x03, (const uint8_t[]){0x09}, 1) == LL_OK);
    ll_board_run(board, (uint64_t)3 * FRAME_CLOCKS);
    bench_compare(what, (bench_work){decode_frame, rig}, yardstick, target);
    ll_status status = {.size = sizeof status};
    bench_require(ll_channel_status(rig->chip, 1, &status) == LL_OK);
    bench_require(status.vertical_lock && status.colour_lock);
    ll_board_free(board);
}

BENCH(composite) {
    composite_rig rig = {.sequence = io_alloc(SEQUENCE_FRAMES, FRAME_CLOCKS * sizeof(int16_t)),
                         .bytes = io_alloc(FRAME_CLOCKS, 1)};
    io_error error;
    bench_require(
        io_child_start_source(&rig.hacktv,
                              (const char *const[]){"hacktv", "-o", "file:-", "-m", "pal", "-s",
                                                    "27000000", "test:colourbars", NULL},
                              &error));
    encode_sequence(&rig);
    const ll_signal sampled = {.path = LL_SIGNAL_SAMPLED,
                               .sample_rate_hz = LL_CLOCK_HZ,
                               .samples = repeat_sequence,
                               .samples_user = &rig};
    compare(&rig, "decoding 27 MHz PAL", sampled,
            (bench_work){encode_sequence, &rig, "hacktv frames", SEQUENCE_FRAMES}, 1);
    io_child_stop(&rig.hacktv);

    compare(&rig, "encoding and decoding PAL", (ll_signal){.path = LL_SIGNAL_ENCODED},
            bench_real_time(25), 0);
    compare(&rig, "encoding and decoding SECAM",
            (ll_signal){.path = LL_SIGNAL_ENCODED, .standard = LL_SECAM}, bench_real_time(25), 0);
    free(rig.sequence);
    free(rig.bytes);
}
