/* The ADV7180's own assumptions and diagnostics. */
#ifndef LL_ADV_MESSAGES_H
#define LL_ADV_MESSAGES_H

#include "emu/board/messages.h"

typedef enum ll_adv_assumption {
    ADV_ASSUMES_RECOMMENDED_WRITES,
    ADV_ASSUMES_LAST_ADDRESS,
    ADV_ASSUMES_WRITE_ONLY,
    ADV_ASSUMES_SEQUENCER,
    ADV_ASSUMES_POWER_DOWN,
    ADV_ASSUMES_STANDARDS,
    ADV_ASSUMES_STATUS_BITS,
    ADV_ASSUMES_MACROVISION,
    ADV_ASSUMES_FREE_RUN,
    ADV_ASSUMES_COLOUR_KILL,
    ADV_ASSUMES_PICTURE_CONTROLS,
    ADV_ASSUMES_GAINS,
    ADV_ASSUMES_FILTERS,
    ADV_ASSUMES_PIXEL_DELAYS,
    ADV_ASSUMES_VBI_LINES,
    ADV_ASSUMES_VERTICAL_TIMING,
    ADV_ASSUMES_HS_COUNTER,
    ADV_ASSUMES_SFL_WORD,
    ADV_ASSUMES_INTERRUPTS,
    ADV_ASSUMES_PACKETS,
    ADV_ASSUMES_READBACK,
    ADV_ASSUMES_WST_DECODING,
    ADV_ASSUMES_SYSTEM_2,
} ll_adv_assumption;

typedef enum ll_adv_diagnostic {
    ADV_DIAG_SPLIT_WRITE_BROKEN,
    ADV_DIAG_POWER_DOWN_IGNORED,
    ADV_DIAG_REVISION_4_IGNORED,
    ADV_DIAG_S_VIDEO_SAMPLING,
    ADV_DIAG_SERVICE_NOT_ASSIGNED,
} ll_adv_diagnostic;

extern const ll_assumption ll_adv_assumption_entries[];
extern const ll_diagnostic_type ll_adv_diagnostic_types[];
extern const ll_assumptions ll_adv_assumptions;
extern const ll_diagnostic_types ll_adv_diagnostics;

#define ADV_ASSUMES(name) (&ll_adv_assumption_entries[ADV_ASSUMES_##name])
#define ADV_DIAGNOSTIC(name) (&ll_adv_diagnostic_types[ADV_DIAG_##name])

#endif
