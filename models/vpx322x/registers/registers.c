#include "models/vpx322x/registers/registers.h"

#include "models/vpx322x/messages.h"

/* No register table of any VPX data sheet was at hand, only parts of the functional pages.
 * DRIVER is one that runs an E or an F part; what only a driver for the D parts shows is borrowed.
 */
/* clang-format off */
#define IN_E(page) .evidence = {{0, LL_GRADE_DOCUMENTED, "6251-483-1AI p." #page}}
#define IN_3220A .evidence = {{0, LL_GRADE_BORROWED, "VPX 3220A, in Ralf Brown's I2C list"}}
#define DRIVER(name) .evidence = {{0, LL_GRADE_OBSERVED, name " driver"}}
#define D_DRIVER(name) .evidence = {{0, LL_GRADE_BORROWED, "VPX 3225D, in the " name " driver"}}
#define GUESSED(why) .evidence = {{0, LL_GRADE_ASSUMED, why}}
/* clang-format on */

#define ON_OFF .values = "0=off|1=on"
#define NO_YES .values = "0=no|1=yes"
#define PIN_DRIVER .values = "0=floating|1=driven"
#define STATUS .access = LL_ACCESS_READ_ONLY
#define COMPOSITE .effect = LL_EFFECT_COMPOSITE
#define STORED .effect = LL_EFFECT_NOT_MODELLED
#define ASSUMING(name) .assumption = (&ll_vpx_assumption_entries[VPX_ASSUMES_##name])
#define NEXT_LINE .latch = LL_LATCH_LINE
#define LATCHED_BY(address) .latch = LL_LATCH_REQUEST, .latch_address = (address)
#define SLICING .parts = VPX_SLICING

/* Bits that no source explains. They may well do something, so they are not called reserved. */
#define UNKNOWN "Meaning not known", STORED, GUESSED("no source describes it")

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
#define FIELD_ROW LL_FIELD_ROW

static const ll_row direct_rows[] = {
#include "models/vpx322x/registers/direct.def"
};

static const ll_row fp_rows[] = {
#include "models/vpx322x/registers/fp.def"

#define TABLE(offset) (VPX_VBEGIN + (offset))
#define WINDOW "Window 1 "
#define FIELDS_AT_RESET 0x000
#include "models/vpx322x/registers/window.def"
#undef TABLE
#undef WINDOW
#undef FIELDS_AT_RESET

#define TABLE(offset) (VPX_VBEGIN + VPX_TABLE_STEP + (offset))
#define WINDOW "Window 2 "
#define FIELDS_AT_RESET 0xC00
#include "models/vpx322x/registers/window.def"
};

const ll_table ll_vpx_direct_table = {direct_rows, LL_COUNT(direct_rows)};
const ll_table ll_vpx_fp_table = {fp_rows, LL_COUNT(fp_rows)};
