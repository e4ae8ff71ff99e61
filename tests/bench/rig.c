/* The rig, as a bridge drives it. */
#include "tests/bench/bench.h"

#include <linelock/rig.h>

enum { TICKS = 108000 };

static void run_ticks(void *rig) {
    ll_pins seen = 0;
    for (int i = 0; i < TICKS; i++) {
        seen ^= ll_rig_tick(rig, LL_PINS_IDLE);
    }
    bench_keep(&seen);
}

BENCH(rig_ticks) {
    char error[256];
    ll_rig *rig = ll_rig_open("--quiet --quick-start -o /dev/null", error, sizeof error);
    bench_require(rig);
    ll_rig_run(rig, 8 * ll_rig_frame_clocks(rig));
    bench_compare("A rig's tick, with a report and a .656 file",
                  (bench_work){run_ticks, rig, .units = TICKS}, bench_empty_call(), 0);
    bench_require(ll_rig_close(rig) == 0);
}
