/* inspect and diff on a clean file in the page cache, against a memcpy of as many bytes. */
#include "frontend/engine/diff/compare.h"
#include "frontend/engine/inspect/findings.h"
#include "tests/bench/bench.h"

#include <string.h>

enum { FRAMES = 100, FRAME_BYTES = 1080000, FILE_BYTES = FRAMES * FRAME_BYTES, LOCK_FRAMES = 10 };

static FILE *record(void) {
    FILE *file = tmpfile();
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find("tvp5150am1"), 0);
    uint8_t *frame = io_alloc(FRAME_BYTES, 1);
    bench_require(file && chip);
    ll_connect(chip, LL_ALL, LL_ALL,
               &(ll_signal){.size = sizeof(ll_signal), .pattern = LL_PATTERN_MOVING});
    ll_i2c_write(board, ll_chip_address(chip), 0x03, (const uint8_t[]){0x09}, 1);
    ll_board_run(board, (uint64_t)LOCK_FRAMES * FRAME_BYTES);
    for (int i = 0; i < FRAMES; i++) {
        ll_run(chip, frame, FRAME_BYTES);
        bench_require(fwrite(frame, 1, FRAME_BYTES, file) == FRAME_BYTES);
    }
    free(frame);
    ll_board_free(board);
    return file;
}

static capture *from_start(FILE *file) {
    io_error error;
    bench_require(fseek(file, 0, SEEK_SET) == 0);
    capture *source = capture_from_stream("bench", file, NULL, &error);
    bench_require(source);
    return source;
}

static void inspect(void *file) {
    io_error error;
    findings *found = findings_new(from_start(file), &(findings_options){.limit = 10000});
    bench_require(findings_gather(found, &error) && found->fault_count == 0 &&
                  found->lanes[0].whole_fields >= 2 * FRAMES - 1);
    findings_free(found);
}

static void diff(void *context) {
    FILE **files = context;
    io_error error;
    comparison result;
    capture *sources[2] = {from_start(files[0]), from_start(files[1])};
    bench_require(compare_captures(sources, &(compare_options){.limit = 1}, &result, &error) &&
                  result.differences.count == 0 && result.lines >= 625 * FRAMES - 1);
}

static void copy(void *context) {
    uint8_t *bytes = context;
    memcpy(bytes, bytes + FILE_BYTES, FILE_BYTES);
    bench_keep(bytes);
}

BENCH(inspect_and_diff) {
    uint8_t *bytes = memset(io_alloc(2, FILE_BYTES), 1, (size_t)2 * FILE_BYTES);
    const bench_work file_copy = {copy, bytes, "memcpy of the file", FRAMES};
    FILE *files[2] = {record(), record()};
    bench_compare("inspect, a PAL frame", (bench_work){inspect, files[0], .units = FRAMES},
                  file_copy, 10);
    bench_compare("diff, a PAL frame of either file",
                  (bench_work){diff, files, .units = 2 * FRAMES}, file_copy, 10);
    /* This yardstick stays in the processor's cache, as no file of that size can. */
    bench_compare("inspect, a PAL frame", (bench_work){inspect, files[0], .units = FRAMES},
                  bench_frame_copy(), 0);
    bench_compare("diff, a PAL frame of either file",
                  (bench_work){diff, files, .units = 2 * FRAMES}, bench_frame_copy(), 0);
    free(bytes);
    fclose(files[0]);
    fclose(files[1]);
}
