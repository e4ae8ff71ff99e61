/* `check` steps: those that take no time, and the life of a watch for those that do. */
#include "frontend/engine/runner/watch.h"

#include "frontend/engine/runner/words.h"

#include <inttypes.h>

io_buffer *watch_complain(run_watch *watch, const ll_place *place) {
    if (watch->complaint.size) {
        return NULL;
    }
    watch->complaint_place = place ? *place : run_status(watch->run, watch->step).place;
    return &watch->complaint;
}

void watch_expect(run_watch *watch, const ll_place *place, const char *what, vec_range wanted,
                  uint64_t got) {
    io_buffer *text = vec_within(wanted, got) ? NULL : watch_complain(watch, place);
    if (!text) {
        return;
    }
    io_buffer_print(text, "%s: wanted ", what);
    words_range(text, wanted);
    io_buffer_print(text, ", got %" PRIu64, got);
}

ll_place span_place(const ll_span *span, size_t offset) {
    ll_place place = span->place;
    place.clock += offset;
    place.line_clock += (uint32_t)offset;
    return place;
}

const uint8_t *watch_lane(run_watch *watch, const ll_span *span) {
    const uint8_t *bytes = watch->check->second_lane ? span->second_bytes : span->bytes;
    io_buffer *text = bytes ? NULL : watch_complain(watch, &span->place);
    if (text) {
        io_buffer_print(text, "there is no lane 2: the port is not in a 54 MHz mode");
    }
    return bytes;
}

/* Another user of the board may run it past the check's end. */
static void tap(void *user, const ll_span *span) {
    run_watch *watch = user;
    uint64_t end_clock = watch->run->at.walk.end_clock;
    if (span->place.clock >= end_clock || watch->complete) {
        return;
    }
    ll_span part = *span;
    if (part.clocks > end_clock - part.place.clock) {
        part.clocks = (size_t)(end_clock - part.place.clock);
    }
    watch->kind->see(watch, &part);
    watch->seen += part.clocks;
}

static run_watch *watch_new(runner *run, const vec_step *step) {
    static const watcher *const kinds[] = {
        [VEC_CHECK_BYTES] = &watch_bytes,     [VEC_CHECK_PINS] = &watch_pins,
        [VEC_CHECK_EDGES] = &watch_edges,     [VEC_CHECK_PULSES] = &watch_edges,
        [VEC_CHECK_PIXELS] = &watch_pixels,   [VEC_CHECK_FIELDS] = &watch_fields,
        [VEC_CHECK_PACKETS] = &watch_packets, [VEC_CHECK_STREAM] = &watch_stream,
        [VEC_CHECK_HASH] = &watch_hash,
    };
    run_watch *watch = io_alloc(1, sizeof *watch);
    const watcher *kind = kinds[step->check->kind];
    *watch = (run_watch){.run = run, .step = step, .check = step->check, .kind = kind};
    watch->state = io_alloc(1, kind->state_bytes ? kind->state_bytes(step->check) : 1);
    if (kind->begin) {
        kind->begin(watch);
    }
    bool hashes_pins = kind == &watch_hash && step->check->hash.of_pins;
    ll_tap_detail detail = hashes_pins ? LL_TAP_PINS : kind->detail;
    if (ll_tap_add(run_chip(run, step), run_channel(step), detail, tap, watch) != LL_OK &&
        watch_complain(watch, NULL)) {
        io_buffer_print(&watch->complaint, "the channel has too many outputs to be checked too");
    }
    return watch;
}

void watch_free(run_watch *watch) {
    if (!watch) {
        return;
    }
    ll_tap_remove(run_chip(watch->run, watch->step), run_channel(watch->step), tap, watch);
    if (watch->reader) {
        ll_reader_free(watch->reader);
    }
    io_buffer_free(&watch->complaint);
    free(watch->state);
    free(watch);
}

static bool work_watch(runner *run, const vec_step *step, uint64_t limit) {
    if (!run->watch) {
        run->watch = watch_new(run, step);
    }
    run_watch *watch = run->watch;
    run_walk *at = &run->at.walk;
    while (watch->kind->see_line_start && !watch->complete && at->poll_clock < at->end_clock) {
        if (!run_until(run, at->poll_clock, limit)) {
            return false;
        }
        ll_status status = run_status(run, step);
        watch->kind->see_line_start(watch, &status);
        at->poll_clock = next_line_clock(&status);
    }
    if (!watch->complete && !run_until(run, at->end_clock, limit)) {
        return false;
    }
    if (watch->reader) {
        ll_reader_finish(watch->reader);
    }
    if (watch->kind->judge) {
        watch->kind->judge(watch);
    }
    if (watch->complaint.size) {
        run_fail(run, step, &watch->complaint_place, "%s", watch->complaint.data);
    }
    watch_free(watch);
    run->watch = NULL;
    return true;
}

static void check_now(runner *run, const vec_step *step) {
    io_buffer text = {0};
    if (step->check->kind == VEC_CHECK_STATUS) {
        ll_status status = run_status(run, step);
        status_holds(step->check->status, &status, &text);
    } else {
        ll_chip *chip = run_chip(run, step);
        words_pin_differences(&text, ll_chip_model(chip), step->check->pins,
                              ll_next_pins(chip, run_channel(step)));
    }
    if (text.size) {
        run_fail(run, step, NULL, "%s", text.data);
    }
    io_buffer_free(&text);
}

bool work_check(runner *run, const vec_step *step, uint64_t limit) {
    vec_check_kind kind = step->check->kind;
    if (kind == VEC_CHECK_DIAGNOSTICS) {
        run_judge_diagnostics(run, step);
    } else if (kind == VEC_CHECK_STATUS ||
               (kind == VEC_CHECK_PINS && run->at.walk.end_clock == run->at.walk.begin_clock)) {
        check_now(run, step);
    } else if (!work_watch(run, step, limit)) {
        return false;
    }
    run->at.expectations++;
    return true;
}
