/* Names for the core's addresses (TVP_MISC) and fields (TVP_YOUT_ENABLE). */
#ifndef LL_TVP_REGISTERS_H
#define LL_TVP_REGISTERS_H

#include "emu/registers/table.h"

/* FIELD_ROW is a field that needs no name in the code, or has one already. */
#define REGISTER(id, at, ...) TVP_##id = (at),
#define FIELD(reg, id, high, low, ...) TVP_##id = LL_FIELD_ID(TVP_##reg, high, low),
#define FIELD_ROW(...)
enum {
#include "models/tvp515x/core/registers.def"
};
#undef REGISTER
#undef FIELD
#undef FIELD_ROW

enum { TVP_FIRST_FAST_ADDRESS = 0x90 }; /* below it, the processor serves writes: SLES209E p.22 */

extern const ll_table ll_tvp_core_table;

#endif
