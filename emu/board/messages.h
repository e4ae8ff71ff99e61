/* The diagnostics and assumptions that hold for every chip. */
#ifndef LL_MESSAGES_H
#define LL_MESSAGES_H

#include "emu/board/model.h"

typedef enum ll_common_diagnostic {
    LL_DIAG_OUTPUTS_DISABLED,
    LL_DIAG_NO_TIMING_CODES,
    LL_DIAG_OUTPUTS_BEFORE_LOCK,
    LL_DIAG_WRONG_CONNECTOR,
    LL_DIAG_WRONG_STANDARD,
    LL_DIAG_RESERVED_REGISTER,
    LL_DIAG_READ_ONLY_REGISTER,
    LL_DIAG_RESERVED_BITS,
    LL_DIAG_RESERVED_VALUE,
    LL_DIAG_NOT_MODELLED,
    LL_DIAG_NEEDS_COMPOSITE,
    LL_DIAG_WRONG_ADDRESS,
    LL_DIAG_I2C_IN_RESET,
    LL_DIAG_I2C_IN_POWER_DOWN,
    LL_DIAG_STRETCH_IGNORED,
    LL_DIAG_RESET_TOO_SHORT,
    LL_DIAG_RESET_IN_POWER_DOWN,
    LL_DIAG_BUS_STUCK,
    LL_DIAG_INPUT_MISSING,
    LL_DIAG_WRONG_CLOCK,
    LL_DIAG_QUICK_LOCK,
    LL_DIAG_NO_LOCK,
    LL_DIAG_NO_COLOUR_LOCK,
    LL_DIAG_S_VIDEO_NOT_SELECTED,
} ll_common_diagnostic;

typedef enum ll_common_assumption {
    LL_ASSUMES_NO_DELAY,
    LL_ASSUMES_RESERVED_ACCESS,
    LL_ASSUMES_SILENT_WHEN_OFF,
} ll_common_assumption;

extern const ll_diagnostic_type ll_common_diagnostic_types[];
extern const ll_assumption ll_common_assumption_entries[];
extern const ll_diagnostic_types ll_common_diagnostics;
extern const ll_assumptions ll_common_assumptions;
extern const ll_assumptions ll_lock_assumptions; /* in emu/lock */

#define LL_DIAGNOSTIC(name) (&ll_common_diagnostic_types[LL_DIAG_##name])
#define LL_ASSUMES(name) (&ll_common_assumption_entries[LL_ASSUMES_##name])

#endif
