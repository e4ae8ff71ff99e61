#include "emu/composite/phasor.h"

#include "emu/composite/kernels/kernels.h"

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

/* Newton's method, from a power of two that is too great. */
uint32_t ll_square_root(uint64_t value) {
    uint64_t root = 1;
    for (uint64_t left = value; left != 0; left >>= 4) {
        root <<= 2;
    }
    while (root != 0 && root > value / root) {
        root = (root + value / root) / 2;
    }
    return (uint32_t)root;
}

ll_phasor ll_phasor_turned_back(ll_phasor a, uint32_t angle) {
    const int32_t cosine = ll_cosine(angle);
    const int32_t sine = ll_sine(angle);
    return (ll_phasor){(a.u * cosine + a.v * sine + 16384) >> 15,
                       (a.v * cosine - a.u * sine + 16384) >> 15};
}
