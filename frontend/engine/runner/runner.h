/* Runs a vector on a board of its own, all at once or a little at a time.
 *
 * Between calls, others may use the board as they like: I2C traffic, taps, observers, more clocks.
 * Only the diagnostic callback and the signals belong to the runner; see run_hooks and
 * runner_connect(). */
#ifndef ENGINE_RUNNER_RUNNER_H
#define ENGINE_RUNNER_RUNNER_H

#include "frontend/engine/vector/vector.h"
#include "frontend/formats/vbi/time_code.h"

typedef struct runner runner;

enum { RUN_FAILURES_MAX = 100 }; /* that end a run */

/* ---- Results ---- */

typedef struct run_failure {
    const vec_step *step; /* NULL for a driver error in a strict review */
    ll_place place;
    const char *text; /* wanted and got */
} run_failure;

/* A diagnostic and its repeats: those with the same id, chip and channel, about the same thing. */
typedef struct run_diagnostic {
    const char *id;
    ll_diagnostic_kind kind;
    const ll_chip *chip; /* or NULL */
    unsigned channel;
    ll_place place;   /* of the first */
    const char *text; /* of the first */
    uint64_t count;
} run_diagnostic;

typedef struct run_read {
    const vec_step *step;
    ll_place place;
    const uint16_t *values; /* none after a NACK */
    size_t count;
} run_read;

/* The register that a step's address reaches now: a direct one may lie in a page. */
ll_location run_locate(const ll_chip *chip, ll_space space, unsigned address);

/* Each may be NULL. Pointers are valid during the call. */
typedef struct run_hooks {
    void *user;
    void (*diagnostic)(void *user, const ll_diagnostic *diagnostic, bool is_repeat);
    void (*failure)(void *user, const run_failure *failure);
    void (*read)(void *user, const run_read *read);
    void (*record)(void *user, bool on);
    /* A hash was taken. True accepts it, whatever the vector expects. */
    bool (*hash)(void *user, const vec_step *step, uint64_t hash);
    /* A step, or runner_connect(), acts on the board other than by I2C or time: from
     * `first_clock` until now. */
    void (*outside)(void *user, const vec_step *step, uint64_t first_clock);
    /* What runner_mark() keeps for the hooks' owner, and runner_return() gives back. */
    uint64_t (*mark)(void *user);
    void (*back)(void *user, uint64_t kept);
} run_hooks;

/* NULL past the last. */
const run_failure *runner_failure(const runner *run, size_t index);
const run_diagnostic *runner_diagnostic(const runner *run, size_t index);
uint64_t runner_expectations(const runner *run); /* how many have been judged */

/* ---- Running ---- */

/* Builds the start state, and tries every file that the vector's inputs name. The vector must
 * outlast the runner, and so must `notes`, which takes warnings about those files and may be NULL.
 */
runner *runner_new(const vec_vector *vector, const io_notes *notes, io_error *error);
void runner_free(runner *run); /* takes NULL */

/* A runner takes 8 sets of hooks. The struct is copied. */
void runner_add_hooks(runner *run, const run_hooks *hooks);
void runner_remove_hooks(runner *run, const void *user);

ll_board *runner_board(const runner *run);
const vec_vector *runner_vector(const runner *run);

typedef enum run_state {
    RUN_IN_STEP,   /* the clocks are spent */
    RUN_STEP_DONE, /* the next step has not begun */
    RUN_ENDED,     /* there was no step left to run */
    RUN_BROKEN,    /* bad input, such as a film that is cut short; `error` says what */
} run_state;

/* Works on one step, for at most `clocks`. A transfer is never split, and may overshoot. However
 * a run is divided into calls, the pins and the results are the same. */
run_state runner_advance(runner *run, uint64_t clocks, io_error *error);

/* Moves the board on by `clocks`, through any number of steps and on past the last. Steps that
 * take no time run as soon as they are reached, even with 0 clocks. */
bool runner_run(runner *run, uint64_t clocks, io_error *error);

/* Runs the steps up to the first `run`. */
bool runner_run_set_up(runner *run, io_error *error);

/* Runs other steps, from vec_parse_steps(), to their end. The runner's own wait meanwhile. */
bool runner_interject(runner *run, const vec_vector *steps, io_error *error);

/* For how long others may move the board before a step has something to do. */
uint64_t runner_idle_clocks(const runner *run);

/* The standard by which lines and frames are counted: the signal's, or else the chip's. */
ll_standard runner_standard(const runner *run);
uint64_t runner_clocks(const runner *run, vec_duration duration);

/* Raises the diagnostics of the end of a run, and judges the vector's own `diagnostics`. */
void runner_review(runner *run);
/* After that: makes a failure of each driver error that the vector does not expect, and of
 * each of its warnings. */
void runner_be_strict(runner *run);

/* Roughly how long the whole run is, for a progress line; 0 if that is not known. */
uint64_t runner_likely_clocks(const runner *run);

/* The step that is running or is next; NULL at the end. */
const vec_step *runner_step(const runner *run);
/* The last lesson step that was passed, or NULL. */
const vec_step *runner_lesson(const runner *run);

/* ---- Signals ---- */

/* As an `input` step does; NULL pulls the plug. `chip` is an index. The input must outlast the
 * runner: see vec_parse_input(). */
bool runner_connect(runner *run, unsigned chip, unsigned channel, unsigned connector,
                    const vec_input *input, io_error *error);
/* What is plugged in there, or NULL. */
const vec_input *runner_input(const runner *run, unsigned chip, unsigned channel,
                              unsigned connector);
/* The labels of the .scc file that the channel is receiving; all zero if there is none. */
vbi_time_base runner_time_base(const runner *run, unsigned chip, unsigned channel);

/* ---- Going back ---- */

/* The board, the signals, the position in the vector and the results so far. */
typedef struct run_mark run_mark;

/* NULL in the middle of a check or a drain: go back to an earlier mark and run on from there. */
run_mark *runner_mark(const runner *run);
/* To any mark of this runner, earlier or later. Of the hooks, only `back` is called. */
bool runner_return(runner *run, const run_mark *mark, io_error *error);
uint64_t run_mark_clock(const run_mark *mark);
size_t run_mark_bytes(const run_mark *mark);
void run_mark_free(run_mark *mark); /* takes NULL */

#endif
