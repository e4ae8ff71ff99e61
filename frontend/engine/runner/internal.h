/* What the parts of the runner share. */
#ifndef ENGINE_RUNNER_INTERNAL_H
#define ENGINE_RUNNER_INTERNAL_H

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/engine/input/source.h"
#include "frontend/engine/runner/runner.h"

enum { RUN_HOOKS_MAX = 8, RUN_CONNECTORS_MAX = 8 };

/* What it takes to see a field begin. */
typedef struct field_finder {
    bool has_looked;
    ll_place last;
} field_finder;

/* How far a list of steps has come. */
typedef struct run_walk {
    size_t step;
    bool begun;
    uint64_t begin_clock, end_clock; /* of the step that has begun */
    uint64_t poll_clock;             /* when a poll or a drain next looks */
    field_finder fields;
    size_t depth;
    uint64_t laps_left[LIMIT_BLOCK_DEPTH];
} run_walk;

/* Where a run is. A plain value, so that a mark can copy it. */
typedef struct run_position {
    uint64_t start_clock; /* 0 unless a snapshot was restored */
    run_walk walk;
    const vec_input *timing; /* that last gave the first channel a standard, or NULL */
    const vec_input *plugged[LL_CHIPS_MAX][LL_CHANNELS_MAX][RUN_CONNECTORS_MAX];
    const vec_step *lesson;
    uint64_t expectations;
} run_position;

/* Their texts are their own. */
typedef struct run_results {
    IO_ARRAY(run_failure) failures;
    IO_ARRAY(run_diagnostic) diagnostics;
} run_results;

typedef struct open_source {
    const vec_input *input;
    input_source *source;
    bool stays_open; /* a pipe */
} open_source;

typedef struct run_watch run_watch;

struct runner {
    const io_notes *notes;
    const vec_vector *vector;
    ll_board *board;
    run_position at;
    run_results results;
    IO_ARRAY(open_source) sources;
    size_t hook_count;
    run_hooks hooks[RUN_HOOKS_MAX];
    run_watch *watch; /* of the check that has begun */
    struct {
        uint64_t count;
        IO_ARRAY(uint16_t) first; /* as many as are kept */
    } drained;
};

#define RUN_CALL_HOOKS(run, name, ...)                                                          \
    for (const run_hooks *each = (run)->hooks; each < (run)->hooks + (run)->hook_count; each++) \
        if (each->name)                                                                         \
    each->name(each->user, __VA_ARGS__)

/* ---- runner.c ---- */

ll_chip *run_chip(const runner *run, const vec_step *step);
unsigned run_channel(const vec_step *step); /* 1 unless another was given */
ll_status run_status(const runner *run, const vec_step *step);
uint64_t run_now(const runner *run);
/* Runs up to the earlier of two clocks; true if that was `wanted`. */
bool run_until(runner *run, uint64_t wanted, uint64_t limit);

/* Works on a step until it is done, which gives true, or the board's clock is at `limit`. */
typedef bool run_work(runner *run, const vec_step *step, uint64_t limit);
run_work work_access, work_drain; /* access.c */
run_work work_wait;               /* waits.c */
run_work work_check;              /* checks.c */

/* ---- results.c ---- */

void run_fail(runner *run, const vec_step *step, const ll_place *place, const char *format, ...)
    IO_PRINTF(4, 5);
ll_diagnostic_fn run_count_diagnostic;
void run_judge_diagnostics(runner *run, const vec_step *step);
run_results results_copy(const run_results *results);
void results_free(run_results *results);

/* ---- connectors.c ---- */

bool connectors_try_files(runner *run, io_error *error);
bool connectors_ok(const runner *run, io_error *error);
/* Makes one connector's signal that input, and nothing more. */
bool connectors_set(runner *run, unsigned chip, unsigned channel, unsigned connector,
                    const vec_input *input, io_error *error);
bool connectors_connect(runner *run, const vec_step *step, io_error *error);
void connectors_close_unused(runner *run);
void connectors_free(runner *run);
/* The source on a channel's selected connector, or NULL. */
input_source *connectors_selected(const runner *run, unsigned chip, unsigned channel);

/* ---- waits.c ---- */

/* Show it the place at the start of each line. */
bool field_begins(field_finder *finder, const ll_place *place, ll_standard standard);
/* The board's clock at the start of the next line. */
uint64_t next_line_clock(const ll_status *status);
/* If it does not hold and `text` is not NULL, adds wanted and got. */
bool status_holds(vec_status wanted, const ll_status *status, io_buffer *text);

/* ---- checks.c ---- */

void watch_free(run_watch *watch); /* takes NULL */

#endif
