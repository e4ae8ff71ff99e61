/* The pin word: one channel's pins during one 27 MHz clock.
 *
 *   bits  7:0   data port (port A of a chip with two)
 *   bits 15:8   port B; on a chip without one, the data port in the second half of the clock
 *   bits 23:16  control pins in the first half of the clock
 *   bits 31:24  the same pins in the second half
 *   bits 39:32  which control pins float; 40 and 41, which ports. A floating pin reads 0
 *   bits 44:42  how the port is clocked
 *   bits 58:48  inputs, and the I2C lines
 *
 * Pins are named for their usual job. ll_model_pin_name() gives each chip's own names.
 */
#ifndef LINELOCK_PINS_H
#define LINELOCK_PINS_H

#include <stdint.h>

typedef uint64_t ll_pins;

#define LL_PIN(bit) (UINT64_C(1) << (bit))

#define LL_DATA(pins) ((uint8_t)(pins))
#define LL_DATA_B(pins) ((uint8_t)((pins) >> 8))

#define LL_PIN_HSYNC LL_PIN(16)  /* or HREF */
#define LL_PIN_VSYNC LL_PIN(17)  /* or VREF; shared with PALI and lock */
#define LL_PIN_FID LL_PIN(18)    /* or FIELD; shared with GLCO and lock */
#define LL_PIN_AVID LL_PIN(19)   /* or VACT */
#define LL_PIN_INTREQ LL_PIN(20) /* shared with GPCL and VBLK */
#define LL_PIN_CLK LL_PIN(21)    /* low, then high, if data changes as it falls */
#define LL_PIN_CLK2 LL_PIN(22)   /* the scaled stream's clock, or PIXCLK */
#define LL_PIN_AUX LL_PIN(23)    /* one more, where a chip has it */

/* For a control pin: its bit for the second half of the clock, and its "floats" bit. */
#define LL_SECOND_HALF(pin) ((pin) << 8)
#define LL_FLOATS(pin) ((pin) << 16)
#define LL_DATA_FLOATS LL_PIN(40)
#define LL_DATA_B_FLOATS LL_PIN(41)

#define LL_PORT_54_MHZ LL_PIN(42) /* two bytes a clock: LL_DATA, then LL_DATA_B */
#define LL_PORT_16_BIT LL_PIN(43) /* both ports, each word held for two clocks */
#define LL_CLK_54_MHZ LL_PIN(44)  /* each half of CLK starts at the level given, then flips */

/* Going in, SCL and SDA are the master's: 1 releases the line. Coming out, they are the bus. */
#define LL_PIN_SCL LL_PIN(48)
#define LL_PIN_SDA LL_PIN(49)
#define LL_PIN_RESETB LL_PIN(50) /* low resets */
#define LL_PIN_PDN LL_PIN(51)    /* low powers down */
#define LL_PIN_OEB LL_PIN(52)    /* high floats the ports of a chip that has this pin */

/* Address straps, sampled as reset ends: an index into the model's addresses. They count only
 * with LL_STRAPS_DRIVEN; otherwise the chip takes the address that it was added with. */
#define LL_PIN_STRAP0 LL_PIN(53)
#define LL_PIN_STRAP1 LL_PIN(54)
#define LL_STRAPS_DRIVEN LL_PIN(55)

/* Coming out: a chip pulls that line low. For a simulator that resolves the wires itself. */
#define LL_HOLDS_SCL LL_PIN(56)
#define LL_HOLDS_SDA LL_PIN(57)

/* Going in: the supply has only just come on. The straps count at once, even with RESETB high.
 * RESETB and PDN may be low together, and a pulse on RESETB that is too short is no reset. */
#define LL_POWERING_UP LL_PIN(58)

#define LL_PINS_IDLE (LL_PIN_SCL | LL_PIN_SDA | LL_PIN_RESETB | LL_PIN_PDN)

#endif
