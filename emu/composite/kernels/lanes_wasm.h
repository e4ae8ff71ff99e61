/* The operations of lanes_plain.h in WebAssembly's SIMD. */
#include "emu/composite/kernels/kernels.h"

#include <wasm_simd128.h>

#define LANE_FN static inline
enum { LANES = 8 };
typedef v128_t lanes, wide;

/* clang-format off */
LANE_FN lanes load(const int16_t *from)            { return wasm_v128_load(from); }
LANE_FN lanes load_codes(const uint8_t *from)      { return wasm_u16x8_load8x8(from); }
LANE_FN lanes load_groups(const int16_t *from, const int16_t *later) { (void)later; return load(from); }
LANE_FN void store(int16_t *to, lanes value)       { wasm_v128_store(to, value); }
LANE_FN void store_codes(uint8_t *to, lanes value) { wasm_v128_store64_lane(to, wasm_u8x16_narrow_i16x8(value, value), 0); }

LANE_FN lanes evens(lanes a, lanes b)       { return wasm_i16x8_shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14); }
LANE_FN lanes odds(lanes a, lanes b)        { return wasm_i16x8_shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15); }
LANE_FN lanes first_turns(lanes a, lanes b) { return wasm_i16x8_shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11); }
LANE_FN lanes last_turns(lanes a, lanes b)  { return wasm_i16x8_shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15); }
LANE_FN lanes all(int16_t value)            { return wasm_i16x8_splat(value); }
LANE_FN lanes all_pairs(int16_t even, int16_t odd) { return first_turns(all(even), all(odd)); }

LANE_FN wide wide_all(int32_t value)      { return wasm_i32x4_splat(value); }
LANE_FN wide wide_add(wide a, wide b)     { return wasm_i32x4_add(a, b); }
LANE_FN wide wide_shift(wide a, int bits) { return wasm_i32x4_shr(a, (uint32_t)bits); }
LANE_FN wide dot(lanes a, lanes b)        { return wasm_i32x4_dot_i16x8(a, b); }
LANE_FN lanes pack(wide a, wide b)        { return wasm_i16x8_narrow_i32x4(a, b); }
LANE_FN lanes weave(wide a, wide b) {
    return pack(wasm_i32x4_shuffle(a, b, 0, 4, 1, 5), wasm_i32x4_shuffle(a, b, 2, 6, 3, 7));
}
LANE_FN wide add_pairs(wide a, wide b) {
    return wide_add(wasm_i32x4_shuffle(a, b, 0, 2, 4, 6), wasm_i32x4_shuffle(a, b, 1, 3, 5, 7));
}

LANE_FN lanes add(lanes a, lanes b)         { return wasm_i16x8_add_sat(a, b); }
LANE_FN lanes subtract(lanes a, lanes b)    { return wasm_i16x8_sub_sat(a, b); }
LANE_FN lanes wrap_add(lanes a, lanes b)    { return wasm_i16x8_add(a, b); }
LANE_FN lanes low_product(lanes a, lanes b) { return wasm_i16x8_mul(a, b); }
LANE_FN lanes lesser(lanes a, lanes b)      { return wasm_i16x8_min(a, b); }
LANE_FN lanes greater(lanes a, lanes b)     { return wasm_i16x8_max(a, b); }
LANE_FN lanes shift_down(lanes a, int bits) { return wasm_i16x8_shr(a, (uint32_t)bits); }
/* There is no such instruction. Browsers make less work of two dot products than of widening ones. */
LANE_FN lanes high_product(lanes a, lanes b) {
    const wide odd_lanes = wide_all(-65536);
    return wasm_v128_or(wasm_u32x4_shr(dot(a, wasm_v128_andnot(b, odd_lanes)), 16),
                        wasm_v128_and(dot(a, wasm_v128_and(b, odd_lanes)), odd_lanes));
}
/* clang-format on */
