#include "frontend/engine/diff/diff.h"

#include "frontend/base/words.h"
#include "frontend/engine/diff/print.h"
#include "frontend/platform/path.h"

enum { DIFFERENCES_SHOWN = 10 };

const flag_spec diff_flags[] = {
    {"tolerance", 't', FLAG_NUMBER, "N", "let picture samples differ by up to N", .max = 255},
    {"timing-only", .help = "compare only the timing codes and where they lie"},
    {"same-length", .help = "count it as a difference if one capture goes on after the other"},
    {"skip-a", 0, FLAG_NUMBER, "FRAMES", "leave out the first frames of A", .max = INT32_MAX},
    {"skip-b", 0, FLAG_NUMBER, "FRAMES", "leave out the first frames of B", .max = INT32_MAX},
    {"stamp", .help = "check A alone against the stamped pattern; it may be a picture or a film"},
    {"output", 'o', FLAG_PATH, "FILE.png", "draw the first frame that differs", .writes = true},
    {"limit", 0, FLAG_NUMBER, "N", "list up to N differences (10)", .min = 1, .max = INT32_MAX},
    {"json", .help = "report as JSON"},
    {0},
};

static io_status diff_streams(const flag_set *arguments, const tool_console *console,
                              io_error *error) {
    const char *picture_path = flag_text(arguments, "output", NULL);
    const capture_options format = capture_options_from(arguments);
    compare_options options = {
        .tolerance = (unsigned)flag_number(arguments, "tolerance", 0),
        .timing_only = flag_given(arguments, "timing-only"),
        .same_length = flag_given(arguments, "same-length"),
        .skip_frames = {(uint64_t)flag_number(arguments, "skip-a", 0),
                        (uint64_t)flag_number(arguments, "skip-b", 0)},
        .limit = (size_t)flag_number(arguments, "limit", DIFFERENCES_SHOWN),
        .progress = console->progress,
        .picture = picture_path ? diff_picture_new() : NULL,
    };
    comparison result = {0};
    io_output *file = picture_path ? io_output_open(picture_path, error) : NULL;
    bool is_ok = (file || !picture_path) &&
                 compare_files(arguments->operands, &format, &options, &result, error) &&
                 (!file || diff_picture_write(options.picture, file, error));
    if (is_ok && file) {
        is_ok = io_output_finish(file, error);
    } else {
        io_output_discard(file);
    }
    if (is_ok) {
        (flag_given(arguments, "json") ? comparison_print_json : comparison_print_text)(
            &result, arguments->operands, console->results);
    }
    diff_picture_free(options.picture);
    free(result.differences.items);
    if (!is_ok) {
        return STATUS_BAD_INPUT;
    }
    return result.differences.count > 0 ? STATUS_FAILED : STATUS_OK;
}

static io_status diff_stamps(const flag_set *arguments, const tool_console *console,
                             io_error *error) {
    const capture_options format = capture_options_from(arguments);
    stamp_check check = {.limit = (size_t)flag_number(arguments, "limit", DIFFERENCES_SHOWN)};
    const bool is_ok = stamps_check_file(&check, arguments->operands[0], &format, error);
    if (is_ok) {
        (flag_given(arguments, "json") ? stamps_print_json : stamps_print_text)(&check,
                                                                                console->results);
    }
    free(check.findings.items);
    if (!is_ok) {
        return STATUS_BAD_INPUT;
    }
    return check.finding_count > 0 ? STATUS_FAILED : STATUS_OK;
}

io_status diff_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    static const char *const stream_options[] = {"tolerance", "timing-only", "same-length",
                                                 "skip-a",    "skip-b",      "output"};
    if (flag_given(arguments, "stamp")) {
        for (size_t i = 0; i < IO_COUNT(stream_options); i++) {
            if (flag_given(arguments, stream_options[i])) {
                return tool_misuse(arguments, error, "--%s does not go with --stamp",
                                   stream_options[i]);
            }
        }
        return arguments->operand_count == 1
                   ? diff_stamps(arguments, console, error)
                   : tool_misuse(arguments, error, "--stamp takes one capture");
    }
    if (arguments->operand_count != 2) {
        return tool_misuse(arguments, error, "give two captures, or one with --stamp");
    }
    if (io_is_dash(arguments->operands[0]) && io_is_dash(arguments->operands[1])) {
        return tool_misuse(arguments, error, "only one capture can come from standard input");
    }
    if (!io_ends_with(flag_text(arguments, "output", ".png"), ".png")) {
        return tool_misuse(arguments, error, "the difference picture's name must end in .png");
    }
    return diff_streams(arguments, console, error);
}
