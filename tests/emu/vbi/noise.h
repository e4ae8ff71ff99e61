/* Noise for the slicer's tests. */
#ifndef TESTS_EMU_VBI_NOISE_H
#define TESTS_EMU_VBI_NOISE_H

#include "emu/raster/raster.h"
#include "emu/support/support.h"

/* Gaussian, near enough: a sum of eight bytes. `width` 1 is white up to 13.5 MHz; 3 takes the mean
 * of that many neighbours, which leaves about the 5 MHz of a video channel. */
static inline void add_noise(uint8_t *samples, size_t count, int rms_mv, int width, uint64_t seed) {
    const int divisor = LL_LEVEL_STEP_MV * (width == 1 ? 209 : 362); /* the sums' own RMS */
    int recent[3] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t bytes = ll_random(seed, i);
        const uint64_t lanes = UINT64_C(0x00FF00FF00FF00FF);
        const uint64_t pairs = (bytes & lanes) + (bytes >> 8 & lanes);
        recent[i % (size_t)width] = (int)(pairs * UINT64_C(0x0001000100010001) >> 48) - 1020;
        const int scaled = (recent[0] + recent[1] + recent[2]) * rms_mv;
        const int noise = (scaled + (scaled < 0 ? -divisor : divisor) / 2) / divisor;
        samples[i] = (uint8_t)ll_clamp(samples[i] + noise, 0, 255);
    }
}

#endif
