#include "emu/pixels/average.h"

#include "emu/support/cpu.h"

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

enum {
    BLOCK = LL_AVERAGE_BLOCK,
    HALF = BLOCK / 2,
    PAIRS = LL_ACTIVE_PIXELS / 2,
    CB_AT = (LL_ACTIVE_PIXELS + BLOCK - 1) / BLOCK * BLOCK,
    CR_AT = CB_AT + (PAIRS + BLOCK - 1) / BLOCK * BLOCK,
};

static inline size_t block_start(size_t done, size_t count) {
    return done + BLOCK <= count ? done : count - BLOCK;
}

static void add_scalar(uint16_t *restrict sums, const uint8_t *restrict plane, size_t count,
                       uint16_t weight) {
    for (size_t done = 0; done < count; done += BLOCK, sums += BLOCK) {
        const uint8_t *codes = plane + block_start(done, count);
        for (size_t i = 0; i < HALF; i++) {
            sums[i] = (uint16_t)(sums[i] + codes[2 * i] * weight);
            sums[HALF + i] = (uint16_t)(sums[HALF + i] + codes[2 * i + 1] * weight);
        }
    }
}

static inline uint8_t finish_one(uint16_t *sum, uint8_t code, uint16_t weight, uint16_t carried) {
    const uint16_t total = (uint16_t)(*sum + code * weight + LL_AVERAGE_UNITY / 2);
    *sum = (uint16_t)(code * carried);
    return (uint8_t)(total >> 8);
}

static void finish_scalar(uint16_t *restrict sums, const uint8_t *restrict plane, size_t count,
                          uint16_t weight, uint16_t carried, uint8_t *restrict average) {
    for (size_t done = 0; done < count; done += BLOCK, sums += BLOCK) {
        const uint8_t *codes = plane + block_start(done, count);
        uint8_t *means = average + block_start(done, count);
        for (size_t i = 0; i < HALF; i++) {
            means[2 * i] = finish_one(&sums[i], codes[2 * i], weight, carried);
            means[2 * i + 1] = finish_one(&sums[HALF + i], codes[2 * i + 1], weight, carried);
        }
    }
}

#if LL_HAVE_AVX2
LL_AVX2 static inline __m256i summed(const uint16_t *sums, __m256i codes, __m256i weights) {
    return _mm256_add_epi16(_mm256_loadu_si256((const void *)sums),
                            _mm256_mullo_epi16(codes, weights));
}

LL_AVX2 static inline void add_block(uint16_t *sums, const uint8_t *block, __m256i weights) {
    const __m256i codes = _mm256_loadu_si256((const void *)block);
    const __m256i even = _mm256_and_si256(codes, _mm256_set1_epi16(0xFF));
    _mm256_storeu_si256((void *)sums, summed(sums, even, weights));
    _mm256_storeu_si256((void *)(sums + HALF),
                        summed(sums + HALF, _mm256_srli_epi16(codes, 8), weights));
}

LL_AVX2 static void add_avx2(uint16_t *sums, const uint8_t *plane, size_t count, uint16_t weight) {
    const __m256i weights = _mm256_set1_epi16((int16_t)weight);
    size_t at = 0;
    for (; at + BLOCK < count; at += BLOCK) {
        add_block(sums + at, plane + at, weights);
    }
    add_block(sums + at, plane + count - BLOCK, weights);
}

/* The means are in the high bytes. */
LL_AVX2 static inline __m256i finish_words(uint16_t *sums, __m256i codes, __m256i weights,
                                           __m256i carried) {
    const __m256i total = summed(sums, codes, weights);
    _mm256_storeu_si256((void *)sums, _mm256_mullo_epi16(codes, carried));
    return _mm256_add_epi16(total, _mm256_set1_epi16(LL_AVERAGE_UNITY / 2));
}

LL_AVX2 static inline void finish_block(uint16_t *sums, const uint8_t *block, __m256i weights,
                                        __m256i carries, uint8_t *means) {
    const __m256i low_bytes = _mm256_set1_epi16(0xFF);
    const __m256i codes = _mm256_loadu_si256((const void *)block);
    const __m256i even = finish_words(sums, _mm256_and_si256(codes, low_bytes), weights, carries);
    const __m256i odd = finish_words(sums + HALF, _mm256_srli_epi16(codes, 8), weights, carries);
    _mm256_storeu_si256((void *)means, _mm256_or_si256(_mm256_srli_epi16(even, 8),
                                                       _mm256_andnot_si256(low_bytes, odd)));
}

LL_AVX2 static void finish_avx2(uint16_t *sums, const uint8_t *plane, size_t count, uint16_t weight,
                                uint16_t carried, uint8_t *average) {
    const __m256i weights = _mm256_set1_epi16((int16_t)weight);
    const __m256i carries = _mm256_set1_epi16((int16_t)carried);
    size_t at = 0;
    for (; at + BLOCK < count; at += BLOCK) {
        finish_block(sums + at, plane + at, weights, carries, average + at);
    }
    finish_block(sums + at, plane + count - BLOCK, weights, carries, average + count - BLOCK);
}
#define KERNEL(name, vector) ((vector) ? name##_avx2 : name##_scalar)
#else
#define KERNEL(name, vector) ((void)(vector), name##_scalar)
#endif

void ll_average_add(ll_row_sums *sums, const ll_row_planes *row, unsigned weight, bool vector) {
    KERNEL(add, vector)(sums->sums, row->y, LL_ACTIVE_PIXELS, (uint16_t)weight);
    KERNEL(add, vector)(sums->sums + CB_AT, row->cb, PAIRS, (uint16_t)weight);
    KERNEL(add, vector)(sums->sums + CR_AT, row->cr, PAIRS, (uint16_t)weight);
}

void ll_average_finish(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                       unsigned carried, bool vector, ll_row_buffer *average) {
    const uint16_t now = (uint16_t)weight;
    const uint16_t next = (uint16_t)carried;
    KERNEL(finish, vector)(sums->sums, row->y, LL_ACTIVE_PIXELS, now, next, average->y);
    KERNEL(finish, vector)(sums->sums + CB_AT, row->cb, PAIRS, now, next, average->cb);
    KERNEL(finish, vector)(sums->sums + CR_AT, row->cr, PAIRS, now, next, average->cr);
}
