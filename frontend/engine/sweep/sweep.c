/* The program is told what to vary, and where to leave its report, through LINELOCK_FLAGS. */
#include "frontend/engine/sweep/sweep.h"

#include "frontend/base/json_reader.h"
#include "frontend/base/json_writer.h"
#include "frontend/base/printable.h"
#include "frontend/base/text.h"
#include "frontend/engine/sweep/vary.h"
#include "frontend/platform/child.h"
#include "frontend/platform/input.h"
#include "frontend/platform/progress.h"

#include <errno.h>
#include <linelock/linelock.h>
#include <string.h>
#include <unistd.h>

enum { NO_END = -1, USUAL_SECONDS = 60, QUOTED_BYTES = 70, OUTPUT_BYTES_MOST = 1 << 24 };

const flag_spec sweep_flags[] = {
    {"ignore-output", .help = "do not compare what the program prints"},
    {"timeout", 0, FLAG_REAL, "SECONDS", "end a run after this long on the wall clock (60)",
     .max = 1000000},
    {"verbose", 'v', .help = "name the runs that change nothing too"},
    {"json", .help = "report as JSON"},
    {0},
};

typedef struct outcome {
    int status; /* or NO_END */
    io_buffer output;
    io_error last_message;
    json_document *report; /* or NULL */
} outcome;

typedef struct sweeper {
    const flag_set *arguments;
    char *report_path;
} sweeper;

static void free_outcome(outcome *result) {
    io_buffer_free(&result->output);
    json_free(result->report);
}

/* ---- One run ---- */

/* Our own commands, such as `linelock exec`, take their flags on the command line. */
static bool is_our_command(const flag_set *arguments) {
    const char *slash = strrchr(arguments->operands[0], '/');
    return arguments->operand_count > 1 &&
           strcmp(slash ? slash + 1 : arguments->operands[0], "linelock") == 0;
}

static bool start(const sweeper *sweep, const char *change, io_child *child, io_error *error) {
    const flag_set *arguments = sweep->arguments;
    const char *flags[] = {"--json", "--report", sweep->report_path, "--vary", change};
    const char *inherited = getenv("LINELOCK_FLAGS");
    char *variable =
        io_format("LINELOCK_FLAGS=%s --json --report '%s' %s %s", inherited ? inherited : "",
                  sweep->report_path, change ? "--vary" : "", change ? change : "");
    IO_ARRAY(const char *) words = {0};
    if (!is_our_command(arguments)) {
        *IO_PUSH(&words) = "env";
        *IO_PUSH(&words) = variable;
    }
    for (size_t i = 0; i <= arguments->operand_count; i++) {
        for (size_t j = 0; i == 2 && is_our_command(arguments) && j < (change ? 5U : 3U); j++) {
            *IO_PUSH(&words) = flags[j];
        }
        *IO_PUSH(&words) = arguments->operands[i];
    }
    const bool started = io_child_start_source(child, words.items, error);
    free(words.items);
    free(variable);
    return started;
}

static json_document *take_report(const char *path) {
    io_error ignored;
    io_text *text = io_text_open(path, &ignored);
    char *all = text ? io_text_all(text, &(size_t){0}, &ignored) : NULL;
    io_text_close(text);
    unlink(path);
    return all ? json_parse(path, all, &ignored) : NULL;
}

static bool run_once(const sweeper *sweep, const char *change, outcome *result, io_error *error) {
    io_child child;
    *result = (outcome){NO_END};
    io_buffer_clear(&result->output);
    if (!start(sweep, change, &child, error)) {
        return false;
    }
    const double seconds = flag_real(sweep->arguments, "timeout", USUAL_SECONDS);
    if (io_child_read_all(&child, &result->output, OUTPUT_BYTES_MOST, seconds)) {
        result->status = io_child_end(&child, &result->last_message);
    } else {
        io_child_stop(&child);
    }
    result->report = take_report(sweep->report_path);
    return true;
}

/* ---- Comparing ---- */

static const cJSON *list_of(const outcome *result, const char *key) {
    const cJSON *list = result->report ? json_member(json_root(result->report), key) : NULL;
    return list ? list->child : NULL;
}

