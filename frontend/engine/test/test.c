#include "frontend/engine/test/test.h"

#include "frontend/base/json_writer.h"
#include "frontend/base/printable.h"
#include "frontend/base/words.h"
#include "frontend/engine/report/report.h"
#include "frontend/engine/runner/words.h"
#include "frontend/engine/sweep/vary.h"
#include "frontend/engine/test/suite.h"
#include "frontend/platform/overwrite.h"
#include "frontend/platform/path.h"
#include "frontend/platform/progress.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <linelock/probe.h>
#include <string.h>

enum { FAILURES_SHOWN = 5 };

typedef struct tester {
    const flag_set *arguments;
    const io_notes *notes;
    FILE *stream; /* for the report */
    suite results;
    cJSON *json;         /* with --json, its list of vectors */
    taken_hashes hashes; /* with --record, those of the present file */
    size_t hashes_changed, listed;
    bool junit_is_input;
    cJSON *changes; /* with --sweep, those that fail the present vector */
    uint64_t transfers, swept;
} tester;

static bool given(const tester *test, const char *name) {
    return flag_given(test->arguments, name);
}

/* ---- Choosing ---- */

static bool any_matches(const tester *test, const char *option, const char *name) {
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(test->arguments, option, i)); i++) {
        if (strcasestr(name, value->text) || fnmatch(value->text, name, FNM_CASEFOLD) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_chosen(const tester *test, const vec_vector *vector) {
    const char *chip = flag_text(test->arguments, "chip", NULL);
    bool has_chip = !chip;
    for (size_t i = 0; chip && i < vector->chip_count; i++) {
        has_chip |= strcmp(ll_model_describe(vector->chips[i].model)->name, chip) == 0;
    }
    return has_chip && (!given(test, "name") || any_matches(test, "name", vector->name)) &&
           !any_matches(test, "skip", vector->name);
}

/* ---- Results ---- */

/* `run` is NULL for bad input, which `error` then explains. */
static void add_json(const tester *test, const char *path, const char *name, const runner *run,
                     const io_error *error) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToArray(test->json, json);
    cJSON_AddStringToObject(json, "file", path);
    cJSON_AddStringToObject(json, "name", name);
    if (run) {
        report_add_results(json, run);
        if (test->changes) {
            cJSON_ReplaceItemInObject(json, "passed", cJSON_CreateBool(!test->changes->child));
            cJSON_AddItemToObject(json, "sweep", cJSON_Duplicate(test->changes, true));
        }
        cJSON *list = cJSON_AddArrayToObject(json, "warnings");
        const vec_vector *vector = runner_vector(run);
        for (size_t i = 0; i < vector->warning_count; i++) {
            cJSON_AddItemToArray(list, cJSON_CreateString(vector->warnings[i]));
        }
    } else {
        cJSON_AddFalseToObject(json, "passed");
        cJSON_AddStringToObject(json, "error", error->message);
    }
}

static void describe_run(tester *test, const runner *run, io_buffer *problems,
                         io_buffer *assumptions) {
    size_t count = 0;
    for (const run_failure *failure; (failure = runner_failure(run, count)); count++) {
        if (count < FAILURES_SHOWN) {
            words_failure(problems, failure, "");
        }
    }
    if (count > FAILURES_SHOWN) {
        io_buffer_print(problems, "and %zu more\n", count - FAILURES_SHOWN);
    }
    for (const cJSON *item = test->changes ? test->changes->child : NULL; item; item = item->next) {
        const char *change = json_member(item, "change")->valuestring;
        io_buffer_print(problems, "with --vary %s: %.*s\n", json_member(item, "vary")->valuestring,
                        (int)strcspn(change, "\n"), change);
    }
    const ll_assumption *each;
    for (size_t i = 0; given(test, "assumptions") && (each = report_assumption(run, i)); i++) {
        io_buffer_print(assumptions, "%s%s", i ? ", " : "", each->name);
        suite_add_assumption(&test->results, each);
    }
}

static void add_result(tester *test, const char *path, const char *name, const runner *run,
                       const io_error *error, double seconds) {
    io_buffer problems = {0}, assumptions = {0};
    io_buffer_clear(&problems);
    io_buffer_clear(&assumptions);
    if (run) {
        describe_run(test, run, &problems, &assumptions);
    } else {
        io_buffer_print(&problems, "%s\n", error->message);
    }
    io_status status = !run ? STATUS_BAD_INPUT : problems.size ? STATUS_FAILED : STATUS_OK;
    suite_case *result = IO_PUSH(&test->results.cases);
    *result = (suite_case){io_make_one_line(io_copy_text(path)),
                           io_make_one_line(io_copy_text(name)),
                           status,
                           io_make_printable(problems.data),
                           assumptions.data,
                           seconds};
    test->results.counts[status]++;
    if (test->json) {
        add_json(test, path, name, run, error);
    } else if (given(test, "tap")) {
        suite_print_tap_case(result, test->results.cases.count, test->stream);
    } else if (status != STATUS_OK || given(test, "verbose") || assumptions.size) {
        suite_print_case(result, test->stream);
    }
    fflush(test->stream);
    if (!run) {
        io_say(test->notes, "%s", error->message);
    }
}

/* ---- Running ---- */

static void count_transfer(void *user, const ll_event *event) {
    ((tester *)user)->transfers += event->kind == LL_EVENT_STOP;
}

static bool take_hash(void *user, const vec_step *step, uint64_t value) {
    *IO_PUSH(&((tester *)user)->hashes) = (taken_hash){step, value};
    return true;
}

/* Gives NULL for bad input. `change` is as for --vary, or NULL. */
static runner *run_vector(tester *test, vec_file *file, const vec_vector *vector,
                          const char *change, io_error *error) {
    runner *run = runner_new(vector, change ? NULL : test->notes, error);
    if (run && given(test, "record")) {
        runner_add_hooks(run, &(run_hooks){.user = test, .hash = take_hash});
    }
    const bool counts = run && !change && given(test, "sweep");
    test->transfers = counts ? 0 : test->transfers;
    if (counts) {
        ll_observer_add(runner_board(run), count_transfer, test);
    }
    const bool is_ready = run && vary_as_flags_say(run, file, test->arguments, error) &&
                          (!change || vary(run, file, change, error));
    run_state state = is_ready ? RUN_IN_STEP : RUN_BROKEN;
    while (state != RUN_ENDED && state != RUN_BROKEN) {
        state = runner_advance(run, LL_CLOCK_HZ, error);
    }
    if (state == RUN_BROKEN) {
        runner_free(run);
        return NULL;
    }
    runner_review(run);
    if (given(test, "strict")) {
        runner_be_strict(run);
    }
    return run;
}

/* Lists the changes under which a vector that passes does not. */
static void sweep_vector(tester *test, vec_file *file, const runner *plain) {
    const vec_vector *vector = runner_vector(plain);
    sweep_subject subject = {.can_delay = vary_can_delay(vector),
                             .transfers = test->transfers,
                             .clocks = ll_board_clock(runner_board(plain))};
    for (; subject.model_count < vector->chip_count; subject.model_count++) {
        subject.models[subject.model_count] = vector->chips[subject.model_count].model;
    }
    sweep_plan plan = sweep_make_plan(&subject, test->arguments);
    for (size_t i = 0; i < plan.count; i++) {
        io_error error;
        runner *run = run_vector(test, file, vector, plan.items[i], &error);
        if (!run || runner_failure(run, 0)) {
            cJSON *item = json_add_object(test->changes);
            cJSON_AddStringToObject(item, "vary", plan.items[i]);
            cJSON_AddStringToObject(item, "change",
                                    run ? runner_failure(run, 0)->text : error.message);
        }
        runner_free(run);
    }
    test->swept += plan.count;
    sweep_free_plan(&plan);
}

static void test_vector(tester *test, const char *path, vec_file *file, const vec_vector *vector) {
    io_error error;
    double start = io_seconds();
    size_t earlier_hashes = test->hashes.count;
    runner *run = run_vector(test, file, vector, NULL, &error);
    if (!run || runner_failure(run, 0)) {
        test->hashes.count = earlier_hashes;
    } else if (given(test, "sweep")) {
        test->changes = cJSON_CreateArray();
        sweep_vector(test, file, run);
    }
    add_result(test, path, vector->name, run, &error, io_seconds() - start);
    cJSON_Delete(test->changes);
    test->changes = NULL;
    runner_free(run);
}

static void test_file(tester *test, const char *path) {
    io_error error;
    vec_file *file = vec_load(path, &error);
    const char *junit = flag_text(test->arguments, "junit", NULL);
    test->junit_is_input |= file && junit && vec_reads_file(file, junit);
    const vec_vector *vector;
    for (size_t i = 0; file && (vector = vec_at(file, i)); i++) {
        if (!is_chosen(test, vector)) {
            continue;
        }
        test->listed++;
        /* Under --strict they are failures, and are reported as those. */
        for (size_t j = 0;
             j < vector->warning_count && (!given(test, "strict") || given(test, "list")); j++) {
            io_say(test->notes, "warning: %s", vector->warnings[j]);
        }
        if (given(test, "list")) {
            char *line = io_make_one_line(io_format("%s: %s", path, vector->name));
            fprintf(test->stream, "%s\n", line);
            free(line);
        } else {
            test_vector(test, path, file, vector);
        }
    }
    if (!file ||
        (vec_at(file, 0) && !suite_record_hashes(path, vec_at(file, 0)->origin.document,
                                                 &test->hashes, &test->hashes_changed, &error))) {
        add_result(test, path, "the file", NULL, &error, 0);
    }
    test->hashes.count = 0;
    vec_free(file);
}

static void test_path(tester *test, const char *path) {
    if (!io_is_folder(path)) {
        test_file(test, path);
        return;
    }
    io_error error;
    io_paths paths = {0};
    if (!io_list_files(path, ".json", &paths, &error)) {
        add_result(test, path, "the folder", NULL, &error, 0);
    }
    for (size_t i = 0; i < paths.count; i++) {
        if (!io_ends_with(paths.items[i], ".schema.json") &&
            !io_ends_with(paths.items[i], ".tbc.json")) {
            test_file(test, paths.items[i]);
        }
    }
    io_paths_free(&paths);
}

static void print_totals(const tester *test) {
    const suite *results = &test->results;
    if (test->json) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddBoolToObject(json, "passed",
                              results->cases.count &&
                                  results->counts[STATUS_OK] == results->cases.count);
        cJSON_AddNumberToObject(json, "passed_count", (double)results->counts[STATUS_OK]);
        cJSON_AddNumberToObject(json, "failed_count", (double)results->counts[STATUS_FAILED]);
        cJSON_AddNumberToObject(json, "bad_count", (double)results->counts[STATUS_BAD_INPUT]);
        cJSON_AddItemReferenceToObject(json, "vectors", test->json);
        json_print(test->stream, json);
    } else if (given(test, "tap")) {
        fprintf(test->stream, "1..%zu\n", results->cases.count);
    } else if (!given(test, "list")) {
        if (given(test, "record")) {
            fprintf(test->stream, "Hashes written: %zu.\n", test->hashes_changed);
        }
        if (given(test, "sweep")) {
            fprintf(test->stream, "Varied runs: %" PRIu64 ".\n", test->swept);
        }
        suite_print_total(results, test->stream);
    }
}

