/* Errors, memory, and the plain values of a vector. */
#include "frontend/engine/vector/parser.h"

#include "frontend/base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK_BYTES = 64 << 10, KEYS_MAX = 40, LINES_MAX = 1023 };

/* Past this a JSON number is no longer exact. */
#define INTEGER_MAX (INT64_C(1) << 53)

/* ---- Errors ---- */

void parse_blame(parser *p, const cJSON *node) {
    json_blame(p->source.document, node, p->error);
    p->failed = true;
}

void parse_fail(parser *p, const cJSON *node, const char *format, ...) {
    if (p->failed) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->error->message, sizeof p->error->message, format, arguments);
    va_end(arguments);
    parse_blame(p, node);
}

void parse_warn(parser *p, const cJSON *node, const char *format, ...) {
    bool is_new = !p->failed && p->warning_count < WARNINGS_MAX;
    for (size_t i = 0; i < p->warning_count; i++) {
        is_new &= p->warned_of[i] != node;
    }
    if (!is_new) {
        return;
    }
    io_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    json_blame(p->source.document, node, &warning);
    p->warned_of[p->warning_count] = node;
    p->warnings[p->warning_count++] = parse_keep(p, warning.message, strlen(warning.message));
}

void parse_unknown(parser *p, const cJSON *node, const char *what, const char *word,
                   const char *const *known) {
    if (p->failed) {
        return;
    }
    io_error_unknown(p->error, what, word, known);
    parse_blame(p, node);
}

void parse_spend(parser *p, const cJSON *node, size_t bytes) {
    p->effort += bytes;
    if (p->effort > LIMIT_FILE_BYTES) {
        parse_fail(p, node, "with its blocks written out, the file is larger than %d MiB",
                   LIMIT_FILE_BYTES >> 20);
    }
}

/* ---- Memory ---- */

struct vec_memory_chunk {
    vec_memory_chunk *earlier;
    size_t used, capacity;
    alignas(max_align_t) unsigned char bytes[];
};

void *parse_alloc(parser *p, size_t count, size_t size) {
    size_t bytes = (count * size / alignof(max_align_t) + 1) * alignof(max_align_t);
    parse_spend(p, p->step.origin.node, bytes);
    vec_memory_chunk *chunk = p->file->memory;
    if (!chunk || bytes > chunk->capacity - chunk->used) {
        size_t capacity = bytes > CHUNK_BYTES / 4 ? bytes + CHUNK_BYTES / 4 : CHUNK_BYTES;
        chunk = io_alloc(1, sizeof *chunk + capacity);
        chunk->earlier = p->file->memory;
        chunk->capacity = capacity;
        p->file->memory = chunk;
    }
    chunk->used += bytes;
    return chunk->bytes + chunk->used - bytes;
}

void *parse_keep(parser *p, const void *bytes, size_t size) {
    void *kept = parse_alloc(p, size + 1, 1);
    return size ? memcpy(kept, bytes, size) : kept;
}

void parse_free_memory(vec_file *file) {
    for (vec_memory_chunk *chunk; (chunk = file->memory); free(chunk)) {
        file->memory = chunk->earlier;
    }
}

/* ---- Structure ---- */

static bool usable(parser *p, const cJSON *node, bool right_type, const char *wanted) {
    if (node && !right_type) {
        parse_fail(p, node, "expected %s", wanted);
    }
    return node && !p->failed;
}

bool parse_object(parser *p, const cJSON *node, const char *const *keys,
                  const char *const *more_keys) {
    if (!usable(p, node, cJSON_IsObject(node), "an object, in { }")) {
        return false;
    }
    const char *known[KEYS_MAX + 1] = {0};
    size_t count = 0;
    for (; *keys && count < KEYS_MAX; keys++) {
        known[count++] = *keys;
    }
    for (; more_keys && *more_keys && count < KEYS_MAX; more_keys++) {
        known[count++] = *more_keys;
    }
    bool seen[KEYS_MAX] = {false};
    for (const cJSON *member = node->child; member && !p->failed; member = member->next) {
        parse_spend(p, member, strlen(member->string));
        int index = io_find_word(member->string, known);
        if (index < 0) {
            parse_unknown(p, member, "key", member->string, known);
        } else if (seen[index]) {
            parse_fail(p, member, "\"%s\" is given twice", known[index]);
        } else {
            seen[index] = true;
        }
    }
    return !p->failed;
}

size_t parse_list(parser *p, const cJSON *node) {
    if (!usable(p, node, cJSON_IsArray(node), "a list, in [ ]")) {
        return 0;
    }
    size_t count = (size_t)cJSON_GetArraySize(node);
    parse_spend(p, node, count);
    return p->failed ? 0 : count;
}

const cJSON *parse_need(parser *p, const cJSON *object, const char *key) {
    const cJSON *member = json_member(object, key);
    if (!member) {
        parse_fail(p, object, "\"%s\" is missing", key);
    }
    return member;
}

/* ---- Values ---- */

const char *parse_text(parser *p, const cJSON *node, const char *otherwise) {
    if (!usable(p, node, cJSON_IsString(node), "a string, in quotes")) {
        return otherwise;
    }
    parse_spend(p, node, strlen(node->valuestring));
    return node->valuestring;
}

bool parse_flag(parser *p, const cJSON *node, bool otherwise) {
    return usable(p, node, cJSON_IsBool(node), "true or false") ? cJSON_IsTrue(node) : otherwise;
}

