/* A register file: one channel's values in one space, under the rules of the model's tables. */
#ifndef LL_REGISTER_FILE_H
#define LL_REGISTER_FILE_H

#include "emu/registers/table.h"
#include "emu/snapshot/state.h"

typedef struct ll_registers {
    ll_chip *chip;
    unsigned channel; /* for diagnostics and events; 0 for registers of the chip as a whole */
    ll_space space;
    uint8_t waiting;                     /* a bit for each ll_latch that has writes to take */
    uint16_t written[LL_SPACE_SIZE_MAX]; /* what the host reads back */
    uint16_t active[LL_SPACE_SIZE_MAX];  /* what steers the chip */
} ll_registers;

/* Binds the file to its chip and gives every register its reset value. The file must be zero, or
 * have been reset before, since kept bits stay. */
void ll_registers_reset(ll_registers *file, ll_chip *chip, unsigned channel, ll_space space);
void ll_registers_reset_range(ll_registers *file, unsigned first, unsigned last);

/* A write by the host: applies access rules and latch points, and raises the event and the
 * diagnostics. False if the address is reserved or read-only, and the write was dropped.
 * Write-only fields are not stored: the caller acts on `value`. */
bool ll_registers_write(ll_registers *file, unsigned address, unsigned value);

/* A read by the host that gave `value`: raises the event and clears what a read clears. */
void ll_registers_read(ll_registers *file, unsigned address, unsigned value);

/* Takes the writes that wait for LL_LATCH_LINE or LL_LATCH_FIELD. True if there were any. */
bool ll_registers_take(ll_registers *file, ll_latch point);

static inline bool ll_registers_latch(ll_registers *file, ll_latch point) {
    return (file->waiting >> point & 1U) != 0 && ll_registers_take(file, point);
}

/* Takes the writes to `first`..`last`, for LL_LATCH_REQUEST. */
void ll_registers_commit(ll_registers *file, unsigned first, unsigned last);

void ll_registers_state(ll_state *state, ll_registers *file);

static inline unsigned ll_get(const ll_registers *file, ll_field_id field) {
    return ll_field_of(file->active[ll_field_address(field)], field);
}

static inline bool ll_is_set(const ll_registers *file, ll_field_id field) {
    return ll_get(file, field) != 0;
}

/* The chip's own write, outside the access rules. */
static inline void ll_set(ll_registers *file, ll_field_id field, unsigned value) {
    const unsigned address = ll_field_address(field);
    const unsigned mask = ll_field_mask(field);
    const unsigned bits = value << ll_field_shift(field) & mask;
    file->written[address] = (uint16_t)((file->written[address] & ~mask) | bits);
    file->active[address] = (uint16_t)((file->active[address] & ~mask) | bits);
}

#endif
