/* Quick lock, which no chip has. It spares a simulator the wait for lock and for the next frame.
 *
 * After a reset, and after each write of the set-up that follows, a clean signal jumps to a few
 * lines before its picture and the raster is locked to it at once. */
#ifndef LL_QUICK_LOCK_H
#define LL_QUICK_LOCK_H

#include "emu/lock/clean.h"

enum { LL_QUICK_LOCK_LINES_MAX = 250 };

/* All zero but `lines` is the state after a reset. */
typedef struct ll_quick_lock {
    uint16_t lines; /* before field 1's first picture line; 0 turns quick lock off */
    bool has_jumped, set_up_is_over;
    bool leads_in;        /* the signal is at the end of a frame that does not count */
    uint64_t write_clock; /* of the last write of the set-up; 0 if there has been none */
} ll_quick_lock;

static inline void ll_quick_lock_restart(ll_quick_lock *quick, uint16_t lines) {
    *quick = (ll_quick_lock){.lines = lines};
}

/* A register has been written. `was_driven` is the data port's state before that. */
void ll_quick_lock_see_write(ll_quick_lock *quick, uint64_t clock, bool was_driven);

/* Goes before ll_clean_next_line(), with the same arguments. */
void ll_quick_lock_next_line(ll_quick_lock *quick, ll_clean_lock *lock, ll_source *source,
                             const ll_input_config *config, uint64_t clock, ll_line_status *now);

void ll_quick_lock_state(ll_state *state, ll_quick_lock *quick);

#endif
