#include "frontend/engine/rig/session.h"

#include "frontend/base/printable.h"
#include "frontend/base/words.h"
#include "frontend/engine/flags/to_vector.h"
#include "frontend/engine/recording/recorder.h"
#include "frontend/engine/report/log.h"
#include "frontend/engine/report/report.h"
#include "frontend/engine/runner/words.h"
#include "frontend/engine/sweep/vary.h"
#include "frontend/platform/output.h"
#include "frontend/platform/overwrite.h"
#include "frontend/platform/path.h"
#include "frontend/platform/progress.h"

#include <string.h>

#define CHANNEL_MARK "{channel}"
#define STREAM_MARK "{stream}"

typedef struct open_output {
    char *path;
    output *file; /* NULL once it is closed */
} open_output;

struct run_session {
    const flag_set *arguments;
    session_style style;
    session_console console;
    io_notes notes;
    FILE *report_stream;    /* or NULL */
    io_output *report_file; /* of --report */
    saved_run *saved;
    vec_file *file;
    runner *run;
    run_report *report;
    run_log *log;
    run_recorder *recorder;
    IO_ARRAY(open_output) outputs;
    bool reader_has_gone; /* from one of them */
};

static bool given(const run_session *session, const char *name) {
    return flag_given(session->arguments, name);
}

/* ---- Output files ---- */

static void record(void *user, bool on) {
    const run_session *session = user;
    for (size_t i = 0; i < session->outputs.count; i++) {
        (on ? output_start : output_stop)(session->outputs.items[i].file);
    }
}

/* Frees `text`. */
static char *fill_in(char *text, const char *mark, const char *value) {
    const char *found = strstr(text, mark);
    if (!found) {
        return text;
    }
    char *filled = io_format("%.*s%s%s", (int)(found - text), text, value, found + strlen(mark));
    free(text);
    return filled;
}

static bool spares_inputs(const run_session *session, const char *path, io_error *error) {
    const bool is_input =
        !io_is_dash(path) && io_is_file(path) &&
        (vec_reads_file(session->file, path) || saved_reads_file(session->saved, path));
    return !is_input || io_refuse_overwriting(path, error);
}

static bool add_output(run_session *session, const char *pattern, output_request request,
                       io_error *error) {
    const char channel[] = {(char)('0' + request.channel), '\0'};
    char *path = fill_in(io_copy_text(pattern), CHANNEL_MARK, channel);
    request.path = path = fill_in(path, STREAM_MARK, output_stream_name(request.stream));
    bool is_new = true;
    for (size_t i = 0; i < session->outputs.count; i++) {
        is_new &= strcmp(session->outputs.items[i].path, path) != 0;
    }
    output *file =
        is_new && spares_inputs(session, path, error) ? output_open(&request, error) : NULL;
    *IO_PUSH(&session->outputs) = (open_output){path, file};
    return is_new ? (bool)file : io_fail(error, "-o %s is given twice", path);
}

static bool add_outputs(run_session *session, const char *pattern, output_request request,
                        io_error *error) {
    bool each_channel = strstr(pattern, CHANNEL_MARK) && !given(session, "channel");
    bool each_stream = strstr(pattern, STREAM_MARK) && !given(session, "stream");
    unsigned channels = each_channel ? ll_model_describe(ll_chip_model(request.chip))->channels : 1;
    for (unsigned i = 0; i < channels; i++, request.channel++) {
        output_request second = request;
        second.stream = OUTPUT_SCALED;
        request.stream = each_stream ? OUTPUT_UNSCALED : request.stream;
        if (!add_output(session, pattern, request, error) ||
            (each_stream && !add_output(session, pattern, second, error))) {
            return false;
        }
    }
    return true;
}

static vbi_time_base time_base(void *user, unsigned channel) {
    const run_session *session = user;
    return runner_time_base(session->run, (unsigned)flag_number(session->arguments, "on", 1) - 1,
                            channel);
}

