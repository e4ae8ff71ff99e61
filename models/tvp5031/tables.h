/* The TVP5031's registers (TTX_CONTROL, TTX_FULL_FIELD), assumptions and diagnostics. */
#ifndef LL_TVP5031_TABLES_H
#define LL_TVP5031_TABLES_H

#include "emu/board/model.h"

#define REGISTER(id, at, ...) TTX_##id = (at),
#define FIELD(reg, id, high, low, ...) TTX_##id = LL_FIELD_ID(TTX_##reg, high, low),
enum {
#include "models/tvp5031/registers.def"
};
#undef REGISTER
#undef FIELD

typedef enum ll_ttx_assumption {
    TTX_ASSUMES_CORE,
    TTX_ASSUMES_IDENTITY,
    TTX_ASSUMES_PROCESSOR,
    TTX_ASSUMES_HOST_PORT,
    TTX_ASSUMES_BIT_NUMBERS,
    TTX_ASSUMES_ADDRESSES,
    TTX_ASSUMES_PACKETS,
    TTX_ASSUMES_DUMMY_PACKETS,
    TTX_ASSUMES_WST,
    TTX_ASSUMES_ERROR_FLAGS,
    TTX_ASSUMES_FILTERS,
    TTX_ASSUMES_FIFO,
} ll_ttx_assumption;

typedef enum ll_ttx_diagnostic {
    TTX_DIAG_NOT_STARTED,
    TTX_DIAG_NO_AUTO_INCREMENT,
    TTX_DIAG_HOST_PORT_BUSY,
    TTX_DIAG_FIFO_NOT_READABLE,
    TTX_DIAG_WRONG_SYSTEM,
} ll_ttx_diagnostic;

extern const ll_table ll_ttx_table;
extern const ll_assumption ll_ttx_assumption_entries[];
extern const ll_diagnostic_type ll_ttx_diagnostic_types[];
extern const ll_assumptions ll_ttx_assumptions;
extern const ll_diagnostic_types ll_ttx_diagnostics;

#define TTX_ASSUMES(name) (&ll_ttx_assumption_entries[TTX_ASSUMES_##name])
#define TTX_DIAGNOSTIC(name) (&ll_ttx_diagnostic_types[TTX_DIAG_##name])

#endif
