/* The signal arithmetic of the encoder and the decoder, on 16-bit samples.
 *
 * Every count is a multiple of LL_LANES. Results saturate, so any input is safe, and the scalar and
 * vector kernels give the same bits.
 */
#ifndef LL_COMPOSITE_KERNELS_H
#define LL_COMPOSITE_KERNELS_H

#include "emu/support/cpu.h"
#include "emu/support/support.h"

/* A WebAssembly module is built either with vectors or without, so there is no choice to make. */
#if defined(__wasm_simd128__) && !defined(LL_PORTABLE)
#define LL_HAVE_WASM_SIMD 1
#else
#define LL_HAVE_WASM_SIMD 0
#endif

enum {
    LL_LANES = 16,
    LL_FRACTION_BITS = 14, /* of taps and gains */
    LL_ONE = 1 << LL_FRACTION_BITS,
    LL_FILTER_TAPS_MAX = 64,
    LL_RESAMPLER_TAPS = 8,
    LL_RESAMPLER_PHASE_BITS = 7,
    LL_POSITION_BITS = 19, /* the fraction of a resampler position, which leaves 8192 samples */
};

#define LL_QUARTER_TURN UINT32_C(0x40000000)
#define LL_HALF_TURN UINT32_C(0x80000000)

/* out[i] is the sum of taps[k] * in[i + k - count / 2]. The count is even. */
typedef struct ll_filter {
    uint16_t count;
    int16_t taps[LL_FILTER_TAPS_MAX];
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

typedef struct ll_kernels {
    void (*resample)(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                     uint32_t step, const ll_resampler_taps *taps);
    void (*filter)(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter);
    /* As `filter`, but only every second result. */
    void (*decimate)(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter);
    void (*scale)(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling);
    /* A sine of amplitude 32767; a turn is 2^32. Each value is the sine of the sum of its lane's
     * angle and its block's. */
    void (*oscillate)(int16_t *out, size_t count, uint32_t phase, uint32_t step);
    /* The product with a carrier. */
    void (*mix)(int16_t *out, const int16_t *in, const int16_t *carrier, size_t count);
    /* Adds twice the product with a carrier, which undoes `mix` and a low-pass filter. */
    void (*modulate)(int16_t *wave, const int16_t *in, const int16_t *carrier, size_t count);
    /* Weighs three lines 1:2:1. Where those above and below differ by more than `tolerance`, the
     * result fades to the middle one over the next LL_COMB_FADE. */
    void (*comb)(int16_t *u, int16_t *v, const ll_quadrature lines[3], size_t count,
                 uint16_t tolerance);
    /* The sum of the products with a carrier. */
    int32_t (*correlate)(const int16_t *in, const int16_t *carrier, size_t count);
} ll_kernels;

enum { LL_COMB_FADE_BITS = 9, LL_COMB_FADE = 1 << LL_COMB_FADE_BITS };

/* sin(pi x / 2) is close to twice x (A + x^2 (B + x^2 C)), with 15 fraction bits. */
enum { LL_SINE_A = 25728, LL_SINE_B = -10520, LL_SINE_C = 1176 };

extern const ll_kernels ll_scalar_kernels;
#if LL_HAVE_AVX2
extern const ll_kernels ll_avx2_kernels;
#elif LL_HAVE_WASM_SIMD
extern const ll_kernels ll_wasm_kernels;
#endif

static inline const ll_kernels *ll_kernels_for(bool vector) {
#if LL_HAVE_AVX2
    return vector ? &ll_avx2_kernels : &ll_scalar_kernels;
#elif LL_HAVE_WASM_SIMD
    (void)vector;
    return &ll_wasm_kernels;
#else
    (void)vector;
    return &ll_scalar_kernels;
#endif
}

static inline int16_t ll_saturate(int32_t value) {
    return (int16_t)ll_clamp(value, INT16_MIN, INT16_MAX);
}

/* Of two fractions with 15 bits, rounded. */
static inline int16_t ll_product(int16_t a, int16_t b) {
    return (int16_t)((((a * b) >> 14) + 1) >> 1);
}

/* A sine of amplitude 32767, good to about 1 in 4000. */
static inline int16_t ll_fast_sine(uint32_t phase) {
    const int32_t in_half = (int32_t)(phase >> 16) & 0x7FFF;
    const int16_t x = ll_saturate(2 * ll_min(in_half, 0x8000 - in_half));
    const int16_t square = ll_product(x, x);
    const int16_t inner = (int16_t)(LL_SINE_B + ll_product(square, LL_SINE_C));
    const int16_t half = ll_product(x, (int16_t)(LL_SINE_A + ll_product(square, inner)));
    const int16_t magnitude = ll_saturate(2 * half);
    return (int16_t)(phase >> 31 ? -magnitude : magnitude);
}

/* A scaling as (in * factor + bias) >> shift, which cannot overflow. */
typedef struct ll_affine {
    int32_t factor, bias, shift;
} ll_affine;

static inline ll_affine ll_affine_of(ll_scaling scaling) {
    ll_affine affine = {.factor = scaling.gain, .shift = LL_FRACTION_BITS};
    for (; affine.factor > LL_ONE && affine.shift > 1; affine.shift--) {
        affine.factor /= 2;
    }
    affine.factor = ll_min(affine.factor, LL_ONE);
    affine.bias = (1 << (affine.shift - 1)) - scaling.from * affine.factor;
    return affine;
}

#endif