static bool open_outputs(run_session *session, io_error *error) {
    const flag_set *arguments = session->arguments;
    const vec_vector *vector = runner_vector(session->run);
    output_request request = {
        .chip =
            ll_board_chip(runner_board(session->run), (size_t)flag_number(arguments, "on", 1) - 1),
        .channel = (unsigned)flag_number(arguments, "channel", 1),
        .stream = (output_stream)flag_number(arguments, "stream", OUTPUT_ANY),
        .title = vector->name,
        .time_base = time_base,
        .user = session,
    };
    if (!request.chip) {
        return io_fail(error, "--on: the board has no such chip");
    }
    const ll_model_info *info = ll_model_describe(ll_chip_model(request.chip));
    if (request.channel > info->channels) {
        return io_fail(error, "--channel: the %s has no channel %u", info->name, request.channel);
    }
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(arguments, "output", i)); i++) {
        if (!add_outputs(session, value->text, request, error)) {
            return false;
        }
    }
    record(session, !vector->marks_recording);
    return true;
}

static bool close_outputs(run_session *session, io_error *error) {
    for (size_t i = 0; i < session->outputs.count; i++) {
        open_output *each = &session->outputs.items[i];
        output *file = each->file;
        each->file = NULL;
        output_summary summary;
        if (!output_close(file, &summary, error)) {
            session->reader_has_gone = io_reader_has_gone(error);
            return false;
        }
        report_add_file(session->report, io_is_dash(each->path) ? "standard output" : each->path,
                        &summary);
    }
    return true;
}

/* ---- Opening ---- */

static void print_diagnostic(void *user, const ll_diagnostic *raised, bool is_repeat) {
    run_session *session = user;
    const bool is_shown =
        session->log || (session->report->diagnostics_were_shown && !given(session, "quiet") &&
                         !session->console.has_diagnostics);
    if (is_repeat || !is_shown) {
        return;
    }
    run_diagnostic diagnostic = {
        raised->id, raised->kind, raised->chip, raised->channel, raised->place, raised->text, 1};
    io_buffer text = {0};
    words_diagnostic(&text, &diagnostic, session->log ? "    " : "");
    if (session->log) {
        log_print(session->log, text.data);
    } else {
        fprintf(session->console.messages, "linelock: %s", text.data);
    }
    io_buffer_free(&text);
}

/* Finds a path that cannot be written before the run, and not after it. */
static bool check_paths(run_session *session, io_error *error) {
    size_t to_standard_output = 0;
    for (size_t i = 0; i < session->arguments->value_count; i++) {
        const flag_value *value = &session->arguments->values[i];
        const bool is_output = strcmp(value->option->name, "output") == 0;
        if (!value->option->writes) {
            continue;
        }
        to_standard_output += io_is_dash(value->text);
        char *folder = io_path_folder(value->text);
        bool has_folder = is_output || io_is_folder(folder);
        free(folder);
        if (!has_folder) {
            return io_fail(error, "%s: there is no such folder", value->text);
        }
        if (is_output && !output_check_path(value->text, error)) {
            return false;
        }
    }
    session->report_stream = to_standard_output || session->style == SESSION_LIVE
                                 ? session->console.messages
                                 : session->console.results;
    return to_standard_output <= 1 || io_fail(error, "only one file can go to standard output");
}

/* A flag that names the new place of a snapshot's file gives no new signal: the film plays on. */
static flag_set without_moved_files(const run_session *session) {
    static const char *const keys[] = {"picture", "composite", "chroma", NULL};
    const flag_set *arguments = session->arguments;
    flag_set rest = {.values = io_alloc(arguments->value_count, sizeof(flag_value))};
    bool has_other_input = false;
    for (size_t i = 0; i < arguments->value_count; i++) {
        const flag_value *value = &arguments->values[i];
        const char *name = value->option->name;
        if (!session->saved || io_find_word(name, keys) < 0 ||
            !saved_relocate(session->saved, name, value->text)) {
            rest.values[rest.value_count++] = *value;
            has_other_input |= flag_is_in(session_input_options, value);
        }
    }
    if (has_other_input) {
        rest.value_count = arguments->value_count;
        memcpy(rest.values, arguments->values, rest.value_count * sizeof(flag_value));
    }
    return rest;
}

