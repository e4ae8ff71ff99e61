/* The reference to a chip, drawn from the tables that drive its emulation: what the user asked to
 * see, and three ways to print it. */
#ifndef ENGINE_REFERENCE_REFERENCE_H
#define ENGINE_REFERENCE_REFERENCE_H

#include "frontend/base/memory.h"
#include "frontend/engine/tool.h"

#include <linelock/registers.h>

enum { REFERENCE_GRADES = LL_GRADE_ASSUMED + 1, REFERENCE_EFFECTS = LL_EFFECT_NOT_MODELLED + 1 };

typedef enum reference_topic {
    TOPIC_SUMMARY,
    TOPIC_PINS,
    TOPIC_REGISTERS,
    TOPIC_ASSUMPTIONS,
    TOPIC_PARAMETERS,
    TOPIC_DIAGNOSTICS,
    TOPIC_COUNT,
} reference_topic;

/* A register, or `count` that are alike. */
typedef struct reference_entry {
    ll_register reg;
    unsigned count;
    bool has_value;
    uint16_t value; /* to decode: the user's, or else the reset value */
} reference_entry;

typedef struct reference {
    FILE *out; /* where it is printed */
    const ll_model *model;
    const ll_model_info *info;
    bool shows[TOPIC_COUNT];
    bool brief; /* registers without their fields */
    IO_ARRAY(reference_entry) entries;
} reference;

/* Short text, returned by value. */
typedef struct reference_words {
    char text[256];
} reference_words;

typedef struct reference_pin {
    const char *name, *in_c, *direction;
} reference_pin;

/* How many fields rest on each grade of evidence, and have each kind of effect. */
typedef struct reference_tally {
    unsigned fields, with_assumption;
    unsigned by_grade[REFERENCE_GRADES];
    unsigned by_effect[REFERENCE_EFFECTS];
} reference_tally;

/* ---- linelock regs and linelock chips (tools.c) ---- */

extern const flag_spec regs_flags[], chips_flags[], reference_format_flags[];
tool_function regs_tool, chips_tool;

/* ---- Choosing (select.c) ---- */

flag_choices reference_topic_names;
/* Adds a topic, an address, "address=value", or the registers in which a word is found. */
bool reference_select(reference *ref, const char *query, io_error *error);
void reference_select_all(reference *ref);

/* Calls the printer of each chosen topic, with blank lines between. */
typedef void reference_printer(const reference *ref);
void reference_print_topics(const reference *ref, reference_printer *const printers[TOPIC_COUNT]);

/* ---- Facts and their wording (facts.c). Those with an index are false past the last. ---- */

bool reference_field(const reference *ref, const ll_register *reg, size_t index, ll_field *field);
bool reference_pin_at(const ll_model *model, size_t index, reference_pin *pin);
reference_tally reference_count(const ll_model *model);

reference_words reference_address(const reference *ref, const reference_entry *entry);
reference_words reference_hex(const ll_register *reg, unsigned value);
reference_words reference_bits(const ll_field *field); /* "7:4" */
reference_words reference_bus_addresses(const ll_model_info *info);
reference_words reference_connectors(const ll_model_info *info);
/* Reset value, access, latch point and the like. */
reference_words reference_rules(const ll_register *reg);
/* What a field of this entry holds, as the manual would put it. */
reference_words reference_setting(const reference_entry *entry, const ll_field *field);
unsigned reference_field_value(const reference_entry *entry, const ll_field *field);
/* The caller frees these two: "0: off; 1: on", and the field's access, effect and own evidence. */
char *reference_values(const ll_field *field);
char *reference_notes(const ll_register *reg, const ll_field *field);

/* ---- Printing ---- */

void reference_print_text(const reference *ref);
void reference_print_markdown(const reference *ref);
void reference_print_json(const reference *ref);

/* The same for all chips at once. These use only `out`. */
void reference_print_chips_text(const reference *ref);
void reference_print_chips_markdown(const reference *ref);
void reference_print_chips_json(const reference *ref);
void reference_print_diagnostics_markdown(const reference *ref);

#endif
