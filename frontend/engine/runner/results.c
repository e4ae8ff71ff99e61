/* Failures and diagnostics: keeping, counting and judging them. */
#include "frontend/engine/runner/internal.h"

#include "frontend/engine/runner/words.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Of one id on one channel. More are counted together. */
enum { DIFFERENT_TEXTS_MAX = 4, FAILURE_TEXT_BYTES = 2048 };

static const char more_text[] = "More of the same kind, with other details.";

void run_fail(runner *run, const vec_step *step, const ll_place *place, const char *format, ...) {
    char text[FAILURE_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    run_failure failure = {step, place ? *place : run_status(run, step).place, io_copy_text(text)};
    *IO_PUSH(&run->results.failures) = failure;
    RUN_CALL_HOOKS(run, failure, &failure);
}

void run_count_diagnostic(void *user, const ll_diagnostic *raised) {
    runner *run = user;
    run_diagnostic *found = NULL;
    size_t alike = 0;
    for (size_t i = 0; i < run->results.diagnostics.count && !found; i++) {
        run_diagnostic *known = &run->results.diagnostics.items[i];
        if (known->chip == raised->chip && known->channel == raised->channel &&
            strcmp(known->id, raised->id) == 0 &&
            (alike++ == DIFFERENT_TEXTS_MAX || strcmp(known->text, raised->text) == 0)) {
            found = known;
        }
    }
    if (found) {
        found->count++;
    } else {
        *IO_PUSH(&run->results.diagnostics) = (run_diagnostic){
            .id = raised->id,
            .kind = raised->kind,
            .chip = raised->chip,
            .channel = raised->channel,
            .place = raised->place,
            .text = io_copy_text(alike == DIFFERENT_TEXTS_MAX ? more_text : raised->text),
            .count = 1,
        };
    }
    RUN_CALL_HOOKS(run, diagnostic, raised, found);
}

static bool is_called(const run_diagnostic *diagnostic, const char *name) {
    return strcmp(diagnostic->id, name) == 0 ||
           strcmp(ll_diagnostic_kind_name(diagnostic->kind), name) == 0;
}

static void judge(runner *run, const vec_step *step, const vec_diagnostic *wanted) {
    const run_diagnostic *first = NULL, *each;
    uint64_t count = 0;
    for (size_t i = 0; (each = runner_diagnostic(run, i)); i++) {
        if (!is_called(each, wanted->name)) {
            continue;
        }
        count += each->count;
        first = first ? first : each;
    }
    if (vec_within(wanted->count, count)) {
        return;
    }
    io_buffer text = {0};
    words_range(&text, wanted->count);
    io_buffer_print(&text, ", got %" PRIu64, count);
    if (first) {
        io_buffer_print(&text, "\n%s: %s", first->id, first->text);
    }
    run_fail(run, step, first ? &first->place : NULL, "%s: wanted %s", wanted->name, text.data);
    io_buffer_free(&text);
}

void run_judge_diagnostics(runner *run, const vec_step *step) {
    for (size_t i = 0; i < step->check->count; i++) {
        judge(run, step, &step->check->diagnostics[i]);
    }
}

void runner_review(runner *run) {
    ll_board_review(run->board);
    if (run->vector->last_check) {
        run->at.expectations++;
        run_judge_diagnostics(run, run->vector->last_check);
    }
}

static bool step_expects(const vec_step *step, const char *id) {
    if (!step || step->action != VEC_CHECK || step->check->kind != VEC_CHECK_DIAGNOSTICS) {
        return false;
    }
    for (size_t i = 0; i < step->check->count; i++) {
        const vec_diagnostic *wanted = &step->check->diagnostics[i];
        if (wanted->count.max > 0 && strcmp(wanted->name, id) == 0) {
            return true;
        }
    }
    return false;
}

void runner_be_strict(runner *run) {
    for (size_t i = 0; i < run->vector->warning_count; i++) {
        run_fail(run, NULL, &(ll_place){0}, "%s", run->vector->warnings[i]);
    }
    const run_diagnostic *each;
    for (size_t i = 0; (each = runner_diagnostic(run, i)); i++) {
        bool allowed = each->kind != LL_DRIVER_ERROR || strcmp(each->text, more_text) == 0 ||
                       step_expects(run->vector->last_check, each->id);
        for (size_t step = 0; step < run->vector->step_count && !allowed; step++) {
            allowed = step_expects(&run->vector->steps[step], each->id);
        }
        if (!allowed) {
            run_fail(run, NULL, &each->place, "driver error %s: %s", each->id, each->text);
        }
    }
}

const run_failure *runner_failure(const runner *run, size_t index) {
    return index < run->results.failures.count ? &run->results.failures.items[index] : NULL;
}

const run_diagnostic *runner_diagnostic(const runner *run, size_t index) {
    return index < run->results.diagnostics.count ? &run->results.diagnostics.items[index] : NULL;
}

uint64_t runner_expectations(const runner *run) {
    return run->at.expectations;
}

run_results results_copy(const run_results *results) {
    run_results copy = {0};
    for (size_t i = 0; i < results->failures.count; i++) {
        run_failure failure = results->failures.items[i];
        failure.text = io_copy_text(failure.text);
        *IO_PUSH(&copy.failures) = failure;
    }
    for (size_t i = 0; i < results->diagnostics.count; i++) {
        run_diagnostic diagnostic = results->diagnostics.items[i];
        diagnostic.text = io_copy_text(diagnostic.text);
        *IO_PUSH(&copy.diagnostics) = diagnostic;
    }
    return copy;
}

void results_free(run_results *results) {
    for (size_t i = 0; i < results->failures.count; i++) {
        free((char *)results->failures.items[i].text);
    }
    for (size_t i = 0; i < results->diagnostics.count; i++) {
        free((char *)results->diagnostics.items[i].text);
    }
    free(results->failures.items);
    free(results->diagnostics.items);
}