static bool open_runner(run_session *session, const char *vector_path, io_error *error) {
    const flag_set *arguments = session->arguments;
    const char *snapshot = flag_text(arguments, "restore", NULL);
    if (snapshot && given(session, "save-vector")) {
        return io_fail(error, "--save-vector does not go with --restore: a vector begins at reset");
    }
    if (!vector_path && given(session, "name")) {
        return io_fail(error, "--name chooses among the vectors of a file, and none was given");
    }
    if (snapshot && !(session->saved = saved_read(snapshot, error))) {
        return false;
    }
    flag_set rest = without_moved_files(session);
    session->file = vector_path ? vec_load(vector_path, error)
                                : flags_to_vector(&rest, session->style, session->saved, error);
    const vec_vector *vector =
        session->file ? vec_choose(session->file, flag_text(arguments, "name", NULL), error) : NULL;
    const bool suits = vector && (!vector_path || flags_suit_vector(&rest, vector, error));
    flag_set_free(&rest);
    if (!suits) {
        return false;
    }
    session->run = runner_new(vector, &session->notes, error);
    return session->run && (!snapshot || saved_restore(session->saved, session->run, error));
}

static bool open_listeners(run_session *session, io_error *error) {
    for (size_t i = 0; i < session->arguments->value_count; i++) {
        const flag_value *value = &session->arguments->values[i];
        if (value->option->writes && !spares_inputs(session, value->text, error)) {
            return false;
        }
    }
    if (given(session, "report")) {
        session->report_file = io_output_open(flag_text(session->arguments, "report", ""), error);
        if (!session->report_file) {
            return false;
        }
        session->report_stream = io_output_stream(session->report_file);
    }
    bool as_json = given(session, "json");
    session->report = report_start(session->run, as_json, error);
    if (!session->report) {
        return false;
    }
    session->report->with_assumptions = given(session, "assumptions");
    FILE *log_stream = as_json ? session->console.messages : session->report_stream;
    if (log_stream && (given(session, "log") || given(session, "log-reads"))) {
        session->log =
            log_start(runner_board(session->run), log_stream, given(session, "log-reads"));
    }
    session->report->diagnostics_were_shown =
        session->log ||
        (session->style == SESSION_LIVE && session->console.messages && !session->report_file);
    runner_add_hooks(
        session->run,
        &(run_hooks){.user = session, .diagnostic = print_diagnostic, .record = record});
    if (given(session, "save-vector") &&
        !(session->recorder = recorder_follow(session->run, error))) {
        return false;
    }
    return open_outputs(session, error);
}

run_session *session_open(const flag_set *arguments, const char *vector_path, session_style style,
                          session_console console, io_error *error) {
    run_session *session = io_alloc(1, sizeof *session);
    session->arguments = arguments;
    session->style = style;
    session->console = console;
    session->notes = (io_notes){console.messages ? io_print_note : NULL, console.messages};
    const flag_set own = {.values = arguments->values, .value_count = arguments->value_count};
    if (io_check_overwriting(&own, error) && check_paths(session, error) &&
        open_runner(session, vector_path, error) && open_listeners(session, error) &&
        vary_as_flags_say(session->run, session->file, arguments, error)) {
        return session;
    }
    session_discard(session);
    return NULL;
}

/* ---- Running ---- */

runner *session_runner(const run_session *session) {
    return session->run;
}

vec_file *session_file(const run_session *session) {
    return session->file;
}

run_recorder *session_recorder(const run_session *session) {
    return session->recorder;
}

