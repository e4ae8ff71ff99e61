#include "emu/pixels/average.h"

#include "emu/support/cpu.h"

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

static void add_scalar(ll_row_sums *restrict sums, const uint8_t *restrict bytes, uint8_t flip,
                       uint16_t weight) {
    for (size_t i = 0; i < LL_ACTIVE_PIXELS; i++) {
        sums->chroma[i] = (uint16_t)(sums->chroma[i] + (bytes[2 * i] ^ flip) * weight);
        sums->luma[i] = (uint16_t)(sums->luma[i] + bytes[2 * i + 1] * weight);
    }
}

static inline uint8_t finish_one(uint16_t *sum, uint8_t code, uint16_t weight, uint16_t carried) {
    const uint16_t total = (uint16_t)(*sum + code * weight + LL_AVERAGE_UNITY / 2);
    *sum = (uint16_t)(code * carried);
    return (uint8_t)(total >> 8);
}

static void finish_scalar(ll_row_sums *restrict sums, const uint8_t *restrict bytes, uint8_t flip,
                          uint16_t weight, uint16_t carried, ll_row_buffer *restrict average) {
    for (size_t i = 0; i < LL_ACTIVE_PIXELS; i++) {
        average->y[i] = finish_one(&sums->luma[i], bytes[2 * i + 1], weight, carried);
    }
    for (size_t i = 0; i < LL_ACTIVE_PIXELS / 2; i++) {
        average->cb[i] = finish_one(&sums->chroma[2 * i], bytes[4 * i] ^ flip, weight, carried);
        average->cr[i] =
            finish_one(&sums->chroma[2 * i + 1], bytes[4 * i + 2] ^ flip, weight, carried);
    }
}

#if LL_HAVE_AVX2
enum { STEP = 16 }; /* pixels */

typedef struct words {
    __m256i luma, chroma;
} words;

LL_AVX2 static inline words load_words(ll_average_input row, size_t pixel) {
    const __m256i bytes = _mm256_loadu_si256((const void *)(row.bytes + 2 * pixel));
    return (words){_mm256_srli_epi16(bytes, 8),
                   _mm256_xor_si256(_mm256_and_si256(bytes, _mm256_set1_epi16(0xFF)),
                                    _mm256_set1_epi16(row.chroma_flip))};
}

LL_AVX2 static inline __m256i summed(const uint16_t *sums, __m256i codes, __m256i weights) {
    return _mm256_add_epi16(_mm256_loadu_si256((const void *)sums),
                            _mm256_mullo_epi16(codes, weights));
}

LL_AVX2 static void add_avx2(ll_row_sums *sums, ll_average_input row, unsigned weight) {
    const __m256i weights = _mm256_set1_epi16((int16_t)weight);
    for (size_t i = 0; i < LL_ACTIVE_PIXELS; i += STEP) {
        const words in = load_words(row, i);
        _mm256_storeu_si256((void *)&sums->luma[i], summed(&sums->luma[i], in.luma, weights));
        _mm256_storeu_si256((void *)&sums->chroma[i], summed(&sums->chroma[i], in.chroma, weights));
    }
}

LL_AVX2 static inline __m256i finish_words(uint16_t *sums, __m256i codes, __m256i weights,
                                           __m256i carried) {
    const __m256i total =
        _mm256_add_epi16(summed(sums, codes, weights), _mm256_set1_epi16(LL_AVERAGE_UNITY / 2));
    _mm256_storeu_si256((void *)sums, _mm256_mullo_epi16(codes, carried));
    return _mm256_srli_epi16(total, 8);
}

LL_AVX2 static void finish_avx2(ll_row_sums *sums, ll_average_input row, unsigned weight,
                                unsigned carried, ll_row_buffer *average) {
    const __m256i weights = _mm256_set1_epi16((int16_t)weight);
    const __m256i carries = _mm256_set1_epi16((int16_t)carried);
    const __m256i split_chroma = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 9, 11, 13, 15));
    const __m256i join_halves = _mm256_setr_epi32(0, 1, 4, 5, 2, 6, 3, 7);
    for (size_t i = 0; i < LL_ACTIVE_PIXELS; i += STEP) {
        const words in = load_words(row, i);
        const __m256i packed =
            _mm256_packus_epi16(finish_words(&sums->luma[i], in.luma, weights, carries),
                                finish_words(&sums->chroma[i], in.chroma, weights, carries));
        const __m256i planes =
            _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(packed, split_chroma), join_halves);
        const __m128i chroma = _mm256_extracti128_si256(planes, 1);
        _mm_storeu_si128((void *)&average->y[i], _mm256_castsi256_si128(planes));
        _mm_storel_epi64((void *)&average->cb[i / 2], chroma);
        _mm_storel_epi64((void *)&average->cr[i / 2], _mm_unpackhi_epi64(chroma, chroma));
    }
}
#endif

void ll_average_add(ll_row_sums *sums, ll_average_input row, unsigned weight) {
#if LL_HAVE_AVX2
    if (row.vector) {
        add_avx2(sums, row, weight);
        return;
    }
#endif
    add_scalar(sums, row.bytes, row.chroma_flip, (uint16_t)weight);
}

void ll_average_finish(ll_row_sums *sums, ll_average_input row, unsigned weight, unsigned carried,
                       ll_row_buffer *average) {
#if LL_HAVE_AVX2
    if (row.vector) {
        finish_avx2(sums, row, weight, carried, average);
        return;
    }
#endif
    finish_scalar(sums, row.bytes, row.chroma_flip, (uint16_t)weight, (uint16_t)carried, average);
}
