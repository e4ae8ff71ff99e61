/* `exec` and `serve` are measured from outside and by the wall clock, since that is what a driver
 * sees. tests/bridges/speed.py plays the driver. */
#include "frontend/cli/command.h"
#include "frontend/platform/child.h"
#include "frontend/platform/path.h"
#include "tests/bench/bench.h"

#if LINELOCK_HAVE_UMOCKDEV && LINELOCK_HAVE_USBREDIR

static void measure(const char *route, double *figures, size_t count) {
    char *benchmark = io_program_path();
    bench_require(benchmark);
    char *program = io_path_beside(benchmark, "../linelock");
    const char *script = LINELOCK_SOURCE "/tests/bridges/speed.py";
    const char *const words[] = {"/usr/bin/python3", "-B", script, program, route, NULL};
    io_child child;
    io_error error;
    char line[128] = "", *rest = line;
    if (!io_child_start_source(&child, words, &error) ||
        (fgets(line, sizeof line, child.output), !io_child_finish(&child, &error))) {
        cli_report(&error);
    }
    for (size_t i = 0; i < count; i++) {
        figures[i] = strtod(rest, &rest);
        bench_require(figures[i] > 0);
    }
    free(program);
    free(benchmark);
}

BENCH(exec_transfers) {
    double microseconds;
    measure("exec", &microseconds, 1);
    bench_figure("exec: a register read from Python, bus time included", microseconds, "us",
                 1e6 / 2000);
}

BENCH(exec_file_access) {
    double ratios[2];
    measure("files", ratios, 2);
    bench_figure("exec: reading many small files, dynamic programs", ratios[0], "times as long",
                 1.5);
    bench_figure("exec: reading many small files, a static program", ratios[1], "times as long",
                 1.5);
}

BENCH(serve_capture) {
    double figures[2];
    measure("serve", figures, 2);
    bench_figure("serve: EM2882 capture of PAL and VBI in real time", figures[0], "% of a core",
                 25);
    bench_figure("serve: peak memory", figures[1], "MB", 64);
}

#endif
