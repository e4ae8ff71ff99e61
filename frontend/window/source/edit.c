#include "frontend/window/source/edit.h"

bool edit_perform(const edit *what, runner *run, io_error *error) {
    const source_focus *target = &what->target;
    if (!what->is_write) {
        return runner_connect(run, target->chip, target->channel, LL_ALL, what->input, error);
    }
    ll_chip *chip = ll_board_chip(runner_board(run), target->chip);
    const ll_result result =
        ll_write_register(chip, target->channel, what->space, what->address, what->value);
    return result == LL_OK || io_fail(error, "the write failed: %s", ll_result_text(result));
}

/* ---- Exercises ---- */

static bool changes_board(const vec_step *step) {
    return step->action == VEC_WRITE || step->action == VEC_MODIFY || step->action == VEC_INPUT;
}

/* The index of the next page, or the number of steps. */
static size_t end_of_goal(const vec_vector *vector, size_t page) {
    size_t end = page + 1;
    while (end < vector->step_count && vector->steps[end].action != VEC_LESSON) {
        end++;
    }
    return end;
}

/* A copy of the steps, in which those of the solution do nothing. */
static vec_step *steps_without_solution(const vec_vector *vector, size_t page) {
    vec_step *steps = io_copy(vector->steps, vector->step_count * sizeof *steps);
    for (size_t i = page + 1; i < vector->step_count && changes_board(&steps[i]); i++) {
        steps[i] = (vec_step){VEC_NOTE, steps[i].origin};
    }
    return steps;
}

static bool run_until(runner *run, const vec_step *end, io_error *error) {
    run_state state = RUN_STEP_DONE;
    while (runner_step(run) && runner_step(run) < end && state != RUN_BROKEN) {
        state = runner_advance(run, LL_CLOCK_HZ, error);
    }
    return state != RUN_BROKEN;
}

/* Each step with a note is a goal, and answers for the steps without one that lead up to it. */
static void list_goals(const vec_vector *trial, size_t page, const runner *run, const char *trouble,
                       goal_list *goals) {
    const run_failure *failure;
    size_t next_failure = 0;
    goal pending = {.is_met = true};
    const size_t end = end_of_goal(trial, page);
    for (size_t i = page + 1; i < end; i++) {
        const vec_step *step = &trial->steps[i];
        for (; run && (failure = runner_failure(run, next_failure)) && failure->step <= step;
             next_failure++) {
            if (pending.is_met && failure->step > &trial->steps[page]) {
                /* What a read found would give the solution away. */
                pending.is_met = false;
                snprintf(pending.finding, sizeof pending.finding, "%s",
                         failure->step->action == VEC_CHECK ? failure->text : "");
            }
        }
        /* A run that broke or gave up has not shown any goal to be met. */
        if (trouble && pending.is_met) {
            pending.is_met = false;
            snprintf(pending.finding, sizeof pending.finding, "%.300s", trouble);
        }
        const bool is_last = i + 1 == end;
        if ((step->note && (is_last || !step[1].continues)) ||
            (is_last && (!pending.is_met || step->action == VEC_CHECK))) {
            pending.title = step->note ? step->note : "The checks pass";
            *IO_PUSH(goals) = pending;
            pending = (goal){.is_met = true};
        }
    }
}

void exercise_judge(const vec_vector *vector, const vec_step *page, const edit *edits, size_t count,
                    goal_list *goals) {
    const size_t index = (size_t)(page - vector->steps);
    vec_vector trial = *vector;
    vec_step *steps = steps_without_solution(vector, index);
    trial.steps = steps;
    io_error error = {"too many checks failed"};
    runner *run = runner_new(&trial, NULL, &error);
    bool is_sound = run && run_until(run, &steps[index], &error);
    for (size_t i = 0; is_sound && i < count; i++) {
        io_error ignored; /* it failed on the user's board too */
        edit_perform(&edits[i], run, &ignored);
    }
    is_sound = is_sound && run_until(run, steps + end_of_goal(vector, index), &error) &&
               !runner_failure(run, RUN_FAILURES_MAX - 1);
    goals->count = 0;
    list_goals(&trial, index, run, is_sound ? NULL : error.message, goals);
    runner_free(run);
    free(steps);
}
