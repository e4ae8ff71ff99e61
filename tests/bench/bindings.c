/* The simulators' bindings and the Python package. Scripts measure them from outside, in CPU time.
 * They need the simulators and take minutes, so a trial leaves them out. */
#include "frontend/base/memory.h"
#include "frontend/cli/command.h"
#include "frontend/platform/child.h"
#include "frontend/platform/path.h"
#include "tests/bench/bench.h"

#include <linelock/rig.h>
#include <string.h>
#include <time.h>

static double figure_from(const char *const *words) {
    io_child child;
    io_error error;
    char line[128] = "";
    if (!io_child_start_source(&child, words, &error) ||
        (fgets(line, sizeof line, child.output), !io_child_finish(&child, &error))) {
        cli_report(&error);
    }
    const double figure = strtod(line, NULL);
    bench_require(figure > 0);
    return figure;
}

BENCH(hdl_simulators) {
    static const char *const simulators[] = {"verilator", "iverilog", "ghdl"};
    const char *script = LINELOCK_SOURCE "/tests/bridges/hdl/speed/speed.py";
    for (size_t i = 0; i < IO_COUNT(simulators) && !bench_is_trial(); i++) {
        char *what = io_format("%s: a frame with the chip alone", simulators[i]);
        const char *const words[] = {"python3",        "-B",          script,
                                     LINELOCK_PROGRAM, simulators[i], NULL};
        bench_figure(what, figure_from(words), "empty modules", 2);
        free(what);
    }
}

/* A frame is valid only until time moves, so taking one means copying it. */
static double c_frame_us(void) {
    enum { FRAMES = 100, BATCHES = 10 };
    static uint8_t planes[2 * LL_ACTIVE_PIXELS * 576];
    ll_rig *rig = ll_rig_open("--picture moving --quick-start", NULL, 0);
    bench_require(rig);
    ll_rig_run(rig, 10 * ll_rig_frame_clocks(rig));
    clock_t best = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        const clock_t start = clock();
        for (int i = 0; i < FRAMES; i++) {
            ll_rig_frame frame = {.size = sizeof frame};
            ll_rig_run(rig, ll_rig_frame_clocks(rig));
            bench_require(ll_rig_picture(rig, 0, &frame));
            bench_keep(memcpy(planes, frame.y, sizeof planes));
        }
        const clock_t spent = clock() - start;
        best = batch == 0 || spent < best ? spent : best;
    }
    ll_rig_discard(rig);
    return 1e6 * (double)best / CLOCKS_PER_SEC / FRAMES;
}

BENCH(python_frames) {
    if (bench_is_trial()) {
        return;
    }
    char *build = io_path_folder(LINELOCK_PROGRAM);
    char *libraries = io_format("LD_LIBRARY_PATH=%s", build);
    const char *package = "PYTHONPATH=" LINELOCK_SOURCE "/frontend/bridges/python";
    const char *script = LINELOCK_SOURCE "/tests/bridges/python/speed.py";
    const char *const words[] = {"env", libraries, package, "/usr/bin/python3", "-B", script, NULL};
    bench_figure("Python: taking a frame", figure_from(words) / c_frame_us(), "times C", 1.5);
    free(libraries);
    free(build);
}
