/* The diagnostics and assumptions that hold for every chip. */
#ifndef LL_NOTES_H
#define LL_NOTES_H

#include "emu/board/model.h"

typedef enum ll_common_diagnostic {
    LL_SAYS_OUTPUTS_DISABLED,
    LL_SAYS_NO_TIMING_CODES,
    LL_SAYS_OUTPUTS_BEFORE_LOCK,
    LL_SAYS_WRONG_CONNECTOR,
    LL_SAYS_WRONG_STANDARD,
    LL_SAYS_RESERVED_REGISTER,
    LL_SAYS_READ_ONLY_REGISTER,
    LL_SAYS_RESERVED_BITS,
    LL_SAYS_RESERVED_VALUE,
    LL_SAYS_NOT_MODELLED,
    LL_SAYS_NEEDS_COMPOSITE,
    LL_SAYS_WRONG_ADDRESS,
    LL_SAYS_I2C_IN_RESET,
    LL_SAYS_I2C_IN_POWER_DOWN,
    LL_SAYS_STRETCH_IGNORED,
    LL_SAYS_RESET_TOO_SHORT,
    LL_SAYS_RESET_IN_POWER_DOWN,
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

#define LL_SAYS(name) (&ll_common_diagnostic_types[LL_SAYS_##name])
#define LL_ASSUMES(name) (&ll_common_assumption_entries[LL_ASSUMES_##name])

#endif
