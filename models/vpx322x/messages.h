/* The family's assumptions and diagnostics. */
#ifndef LL_VPX_MESSAGES_H
#define LL_VPX_MESSAGES_H

#include "emu/board/model.h"

typedef enum ll_vpx_assumption {
    VPX_ASSUMES_RESET_VALUES,
    VPX_ASSUMES_IDENTITY,
    VPX_ASSUMES_RECOGNITION,
    VPX_ASSUMES_FP_TIMING,
    VPX_ASSUMES_STATUS,
    VPX_ASSUMES_FRONT_END,
    VPX_ASSUMES_COMB,
    VPX_ASSUMES_LOW_POWER,
    VPX_ASSUMES_LATCHES,
    VPX_ASSUMES_WINDOW_LINES,
    VPX_ASSUMES_LINE_DROPPING,
    VPX_ASSUMES_DECIMATION,
    VPX_ASSUMES_RESIZER,
    VPX_ASSUMES_PEAKING,
    VPX_ASSUMES_CONTROLS,
    VPX_ASSUMES_LINE_LAYOUT,
    VPX_ASSUMES_SYNC_EDGES,
    VPX_ASSUMES_CLOCKS,
    VPX_ASSUMES_POLARITIES,
    VPX_ASSUMES_SCAN,
    VPX_ASSUMES_TASK_BIT,
    VPX_ASSUMES_SUPPRESSION,
    VPX_ASSUMES_LIMITS,
    VPX_ASSUMES_ANCILLARY,
    VPX_ASSUMES_RAW_LINES,
    VPX_ASSUMES_SLICED_PACKET,
    VPX_ASSUMES_SLICER,
    VPX_ASSUMES_BSTREAM,
    VPX_ASSUMES_CHROMA_INPUT,
    VPX_ASSUMES_PICTURE_PLACE,
    VPX_ASSUMES_HALF_CLOCK,
    VPX_ASSUMES_I2C_RESET,
} ll_vpx_assumption;

typedef enum ll_vpx_diagnostic {
    VPX_DIAG_FP_BUSY,
    VPX_DIAG_FP_BUSY_IGNORED,
    VPX_DIAG_FP_HALF_WORD,
    VPX_DIAG_FP_NO_ADDRESS,
    VPX_DIAG_UNKNOWN_WORD,
    VPX_DIAG_NOT_LATCHED,
    VPX_DIAG_SECOND_LATCH,
    VPX_DIAG_WINDOWS_OVERLAP,
    VPX_DIAG_VBI_OVERLAP,
    VPX_DIAG_TOO_MANY_LINES,
    VPX_DIAG_BAD_WIDTH,
    VPX_DIAG_VACT_CUTS,
    VPX_DIAG_NO_SLICER,
    VPX_DIAG_LIMITER_OFF,
    VPX_DIAG_WRONG_CHROMA_INPUT,
} ll_vpx_diagnostic;

extern const ll_assumption ll_vpx_assumption_entries[];
extern const ll_diagnostic_type ll_vpx_diagnostic_types[];
extern const ll_assumptions ll_vpx_assumptions;
extern const ll_diagnostic_types ll_vpx_diagnostics;

#define VPX_ASSUMES(name) (&ll_vpx_assumption_entries[VPX_ASSUMES_##name])
#define VPX_DIAGNOSTIC(name) (&ll_vpx_diagnostic_types[VPX_DIAG_##name])

#endif
