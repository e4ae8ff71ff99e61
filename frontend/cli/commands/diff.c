#include "frontend/base/json_writer.h"
#include "frontend/base/words.h"
#include "frontend/cli/command.h"
#include "frontend/engine/diff/compare.h"
#include "frontend/engine/diff/stamps.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <inttypes.h>

enum { DIFFERENCES_SHOWN = 10 };

static const flag_spec options_table[] = {
    {"tolerance", 't', FLAG_NUMBER, "N", "let picture samples differ by up to N", .max = 255},
    {"timing-only", .help = "compare only the timing codes and where they lie"},
    {"same-length", .help = "count it as a difference if one capture goes on after the other"},
    {"skip-a", 0, FLAG_NUMBER, "FRAMES", "leave out the first frames of A", .max = INT32_MAX},
    {"skip-b", 0, FLAG_NUMBER, "FRAMES", "leave out the first frames of B", .max = INT32_MAX},
    {"stamp", .help = "check A alone against the stamped pattern; it may be a picture or a film"},
    {"output", 'o', FLAG_PATH, "FILE.png", "draw the first frame that differs"},
    {"limit", 0, FLAG_NUMBER, "N", "list up to N differences (10)", .min = 1, .max = INT32_MAX},
    {"json", .help = "report as JSON"},
    {0},
};

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* ---- Two streams ---- */

static void print_difference(const difference *found) {
    const ll_stream_place *place = &found->places[0];
    if (place->field != 0) {
        printf("frame %" PRIu64 ", field %u, ", found->frame, place->field);
        if (place->line != 0) {
            printf("line %u, ", place->line);
        }
        printf("clock %" PRIu32 " (offset %" PRIu64, found->clocks[0], place->offset);
        printf(place->offset == found->places[1].offset ? "): " : " against %" PRIu64 "): ",
               found->places[1].offset);
    }
    printf("%s\n", found->text);
}

static void print_comparison(const comparison *result, const char *const *paths) {
    for (size_t i = 0; i < result->differences.count; i++) {
        print_difference(&result->differences.items[i]);
    }
    if (result->differing_lines > 0) {
        printf("%" PRIu64 " of %" PRIu64 " lines differ%s", result->differing_lines,
               result->lines > 0 ? result->lines : 1, result->differing_lines == 1 ? "s" : "");
    } else {
        printf("The same on all %" PRIu64 " line%s compared", result->lines, plural(result->lines));
    }
    char rest[40];
    for (size_t side = 0; side < 2 && result->differing_lines == 0; side++) {
        if (comparison_rest(result, side, rest, sizeof rest)) {
            printf(", but %s is longer", io_input_name(paths[side]));
        }
    }
    if (result->differing_samples > 0) {
        printf("; %" PRIu64 " picture sample%s, by up to %u", result->differing_samples,
               plural(result->differing_samples), result->largest_error);
    } else if (result->tolerated_samples > 0) {
        printf("; %" PRIu64 " picture sample%s within the tolerance, by up to %u",
               result->tolerated_samples, plural(result->tolerated_samples), result->largest_error);
    }
    printf(".\n");
    if (result->starts[0].offset != result->starts[1].offset) {
        printf("Aligned at line %u: offset %" PRIu64 " against %" PRIu64 ".\n",
               result->starts[result->starts[0].line == 0].line, result->starts[0].offset,
               result->starts[1].offset);
    }
    for (size_t side = 0; side < 2; side++) {
        const char *name = io_input_name(paths[side]);
        if (result->lines_before[side] > 0) {
            printf("Not compared: %" PRIu64 " line%s at the start of %s.\n",
                   result->lines_before[side], plural(result->lines_before[side]), name);
        }
        if (comparison_rest(result, side, rest, sizeof rest)) {
            printf("Not compared: %s at the end of %s.%s\n", rest, name,
                   result->differences.count ? "" : " --same-length counts that as a difference.");
        }
    }
}

