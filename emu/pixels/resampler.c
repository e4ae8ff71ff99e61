#include "emu/pixels/resampler.h"

#include "emu/support/cpu.h"
#include "emu/support/support.h"

#include <string.h>

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

enum { PAIRS = LL_ACTIVE_PIXELS / 2, UNITY_BITS = 7 };
enum {
    Y_AT = offsetof(ll_padded_row, y),
    CB_AT = offsetof(ll_padded_row, cb),
    CR_AT = offsetof(ll_padded_row, cr),
};

_Static_assert((int)LL_ROW_MARGIN >= LL_POLYPHASE_TAPS, "every tap must stay inside the row");

/* sin(pi x) / (pi x), times 32768, for x = numerator / denominator. */
static int64_t sinc(int64_t numerator, int64_t denominator) {
    if (numerator == 0) {
        return 32768;
    }
    const int64_t sine = ll_sine((uint32_t)(numerator * (INT64_C(1) << 31) / denominator));
    return sine * denominator * 113 / (numerator * 355);
}

static void design_phase(int16_t *weights, int32_t phase, int32_t taps, int32_t band) {
    const int32_t reach = taps * LL_POLYPHASE_PHASES / 2;
    const int32_t window = (taps + 1) / 2 * LL_POLYPHASE_PHASES;
    int64_t exact[LL_POLYPHASE_TAPS];
    int64_t total = 0;
    for (int32_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        const int32_t offset = (tap - LL_POLYPHASE_CENTRE) * LL_POLYPHASE_PHASES - phase;
        const int64_t distance = offset < 0 ? -offset : offset;
        exact[tap] =
            offset <= -reach || offset > reach
                ? 0
                : sinc(distance * band, 256 * LL_POLYPHASE_PHASES) * sinc(distance, window);
        total += exact[tap];
    }
    /* Rounding the running sum keeps the gain exact, and moves the errors to high frequencies. */
    int64_t sum = 0;
    int64_t given = 0;
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        sum += exact[tap];
        const int64_t due =
            (2 * LL_POLYPHASE_UNITY * (sum + total) + total) / (2 * total) - LL_POLYPHASE_UNITY;
        weights[tap] = (int16_t)(due - given);
        given = due;
    }
}

void ll_polyphase_low_pass(ll_polyphase *filter, unsigned taps, unsigned band) {
    for (int32_t phase = 0; phase < LL_POLYPHASE_PHASES; phase++) {
        design_phase(filter->weights[phase], phase, ll_clamp((int32_t)taps, 2, LL_POLYPHASE_TAPS),
                     ll_clamp((int32_t)band, 1, 256));
    }
}

/* A 16-bit sum of two products cannot overflow if their taps lie far apart, so plans hold the
 * weights in the order 0 4 1 5 2 6 3 7. Negated, LL_POLYPHASE_UNITY fits a signed byte. */
static size_t slot_of(size_t tap) {
    return tap % 4 * 2 + tap / 4;
}

static void plan_byte(ll_resampler *plan, size_t index, const ll_polyphase *filter,
                      int64_t position, int32_t plane_at, int32_t samples) {
    enum { PHASE = LL_RESAMPLER_PIXEL / LL_POLYPHASE_PHASES, BEYOND = LL_POLYPHASE_TAPS / 2 };
    const int64_t most = (int64_t)(samples - 1 + 2 * BEYOND) * LL_RESAMPLER_PIXEL;
    const int64_t shifted = position + BEYOND * LL_RESAMPLER_PIXEL + PHASE / 2;
    const int32_t phases = (int32_t)((shifted < 0 ? 0 : shifted > most ? most : shifted) / PHASE);
    plan->offsets[index] =
        (uint16_t)(plane_at + phases / LL_POLYPHASE_PHASES - BEYOND - LL_POLYPHASE_CENTRE);
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        plan->negated_weights[index][slot_of(tap)] =
            (int8_t)-filter->weights[phases % LL_POLYPHASE_PHASES][tap];
    }
}

static int32_t negated_weight(const ll_resampler *plan, size_t index, size_t tap) {
    return plan->negated_weights[index][slot_of(tap)];
}

/* Whether each byte is like the last one of its plane, two samples on, and neighbouring products
 * can share a 16-bit sum. */
