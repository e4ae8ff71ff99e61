/* The clamp and the gain control, which bring any input to the standard's levels. */
#ifndef LL_COMPOSITE_GAIN_H
#define LL_COMPOSITE_GAIN_H

#include "emu/composite/levels.h"
#include "emu/composite/sync.h"
#include "emu/lock/line_status.h"

/* What the converter can hold: the 8-bit scale of LL_LEVEL_BLANKING. */
enum {
    LL_CONVERTER_LEAST = -LL_LEVEL_BLANKING * LL_LEVEL_STEP_MV * LL_MV,
    LL_CONVERTER_MOST = (UINT8_MAX - LL_LEVEL_BLANKING) * LL_LEVEL_STEP_MV * LL_MV,
};

typedef struct ll_gain {
    int32_t gain;        /* from input to waveform, in units of LL_ONE; 0 until it is first set */
    int16_t blanking;    /* where the clamp has it, in the input's units */
    uint16_t cut;        /* the part of the gain that peaks have taken, in units of LL_ONE */
    uint16_t peak_lines; /* for which a peak is still remembered */
} ll_gain;

/* Sets the gain and the clamp for a line. `burst` is the burst's height against nominal, in units
 * of LL_ONE, or 0 if there is none. */
ll_scaling ll_gain_next_line(ll_gain *gain, const ll_input_config *config, const ll_sync *sync,
                             const ll_raster *raster, int32_t burst);

/* Looks at the scaled line for peaks that reach the top of the converter. */
void ll_gain_watch_peaks(ll_gain *gain, const ll_input_config *config, const int16_t *wave,
                         size_t count, int16_t greatest);

/* In units of LL_GAIN_UNITY. */
uint16_t ll_gain_reading(const ll_gain *gain);

void ll_gain_state(ll_state *state, ll_gain *gain);

#endif
