#include "emu/registers/file.h"

#include "emu/board/messages.h"

#include <stdio.h>
#include <string.h>

/* A write on its way through a register's rules. */
typedef struct write {
    ll_registers *file;
    const ll_row *row, *end;
    unsigned address, value;
    char label[96]; /* "03h (Miscellaneous controls)" */
} write;

static const ll_space_spec *space_of(const ll_registers *file) {
    return &ll_chip_model(file->chip)->spaces[file->space];
}

static ll_parts part_of(const ll_registers *file) {
    return ll_chip_model(file->chip)->part;
}

/* Calls `visit` for every register of the part. */
static void each_register(ll_registers *file,
                          void (*visit)(ll_registers *, const ll_row *, unsigned address,
                                        unsigned argument),
                          unsigned argument) {
    const ll_space_spec *space = space_of(file);
    const ll_parts part = part_of(file);
    for (size_t t = 0; t < LL_TABLES_MAX && space->tables[t]; t++) {
        for (size_t r = 0; r < space->tables[t]->count; r++) {
            const ll_row *row = &space->tables[t]->rows[r];
            if (row->meaning || !ll_row_applies(row, part)) {
                continue;
            }
            for (unsigned i = 0; i == 0 || i < row->elements; i++) {
                visit(file, row, row->address + i, argument);
            }
        }
    }
}

static void reset_register(ll_registers *file, const ll_row *row, unsigned address,
                           unsigned unused) {
    (void)unused;
    file->written[address] = row->reset_value | (file->active[address] & row->kept_bits);
}

void ll_registers_reset(ll_registers *file, ll_chip *chip, unsigned channel, ll_space space) {
    file->chip = chip;
    file->channel = channel;
    file->space = space;
    file->waiting = 0;
    memset(file->written, 0, sizeof file->written);
    each_register(file, reset_register, 0);
    memcpy(file->active, file->written, sizeof file->active);
}

static void reset_if_within(ll_registers *file, const ll_row *row, unsigned address,
                            unsigned first_and_last) {
    if (address >= first_and_last >> 16 && address <= (first_and_last & UINT16_MAX)) {
        reset_register(file, row, address, 0);
        file->active[address] = file->written[address];
    }
}

void ll_registers_reset_range(ll_registers *file, unsigned first, unsigned last) {
    each_register(file, reset_if_within, first << 16 | last);
}

static void take_at_point(ll_registers *file, const ll_row *row, unsigned address, unsigned point) {
    if ((unsigned)row->latch == point) {
        file->active[address] = file->written[address];
    }
}

static void take_on_write(ll_registers *file, const ll_row *row, unsigned address,
                          unsigned written_address) {
    if (row->latch == LL_LATCH_ON_WRITE && row->latch_address == written_address) {
        file->active[address] = file->written[address];
    }
}

bool ll_registers_take(ll_registers *file, ll_latch point) {
    each_register(file, take_at_point, point);
    file->waiting &= (uint8_t) ~(1U << point);
    return true;
}

void ll_registers_commit(ll_registers *file, unsigned first, unsigned last) {
    memcpy(&file->active[first], &file->written[first],
           (last - first + 1) * sizeof file->active[0]);
}

static void announce(ll_registers *file, ll_event_kind kind, unsigned address, unsigned value,
                     unsigned old_value) {
    const ll_model_ops *ops = ll_chip_model(file->chip)->ops;
    const ll_event event = {
        .kind = kind,
        .space = file->space,
        .address = address,
        .value = value,
        .old_value = old_value,
        .is_step = file->space == LL_SPACE_DIRECT && ops->is_step && ops->is_step(address),
    };
    ll_announce(file->chip, file->channel, event);
}

static bool signal_is_clean(const ll_registers *file) {
    const ll_input_stage *input_stage =
        &ll_chip_channel(file->chip, file->channel != 0 ? file->channel : 1)->input_stage;
    const ll_source *source = &input_stage->sources[input_stage->config.connector];
    return source->connected && source->signal.path == LL_SIGNAL_CLEAN;
}