static bool halves(const ll_resampler *plan) {
    bool holds = true;
    for (size_t i = 2; i < plan->bytes && holds; i++) {
        const size_t last = i % 2 != 0 ? i - 2 : i < 4 ? i : i - 4;
        holds = last == i || (plan->offsets[i] == plan->offsets[last] + 2 &&
                              memcmp(plan->negated_weights[i], plan->negated_weights[last],
                                     LL_POLYPHASE_TAPS) == 0);
    }
    for (size_t i = 0; i < 2 && holds; i++) {
        for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap += 2) {
            holds &= negated_weight(plan, i, tap) + negated_weight(plan, i, tap + 1) >=
                     -LL_POLYPHASE_UNITY;
        }
    }
    return holds;
}

void ll_resampler_plan(ll_resampler *plan, const ll_resampling *resampling) {
    const size_t pixels = resampling->pixels < LL_RESAMPLER_PIXELS_MAX ? resampling->pixels & ~1U
                                                                       : LL_RESAMPLER_PIXELS_MAX;
    plan->bytes = 2 * pixels;
    for (size_t i = 0; i < pixels; i++) {
        const int64_t position = resampling->start + (int64_t)i * resampling->step;
        const int64_t site = i % 2 == 0 ? position : position - resampling->step;
        plan_byte(plan, 2 * i, resampling->chroma, site / 2, i % 2 == 0 ? CB_AT : CR_AT, PAIRS);
        plan_byte(plan, 2 * i + 1, resampling->luma, position, Y_AT, LL_ACTIVE_PIXELS);
    }
    plan->halves = pixels != 0 && halves(plan);
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        plan->halving_weights[0][tap] = (int8_t)negated_weight(plan, 0, tap);
        plan->halving_weights[1][tap] = (int8_t)negated_weight(plan, 1, tap);
    }
}

static int32_t filtered(const ll_resampler *plan, const uint8_t *padded, size_t index) {
    const uint8_t *samples = padded + plan->offsets[index];
    int32_t sum = LL_POLYPHASE_UNITY / 2;
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        sum -= samples[tap] * negated_weight(plan, index, tap);
    }
    return ll_max(sum, 0) >> UNITY_BITS;
}

static void resample_scalar(const ll_resampler *plan, const uint8_t *padded, ll_controls limits,
                            uint8_t *restrict bytes) {
    for (size_t i = 0; i < plan->bytes; i += 2) {
        bytes[i] =
            (uint8_t)ll_clamp(filtered(plan, padded, i), limits.chroma_least, limits.chroma_most) ^
            limits.chroma_flip;
        bytes[i + 1] =
            (uint8_t)ll_clamp(filtered(plan, padded, i + 1), limits.luma_least, limits.luma_most);
    }
}

#if LL_HAVE_AVX2
enum { VECTOR_BYTES = 32, HALVING_BYTES = 64, WIDE_HALVING_BYTES = 128 };
enum { VALUE_BIAS = LL_POLYPHASE_UNITY / 2 - 128 * LL_POLYPHASE_UNITY };

LL_AVX2 static inline __m256i samples_at(const uint8_t *padded, uint16_t offset) {
    return _mm256_broadcastq_epi64(_mm_loadl_epi64((const void *)(padded + offset)));
}

/* Four bytes' products, summed in twos. */
LL_AVX2 static inline __m256i four_products(const ll_resampler *plan, const uint8_t *padded,
                                            size_t index) {
    const __m256i slots = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15));
    const uint16_t *at = plan->offsets + index;
    const __m256i samples = _mm256_blend_epi32(
        _mm256_blend_epi32(samples_at(padded, at[0]), samples_at(padded, at[1]), 0x0C),
        _mm256_blend_epi32(samples_at(padded, at[2]), samples_at(padded, at[3]), 0xC0), 0xF0);
    return _mm256_maddubs_epi16(_mm256_shuffle_epi8(samples, slots),
                                _mm256_loadu_si256((const void *)plan->negated_weights[index]));
}

/* From sums of negated products, which may have wrapped, to values about 128. */
LL_AVX2 static inline __m256i values_of(__m256i sums) {
    return _mm256_srai_epi16(_mm256_sub_epi16(_mm256_set1_epi16(VALUE_BIAS), sums), UNITY_BITS);
}

