/* The start state, and the walk through a vector's steps. */
#include "frontend/engine/runner/internal.h"

#include "frontend/base/limits.h"

#include <string.h>

/* ---- For the steps ---- */

ll_chip *run_chip(const runner *run, const vec_step *step) {
    return ll_board_chip(run->board, step->chip);
}

unsigned run_channel(const vec_step *step) {
    return step->channel ? step->channel : 1;
}

ll_status run_status(const runner *run, const vec_step *step) {
    ll_status status = {.size = sizeof status};
    ll_channel_status(run_chip(run, step), run_channel(step), &status);
    return status;
}

uint64_t run_now(const runner *run) {
    return ll_board_clock(run->board);
}

ll_standard runner_standard(const runner *run) {
    return run->at.timing ? run->at.timing->signal.standard
                          : run_status(run, &(vec_step){0}).standard;
}

uint64_t runner_clocks(const runner *run, vec_duration duration) {
    return vec_clocks(duration, runner_standard(run));
}

bool run_until(runner *run, uint64_t wanted, uint64_t limit) {
    uint64_t end = wanted < limit ? wanted : limit;
    if (end > run_now(run)) {
        ll_board_run(run->board, end - run_now(run));
    }
    return run_now(run) >= wanted;
}

/* ---- Steps that take no time ---- */

static ll_result set_parameters(ll_chip *chip, vec_parameters parameters) {
    ll_result result = LL_OK;
    for (size_t i = 0; i < parameters.count && result == LL_OK; i++) {
        result = ll_set_parameter(chip, parameters.items[i].name, parameters.items[i].value);
    }
    return result;
}

static ll_result inject(runner *run, const vec_step *step) {
    ll_fault fault = *step->fault;
    fault.channel = step->channel;
    fault.clocks = runner_clocks(run, step->duration);
    return ll_inject(run_chip(run, step), &fault);
}

static bool act_outside(runner *run, const vec_step *step, io_error *error) {
    RUN_CALL_HOOKS(run, outside, step, run_now(run));
    ll_chip *chip = run_chip(run, step);
    ll_result result = LL_OK;
    switch (step->action) {
    case VEC_INPUT:
        return connectors_connect(run, step, error);
    case VEC_BUS:
        result = ll_i2c_configure(run->board, step->bus.rate_hz, step->bus.waits_for_stretch);
        break;
    case VEC_PINS:
        ll_set_pins(chip, (ll_chip_inputs(chip) & ~step->pins.mask) | step->pins.levels);
        break;
    case VEC_PARAMETERS:
        result = set_parameters(chip, step->parameters);
        break;
    case VEC_FAULT:
        result = inject(run, step);
        break;
    default:
        RUN_CALL_HOOKS(run, record, step->record);
    }
    if (result == LL_OK) {
        return true;
    }
    io_error_set(error, "the chip refuses this: %s", ll_result_text(result));
    json_blame(step->origin.document, step->origin.node, error);
    return false;
}

static void follow_loop(run_walk *at, const vec_step *step) {
    if (step->action == VEC_LOOP && step->loop.count > 0) {
        at->laps_left[at->depth++] = step->loop.count;
    } else if (step->action == VEC_LOOP || --at->laps_left[at->depth - 1] > 0) {
        at->step = step->loop.partner;
    } else {
        at->depth--;
    }
}

/* ---- The walk ---- */

static run_state work(runner *run, const vec_step *step, uint64_t limit, io_error *error) {
    bool done = true;
    switch (step->action) {
    case VEC_NOTE:
        break;
    case VEC_LESSON:
        run->at.lesson = step;
        break;
    case VEC_LOOP:
    case VEC_LOOP_END:
        follow_loop(&run->at.walk, step);
        break;
    case VEC_INPUT:
    case VEC_BUS:
    case VEC_PINS:
    case VEC_PARAMETERS:
    case VEC_FAULT:
    case VEC_RECORD:
        return act_outside(run, step, error) ? RUN_STEP_DONE : RUN_BROKEN;
    case VEC_RUN:
        done = run_until(run, run->at.walk.end_clock, limit);
        break;
    case VEC_WAIT:
        done = work_wait(run, step, limit);
        break;
    case VEC_CHECK:
        done = work_check(run, step, limit);
        break;
    case VEC_DRAIN:
        done = work_drain(run, step, limit);
        break;
    default:
        done = work_access(run, step, limit);
        if (step->action == VEC_HOST_READ || step->action == VEC_HOST_WRITE) {
            RUN_CALL_HOOKS(run, outside, step, run->at.walk.begin_clock);
        }
    }
    return done ? RUN_STEP_DONE : RUN_IN_STEP;
}

const vec_step *runner_step(const runner *run) {
    bool ended = run->at.walk.step >= run->vector->step_count ||
                 run->results.failures.count >= RUN_FAILURES_MAX;
    return ended ? NULL : &run->vector->steps[run->at.walk.step];
}

static uint64_t clocks_from_now(const runner *run, uint64_t clocks) {
    return clocks > UINT64_MAX - run_now(run) ? UINT64_MAX : run_now(run) + clocks;
}