static void put_comparison(const comparison *result, const char *const *paths) {
    json_writer json = {stdout};
    json_begin(&json, NULL, '{');
    json_put(&json, "same", cJSON_CreateBool(result->differences.count == 0));
    json_put_number(&json, "lines", result->lines);
    json_put_number(&json, "differing_lines", result->differing_lines);
    json_put_number(&json, "differing_samples", result->differing_samples);
    json_put_number(&json, "tolerated_samples", result->tolerated_samples);
    json_put_number(&json, "largest_error", result->largest_error);
    for (size_t side = 0; side < 2; side++) {
        json_begin(&json, side == 0 ? "a" : "b", '{');
        json_put_text(&json, "capture", io_input_name(paths[side]));
        json_put_number(&json, "first_offset", result->starts[side].offset);
        json_put_number(&json, "lines_before", result->lines_before[side]);
        json_put_number(&json, "lines_after", result->lines_after[side]);
        json_put_number(&json, "bytes_after", result->bytes_after[side]);
        json_end(&json, '}');
    }
    json_begin(&json, "differences", '[');
    for (size_t i = 0; i < result->differences.count; i++) {
        const difference *found = &result->differences.items[i];
        cJSON *object = json_from_place(found->places[0]);
        cJSON_AddNumberToObject(object, "offset_b", (double)found->places[1].offset);
        cJSON_AddNumberToObject(object, "frame", (double)found->frame);
        cJSON_AddNumberToObject(object, "clock", found->clocks[0]);
        cJSON_AddStringToObject(object, "id", found->id);
        cJSON_AddStringToObject(object, "text", found->text);
        json_put(&json, NULL, object);
    }
    json_end(&json, ']');
    json_end(&json, '}');
}

static bool compare_files(const flag_set *arguments, const compare_options *options,
                          comparison *result, io_error *error) {
    const capture_options format = capture_options_from(arguments);
    capture *sources[2] = {capture_open(arguments->operands[0], &format, error), NULL};
    if (!sources[0] || !(sources[1] = capture_open(arguments->operands[1], &format, error))) {
        capture_close(sources[0]);
        return false;
    }
    return compare_captures(sources, options, result, error);
}

static int diff_streams(const flag_set *arguments) {
    const char *picture_path = flag_text(arguments, "output", NULL);
    const compare_options options = {
        .tolerance = (unsigned)flag_number(arguments, "tolerance", 0),
        .timing_only = flag_given(arguments, "timing-only"),
        .same_length = flag_given(arguments, "same-length"),
        .skip_frames = {(uint64_t)flag_number(arguments, "skip-a", 0),
                        (uint64_t)flag_number(arguments, "skip-b", 0)},
        .limit = (size_t)flag_number(arguments, "limit", DIFFERENCES_SHOWN),
        .picture = picture_path ? diff_picture_new() : NULL,
    };
    comparison result = {0};
    io_error error;
    io_output *file = picture_path ? io_output_open(picture_path, &error) : NULL;
    bool is_ok = (file || !picture_path) && compare_files(arguments, &options, &result, &error) &&
                 (!file || diff_picture_write(options.picture, file, &error));
    if (is_ok && file) {
        is_ok = io_output_finish(file, &error);
    } else {
        io_output_discard(file);
    }
    if (is_ok) {
        (flag_given(arguments, "json") ? put_comparison : print_comparison)(&result,
                                                                            arguments->operands);
    }
    diff_picture_free(options.picture);
    free(result.differences.items);
    if (!is_ok) {
        return (int)cli_report(&error);
    }
    return result.differences.count > 0 ? STATUS_FAILED : STATUS_OK;
}

/* ---- The stamped pattern ---- */

static void print_stamps(const stamp_check *check) {
    for (size_t i = 0; i < check->findings.count; i++) {
        const stamp_finding *found = &check->findings.items[i];
        printf("frame %" PRIu64 ", field %u, row%s %u", found->frame, found->field,
               plural(found->rows), found->first_row);
        if (found->rows > 1) {
            printf("-%u", found->first_row + 2 * (found->rows - 1));
        }
        printf(": %s: %s\n", found->id, found->text);
    }
    if (check->finding_count > 0) {
        printf("%" PRIu64 " difference%s from the stamped pattern", check->finding_count,
               plural(check->finding_count));
    } else {
        printf("Every line is in its place");
    }
    printf(" in %" PRIu64 " frame%s.\n", check->stamped_frames, plural(check->stamped_frames));
}