static const char *text_of(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}

static bool has_diagnostic(const cJSON *first, const cJSON *end, const char *id) {
    for (; first != end; first = first->next) {
        if (strcmp(text_of(first, "id"), id) == 0) {
            return true;
        }
    }
    return false;
}

static void quote_line(io_buffer *to, const io_buffer *output, size_t first) {
    const size_t length = strcspn(output->data + first, "\r\n");
    char *line = io_make_printable(
        io_copy(output->data + first, length < QUOTED_BYTES ? length : QUOTED_BYTES));
    io_buffer_print(to, first < output->size ? "\"%s\"" : "nothing more%.0s", line);
    free(line);
}

static void compare_output(const io_buffer *plain, const io_buffer *varied, io_buffer *to) {
    size_t same = 0, line = 0;
    for (; same < plain->size && same < varied->size && plain->data[same] == varied->data[same];
         same++) {
        line = plain->data[same] == '\n' ? same + 1 : line;
    }
    if (same < plain->size || same < varied->size) {
        io_buffer_print(to, "%sprints ", to->size ? "; " : "");
        quote_line(to, varied, line);
        io_buffer_print(to, " in place of ");
        quote_line(to, plain, line);
    }
}

/* Says what differs, or gives "". The caller frees it. */
static char *compare(const sweeper *sweep, const outcome *plain, const outcome *varied) {
    io_buffer text = {0};
    io_buffer_clear(&text);
    if (varied->status == NO_END) {
        io_buffer_print(&text, "does not end within --timeout");
    } else if (varied->status != plain->status) {
        io_buffer_print(&text, "status %d", varied->status);
    }
    const cJSON *first = list_of(varied, "diagnostics");
    for (const cJSON *each = first; each; each = each->next) {
        const char *id = text_of(each, "id");
        if (strcmp(text_of(each, "kind"), ll_diagnostic_kind_name(LL_DRIVER_ERROR)) == 0 &&
            !has_diagnostic(list_of(plain, "diagnostics"), NULL, id) &&
            !has_diagnostic(first, each, id)) {
            io_buffer_print(&text, "%sdriver error %s", text.size ? "; " : "", id);
        }
    }
    if (!flag_given(sweep->arguments, "ignore-output") && varied->status != NO_END) {
        compare_output(&plain->output, &varied->output, &text);
    }
    return text.data;
}

/* ---- The sweep ---- */

static sweep_subject subject_of(const outcome *plain) {
    const cJSON *report = json_root(plain->report);
    sweep_subject subject = {
        .can_delay = true,
        .transfers = (uint64_t)cJSON_GetNumberValue(json_member(report, "transfers")),
        .clocks = (uint64_t)cJSON_GetNumberValue(json_member(report, "clocks")),
    };
    for (const cJSON *channel = list_of(plain, "channels"); channel; channel = channel->next) {
        const ll_model *model = ll_model_find(text_of(channel, "chip"));
        const size_t count = subject.model_count;
        if (model && count < LL_CHIPS_MAX && (count == 0 || subject.models[count - 1] != model)) {
            subject.models[subject.model_count++] = model;
        }
    }
    return subject;
}

static bool run_plain(const sweeper *sweep, outcome *plain, io_error *error) {
    const char *program = sweep->arguments->operands[0];
    if (!run_once(sweep, NULL, plain, error)) {
        return false;
    }
    if (plain->status == NO_END) {
        return io_fail(error, "%s did not end within --timeout, even with nothing varied", program);
    }
    if (!list_of(plain, "channels")) {
        return io_fail(error,
                       "%s ended with status %d and left no report, so it has no rig, or did "
                       "not finish it%s%s",
                       program, plain->status, *plain->last_message.message ? ". It said: " : "",
                       plain->last_message.message);
    }
    return true;
}

