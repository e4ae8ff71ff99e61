/* A line's waveform, from units of LL_MV to those that leave the input stage. Each function takes
 * `count` samples, a multiple of LL_LANES, and fills the rest of the line with blanking. */
#ifndef LL_COMPOSITE_WAVE_H
#define LL_COMPOSITE_WAVE_H

#include "emu/composite/kernels/kernels.h"

/* This one may work in place. */
void ll_wave_in_millivolts(const ll_kernels *kernels, const int16_t *wave, size_t count,
                           int16_t millivolts[LL_LINE_CLOCKS_MAX]);

/* On the scale of LL_LEVEL_BLANKING. */
void ll_wave_in_steps(const ll_kernels *kernels, const int16_t *wave, size_t count,
                      uint8_t samples[LL_LINE_CLOCKS_MAX]);

#endif
