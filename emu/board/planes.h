/* Helpers for drawing control pins: a few edges a line. */
#ifndef LL_PLANES_H
#define LL_PLANES_H

#include "emu/board/model.h"

/* Raises `pin` from clock `from` up to clock `to`, as far as those lie in a line of `clocks`. */
static inline void ll_plane_raise(uint8_t *plane, int32_t clocks, int32_t from, int32_t to,
                                  ll_pins pin) {
    const int32_t end = ll_min(to, clocks);
    for (int32_t i = ll_max(from, 0); i < end; i++) {
        plane[i] |= LL_CONTROL(pin);
    }
}

/* Makes the second half of each clock a copy of the first in which `clock_pins` have flipped. */
static inline void ll_planes_finish(ll_pin_planes *planes, int32_t clocks, ll_pins clock_pins) {
    for (int32_t i = 0; i < clocks; i++) {
        planes->second_half[i] = planes->control[i] ^ LL_CONTROL(clock_pins);
    }
}

#endif
