/* Checks on the data port's bytes as they are: bytes, pixels and hashes. */
#include "frontend/engine/runner/watch.h"

#include "frontend/engine/runner/words.h"

#include <inttypes.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* ---- Bytes ---- */

typedef struct bytes_state {
    bool differs, floats;
    size_t index; /* of the first that differs */
    ll_place place;
    uint16_t got[];
} bytes_state;

static size_t bytes_size(const vec_check *check) {
    return sizeof(bytes_state) + check->bytes.count * sizeof(uint16_t);
}

static void see_bytes(run_watch *watch, const ll_span *span) {
    bytes_state *state = watch->state;
    vec_values wanted = watch->check->bytes;
    const uint8_t *bytes = watch_lane(watch, span);
    for (size_t i = 0, index = (size_t)watch->seen; bytes && i < span->clocks; i++, index++) {
        state->got[index] = bytes[i];
        if (state->differs || !((bytes[i] ^ wanted.items[index]) & wanted.masks[index])) {
            continue;
        }
        state->differs = true;
        state->floats = span->port & LL_DATA_FLOATS;
        state->index = index;
        state->place = span_place(span, i);
    }
}

static void judge_bytes(run_watch *watch) {
    const bytes_state *state = watch->state;
    vec_values wanted = watch->check->bytes;
    io_buffer *text = state->differs ? watch_complain(watch, &state->place) : NULL;
    if (!text) {
        return;
    }
    io_buffer_print(text, "wanted ");
    words_values(text, wanted, state->index, 8);
    io_buffer_print(text, "\ngot    ");
    words_values(text, (vec_values){wanted.count, state->got, NULL}, state->index, 8);
    io_buffer_print(text, "\nthe first difference is at offset %zu%s", state->index,
                    state->floats ? ", where the port floats" : "");
}

const watcher watch_bytes = {.state_bytes = bytes_size, .see = see_bytes, .judge = judge_bytes};

/* ---- Pixels ---- */

typedef struct pixels_state {
    ll_place start;
    ll_layout layout;
    uint8_t line[LL_LINE_CLOCKS_MAX];
} pixels_state;

static size_t pixels_size(const vec_check *check) {
    (void)check;
    return sizeof(pixels_state);
}

static void begin_pixels(run_watch *watch) {
    ll_status status = run_status(watch->run, watch->step);
    ((pixels_state *)watch->state)->start = status.place;
    watch->run->at.walk.end_clock = next_line_clock(&status);
}

static void see_pixels(run_watch *watch, const ll_span *span) {
    pixels_state *state = watch->state;
    const uint8_t *bytes = watch_lane(watch, span);
    if (bytes && span->place.line_clock + span->clocks <= sizeof state->line) {
        memcpy(state->line + span->place.line_clock, bytes, span->clocks);
    }
    state->layout = watch->check->second_lane ? span->second_layout : span->layout;
}

static void judge_pixel(run_watch *watch, const vec_pixels *wanted, unsigned x) {
    static const char *const names[] = {"Y", "Cb", "Cr"};
    const pixels_state *state = watch->state;
    const unsigned offsets[] = {2 * x + 1, 4 * (x / 2), 4 * (x / 2) + 2};
    for (size_t i = 0; i < IO_COUNT(names); i++) {
        ll_place place = state->start;
        place.line_clock = (state->layout.first_clock + offsets[i]) % LL_LINE_CLOCKS_MAX;
        place.clock += place.line_clock;
        int got = state->line[place.line_clock];
        unsigned tolerance = watch->check->pixels.tolerance;
        if (wanted->colour[i] == VEC_ANY || (unsigned)abs(got - wanted->colour[i]) <= tolerance ||
            !watch_complain(watch, &place)) {
            continue;
        }
        io_buffer_print(&watch->complaint, "%s of pixel %u: wanted %d", names[i], x,
                        wanted->colour[i]);
        if (tolerance) {
            io_buffer_print(&watch->complaint, " within %u", tolerance);
        }
        io_buffer_print(&watch->complaint, ", got %d", got);
    }
}

static void judge_pixels(run_watch *watch) {
    const pixels_state *state = watch->state;
    unsigned width = state->layout.content == LL_CONTENT_NONE ? 0 : state->layout.clocks / 2U;
    for (size_t i = 0; i < watch->check->count; i++) {
        const vec_pixels *wanted = &watch->check->pixels.runs[i];
        if (wanted->x + wanted->count > width && watch_complain(watch, &state->start)) {
            io_buffer_print(&watch->complaint, "wanted pixel %u, but the line has %u pixels",
                            wanted->x + wanted->count - 1, width);
        }
        for (unsigned x = wanted->x; x < wanted->x + wanted->count && x < width; x++) {
            judge_pixel(watch, wanted, x);
        }
    }
}

const watcher watch_pixels = {
    .state_bytes = pixels_size, .begin = begin_pixels, .see = see_pixels, .judge = judge_pixels};

/* ---- Hashes ---- */

static size_t hash_size(const vec_check *check) {
    (void)check;
    return sizeof(XXH3_state_t) + _Alignof(XXH3_state_t);
}

static XXH3_state_t *hash_state(const run_watch *watch) {
    size_t alignment = _Alignof(XXH3_state_t);
    char *state = watch->state;
    return (XXH3_state_t *)(void *)(state + (alignment - (uintptr_t)state % alignment));
}

static void begin_hash(run_watch *watch) {
    XXH3_64bits_reset(hash_state(watch));
}

static void see_hash(run_watch *watch, const ll_span *span) {
    uint8_t bytes[LL_LINE_CLOCKS_MAX * sizeof(ll_pins)];
    size_t count = 0;
    if (!watch->check->hash.of_pins && !span->second_bytes) {
        XXH3_64bits_update(hash_state(watch), span->bytes, span->clocks);
        return;
    }
    for (size_t i = 0; i < span->clocks; i++) {
        if (watch->check->hash.of_pins) {
            for (size_t byte = 0; byte < sizeof(ll_pins); byte++) {
                bytes[count++] = (uint8_t)(span->pins[i] >> 8 * byte);
            }
        } else {
            bytes[count++] = span->bytes[i];
            bytes[count++] = span->second_bytes[i];
        }
    }
    XXH3_64bits_update(hash_state(watch), bytes, count);
}

static void judge_hash(run_watch *watch) {
    const runner *run = watch->run;
    uint64_t got = XXH3_64bits_digest(hash_state(watch));
    for (const run_hooks *hooks = run->hooks; hooks < run->hooks + run->hook_count; hooks++) {
        if (hooks->hash && hooks->hash(hooks->user, watch->step, got)) {
            return;
        }
    }
    bool recorded = watch->check->hash.recorded;
    if ((recorded && got == watch->check->hash.value) || !watch_complain(watch, NULL)) {
        return;
    }
    if (recorded) {
        io_buffer_print(&watch->complaint, "hash: wanted %016" PRIx64 ", got %016" PRIx64,
                        watch->check->hash.value, got);
    } else {
        io_buffer_print(&watch->complaint,
                        "the hash is %016" PRIx64 "; `linelock test --record` writes it in", got);
    }
}

const watcher watch_hash = {
    .state_bytes = hash_size, .begin = begin_hash, .see = see_hash, .judge = judge_hash};
