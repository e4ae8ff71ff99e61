/* Complex numbers for the colour loops. A carrier A sin(wt + p) is the phasor A (cos p, sin p). */
#ifndef LL_COMPOSITE_PHASOR_H
#define LL_COMPOSITE_PHASOR_H

#include "emu/support/support.h"

typedef struct ll_phasor {
    int32_t u, v;
} ll_phasor;

/* `a` times the conjugate of `b`: its angle is the turn from b to a. Parts stay below 2^15. */
static inline ll_phasor ll_phasor_turn(ll_phasor a, ll_phasor b) {
    return (ll_phasor){a.u * b.u + a.v * b.v, a.v * b.u - a.u * b.v};
}

static inline int64_t ll_phasor_power(ll_phasor a) {
    return (int64_t)a.u * a.u + (int64_t)a.v * a.v;
}

/* A turn is 2^32; good to a 50,000th of one. */
uint32_t ll_phasor_angle(ll_phasor a);

/* Parts stay below 2^14. */
ll_phasor ll_phasor_turned_back(ll_phasor a, uint32_t angle);

uint32_t ll_square_root(uint64_t value);

/* One step of an average over about `span` values. It stays between the values that it has seen. */
static inline int32_t ll_average(int32_t average, int32_t value, int32_t span) {
    return (int32_t)(average + ((int64_t)value - average) / span);
}

static inline int32_t ll_magnitude(int32_t value) {
    return value < 0 ? -ll_max(value, -INT32_MAX) : value;
}

#endif
