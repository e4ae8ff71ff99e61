#include "emu/pixels/controls.h"

#include "emu/bt656/codes.h"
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

/* The portable kernel keeps to 16 bits and simple loops, so that compilers can vectorise it. */
static int16_t limited(int16_t value, int16_t least, int16_t most) {
    value = (int16_t)(value < least ? least : value);
    return (int16_t)(value > most ? most : value);
}

static uint8_t luma_of(const ll_controls *controls, uint8_t y) {
    /* The offset's whole codes are added after the shift, where they cannot overflow. */
    const int16_t scaled =
        (int16_t)((int16_t)((y - 128) * controls->luma_gain + (controls->luma_offset & 127)) >> 7);
    const int16_t code = (int16_t)(scaled + (int16_t)(128 + (controls->luma_offset >> 7)));
    return (uint8_t)limited(code, controls->luma_least, controls->luma_most);
}

/* In 32nds of a code; the factor's whole and fractional parts apart. */
static int16_t product(uint8_t chroma, int16_t factor) {
    const int16_t value = (int16_t)(chroma - 128);
    return (int16_t)(value * (int16_t)(factor >> 7) +
                     ((int16_t)(value * (int16_t)(factor & 127) + 64) >> 7));
}

static uint8_t chroma_of(const ll_controls *controls, int16_t first, int16_t second) {
    const int16_t code = (int16_t)(128 + ((int16_t)(first + second + 16) >> 5));
    return (uint8_t)limited(code, controls->chroma_least, controls->chroma_most) ^
           controls->chroma_flip;
}

static void apply_scalar(ll_controls controls, ll_row_planes row, uint8_t *restrict bytes) {
    const int16_t cosine = controls.chroma_cosine;
    const int16_t sine = controls.chroma_sine;
    uint8_t chroma[LL_ACTIVE_PIXELS];
    for (size_t i = 0; i < PAIRS; i++) {
        chroma[2 * i] =
            chroma_of(&controls, product(row.cb[i], cosine), product(row.cr[i], (int16_t)-sine));
        chroma[2 * i + 1] =
            chroma_of(&controls, product(row.cb[i], sine), product(row.cr[i], cosine));
    }
    for (size_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        bytes[2 * x] = chroma[x];
        bytes[2 * x + 1] = luma_of(&controls, row.y[x]);
    }
}

#if LL_HAVE_AVX2
/* Both vector kernels work on signed values, even and odd luma apart, and limit after packing. */
static char as_signed(uint8_t code) {
    return (char)(code ^ 0x80);
}

LL_AVX2 static __m256i chroma_256(const uint8_t *codes) {
    const __m256i words = _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)codes));
    return _mm256_xor_si256(_mm256_slli_epi16(words, 8), _mm256_set1_epi16(INT16_MIN));
}

LL_AVX2 static __m256i mix_256(__m256i cb, __m256i cb_factor, __m256i cr, __m256i cr_factor) {
    const __m256i sum =
        _mm256_add_epi16(_mm256_mulhrs_epi16(cb, cb_factor), _mm256_mulhrs_epi16(cr, cr_factor));
    return _mm256_mulhrs_epi16(sum, _mm256_set1_epi16(32768 / 32));
}

LL_AVX2 static __m256i luma_256(__m256i y, __m256i gain, __m256i offset) {
    return _mm256_srai_epi16(_mm256_adds_epi16(_mm256_maddubs_epi16(gain, y), offset), 7);
}

LL_AVX2 static __m256i codes_256(__m256i values, uint8_t least, uint8_t most, uint8_t flip) {
    values = _mm256_max_epi8(values, _mm256_set1_epi8(as_signed(least)));
    values = _mm256_min_epi8(values, _mm256_set1_epi8(as_signed(most)));
    return _mm256_xor_si256(values, _mm256_set1_epi8(as_signed(flip)));
}

