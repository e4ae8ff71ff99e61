/* A horizontal polyphase resampler: from a row of planes to the multiplex Cb Y Cr Y, at any ratio.
 * Planning costs about as much as 50 rows, so keep a plan for as long as its settings hold. */
#ifndef LL_RESAMPLER_H
#define LL_RESAMPLER_H

#include "emu/pixels/controls.h"
#include "emu/pixels/padded.h"

enum {
    LL_POLYPHASE_TAPS = 8,
    LL_POLYPHASE_CENTRE = 3, /* the tap of the sample at or before the position */
    LL_POLYPHASE_PHASES = 32,
    LL_POLYPHASE_UNITY = 128,
    LL_RESAMPLER_PIXEL = 65536, /* the unit of positions */
    LL_RESAMPLER_PIXELS_MAX = 864,
};

/* Weights for each 32nd of a sample. For the vector kernel's sake, each phase sums to
 * LL_POLYPHASE_UNITY with at most 48 in negative weights, and neither a weight nor its sum with the
 * one four taps on is above LL_POLYPHASE_UNITY. */
typedef struct ll_polyphase {
    int16_t weights[LL_POLYPHASE_PHASES][LL_POLYPHASE_TAPS];
} ll_polyphase;

/* A Lanczos low-pass on the `taps` samples (2 to 8) nearest to each position. `band`, 1 to 256, is
 * in 256ths of half the sampling rate; at 256, phase 0 changes nothing. */
void ll_polyphase_low_pass(ll_polyphase *filter, unsigned taps, unsigned band);

/* Output pixel n is taken at input position start + n x step, to the nearest phase. Chroma is sited
 * with the even pixels on both sides. Beyond the row, its first or last sample repeats. */
typedef struct ll_resampling {
    const ll_polyphase *luma, *chroma;
    int32_t start, step; /* in LL_RESAMPLER_PIXEL */
    unsigned pixels;     /* even, and at most LL_RESAMPLER_PIXELS_MAX */
} ll_resampling;

/* The `start` that lines up the left edges of the two pictures, not their first pixels' centres. */
static inline int32_t ll_resampling_aligned_start(int32_t step) {
    return (step - LL_RESAMPLER_PIXEL) / 2;
}

/* A plan: for each output byte, where its samples are and what they weigh. */
typedef struct ll_resampler {
    size_t bytes;
    bool halves; /* the ratio is 2, and each plane keeps to one phase */
    int8_t halving_weights[2][LL_POLYPHASE_TAPS]; /* then chroma's and luma's, negated, in order */
    uint16_t offsets[2 * LL_RESAMPLER_PIXELS_MAX];
    int8_t negated_weights[2 * LL_RESAMPLER_PIXELS_MAX][LL_POLYPHASE_TAPS];
} ll_resampler;

void ll_resampler_plan(ll_resampler *plan, const ll_resampling *resampling);

/* Stores plan->bytes bytes. Of `limits`, only the least and most codes and `chroma_flip` count. */
void ll_resample(const ll_resampler *plan, const ll_padded_row *row, const ll_controls *limits,
                 ll_kernel_width width, uint8_t *bytes);

#endif
