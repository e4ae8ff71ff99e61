#include "emu/pixels/resampler.h"

#include "emu/support/cpu.h"
#include "emu/support/support.h"

#include <string.h>

#if LL_HAVE_AVX2
#include <immintrin.h>
#endif

/* The three planes lie in one buffer, each between margins, so that an offset names any sample. */
enum {
    MARGIN = LL_POLYPHASE_TAPS,
    PAIRS = LL_ACTIVE_PIXELS / 2,
    Y_AT = MARGIN,
    CB_AT = Y_AT + LL_ACTIVE_PIXELS + 2 * MARGIN,
    CR_AT = CB_AT + PAIRS + 2 * MARGIN,
    PADDED_BYTES = CR_AT + PAIRS + MARGIN,
    UNITY_BITS = 7,
};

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
}

static inline void pad(uint8_t *plane, const uint8_t *samples, size_t count) {
    memset(plane - MARGIN, samples[0], MARGIN);
    memcpy(plane, samples, count);
    memset(plane + count, samples[count - 1], MARGIN);
}

static int32_t filtered(const ll_resampler *plan, const uint8_t *padded, size_t index) {
    const uint8_t *samples = padded + plan->offsets[index];
    int32_t sum = LL_POLYPHASE_UNITY / 2;
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        sum -= samples[tap] * plan->negated_weights[index][slot_of(tap)];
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
enum { VECTOR_BYTES = 32 };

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

/* Sixteen bytes' values about 128: 0 1 4 5 8 9 12 13 in the low half. The sums may wrap. */
LL_AVX2 static inline __m256i sixteen_values(const ll_resampler *plan, const uint8_t *padded,
                                             size_t index) {
    const __m256i bias = _mm256_set1_epi16(LL_POLYPHASE_UNITY / 2 - 128 * LL_POLYPHASE_UNITY);
    const __m256i sums =
        _mm256_hadd_epi16(_mm256_hadd_epi16(four_products(plan, padded, index),
                                            four_products(plan, padded, index + 4)),
                          _mm256_hadd_epi16(four_products(plan, padded, index + 8),
                                            four_products(plan, padded, index + 12)));
    return _mm256_srai_epi16(_mm256_sub_epi16(bias, sums), UNITY_BITS);
}

LL_AVX2 static void resample_avx2(const ll_resampler *plan, const uint8_t *padded,
                                  const ll_controls *limits, uint8_t *bytes) {
    const __m256i top_bits = _mm256_set1_epi8(INT8_MIN);
    const __m256i least =
        _mm256_set1_epi16((int16_t)(limits->chroma_least | limits->luma_least << 8));
    const __m256i most = _mm256_set1_epi16((int16_t)(limits->chroma_most | limits->luma_most << 8));
    const __m256i flip = _mm256_set1_epi16(limits->chroma_flip);
    const size_t count = plan->bytes;
    for (size_t done = 0; done < count; done += VECTOR_BYTES) {
        const size_t i = done + VECTOR_BYTES <= count ? done : count - VECTOR_BYTES;
        const __m256i values = _mm256_packs_epi16(sixteen_values(plan, padded, i),
                                                  sixteen_values(plan, padded, i + 16));
        const __m256i codes = _mm256_xor_si256(
            flip,
            _mm256_min_epu8(most, _mm256_max_epu8(least, _mm256_xor_si256(values, top_bits))));
        const __m128i low = _mm256_castsi256_si128(codes);
        const __m128i high = _mm256_extracti128_si256(codes, 1);
        _mm_storeu_si128((void *)(bytes + i), _mm_unpacklo_epi16(low, high));
        _mm_storeu_si128((void *)(bytes + i + 16), _mm_unpackhi_epi16(low, high));
    }
}
#endif

void ll_resample(const ll_resampler *plan, ll_row_planes row, const ll_controls *limits,
                 bool vector, uint8_t *bytes) {
    uint8_t padded[PADDED_BYTES];
    pad(padded + Y_AT, row.y, LL_ACTIVE_PIXELS);
    pad(padded + CB_AT, row.cb, PAIRS);
    pad(padded + CR_AT, row.cr, PAIRS);
#if LL_HAVE_AVX2
    if (vector && plan->bytes >= VECTOR_BYTES) {
        resample_avx2(plan, padded, limits, bytes);
        return;
    }
#else
    (void)vector;
#endif
    resample_scalar(plan, padded, *limits, bytes);
}
