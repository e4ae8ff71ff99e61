#include "frontend/engine/diff/compare.h"

#include <inttypes.h>
#include <string.h>

typedef struct line_pair {
    const ll_stream_line *a, *b;
    const compare_options *options;
    comparison *result;
    difference *found;
    uint8_t *marks;
} line_pair;

static bool has_sav(const ll_stream_line *line) {
    return line->sav.state != LL_CODE_ABSENT;
}

/* Whether this is the line's first difference, which then gets its place. */
static bool is_first(const line_pair *pair, const char *id, size_t index_a, size_t index_b) {
    if (pair->found->id) {
        return false;
    }
    pair->found->id = id;
    pair->found->clocks[0] = (uint32_t)index_a;
    pair->found->clocks[1] = (uint32_t)index_b;
    return true;
}

static void note_byte(const line_pair *pair, const char *id, size_t index_a, size_t index_b) {
    if (pair->marks) {
        pair->marks[index_a] = DIFF_DIFFERENT;
    }
    if (is_first(pair, id, index_a, index_b)) {
        char what[120];
        ll_stream_line unnumbered = *pair->a;
        unnumbered.place.line = 0;
        ll_line_byte_text(&unnumbered, index_a, what, sizeof what);
        snprintf(pair->found->text, sizeof pair->found->text, "%02Xh against %02Xh: %s",
                 pair->a->bytes[index_a], pair->b->bytes[index_b], what);
    }
}

static void compare_timing(const line_pair *pair) {
    const ll_stream_line *a = pair->a;
    const ll_stream_line *b = pair->b;
    char *text = pair->found->text;
    const size_t capacity = sizeof pair->found->text;
    if (!a->whole || !b->whole) {
        return;
    }
    if (has_sav(a) != has_sav(b)) {
        is_first(pair, "timing", has_sav(a) ? a->sav.start : 0, has_sav(b) ? b->sav.start : 0);
        snprintf(text, capacity, "only the %s capture has an SAV on this line",
                 has_sav(a) ? "first" : "second");
    } else if (has_sav(a) && a->sav.start != b->sav.start) {
        is_first(pair, "timing", a->sav.start, b->sav.start);
        snprintf(text, capacity, "SAV is at clock %" PRIu32 " against %" PRIu32, a->sav.start,
                 b->sav.start);
    } else if (a->length != b->length) {
        const uint32_t end = a->length < b->length ? a->length : b->length;
        is_first(pair, "timing", end, end);
        snprintf(text, capacity, "the line is %" PRIu32 " bytes long against %" PRIu32, a->length,
                 b->length);
    }
}

static bool is_in_code(const ll_code *code, size_t index) {
    return code->state != LL_CODE_ABSENT && index >= code->start && index < code->start + 4U;
}

static bool is_in_packet(const ll_stream_line *line, size_t index) {
    for (size_t i = 0; i < line->packet_count; i++) {
        if (index >= line->packets[i]->start &&
            index - line->packets[i]->start < line->packets[i]->length) {
            return true;
        }
    }
    return false;
}

static void compare_sample(const line_pair *pair, size_t index_a, size_t index_b) {
    const unsigned error = (unsigned)abs(pair->a->bytes[index_a] - pair->b->bytes[index_b]);
    comparison *result = pair->result;
    result->largest_error = error > result->largest_error ? error : result->largest_error;
    if (error > pair->options->tolerance) {
        result->differing_samples++;
        note_byte(pair, "sample", index_a, index_b);
        return;
    }
    result->tolerated_samples++;
    if (pair->marks) {
        pair->marks[index_a] = DIFF_TOLERATED;
    }
}

static void compare_range(const line_pair *pair, size_t from_a, size_t from_b, size_t count) {
    const ll_stream_line *a = pair->a;
    const ll_stream_line *b = pair->b;
    if (memcmp(a->bytes + from_a, b->bytes + from_b, count) == 0) {
        return;
    }
    for (size_t i = from_a, k = from_b; i < from_a + count; i++, k++) {
        if (a->bytes[i] == b->bytes[k]) {
            continue;
        }
        if (i < a->active_start && (is_in_code(&a->eav, i) || is_in_code(&a->sav, i) ||
                                    is_in_code(&b->eav, k) || is_in_code(&b->sav, k))) {
            note_byte(pair, "code", i, k);
        } else if (pair->options->timing_only) {
            continue;
        } else if (is_in_packet(a, i) || is_in_packet(b, k)) {
            note_byte(pair, "packet", i, k);
        } else if (i >= a->active_start) {
            compare_sample(pair, i, k);
        } else {
            note_byte(pair, "blanking", i, k);
        }
    }
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

bool compare_lines(const ll_stream_line *a, const ll_stream_line *b, const compare_options *options,
                   comparison *result, difference *found, uint8_t *marks) {
    const line_pair pair = {a, b, options, result, found, marks};
    found->id = NULL;
    compare_timing(&pair);
    if (found->id && marks) {
        const size_t from = least(found->clocks[0], a->length > 4 ? a->length - 4 : 0);
        memset(marks + from, DIFF_DIFFERENT, least(4, a->length - from));
    }
    if (!has_sav(a) || !has_sav(b)) {
        compare_range(&pair, 0, 0, least(a->length, b->length));
        return found->id;
    }
    /* From the EAV on, and from the SAV on, so that a longer blanking does not shift the picture.
     */
    const size_t sav_a = least(a->sav.start, a->length);
    const size_t sav_b = least(b->sav.start, b->length);
    compare_range(&pair, 0, 0, least(sav_a, sav_b));
    const size_t rest = least(a->length - sav_a, b->length - sav_b);
    compare_range(&pair, sav_a, sav_b, options->timing_only ? least(rest, 4) : rest);
    return found->id;
}
