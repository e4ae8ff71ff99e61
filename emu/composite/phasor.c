#include "emu/composite/phasor.h"

#include "emu/composite/kernels.h"

/* The arctangent of 0..1, given with 15 fraction bits: a polynomial in odd powers. */
static uint32_t arctangent(int64_t ratio) {
    static const int64_t terms[] = {-26649800, 99981300, -219544200, 683027800};
    const int64_t square = (ratio * ratio) >> 15;
    int64_t sum = 0;
    for (size_t i = 0; i < LL_COUNT(terms); i++) {
        sum = terms[i] + ((sum * square) >> 15);
    }
    return (uint32_t)((sum * ratio) >> 15);
}

uint32_t ll_phasor_angle(ll_phasor a) {
    const int64_t across = ll_magnitude(a.u);
    const int64_t up = ll_magnitude(a.v);
    const int64_t greater = up > across ? up : across;
    if (greater == 0) {
        return 0;
    }
    uint32_t angle = up <= across ? arctangent((up << 15) / greater)
                                  : LL_QUARTER_TURN - arctangent((across << 15) / greater);
    angle = a.u < 0 ? LL_HALF_TURN - angle : angle;
    return a.v < 0 ? 0 - angle : angle;
}

uint32_t ll_square_root(uint64_t value) {
    uint32_t root = 0;
    for (uint32_t bit = value >> 32 != 0 ? UINT32_C(1) << 31 : 1U << 15; bit != 0; bit >>= 1) {
        const uint64_t trial = root | bit;
        root = trial * trial <= value ? (uint32_t)trial : root;
    }
    return root;
}
