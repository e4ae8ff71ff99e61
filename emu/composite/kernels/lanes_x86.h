/* The operations of lanes_plain.h in SSE2, or in AVX2 if LANES_AVX2 is defined. */
#include "emu/composite/kernels/kernels.h"

/* clang-format off */
#ifdef LANES_AVX2
#include <immintrin.h>
#define LANE_FN LL_AVX2 static inline
#define OP(name) _mm256_##name
#define WHOLE(name) _mm256_##name##_si256
#define AS_FLOATS _mm256_castsi256_ps
enum { LANES = 16 };
typedef __m256i lanes, wide;

/* Packing and unpacking keep to each group of eight lanes. This swaps the middle quarters. */
LANE_FN lanes in_order(lanes a) { return _mm256_permute4x64_epi64(a, 0xD8); }
LANE_FN lanes load_codes(const uint8_t *from) { return _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)from)); }
LANE_FN lanes load_groups(const int16_t *from, const int16_t *later) {
    return _mm256_loadu2_m128i((const __m128i *)later, (const __m128i *)from);
}
LANE_FN void store_codes(uint8_t *to, lanes value) {
    _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(in_order(_mm256_packus_epi16(value, value))));
}
#else
#include <emmintrin.h>
#define LANE_FN static inline
#define OP(name) _mm_##name
#define WHOLE(name) _mm_##name##_si128
#define AS_FLOATS _mm_castsi128_ps
enum { LANES = 8 };
typedef __m128i lanes, wide;

LANE_FN lanes in_order(lanes a) { return a; }
LANE_FN lanes load_codes(const uint8_t *from) {
    return _mm_unpacklo_epi8(_mm_loadl_epi64((const __m128i *)from), _mm_setzero_si128());
}
LANE_FN lanes load_groups(const int16_t *from, const int16_t *later) {
    (void)later;
    return _mm_loadu_si128((const __m128i *)from);
}
LANE_FN void store_codes(uint8_t *to, lanes value) { _mm_storel_epi64((__m128i *)to, _mm_packus_epi16(value, value)); }
#endif

LANE_FN lanes load(const int16_t *from)      { return WHOLE(loadu)((const lanes *)from); }
LANE_FN void store(int16_t *to, lanes value) { WHOLE(storeu)((lanes *)to, value); }
LANE_FN lanes all(int16_t value)             { return OP(set1_epi16)(value); }
LANE_FN lanes all_pairs(int16_t even, int16_t odd) {
    return OP(set1_epi32)((int32_t)((uint32_t)(uint16_t)odd << 16 | (uint16_t)even));
}

LANE_FN lanes add(lanes a, lanes b)          { return OP(adds_epi16)(a, b); }
LANE_FN lanes subtract(lanes a, lanes b)     { return OP(subs_epi16)(a, b); }
LANE_FN lanes wrap_add(lanes a, lanes b)     { return OP(add_epi16)(a, b); }
LANE_FN lanes low_product(lanes a, lanes b)  { return OP(mullo_epi16)(a, b); }
LANE_FN lanes high_product(lanes a, lanes b) { return OP(mulhi_epi16)(a, b); }
LANE_FN lanes lesser(lanes a, lanes b)       { return OP(min_epi16)(a, b); }
LANE_FN lanes greater(lanes a, lanes b)      { return OP(max_epi16)(a, b); }
LANE_FN lanes shift_down(lanes a, int bits)  { return OP(srai_epi16)(a, bits); }

LANE_FN wide wide_all(int32_t value)      { return OP(set1_epi32)(value); }
LANE_FN wide wide_add(wide a, wide b)     { return OP(add_epi32)(a, b); }
LANE_FN wide wide_shift(wide a, int bits) { return OP(srai_epi32)(a, bits); }
LANE_FN wide dot(lanes a, lanes b)        { return OP(madd_epi16)(a, b); }
LANE_FN lanes pack(wide a, wide b)        { return OP(packs_epi32)(a, b); }
LANE_FN lanes weave(wide a, wide b)       { return pack(OP(unpacklo_epi32)(a, b), OP(unpackhi_epi32)(a, b)); }
LANE_FN wide add_pairs(wide a, wide b) {
    return wide_add(WHOLE(castps)(OP(shuffle_ps)(AS_FLOATS(a), AS_FLOATS(b), 0x88)),
                    WHOLE(castps)(OP(shuffle_ps)(AS_FLOATS(a), AS_FLOATS(b), 0xDD)));
}

LANE_FN lanes evens(lanes a, lanes b)       { return in_order(pack(dot(a, all_pairs(1, 0)), dot(b, all_pairs(1, 0)))); }
LANE_FN lanes odds(lanes a, lanes b)        { return in_order(pack(wide_shift(a, 16), wide_shift(b, 16))); }
LANE_FN lanes first_turns(lanes a, lanes b) { return OP(unpacklo_epi16)(in_order(a), in_order(b)); }
LANE_FN lanes last_turns(lanes a, lanes b)  { return OP(unpackhi_epi16)(in_order(a), in_order(b)); }
/* clang-format on */
