#include "emu/composite/kernels.h"

#if LL_HAVE_AVX2
#include <immintrin.h>
#include <string.h>

LL_AVX2 static inline __m256i load(const int16_t *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

LL_AVX2 static inline void store(int16_t *to, __m256i value) {
    _mm256_storeu_si256((__m256i *)to, value);
}

LL_AVX2 static inline __m256i descale(__m256i sums) {
    return _mm256_srai_epi32(_mm256_add_epi32(sums, _mm256_set1_epi32(LL_ONE / 2)),
                             LL_FRACTION_BITS);
}

/* Two runs of eight 32-bit values, as one of sixteen. */
LL_AVX2 static inline __m256i narrow(__m256i first, __m256i second) {
    return _mm256_permute4x64_epi64(_mm256_packs_epi32(first, second), 0xD8);
}

LL_AVX2 static inline __m256i load_halves(const int16_t *low, const int16_t *high) {
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

static inline const int16_t *phase_at(const ll_resampler_taps *taps, uint32_t position) {
    const uint32_t fraction = position & ((1U << LL_POSITION_BITS) - 1);
    return taps->phases[fraction >> (LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS)];
}

/* The partial sums of one result in the low half, and of the eighth after it in the high half. */
LL_AVX2 static inline __m256i resample_pair(const int16_t *in, uint32_t position, uint32_t step,
                                            const ll_resampler_taps *taps) {
    const uint32_t later = position + 8 * step;
    return _mm256_madd_epi16(
        load_halves(in + (position >> LL_POSITION_BITS), in + (later >> LL_POSITION_BITS)),
        load_halves(phase_at(taps, position), phase_at(taps, later)));
}

/* Adds neighbouring lanes as _mm256_hadd_epi32() does, but faster. */
LL_AVX2 static inline __m256i add_pairs(__m256i a, __m256i b) {
    const __m256 x = _mm256_castsi256_ps(a);
    const __m256 y = _mm256_castsi256_ps(b);
    return _mm256_add_epi32(_mm256_castps_si256(_mm256_shuffle_ps(x, y, 0x88)),
                            _mm256_castps_si256(_mm256_shuffle_ps(x, y, 0xDD)));
}

LL_AVX2 static inline __m256i resample_four(const int16_t *in, uint32_t position, uint32_t step,
                                            const ll_resampler_taps *taps) {
    return descale(add_pairs(add_pairs(resample_pair(in, position, step, taps),
                                       resample_pair(in, position + step, step, taps)),
                             add_pairs(resample_pair(in, position + 2 * step, step, taps),
                                       resample_pair(in, position + 3 * step, step, taps))));
}

/* From each of `runs` starts, the filter's results at eight samples, two apart. */
LL_AVX2 static inline void convolve(const int16_t *in, const size_t *starts, size_t runs,
                                    const int16_t *taps, size_t count, __m256i *sums) {
    for (size_t run = 0; run < runs; run++) {
        sums[run] = _mm256_set1_epi32(LL_ONE / 2);
    }
    for (size_t k = 0; k < count; k += 2) {
        int32_t both = 0;
        memcpy(&both, &taps[k], sizeof both);
        const __m256i pair = _mm256_set1_epi32(both);
        for (size_t run = 0; run < runs; run++) {
            sums[run] =
                _mm256_add_epi32(sums[run], _mm256_madd_epi16(load(in + starts[run] + k), pair));
        }
    }
    for (size_t run = 0; run < runs; run++) {
        sums[run] = _mm256_srai_epi32(sums[run], LL_FRACTION_BITS);
    }
}

LL_AVX2 static inline __m256i interleave(__m256i evens, __m256i odds) {
    return _mm256_packs_epi32(_mm256_unpacklo_epi32(evens, odds),
                              _mm256_unpackhi_epi32(evens, odds));
}

LL_AVX2 static inline __m256i filter_lanes(const int16_t *in, const int16_t *taps, size_t count) {
    __m256i sums[2];
    convolve(in, (const size_t[]){0, 1}, 2, taps, count, sums);
    return interleave(sums[0], sums[1]);
}

LL_AVX2 static void resample(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                             uint32_t step, const ll_resampler_taps *taps) {
    enum { PHASE_SHIFT = LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS };
    const uint32_t drift = (LL_LANES - 1) * (step - (1U << LL_POSITION_BITS));
    in -= LL_RESAMPLER_TAPS / 2 - 1;
    for (size_t i = 0; i < count; i += LL_LANES, position += LL_LANES * step) {
        /* Near 27 MHz, neighbours mostly share a phase, and then this is a plain filter. */
        if ((position + drift) >> PHASE_SHIFT == position >> PHASE_SHIFT) {
            store(out + i, filter_lanes(in + (position >> LL_POSITION_BITS),
                                        phase_at(taps, position), LL_RESAMPLER_TAPS));
        } else {
            store(out + i, _mm256_packs_epi32(resample_four(in, position, step, taps),
                                              resample_four(in, position + 4 * step, step, taps)));
        }
    }
}

LL_AVX2 static void filter(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    in -= filter->count / 2;
    size_t i = 0;
    for (; i + 2 * LL_LANES <= count; i += 2 * LL_LANES) {
        __m256i sums[4];
        convolve(in + i, (const size_t[]){0, 1, LL_LANES, LL_LANES + 1}, 4, filter->taps,
                 filter->count, sums);
        store(out + i, interleave(sums[0], sums[1]));
        store(out + i + LL_LANES, interleave(sums[2], sums[3]));
    }
    if (i < count) {
        store(out + i, filter_lanes(in + i, filter->taps, filter->count));
    }
}

LL_AVX2 static void decimate(int16_t *out, const int16_t *in, size_t count,
                             const ll_filter *filter) {
    in -= filter->count / 2;
    static const size_t starts[] = {0, 16, 32, 48};
    __m256i sums[4];
    size_t i = 0;
    for (; i + 2 * LL_LANES <= count; i += 2 * LL_LANES) {
        convolve(in + 2 * i, starts, 4, filter->taps, filter->count, sums);
        store(out + i, narrow(sums[0], sums[1]));
        store(out + i + LL_LANES, narrow(sums[2], sums[3]));
    }
    if (i < count) {
        convolve(in + 2 * i, starts, 2, filter->taps, filter->count, sums);
        store(out + i, narrow(sums[0], sums[1]));
    }
}

LL_AVX2 static void scale(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling) {
    const ll_affine affine = ll_affine_of(scaling);
    const __m256i factor = _mm256_set1_epi32(affine.factor);
    const __m256i bias = _mm256_set1_epi32(affine.bias);
    const __m256i shift = _mm256_set1_epi32(affine.shift);
    for (size_t i = 0; i < count; i += LL_LANES) {
        const __m256i values = load(in + i);
        const __m256i low = _mm256_madd_epi16(_mm256_unpacklo_epi16(values, values), factor);
        const __m256i high = _mm256_madd_epi16(_mm256_unpackhi_epi16(values, values), factor);
        __m256i scaled = _mm256_packs_epi32(_mm256_srav_epi32(_mm256_add_epi32(low, bias), shift),
                                            _mm256_srav_epi32(_mm256_add_epi32(high, bias), shift));
        scaled = _mm256_adds_epi16(scaled, _mm256_set1_epi16(scaling.to));
        store(out + i, _mm256_min_epi16(_mm256_max_epi16(scaled, _mm256_set1_epi16(scaling.least)),
                                        _mm256_set1_epi16(scaling.most)));
    }
}

LL_AVX2 static inline __m256i sine(__m256i phase) {
    const __m256i in_half = _mm256_and_si256(phase, _mm256_set1_epi16(INT16_MAX));
    const __m256i folded =
        _mm256_min_epu16(in_half, _mm256_sub_epi16(_mm256_set1_epi16(INT16_MIN), in_half));
    const __m256i x = _mm256_adds_epi16(folded, folded);
    const __m256i square = _mm256_mulhrs_epi16(x, x);
    __m256i sum = _mm256_mulhrs_epi16(square, _mm256_set1_epi16(LL_SINE_C));
    sum = _mm256_mulhrs_epi16(square, _mm256_add_epi16(sum, _mm256_set1_epi16(LL_SINE_B)));
    sum = _mm256_mulhrs_epi16(x, _mm256_add_epi16(sum, _mm256_set1_epi16(LL_SINE_A)));
    return _mm256_sign_epi16(_mm256_adds_epi16(sum, sum), phase);
}

/* The sines of sixteen phases, a step apart. */
LL_AVX2 static inline __m256i sines_from(uint32_t phase, uint32_t step) {
    /* In the order that packing undoes. */
    const __m256i offsets = _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 8, 9, 10, 11),
                                               _mm256_set1_epi32((int32_t)step));
    const __m256i first = _mm256_add_epi32(_mm256_set1_epi32((int32_t)phase), offsets);
    const __m256i second = _mm256_add_epi32(first, _mm256_set1_epi32((int32_t)(4 * step)));
    return sine(_mm256_packs_epi32(_mm256_srai_epi32(first, 16), _mm256_srai_epi32(second, 16)));
}