static void put_stamps(const stamp_check *check) {
    json_writer json = {stdout};
    json_begin(&json, NULL, '{');
    json_put(&json, "same", cJSON_CreateBool(check->finding_count == 0));
    json_put_number(&json, "frames", check->stamped_frames);
    json_put_number(&json, "difference_count", check->finding_count);
    json_begin(&json, "differences", '[');
    for (size_t i = 0; i < check->findings.count; i++) {
        const stamp_finding *found = &check->findings.items[i];
        cJSON *object = cJSON_CreateObject();
        cJSON_AddNumberToObject(object, "frame", (double)found->frame);
        cJSON_AddNumberToObject(object, "field", found->field);
        cJSON_AddNumberToObject(object, "row", found->first_row);
        cJSON_AddNumberToObject(object, "rows", found->rows);
        cJSON_AddStringToObject(object, "id", found->id);
        cJSON_AddStringToObject(object, "text", found->text);
        json_put(&json, NULL, object);
    }
    json_end(&json, ']');
    json_end(&json, '}');
}

static int diff_stamps(const flag_set *arguments) {
    const capture_options format = capture_options_from(arguments);
    stamp_check check = {.limit = (size_t)flag_number(arguments, "limit", DIFFERENCES_SHOWN)};
    io_error error;
    const bool is_ok = stamps_check_file(&check, arguments->operands[0], &format, &error);
    if (is_ok) {
        (flag_given(arguments, "json") ? put_stamps : print_stamps)(&check);
    }
    free(check.findings.items);
    if (!is_ok) {
        return (int)cli_report(&error);
    }
    return check.finding_count > 0 ? STATUS_FAILED : STATUS_OK;
}

static int run(const flag_set *arguments) {
    static const char *const stream_options[] = {"tolerance", "timing-only", "same-length",
                                                 "skip-a",    "skip-b",      "output"};
    if (flag_given(arguments, "stamp")) {
        for (size_t i = 0; i < IO_COUNT(stream_options); i++) {
            if (flag_given(arguments, stream_options[i])) {
                return cli_usage_error(arguments, "--%s does not go with --stamp",
                                       stream_options[i]);
            }
        }
        return arguments->operand_count == 1
                   ? diff_stamps(arguments)
                   : cli_usage_error(arguments, "--stamp takes one capture");
    }
    if (arguments->operand_count != 2) {
        return cli_usage_error(arguments, "give two captures, or one with --stamp");
    }
    if (io_is_dash(arguments->operands[0]) && io_is_dash(arguments->operands[1])) {
        return cli_usage_error(arguments, "only one capture can come from standard input");
    }
    if (!io_ends_with(flag_text(arguments, "output", ".png"), ".png")) {
        return cli_usage_error(arguments, "the difference picture's name must end in .png");
    }
    return diff_streams(arguments);
}

const cli_command diff_command = {
    .name = "diff",
    .summary = "compare two BT.656 captures",
    .description =
        "Aligns two captures in the raster and tells their first differences by frame, field, line "
        "and clock. They may start and end anywhere: only the lines that both have are compared. "
        "They are read as `linelock inspect` reads them.\n\n"
        "The exit status is 1 if they differ.",
    .operands = "A [B]",
    .min_operands = 1,
    .max_operands = 2,
    .groups = {{"Options", options_table}, {"Captures", capture_flags}},
    .examples = {{"diff model.656 board.656 --tolerance 3 -o diff.png",
                  "Compare a board with the model, and draw where they differ."},
                 {"diff model.656 fpga.hex --timing-only", "Compare only SAV and EAV."},
                 {"diff --stamp grabbed.y4m",
                  "Find stale, swapped or missing lines in what a receiver made of the pattern "
                  "\"stamp\"."}},
    .run = run,
};