/* Bytes 0 1 4 5 8 9 12 13 are in the low half. */
LL_AVX2 static inline __m256i sixteen_values(const ll_resampler *plan, const uint8_t *padded,
                                             size_t index) {
    return values_of(_mm256_hadd_epi16(_mm256_hadd_epi16(four_products(plan, padded, index),
                                                         four_products(plan, padded, index + 4)),
                                       _mm256_hadd_epi16(four_products(plan, padded, index + 8),
                                                         four_products(plan, padded, index + 12))));
}

/* For pairs of a chroma byte and a luma byte. */
typedef struct vector_limits {
    __m256i least, most, flip;
} vector_limits;

LL_AVX2 static inline vector_limits spread(const ll_controls *limits) {
    return (vector_limits){
        _mm256_set1_epi16((int16_t)(limits->chroma_least | limits->luma_least << 8)),
        _mm256_set1_epi16((int16_t)(limits->chroma_most | limits->luma_most << 8)),
        _mm256_set1_epi16(limits->chroma_flip)};
}

LL_AVX2 static inline __m256i codes_of(__m256i values, const vector_limits *limits) {
    const __m256i codes = _mm256_xor_si256(values, _mm256_set1_epi8(INT8_MIN));
    return _mm256_xor_si256(limits->flip,
                            _mm256_min_epu8(limits->most, _mm256_max_epu8(limits->least, codes)));
}

LL_AVX2 static void resample_avx2(const ll_resampler *plan, const uint8_t *padded,
                                  const ll_controls *controls, uint8_t *restrict bytes) {
    const vector_limits limits = spread(controls);
    const size_t count = plan->bytes;
    for (size_t done = 0; done < count; done += VECTOR_BYTES) {
        const size_t i = done + VECTOR_BYTES <= count ? done : count - VECTOR_BYTES;
        const __m256i codes = codes_of(_mm256_packs_epi16(sixteen_values(plan, padded, i),
                                                          sixteen_values(plan, padded, i + 16)),
                                       &limits);
        const __m128i low = _mm256_castsi256_si128(codes);
        const __m128i high = _mm256_extracti128_si256(codes, 1);
        _mm_storeu_si128((void *)(bytes + i), _mm_unpacklo_epi16(low, high));
        _mm_storeu_si128((void *)(bytes + i + 16), _mm_unpackhi_epi16(low, high));
    }
}

/* Two taps' weights, as the word that multiplies two neighbouring samples. */
static inline int16_t pair_at(const int8_t *weights) {
    int16_t pair = 0;
    memcpy(&pair, weights, sizeof pair);
    return pair;
}

/* Sixteen values of one plane, in order. */
LL_AVX2 static inline __m256i halved(const uint8_t *samples, const int8_t *weights) {
    __m256i sums = _mm256_set1_epi16(VALUE_BIAS);
    for (size_t i = 0; i < LL_POLYPHASE_TAPS / 2; i++) {
        sums = _mm256_sub_epi16(
            sums, _mm256_maddubs_epi16(_mm256_loadu_si256((const void *)(samples + 2 * i)),
                                       _mm256_set1_epi16(pair_at(weights + 2 * i))));
    }
    return _mm256_srai_epi16(sums, UNITY_BITS);
}

/* The commonest ratio needs no gathering. */
LL_AVX2 static void halve_avx2(const ll_resampler *plan, const uint8_t *padded,
                               const ll_controls *controls, uint8_t *restrict bytes) {
    /* From 8 chroma and 8 luma values to the multiplex. */
    const __m256i weave = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15));
    const vector_limits limits = spread(controls);
    const int8_t *chroma_taps = plan->halving_weights[0];
    const int8_t *luma_taps = plan->halving_weights[1];
    const uint8_t *cb = padded + plan->offsets[0];
    const uint8_t *y = padded + plan->offsets[1];
    const uint8_t *cr = padded + plan->offsets[2];
    const size_t count = plan->bytes;
    for (size_t done = 0; done < count; done += HALVING_BYTES) {
        const size_t i = done + HALVING_BYTES <= count ? done : count - HALVING_BYTES;
        const __m256i blue = halved(cb + i / 2, chroma_taps);
        const __m256i red = halved(cr + i / 2, chroma_taps);
        const __m256i low = _mm256_unpacklo_epi16(blue, red);
        const __m256i high = _mm256_unpackhi_epi16(blue, red);
        const __m256i chroma[2] = {_mm256_inserti128_si256(low, _mm256_castsi256_si128(high), 1),
                                   _mm256_permute2x128_si256(low, high, 0x31)};
        for (size_t half = 0; half < 2; half++) {
            const __m256i values =
                _mm256_packs_epi16(chroma[half], halved(y + i + 32 * half, luma_taps));
            _mm256_storeu_si256((void *)(bytes + i + 32 * half),
                                codes_of(_mm256_shuffle_epi8(values, weave), &limits));
        }
    }
}