static bool ends_with(const char *word, size_t length, const char *ending) {
    const size_t count = strlen(ending);
    return word && length >= count && memcmp(word + length - count, ending, count) == 0;
}

static void check_field(const write *w, const ll_row *field) {
    ll_registers *file = w->file;
    const ll_field_id id = ll_row_field(field, w->address);
    const unsigned value = ll_field_of(w->value, id);
    const unsigned reset_value = ll_field_of(w->row->reset_value, id);
    size_t length = 0;
    const char *word = ll_values_find(field->values, value, &length);
    if (word && length == strlen("reserved") && memcmp(word, "reserved", length) == 0) {
        ll_assume(file->chip, LL_ASSUMES(RESERVED_ACCESS));
        ll_diagnose(file->chip, file->channel, LL_DIAGNOSTIC(RESERVED_VALUE),
                    "%s: wrote %02Xh, which gives %s the reserved code %Xh; use a listed one",
                    w->label, w->value, field->name, value);
        return;
    }
    if (value == reset_value) {
        return;
    }
    if (field->access == LL_ACCESS_FIXED) {
        ll_diagnose(file->chip, file->channel, LL_DIAGNOSTIC(RESERVED_BITS),
                    "%s: wrote %02Xh, but bits %u:%u must stay %Xh", w->label, w->value,
                    field->high, field->low, reset_value);
    } else if (field->effect == LL_EFFECT_NOT_MODELLED) {
        ll_diagnose(file->chip, file->channel, LL_DIAGNOSTIC(NOT_MODELLED),
                    "%s: %s has no effect in this model; check it on hardware", w->label,
                    field->name);
    } else if (ends_with(word, length, ", not modelled")) {
        ll_diagnose(file->chip, file->channel, LL_DIAGNOSTIC(NOT_MODELLED),
                    "%s: %s is set to %.*s; check it on hardware", w->label, field->name,
                    (int)length, word);
    } else if (field->effect == LL_EFFECT_COMPOSITE && signal_is_clean(file)) {
        ll_diagnose(file->chip, file->channel, LL_DIAGNOSTIC(NEEDS_COMPOSITE),
                    "%s: %s does nothing to a clean signal; use composite input to see it",
                    w->label, field->name);
    }
    if (field->assumption) {
        ll_assume(file->chip, field->assumption);
    }
}

/* The bits of a register, by what a write does to them. */
typedef struct masks {
    unsigned stored, cleared, acting, reserved;
    unsigned fixed; /* among the stored */
} masks;

static masks masks_of(const write *w) {
    masks bits = {.reserved = (1U << space_of(w->file)->bits) - 1};
    for (const ll_row *field = w->row + 1; field < w->end; field++) {
        if (!ll_row_applies(field, part_of(w->file))) {
            continue;
        }
        const unsigned mask = ll_field_mask(ll_row_field(field, w->address));
        bits.reserved &= ~mask;
        if (field->access == LL_ACCESS_READ_WRITE || field->access == LL_ACCESS_FIXED) {
            bits.stored |= mask;
            bits.fixed |= field->access == LL_ACCESS_FIXED ? mask : 0;
        } else if (field->access == LL_ACCESS_WRITE_1_CLEARS) {
            bits.cleared |= mask;
        } else if (field->access == LL_ACCESS_WRITE_ONLY) {
            bits.acting |= mask;
        }
    }
    return bits;
}

static void store(const write *w, masks bits) {
    ll_registers *file = w->file;
    const unsigned stored = bits.stored != 0 ? bits.stored | bits.reserved : 0;
    const unsigned kept = file->written[w->address] & ~stored & ~(w->value & bits.cleared);
    file->written[w->address] = (uint16_t)(kept | (w->value & stored));
    if (w->row->latch == LL_LATCH_NOW) {
        /* A bit that this part reserves may be a field of its sibling, and must not act. */
        const unsigned inert = bits.reserved | bits.fixed;
        file->active[w->address] =
            (uint16_t)((file->written[w->address] & ~inert) | (w->row->reset_value & inert));
    } else {
        file->waiting |= (uint8_t)(1U << w->row->latch);
    }
    if ((file->waiting >> LL_LATCH_ON_WRITE & 1U) != 0) {
        each_register(file, take_on_write, w->address);
    }
}

