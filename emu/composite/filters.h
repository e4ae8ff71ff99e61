/* The filters of the encoder and the decoder. The fixed ones are our own. The others are designed
 * from the curves that a chip gives in its ll_input_config. */
#ifndef LL_COMPOSITE_FILTERS_H
#define LL_COMPOSITE_FILTERS_H

#include "emu/composite/kernels/kernels.h"
#include "emu/lock/line_status.h"

/* A filter that halves the rate finds the odd samples this far after the even ones. */
enum { LL_ODD_SAMPLES = 864 };

extern const ll_filter ll_to_pixels;   /* from 27 to 13.5 MHz; within 0.2 dB to 6.4 MHz */
extern const ll_filter ll_to_colour;   /* from 13.5 to 6.75 MHz: all that may be chroma */
extern const ll_filter ll_between;     /* the pixels between samples at 6.75 MHz */
extern const ll_filter ll_narrow_band; /* at 6.75 MHz: what is chroma even on texture */

enum { LL_FILTER_REACH = LL_FILTER_TERMS_MAX - 4, LL_COLOUR_FILTER_REACH = 16 };

/* Worked out from the configuration, so never saved. */
typedef struct ll_filter_bank {
    bool ready;
    ll_resampler_taps resampler;

    ll_response luma_curve, chroma_curve, trap_curve;
    uint32_t trap_step;
    int32_t trap_shape[LL_FILTER_REACH + 1];

    ll_filter luma;   /* at half gain, to leave room for peaking; no terms if it is flat */
    ll_filter colour; /* at 6.75 MHz: with ll_to_colour it makes the chip's curve */
    ll_filter trap;
} ll_filter_bank;

void ll_design_resampler(ll_resampler_taps *resampler);

/* Both are quick when nothing has changed. `step` is the subcarrier's phase per 27 MHz clock. */
void ll_filter_bank_tune(ll_filter_bank *bank, const ll_input_config *config);
void ll_filter_bank_tune_trap(ll_filter_bank *bank, const ll_input_config *config, uint32_t step);

#endif