static io_status finish(const tester *test, io_error *error) {
    const size_t *counts = test->results.counts;
    print_totals(test);
    const char *junit = flag_text(test->arguments, "junit", NULL);
    if (test->junit_is_input) {
        io_refuse_overwriting(junit, error);
        return STATUS_BAD_INPUT;
    }
    if (junit && !suite_write_junit(&test->results, junit, error)) {
        return STATUS_BAD_INPUT;
    }
    if (test->listed == 0 && counts[STATUS_BAD_INPUT] == 0) {
        io_error_set(error,
                     "no vector was found there, or none is left by --name, --skip and --chip");
        return STATUS_BAD_INPUT;
    }
    *error = (io_error){""};
    return counts[STATUS_BAD_INPUT] ? STATUS_BAD_INPUT
           : counts[STATUS_FAILED]  ? STATUS_FAILED
                                    : STATUS_OK;
}

io_status test_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    tester test = {.arguments = arguments, .notes = console->notes};
    bool junit_to_standard_output = io_is_dash(flag_text(arguments, "junit", ""));
    if (given(&test, "json") + given(&test, "tap") + given(&test, "list") +
            junit_to_standard_output >
        1) {
        return tool_misuse(arguments, error,
                           "give only one of --json, --tap, --list and --junit -");
    }
    if (given(&test, "record") && (given(&test, "sweep") || given(&test, "vary"))) {
        return tool_misuse(arguments, error, "--record does not go with --sweep or --vary");
    }
    for (const flag_spec *flag = sweep_plan_flags; flag->name; flag++) {
        if (given(&test, flag->name) && !given(&test, "sweep")) {
            return tool_misuse(arguments, error, "--%s is for --sweep", flag->name);
        }
    }
    test.stream = junit_to_standard_output ? console->aside : console->results;
    test.json = given(&test, "json") ? cJSON_CreateArray() : NULL;
    if (given(&test, "tap")) {
        fputs("TAP version 13\n", test.stream);
    }
    for (size_t i = 0; i < arguments->operand_count; i++) {
        test_path(&test, arguments->operands[i]);
    }
    io_status status = finish(&test, error);
    for (size_t i = 0; i < test.results.cases.count; i++) {
        suite_case *result = &test.results.cases.items[i];
        free(result->path);
        free(result->name);
        free(result->problems);
        free(result->assumptions);
    }
    free(test.results.cases.items);
    free(test.results.assumptions.items);
    free(test.hashes.items);
    cJSON_Delete(test.json);
    return status;
}

