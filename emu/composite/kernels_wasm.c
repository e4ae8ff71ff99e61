/* The kernels in WebAssembly's 128-bit vectors. A browser needs them to decode in real time. */
#include "emu/composite/kernels.h"

#if LL_HAVE_WASM_SIMD
#include <wasm_simd128.h>

enum { STEP = 8 }; /* samples in a vector */

static inline v128_t load(const int16_t *from) {
    return wasm_v128_load(from);
}

/* As ll_product(), which wraps where the instruction saturates: at -1 times -1. */
static inline v128_t product(v128_t a, v128_t b) {
    const v128_t wraps = wasm_i16x8_eq(wasm_i16x8_max(a, b), wasm_i16x8_splat(INT16_MIN));
    return wasm_v128_xor(wasm_i16x8_q15mulr_sat(a, b), wraps);
}

static inline v128_t descale(v128_t sums) {
    return wasm_i32x4_shr(wasm_i32x4_add(sums, wasm_i32x4_splat(LL_ONE / 2)), LL_FRACTION_BITS);
}

/* The sums of neighbouring lanes: a's two, then b's. */
static inline v128_t add_pairs(v128_t a, v128_t b) {
    return wasm_i32x4_add(wasm_i32x4_shuffle(a, b, 0, 2, 4, 6),
                          wasm_i32x4_shuffle(a, b, 1, 3, 5, 7));
}

static inline v128_t resample_four(const int16_t *in, uint32_t position, uint32_t step,
                                   const ll_resampler_taps *taps) {
    v128_t parts[4];
    for (size_t i = 0; i < 4; i++, position += step) {
        const uint32_t fraction = position & ((1U << LL_POSITION_BITS) - 1);
        parts[i] = wasm_i32x4_dot_i16x8(
            load(in + (position >> LL_POSITION_BITS)),
            load(taps->phases[fraction >> (LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS)]));
    }
    return descale(add_pairs(add_pairs(parts[0], parts[1]), add_pairs(parts[2], parts[3])));
}

static void resample(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                     uint32_t step, const ll_resampler_taps *taps) {
    in -= LL_RESAMPLER_TAPS / 2 - 1;
    for (size_t i = 0; i < count; i += STEP, position += STEP * step) {
        wasm_v128_store(
            out + i, wasm_i16x8_narrow_i32x4(resample_four(in, position, step, taps),
                                             resample_four(in, position + 4 * step, step, taps)));
    }
}

/* From each of four starts, the filter's results at four samples, two apart. */
static inline void convolve(const int16_t *in, const size_t starts[4], const ll_filter *filter,
                            v128_t results[4]) {
    v128_t sums[4] = {0};
    for (size_t k = 0; k < filter->count; k += 2) {
        const v128_t pair = wasm_v128_load32_splat(&filter->taps[k]);
        for (size_t run = 0; run < 4; run++) {
            sums[run] =
                wasm_i32x4_add(sums[run], wasm_i32x4_dot_i16x8(load(in + starts[run] + k), pair));
        }
    }
    for (size_t run = 0; run < 4; run++) {
        results[run] = descale(sums[run]);
    }
}

static inline v128_t interleave(v128_t evens, v128_t odds) {
    return wasm_i16x8_narrow_i32x4(wasm_i32x4_shuffle(evens, odds, 0, 4, 1, 5),
                                   wasm_i32x4_shuffle(evens, odds, 2, 6, 3, 7));
}

static void filter(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    static const size_t starts[] = {0, 1, STEP, STEP + 1};
    v128_t sums[4];
    for (size_t i = 0; i < count; i += LL_LANES) {
        convolve(in + i - filter->count / 2, starts, filter, sums);
        wasm_v128_store(out + i, interleave(sums[0], sums[1]));
        wasm_v128_store(out + i + STEP, interleave(sums[2], sums[3]));
    }
}

static void decimate(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    static const size_t starts[] = {0, STEP, 2 * STEP, 3 * STEP};
    v128_t sums[4];
    for (size_t i = 0; i < count; i += LL_LANES) {
        convolve(in + 2 * i - filter->count / 2, starts, filter, sums);
        wasm_v128_store(out + i, wasm_i16x8_narrow_i32x4(sums[0], sums[1]));
        wasm_v128_store(out + i + STEP, wasm_i16x8_narrow_i32x4(sums[2], sums[3]));
    }
}

static void scale(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling) {
    const ll_affine affine = ll_affine_of(scaling);
    const v128_t factor = wasm_i16x8_splat((int16_t)affine.factor);
    const v128_t bias = wasm_i32x4_splat(affine.bias);
    const uint32_t shift = (uint32_t)affine.shift;
    for (size_t i = 0; i < count; i += STEP) {
        const v128_t low = wasm_i32x4_extmul_low_i16x8(load(in + i), factor);
        const v128_t high = wasm_i32x4_extmul_high_i16x8(load(in + i), factor);
        v128_t scaled = wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(low, bias), shift),
                                                wasm_i32x4_shr(wasm_i32x4_add(high, bias), shift));
        scaled = wasm_i16x8_add_sat(scaled, wasm_i16x8_splat(scaling.to));
        wasm_v128_store(out + i,
                        wasm_i16x8_min(wasm_i16x8_max(scaled, wasm_i16x8_splat(scaling.least)),
                                       wasm_i16x8_splat(scaling.most)));
    }
}

