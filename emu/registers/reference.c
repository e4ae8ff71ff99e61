/* The register tables as users see them: the reference, and values in words. */
#include "emu/board/model.h"

#include <stdio.h>
#include <string.h>

const char *ll_model_space_name(const ll_model *model, ll_space space) {
    return (unsigned)space < LL_SPACE_COUNT ? model->spaces[space].name : NULL;
}

unsigned ll_model_space_size(const ll_model *model, ll_space space) {
    return (unsigned)space < LL_SPACE_COUNT ? model->spaces[space].size : 0;
}

unsigned ll_model_space_bits(const ll_model *model, ll_space space) {
    return (unsigned)space < LL_SPACE_COUNT ? model->spaces[space].bits : 0;
}

static const ll_row *find(const ll_model *model, ll_space space, unsigned address,
                          const ll_row **end) {
    return address < ll_model_space_size(model, space)
               ? ll_table_find(&model->spaces[space], model->part, address, end)
               : NULL;
}

static ll_evidence evidence_of(const ll_row *row, const ll_model *model) {
    const ll_evidence *lender = &row->evidence[0];
    for (size_t i = 0; i < LL_COUNT(row->evidence) && row->evidence[i].source; i++) {
        if (row->evidence[i].parts == 0 || (row->evidence[i].parts & model->part) != 0) {
            return row->evidence[i];
        }
        lender = (row->evidence[i].parts & model->sibling) != 0 ? &row->evidence[i] : lender;
    }
    return (ll_evidence){model->part, LL_GRADE_BORROWED, lender->source};
}

bool ll_model_register(const ll_model *model, ll_space space, unsigned address, ll_register *reg) {
    const ll_row *end = NULL;
    const ll_row *row = find(model, space, address, &end);
    if (!row) {
        return false;
    }
    const ll_evidence evidence = evidence_of(row, model);
    ll_register ours = {
        .space = space,
        .address = (uint16_t)address,
        .bits = model->spaces[space].bits,
        .name = row->name,
        .element = address - row->address,
        .elements = row->elements != 0 ? row->elements : 1U,
        .reset_value = row->reset_value,
        .reserved_bits = (uint16_t)((1U << model->spaces[space].bits) - 1),
        .read_only = true,
        .is_port = row->is_port,
        .latch = row->latch,
        .latch_address = row->latch_address,
        .grade = evidence.grade,
        .source = evidence.source,
    };
    for (const ll_row *field = row + 1; field < end; field++) {
        if (ll_row_applies(field, model->part)) {
            ours.reserved_bits &= (uint16_t)~ll_field_mask(ll_row_field(field, address));
            ours.read_only = ours.read_only && (field->access == LL_ACCESS_READ_ONLY ||
                                                field->access == LL_ACCESS_READ_CLEARS);
        }
    }
    return ll_struct_export(reg, &ours, sizeof ours);
}

bool ll_model_field(const ll_model *model, ll_space space, unsigned address, size_t index,
                    ll_field *field) {
    const ll_row *end = NULL;
    const ll_row *reg = find(model, space, address, &end);
    if (!reg) {
        return false;
    }
    for (const ll_row *row = reg + 1; row < end; row++) {
        if (!ll_row_applies(row, model->part) || index-- != 0) {
            continue;
        }
        const ll_evidence evidence = evidence_of(row->evidence[0].source ? row : reg, model);
        const ll_field ours = {
            .name = row->name,
            .meaning = row->meaning,
            .shift = row->low,
            .bits = row->high - row->low + 1U,
            .is_signed = row->is_signed,
            .access = row->access,
            .effect = row->effect,
            .grade = evidence.grade,
            .source = evidence.source,
            .values = row->values,
            .assumption = row->assumption,
        };
        return ll_struct_export(field, &ours, sizeof ours);
    }
    return false;
}

size_t ll_field_text(const ll_field *field, uint16_t register_value, char *text, size_t capacity) {
    const unsigned value = (unsigned)register_value >> field->shift & ((1U << field->bits) - 1);
    size_t length = 0;
    const char *word = ll_values_find(field->values, value, &length);
    if (word) {
        return (size_t)snprintf(text, capacity, "%.*s", (int)length, word);
    }
    /* A whole byte that is not a setting is an identity or data, which people know in hex. */
    if (field->bits == 8 && field->access != LL_ACCESS_READ_WRITE && !field->is_signed) {
        return (size_t)snprintf(text, capacity, "%02Xh", value);
    }
    const long number = field->is_signed ? ll_signed(value, field->bits) : (long)value;
    return (size_t)snprintf(text, capacity, "%ld", number);
}

/* Adds to a text that may already have been cut; returns its full length. */
static size_t append(char *text, size_t capacity, size_t length, const char *more) {
    if (length < capacity) {
        (void)snprintf(text + length, capacity - length, "%s", more);
    }
    return length + strlen(more);
}

size_t ll_register_text(const ll_model *model, ll_space space, unsigned address, uint16_t value,
                        uint16_t bits, char *text, size_t capacity) {
    ll_register reg = {.size = sizeof reg};
    if (!ll_model_register(model, space, address, &reg)) {
        return append(text, capacity, 0, space == LL_SPACE_DIRECT ? "reserved" : "not described");
    }
    size_t length = append(text, capacity, 0, reg.name);
    const char *separator = ": ";
    ll_field field = {.size = sizeof field};
    for (size_t i = 0; ll_model_field(model, space, address, i, &field); i++) {
        if (((unsigned)bits >> field.shift & ((1U << field.bits) - 1)) == 0 ||
            field.access == LL_ACCESS_FIXED) {
            continue;
        }
        char word[96];
        (void)ll_field_text(&field, value, word, sizeof word);
        const char *const pieces[] = {separator, field.name, " ", word};
        for (size_t j = 0; j < LL_COUNT(pieces); j++) {
            length = append(text, capacity, length, pieces[j]);
        }
        separator = ", ";
    }
    return length;
}
