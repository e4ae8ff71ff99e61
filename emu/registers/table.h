/* Register tables. A block declares its registers once, in a .def file of rows:
 *
 *   REGISTER(MISC, 0x03, 0x01, "Miscellaneous controls", .evidence = {IN_AM1(32)})
 *   FIELD(MISC, YOUT_ENABLE, 3, 3, "Data port driver", .values = "0=floating|1=driven")
 *
 * A header includes the file with LL_REGISTER_ID and LL_FIELD_ID to name the addresses and fields
 * that the model's code uses. A source file includes it with LL_REGISTER_ROW and LL_FIELD_ROW to
 * make the table. Fields follow their register, highest bit first; bits in no field are reserved.
 */
#ifndef LL_TABLE_H
#define LL_TABLE_H

#include <linelock/registers.h>

/* Each model of a family is one bit, its "part". A row with `parts` 0 belongs to them all. */
typedef uint8_t ll_parts;

typedef struct ll_evidence {
    ll_parts parts;
    ll_grade grade;
    const char *source;
} ll_evidence;

typedef struct ll_row {
    const char *name;
    const char *meaning; /* NULL in a register's row */
    ll_parts parts;
    /* The first entry for the part counts. With none, it borrows its sibling's, or the first.
     * A field without evidence has its register's. */
    ll_evidence evidence[4];

    /* A register: */
    uint16_t address, reset_value;
    uint16_t kept_bits; /* have their reset value at power-up only, and outlast a reset */
    uint8_t elements;   /* more than 1 for a run of registers that are alike */
    bool is_port;
    ll_latch latch;
    uint16_t latch_address;

    /* A field: */
    uint8_t high, low;
    bool is_signed;
    ll_access access;
    ll_effect effect;
    /* As in ll_field. Writing a value called "reserved" is a driver error, and one whose name ends
     * in ", not modelled" says so. */
    const char *values;
    const ll_assumption
        *assumption; /* depended on when it leaves its reset value or, for status, is read */
} ll_row;

typedef struct ll_table {
    const ll_row *rows;
    size_t count;
} ll_table;

#define LL_REGISTER_ROW(id, at, reset, ...) \
    {.address = (at), .reset_value = (reset), .name = __VA_ARGS__},
#define LL_FIELD_ROW(reg, id, high_bit, low_bit, ...) \
    {.name = #id, .high = (high_bit), .low = (low_bit), .meaning = __VA_ARGS__},

/* A field's address and bits in one constant. Add LL_ELEMENT(n) for a later register of a run. */
typedef uint32_t ll_field_id;
#define LL_FIELD_ID(address, high_bit, low_bit) ((address) << 8 | (high_bit) << 4 | (low_bit))
#define LL_ELEMENT(index) ((ll_field_id)(index) << 8)

static inline unsigned ll_field_address(ll_field_id field) {
    return field >> 8;
}

static inline unsigned ll_field_shift(ll_field_id field) {
    return field & 15U;
}

static inline unsigned ll_field_mask(ll_field_id field) {
    return (2U << (field >> 4 & 15U)) - (1U << ll_field_shift(field));
}

/* A field's part of a register value. */
static inline unsigned ll_field_of(unsigned value, ll_field_id field) {
    return (value & ll_field_mask(field)) >> ll_field_shift(field);
}

/* A register value with one field set. */
static inline unsigned ll_field_with(ll_field_id field, unsigned value) {
    return value << ll_field_shift(field) & ll_field_mask(field);
}

enum {
    LL_SPACE_COUNT = LL_SPACE_INDIRECT + 1,
    LL_SPACE_SIZE_MAX = 0x400,
    LL_TABLES_MAX = 4,
    LL_PAGES_MAX = 2
};

/* While a direct field is set, subaddresses from `first` on reach another space, at `base` more. */
typedef struct ll_page {
    ll_field_id selector;
    uint8_t first;
    uint16_t base;
} ll_page;

typedef struct ll_space_spec {
    const char *name; /* NULL if the chip lacks the space */
    uint16_t size;
    uint8_t bits;
    const ll_table *tables[LL_TABLES_MAX];
    ll_page pages[LL_PAGES_MAX]; /* that lead to this space; the first that is selected wins */
} ll_space_spec;

/* The row of a register, or NULL for a reserved address. `end` is set past its last field. */
const ll_row *ll_table_find(const ll_space_spec *space, ll_parts part, unsigned address,
                            const ll_row **end);

static inline bool ll_row_applies(const ll_row *row, ll_parts part) {
    return row->parts == 0 || (row->parts & part) != 0;
}

static inline ll_field_id ll_row_field(const ll_row *row, unsigned address) {
    return LL_FIELD_ID(address, (unsigned)row->high, (unsigned)row->low);
}

/* The word for `value` in a `values` list, and its length. NULL if the list has none. */
const char *ll_values_find(const char *values, unsigned value, size_t *length);

#endif
