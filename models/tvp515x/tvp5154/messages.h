/* The assumptions and diagnostics that only the TVP5154 has. */
#ifndef LL_QUAD_MESSAGES_H
#define LL_QUAD_MESSAGES_H

#include "emu/board/model.h"

typedef enum ll_quad_assumption {
    QUAD_ASSUMES_START,
    QUAD_ASSUMES_SELECTION,
    QUAD_ASSUMES_INDIRECT,
    QUAD_ASSUMES_CLOCK_MIRROR,
    QUAD_ASSUMES_CLOCKS,
    QUAD_ASSUMES_OUTPUT_MODES,
    QUAD_ASSUMES_AVID_PACKETS,
    QUAD_ASSUMES_TASK_CODES,
    QUAD_ASSUMES_MARKER,
    QUAD_ASSUMES_HORIZONTAL_FILTER,
    QUAD_ASSUMES_VERTICAL_FILTER,
    QUAD_ASSUMES_SCALER_TIMING,
    QUAD_ASSUMES_SCALED_WINDOW,
    QUAD_ASSUMES_DROPPED_LINES,
    QUAD_ASSUMES_SEQUENCE,
    QUAD_ASSUMES_NULL_FIELDS,
} ll_quad_assumption;

typedef enum ll_quad_diagnostic {
    QUAD_DIAG_CORE_NOT_STARTED,
    QUAD_DIAG_ID_READ_TOO_SOON,
    QUAD_DIAG_NO_CORE_SELECTED,
    QUAD_DIAG_INDIRECT_LOCKED,
    QUAD_DIAG_SCALER_POWERED_DOWN,
    QUAD_DIAG_SCALER_DISABLED,
    QUAD_DIAG_SCALER_UNUSED,
    QUAD_DIAG_SCALER_OUT_OF_RANGE,
    QUAD_DIAG_FIELDS_MISALIGNED,
    QUAD_DIAG_RESERVED_PADDING,
    QUAD_DIAG_PACKET_CONFLICT,
    QUAD_DIAG_FAST_LOCK_IDLE,
} ll_quad_diagnostic;

extern const ll_assumption ll_quad_assumption_entries[];
extern const ll_diagnostic_type ll_quad_diagnostic_types[];
extern const ll_assumptions ll_quad_assumptions;
extern const ll_diagnostic_types ll_quad_diagnostics;

#define QUAD_ASSUMES(name) (&ll_quad_assumption_entries[QUAD_ASSUMES_##name])
#define QUAD_DIAGNOSTIC(name) (&ll_quad_diagnostic_types[QUAD_DIAG_##name])

#endif
