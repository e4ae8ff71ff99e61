/* A whole `linelock run`, from its flags to its report. */
#include "frontend/cli/command.h"
#include "frontend/engine/rig/session.h"
#include "tests/bench/bench.h"

enum { FRAMES = 200 };

extern const cli_command run_command;

static void run(void *context) {
    bench_require(run_command.run(context) == STATUS_OK);
}

BENCH(whole_run) {
    static const char *const words[] = {"--quiet", "--picture", "moving", "--frames", "200", NULL};
    flag_set arguments;
    io_error error;
    bench_require(cli_parse(&run_command, words, &arguments, &error));
    bench_compare("PAL frame of `linelock run`, with its start",
                  (bench_work){.run = run, .context = &arguments, .units = FRAMES},
                  bench_frame_copy(), 0);
    flag_set_free(&arguments);
}
