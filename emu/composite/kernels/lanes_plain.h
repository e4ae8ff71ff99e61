/* The operations that kernels are made of, in plain C. This file is their definition.
 *
 * `lanes` holds LANES samples, and `wide` half as many 32-bit sums. Where a set has more than eight
 * lanes, the operations on `wide` work on each group of eight by itself. */
#include "emu/composite/kernels/kernels.h"

#define LANE_FN static inline
enum { LANES = 8 };

typedef struct lanes {
    int16_t at[LANES];
} lanes;

typedef struct wide {
    uint32_t at[LANES / 2];
} wide;

#define EACH(type, element, value)                  \
    type out;                                       \
    for (size_t i = 0; i < LL_COUNT(out.at); i++) { \
        out.at[i] = (element)(value);               \
    }                                               \
    return out
#define EACH_LANE(value) EACH(lanes, int16_t, value)
#define EACH_WIDE(value) EACH(wide, uint32_t, value)

/* clang-format off */
LANE_FN lanes load(const int16_t *from)        { EACH_LANE(from[i]); }
LANE_FN lanes load_codes(const uint8_t *from)  { EACH_LANE(from[i]); }
/* A second group of eight lanes would come from `later`. */
LANE_FN lanes load_groups(const int16_t *from, const int16_t *later) { (void)later; return load(from); }
LANE_FN lanes all(int16_t value)               { EACH_LANE(value); }
LANE_FN lanes all_pairs(int16_t even, int16_t odd) { EACH_LANE(i % 2 == 0 ? even : odd); }

/* `add` and `subtract` saturate; `wrap_add` and `low_product` wrap. */
LANE_FN lanes add(lanes a, lanes b)          { EACH_LANE(ll_saturate(a.at[i] + b.at[i])); }
LANE_FN lanes subtract(lanes a, lanes b)     { EACH_LANE(ll_saturate(a.at[i] - b.at[i])); }
LANE_FN lanes wrap_add(lanes a, lanes b)     { EACH_LANE(a.at[i] + b.at[i]); }
LANE_FN lanes low_product(lanes a, lanes b)  { EACH_LANE(a.at[i] * b.at[i]); }
LANE_FN lanes high_product(lanes a, lanes b) { EACH_LANE((a.at[i] * b.at[i]) >> 16); }
LANE_FN lanes lesser(lanes a, lanes b)       { EACH_LANE(ll_min(a.at[i], b.at[i])); }
LANE_FN lanes greater(lanes a, lanes b)      { EACH_LANE(ll_max(a.at[i], b.at[i])); }
LANE_FN lanes shift_down(lanes a, int bits)  { EACH_LANE(a.at[i] >> bits); }

/* Of a and then b: the even and the odd samples. Of a and b by turns: the first and second half. */
LANE_FN lanes evens(lanes a, lanes b)       { EACH_LANE((i < 4 ? a : b).at[2 * i % 8]); }
LANE_FN lanes odds(lanes a, lanes b)        { EACH_LANE((i < 4 ? a : b).at[2 * i % 8 + 1]); }
LANE_FN lanes first_turns(lanes a, lanes b) { EACH_LANE((i % 2 == 0 ? a : b).at[i / 2]); }
LANE_FN lanes last_turns(lanes a, lanes b)  { EACH_LANE((i % 2 == 0 ? a : b).at[i / 2 + 4]); }

/* Wide sums wrap. */
LANE_FN wide wide_all(int32_t value)      { EACH_WIDE(value); }
LANE_FN wide wide_add(wide a, wide b)     { EACH_WIDE(a.at[i] + b.at[i]); }
LANE_FN wide wide_shift(wide a, int bits) { EACH_WIDE((int32_t)a.at[i] >> bits); }
/* The sums of neighbouring products, and of the neighbours in a and then b. */
LANE_FN wide dot(lanes a, lanes b) {
    EACH_WIDE((uint32_t)(a.at[2 * i] * b.at[2 * i]) + (uint32_t)(a.at[2 * i + 1] * b.at[2 * i + 1]));
}
LANE_FN wide add_pairs(wide a, wide b) {
    EACH_WIDE((i < 2 ? a : b).at[2 * i % 4] + (i < 2 ? a : b).at[2 * i % 4 + 1]);
}
/* Back to samples, saturated: a and then b, or a and b by turns. */
LANE_FN lanes pack(wide a, wide b)  { EACH_LANE(ll_saturate((int32_t)(i < 4 ? a : b).at[i % 4])); }
LANE_FN lanes weave(wide a, wide b) { EACH_LANE(ll_saturate((int32_t)(i % 2 == 0 ? a : b).at[i / 2])); }
/* clang-format on */

LANE_FN void store(int16_t *to, lanes value) {
    for (size_t i = 0; i < LANES; i++) {
        to[i] = value.at[i];
    }
}

LANE_FN void store_codes(uint8_t *to, lanes value) {
    for (size_t i = 0; i < LANES; i++) {
        to[i] = (uint8_t)ll_clamp(value.at[i], 0, UINT8_MAX);
    }
}
