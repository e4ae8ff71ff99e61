#include "emu/composite/kernels/lanes_plain.h"

#include "emu/composite/kernels/bodies.h"

const ll_kernels *ll_plain_kernels(void) {
    return &kernels;
}