int64_t parse_integer(parser *p, const cJSON *node, int64_t min, int64_t max, int64_t otherwise) {
    if (!usable(p, node, cJSON_IsNumber(node), "a decimal number, without quotes")) {
        return otherwise;
    }
    double value = node->valuedouble;
    if (!(value >= (double)min && value <= (double)max)) {
        parse_fail(p, node, "%.15g is out of range: it must be %" PRId64 " to %" PRId64, value, min,
                   max);
    } else if (value != floor(value)) {
        parse_fail(p, node, "%.15g is not a whole number", value);
    }
    return p->failed ? otherwise : (int64_t)value;
}

unsigned parse_hex(parser *p, const cJSON *node, unsigned max, unsigned otherwise) {
    if (cJSON_IsNumber(node)) {
        return (unsigned)parse_integer(p, node, 0, max, otherwise);
    }
    if (!usable(p, node, cJSON_IsString(node), "a hex string or a decimal number")) {
        return otherwise;
    }
    uint64_t value;
    const char *text = parse_text(p, node, "");
    if (!p->failed && io_parse_hex(text, max, &value, p->error)) {
        return (unsigned)value;
    }
    if (!p->failed) {
        parse_blame(p, node);
    }
    return otherwise;
}

int parse_word(parser *p, const cJSON *node, const char *what, const char *const *known,
               int otherwise) {
    const char *word = parse_text(p, node, NULL);
    if (!word) {
        return otherwise;
    }
    int index = io_find_word(word, known);
    if (index >= 0) {
        return index;
    }
    parse_unknown(p, node, what, word, known);
    return otherwise;
}

vec_range parse_range(parser *p, const cJSON *node) {
    if (!usable(p, node, cJSON_IsNumber(node) || cJSON_IsObject(node),
                "a number, or a range such as { \"min\": 1, \"max\": 9 }")) {
        return (vec_range){0};
    }
    if (cJSON_IsNumber(node)) {
        uint64_t value = (uint64_t)parse_integer(p, node, 0, INTEGER_MAX, 0);
        return (vec_range){true, value, value};
    }
    if (parse_object(p, node, KEYS("min", "max"), NULL) && !node->child) {
        parse_fail(p, node, "a range needs \"min\", \"max\" or both");
    }
    int64_t min = parse_integer(p, json_member(node, "min"), 0, INTEGER_MAX, 0);
    int64_t max = parse_integer(p, json_member(node, "max"), min, INTEGER_MAX, -1);
    if (min == 0 && max < 0) {
        parse_warn(p, node, "this cannot fail: every value is in the range");
    }
    return (vec_range){true, (uint64_t)min, max < 0 ? UINT64_MAX : (uint64_t)max};
}

static double parse_amount(parser *p, const cJSON *duration, const char *unit) {
    const cJSON *node = json_member(duration, unit);
    if (!usable(p, node, cJSON_IsNumber(node), "a decimal number, without quotes")) {
        return 0;
    }
    if (node->valuedouble < 0) {
        parse_fail(p, node, "a duration cannot be negative");
    } else if (node->valuedouble > (double)LIMIT_RUN_CLOCKS) {
        parse_fail(p, node, "longer than the limit of %d hours", LIMIT_RUN_HOURS);
    }
    return p->failed ? 0 : node->valuedouble;
}

vec_duration parse_duration(parser *p, const cJSON *node, vec_duration otherwise) {
    if (!usable(p, node, cJSON_IsObject(node) && node->child,
                "a duration, such as { \"frames\": 2 }") ||
        !parse_object(p, node, KEYS("frames", "fields", "lines", "clocks", "us", "ms", "seconds"),
                      NULL)) {
        return otherwise;
    }
    vec_duration duration = {0};
    duration.frames = parse_amount(p, node, "frames");
    duration.frames += parse_amount(p, node, "fields") / 2;
    duration.lines = parse_amount(p, node, "lines");
    duration.clocks = parse_amount(p, node, "clocks");
    if (duration.clocks != floor(duration.clocks)) {
        parse_fail(p, json_member(node, "clocks"), "clocks must be whole");
    }
    duration.clocks += parse_amount(p, node, "us") * LL_CLOCKS_PER_US;
    duration.clocks += parse_amount(p, node, "ms") * (LL_CLOCKS_PER_US * 1000);
    duration.clocks += parse_amount(p, node, "seconds") * LL_CLOCK_HZ;
    if (vec_clocks(duration, LL_PAL) > LIMIT_RUN_CLOCKS) {
        parse_fail(p, node, "longer than the limit of %d hours", LIMIT_RUN_HOURS);
    }
    return p->failed ? otherwise : duration;
}

vec_place parse_place(parser *p, const cJSON *node) {
    vec_place place = {VEC_ANY, VEC_ANY, VEC_ANY};
    if (!usable(p, node, cJSON_IsObject(node) && node->child,
                "a place, such as { \"line\": 21, \"clock\": 0 }") ||
        !parse_object(p, node, KEYS("field", "line", "clock"), NULL)) {
        return place;
    }
    place.field = (int)parse_integer(p, json_member(node, "field"), 1, 2, VEC_ANY);
    place.line = (int)parse_integer(p, json_member(node, "line"), 1, LINES_MAX, VEC_ANY);
    place.clock =
        (int)parse_integer(p, json_member(node, "clock"), 0, LL_LINE_CLOCKS_MAX - 1, VEC_ANY);
    return place;
}