LL_AVX2 static void apply_avx2(const ll_controls *restrict c, const uint8_t *ys, const uint8_t *cbs,
                               const uint8_t *crs, uint8_t *restrict bytes) {
    enum { STEP = 16 }; /* pixel pairs */
    const __m256i gain = _mm256_set1_epi16(c->luma_gain);
    const __m256i offset = _mm256_set1_epi16(c->luma_offset);
    const __m256i cosine = _mm256_set1_epi16(c->chroma_cosine);
    const __m256i sine = _mm256_set1_epi16(c->chroma_sine);
    const __m256i minus_sine = _mm256_set1_epi16((int16_t)-c->chroma_sine);
    for (size_t done = 0; done < PAIRS; done += STEP) {
        const size_t i = done + STEP <= PAIRS ? done : PAIRS - STEP; /* the last step overlaps */
        const __m256i y = _mm256_xor_si256(_mm256_loadu_si256((const void *)(ys + 2 * i)),
                                           _mm256_set1_epi8(INT8_MIN));
        const __m256i cb = chroma_256(cbs + i);
        const __m256i cr = chroma_256(crs + i);
        const __m256i luma =
            codes_256(_mm256_packs_epi16(luma_256(y, gain, offset),
                                         luma_256(y, _mm256_slli_epi16(gain, 8), offset)),
                      c->luma_least, c->luma_most, 0);
        const __m256i chroma = codes_256(
            _mm256_packs_epi16(mix_256(cb, cosine, cr, minus_sine), mix_256(cb, sine, cr, cosine)),
            c->chroma_least, c->chroma_most, c->chroma_flip);
        const __m256i first = _mm256_unpacklo_epi8(chroma, luma);
        const __m256i second = _mm256_unpackhi_epi8(chroma, luma);
        const __m256i low = _mm256_unpacklo_epi16(first, second);
        const __m256i high = _mm256_unpackhi_epi16(first, second);
        _mm256_storeu_si256((void *)(bytes + 4 * i), _mm256_permute2x128_si256(low, high, 0x20));
        _mm256_storeu_si256((void *)(bytes + 4 * i + 32),
                            _mm256_permute2x128_si256(low, high, 0x31));
    }
}

LL_AVX2 static __m256i limited_256(__m256i codes, uint8_t least, uint8_t most) {
    return _mm256_min_epu8(_mm256_max_epu8(codes, _mm256_set1_epi8((char)least)),
                           _mm256_set1_epi8((char)most));
}

/* Neutral controls, which every chip has after reset, need no arithmetic. */
LL_AVX2 static void multiplex_avx2(const ll_controls *restrict c, const uint8_t *ys,
                                   const uint8_t *cbs, const uint8_t *crs,
                                   uint8_t *restrict bytes) {
    enum { STEP = 16 };
    LL_UNROLL
    for (size_t done = 0; done < PAIRS; done += STEP) {
        const size_t i = done + STEP <= PAIRS ? done : PAIRS - STEP;
        const __m256i cb = _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(cbs + i)));
        const __m256i cr = _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(crs + i)));
        const __m256i chroma =
            _mm256_xor_si256(limited_256(_mm256_or_si256(cb, _mm256_slli_epi16(cr, 8)),
                                         c->chroma_least, c->chroma_most),
                             _mm256_set1_epi8((char)c->chroma_flip));
        const __m256i luma = limited_256(_mm256_loadu_si256((const void *)(ys + 2 * i)),
                                         c->luma_least, c->luma_most);
        const __m256i low = _mm256_unpacklo_epi8(chroma, luma);
        const __m256i high = _mm256_unpackhi_epi8(chroma, luma);
        _mm256_storeu_si256((void *)(bytes + 4 * i),
                            _mm256_inserti128_si256(low, _mm256_castsi256_si128(high), 1));
        _mm256_storeu_si256((void *)(bytes + 4 * i + 32),
                            _mm256_permute2x128_si256(low, high, 0x31));
    }
}

LL_AVX512 static __m512i chroma_512(const uint8_t *codes) {
    const __m512i words = _mm512_cvtepu8_epi16(_mm256_loadu_si256((const void *)codes));
    return _mm512_xor_si512(_mm512_slli_epi16(words, 8), _mm512_set1_epi16(INT16_MIN));
}

