/* The microcontroller behind every firmware kit, for a test that runs beside the firmware.
 *
 *     camera_start();
 *     ll_rig_apply(ll_mcu_rig(), "--no-signal");
 *     HAL_Delay(100);
 *     assert(!camera_is_locked());
 *
 * Firmware itself needs none of this. A program has one microcontroller, on one thread. */
#ifndef LINELOCK_MCU_H
#define LINELOCK_MCU_H

#include <linelock/rig.h>

LL_BEGIN_DECLS

/* Sets the rig up with these flags; LINELOCK_FLAGS follows and wins. It must come before any call
 * of the kit, since the first of those does the same with no flags. Bad flags end the program. */
LL_API void ll_mcu_open(const char *flags);

/* The rig, brought up to the firmware's time. Ask again after each call of the kit, and do not
 * close it: the kit does that at exit. */
LL_API ll_rig *ll_mcu_rig(void);

LL_END_DECLS

#endif
