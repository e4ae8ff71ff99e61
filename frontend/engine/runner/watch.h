/* A check that looks at a span of a channel's output, through a tap. */
#ifndef ENGINE_RUNNER_WATCH_H
#define ENGINE_RUNNER_WATCH_H

#include "frontend/engine/runner/internal.h"

#include <linelock/stream.h>

typedef struct watcher watcher;

struct run_watch {
    runner *run;
    const vec_step *step;
    const vec_check *check;
    const watcher *kind;
    void *state;       /* zeroed, of the size that its kind asks for */
    ll_reader *reader; /* freed with the watch */
    uint64_t seen;     /* clocks before the present span */
    bool complete;     /* set by a kind that finds its own end */
    /* The first thing found wrong: */
    io_buffer complaint;
    ll_place complaint_place;
};

/* All but `see` may be NULL. */
struct watcher {
    ll_tap_detail detail;
    size_t (*state_bytes)(const vec_check *check);
    void (*begin)(run_watch *watch); /* may move the runner's `end_clock` */
    void (*see)(run_watch *watch, const ll_span *span);
    void (*see_line_start)(run_watch *watch, const ll_status *status);
    void (*judge)(run_watch *watch);
};

extern const watcher watch_bytes, watch_pixels, watch_hash;     /* watch_bytes.c */
extern const watcher watch_pins, watch_edges;                   /* watch_pins.c */
extern const watcher watch_fields, watch_packets, watch_stream; /* watch_stream.c */

/* The text to which to add what is wrong; NULL if something was already. `place` may be NULL. */
io_buffer *watch_complain(run_watch *watch, const ll_place *place);
/* Complains with "<what>: wanted 1 to 3, got 4" unless the value is within the range. */
void watch_expect(run_watch *watch, const ll_place *place, const char *what, vec_range wanted,
                  uint64_t got);

ll_place span_place(const ll_span *span, size_t offset);
/* The bytes of the check's lane. NULL, with a complaint, if the port has no such lane. */
const uint8_t *watch_lane(run_watch *watch, const ll_span *span);

#endif
