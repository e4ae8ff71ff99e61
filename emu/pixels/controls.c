#include "emu/pixels/controls.h"

#include "emu/bt656/codes.h"
#include "emu/support/cpu.h"
#include "emu/support/support.h"

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

enum { PAIRS = LL_ACTIVE_PIXELS / 2 };

const ll_controls ll_neutral_controls = {
    .luma_gain = LL_LUMA_UNITY,
    .luma_offset = LL_LUMA_UNITY / 2,
    .chroma_cosine = LL_CHROMA_UNITY,
    .luma_least = LL_VIDEO_LEAST,
    .luma_most = LL_VIDEO_MOST,
    .chroma_least = LL_VIDEO_LEAST,
    .chroma_most = LL_VIDEO_MOST,
};

void ll_controls_set_chroma(ll_controls *controls, int32_t gain, uint32_t phase) {
    controls->chroma_cosine = (int16_t)((gain * ll_cosine(phase) + 16384) >> 15);
    controls->chroma_sine = (int16_t)((gain * ll_sine(phase) + 16384) >> 15);
}

static uint8_t luma_of(const ll_controls *controls, uint8_t y) {
    const int32_t code = 128 + (((y - 128) * controls->luma_gain + controls->luma_offset) >> 7);
    return (uint8_t)ll_clamp(code, controls->luma_least, controls->luma_most);
}

/* In 32nds of a code. */
static int32_t product(uint8_t chroma, int32_t factor) {
    return ((chroma - 128) * factor + 64) >> 7;
}

static uint8_t chroma_of(const ll_controls *controls, int32_t sum) {
    const int32_t code = 128 + ((sum + 16) >> 5);
    return (uint8_t)ll_clamp(code, controls->chroma_least, controls->chroma_most) ^
           controls->chroma_flip;
}

static void apply_scalar(ll_controls controls, ll_row_planes row, uint8_t *restrict bytes) {
    const int32_t cosine = controls.chroma_cosine;
    const int32_t sine = controls.chroma_sine;
    for (size_t i = 0; i < PAIRS; i++) {
        bytes[4 * i] = chroma_of(&controls, product(row.cb[i], cosine) + product(row.cr[i], -sine));
        bytes[4 * i + 1] = luma_of(&controls, row.y[2 * i]);
        bytes[4 * i + 2] =
            chroma_of(&controls, product(row.cb[i], sine) + product(row.cr[i], cosine));
        bytes[4 * i + 3] = luma_of(&controls, row.y[2 * i + 1]);
    }
}

#if LL_HAVE_AVX2
/* A byte for chroma and one for luma, all along the multiplex, as signed values. */
LL_AVX2 static __m256i signed_pair(unsigned chroma, unsigned luma) {
    return _mm256_set1_epi16((int16_t)((chroma | luma << 8) ^ 0x8080U));
}

LL_AVX2 static void apply_avx2(const ll_controls *controls, ll_row_planes row, uint8_t *bytes) {
    enum { STEP = 16 }; /* pixel pairs */
    const __m256i top_bits = _mm256_set1_epi8(INT8_MIN);
    const __m256i high_top_bits = _mm256_set1_epi16(INT16_MIN);
    const __m256i even_gain = _mm256_set1_epi16(controls->luma_gain);
    const __m256i odd_gain = _mm256_slli_epi16(even_gain, 8);
    const __m256i offset = _mm256_set1_epi16(controls->luma_offset);
    const __m256i cosine = _mm256_set1_epi16(controls->chroma_cosine);
    const __m256i sine = _mm256_set1_epi16(controls->chroma_sine);
    const __m256i minus_sine = _mm256_sub_epi16(_mm256_setzero_si256(), sine);
    const __m256i one_32nd = _mm256_set1_epi16(1024);
    const __m256i least = signed_pair(controls->chroma_least, controls->luma_least);
    const __m256i most = signed_pair(controls->chroma_most, controls->luma_most);
    const __m256i flip = signed_pair(controls->chroma_flip, 0);
    for (size_t done = 0; done < PAIRS; done += STEP) {
        const size_t i = done + STEP <= PAIRS ? done : PAIRS - STEP; /* the last step overlaps */
        const __m256i y =
            _mm256_xor_si256(_mm256_loadu_si256((const void *)(row.y + 2 * i)), top_bits);
        const __m256i cb = _mm256_xor_si256(
            high_top_bits,
            _mm256_slli_epi16(_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(row.cb + i))),
                              8));
        const __m256i cr = _mm256_xor_si256(
            high_top_bits,
            _mm256_slli_epi16(_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(row.cr + i))),
                              8));
        const __m256i even_y =
            _mm256_srai_epi16(_mm256_adds_epi16(_mm256_maddubs_epi16(even_gain, y), offset), 7);
        const __m256i odd_y =
            _mm256_srai_epi16(_mm256_adds_epi16(_mm256_maddubs_epi16(odd_gain, y), offset), 7);
        const __m256i new_cb =
            _mm256_mulhrs_epi16(one_32nd, _mm256_add_epi16(_mm256_mulhrs_epi16(cb, cosine),
                                                           _mm256_mulhrs_epi16(cr, minus_sine)));
        const __m256i new_cr =
            _mm256_mulhrs_epi16(one_32nd, _mm256_add_epi16(_mm256_mulhrs_epi16(cb, sine),
                                                           _mm256_mulhrs_epi16(cr, cosine)));

        const __m256i chroma = _mm256_packs_epi16(new_cb, new_cr);
        const __m256i luma = _mm256_packs_epi16(even_y, odd_y);
        const __m256i first = _mm256_xor_si256(
            flip,
            _mm256_min_epi8(most, _mm256_max_epi8(least, _mm256_unpacklo_epi8(chroma, luma))));
        const __m256i second = _mm256_xor_si256(
            flip,
            _mm256_min_epi8(most, _mm256_max_epi8(least, _mm256_unpackhi_epi8(chroma, luma))));
        const __m256i low = _mm256_unpacklo_epi16(first, second);
        const __m256i high = _mm256_unpackhi_epi16(first, second);
        _mm256_storeu_si256((void *)(bytes + 4 * i), _mm256_permute2x128_si256(low, high, 0x20));
        _mm256_storeu_si256((void *)(bytes + 4 * i + 32),
                            _mm256_permute2x128_si256(low, high, 0x31));
    }
}
#endif

void ll_controls_apply(const ll_controls *controls, ll_row_planes row, bool vector,
                       uint8_t *bytes) {
#if LL_HAVE_AVX2
    if (vector) {
        apply_avx2(controls, row, bytes);
        return;
    }
#else
    (void)vector;
#endif
    apply_scalar(*controls, row, bytes);
}
