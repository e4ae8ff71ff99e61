/* Checks on pins over time: levels that hold, edges and pulses. */
#include "frontend/engine/runner/watch.h"

#include "frontend/engine/runner/words.h"

#include <inttypes.h>

static const ll_model *model_of(const run_watch *watch) {
    return ll_chip_model(run_chip(watch->run, watch->step));
}

static void see_pins(run_watch *watch, const ll_span *span) {
    vec_pins wanted = watch->check->pins;
    for (size_t i = 0; i < span->clocks && !watch->complaint.size; i++) {
        if ((span->pins[i] & wanted.mask) == wanted.levels) {
            continue;
        }
        ll_place place = span_place(span, i);
        words_pin_differences(watch_complain(watch, &place), model_of(watch), wanted,
                              span->pins[i]);
    }
}

const watcher watch_pins = {.detail = LL_TAP_PINS, .see = see_pins};

/* ---- Edges and pulses ---- */

typedef struct edge_state {
    vec_level level;
    uint64_t count; /* of edges, or of whole pulses */
    bool in_pulse;
    ll_place pulse_start;
} edge_state;

static size_t edge_size(const vec_check *check) {
    (void)check;
    return sizeof(edge_state);
}

static void take_edge(run_watch *watch, const ll_place *place) {
    edge_state *state = watch->state;
    uint64_t index = state->count++;
    const vec_edge *wanted = index < watch->check->count ? &watch->check->edges[index] : NULL;
    if (wanted && (wanted->to == VEC_ANY || wanted->to == (int)state->level) &&
        vec_within(wanted->line, place->line) && vec_within(wanted->clock, place->line_clock)) {
        return;
    }
    io_buffer *text = watch_complain(watch, place);
    if (!text) {
        return;
    }
    io_buffer_print(text, "edge %" PRIu64 " of %s: wanted ", index + 1,
                    pin_name(model_of(watch), watch->check->pin));
    if (wanted) {
        io_buffer_print(text, "to %s at line ",
                        wanted->to == VEC_ANY ? "any" : level_name((vec_level)wanted->to));
        words_range(text, wanted->line);
        io_buffer_print(text, " clock ");
        words_range(text, wanted->clock);
    }
    io_buffer_print(text, "%s, got to %s at line %u clock %u", wanted ? "" : "none",
                    level_name(state->level), place->line, place->line_clock);
}

static void take_pulse_edge(run_watch *watch, const ll_place *place) {
    edge_state *state = watch->state;
    const vec_pulses *wanted = &watch->check->pulses;
    const ll_place *start = &state->pulse_start;
    if (state->in_pulse) {
        state->count++;
        watch_expect(watch, start, "a pulse's width", wanted->width, place->clock - start->clock);
        watch_expect(watch, start, "a pulse's first line", wanted->line, start->line);
        watch_expect(watch, start, "a pulse's first clock", wanted->clock, start->line_clock);
    }
    state->in_pulse = state->level == wanted->level;
    state->pulse_start = *place;
}

static void see_edges(run_watch *watch, const ll_span *span) {
    edge_state *state = watch->state;
    const vec_check *check = watch->check;
    for (size_t i = 0; i < span->clocks; i++) {
        vec_level before = state->level;
        state->level = pin_level(span->pins[i], check->pin, check->second_lane);
        if (state->level == before || watch->seen + i == 0) {
            continue;
        }
        ll_place place = span_place(span, i);
        (check->kind == VEC_CHECK_EDGES ? take_edge : take_pulse_edge)(watch, &place);
    }
}

static void judge_count(run_watch *watch) {
    const edge_state *state = watch->state;
    const vec_check *check = watch->check;
    bool edges = check->kind == VEC_CHECK_EDGES;
    char *what = io_format("%s of %s, which ends at %s", edges ? "edges" : "whole pulses",
                           pin_name(model_of(watch), check->pin), level_name(state->level));
    watch_expect(watch, NULL, what,
                 edges ? (vec_range){true, check->count, check->count} : check->pulses.count,
                 state->count);
    free(what);
}

const watcher watch_edges = {
    .detail = LL_TAP_PINS, .state_bytes = edge_size, .see = see_edges, .judge = judge_count};
