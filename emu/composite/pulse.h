/* Finding a sync pulse in a stretch of input, and measuring it. */
#ifndef LL_COMPOSITE_PULSE_H
#define LL_COMPOSITE_PULSE_H

#include "emu/composite/resampler.h"

enum {
    LL_SYNC_LEVEL_BITS = 8, /* the fraction of a level */
    LL_SYNC_HEIGHT_LEAST = 8 << LL_SYNC_LEVEL_BITS,
    LL_LINE_SYNC_LEAST_CLOCKS = 76, /* 2.8 us: anything shorter is an equalising pulse */
    LL_LINE_SYNC_MOST_CLOCKS = 190, /* 7 us */
    LL_PULSE_REACH_CLOCKS = 290,    /* how far from its place a pulse can be looked for */
};

/* Levels are in the input's own units. */
typedef struct ll_pulse {
    int32_t edge; /* the fall through half height, in input time */
    int32_t width_clocks;
    int32_t tip, porch, noise;
    bool is_line_sync;
} ll_pulse;

/* The first pulse within `reach` clocks of time 0, for a signal with these levels. */
bool ll_pulse_find(const ll_stretch *stretch, int32_t reach, int32_t blanking, int32_t height,
                   ll_pulse *pulse);

typedef enum ll_search_result { LL_FOUND_FLAT, LL_FOUND_NO_PULSE, LL_FOUND_PULSE } ll_search_result;

/* With no levels to go by: the lowest pulse in a whole line. */
ll_search_result ll_pulse_search(const ll_stretch *stretch, ll_pulse *pulse);

#endif
