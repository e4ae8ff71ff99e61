/* Keeping what the real chip held, and putting it back. */
#include "frontend/bridges/probe/internal.h"

#include <string.h>

enum { BURST_BYTES = 16 };

static const ll_model *model_of(const chip_pair *pair) {
    return ll_chip_model(ll_rig_chip(pair->rig));
}

typedef struct register_bits {
    bool is_documented, is_port;
    uint8_t reset_value;
    uint8_t stored; /* keep what is written */
    uint8_t live;   /* change by themselves, or act when written */
} register_bits;

static register_bits bits_of(const ll_model *model, unsigned subaddress) {
    ll_register reg = {sizeof reg};
    ll_field field = {sizeof field};
    register_bits bits = {ll_model_register(model, LL_SPACE_DIRECT, subaddress, &reg), reg.is_port,
                          (uint8_t)reg.reset_value};
    for (size_t i = 0; ll_model_field(model, LL_SPACE_DIRECT, subaddress, i, &field); i++) {
        const uint8_t mask = (uint8_t)(((1U << field.bits) - 1) << field.shift);
        const bool is_stored = !reg.read_only && (field.access == LL_ACCESS_READ_WRITE ||
                                                  field.access == LL_ACCESS_FIXED);
        *(is_stored ? &bits.stored : &bits.live) |= mask;
    }
    return bits;
}

/* Reserved and read-only addresses count if the vector writes them, since the manual may be wrong.
 */
static bool is_worth_keeping(const chip_backup *self, const ll_model *model, unsigned subaddress) {
    const register_bits bits = bits_of(model, subaddress);
    for (size_t i = 0; i < IO_COUNT(self->family->never_written); i++) {
        const subaddress_range range = self->family->never_written[i];
        if (subaddress >= range.first && subaddress <= range.last) {
            return false;
        }
    }
    return !bits.is_port && (bits.stored || self->is_written[subaddress]);
}

bool backup_registers(chip_backup *self, chip_pair *pair, io_error *error) {
    fputs("# The registers as they were found\n", pair->log);
    for (unsigned i = 0; i < SUBADDRESSES; i++) {
        self->is_kept[i] = is_worth_keeping(self, model_of(pair), i);
        if (self->is_kept[i] && !pair_read(pair, (uint8_t)i, &self->registers[i], 1, error)) {
            return false;
        }
    }
    return true;
}

/* ---- The memory ---- */

static bool open_memory(const chip_family *family, chip_pair *pair, io_error *error) {
    uint8_t ones[SUBADDRESSES];
    const uint8_t zero = 0;
    const subaddress_range idle = family->memory.idle;
    memset(ones, 0xFF, sizeof ones);
    return pair_write(pair, family->memory.enable, &zero, 1, error) &&
           pair_write(pair, idle.first, ones, idle.last + 1U - idle.first, error) &&
           pair_write(pair, family->memory.address_high, &zero, 1, error) &&
           pair_write(pair, family->memory.address_low, &zero, 1, error);
}

static bool read_memory(const chip_family *family, chip_pair *pair, uint8_t *bytes,
                        io_error *error) {
    bool ok = open_memory(family, pair, error);
    for (size_t at = 0; ok && at < family->memory.bytes; at += BURST_BYTES) {
        ok = pair_read(pair, family->memory.port, bytes + at, BURST_BYTES, error);
    }
    return ok;
}

static bool restore_memory(const chip_backup *self, chip_pair *pair, io_error *error) {
    const chip_family *family = self->family;
    uint8_t now[FAMILY_MEMORY_BYTES_MAX];
    bool ok = open_memory(family, pair, error);
    for (size_t at = 0; ok && at < family->memory.bytes; at += BURST_BYTES) {
        ok = pair_write(pair, family->memory.port, self->memory + at, BURST_BYTES, error);
    }
    return ok && read_memory(family, pair, now, error) &&
           (memcmp(now, self->memory, family->memory.bytes) == 0 ||
            io_fail(error, "the memory behind %02Xh does not read as it did", family->memory.port));
}

/* ---- The registers ---- */

static bool set_register(chip_pair *pair, unsigned subaddress, uint8_t value, io_error *error) {
    const uint8_t mask = (uint8_t)~bits_of(model_of(pair), subaddress).live;
    uint8_t now = 0;
    if (!pair_read(pair, (uint8_t)subaddress, &now, 1, error)) {
        return false;
    }
    value &= mask;
    if ((now & mask) != value && (!pair_write(pair, (uint8_t)subaddress, &value, 1, error) ||
                                  !pair_read(pair, (uint8_t)subaddress, &now, 1, error))) {
        return false;
    }
    return (now & mask) == value ||
           io_fail(error, "%02Xh reads %02Xh after a write of %02Xh", subaddress, now, value);
}

/* What a register does with its reset value is the vector's to find out, so that is not checked. */
bool backup_clear_chip(chip_backup *self, chip_pair *pair, io_error *error) {
    fputs("# Going to the reset values\n", pair->log);
    if (self->is_written[self->family->memory.port]) {
        if (!read_memory(self->family, pair, self->memory, error)) {
            return false;
        }
        self->has_memory = true;
    }
    for (unsigned i = 0; i < SUBADDRESSES; i++) {
        const register_bits bits = bits_of(model_of(pair), i);
        const uint8_t value = bits.reset_value & (uint8_t)~bits.live;
        if (self->is_kept[i] && bits.stored && !pair_write(pair, (uint8_t)i, &value, 1, error)) {
            return false;
        }
    }
    return true;
}

/* One missed acknowledge must not leave the chip changed, so each part gets a second try. */
bool backup_restore(const chip_backup *self, chip_pair *pair, io_error *error) {
    io_error first_try;
    fputs("# Putting the registers back\n", pair->log);
    bool ok = !self->has_memory || restore_memory(self, pair, &first_try) ||
              restore_memory(self, pair, error);
    for (unsigned i = 0; i < SUBADDRESSES; i++) {
        if (self->is_kept[i] && !set_register(pair, i, self->registers[i], &first_try)) {
            ok &= set_register(pair, i, self->registers[i], ok ? error : &first_try);
        }
    }
    return ok;
}
