#include "emu/pixels/average.h"

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

enum { PAIRS = LL_ACTIVE_PIXELS / 2, ROUNDING = LL_AVERAGE_UNITY / 2 };

typedef struct weights {
    uint16_t now, carried;
} weights;

static inline void add_scalar(uint16_t *restrict sums, const uint8_t *restrict codes, size_t count,
                              uint16_t weight) {
    for (size_t i = 0; i < count; i++) {
        sums[i] = (uint16_t)(sums[i] + codes[i] * weight);
    }
}

static inline void finish_scalar(uint16_t *restrict sums, const uint8_t *restrict codes,
                                 size_t count, weights by, uint8_t *restrict means) {
    for (size_t i = 0; i < count; i++) {
        means[i] = (uint8_t)((uint16_t)(sums[i] + codes[i] * by.now + ROUNDING) >> 8);
        sums[i] = (uint16_t)(codes[i] * by.carried);
    }
}

#if LL_HAVE_AVX2
/* The vector kernels take whole steps, and leave the rest of a plane to the scalar ones. */
enum { STEP = 32 };

LL_AVX2 static inline __m256i times_256(const uint8_t *codes, uint16_t weight) {
    return _mm256_mullo_epi16(_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)codes)),
                              _mm256_set1_epi16((int16_t)weight));
}

LL_AVX2 static inline __m256i summed_256(const uint16_t *sums, const uint8_t *codes,
                                         uint16_t weight) {
    return _mm256_add_epi16(_mm256_loadu_si256((const void *)sums), times_256(codes, weight));
}

LL_AVX2 static inline void add_avx2(uint16_t *restrict sums, const uint8_t *restrict codes,
                                    size_t count, uint16_t weight) {
    const size_t whole = count - count % STEP;
    LL_UNROLL
    for (size_t i = 0; i < whole; i += STEP / 2) {
        _mm256_storeu_si256((void *)(sums + i), summed_256(sums + i, codes + i, weight));
    }
    add_scalar(sums + whole, codes + whole, count % STEP, weight);
}

LL_AVX2 static inline __m256i finish_256(uint16_t *restrict sums, const uint8_t *restrict codes,
                                         weights by) {
    const __m256i total = summed_256(sums, codes, by.now);
    _mm256_storeu_si256((void *)sums, times_256(codes, by.carried));
    return _mm256_srli_epi16(_mm256_add_epi16(total, _mm256_set1_epi16(ROUNDING)), 8);
}

LL_AVX2 static inline void finish_avx2(uint16_t *restrict sums, const uint8_t *restrict codes,
                                       size_t count, weights by, uint8_t *restrict means) {
    const size_t whole = count - count % STEP;
    LL_UNROLL
    for (size_t i = 0; i < whole; i += STEP) {
        const __m256i packed =
            _mm256_packus_epi16(finish_256(sums + i, codes + i, by),
                                finish_256(sums + i + STEP / 2, codes + i + STEP / 2, by));
        _mm256_storeu_si256((void *)(means + i), _mm256_permute4x64_epi64(packed, 0xD8));
    }
    finish_scalar(sums + whole, codes + whole, count % STEP, by, means + whole);
}

LL_AVX512 static inline __m512i times_512(const uint8_t *codes, uint16_t weight) {
    return _mm512_mullo_epi16(_mm512_cvtepu8_epi16(_mm256_loadu_si256((const void *)codes)),
                              _mm512_set1_epi16((int16_t)weight));
}

LL_AVX512 static inline __m512i summed_512(const uint16_t *sums, const uint8_t *codes,
                                           uint16_t weight) {
    return _mm512_add_epi16(_mm512_loadu_si512(sums), times_512(codes, weight));
}

LL_AVX512 static inline void add_avx512(uint16_t *restrict sums, const uint8_t *restrict codes,
                                        size_t count, uint16_t weight) {
    const size_t whole = count - count % STEP;
    for (size_t i = 0; i < whole; i += STEP) {
        _mm512_storeu_si512(sums + i, summed_512(sums + i, codes + i, weight));
    }
    add_scalar(sums + whole, codes + whole, count % STEP, weight);
}

LL_AVX512 static inline void finish_avx512(uint16_t *restrict sums, const uint8_t *restrict codes,
                                           size_t count, weights by, uint8_t *restrict means) {
    const size_t whole = count - count % STEP;
    for (size_t i = 0; i < whole; i += STEP) {
        const __m512i total =
            _mm512_add_epi16(summed_512(sums + i, codes + i, by.now), _mm512_set1_epi16(ROUNDING));
        _mm512_storeu_si512(sums + i, times_512(codes + i, by.carried));
        _mm256_storeu_si256((void *)(means + i), _mm512_cvtepi16_epi8(_mm512_srli_epi16(total, 8)));
    }
    finish_scalar(sums + whole, codes + whole, count % STEP, by, means + whole);
}
#endif

/* A kernel is inlined for each plane, where its length is a constant. */
// NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute
#define ROW_KERNELS(target, kind)                                                                 \
    target static void add_row_##kind(ll_row_sums *sums, const ll_row_planes *row,                \
                                      uint16_t weight) {                                          \
        add_##kind(sums->y, row->y, LL_ACTIVE_PIXELS, weight);                                    \
        add_##kind(sums->cb, row->cb, PAIRS, weight);                                             \
        add_##kind(sums->cr, row->cr, PAIRS, weight);                                             \
    }                                                                                             \
    target static void finish_row_##kind(ll_row_sums *sums, const ll_row_planes *row, weights by, \
                                         ll_padded_row *means) {                                  \
        finish_##kind(sums->y, row->y, LL_ACTIVE_PIXELS, by, means->y);                           \
        finish_##kind(sums->cb, row->cb, PAIRS, by, means->cb);                                   \
        finish_##kind(sums->cr, row->cr, PAIRS, by, means->cr);                                   \
    }
// NOLINTEND(bugprone-macro-parentheses)

ROW_KERNELS(, scalar)
#if LL_HAVE_AVX2
ROW_KERNELS(LL_AVX2, avx2)
ROW_KERNELS(LL_AVX512, avx512)
#define KERNEL(name, width) \
    ((width) == LL_512_BITS ? name##_avx512 : (width) == LL_256_BITS ? name##_avx2 : name##_scalar)
#else
#define KERNEL(name, width) ((void)(width), name##_scalar)
#endif

void ll_average_add(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                    ll_kernel_width width) {
    KERNEL(add_row, width)(sums, row, (uint16_t)weight);
}

void ll_average_finish(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                       unsigned carried, ll_kernel_width width, ll_padded_row *average) {
    KERNEL(finish_row, width)(sums, row, (weights){(uint16_t)weight, (uint16_t)carried}, average);
    ll_row_pad(average);
}
