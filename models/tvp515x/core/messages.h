/* The decoder core's assumptions and diagnostics. */
#ifndef LL_TVP_MESSAGES_H
#define LL_TVP_MESSAGES_H

#include "emu/board/model.h"

typedef enum ll_tvp_assumption {
    TVP_ASSUMES_FORCED_BLACK,
    TVP_ASSUMES_POWER_DOWN,
    TVP_ASSUMES_LOCK_BITS,
    TVP_ASSUMES_LOCK_PINS,
    TVP_ASSUMES_SYNC_EDGES,
    TVP_ASSUMES_VBLK_ENABLE,
    TVP_ASSUMES_VBLK_LINES,
    TVP_ASSUMES_RAW_LINES,
    TVP_ASSUMES_BLANKED_LINES,
    TVP_ASSUMES_LUMA_DELAY,
    TVP_ASSUMES_CONTROLS,
    TVP_ASSUMES_HUE,
    TVP_ASSUMES_CODING_RANGE,
    TVP_ASSUMES_SIGNED_CHROMA,
    TVP_ASSUMES_BYPASS,
    TVP_ASSUMES_DISCRETE_SYNCS,
    TVP_ASSUMES_CROPPING,
    TVP_ASSUMES_ODD_LINE_COUNT,
    TVP_ASSUMES_STABLE_SYNCS,
    TVP_ASSUMES_REVISION_3,
    TVP_ASSUMES_GENLOCK,
    TVP_ASSUMES_PAL_N_MASK,
    TVP_ASSUMES_FIRMWARE_READY,
    TVP_ASSUMES_COMMAND_READY,
    TVP_ASSUMES_GAIN_SCALES,
    TVP_ASSUMES_PATCH_RAM,
} ll_tvp_assumption;

typedef enum ll_tvp_diagnostic {
    TVP_DIAG_PIN_FUNCTION_CHANGED,
    TVP_DIAG_LATCHED_BIT_POLLED,
    TVP_DIAG_TV_MODE_ON_TAPE,
    TVP_DIAG_ODD_CROP,
    TVP_DIAG_CROP_OVERLAP,
    TVP_DIAG_CROP_NOT_LOADED,
    TVP_DIAG_EXTRA_ACTIVE_LINES,
    TVP_DIAG_RESERVED_CODES_IN_VIDEO,
    TVP_DIAG_POLARITY_MISMATCH,
    TVP_DIAG_INTERRUPT_NOT_ROUTED,
    TVP_DIAG_PATCH_NOT_EXECUTED,
    TVP_DIAG_PATCH_TOO_LONG,
} ll_tvp_diagnostic;

extern const ll_assumption ll_tvp_assumption_entries[];
extern const ll_diagnostic_type ll_tvp_diagnostic_types[];
extern const ll_assumptions ll_tvp_assumptions;
extern const ll_diagnostic_types ll_tvp_diagnostics;

#define TVP_ASSUMES(name) (&ll_tvp_assumption_entries[TVP_ASSUMES_##name])
#define TVP_DIAGNOSTIC(name) (&ll_tvp_diagnostic_types[TVP_DIAG_##name])

#endif
