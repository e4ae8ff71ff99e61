#include "emu/composite/kernels/kernels.h"

#if LL_HAVE_AVX2
#define LANES_AVX2
#include "emu/composite/kernels/lanes_x86.h"

#include "emu/composite/kernels/bodies.h"

const ll_kernels *ll_avx2_kernels(void) {
    return &kernels;
}
#endif
