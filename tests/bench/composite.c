/* Decoding PAL at 27 MHz, against hacktv encoding it. */
#include "frontend/base/memory.h"
#include "frontend/platform/child.h"
#include "tests/bench/bench.h"

#include <linelock/probe.h>
#include <math.h>
#include <string.h>
#include <time.h>

enum {
    FRAME_CLOCKS = 1080000,
    SEQUENCE_SAMPLES = 4 * FRAME_CLOCKS, /* after which PAL's subcarrier repeats */
};

static io_child start_hacktv(const char *output) {
    const char *const arguments[] = {"hacktv",          "-o", output, "-m", "pal", "-s", "27000000",
                                     "test:colourbars", NULL};
    io_child hacktv;
    bench_require(io_child_start_source(&hacktv, arguments, &(io_error){""}));
    return hacktv;
}

static double frames_written(pid_t pid) {
    char *path = io_format("/proc/%d/io", (int)pid);
    FILE *stream = fopen(path, "r");
    char text[256] = "";
    bench_require(stream && fread(text, 1, sizeof text - 1, stream) != 0);
    fclose(stream);
    free(path);
    const char *count = strstr(text, "wchar:");
    bench_require(count);
    return strtod(count + strlen("wchar:"), NULL) / (FRAME_CLOCKS * sizeof(int16_t));
}

static double processor_seconds(pid_t pid) {
    clockid_t clock;
    struct timespec now;
    bench_require(clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &now) == 0);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void await_frames(pid_t pid, double frames) {
    for (int waits = 0; frames_written(pid) < frames; waits++) {
        bench_require(waits < 6000);
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
}

/* Its best rate by its own processor time, once it has started, with its output thrown away. */
static bench_work hacktv_frame(void) {
    enum { BATCHES = 4, BATCH_FRAMES = 30 };
    io_child hacktv = start_hacktv("file:/dev/null");
    await_frames(hacktv.pid, 1);
    double best = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        const double seconds = processor_seconds(hacktv.pid);
        const double frames = frames_written(hacktv.pid);
        await_frames(hacktv.pid, frames + BATCH_FRAMES);
        best = fmax(best, (frames_written(hacktv.pid) - frames) /
                              (processor_seconds(hacktv.pid) - seconds));
    }
    io_child_stop(&hacktv);
    bench_work yardstick = bench_real_time(best);
    yardstick.name = "hacktv's";
    return yardstick;
}

static size_t repeat_sequence(void *user, uint64_t first, size_t count, int16_t *luma,
                              int16_t *chroma) {
    (void)chroma;
    const int16_t *sequence = user;
    const size_t from = (size_t)(first % SEQUENCE_SAMPLES);
    const size_t run = count < SEQUENCE_SAMPLES - from ? count : SEQUENCE_SAMPLES - from;
    memcpy(luma, sequence + from, run * sizeof *luma);
    memcpy(luma + run, sequence, (count - run) * sizeof *luma);
    return count;
}

typedef struct decoding {
    ll_chip *chip;
    uint8_t *bytes;
} decoding;

static void decode_frame(void *context) {
    const decoding *work = context;
    ll_run(work->chip, work->bytes, FRAME_CLOCKS);
    bench_keep(work->bytes);
}

static void compare(const char *what, ll_signal signal, bench_work yardstick, double target) {
    ll_board *board = ll_board_new();
    decoding work = {ll_board_add(board, ll_model_find("tvp5150am1"), 0),
                     io_alloc(FRAME_CLOCKS, 1)};
    signal.size = sizeof signal;
    bench_require(ll_connect(work.chip, LL_ALL, LL_ALL, &signal) == LL_OK);
    bench_require(ll_i2c_write(board, 0x5C, 0x03, (const uint8_t[]){0x09}, 1) == LL_OK);
    ll_board_run(board, (uint64_t)3 * FRAME_CLOCKS);
    bench_compare(what, (bench_work){decode_frame, &work}, yardstick, target);
    ll_status status = {.size = sizeof status};
    bench_require(ll_channel_status(work.chip, 1, &status) == LL_OK);
    bench_require(status.vertical_lock && status.colour_lock);
    ll_board_free(board);
    free(work.bytes);
}

BENCH(composite_decoding) {
    int16_t *sequence = io_alloc(SEQUENCE_SAMPLES, sizeof *sequence);
    io_child hacktv = start_hacktv("file:-");
    bench_require(fread(sequence, sizeof *sequence, SEQUENCE_SAMPLES, hacktv.output) ==
                  SEQUENCE_SAMPLES);
    io_child_stop(&hacktv);
    const ll_signal sampled = {.path = LL_SIGNAL_SAMPLED,
                               .sample_rate_hz = LL_CLOCK_HZ,
                               .samples = repeat_sequence,
                               .samples_user = sequence};
    compare("PAL frame, decoded from 27 MHz samples", sampled, hacktv_frame(), 1.0 / 2);
    free(sequence);
}

BENCH(composite_encoding) {
    compare("PAL frame, encoded and decoded", (ll_signal){.path = LL_SIGNAL_ENCODED},
            bench_real_time(25), 0);
    compare("SECAM frame, encoded and decoded",
            (ll_signal){.path = LL_SIGNAL_ENCODED, .standard = LL_SECAM}, bench_real_time(25), 0);
}