LL_AVX2 static void oscillate(int16_t *out, size_t count, uint32_t phase, uint32_t step) {
    const __m256i sines = sines_from(0, step);
    const __m256i cosines = sines_from(LL_QUARTER_TURN, step);
    for (size_t i = 0; i < count; phase += LL_LANES * LL_LANES * step) {
        int16_t block_sines[LL_LANES];
        int16_t block_cosines[LL_LANES];
        store(block_sines, sines_from(phase, LL_LANES * step));
        store(block_cosines, sines_from(phase + LL_QUARTER_TURN, LL_LANES * step));
        for (size_t block = 0; block < LL_LANES && i < count; block++, i += LL_LANES) {
            store(out + i,
                  _mm256_adds_epi16(
                      _mm256_mulhrs_epi16(sines, _mm256_set1_epi16(block_cosines[block])),
                      _mm256_mulhrs_epi16(cosines, _mm256_set1_epi16(block_sines[block]))));
        }
    }
}

LL_AVX2 static void mix(int16_t *out, const int16_t *in, const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i += LL_LANES) {
        store(out + i, _mm256_mulhrs_epi16(load(in + i), load(carrier + i)));
    }
}

LL_AVX2 static void modulate(int16_t *wave, const int16_t *in, const int16_t *carrier,
                             size_t count) {
    for (size_t i = 0; i < count; i += LL_LANES) {
        const __m256i half = _mm256_mulhrs_epi16(load(in + i), load(carrier + i));
        store(wave + i, _mm256_adds_epi16(load(wave + i), _mm256_adds_epi16(half, half)));
    }
}