/* The last run is a plain one again. It shows that the program repeats, and leaves its files. */
static bool run_plain_again(const sweeper *sweep, const outcome *plain, io_error *error) {
    outcome again;
    bool repeats = run_once(sweep, NULL, &again, error);
    char *difference = compare(sweep, plain, &again);
    if (repeats && *difference) {
        repeats =
            io_fail(error, "%s does not repeat with nothing varied, so a sweep shows nothing: %s",
                    sweep->arguments->operands[0], difference);
    }
    free(difference);
    free_outcome(&again);
    return repeats;
}

static bool run_plan(const sweeper *sweep, const outcome *plain, FILE *progress_stream, cJSON *runs,
                     io_error *error) {
    const sweep_subject subject = subject_of(plain);
    sweep_plan plan = sweep_make_plan(&subject, sweep->arguments);
    io_progress progress = io_progress_on(progress_stream, "runs", plan.count);
    bool going = true;
    for (size_t i = 0; going && i < plan.count; i++) {
        outcome varied;
        io_progress_update(&progress, i);
        going = run_once(sweep, plan.items[i], &varied, error);
        /* A signal that cannot be delayed is refused before the rig opens. */
        const bool was_refused =
            !varied.report && strstr(varied.last_message.message, "--vary " VARY_DELAY);
        char *difference = was_refused ? NULL : compare(sweep, plain, &varied);
        cJSON *run = json_add_object(runs);
        cJSON_AddStringToObject(run, "vary", plan.items[i]);
        cJSON_AddBoolToObject(run, "tried", !was_refused);
        json_add_text(run, "change", difference && *difference ? difference : NULL);
        free(difference);
        free_outcome(&varied);
    }
    io_progress_clear(&progress);
    sweep_free_plan(&plan);
    return going;
}

/* Gives the number of runs that changed the result. With no stream, it only counts. */
static size_t print_runs(const sweeper *sweep, const cJSON *runs, int plain_status, FILE *stream) {
    size_t tried = 0, changed = 0;
    for (const cJSON *run = runs->child; run; run = run->next) {
        const char *change = text_of(run, "change");
        const bool was_tried = cJSON_IsTrue(json_member(run, "tried"));
        tried += was_tried;
        changed += *change != '\0';
        if (stream && (*change || !was_tried || flag_given(sweep->arguments, "verbose"))) {
            fprintf(stream, "--vary %s\n    %s\n", text_of(run, "vary"),
                    *change     ? change
                    : was_tried ? "no change"
                                : "not tried: this signal cannot be delayed");
        }
    }
    if (stream) {
        fprintf(stream, "%zu of %zu runs changed the result. The plain run has status %d.\n",
                changed, tried, plain_status);
    }
    if (stream && changed > 0) {
        fprintf(stream, "To repeat one, %s.\n",
                is_our_command(sweep->arguments) ? "add its flag to the command"
                                                 : "add its flag to LINELOCK_FLAGS");
    }
    return changed;
}

io_status sweep_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    const char *temporary = getenv("TMPDIR");
    char *folder =
        io_format("%s/linelock-sweep-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(folder)) {
        io_error_set(error, "%s: %s", folder, strerror(errno));
        free(folder);
        return STATUS_BAD_INPUT;
    }
    const sweeper sweep = {arguments, io_format("%s/report.json", folder)};
    const bool as_json = flag_given(arguments, "json");
    cJSON *json = cJSON_CreateObject(), *runs = cJSON_AddArrayToObject(json, "runs");
    outcome plain;
    const bool done = run_plain(&sweep, &plain, error) &&
                      run_plan(&sweep, &plain, console->progress, runs, error) &&
                      run_plain_again(&sweep, &plain, error);
    const size_t changed =
        print_runs(&sweep, runs, plain.status, done && !as_json ? console->results : NULL);
    cJSON_AddNumberToObject(json, "plain_status", plain.status);
    json_add_count(json, "changed_count", changed);
    if (done && as_json) {
        json_print(console->results, json);
    } else {
        cJSON_Delete(json);
    }
    const bool passed = changed == 0 && plain.status == 0;
    free_outcome(&plain);
    free(sweep.report_path);
    rmdir(folder);
    free(folder);
    return !done ? STATUS_BAD_INPUT : passed ? STATUS_OK : STATUS_FAILED;
}
