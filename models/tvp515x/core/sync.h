/* The sync generator, and the pins that it shares with genlock, lock and the interrupt. */
#ifndef LL_TVP_SYNC_H
#define LL_TVP_SYNC_H

#include "models/tvp515x/core/core.h"

/* Works out the VBLK pulses in `settings`. */
void ll_tvp_place_vblk(ll_tvp_core *core);

/* Whether any of a frame line lies in VBLK, as 18h and 19h have moved it. */
bool ll_tvp_line_in_vblk(const ll_tvp_core *core, unsigned line);

/* The level of FID on a clock of the present line: 1 in the odd field. */
bool ll_tvp_fid(const ll_tvp_core *core, int32_t line_clock);

/* Sets a control plane to HSYNC and the three shared pins. AVID and the clocks are left low. */
void ll_tvp_draw_sync(const ll_tvp_core *core, uint8_t *plane);

/* Adds GLCO or RTC to a control plane, on the FID pin. In genlock.c. */
void ll_tvp_draw_genlock(const ll_tvp_core *core, uint8_t *plane);

#endif
