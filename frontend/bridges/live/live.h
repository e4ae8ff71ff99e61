/* A live board: a rig that somebody else's driver talks to while it runs. `exec`, `serve` and
 * `kernel` share it, and the window can show it.
 *
 * Its time follows the wall clock, or in deterministic mode only the bus traffic and a fixed step.
 * Several threads use it, so all work on the board happens between live_lock() and live_unlock().
 * Taps and observers are called in whichever thread holds the lock. */
#ifndef BRIDGES_LIVE_LIVE_H
#define BRIDGES_LIVE_LIVE_H

#include "frontend/engine/rig/rig.h"

typedef struct live live;

/* ---- Any thread ---- */

/* Takes the board and brings it up to the present. The driver waits meanwhile, so be brief. */
ll_board *live_lock(live *self);
void live_unlock(live *self);

/* True once the program has ended or the server has been stopped. */
bool live_has_ended(const live *self);

bool live_is_deterministic(const live *self);

/* A line among the messages, unless the user asked for quiet. */
void live_note(const live *self, const char *format, ...) IO_PRINTF(2, 3);
/* The same, even then. */
void live_warn(const live *self, const char *format, ...) IO_PRINTF(2, 3);

/* The monotonic clock. */
int64_t live_wall_ns(void);

/* ---- With the lock ---- */

ll_rig *live_rig(const live *self);
ll_board *live_board(const live *self);

/* For its diagnostics and signals. Leave its time alone. */
runner *live_runner(const live *self);

/* Moves time on, playing the vector that scripts the signal. */
void live_advance(live *self, uint64_t clocks);

/* Bus traffic is worked out at once, but takes time on the board. This is how long to hold the
 * answer back, so that the driver sees a bus of the real speed. 0 in deterministic mode. */
uint64_t live_lead_ns(live *self);

/* The monotonic clock's time at a clock of the board. */
int64_t live_wall_ns_at(const live *self, uint64_t clock);

/* Sets the chip's inputs. The time that a driver then waits passes on the board in full. */
void live_set_pins(live *self, ll_pins in);

/* START, the address and `count` bytes either way, with no STOP. A failed read gives FFh. */
ll_result live_i2c_message(live *self, uint8_t address, ll_direction direction, uint8_t *bytes,
                           size_t count);

/* How long a route may sleep before it calls live_keep_going() again. */
enum { LIVE_PERIOD_MS = 10 };

/* ---- The board alone ---- */

typedef struct live_settings {
    bool deterministic;
    bool quiet;
    uint64_t step_clocks; /* that pass before a pin changes, in deterministic mode */
    FILE *messages;       /* NULL for standard error */
} live_settings;

/* Wall-clock time begins with the first live_lock(). The rig must outlast the board. */
live *live_new(ll_rig *rig, const live_settings *settings);
void live_free(live *self);

/* Brings the board up to the present. False once it cannot go on: an input is broken, an output
 * cannot be written or live_end() has been called. */
bool live_keep_going(live *self);
void live_end(live *self);

/* Whether anybody has locked the board and let it go again. */
bool live_has_begun(const live *self);

/* How much wall-clock time the board missed because it could not keep up. */
uint64_t live_missed_ns(const live *self);

#endif