const flag_spec test_choosing_flags[] = {
    {"name", 'n', FLAG_TEXT, "TEXT", "only vectors whose name holds TEXT, or fits it as a pattern",
     .repeats = true},
    {"skip", 0, FLAG_TEXT, "TEXT", "leave those out", .repeats = true},
    {"chip", 'c', FLAG_CHOICE, "CHIP", "only vectors for this chip", .choices = flag_chip_names},
    {"list", .help = "check the files and list their vectors, without running them"},
    {0},
};

const flag_spec test_judging_flags[] = {
    {"strict", .help = "fail on a driver error that the vector does not expect, and on an "
                       "expectation that cannot fail"},
    {"record", .help = "write new and changed hashes into the vectors that pass otherwise"},
    {"sweep",
     .help = "run each vector again across the open parameters, raster phases and seeded faults"},
    VARY_FLAG,
    {0},
};

const flag_spec test_reporting_flags[] = {
    {"verbose", 'v', .help = "name the vectors that pass too"},
    {"assumptions", .help = "list the assumptions that each vector depended on"},
    {"tap", .help = "report in the Test Anything Protocol"},
    {"json", .help = "report as JSON"},
    {"junit", 0, FLAG_PATH, "FILE", .help = "write a JUnit XML report as well", .writes = true},
    {0},
};
