/* Names for the TVP5154's own addresses (QUAD_OUTPUT_CONTROL) and fields (QUAD_OUTPUT_MODE). */
#ifndef LL_QUAD_REGISTERS_H
#define LL_QUAD_REGISTERS_H

#include "emu/registers/table.h"

#define REGISTER(id, at, ...) QUAD_##id = (at),
#define FIELD(reg, id, high, low, ...) QUAD_##id = LL_FIELD_ID(QUAD_##reg, high, low),
enum {
#include "models/tvp515x/tvp5154/direct.def"
#include "models/tvp515x/tvp5154/indirect.def"
};
#undef REGISTER
#undef FIELD

/* The codes of QUAD_OUTPUT_MODE. */
typedef enum ll_quad_mode {
    QUAD_MODE_UNSCALED,
    QUAD_MODE_SCALED,
    QUAD_MODE_TWO_CLOCKS,
    QUAD_MODE_FAST_CLOCK,
    QUAD_MODE_SEQUENCE,
} ll_quad_mode;

/* The codes of an entry of the sequence. */
typedef enum ll_quad_stream { QUAD_UNSCALED, QUAD_NULL, QUAD_SCALED } ll_quad_stream;

enum {
    QUAD_CORES = 4,
    QUAD_UNLOCKED = 0x5154,
    QUAD_HORZ_UNITY = 1024,
    QUAD_ENTRIES_PER_WORD = 8,
};

/* A field among a register file's `written` or `active` values. */
static inline unsigned ll_field_in(const uint16_t *values, ll_field_id field) {
    return ll_field_of(values[ll_field_address(field)], field);
}

extern const ll_table ll_quad_direct_table, ll_quad_indirect_table;

#endif
