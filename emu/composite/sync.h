/* The sync separator and the line PLL. They find the signal's levels for themselves, so that lock
 * does not depend on the clamp or the gain. */
#ifndef LL_COMPOSITE_SYNC_H
#define LL_COMPOSITE_SYNC_H

#include "emu/composite/pulse.h"
#include "emu/snapshot/state.h"

enum {
    LL_SYNC_REACH_CLOCKS = 140, /* how far from the PLL's place a line can start */
    LL_PERIOD_LEAST_CLOCKS = 1660,
    LL_PERIOD_MOST_CLOCKS = 1788,
};

typedef struct ll_sync {
    bool tracking, locked;
    uint8_t streak;          /* of pulses a line apart, while searching */
    int32_t last_edge;       /* from where the PLL then had it */
    bool has_stepped;        /* that edge was far from the one before, as at a head switch */
    uint8_t confidence;      /* up for each sync that is found, down for each that is not */
    uint16_t age_lines;      /* since tracking began, up to a limit */
    int32_t period;          /* of a line, in input time */
    int32_t mean_period;     /* the same over a field or two, which a tape's wander hardly moves */
    int32_t blanking;        /* these three are in the input's own units */
    int32_t height, noise;   /* of sync, and the mean deviation on its tip */
    int32_t wander;          /* the mean timing error */
    uint16_t unsteady_lines; /* until the timing counts as steady again */
} ll_sync;

/* What the separator made of one line. Times are from where 0H was expected. */
typedef struct ll_sync_line {
    bool found;
    bool is_line_sync;    /* not an equalising or a broad pulse */
    bool broad[2];        /* in each half */
    int32_t width_clocks; /* of the pulse. While searching: of the likeliest, or 0 for none */
    int32_t spacing;      /* while searching: since the last line sync, or 0 */
    bool is_flat;         /* while searching: there is no signal at all */
    int32_t edge;         /* 0H as measured */
    int32_t start;        /* 0H as the PLL has it */
    int32_t advance;      /* to where the next is expected */
    int32_t jump;         /* the part of that which finds a new signal's phase */
} ll_sync_line;

/* Without a signal a line lasts `free_clocks`. */
ll_sync_line ll_sync_next_line(ll_sync *sync, const ll_stretch *stretch, int32_t free_clocks);

/* The noise as 256ths of the height of sync. */
int32_t ll_sync_noise_ratio(const ll_sync *sync);

void ll_sync_state(ll_state *state, ll_sync *sync);

#endif