run_state runner_advance(runner *run, uint64_t clocks, io_error *error) {
    const vec_step *step = runner_step(run);
    if (!step) {
        return RUN_ENDED;
    }
    run_walk *at = &run->at.walk;
    if (!at->begun) {
        at->begun = true;
        at->begin_clock = at->poll_clock = run_now(run);
        at->end_clock = at->begin_clock + runner_clocks(run, step->duration);
        at->fields = (field_finder){0};
    }
    run_state state = work(run, step, clocks_from_now(run, clocks), error);
    if (state == RUN_BROKEN || !connectors_ok(run, error)) {
        return RUN_BROKEN;
    }
    if (state == RUN_STEP_DONE) {
        at->step++;
        at->begun = false;
    }
    if (run_now(run) > run->at.start_clock + LIMIT_RUN_CLOCKS) {
        io_error_set(error, "the run is longer than the limit of %d hours", LIMIT_RUN_HOURS);
        json_blame(step->origin.document, step->origin.node, error);
        return RUN_BROKEN;
    }
    return state;
}

static bool takes_bus_time(const vec_step *step) {
    return step->action == VEC_DRAIN ||
           (step->action >= VEC_WRITE && step->action <= VEC_STOP && step->action != VEC_PEEK);
}

bool runner_run(runner *run, uint64_t clocks, io_error *error) {
    uint64_t limit = clocks_from_now(run, clocks);
    for (const vec_step *step; (step = runner_step(run));) {
        uint64_t left = limit > run_now(run) ? limit - run_now(run) : 0;
        if (left == 0 && takes_bus_time(step)) {
            return true;
        }
        run_state state = runner_advance(run, left, error);
        if (state != RUN_STEP_DONE) {
            return state != RUN_BROKEN;
        }
    }
    run_until(run, limit, limit);
    return connectors_ok(run, error);
}

bool runner_run_set_up(runner *run, io_error *error) {
    for (const vec_step *step; (step = runner_step(run)) && step->action != VEC_RUN;) {
        if (runner_advance(run, UINT64_MAX, error) == RUN_BROKEN) {
            return false;
        }
    }
    return true;
}

uint64_t runner_idle_clocks(const runner *run) {
    const vec_step *step = runner_step(run);
    if (!step) {
        return UINT64_MAX;
    }
    const bool waits =
        step->action == VEC_RUN && run->at.walk.begun && run->at.walk.end_clock > run_now(run);
    return waits ? run->at.walk.end_clock - run_now(run) : 0;
}

bool runner_interject(runner *run, const vec_vector *steps, io_error *error) {
    const runner script = *run;
    run->vector = steps;
    run->at.walk = (run_walk){0};
    run->watch = NULL;
    memset(&run->drained, 0, sizeof run->drained);
    run_state state = connectors_try_files(run, error) ? RUN_STEP_DONE : RUN_BROKEN;
    while (state != RUN_ENDED && state != RUN_BROKEN) {
        state = runner_advance(run, UINT64_MAX, error);
    }
    watch_free(run->watch);
    free(run->drained.first.items);
    run->vector = script.vector;
    run->at.walk = script.at.walk;
    run->watch = script.watch;
    run->drained = script.drained;
    return state == RUN_ENDED;
}

/* ---- The start state ---- */

static bool build(runner *run, io_error *error) {
    const vec_vector *vector = run->vector;
    run->board = ll_board_new();
    if (!run->board) {
        return io_fail(error, "out of memory");
    }
    ll_on_diagnostic(run->board, run_count_diagnostic, run);
    for (unsigned i = 0; i < vector->chip_count; i++) {
        ll_chip *chip = ll_board_add(run->board, vector->chips[i].model, vector->chips[i].address);
        if (!chip || set_parameters(chip, vector->chips[i].parameters) != LL_OK) {
            return io_fail(error, "%s: chip %u cannot be built", vector->name, i + 1);
        }
        if (!runner_connect(run, i, LL_ALL, LL_ALL, vector->input, error)) {
            return false;
        }
    }
    return connectors_try_files(run, error);
}

runner *runner_new(const vec_vector *vector, const io_notes *notes, io_error *error) {
    runner *run = io_alloc(1, sizeof *run);
    run->notes = notes;
    run->vector = vector;
    if (build(run, error)) {
        return run;
    }
    runner_free(run);
    return NULL;
}

void runner_free(runner *run) {
    if (!run) {
        return;
    }
    watch_free(run->watch);
    ll_board_free(run->board);
    connectors_free(run);
    results_free(&run->results);
    free(run->drained.first.items);
    free(run);
}

void runner_add_hooks(runner *run, const run_hooks *hooks) {
    if (run->hook_count == RUN_HOOKS_MAX) {
        abort();
    }
    run->hooks[run->hook_count++] = *hooks;
}

void runner_remove_hooks(runner *run, const void *user) {
    size_t kept = 0;
    for (size_t i = 0; i < run->hook_count; i++) {
        if (run->hooks[i].user != user) {
            run->hooks[kept++] = run->hooks[i];
        }
    }
    run->hook_count = kept;
}

ll_board *runner_board(const runner *run) {
    return run->board;
}

const vec_vector *runner_vector(const runner *run) {
    return run->vector;
}

uint64_t runner_likely_clocks(const runner *run) {
    const vec_step *step = runner_step(run);
    if (!step || step->action != VEC_WAIT || step->wait->kind != VEC_WAIT_END) {
        return run->vector->usual_clocks;
    }
    const input_source *source = connectors_selected(run, step->chip, run_channel(step));
    return source ? source_clocks(source) : 0;
}

const vec_step *runner_lesson(const runner *run) {
    return run->at.lesson;
}
