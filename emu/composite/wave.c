#include "emu/composite/wave.h"

#include "emu/composite/levels.h"

#include <string.h>

void ll_wave_in_millivolts(const ll_kernels *kernels, const int16_t *wave, size_t count,
                           int16_t millivolts[LL_LINE_CLOCKS_MAX]) {
    const ll_scaling scaling = {.gain = LL_ONE / LL_MV, .least = INT16_MIN, .most = INT16_MAX};
    kernels->scale(millivolts, wave, count, scaling);
    memset(millivolts + count, 0, (LL_LINE_CLOCKS_MAX - count) * sizeof *millivolts);
}

void ll_wave_in_steps(const ll_kernels *kernels, const int16_t *wave, size_t count,
                      uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    enum { STEP = LL_LEVEL_STEP_MV * LL_MV };
    const ll_scaling scaling = {
        .gain = (LL_ONE + STEP / 2) / STEP, .to = LL_LEVEL_BLANKING, .most = UINT8_MAX};
    kernels->to_codes(samples, wave, count, scaling);
    memset(samples + count, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX - count);
}