LL_AVX512 static inline __m512i widened(__m256i pattern) {
    return _mm512_broadcastw_epi16(_mm256_castsi256_si128(pattern));
}

LL_AVX512 static inline __m512i halved_512(const uint8_t *samples, const int8_t *weights) {
    __m512i sums = _mm512_set1_epi16(VALUE_BIAS);
    for (size_t i = 0; i < LL_POLYPHASE_TAPS / 2; i++) {
        sums = _mm512_sub_epi16(sums,
                                _mm512_maddubs_epi16(_mm512_loadu_si512(samples + 2 * i),
                                                     _mm512_set1_epi16(pair_at(weights + 2 * i))));
    }
    return _mm512_srai_epi16(sums, UNITY_BITS);
}

LL_AVX512 static inline __m512i codes_of_512(__m512i values, const vector_limits *limits) {
    const __m512i codes = _mm512_xor_si512(values, _mm512_set1_epi8(INT8_MIN));
    return _mm512_xor_si512(
        widened(limits->flip),
        _mm512_min_epu8(widened(limits->most), _mm512_max_epu8(widened(limits->least), codes)));
}

LL_AVX512 static void halve_avx512(const ll_resampler *plan, const uint8_t *padded,
                                   const ll_controls *controls, uint8_t *restrict bytes) {
    /* Packing takes 8 values from each side in turn; luma's places count on from 64. */
#define PAIR(n) \
    (0x41084000 + 0x00010001 * ((n) / 8 * 16 + (n) % 8) + 0x01000100 * ((n) / 4 * 16 + (n) % 4 * 2))
    const __m512i first_places = _mm512_set_epi32(
        PAIR(15), PAIR(14), PAIR(13), PAIR(12), PAIR(11), PAIR(10), PAIR(9), PAIR(8), PAIR(7),
        PAIR(6), PAIR(5), PAIR(4), PAIR(3), PAIR(2), PAIR(1), PAIR(0));
#undef PAIR
    const __m512i second_places = _mm512_add_epi8(first_places, _mm512_set1_epi16(0x0820));
    const vector_limits limits = spread(controls);
    const int8_t *chroma_taps = plan->halving_weights[0];
    const int8_t *luma_taps = plan->halving_weights[1];
    const size_t count = plan->bytes;
    for (size_t done = 0; done < count; done += WIDE_HALVING_BYTES) {
        const size_t i = done + WIDE_HALVING_BYTES <= count ? done : count - WIDE_HALVING_BYTES;
        const uint16_t *at = plan->offsets + i;
        const __m512i chroma = _mm512_packs_epi16(halved_512(padded + at[0], chroma_taps),
                                                  halved_512(padded + at[2], chroma_taps));
        const __m512i luma = _mm512_packs_epi16(halved_512(padded + at[1], luma_taps),
                                                halved_512(padded + at[1] + 64, luma_taps));
        _mm512_storeu_si512(
            bytes + i, codes_of_512(_mm512_permutex2var_epi8(chroma, first_places, luma), &limits));
        _mm512_storeu_si512(
            bytes + i + 64,
            codes_of_512(_mm512_permutex2var_epi8(chroma, second_places, luma), &limits));
    }
}
#endif

void ll_resample(const ll_resampler *plan, const ll_padded_row *row, const ll_controls *limits,
                 ll_kernel_width width, uint8_t *bytes) {
    const uint8_t *padded = (const uint8_t *)row;
#if LL_HAVE_AVX2
    if (width == LL_512_BITS && plan->halves && plan->bytes >= WIDE_HALVING_BYTES) {
        halve_avx512(plan, padded, limits, bytes);
        return;
    }
    if (width != LL_SCALAR && plan->halves && plan->bytes >= HALVING_BYTES) {
        halve_avx2(plan, padded, limits, bytes);
        return;
    }
    if (width != LL_SCALAR && plan->bytes >= VECTOR_BYTES) {
        resample_avx2(plan, padded, limits, bytes);
        return;
    }
#else
    (void)width;
#endif
    resample_scalar(plan, padded, *limits, bytes);
}
