/* liblinelock: analog video decoders, clock by clock.
 *
 * A board is one 27 MHz clock, one I2C bus and the chips on it. Video signals and I2C traffic go
 * in; pins come out. The library does no I/O, has no globals and allocates only in ll_board_new()
 * and ll_board_add(). One board belongs to one thread at a time.
 *
 * Channels, connectors, fields and lines count from 1. A line begins with its EAV.
 * A struct that begins with `size` can grow. If you supply it, zero it and set `size` to its
 * sizeof. A board, chip or model may be NULL only where a comment says so.
 *
 * A tap, observer or diagnostic callback may look at the board (any function that takes a const
 * pointer, but ll_snapshot_save()) and must not change it. It sees a clock's work partly done: a
 * channel may still be at the end of its last line, and then shows that line's last pins. A
 * signal's callback must not ask for pins or waveforms, since it is called to make them.
 *
 * More: probe.h (watching), registers.h (the register reference, access by address), faults.h,
 * snapshot.h, vbi.h, stream.h.
 */
#ifndef LINELOCK_LINELOCK_H
#define LINELOCK_LINELOCK_H

#include <linelock/pins.h>
#include <linelock/signal.h>
#include <linelock/types.h>

LL_BEGIN_DECLS

/* ---- Building ---- */

/* "major.minor.patch" of the library that is linked. */
LL_API const char *ll_version(void);

/* A model by name, such as "tvp5150am1", or by index from 0. NULL if there is none. */
LL_API const ll_model *ll_model_find(const char *name);
LL_API const ll_model *ll_model_at(size_t index);

/* NULL when out of memory. Freeing a board frees its chips. */
LL_API ll_board *ll_board_new(void);
LL_API void ll_board_free(ll_board *board);

/* Adds a chip: powered, reset, ready for I2C, with no signal. It is strapped to the 7-bit
 * `address`, or to its first address for 0. NULL if the model is NULL or cannot take that address,
 * the address is taken, the board has LL_CHIPS_MAX chips or memory ran out. */
LL_API ll_chip *ll_board_add(ll_board *board, const ll_model *model, uint8_t address);

/* Plugs a signal into a connector, or pulls the plug with NULL. LL_ALL stands for every channel or
 * connector. The struct is copied. A new signal is at the start of its line 1. One that replaces a
 * signal with the same line count and path keeps its phase, so lock holds; its present frame is
 * frame 0. A sampled signal, or one with `restart` or `delay_clocks`, always starts afresh. */
LL_API ll_result ll_connect(ll_chip *chip, unsigned channel, unsigned connector,
                            const ll_signal *signal);

/* Sets a figure that the manual leaves open, such as "stretch-us". See ll_model_parameter(). */
LL_API ll_result ll_set_parameter(ll_chip *chip, const char *name, int32_t value);

/* ---- Time. Each of these moves the whole board. ---- */

/* One clock. `in` gives the levels on this chip's inputs and the bus master's SCL and SDA:
 * LL_PINS_IDLE for none. They hold until changed. Returns the pins of channel 1. */
LL_API ll_pins ll_tick(ll_chip *chip, ll_pins in);

/* Many clocks. Stores channel 1's data port in `bytes`, a byte a clock: 00h while it floats, the
 * first byte of each clock in a 54 MHz mode, chroma then luma in a 16-bit mode. */
LL_API void ll_run(ll_chip *chip, uint8_t *bytes, size_t clocks);

/* Many clocks, storing nothing. To record any channel, even during I2C, see ll_tap_add(). */
LL_API void ll_board_run(ll_board *board, uint64_t clocks);

/* Clocks since the board was built. */
LL_API uint64_t ll_board_clock(const ll_board *board);

/* What a channel's pins show on the next clock, if the inputs stay. Call it before ll_tick() to
 * follow more channels or chips than one. All floating for a channel that the chip lacks. */
LL_API ll_pins ll_next_pins(const ll_chip *chip, unsigned channel);

/* Sets the chip's inputs, as ll_tick() does, without moving time. */
LL_API void ll_set_pins(ll_chip *chip, ll_pins in);

/* ---- I2C. Messages are made of bus events, and events of SCL and SDA edges. All of them take
 * bus time and wait for clock stretching, while video runs on. Addresses have 7 bits; an eighth is
 * shifted out, as in a bus controller. ---- */

/* START, `out`, repeated START, `in`, STOP. Either part may be empty; with both empty, the address
 * alone is written. Gives LL_OK; LL_NACK_ADDRESS, LL_NACK_DATA or LL_BUS_STUCK (and then FFh in
 * `in`); or LL_BAD_ARGUMENT for a count without a buffer. */
LL_API ll_result ll_i2c_transfer(ll_board *board, uint8_t address, const uint8_t *out,
                                 size_t out_count, uint8_t *in, size_t in_count);

/* The usual transfers: a subaddress, then data. */
LL_API ll_result ll_i2c_write(ll_board *board, uint8_t address, uint8_t subaddress,
                              const uint8_t *data, size_t count);
LL_API ll_result ll_i2c_read(ll_board *board, uint8_t address, uint8_t subaddress, uint8_t *data,
                             size_t count);

typedef enum ll_direction { LL_I2C_WRITE, LL_I2C_READ } ll_direction;

/* Bus events. A START inside a transfer is a repeated START. True means acknowledged, which
 * nothing is on a stuck bus. */
LL_API bool ll_i2c_start(ll_board *board, uint8_t address, ll_direction direction);
LL_API bool ll_i2c_send(ll_board *board, uint8_t byte);
LL_API uint8_t ll_i2c_receive(ll_board *board, bool acknowledge);
LL_API void ll_i2c_stop(ll_board *board);

/* The master behind messages and events: 1 kHz to 1 MHz (400 kHz unless set), and whether it waits
 * for a held SCL, as it does unless set. */
LL_API ll_result ll_i2c_configure(ll_board *board, uint32_t rate_hz, bool waits_for_stretch);

/* What a read of that subaddress would give. Takes no time; clears and pops nothing. */
LL_API uint8_t ll_peek(const ll_chip *chip, unsigned channel, uint8_t subaddress);

/* ---- Diagnostics ---- */

typedef enum ll_diagnostic_kind {
    LL_DRIVER_ERROR, /* a rule of the manual was broken */
    LL_ADVICE,       /* legal, but often hurts */
    LL_NOT_MODELLED, /* the real chip would do more */
    LL_ASSUMED,      /* the manual is silent on what happens now */
} ll_diagnostic_kind;

typedef struct ll_diagnostic {
    size_t size;
    const char *id; /* stable, such as "reserved-register"; lives as long as the library */
    ll_diagnostic_kind kind;
    const ll_chip *chip;
    unsigned channel; /* 0 for the chip as a whole, or for several that the text names */
    ll_place place;
    const char *text; /* what happened and what to do; valid during the call */
} ll_diagnostic;

typedef void ll_diagnostic_fn(void *user, const ll_diagnostic *diagnostic);

/* Replaces the board's diagnostic callback; NULL for none. */
LL_API void ll_on_diagnostic(ll_board *board, ll_diagnostic_fn *callback, void *user);

/* Raises the diagnostics that belong to the end of a run, such as "outputs-disabled". */
LL_API void ll_board_review(ll_board *board);

/* "driver-error", "advice", "not-modelled" or "assumed". */
LL_API const char *ll_diagnostic_kind_name(ll_diagnostic_kind kind);

LL_END_DECLS

#endif
