/* The kits' examples as whole programs: each waits for lock and takes ten frames. */
#include "frontend/platform/child.h"
#include "tests/bench/bench.h"

#include <sys/resource.h>

#ifdef LINELOCK_STM32_EXAMPLE

static double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static void measure(const char *what, const char *const *words, int status, double target) {
    enum { PATIENCE_SECONDS = 300 };
    const double before = children_seconds();
    io_child child;
    io_error error;
    bench_require(io_child_start_source(&child, words, &error));
    io_buffer printed = {0};
    bench_require(io_child_read_all(&child, &printed, 0, PATIENCE_SECONDS));
    io_buffer_free(&printed);
    bench_require(io_child_wait(&child) == status);
    bench_figure(what, 1000 * (children_seconds() - before), "ms of CPU", 1000 * target);
}

static void measure_example(const char *run, const char *sweep, const char *flags,
                            const char *path) {
    measure(run, (const char *[]){"env", flags, path, NULL}, 0, 0.1);
    if (!bench_is_trial()) {
        measure(sweep, (const char *[]){"env", flags, LINELOCK_PROGRAM, "sweep", "--", path, NULL},
                1, 10);
    }
}

BENCH(firmware_examples) {
    measure_example("STM32 example, which polls", "its default sweep",
                    "LINELOCK_FLAGS=--pin resetb=PB5", LINELOCK_STM32_EXAMPLE);
#ifdef LINELOCK_ARDUINO_EXAMPLE
    measure_example("Arduino example, on interrupts", "its default sweep",
                    "LINELOCK_FLAGS=--pin resetb=4,intreq=2,vsync=3", LINELOCK_ARDUINO_EXAMPLE);
#endif
}

#endif
