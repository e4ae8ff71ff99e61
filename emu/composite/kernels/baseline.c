#include "emu/composite/kernels/kernels.h"

#if defined(__SSE2__)
#include "emu/composite/kernels/lanes_x86.h"
#elif defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#include "emu/composite/kernels/lanes_neon.h"
#elif defined(__wasm_simd128__)
#include "emu/composite/kernels/lanes_wasm.h"
#endif

#ifdef LANE_FN
#include "emu/composite/kernels/bodies.h"
#endif

const ll_kernels *ll_baseline_kernels(void) {
#ifdef LANE_FN
    return &kernels;
#else
    return ll_plain_kernels();
#endif
}
