/* What a model knows about itself: pins, registers, evidence, assumptions, parameters and
 * diagnostics. The same tables drive the emulation. Strings live as long as the library. Functions
 * that take an index return NULL or false past the last entry. */
#ifndef LINELOCK_REGISTERS_H
#define LINELOCK_REGISTERS_H

#include <linelock/linelock.h>

LL_BEGIN_DECLS

typedef struct ll_model_info {
    size_t size;
    const char *name;    /* "tvp5150am1" */
    const char *title;   /* "TI TVP5150AM1" */
    const char *summary; /* what it is, and how well it is known */
    unsigned channels;
    unsigned connector_count; /* of each channel */
    const char *const *connector_names;
    unsigned address_count;
    const uint8_t *addresses; /* 7-bit, by strap */
    bool has_host_port;
    /* Subaddress and value pairs, a transfer each, that make a fresh chip send BT.656. */
    const char *quick_start; /* hex, such as "03=09"; several data bytes as "37=01,50" */
} ll_model_info;

LL_API const ll_model_info *ll_model_describe(const ll_model *model);

/* The manual's name for a control pin or input, or for a port (LL_DATA_FLOATS, LL_DATA_B_FLOATS).
 * NULL if the chip lacks it. */
LL_API const char *ll_model_pin_name(const ll_model *model, ll_pins pin);

/* ---- Evidence ---- */

typedef enum ll_grade {
    LL_GRADE_DOCUMENTED, /* the chip's own manual says so */
    LL_GRADE_OBSERVED,   /* seen on silicon, or relied on by a shipped driver */
    LL_GRADE_BORROWED,   /* from a sibling chip's manual or driver */
    LL_GRADE_ASSUMED,    /* our choice, where the sources are silent or disagree */
} ll_grade;

LL_API const char *ll_grade_name(ll_grade grade);

/* The library owns these three kinds of entry; they may gain members at their end. */
typedef struct ll_assumption {
    const char *name;
    const char *text;
} ll_assumption;

typedef struct ll_parameter {
    const char *name;
    const char *text;
    int32_t initial, least, most;
} ll_parameter;

typedef struct ll_diagnostic_type {
    const char *id;
    ll_diagnostic_kind kind;
    const char *when; /* it is raised */
} ll_diagnostic_type;

LL_API const ll_assumption *ll_model_assumption(const ll_model *model, size_t index);
LL_API const ll_parameter *ll_model_parameter(const ll_model *model, size_t index);
LL_API const ll_diagnostic_type *ll_model_diagnostic(const ll_model *model, size_t index);

/* ---- Registers ---- */

typedef enum ll_space {
    LL_SPACE_DIRECT,   /* I2C subaddresses */
    LL_SPACE_INDIRECT, /* words reached through direct registers: indirect registers, FP-RAM */
} ll_space;

/* The manual's name for a space ("direct", "indirect", "FP"), or NULL if the chip lacks it. */
LL_API const char *ll_model_space_name(const ll_model *model, ll_space space);

typedef enum ll_access {
    LL_ACCESS_READ_WRITE,
    LL_ACCESS_READ_ONLY,
    LL_ACCESS_WRITE_ONLY,     /* acts, and reads 0 */
    LL_ACCESS_WRITE_1_CLEARS, /* latched by the chip */
    LL_ACCESS_READ_CLEARS,    /* latched by the chip */
    LL_ACCESS_FIXED,          /* stored, but must be written with its reset value */
} ll_access;

typedef enum ll_effect {
    LL_EFFECT_MODELLED,
    LL_EFFECT_COMPOSITE,    /* modelled, but a clean signal does not show it */
    LL_EFFECT_NOT_MODELLED, /* stored only */
} ll_effect;

typedef enum ll_latch {
    LL_LATCH_NOW,      /* on the clock of the acknowledge */
    LL_LATCH_LINE,     /* at the start of the next line */
    LL_LATCH_FIELD,    /* at the start of the next field */
    LL_LATCH_ON_WRITE, /* when `latch_address` is next written */
    LL_LATCH_REQUEST,  /* when the chip serves a request made in `latch_address` */
} ll_latch;

