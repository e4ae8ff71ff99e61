#include "frontend/engine/reference/reference.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

IO_PRINTF(2, 3) static void add(reference_words *words, const char *format, ...) {
    size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

bool reference_field(const reference *ref, const ll_register *reg, size_t index, ll_field *field) {
    *field = (ll_field){.size = sizeof *field};
    return ll_model_field(ref->model, reg->space, reg->address, index, field);
}

bool reference_pin_at(const ll_model *model, size_t index, reference_pin *pin) {
#define PIN(name, direction) \
    { name, #name, direction }
    static const struct {
        ll_pins bit;
        const char *in_c, *direction;
    } pins[] = {
        {LL_DATA_FLOATS, "LL_DATA", "out"},
        {LL_DATA_B_FLOATS, "LL_DATA_B", "out"},
        PIN(LL_PIN_CLK, "out"),
        PIN(LL_PIN_CLK2, "out"),
        PIN(LL_PIN_HSYNC, "out"),
        PIN(LL_PIN_VSYNC, "out"),
        PIN(LL_PIN_FID, "out"),
        PIN(LL_PIN_AVID, "out"),
        PIN(LL_PIN_INTREQ, "out"),
        PIN(LL_PIN_AUX, "out"),
        PIN(LL_PIN_SCL, "in and out"),
        PIN(LL_PIN_SDA, "in and out"),
        PIN(LL_PIN_RESETB, "in"),
        PIN(LL_PIN_PDN, "in"),
        PIN(LL_PIN_OEB, "in"),
        PIN(LL_PIN_STRAP0, "in"),
        PIN(LL_PIN_STRAP1, "in"),
    };
#undef PIN
    for (size_t i = 0; i < IO_COUNT(pins); i++) {
        const char *name = ll_model_pin_name(model, pins[i].bit);
        if (name && index-- == 0) {
            *pin = (reference_pin){name, pins[i].in_c, pins[i].direction};
            return true;
        }
    }
    return false;
}

reference_tally reference_count(const ll_model *model) {
    reference all = {.model = model};
    reference_select_all(&all);
    reference_tally tally = {0};
    for (size_t i = 0; i < all.entries.count; i++) {
        ll_field field;
        for (size_t j = 0; reference_field(&all, &all.entries.items[i].reg, j, &field); j++) {
            tally.fields++;
            tally.with_assumption += field.assumption ? 1U : 0U;
            tally.by_grade[field.grade]++;
            tally.by_effect[field.effect]++;
        }
    }
    free(all.entries.items);
    return tally;
}

reference_words reference_address(const reference *ref, const reference_entry *entry) {
    const ll_register *reg = &entry->reg;
    reference_words words = {""};
    if (reg->space != LL_SPACE_DIRECT) {
        add(&words, "%s ", ll_model_space_name(ref->model, reg->space));
    }
    add(&words, "%02Xh", reg->address);
    if (entry->count > 1) {
        add(&words, "-%02Xh", reg->address + entry->count - 1);
    }
    return words;
}

reference_words reference_hex(const ll_register *reg, unsigned value) {
    reference_words words = {""};
    add(&words, "%0*Xh", (int)(reg->bits + 3) / 4, value);
    return words;
}

reference_words reference_bits(const ll_field *field) {
    reference_words words = {""};
    if (field->bits > 1) {
        add(&words, "%u:", field->shift + field->bits - 1);
    }
    add(&words, "%u", field->shift);
    return words;
}

reference_words reference_bus_addresses(const ll_model_info *info) {
    reference_words words = {""};
    for (unsigned i = 0; i < info->address_count; i++) {
        add(&words, "%s%02Xh", i ? ", " : "", info->addresses[i]);
    }
    return words;
}

reference_words reference_connectors(const ll_model_info *info) {
    reference_words words = {""};
    for (unsigned i = 0; i < info->connector_count; i++) {
        add(&words, "%s%s", i ? ", " : "", info->connector_names[i]);
    }
    return words;
}

reference_words reference_rules(const ll_register *reg) {
    reference_words words = {""};
    add(&words, "Resets to %s.", reference_hex(reg, reg->reset_value).text);
    if (reg->read_only) {
        add(&words, " Read-only.");
    }
    if (reg->reserved_bits) {
        add(&words, " Reserved bits: %s.", reference_hex(reg, reg->reserved_bits).text);
    }
    if (reg->is_port) {
        add(&words, " The subaddress stays put in a burst.");
    }
    if (reg->latch == LL_LATCH_LINE || reg->latch == LL_LATCH_FIELD) {
        add(&words, " Acts from the next %s.", reg->latch == LL_LATCH_LINE ? "line" : "field");
    } else if (reg->latch == LL_LATCH_ON_WRITE) {
        add(&words, " Acts when %02Xh is written.", reg->latch_address);
    } else if (reg->latch == LL_LATCH_REQUEST) {
        add(&words, " Acts on a request in %02Xh.", reg->latch_address);
    }
    add(&words, " Evidence: %s", ll_grade_name(reg->grade));
    if (reg->source) {
        add(&words, " (%s)", reg->source);
    }
    add(&words, ".");
    return words;
}

unsigned reference_field_value(const reference_entry *entry, const ll_field *field) {
    return (unsigned)entry->value >> field->shift & ((1U << field->bits) - 1);
}

reference_words reference_setting(const reference_entry *entry, const ll_field *field) {
    reference_words words;
    ll_field_text(field, entry->value, words.text, sizeof words.text);
    return words;
}

char *reference_values(const ll_field *field) {
    io_buffer values = {0};
    io_buffer_clear(&values);
    for (const char *c = field->values; c && *c; c++) {
        io_buffer_print(&values, *c == '|' ? "; " : *c == '=' ? ": " : "%c", *c);
    }
    return values.data;
}

static void start_note(io_buffer *notes) {
    io_buffer_print(notes, "%s", notes->size ? "; " : "");
}

char *reference_notes(const ll_register *reg, const ll_field *field) {
    io_buffer notes = {0};
    io_buffer_clear(&notes);
    const char *const remarks[] = {
        field->is_signed ? "signed" : NULL,
        field->access != (reg->read_only ? LL_ACCESS_READ_ONLY : LL_ACCESS_READ_WRITE)
            ? ll_access_name(field->access)
            : NULL,
        field->effect == LL_EFFECT_NOT_MODELLED ? "not modelled" : NULL,
        field->effect == LL_EFFECT_COMPOSITE ? "shows only with sampled composite video" : NULL,
    };
    for (size_t i = 0; i < IO_COUNT(remarks); i++) {
        if (remarks[i]) {
            start_note(&notes);
            io_buffer_print(&notes, "%s", remarks[i]);
        }
    }
    bool own_source = field->source && (!reg->source || strcmp(field->source, reg->source) != 0);
    if (field->grade != reg->grade || own_source) {
        start_note(&notes);
        io_buffer_print(&notes, "%s", ll_grade_name(field->grade));
        if (field->source) {
            io_buffer_print(&notes, " (%s)", field->source);
        }
    }
    if (field->assumption) {
        start_note(&notes);
        io_buffer_print(&notes, "assumes %s", field->assumption->name);
    }
    return notes.data;
}
