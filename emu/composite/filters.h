/* The decoder's filters: windowed sincs of our own, since no maker published theirs. */
#ifndef LL_COMPOSITE_FILTERS_H
#define LL_COMPOSITE_FILTERS_H

#include "emu/composite/kernels.h"
#include "emu/lock/line_status.h"

/* Between 27 and 13.5 MHz; flat to 5 MHz. */
extern const ll_filter ll_half_band;

/* Worked out from the input configuration, so never saved. All but the resampler run at 13.5 MHz. */
typedef struct ll_filter_bank {
    bool ready;
    uint8_t peaking;
    uint16_t trap_khz, chroma_khz;

    ll_resampler_taps resampler;
    ll_filter band;   /* all that may be chroma, after mixing down */
    ll_filter trap;   /* what the trap takes out of luma, after mixing down */
    ll_filter colour; /* the colour differences on their way out */
    ll_filter luma;   /* peaking, at half gain to leave it room */
} ll_filter_bank;

/* Quick when nothing has changed. */
void ll_filter_bank_tune(ll_filter_bank *bank, const ll_input_config *config);

#endif
