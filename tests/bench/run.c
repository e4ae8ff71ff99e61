/* Whole commands, as people type them: the program is started, and all its CPU time counts, that
 * of its start and of the kernel too. The stream goes to /dev/null. */
#include "frontend/base/memory.h"
#include "tests/bench/bench.h"

#include <stdlib.h>

typedef struct row {
    const char *what, *flags;
    unsigned frames;
    double target;
} row;

static void run_command(void *command) {
    // NOLINTNEXTLINE(cert-env33-c): the commands are this file's own
    bench_require(system(command) == 0);
}

static void compare_rows(const row *rows, size_t count) {
    for (const row *each = rows; each < rows + count; each++) {
        const unsigned frames = bench_is_trial() ? 2 : each->frames;
        char *command =
            io_format("exec '%s' run --quiet --set vector-kernels=1 %s --frames %u -o - >/dev/null",
                      LINELOCK_PROGRAM, each->flags, frames);
        bench_compare(each->what, (bench_work){run_command, command, .units = frames},
                      bench_frame_copy(), each->target);
        free(command);
    }
}

BENCH(command_patterns) {
    static const row rows[] = {
        {"run: bars", "", 1000, 3},
        {"run: moving", "--picture moving", 1000, 4},
        {"run: stamp", "--picture stamp", 1000, 4},
        {"run: ramp", "--picture ramp", 1000, 4},
        {"run: zone-plate", "--picture zone-plate", 1000, 4},
        {"run: bars with teletext", "--vbi teletext-b=Hello", 1000, 6},
    };
    compare_rows(rows, IO_COUNT(rows));
}

BENCH(command_chips) {
    static const row rows[] = {
        {"run: TVP5031", "--chip tvp5031", 1000, 4},
        {"run: VPX 3226E", "--chip vpx3226e", 1000, 4},
        {"run: TVP5154, one channel recorded", "--chip tvp5154", 1000, 8},
    };
    compare_rows(rows, IO_COUNT(rows));
}

BENCH(command_encoded) {
    static const row rows[] = {
        {"run: --encoded, PAL", "--encoded", 100, 70},
        {"run: --encoded, SECAM", "--encoded --standard secam", 100, 150},
    };
    compare_rows(rows, IO_COUNT(rows));
}
