/* Marks: a snapshot of the board with the runner's own state beside it, in memory. */
#include "frontend/engine/runner/internal.h"

#include <linelock/snapshot.h>

struct run_mark {
    uint64_t clock;
    run_position at;
    run_results results;
    struct {
        const void *user;
        uint64_t kept;
    } hooks[RUN_HOOKS_MAX];
    size_t snapshot_bytes;
    uint8_t snapshot[];
};

run_mark *runner_mark(const runner *run) {
    const vec_step *step = runner_step(run);
    if (run->watch || (run->at.walk.begun && step && step->action == VEC_DRAIN)) {
        return NULL;
    }
    size_t bytes = ll_snapshot_save(run->board, NULL, 0, NULL, 0);
    run_mark *mark = io_alloc(1, sizeof *mark + bytes);
    mark->snapshot_bytes = ll_snapshot_save(run->board, NULL, 0, mark->snapshot, bytes);
    mark->clock = run_now(run);
    mark->at = run->at;
    mark->results = results_copy(&run->results);
    for (size_t i = 0; i < run->hook_count; i++) {
        const run_hooks *hooks = &run->hooks[i];
        mark->hooks[i].user = hooks->user;
        mark->hooks[i].kept = hooks->mark ? hooks->mark(hooks->user) : 0;
    }
    return mark;
}

static bool plug_as_marked(runner *run, const run_mark *mark, io_error *error) {
    for (unsigned chip = 0; chip < run->vector->chip_count; chip++) {
        for (unsigned channel = 1; channel <= LL_CHANNELS_MAX; channel++) {
            for (unsigned connector = 1; connector <= RUN_CONNECTORS_MAX; connector++) {
                const vec_input *input = mark->at.plugged[chip][channel - 1][connector - 1];
                if (input != runner_input(run, chip, channel, connector) &&
                    !connectors_set(run, chip, channel, connector, input, error)) {
                    return false;
                }
            }
        }
    }
    return true;
}

bool runner_return(runner *run, const run_mark *mark, io_error *error) {
    if (!plug_as_marked(run, mark, error)) {
        return false;
    }
    ll_result result = ll_snapshot_restore(run->board, mark->snapshot, mark->snapshot_bytes);
    if (result != LL_OK) {
        return io_fail(error, "cannot go back: %s", ll_result_text(result));
    }
    watch_free(run->watch);
    run->watch = NULL;
    run->at = mark->at;
    connectors_close_unused(run);
    results_free(&run->results);
    run->results = results_copy(&mark->results);
    for (size_t i = 0; i < run->hook_count; i++) {
        for (size_t kept = 0; kept < RUN_HOOKS_MAX; kept++) {
            if (run->hooks[i].back && mark->hooks[kept].user == run->hooks[i].user) {
                run->hooks[i].back(run->hooks[i].user, mark->hooks[kept].kept);
            }
        }
    }
    return connectors_ok(run, error);
}

uint64_t run_mark_clock(const run_mark *mark) {
    return mark->clock;
}

size_t run_mark_bytes(const run_mark *mark) {
    return sizeof *mark + mark->snapshot_bytes;
}

void run_mark_free(run_mark *mark) {
    if (mark) {
        results_free(&mark->results);
    }
    free(mark);
}
