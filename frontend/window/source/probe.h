/* Fills a scene from a runner's board, and only looks. */
#ifndef WINDOW_SOURCE_PROBE_H
#define WINDOW_SOURCE_PROBE_H

#include "frontend/window/source/source.h"

typedef struct probe_tap {
    struct probe *owner;
    unsigned channel;
    line_gatherer gatherer;
} probe_tap;

typedef struct probe {
    runner *run;
    scene *scene;
    ll_chip *chip;
    source_focus focus;
    bool deaf; /* the taps are off, to save time */
    probe_tap taps[LL_CHANNELS_MAX];
} probe;

void probe_start(probe *self, runner *run, scene *into);
void probe_stop(probe *self);

void probe_focus(probe *self, source_focus focus);
void probe_set_deaf(probe *self, bool deaf);

/* Brings the status, the registers and the diagnostics up to date. */
void probe_look(probe *self);

/* What is plugged into the selected connector, or NULL. */
const vec_input *probe_input(const probe *self);

#endif
