/* For a terminal. */
#include "frontend/base/words.h"
#include "frontend/engine/reference/reference.h"
#include "frontend/platform/terminal.h"

#include <stdio.h>
#include <string.h>

enum {
    FACT_COLUMN = 15,
    FIELD_COLUMN = 32,
    RULES_COLUMN = 2,
    PROSE_COLUMN = 6,
    DETAIL_COLUMN = FIELD_COLUMN + 2,
    VALUES_WIDTH = 46
};

/* Frees the text. */
static void print_block(const reference *ref, int column, int indent, char *text) {
    io_print_wrapped(ref->out, column, indent, text);
    free(text);
}

static void print_summary(const reference *ref) {
    const ll_model_info *info = ref->info;
    reference_tally tally = reference_count(ref->model);
    fprintf(ref->out, "%s (%s)\n\n", info->title, info->name);
    io_print_wrapped(ref->out, 0, 0, info->summary);
    fprintf(ref->out, "\n  Channels     %u\n", info->channels);
    fprintf(ref->out, "  Connectors   %s\n", reference_connectors(info).text);
    fprintf(ref->out, "  I2C address  %s (7-bit)\n", reference_bus_addresses(info).text);
    io_print_wrapped(ref->out, fprintf(ref->out, "  Quick start"), FACT_COLUMN, info->quick_start);
    io_buffer fields = {0};
    for (size_t grade = 0; grade < REFERENCE_GRADES; grade++) {
        io_buffer_print(&fields, "%s%u %s", grade ? ", " : "", tally.by_grade[grade],
                        ll_grade_name((ll_grade)grade));
    }
    io_buffer_print(&fields, ". The effect of %u depends on an assumption; %u are not modelled.",
                    tally.with_assumption, tally.by_effect[LL_EFFECT_NOT_MODELLED]);
    print_block(ref, fprintf(ref->out, "  Fields"), FACT_COLUMN, fields.data);
}

static void print_pins(const reference *ref) {
    fputs("Pins\n", ref->out);
    reference_pin pin;
    for (size_t i = 0; reference_pin_at(ref->model, i, &pin); i++) {
        fprintf(ref->out, "  %-24s %-11s %s\n", pin.name, pin.direction, pin.in_c);
    }
}

/* A short list on one line; a long one with a line for each value. */
static void print_values(const reference *ref, const ll_field *field) {
    char *values = reference_values(field);
    const char *separators = strlen(values) > VALUES_WIDTH ? ";" : "";
    char *rest = *values ? values : NULL;
    for (const char *part; (part = io_next_field(&rest, separators));) {
        io_print_wrapped(ref->out, 0, DETAIL_COLUMN, part);
    }
    free(values);
}

static void print_field(const reference *ref, const reference_entry *entry, const ll_field *field) {
    int column = fprintf(ref->out, "  %5s  %s", reference_bits(field).text, field->name);
    if (entry->has_value) {
        print_block(ref, column, FIELD_COLUMN,
                    io_format("%s: %s", field->meaning, reference_setting(entry, field).text));
    } else {
        io_print_wrapped(ref->out, column, FIELD_COLUMN, field->meaning);
        print_values(ref, field);
    }
    char *notes = reference_notes(&entry->reg, field);
    if (*notes) {
        print_block(ref, 0, DETAIL_COLUMN, io_format("[%s]", notes));
    }
    free(notes);
}

static void print_register(const reference *ref, const reference_entry *entry) {
    const ll_register *reg = &entry->reg;
    fprintf(ref->out, "%s", reference_address(ref, entry).text);
    if (entry->has_value) {
        fprintf(ref->out, " = %s", reference_hex(reg, entry->value).text);
    }
    fprintf(ref->out, "  %s\n", reg->name);
    if (ref->brief) {
        return;
    }
    io_print_wrapped(ref->out, 0, RULES_COLUMN, reference_rules(reg).text);
    ll_field field;
    for (size_t i = 0; reference_field(ref, reg, i, &field); i++) {
        print_field(ref, entry, &field);
    }
    unsigned stray = (unsigned)(entry->value ^ reg->reset_value) & reg->reserved_bits;
    if (stray) {
        fprintf(ref->out, "  This value changes reserved bits (%s).\n",
                reference_hex(reg, stray).text);
    }
}

static void print_registers(const reference *ref) {
    for (size_t i = 0; i < ref->entries.count; i++) {
        if (i && !ref->brief) {
            fputc('\n', ref->out);
        }
        print_register(ref, &ref->entries.items[i]);
    }
}

static void print_assumptions(const reference *ref) {
    fputs("Assumptions\n", ref->out);
    const ll_assumption *assumption;
    for (size_t i = 0; (assumption = ll_model_assumption(ref->model, i)); i++) {
        fprintf(ref->out, "  %s\n", assumption->name);
        io_print_wrapped(ref->out, 0, PROSE_COLUMN, assumption->text);
    }
}

static void print_parameters(const reference *ref) {
    fputs("Parameters\n", ref->out);
    const ll_parameter *parameter;
    for (size_t i = 0; (parameter = ll_model_parameter(ref->model, i)); i++) {
        fprintf(ref->out, "  %s = %d (%d to %d)\n", parameter->name, parameter->initial,
                parameter->least, parameter->most);
        io_print_wrapped(ref->out, 0, PROSE_COLUMN, parameter->text);
    }
}

static void print_diagnostics(const reference *ref) {
    fputs("Diagnostics, and when they are raised\n", ref->out);
    const ll_diagnostic_type *type;
    for (size_t i = 0; (type = ll_model_diagnostic(ref->model, i)); i++) {
        fprintf(ref->out, "  %s (%s)\n", type->id, ll_diagnostic_kind_name(type->kind));
        io_print_wrapped(ref->out, 0, PROSE_COLUMN, type->when);
    }
}

void reference_print_text(const reference *ref) {
    static reference_printer *const printers[TOPIC_COUNT] = {print_summary,    print_pins,
                                                             print_registers,  print_assumptions,
                                                             print_parameters, print_diagnostics};
    reference_print_topics(ref, printers);
}

void reference_print_chips_text(const reference *ref) {
    const ll_model *model;
    for (size_t i = 0; (model = ll_model_at(i)); i++) {
        const ll_model_info *info = ll_model_describe(model);
        fprintf(ref->out, "%-12s %-20s %u %-9s I2C %s\n", info->name, info->title, info->channels,
                info->channels == 1 ? "channel" : "channels", reference_bus_addresses(info).text);
    }
}
