/* The stretch of input around one line, and the resampler that reads it on any clock.
 *
 * Times here are input time: 27 MHz clocks as the signal's stated sample rate has them, with
 * LL_TIME_BITS of fraction, from where the line's 0H is expected. */
#ifndef LL_COMPOSITE_RESAMPLER_H
#define LL_COMPOSITE_RESAMPLER_H

#include "emu/composite/kernels/kernels.h"

enum {
    LL_TIME_BITS = 16,
    LL_TIME_CLOCK = 1 << LL_TIME_BITS,
    LL_PACE_BITS = 24, /* a pace is the input time of one output sample */
    LL_PACE_STEADY = 1 << LL_PACE_BITS,
    LL_STRETCH_BEFORE_CLOCKS = 304,
    LL_STRETCH_AFTER_CLOCKS = 2112,
    LL_STRETCH_SAMPLES_MAX = 3616, /* at 40 MHz */
    LL_SAMPLES_VOLT = 32768,       /* at unity gain */
};

/* A place in a signal's samples. */
typedef struct ll_cursor {
    uint64_t sample;
    uint16_t fraction;
} ll_cursor;

typedef struct ll_stretch {
    const ll_kernels *kernels;
    const ll_resampler_taps *taps;
    uint32_t rate_hz;
    uint32_t origin; /* time 0, as a resampler position */
    uint64_t first;  /* the number of luma[0], which wraps if it lies before the signal */
    size_t count;
    bool has_chroma;
    _Alignas(32) int16_t luma[LL_STRETCH_SAMPLES_MAX];
    int16_t chroma[LL_STRETCH_SAMPLES_MAX];
} ll_stretch;

/* Sets all but the samples and `has_chroma`. */
void ll_stretch_place(ll_stretch *stretch, ll_cursor cursor, uint32_t rate_hz);

/* Reads `count` samples of the stretch's luma or chroma from time `from`. They must lie inside. */
void ll_stretch_resample(const ll_stretch *stretch, const int16_t *plane, int32_t from,
                         uint32_t pace, size_t count, int16_t *out);

/* The mean of the luma over `time` from `from`, which must lie inside. */
int32_t ll_stretch_mean(const ll_stretch *stretch, int32_t from, int32_t time);

void ll_cursor_advance(ll_cursor *cursor, uint32_t rate_hz, int32_t time);
ll_cursor ll_cursor_after(uint64_t clocks, uint32_t rate_hz);

#endif
