#include "frontend/base/memory.h"
#include "frontend/engine/diff/diff.h"
#include "frontend/engine/inspect/inspect.h"
#include "frontend/engine/test/test.h"
#include "frontend/platform/overwrite.h"

#include <linelock/tools.h>

typedef struct tool_call {
    tool_function *tool;
    flag_syntax syntax;
    const char *flags;
    FILE *report;
    io_status status;
    io_error error, notes;
} tool_call;

static void keep_note(void *user, const char *text) {
    io_error *notes = user;
    io_error_append(notes, "%s%s", *notes->message ? "\n" : "", text);
}

static void run_tool(void *user) {
    tool_call *call = user;
    const io_notes notes = {keep_note, &call->notes};
    const tool_console console = {call->report, call->report, NULL, &notes};
    flag_word_list words = {0};
    flag_set arguments = {0};
    if (flag_split(call->flags, &words, &call->error) &&
        flag_parse(&call->syntax, words.words, &arguments, &call->error) &&
        io_check_overwriting(&arguments, &call->error)) {
        call->status = call->tool(&arguments, &console, &call->error);
    }
    flag_set_free(&arguments);
    flag_word_list_free(&words);
}

static int call_tool(tool_function *tool, flag_syntax syntax, const char *flags, char **report,
                     char *error, size_t error_bytes) {
    char *text = NULL;
    size_t size = 0;
    tool_call call = {tool, syntax, flags, open_memstream(&text, &size), STATUS_BAD_INPUT};
    bool had_memory = call.report && io_guarded(run_tool, &call) && !ferror(call.report);
    had_memory &= call.report && fclose(call.report) == 0;
    if (!had_memory) {
        call.status = STATUS_BAD_INPUT;
        io_error_set(&call.error, "out of memory");
    }
    if (error) {
        const io_error *cause = *call.error.message ? &call.error : &call.notes;
        snprintf(error, error_bytes, "%s", call.status == STATUS_BAD_INPUT ? cause->message : "");
    }
    if (report) {
        *report = text;
    } else {
        free(text);
    }
    return call.status;
}

int ll_rig_test(const char *flags, char **report, char *error, size_t error_bytes) {
    static const flag_group groups[FLAG_GROUPS_MAX] = TEST_FLAG_GROUPS;
    const flag_syntax syntax = {"test", groups, "PATH...", 1, FLAG_MANY_OPERANDS};
    return call_tool(test_tool, syntax, flags, report, error, error_bytes);
}

int ll_rig_inspect(const char *flags, char **report, char *error, size_t error_bytes) {
    static const flag_group groups[FLAG_GROUPS_MAX] = INSPECT_FLAG_GROUPS;
    const flag_syntax syntax = {"inspect", groups, "CAPTURE", 1, 1};
    return call_tool(inspect_tool, syntax, flags, report, error, error_bytes);
}

int ll_rig_diff(const char *flags, char **report, char *error, size_t error_bytes) {
    static const flag_group groups[FLAG_GROUPS_MAX] = DIFF_FLAG_GROUPS;
    const flag_syntax syntax = {"diff", groups, "A [B]", 1, 2};
    return call_tool(diff_tool, syntax, flags, report, error, error_bytes);
}

void ll_rig_free_text(char *text) {
    free(text);
}
