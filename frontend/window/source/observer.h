/* Fills a scene from a runner's board, and only looks. */
#ifndef WINDOW_SOURCE_OBSERVER_H
#define WINDOW_SOURCE_OBSERVER_H

#include "frontend/window/source/source.h"

typedef struct observer_tap {
    struct observer *owner;
    unsigned channel;
    line_gatherer gatherer;
} observer_tap;

typedef struct observer {
    runner *run;
    scene *scene;
    ll_chip *chip;
    source_focus focus;
    bool paused; /* the taps are off, to save time */
    bool is_miswired;
    uint8_t miswired[256]; /* what each byte then becomes */
    observer_tap taps[LL_CHANNELS_MAX];
} observer;

void observer_start(observer *self, runner *run, scene *into);
void observer_stop(observer *self);

void observer_focus(observer *self, source_focus focus);
void observer_set_paused(observer *self, bool paused);
/* Shows the port as a capture with these wires would have it; see vec_exercise. NULL for none. */
void observer_set_wiring(observer *self, const uint8_t *wiring);

/* Brings the status, the registers and the diagnostics up to date. */
void observer_update(observer *self);

/* What is plugged into the selected connector, or NULL. */
const vec_input *observer_input(const observer *self);

#endif
