/* What a vector's values mean. */
#include "frontend/engine/vector/vector.h"

#include "frontend/base/memory.h"

#include <stdio.h>
#include <string.h>

bool vec_within(vec_range range, uint64_t value) {
    return !range.given || (value >= range.min && value <= range.max);
}

uint64_t vec_clocks(vec_duration duration, ll_standard standard) {
    double lines = duration.frames * ll_standard_lines(standard) + duration.lines;
    double clocks = lines * ll_standard_line_clocks(standard) + duration.clocks + 0.5;
    return clocks < (double)INT64_MAX ? (uint64_t)clocks : INT64_MAX;
}

#define STATUS_KEYS(KEY)                                                      \
    KEY("locked", VEC_FLAG, status->horizontal_lock && status->vertical_lock) \
    KEY("horizontal_lock", VEC_FLAG, status->horizontal_lock)                 \
    KEY("vertical_lock", VEC_FLAG, status->vertical_lock)                     \
    KEY("colour_lock", VEC_FLAG, status->colour_lock)                         \
    KEY("running", VEC_FLAG, status->running)                                 \
    KEY("has_signal", VEC_FLAG, status->has_signal)                           \
    KEY("timing_codes", VEC_FLAG, status->timing_codes)                       \
    KEY("interrupt", VEC_FLAG, status->interrupt)                             \
    KEY("standard", VEC_STANDARD, status->standard)                           \
    KEY("connector", VEC_NUMBER, status->connector)                           \
    KEY("frame", VEC_NUMBER, status->place.frame)                             \
    KEY("field", VEC_NUMBER, status->place.field)                             \
    KEY("line", VEC_NUMBER, status->place.line)                               \
    KEY("clock", VEC_NUMBER, status->place.line_clock)                        \
    KEY("line_clocks", VEC_NUMBER, status->line_clocks)                       \
    KEY("board_clock", VEC_NUMBER, status->place.clock)                       \
    KEY("measured_lines", VEC_NUMBER, status->measured_lines)                 \
    KEY("measured_line_hz", VEC_NUMBER, status->measured_line_hz)             \
    KEY("signal_frame", VEC_NUMBER, status->signal_frame)                     \
    KEY("fifo_bytes", VEC_NUMBER, status->fifo_bytes)                         \
    KEY("sequence_length", VEC_NUMBER, status->sequence_length)               \
    KEY("sequence_step", VEC_NUMBER, status->sequence_step)

const vec_status_key *vec_status_key_at(size_t index) {
#define DESCRIBE(name, type, value) {name, type},
    static const vec_status_key keys[] = {STATUS_KEYS(DESCRIBE)};
    return index < IO_COUNT(keys) ? &keys[index] : NULL;
}

uint64_t vec_status_value(const ll_status *status, size_t index) {
#define FETCH(name, type, value) (uint64_t)(value),
    const uint64_t values[] = {STATUS_KEYS(FETCH)};
    return values[index];
}

const char *vec_measure_name(vec_measure measure) {
    static const char *const names[VEC_MEASURES] = {"field",         "lines",         "line_clocks",
                                                    "picture_lines", "picture_width", "coded_lines",
                                                    "active_lines",  "width"};
    return names[measure];
}

const char *vec_content_name(ll_content content) {
    static const char *const names[] = {"none", "picture", "scaled", "raw", "vbi-data"};
    return (size_t)content < IO_COUNT(names) ? names[content] : "other";
}

static void add_chip(cJSON *json, const vec_chip *chip) {
    char address[8];
    snprintf(address, sizeof address, "%02X", chip->address);
    cJSON_AddStringToObject(json, "chip", ll_model_describe(chip->model)->name);
    cJSON_AddStringToObject(json, "address", address);
    cJSON *parameters = chip->parameters.count ? cJSON_AddObjectToObject(json, "parameters") : NULL;
    for (size_t i = 0; i < chip->parameters.count; i++) {
        cJSON_AddNumberToObject(parameters, chip->parameters.items[i].name,
                                chip->parameters.items[i].value);
    }
}

void vec_add_chips(cJSON *vector, const vec_chip *chips, size_t count) {
    cJSON *list = count > 1 ? cJSON_AddArrayToObject(vector, "chips") : NULL;
    for (size_t i = 0; i < count; i++) {
        cJSON *json = list ? cJSON_CreateObject() : vector;
        add_chip(json, &chips[i]);
        if (list) {
            cJSON_AddItemToArray(list, json);
        }
    }
}

void vec_add_target(cJSON *json, const vec_step *step) {
    if (step->chip) {
        cJSON_AddNumberToObject(json, "on", step->chip + 1);
    }
    if (step->channel) {
        cJSON_AddNumberToObject(json, "channel", step->channel);
    }
}

void vec_step_text(const vec_step *step, char *text, size_t capacity) {
    static const char cut[] = "...";
    cJSON *copy = cJSON_Duplicate(step->origin.node, true);
    cJSON_DeleteItemFromObject(copy, "note");
    cJSON_DeleteItemFromObject(copy, "basis");
    char *json = cJSON_PrintUnformatted(copy);
    if ((size_t)snprintf(text, capacity, "%s", json ? json : "") >= capacity &&
        capacity >= sizeof cut) {
        size_t end = capacity - sizeof cut;
        while (end > 0 && ((unsigned char)text[end] & 0xC0) == 0x80) {
            end--;
        }
        memcpy(text + end, cut, sizeof cut);
    }
    cJSON_free(json);
    cJSON_Delete(copy);
}
