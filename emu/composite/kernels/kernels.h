/* The signal arithmetic of the encoder and the decoder, on 16-bit samples.
 *
 * Each kernel is written once, in bodies.h, on a few operations that work on many samples at a
 * time. A lanes_*.h gives those operations for one instruction set, and lanes_plain.h defines them
 * in plain C. Every set gives the same bits for any input, since sums saturate or wrap alike.
 *
 * A count is a multiple of LL_LANES unless its kernel says otherwise. */
#ifndef LL_COMPOSITE_KERNELS_H
#define LL_COMPOSITE_KERNELS_H

#include "emu/support/cpu.h"
#include "emu/support/support.h"

enum {
    LL_LANES = 16,
    LL_FILTER_BLOCK = 5 * LL_LANES,
    LL_FILTER_TERMS_MAX = 32,
    LL_FRACTION_BITS = 14, /* of the resampler's taps and of gains */
    LL_ONE = 1 << LL_FRACTION_BITS,
    LL_RESAMPLER_TAPS = 8,
    LL_RESAMPLER_PHASE_BITS = 7,
    LL_POSITION_BITS = 19, /* the fraction of a resampler position, which leaves 8192 samples */
    LL_OSCILLATOR_COUNT_MAX = 64 * LL_LANES,
    LL_GATE_CLOCKS = 64,
};

#define LL_QUARTER_TURN UINT32_C(0x40000000)
#define LL_HALF_TURN UINT32_C(0x80000000)

/* (in[i + first] + in[i + second]) * gain / 65536, rounded down. */
typedef struct ll_filter_term {
    int16_t first, second, gain;
} ll_filter_term;

/* out[i] is the bias plus the terms. A symmetrical filter needs a term for two taps. One that
 * halves or doubles the rate works on even and odd samples that lie apart in one array. */
typedef struct ll_filter {
    uint16_t count;
    int16_t bias;
    ll_filter_term terms[LL_FILTER_TERMS_MAX];
} ll_filter;

/* The fourth tap of phase 0 falls on the sample itself. */
typedef struct ll_resampler_taps {
    int16_t phases[1 << LL_RESAMPLER_PHASE_BITS][LL_RESAMPLER_TAPS];
} ll_resampler_taps;

/* out = (in - from) * gain + to, kept within least..most. The gain is positive. */
typedef struct ll_scaling {
    int32_t gain;
    int16_t from, to, least, most;
} ll_scaling;

/* A colour signal: U and V, or anything else in phase with sine and cosine. */
typedef struct ll_quadrature {
    const int16_t *u, *v;
} ll_quadrature;

/* What a comb works on. `far` are the lines on which luma in the chroma band has turned over. PAL
 * also has the two that lie between; otherwise `near` is NULL. */
typedef struct ll_comb_lines {
    ll_quadrature here, far[2], near[2];
} ll_comb_lines;

typedef struct ll_kernels {
    void (*resample)(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                     uint32_t step, const ll_resampler_taps *taps);
    /* The count is a multiple of LL_FILTER_BLOCK. */
    void (*filter)(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter);
    /* Between `count` pairs of samples and their even and odd halves. */
    void (*split)(int16_t *even, int16_t *odd, const int16_t *in, size_t count);
    void (*merge)(int16_t *out, const int16_t *even, const int16_t *odd, size_t count);

    /* Returns the greatest result. */
    int16_t (*scale)(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling);
    /* The same, to and from 8-bit codes, for any count from LL_LANES up. */
    void (*to_codes)(uint8_t *out, const int16_t *in, size_t count, ll_scaling scaling);
    void (*from_codes)(int16_t *out, const uint8_t *in, size_t count, ll_scaling scaling);
    /* Adds `in` times 2 + extra / 65536, for any count. */
    void (*accumulate)(int16_t *sum, const int16_t *in, size_t count, int16_t extra);

    /* A sine and a cosine of amplitude 32767; a turn is 2^32. */
    void (*oscillate)(int16_t *sine, int16_t *cosine, size_t count, uint32_t phase, uint32_t step);
    /* Half the sine of each phase; here a turn is 2^16. It may work in place. */
    void (*half_sines)(int16_t *out, const int16_t *phases, size_t count);
    /* The product with a carrier, split into `count` even and odd samples. */
    void (*mix)(int16_t *even, int16_t *odd, const int16_t *in, const int16_t *carrier,
                size_t count);
    /* Adds twice the product with a carrier, which undoes `mix` and a low-pass filter. */
    void (*modulate)(int16_t *wave, const int16_t *even, const int16_t *odd, const int16_t *carrier,
                     size_t count);
    /* The sums of LL_GATE_CLOCKS samples / 65536, times each window, times a sine and a cosine. */
    void (*gate)(int32_t sums[2][2], const int16_t *in, const int16_t *const windows[2],
                 uint32_t phase, uint32_t step);
    /* The angle of each sample, where a turn is 2^16, and 1.65 times its size. Parts stay within
     * 13000. */
    void (*angles)(int16_t *angle, int16_t *size, ll_quadrature in, size_t count);

    /* `likeness` is how far a line is from the neighbour that is most like it. `texture` is the
     * same, or how far the neighbours are from each other if that is less. A great `likeness` is
     * cut unless the lines agree that it is luma. */
    void (*compare)(int16_t *likeness, int16_t *texture, const ll_comb_lines *lines, size_t count);
    /* Weighs the lines 1:2:1, or 1:2:2:2:1. With `likeness`, which needs a sample on each side, no
     * sample moves by more than half of that. */
    void (*comb)(int16_t *u, int16_t *v, const ll_comb_lines *lines, const int16_t *likeness,
                 size_t count);
    /* Fades u and v to `narrow` where `texture` explains what lies between them. */
    void (*narrow)(int16_t *u, int16_t *v, ll_quadrature narrow, const int16_t *texture,
                   size_t count);
} ll_kernels;

/* The reference, and those that every processor of the kind compiled for can run: SSE2, NEON,
 * WebAssembly's SIMD, or else the reference again. */
const ll_kernels *ll_plain_kernels(void);
const ll_kernels *ll_baseline_kernels(void);
#if LL_HAVE_AVX2
const ll_kernels *ll_avx2_kernels(void);
#endif

static inline const ll_kernels *ll_kernels_for(bool has_avx2) {
#if LL_HAVE_AVX2
    return has_avx2 ? ll_avx2_kernels() : ll_baseline_kernels();
#else
    (void)has_avx2;
    return ll_baseline_kernels();
#endif
}

static inline int16_t ll_saturate(int32_t value) {
    return (int16_t)ll_clamp(value, INT16_MIN, INT16_MAX);
}

#endif
