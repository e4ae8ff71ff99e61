/* The decoder's place in the selected signal, and the samples that it reads there. */
#ifndef LL_COMPOSITE_INPUT_H
#define LL_COMPOSITE_INPUT_H

#include "emu/composite/generator.h"

/* What is plugged in, for the time of one call. */
typedef struct ll_feed {
    const ll_source *source; /* at the line that the output is on */
    ll_picture_cache *cache;
    bool vector;
    uint64_t origin_clock; /* when a sampled signal's first sample was due */
    ll_crystal crystal;
} ll_feed;

typedef struct ll_input {
    ll_cursor cursor; /* where the next 0H is expected. An encoded signal's samples are clocks */
    bool is_encoded;
    ll_generator generator;
} ll_input;

uint32_t ll_feed_rate_hz(const ll_feed *feed);

/* Moves to the sample that is due on `clock`. */
void ll_input_place(ll_input *input, const ll_feed *feed, uint64_t clock);

/* The origin at which the cursor's sample would be due on `clock`. A line-locked clock drifts
 * against the signal's own, so this is not the one that the signal began with. */
uint64_t ll_input_origin(const ll_input *input, uint32_t rate_hz, uint64_t clock);

/* Fills in the stretch around the cursor. Where there is no signal its level is `silence`. */
void ll_input_read(ll_input *input, const ll_feed *feed, int16_t silence, ll_stretch *stretch);

void ll_input_state(ll_state *state, ll_input *input);

#endif
