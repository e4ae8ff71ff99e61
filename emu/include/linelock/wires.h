/* A chip among the wires of a logic simulator.
 *
 * There SCL and SDA arrive already joined with the chip's own pull, inputs have no level at first,
 * and the user makes the clock. On each clock:
 *
 *     ll_pins pins = ll_tick(chip, ll_wires_sense(chip, levels, time_ns));
 */
#ifndef LINELOCK_WIRES_H
#define LINELOCK_WIRES_H

#include <linelock/linelock.h>

LL_BEGIN_DECLS

/* Among the levels: the simulator has no unknown level, so an input that is low from the first
 * clock may be one that nothing has set yet. */
#define LL_WIRES_TWO_STATE LL_PIN(59)

/* Turns the levels on the wires into the chip's inputs. `time_ns` is the simulator's.
 *
 * The first microsecond is the chip's power-up: see LL_POWERING_UP. "stretch-ignored" is raised
 * when SDA shows that the master has gone on behind a held SCL, and "wrong-clock" when the calls do
 * not come 27 times a microsecond. What it remembers is not part of a snapshot. */
LL_API ll_pins ll_wires_sense(ll_chip *chip, ll_pins levels, uint64_t time_ns);

/* Gives `callback`, in place of the board's own, what ll_board_review() would raise now. */
LL_API void ll_board_preview(ll_board *board, ll_diagnostic_fn *callback, void *user);

LL_END_DECLS

#endif
