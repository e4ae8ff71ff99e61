/* Names for the addresses (ADV_POLARITY) and fields (ADV_PHS) of both maps. */
#ifndef LL_ADV_REGISTERS_H
#define LL_ADV_REGISTERS_H

#include "emu/registers/table.h"

#define REGISTER(id, at, ...) ADV_##id = (at),
#define FIELD(reg, id, high, low, ...) ADV_##id = LL_FIELD_ID(ADV_##reg, high, low),
#define FIXED(reg, high, low)
#define UNDEFINED(reg, high, low)
enum {
#include "models/adv7180/registers/main.def"
#include "models/adv7180/registers/sub.def"
};
#undef REGISTER
#undef FIELD
#undef FIXED
#undef UNDEFINED

enum {
    ADV_FIRST_PAGED = 0x40,  /* addresses below it are the same in every map: figure 49 */
    ADV_HIDDEN_BASE = 0x100, /* of the hidden space, among the sub map's addresses */
    ADV_LAST_ADDRESS = ADV_CORING,
};

/* Codes of fields. */
enum { ADV_LAGC_MANUAL = 0, ADV_LAGC_PEAK_WHITE = 2, ADV_LAGC_FROZEN = 7 };
enum { ADV_CAGC_MANUAL = 0, ADV_CAGC_AS_LUMA = 1 };
enum { ADV_INTRQ_ACTIVE_LOW = 1, ADV_INTRQ_ACTIVE_HIGH = 2 };

extern const ll_table ll_adv_main_table, ll_adv_sub_table;

#endif