bool session_ok(run_session *session, io_error *error) {
    for (size_t i = 0; i < session->outputs.count; i++) {
        if (!output_ok(session->outputs.items[i].file, error)) {
            session->reader_has_gone = io_reader_has_gone(error);
            return false;
        }
    }
    return true;
}

bool session_run(run_session *session, io_error *error) {
    const ll_board *board = runner_board(session->run);
    uint64_t first_clock = ll_board_clock(board), next_look = 0;
    io_progress progress = io_progress_on(session->console.messages, "seconds of video", 0);
    run_state state = RUN_IN_STEP;
    while (state != RUN_ENDED && state != RUN_BROKEN) {
        state = runner_advance(session->run, SESSION_SLICE_CLOCKS, error);
        uint64_t clocks = ll_board_clock(board) - first_clock;
        if (state == RUN_BROKEN || clocks < next_look) {
            continue;
        }
        next_look = clocks + SESSION_SLICE_CLOCKS;
        if (!session_ok(session, error)) {
            state = RUN_BROKEN;
        }
        uint64_t total = runner_likely_clocks(session->run) / LL_CLOCK_HZ;
        progress.total = total > clocks / LL_CLOCK_HZ ? total : 0;
        if (!session->log) {
            io_progress_update(&progress, clocks / LL_CLOCK_HZ);
        }
    }
    io_progress_clear(&progress);
    return state == RUN_ENDED;
}

/* ---- Finishing ---- */

static bool save(run_session *session, io_error *error) {
    const char *snapshot = flag_text(session->arguments, "save", NULL);
    const char *vector = flag_text(session->arguments, "save-vector", NULL);
    if (snapshot && !saved_write(session->run, snapshot, error)) {
        return false;
    }
    if (snapshot) {
        report_add_file(session->report, snapshot,
                        &(output_summary){"snapshot", 1, "snapshots", "a snapshot, for --restore"});
    }
    if (vector && !recorder_save(session->recorder, vector, NULL, error)) {
        return false;
    }
    if (vector) {
        report_add_file(session->report, vector,
                        &(output_summary){"vector", 1, "vectors", "the run as a vector"});
    }
    return true;
}

static bool print_report(const run_session *session, io_error *error) {
    if (given(session, "json")) {
        return report_print_json(session->report, session->report_stream, error);
    }
    if (!given(session, "quiet")) {
        report_print_text(session->report, session->report_stream);
        return true;
    }
    io_buffer text = {0};
    io_buffer_clear(&text);
    for (size_t i = 0; runner_failure(session->run, i); i++) {
        words_failure(&text, runner_failure(session->run, i), "");
    }
    io_put_printable(text.data, session->report_stream);
    io_buffer_free(&text);
    return true;
}

io_status session_finish(run_session *session, io_error *error) {
    bool done = close_outputs(session, error) && save(session, error);
    runner_review(session->run);
    log_stop(session->log);
    session->log = NULL;
    if (given(session, "strict")) {
        runner_be_strict(session->run);
    }
    done = done && (!session->report_stream || print_report(session, error));
    if (done && session->report_file) {
        done = io_output_finish(session->report_file, error);
        session->report_file = NULL;
    }
    return !done ? STATUS_BAD_INPUT : runner_failure(session->run, 0) ? STATUS_FAILED : STATUS_OK;
}

void session_discard(run_session *session) {
    if (!session) {
        return;
    }
    for (size_t i = 0; i < session->outputs.count; i++) {
        open_output *each = &session->outputs.items[i];
        if (each->file && session->reader_has_gone && !io_is_dash(each->path)) {
            io_say(&session->notes, "%s was not completed: a pipe's reader went away", each->path);
        }
        output_discard(each->file);
        free(each->path);
    }
    free(session->outputs.items);
    recorder_free(session->recorder);
    log_stop(session->log);
    report_free(session->report);
    io_output_discard(session->report_file);
    runner_free(session->run);
    vec_free(session->file);
    saved_free(session->saved);
    free(session);
}