static void check(const write *w, masks bits) {
    const unsigned stray = w->value & bits.reserved & ~(unsigned)w->row->reset_value;
    if (stray != 0) {
        ll_assume(w->file->chip, LL_ASSUMES(RESERVED_ACCESS));
        ll_diagnose(w->file->chip, w->file->channel, LL_DIAGNOSTIC(RESERVED_BITS),
                    "%s: wrote %02Xh, which sets the reserved bits %02Xh; write them as 0",
                    w->label, w->value, stray);
    }
    for (const ll_row *field = w->row + 1; field < w->end; field++) {
        const unsigned mask = ll_field_mask(ll_row_field(field, w->address));
        if (ll_row_applies(field, part_of(w->file)) && (mask & (bits.stored | bits.acting)) != 0) {
            check_field(w, field);
        }
    }
}

bool ll_registers_write(ll_registers *file, unsigned address, unsigned value) {
    const ll_space_spec *space = space_of(file);
    write w = {.file = file, .address = address, .value = value & ((1U << space->bits) - 1)};
    w.row = ll_table_find(space, part_of(file), address, &w.end);
    const bool is_direct = file->space == LL_SPACE_DIRECT;
    (void)snprintf(w.label, sizeof w.label, "%s%s%02Xh (%s)", is_direct ? "" : space->name,
                   is_direct ? "" : " ", address, w.row ? w.row->name : "reserved");
    announce(file, LL_EVENT_WRITE, address, w.value, w.row ? file->written[address] : 0);

    const masks bits = w.row ? masks_of(&w) : (masks){0};
    if ((bits.stored | bits.cleared | bits.acting) == 0) {
        ll_assume(file->chip, LL_ASSUMES(RESERVED_ACCESS));
        ll_diagnose(file->chip, file->channel,
                    w.row ? LL_DIAGNOSTIC(READ_ONLY_REGISTER) : LL_DIAGNOSTIC(RESERVED_REGISTER),
                    "%s: wrote %02Xh to a %s; leave the write out", w.label, w.value,
                    w.row ? "read-only register" : "reserved address");
        return false;
    }
    check(&w, bits);
    store(&w, bits);
    return true;
}

void ll_registers_read(ll_registers *file, unsigned address, unsigned value) {
    announce(file, LL_EVENT_READ, address, value, value);
    const ll_row *end = NULL;
    const ll_row *row = ll_table_find(space_of(file), part_of(file), address, &end);
    if (!row) {
        return;
    }
    for (const ll_row *field = row + 1; field < end; field++) {
        if (!ll_row_applies(field, part_of(file))) {
            continue;
        }
        if (field->access == LL_ACCESS_READ_CLEARS) {
            ll_set(file, ll_row_field(field, address), 0);
        }
        const bool is_status =
            field->access == LL_ACCESS_READ_CLEARS || field->access == LL_ACCESS_READ_ONLY;
        if (is_status && field->assumption) {
            ll_assume(file->chip, field->assumption);
        }
    }
}

void ll_registers_state(ll_state *state, ll_registers *file) {
    const ll_space_spec *space = space_of(file);
    const uint64_t most = (1U << space->bits) - 1;
    ll_state_enter(state, "registers", file->space);
    LL_STATE(state, "waiting", file->waiting);
    ll_state_integers(state, "written", file->written, sizeof file->written[0], space->size, 0,
                      most);
    ll_state_integers(state, "active", file->active, sizeof file->active[0], space->size, 0, most);
    ll_state_leave(state);
}
