/* The operations of lanes_plain.h in NEON, for 32-bit and 64-bit little-endian Arm. */
#include "emu/composite/kernels/kernels.h"

#include <arm_neon.h>

#define LANE_FN static inline
enum { LANES = 8 };
typedef int16x8_t lanes;
typedef int32x4_t wide;

/* clang-format off */
LANE_FN lanes load(const int16_t *from)            { return vld1q_s16(from); }
LANE_FN lanes load_codes(const uint8_t *from)      { return vreinterpretq_s16_u16(vmovl_u8(vld1_u8(from))); }
LANE_FN lanes load_groups(const int16_t *from, const int16_t *later) { (void)later; return load(from); }
LANE_FN void store(int16_t *to, lanes value)       { vst1q_s16(to, value); }
LANE_FN void store_codes(uint8_t *to, lanes value) { vst1_u8(to, vqmovun_s16(value)); }

LANE_FN lanes evens(lanes a, lanes b)       { return vuzpq_s16(a, b).val[0]; }
LANE_FN lanes odds(lanes a, lanes b)        { return vuzpq_s16(a, b).val[1]; }
LANE_FN lanes first_turns(lanes a, lanes b) { return vzipq_s16(a, b).val[0]; }
LANE_FN lanes last_turns(lanes a, lanes b)  { return vzipq_s16(a, b).val[1]; }
LANE_FN lanes all(int16_t value)            { return vdupq_n_s16(value); }
LANE_FN lanes all_pairs(int16_t even, int16_t odd) { return first_turns(all(even), all(odd)); }

LANE_FN wide first_products(lanes a, lanes b) { return vmull_s16(vget_low_s16(a), vget_low_s16(b)); }
LANE_FN wide last_products(lanes a, lanes b)  { return vmull_s16(vget_high_s16(a), vget_high_s16(b)); }

LANE_FN lanes add(lanes a, lanes b)         { return vqaddq_s16(a, b); }
LANE_FN lanes subtract(lanes a, lanes b)    { return vqsubq_s16(a, b); }
LANE_FN lanes lesser(lanes a, lanes b)      { return vminq_s16(a, b); }
LANE_FN lanes greater(lanes a, lanes b)     { return vmaxq_s16(a, b); }
LANE_FN lanes shift_down(lanes a, int bits) { return vshlq_s16(a, all((int16_t)-bits)); }
LANE_FN lanes high_product(lanes a, lanes b) {
    return odds(vreinterpretq_s16_s32(first_products(a, b)), vreinterpretq_s16_s32(last_products(a, b)));
}

/* What wraps is done without a sign, where C defines it. */
LANE_FN lanes wrap_add(lanes a, lanes b) {
    return vreinterpretq_s16_u16(vaddq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}
LANE_FN lanes low_product(lanes a, lanes b) {
    return vreinterpretq_s16_u16(vmulq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}
LANE_FN wide wide_add(wide a, wide b) {
    return vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)));
}

LANE_FN wide wide_all(int32_t value)      { return vdupq_n_s32(value); }
LANE_FN wide wide_shift(wide a, int bits) { return vshlq_s32(a, wide_all(-bits)); }
LANE_FN wide add_pairs(wide a, wide b)    { return wide_add(vuzpq_s32(a, b).val[0], vuzpq_s32(a, b).val[1]); }
LANE_FN wide dot(lanes a, lanes b)        { return add_pairs(first_products(a, b), last_products(a, b)); }
LANE_FN lanes pack(wide a, wide b)        { return vcombine_s16(vqmovn_s32(a), vqmovn_s32(b)); }
LANE_FN lanes weave(wide a, wide b)       { return pack(vzipq_s32(a, b).val[0], vzipq_s32(a, b).val[1]); }
/* clang-format on */
