#include "frontend/engine/diff/print.h"

#include "frontend/base/json_writer.h"
#include "frontend/base/words.h"
#include "frontend/platform/input.h"

#include <inttypes.h>

/* ---- Two streams ---- */

static void print_difference(const difference *found, FILE *stream) {
    const ll_stream_place *place = &found->places[0];
    if (place->field != 0) {
        fprintf(stream, "frame %" PRIu64 ", field %u, ", found->frame, place->field);
        if (place->line != 0) {
            fprintf(stream, "line %u, ", place->line);
        }
        fprintf(stream, "clock %" PRIu32 " (offset %" PRIu64, found->clocks[0], place->offset);
        fprintf(stream,
                place->offset == found->places[1].offset ? "): " : " against %" PRIu64 "): ",
                found->places[1].offset);
    }
    fprintf(stream, "%s\n", found->text);
}

void comparison_print_text(const comparison *result, const char *const *paths, FILE *stream) {
    for (size_t i = 0; i < result->differences.count; i++) {
        print_difference(&result->differences.items[i], stream);
    }
    if (result->lines == 0 && result->differing_lines == 0) {
        fputs("No lines were compared.\n", stream);
        return;
    }
    if (result->differing_lines > 0) {
        fprintf(stream, "%" PRIu64 " of %" PRIu64 " lines differ%s", result->differing_lines,
                result->lines > 0 ? result->lines : 1, result->differing_lines == 1 ? "s" : "");
    } else {
        fprintf(stream, "The same on all %" PRIu64 " line%s compared", result->lines,
                io_plural(result->lines));
    }
    char rest[40];
    for (size_t side = 0; side < 2 && result->differing_lines == 0; side++) {
        if (comparison_rest(result, side, rest, sizeof rest)) {
            fprintf(stream, ", but %s is longer", io_input_name(paths[side]));
        }
    }
    if (result->differing_samples > 0) {
        fprintf(stream, "; %" PRIu64 " picture sample%s, by up to %u", result->differing_samples,
                io_plural(result->differing_samples), result->largest_error);
    } else if (result->tolerated_samples > 0) {
        fprintf(stream, "; %" PRIu64 " picture sample%s within the tolerance, by up to %u",
                result->tolerated_samples, io_plural(result->tolerated_samples),
                result->largest_error);
    }
    fprintf(stream, ".\n");
    if (result->starts[0].offset != result->starts[1].offset) {
        fprintf(stream, "Aligned at line %u: offset %" PRIu64 " against %" PRIu64 ".\n",
                result->starts[result->starts[0].line == 0].line, result->starts[0].offset,
                result->starts[1].offset);
    }
    for (size_t side = 0; side < 2; side++) {
        const char *name = io_input_name(paths[side]);
        if (result->lines_before[side] > 0) {
            fprintf(stream, "Not compared: %" PRIu64 " line%s at the start of %s.\n",
                    result->lines_before[side], io_plural(result->lines_before[side]), name);
        }
        if (comparison_rest(result, side, rest, sizeof rest)) {
            fprintf(stream, "Not compared: %s at the end of %s.%s\n", rest, name,
                    result->differences.count ? "" : " --same-length counts that as a difference.");
        }
    }
}

void comparison_print_json(const comparison *result, const char *const *paths, FILE *stream) {
    json_writer json = {stream};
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

/* ---- The stamped pattern ---- */

void stamps_print_text(const stamp_check *check, FILE *stream) {
    if (*check->reading) {
        fprintf(stream, "Read as %s.\n", check->reading);
    }
    for (size_t i = 0; i < check->findings.count; i++) {
        const stamp_finding *found = &check->findings.items[i];
        fprintf(stream, "frame %" PRIu64 ", field %u, row%s %u", found->frame, found->field,
                io_plural(found->rows), found->first_row);
        if (found->rows > 1) {
            fprintf(stream, "-%u", found->first_row + 2 * (found->rows - 1));
        }
        fprintf(stream, ": %s: %s\n", found->id, found->text);
    }
    if (check->finding_count > 0) {
        fprintf(stream, "%" PRIu64 " difference%s from the stamped pattern", check->finding_count,
                io_plural(check->finding_count));
    } else {
        fprintf(stream, "Every line is in its place");
    }
    fprintf(stream, " in %" PRIu64 " frame%s.\n", check->stamped_frames,
            io_plural(check->stamped_frames));
}

void stamps_print_json(const stamp_check *check, FILE *stream) {
    json_writer json = {stream};
    json_begin(&json, NULL, '{');
    json_put(&json, "same", cJSON_CreateBool(check->finding_count == 0));
    if (*check->reading) {
        json_put_text(&json, "reading", check->reading);
    }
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