LL_API const char *ll_access_name(ll_access access);
LL_API const char *ll_effect_name(ll_effect effect);

typedef struct ll_register {
    size_t size;
    ll_space space;
    uint16_t address;
    unsigned bits;
    const char *name;
    unsigned element, elements; /* its place, from 0, in a run of registers that are alike */
    uint16_t reset_value;
    uint16_t reserved_bits;
    bool read_only;
    bool is_port; /* the subaddress stays put in a burst */
    ll_latch latch;
    uint16_t latch_address;
    ll_grade grade;
    const char *source;
} ll_register;

typedef struct ll_field {
    size_t size;
    const char *name; /* "YOUT_ENABLE" */
    const char *meaning;
    unsigned shift, bits;
    bool is_signed;
    ll_access access;
    ll_effect effect;
    ll_grade grade;
    const char *source;
    const char *values; /* "0=off|1=on|2-3=reserved", in decimal; NULL for a plain number */
    const ll_assumption *assumption; /* that its effect depends on, or NULL */
} ll_field;

/* Every address is below this; 0 if the chip lacks the space. */
LL_API unsigned ll_model_space_size(const ll_model *model, ll_space space);

/* The width of a space's registers: 8 to 16, or 0 if the chip lacks it. */
LL_API unsigned ll_model_space_bits(const ll_model *model, ll_space space);

/* False for a reserved address. Fields come from the highest bit down. */
LL_API bool ll_model_register(const ll_model *model, ll_space space, unsigned address,
                              ll_register *reg);
LL_API bool ll_model_field(const ll_model *model, ll_space space, unsigned address, size_t index,
                           ll_field *field);

/* A field's part of a register value in words, such as "on" or "-12". Cuts and returns the full
 * length as snprintf() does. */
LL_API size_t ll_field_text(const ll_field *field, uint16_t register_value, char *text,
                            size_t capacity);

/* "Miscellaneous controls: YOUT_ENABLE on, CLOCK_ENABLE on", for the fields that overlap `bits`:
 * pass the changed bits, or 0xFFFF for all. Cuts as ll_field_text() does. */
LL_API size_t ll_register_text(const ll_model *model, ll_space space, unsigned address,
                               uint16_t value, uint16_t bits, char *text, size_t capacity);

/* ---- Access by address ---- */

/* This struct never grows. */
typedef struct ll_location {
    ll_space space;
    unsigned address;
} ll_location;

/* The register that a subaddress reaches now. That is the direct one, unless the chip has pages and
 * another is selected. */
LL_API ll_location ll_locate(const ll_chip *chip, uint8_t subaddress);

/* Whether the chip, once addressed, leaves the subaddress or the first data byte of this write
 * unacknowledged. Injected faults do not count. */
LL_API bool ll_refuses(const ll_chip *chip, const uint8_t *bytes, size_t count);

/* As ll_peek(), in any space, whichever page is selected. */
LL_API uint16_t ll_peek_register(const ll_chip *chip, unsigned channel, ll_space space,
                                 unsigned address);

/* Two more values of `channel` for the functions below. LL_ALL is 0, so there it means LL_SELECTED.
 */
enum {
    LL_SELECTED = 0, /* the channels that the chip's own selector names, which is left alone */
    LL_EACH = 255,   /* every channel at once; only for writing */
};

/* One access as a careful driver makes it, with real I2C transfers: it selects the channel, gives
 * passwords and polls busy flags where the chip asks for that. */
LL_API ll_result ll_write_register(ll_chip *chip, unsigned channel, ll_space space,
                                   unsigned address, uint16_t value);
LL_API ll_result ll_read_register(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                                  uint16_t *value);

/* One cycle on a parallel host port; `port` is the value on its address lines. It takes bus time.
 * LL_NOT_FOUND if the chip has no such port. */
LL_API ll_result ll_host_port_write(ll_chip *chip, unsigned port, uint8_t value);
LL_API ll_result ll_host_port_read(ll_chip *chip, unsigned port, uint8_t *value);

LL_END_DECLS

#endif