LL_AVX2 static inline __m256i distance(__m256i a, __m256i b) {
    return _mm256_sub_epi16(_mm256_max_epi16(a, b), _mm256_min_epi16(a, b));
}

LL_AVX2 static inline __m256i blend(__m256i above, __m256i here, __m256i below, __m256i weight) {
    const __m256i neighbours =
        _mm256_add_epi16(_mm256_srai_epi16(above, 1), _mm256_srai_epi16(below, 1));
    return _mm256_adds_epi16(here,
                             _mm256_mulhrs_epi16(_mm256_subs_epi16(neighbours, here), weight));
}

LL_AVX2 static void comb(int16_t *u, int16_t *v, const ll_quadrature lines[3], size_t count,
                         uint16_t tolerance) {
    for (size_t i = 0; i < count; i += LL_LANES) {
        const __m256i u_above = load(lines[0].u + i);
        const __m256i v_above = load(lines[0].v + i);
        const __m256i u_below = load(lines[2].u + i);
        const __m256i v_below = load(lines[2].v + i);
        const __m256i difference =
            _mm256_adds_epu16(distance(u_above, u_below), distance(v_above, v_below));
        const __m256i excess = _mm256_subs_epu16(difference, _mm256_set1_epi16((int16_t)tolerance));
        const __m256i weight = _mm256_slli_epi16(
            _mm256_subs_epu16(_mm256_set1_epi16(LL_COMB_FADE), excess), 14 - LL_COMB_FADE_BITS);
        store(u + i, blend(u_above, load(lines[1].u + i), u_below, weight));
        store(v + i, blend(v_above, load(lines[1].v + i), v_below, weight));
    }
}

LL_AVX2 static int32_t correlate(const int16_t *in, const int16_t *carrier, size_t count) {
    __m256i sums = _mm256_setzero_si256();
    for (size_t i = 0; i < count; i += LL_LANES) {
        const __m256i products = _mm256_mulhrs_epi16(load(in + i), load(carrier + i));
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(products, _mm256_set1_epi16(1)));
    }
    sums = add_pairs(sums, sums);
    sums = add_pairs(sums, sums);
    return _mm256_extract_epi32(sums, 0) + _mm256_extract_epi32(sums, 4);
}

const ll_kernels ll_avx2_kernels = {resample, filter,   decimate, scale,    oscillate,
                                    mix,      modulate, comb,     correlate};
#endif
