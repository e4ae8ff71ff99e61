/* Names for the direct registers (VPX_FPSTA), the FP words (VPX_FORMATTER) and their fields. */
#ifndef LL_VPX_REGISTERS_H
#define LL_VPX_REGISTERS_H

#include "emu/registers/table.h"

enum { VPX_3226E = 1, VPX_3225E = 2, VPX_3224E = 4, VPX_SLICING = VPX_3226E | VPX_3225E };

/* FIELD_ROW is a field that needs no name in the code. Window 2 has no names of its own: add
 * VPX_TABLE_STEP to window 1's addresses. */
#define REGISTER(id, at, ...) VPX_##id = (at),
#define FIELD(reg, id, high, low, ...) VPX_##id = LL_FIELD_ID(VPX_##reg, high, low),
#define FIELD_ROW(...)
enum {
#include "models/vpx322x/registers/direct.def"
#include "models/vpx322x/registers/fp.def"
#define TABLE(offset) (0x120 + (offset))
#include "models/vpx322x/registers/window.def"
#undef TABLE
};
#undef REGISTER
#undef FIELD
#undef FIELD_ROW

enum { VPX_FP_WORDS = 0x180, VPX_FP_BITS = 12, VPX_TABLE_WORDS = 9, VPX_TABLE_STEP = 10 };

extern const ll_table ll_vpx_direct_table, ll_vpx_fp_table;

#endif
