/* One instance of linelock_decoder, on a rig. The three simulators' bindings call only this.
 *
 * A simulator has no way to take an error, so a mistake ends the process with a message and status
 * 2. Rigs are finished when it ends, and one that fails gives the process its status. */
#ifndef BRIDGES_HDL_DECODER_H
#define BRIDGES_HDL_DECODER_H

#include <linelock/rig.h>
#include <linelock/wires.h>

typedef struct hdl_decoder hdl_decoder;

/* The module's parameters. */
typedef struct hdl_parameters {
    const char *chip;
    int channels;
    const char *standard, *picture, *flags;
    int quick_lock;
    const char *suite;
} hdl_parameters;

/* `name` is the instance's path. */
LL_API hdl_decoder *ll_hdl_open(const char *name, const hdl_parameters *parameters);
LL_API void ll_hdl_finish(hdl_decoder *decoder);

/* The instance whose path ends so, or with "" the only one. NULL if there is not exactly one. */
LL_API hdl_decoder *ll_hdl_find(const char *name);
LL_API ll_rig *ll_hdl_rig(const hdl_decoder *decoder); /* NULL during a receiver suite */

/* One 27 MHz clock, with the levels on the wires. Gives each channel's pins, until the next. */
LL_API const ll_pins *ll_hdl_clock(hdl_decoder *decoder, ll_pins levels, uint64_t time_ns);

/* The functions that a bench may call, by their names in docs/fpga.md. Each takes the texts and
 * the numbers that it needs, in order. */
LL_API int ll_hdl_call(hdl_decoder *decoder, const char *function, const char *const texts[2],
                       const int64_t numbers[2]);

/* A byte of picture from the design's receiver. */
LL_API void ll_hdl_received(hdl_decoder *decoder, int field, int line, int column, int sample);

enum { HDL_STORE_ROWS = 640, HDL_STORE_COLUMNS = 2 * LL_ACTIVE_PIXELS };
/* Those bytes, with a line in row 2 * line + field. */
LL_API const uint8_t *ll_hdl_frame_store(const hdl_decoder *decoder);

/* Ends the process. `decoder` may be NULL. */
LL_API _Noreturn void ll_hdl_stop(const hdl_decoder *decoder, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* ---- Output wires ---- */

/* A channel's 24 wires: data, data_b, and the control pins in the order of the pin word. */
enum { HDL_DATA_B_WIRE = 8, HDL_CONTROL_WIRE = 16, HDL_WIRES = 24 };

typedef struct hdl_wires {
    uint32_t levels, floats;
} hdl_wires;

/* In a quarter of the clock, from 0. The odd ones differ only with LL_CLK_54_MHZ. */
static inline hdl_wires hdl_wires_of(ll_pins pins, unsigned quarter) {
    const bool is_fast = pins & LL_PORT_54_MHZ, is_late = quarter >= 2;
    const uint32_t floats = (uint32_t)(pins >> 16 & 0xFF0000) | (pins & LL_DATA_FLOATS ? 0xFF : 0) |
                            (is_fast || pins & LL_DATA_B_FLOATS ? 0xFF00 : 0);
    uint32_t levels = (uint32_t)(pins >> (is_late ? 8 : 0) & 0xFF0000) |
                      (uint32_t)(is_fast && is_late ? LL_DATA_B(pins) : pins & 0xFFFF);
    if (quarter % 2 == 1 && pins & LL_CLK_54_MHZ) {
        levels ^= LL_PIN_CLK;
    }
    return (hdl_wires){levels & ~floats, floats};
}

#endif