LL_AVX512 static __m512i mix_512(__m512i cb, __m512i cb_factor, __m512i cr, __m512i cr_factor) {
    const __m512i sum =
        _mm512_add_epi16(_mm512_mulhrs_epi16(cb, cb_factor), _mm512_mulhrs_epi16(cr, cr_factor));
    return _mm512_mulhrs_epi16(sum, _mm512_set1_epi16(32768 / 32));
}

LL_AVX512 static __m512i luma_512(__m512i y, __m512i gain, __m512i offset) {
    return _mm512_srai_epi16(_mm512_adds_epi16(_mm512_maddubs_epi16(gain, y), offset), 7);
}

LL_AVX512 static __m512i codes_512(__m512i values, uint8_t least, uint8_t most, uint8_t flip) {
    values = _mm512_max_epi8(values, _mm512_set1_epi8(as_signed(least)));
    values = _mm512_min_epi8(values, _mm512_set1_epi8(as_signed(most)));
    return _mm512_xor_si512(values, _mm512_set1_epi8(as_signed(flip)));
}

LL_AVX512 static void apply_avx512(const ll_controls *restrict c, const uint8_t *ys,
                                   const uint8_t *cbs, const uint8_t *crs,
                                   uint8_t *restrict bytes) {
    enum { STEP = 32 };
    const __m512i gain = _mm512_set1_epi16(c->luma_gain);
    const __m512i offset = _mm512_set1_epi16(c->luma_offset);
    const __m512i cosine = _mm512_set1_epi16(c->chroma_cosine);
    const __m512i sine = _mm512_set1_epi16(c->chroma_sine);
    const __m512i minus_sine = _mm512_set1_epi16((int16_t)-c->chroma_sine);
    /* Packing leaves 8 Cb, then 8 Cr, in each 16 bytes; luma's places count on from 64. */
#define PAIR(n) (0x48084000 + 0x01010101 * ((n) / 8 * 16 + (n) % 8))
    const __m512i first_places = _mm512_set_epi32(
        PAIR(15), PAIR(14), PAIR(13), PAIR(12), PAIR(11), PAIR(10), PAIR(9), PAIR(8), PAIR(7),
        PAIR(6), PAIR(5), PAIR(4), PAIR(3), PAIR(2), PAIR(1), PAIR(0));
#undef PAIR
    const __m512i second_places = _mm512_add_epi8(first_places, _mm512_set1_epi8(32));
    for (size_t done = 0; done < PAIRS; done += STEP) {
        const size_t i = done + STEP <= PAIRS ? done : PAIRS - STEP;
        const __m512i y =
            _mm512_xor_si512(_mm512_loadu_si512(ys + 2 * i), _mm512_set1_epi8(INT8_MIN));
        const __m512i cb = chroma_512(cbs + i);
        const __m512i cr = chroma_512(crs + i);
        const __m512i luma =
            codes_512(_mm512_packs_epi16(luma_512(y, gain, offset),
                                         luma_512(y, _mm512_slli_epi16(gain, 8), offset)),
                      c->luma_least, c->luma_most, 0);
        const __m512i chroma = codes_512(
            _mm512_packs_epi16(mix_512(cb, cosine, cr, minus_sine), mix_512(cb, sine, cr, cosine)),
            c->chroma_least, c->chroma_most, c->chroma_flip);
        _mm512_storeu_si512(bytes + 4 * i, _mm512_permutex2var_epi8(chroma, first_places, luma));
        _mm512_storeu_si512(bytes + 4 * i + 64,
                            _mm512_permutex2var_epi8(chroma, second_places, luma));
    }
}
#endif

void ll_controls_apply_planes(const ll_controls *controls, const uint8_t *y, const uint8_t *cb,
                              const uint8_t *cr, ll_kernel_width width, uint8_t *bytes) {
    switch (width) {
#if LL_HAVE_AVX2
    case LL_512_BITS:
        apply_avx512(controls, y, cb, cr, bytes);
        break;
    case LL_256_BITS:
        (ll_controls_are_neutral(controls) ? multiplex_avx2 : apply_avx2)(controls, y, cb, cr,
                                                                          bytes);
        break;
#endif
    default:
        apply_scalar(*controls, (ll_row_planes){y, cb, cr}, bytes);
    }
}