/* ll_fast_sine() of eight phases, a step apart. No factor here can be -1. */
static inline v128_t sines_from(uint32_t phase, uint32_t step) {
    const v128_t first = wasm_u32x4_make(phase, phase + step, phase + 2 * step, phase + 3 * step);
    const v128_t second = wasm_i32x4_add(first, wasm_u32x4_splat(4 * step));
    const v128_t turns = wasm_i16x8_shuffle(first, second, 1, 3, 5, 7, 9, 11, 13, 15);
    const v128_t in_half = wasm_v128_and(turns, wasm_i16x8_splat(INT16_MAX));
    const v128_t folded =
        wasm_u16x8_min(in_half, wasm_i16x8_sub(wasm_i16x8_splat(INT16_MIN), in_half));
    const v128_t x = wasm_i16x8_add_sat(folded, folded);
    const v128_t square = wasm_i16x8_q15mulr_sat(x, x);
    v128_t sum = wasm_i16x8_q15mulr_sat(square, wasm_i16x8_splat(LL_SINE_C));
    sum = wasm_i16x8_q15mulr_sat(square, wasm_i16x8_add(sum, wasm_i16x8_splat(LL_SINE_B)));
    sum = wasm_i16x8_q15mulr_sat(x, wasm_i16x8_add(sum, wasm_i16x8_splat(LL_SINE_A)));
    const v128_t sign = wasm_i16x8_shr(turns, 15);
    return wasm_i16x8_sub(wasm_v128_xor(wasm_i16x8_add_sat(sum, sum), sign), sign);
}

static void oscillate(int16_t *out, size_t count, uint32_t phase, uint32_t step) {
    const v128_t sines[] = {sines_from(0, step), sines_from(STEP * step, step)};
    const v128_t cosines[] = {sines_from(LL_QUARTER_TURN, step),
                              sines_from(LL_QUARTER_TURN + STEP * step, step)};
    for (size_t i = 0; i < count; phase += STEP * LL_LANES * step) {
        int16_t block_sines[STEP], block_cosines[STEP];
        wasm_v128_store(block_sines, sines_from(phase, LL_LANES * step));
        wasm_v128_store(block_cosines, sines_from(phase + LL_QUARTER_TURN, LL_LANES * step));
        for (size_t block = 0; block < STEP && i < count; block++) {
            for (size_t half = 0; half < 2; half++, i += STEP) {
                wasm_v128_store(
                    out + i,
                    wasm_i16x8_add_sat(
                        wasm_i16x8_q15mulr_sat(sines[half], wasm_i16x8_splat(block_cosines[block])),
                        wasm_i16x8_q15mulr_sat(cosines[half],
                                               wasm_i16x8_splat(block_sines[block]))));
            }
        }
    }
}

static void mix(int16_t *out, const int16_t *in, const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i += STEP) {
        wasm_v128_store(out + i, product(load(in + i), load(carrier + i)));
    }
}

static void modulate(int16_t *wave, const int16_t *in, const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i += STEP) {
        const v128_t half = product(load(in + i), load(carrier + i));
        wasm_v128_store(wave + i,
                        wasm_i16x8_add_sat(load(wave + i), wasm_i16x8_add_sat(half, half)));
    }
}

static inline v128_t distance(v128_t a, v128_t b) {
    return wasm_i16x8_sub(wasm_i16x8_max(a, b), wasm_i16x8_min(a, b));
}

/* The weight is never negative. */
static inline v128_t blend(v128_t above, v128_t here, v128_t below, v128_t weight) {
    const v128_t neighbours = wasm_i16x8_add(wasm_i16x8_shr(above, 1), wasm_i16x8_shr(below, 1));
    return wasm_i16x8_add_sat(here,
                              wasm_i16x8_q15mulr_sat(wasm_i16x8_sub_sat(neighbours, here), weight));
}

static void comb(int16_t *u, int16_t *v, const ll_quadrature lines[3], size_t count,
                 uint16_t tolerance) {
    for (size_t i = 0; i < count; i += STEP) {
        const v128_t u_above = load(lines[0].u + i), u_below = load(lines[2].u + i);
        const v128_t v_above = load(lines[0].v + i), v_below = load(lines[2].v + i);
        const v128_t difference =
            wasm_u16x8_add_sat(distance(u_above, u_below), distance(v_above, v_below));
        const v128_t excess = wasm_u16x8_sub_sat(difference, wasm_u16x8_splat(tolerance));
        const v128_t weight = wasm_i16x8_shl(
            wasm_u16x8_sub_sat(wasm_i16x8_splat(LL_COMB_FADE), excess), 14 - LL_COMB_FADE_BITS);
        wasm_v128_store(u + i, blend(u_above, load(lines[1].u + i), u_below, weight));
        wasm_v128_store(v + i, blend(v_above, load(lines[1].v + i), v_below, weight));
    }
}

static int32_t correlate(const int16_t *in, const int16_t *carrier, size_t count) {
    v128_t sums = wasm_i32x4_splat(0);
    for (size_t i = 0; i < count; i += STEP) {
        sums = wasm_i32x4_add(
            sums, wasm_i32x4_extadd_pairwise_i16x8(product(load(in + i), load(carrier + i))));
    }
    sums = add_pairs(sums, sums);
    return wasm_i32x4_extract_lane(add_pairs(sums, sums), 0);
}

const ll_kernels ll_wasm_kernels = {resample, filter,   decimate, scale,    oscillate,
                                    mix,      modulate, comb,     correlate};
#endif
