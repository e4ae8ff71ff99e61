/* Runs the receiver suite's cases one after another, each on a rig of its own. */
#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/engine/receivers/judge.h"
#include "frontend/engine/rig/rig.h"
#include "frontend/platform/path.h"

#include <linelock/suite.h>
#include <string.h>

enum { LOOK_CLOCKS = 256 }; /* between looks at whether the case is over */

struct ll_suite {
    FILE *print_to;
    char *path;
    vec_file *file;
    IO_ARRAY(size_t) cases; /* indexes in the file */
    size_t finished;
    unsigned failures, clocks;

    /* The present case: */
    char number[24];
    const char *words[5];
    flag_set flags;
    ll_rig *rig;
    receiver_judge *judge;
    ll_pins inputs;
};

/* ---- Cases ---- */

static void close_case(ll_suite *suite) {
    ll_rig_discard(suite->rig);
    judge_free(suite->judge);
    flag_set_free(&suite->flags);
    suite->rig = NULL;
    suite->judge = NULL;
    suite->flags = (flag_set){0};
}

static void follow_marks(void *user, bool on) {
    judge_set_on(user, on);
}

/* The steps before the first `run` take none of the receiver's time. */
static bool open_case(ll_suite *suite, io_error *error) {
    static const flag_group groups[] = {SESSION_LIVE_GROUPS, {0}};
    close_case(suite);
    snprintf(suite->number, sizeof suite->number, "%zu", suite->cases.items[suite->finished] + 1);
    memcpy(suite->words, (const char *[]){"--vector", suite->path, "--name", suite->number, NULL},
           sizeof suite->words);
    if (!flag_parse(&(flag_syntax){"suite", groups}, suite->words, &suite->flags, error) ||
        !(suite->rig = rig_open(&suite->flags, (session_console){0}, error)) ||
        !runner_run_set_up(rig_runner(suite->rig), error)) {
        return false;
    }
    suite->inputs = ll_chip_inputs(ll_rig_chip(suite->rig));
    suite->judge = judge_new(ll_rig_chip(suite->rig));
    runner_add_hooks(rig_runner(suite->rig),
                     &(run_hooks){.user = suite->judge, .record = follow_marks});
    return true;
}

static void give_verdict(ll_suite *suite, const char *fault) {
    const vec_vector *vector = vec_at(suite->file, suite->cases.items[suite->finished++]);
    suite->failures += fault ? 1 : 0;
    fprintf(suite->print_to, "%s  %s\n", fault ? "FAIL" : "pass", vector->name);
    if (fault) {
        fprintf(suite->print_to, "      %s\n", fault);
    }
    if (fault && vector->note) {
        fprintf(suite->print_to, "      %s\n", vector->note);
    }
    if (ll_suite_is_done(suite)) {
        fprintf(suite->print_to, "%zu of %zu cases passed\n", suite->finished - suite->failures,
                suite->finished);
    }
    fflush(suite->print_to);
}

static void end_case(ll_suite *suite) {
    if (ll_rig_finish(suite->rig) != LL_RIG_PASSED) {
        char *fault = io_format("the case's own vector failed: %s", ll_rig_error(suite->rig));
        give_verdict(suite, fault);
        free(fault);
    } else if (judge_fields(suite->judge) == 0) {
        give_verdict(suite, "nothing was judged: no field began while \"record\" was true");
    } else {
        give_verdict(suite, judge_fault(suite->judge));
    }
    io_error error;
    while (!ll_suite_is_done(suite) && !open_case(suite, &error)) {
        close_case(suite);
        give_verdict(suite, error.message);
    }
}

/* ---- The suite ---- */

static bool choose_cases(ll_suite *suite, const char *cases, io_error *error) {
    const bool is_file = io_ends_with(cases, ".json");
    suite->path = is_file ? io_copy_text(cases) : io_data_path("vectors/receivers/suite.json");
    if (!suite->path) {
        return io_fail(error, "vectors/receivers/suite.json was not installed with linelock");
    }
    if (!(suite->file = vec_load(suite->path, error))) {
        return false;
    }
    const vec_vector *vector;
    io_error_set(error, "%s has no case \"%s\"; it has all", io_path_name(suite->path), cases);
    for (size_t i = 0; (vector = vec_at(suite->file, i)); i++) {
        if (is_file || strcmp(cases, "all") == 0 || strcasestr(vector->name, cases)) {
            *IO_PUSH(&suite->cases) = i;
        }
        io_error_append(error, ", \"%s\"", vector->name);
    }
    return suite->cases.count > 0;
}

static void free_suite(ll_suite *suite) {
    close_case(suite);
    vec_free(suite->file);
    free(suite->cases.items);
    free(suite->path);
    free(suite);
}

typedef struct opening {
    const char *cases;
    ll_suite *suite;
    io_error error;
} opening;

static void open_suite(void *user) {
    opening *asked = user;
    ll_suite *suite = io_alloc(1, sizeof *suite);
    if (choose_cases(suite, asked->cases, &asked->error) && open_case(suite, &asked->error)) {
        asked->suite = suite;
    } else {
        free_suite(suite);
    }
}

ll_suite *ll_suite_open(const char *cases, FILE *print_to, char *error, size_t error_bytes) {
    opening asked = {cases};
    if (!io_guarded(open_suite, &asked)) {
        io_error_set(&asked.error, "out of memory");
    }
    if (asked.suite) {
        asked.suite->print_to = print_to;
    } else if (error) {
        snprintf(error, error_bytes, "%s", asked.error.message);
    }
    return asked.suite;
}

ll_pins ll_suite_tick(ll_suite *suite) {
    if (++suite->clocks % LOOK_CLOCKS == 0 && !ll_suite_is_done(suite) &&
        (!ll_rig_ok(suite->rig) ||
         (!runner_step(rig_runner(suite->rig)) && !judge_is_waiting(suite->judge)))) {
        end_case(suite);
    }
    return suite->rig ? ll_rig_tick(suite->rig, suite->inputs) : 0;
}

void ll_suite_received(ll_suite *suite, unsigned field, unsigned line, unsigned column,
                       uint8_t sample) {
    if (suite->judge) {
        judge_receive(suite->judge, field, line, column, sample);
    }
}

bool ll_suite_is_done(const ll_suite *suite) {
    return suite->finished == suite->cases.count;
}

unsigned ll_suite_failures(const ll_suite *suite) {
    return suite->failures;
}

int ll_suite_close(ll_suite *suite) {
    const bool passed = ll_suite_is_done(suite) && suite->failures == 0;
    if (!ll_suite_is_done(suite)) {
        fprintf(suite->print_to, "FAIL  the run ended after %zu of %zu cases\n", suite->finished,
                suite->cases.count);
    }
    free_suite(suite);
    return passed ? LL_RIG_PASSED : LL_RIG_FAILED;
}
