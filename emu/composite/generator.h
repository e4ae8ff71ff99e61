/* A source as sampled composite video: a sample a clock, on the scale of LL_SAMPLES_VOLT. */
#ifndef LL_COMPOSITE_GENERATOR_H
#define LL_COMPOSITE_GENERATOR_H

#include "emu/composite/resampler.h"
#include "emu/signal/source.h"

enum { LL_GENERATOR_CLOCKS = 8192, LL_GENERATOR_READ_MAX = 3584 };

/* Lines are drawn ahead of the source, from a copy of it, into rings indexed by the clock. */
typedef struct ll_generator {
    uint64_t line_clock;   /* where the next line to be drawn starts */
    uint64_t filled_clock; /* the rings hold noise, or nothing, up to here */
    int16_t luma[LL_GENERATOR_CLOCKS], chroma[LL_GENERATOR_CLOCKS];

    ll_source ahead; /* not part of the state; here so that the picture cache can know it */
} ll_generator;

/* Reads up to LL_GENERATOR_READ_MAX samples from clock `first` on. The source must not have passed
 * that clock. `chroma` may be NULL, and is set only for S-video. */
void ll_generator_read(ll_generator *generator, const ll_source *source, ll_picture_cache *cache,
                       bool vector, uint64_t first, size_t count, int16_t *luma, int16_t *chroma);

void ll_generator_state(ll_state *state, ll_generator *generator);

#endif
