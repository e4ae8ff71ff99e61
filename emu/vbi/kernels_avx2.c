#include "emu/vbi/kernels.h"

#if LL_HAVE_AVX2
#include <immintrin.h>

LL_AVX2 static __m256i load(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

LL_AVX2 static void average(uint8_t *to, const uint8_t *from, size_t distance, size_t count) {
    for (size_t i = 0; i < count; i += LL_SLICER_BLOCK) {
        _mm256_storeu_si256((__m256i *)(to + i),
                            _mm256_avg_epu8(load(from + i), load(from + i + distance)));
    }
}

/* For the even clocks of a block and for the odd ones. Whole words are added, and the odd bytes'
 * share is taken out at the end. */
LL_AVX2 static inline void mean_of_taps(const uint8_t *levels, const ll_taps *taps, unsigned value,
                                        __m256i share, __m256i means[2]) {
    __m256i words = _mm256_setzero_si256();
    __m256i odd = words;
    for (uint32_t tap = 0; tap < taps->count[value]; tap++) {
        const __m256i block = load(levels + taps->clocks[value][tap]);
        words = _mm256_add_epi16(words, block);
        odd = _mm256_add_epi16(odd, _mm256_srli_epi16(block, 8));
    }
    const __m256i even = _mm256_sub_epi16(words, _mm256_slli_epi16(odd, 8));
    means[0] = _mm256_mulhi_epu16(_mm256_slli_epi16(even, 2), share);
    means[1] = _mm256_mulhi_epu16(_mm256_slli_epi16(odd, 2), share);
}

LL_AVX2 static int32_t correlate(const uint8_t *levels, const ll_taps *taps, size_t count,
                                 int16_t *scores) {
    const __m256i low_share = _mm256_set1_epi16((int16_t)ll_tap_share(taps->count[0]));
    const __m256i high_share = _mm256_set1_epi16((int16_t)ll_tap_share(taps->count[1]));
    __m256i best = _mm256_setzero_si256();
    for (size_t done = 0; done < count; done += LL_SLICER_BLOCK) {
        __m256i low[2];
        __m256i high[2];
        mean_of_taps(levels + done, taps, 0, low_share, low);
        mean_of_taps(levels + done, taps, 1, high_share, high);
        const __m256i even = _mm256_sub_epi16(high[0], low[0]);
        const __m256i odd = _mm256_sub_epi16(high[1], low[1]);
        const __m256i first = _mm256_unpacklo_epi16(even, odd);
        const __m256i second = _mm256_unpackhi_epi16(even, odd);
        _mm256_storeu_si256((__m256i *)(scores + done),
                            _mm256_permute2x128_si256(first, second, 0x20));
        _mm256_storeu_si256((__m256i *)(scores + done + 16),
                            _mm256_permute2x128_si256(first, second, 0x31));
        best = _mm256_max_epi16(best, _mm256_max_epi16(even, odd));
    }
    /* The highest is the lowest of the complements. */
    const __m128i half =
        _mm_max_epi16(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
    return ~_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_xor_si128(half, _mm_set1_epi8(-1)))) & 0xFFFF;
}

/* Four cells must lie within 16 clocks: each half of a register then picks its own four. */
LL_AVX2 static void read_bytes(ll_byte_run *run, uint8_t *data, size_t count) {
    if (run->cell > 5 * LL_FINE_CLOCK) {
        ll_slicer_plain_kernels.read_bytes(run, data, count);
        return;
    }
    ll_byte_run local = *run;
    const __m256i ramp = _mm256_mullo_epi32(_mm256_set1_epi32(local.cell),
                                            _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    const __m256i threshold = _mm256_set1_epi32(local.threshold);
    const __m256i low_byte = _mm256_set1_epi32(0xFF);
    int32_t pending = 0;
    for (size_t i = 0; i < count; i++) {
        const __m256i clocks =
            _mm256_srli_epi32(_mm256_add_epi32(_mm256_set1_epi32(local.at), ramp), LL_FINE_BITS);
        const __m256i near = _mm256_loadu2_m128i(
            (const __m128i *)(local.levels +
                              ((uint32_t)(local.at + 4 * local.cell) >> LL_FINE_BITS)),
            (const __m128i *)(local.levels + ((uint32_t)local.at >> LL_FINE_BITS)));
        const __m256i levels = _mm256_and_si256(
            _mm256_shuffle_epi8(near, _mm256_sub_epi32(clocks, _mm256_shuffle_epi32(clocks, 0))),
            low_byte);
        const unsigned byte = (unsigned)_mm256_movemask_ps(
            _mm256_castsi256_ps(_mm256_cmpgt_epi32(levels, threshold)));
        data[i] = (uint8_t)byte;
        ll_byte_run_follow(&local, byte, &pending);
    }
    *run = local;
}

const ll_slicer_kernels ll_slicer_avx2_kernels = {average, correlate, read_bytes};
#endif
