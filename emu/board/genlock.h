/* The subcarrier's frequency as a serial word on a pin, once a line, for an encoder to lock to. */
#ifndef LL_GENLOCK_H
#define LL_GENLOCK_H

#include "emu/board/model.h"

typedef struct ll_genlock {
    ll_pins pin;
    bool pal_switch; /* the level of that bit */
    bool resets;     /* the encoder's subcarrier */
} ll_genlock;

/* Both add the pin to a control plane. TI's GLCO has a bit a clock: SLES209E figure 3-9. */
void ll_draw_glco(const ll_line_status *now, ll_genlock genlock, uint8_t *plane);

/* Real-time control (RTC) runs at a quarter of the clock: SLES209E figure 3-10. */
void ll_draw_rtc(const ll_line_status *now, ll_genlock genlock, uint8_t *plane);

#endif
