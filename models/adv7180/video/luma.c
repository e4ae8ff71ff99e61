#include "models/adv7180/video/luma.h"

#include "emu/support/support.h"

#include <stdlib.h>
#include <string.h>

enum {
    UNITY_BITS = 12,
    UNITY = 1 << UNITY_BITS,
    PIXEL_KHZ = 13500,
    PEAKING_REACH = 2,
    LOW_PASS_REACH = ADV_LUMA_REACH - PEAKING_REACH,
};

/* A tap of the low-pass, away from its middle: a sinc under a Hamming window, whose length gives
 * figure 18's fall of 50 dB within 1 MHz of the cutoff. */
static int32_t low_pass_tap(unsigned svhs, int32_t distance) {
    enum { FIRST_CUTOFF_KHZ = 950, CUTOFF_STEP_KHZ = 303 };
    if (svhs == ADV_WIDEST_SVHS || distance > LOW_PASS_REACH) {
        return 0;
    }
    const uint64_t cutoff_khz = FIRST_CUTOFF_KHZ + CUTOFF_STEP_KHZ * (svhs - 1);
    const uint64_t turns = (uint64_t)distance << 32;
    const int64_t sine = ll_sine((uint32_t)(turns * cutoff_khz / PIXEL_KHZ));
    const int64_t window =
        (54 * 32768 + 46 * ll_cosine((uint32_t)(turns / (2 * (uint64_t)LOW_PASS_REACH)))) / 100;
    return (int32_t)(sine * window * 113 / (355 * (int64_t)distance) / (1 << (30 - UNITY_BITS)));
}

/* Peaking adds a band-pass, the square of a sine that peaks at a quarter of the pixel rate. The
 * middle tap of each stage is whatever keeps flat areas unchanged. */
void ll_adv_luma_design(ll_adv_luma_filter *filter, unsigned svhs, unsigned peaking) {
    if (filter->svhs == svhs && filter->peaking == peaking) {
        return;
    }
    *filter = (ll_adv_luma_filter){
        svhs, peaking, svhs == ADV_WIDEST_SVHS && peaking == ADV_FLAT_PEAKING, {UNITY}};
    int32_t low[ADV_LUMA_REACH + PEAKING_REACH + 1] = {UNITY};
    for (int32_t i = 1; i <= LOW_PASS_REACH; i++) {
        low[i] = low_pass_tap(svhs, i);
        low[0] -= 2 * low[i];
    }
    const int32_t boost = (int32_t)peaking - ADV_FLAT_PEAKING;
    for (int32_t i = 1; i <= ADV_LUMA_REACH; i++) {
        const int32_t band = 2 * low[i] - low[abs(i - PEAKING_REACH)] - low[i + PEAKING_REACH];
        filter->taps[i] = low[i] + boost * band / (4 * ADV_FLAT_PEAKING);
        filter->taps[0] -= 2 * filter->taps[i];
    }
}

void ll_adv_luma_apply(const ll_adv_luma_filter *filter, const uint8_t in[LL_ACTIVE_PIXELS],
                       uint8_t out[LL_ACTIVE_PIXELS]) {
    uint8_t padded[LL_ACTIVE_PIXELS + 2 * ADV_LUMA_REACH];
    const uint8_t *middle = memcpy(padded + ADV_LUMA_REACH, in, LL_ACTIVE_PIXELS);
    memset(padded, in[0], ADV_LUMA_REACH);
    memset(padded + ADV_LUMA_REACH + LL_ACTIVE_PIXELS, in[LL_ACTIVE_PIXELS - 1], ADV_LUMA_REACH);
    int32_t sums[LL_ACTIVE_PIXELS];
    for (int32_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        sums[x] = UNITY / 2 + filter->taps[0] * middle[x];
    }
    for (int32_t i = 1; i <= ADV_LUMA_REACH; i++) {
        const int16_t tap = (int16_t)filter->taps[i];
        for (int32_t x = 0; tap != 0 && x < LL_ACTIVE_PIXELS; x++) {
            sums[x] += tap * (int16_t)(middle[x - i] + middle[x + i]);
        }
    }
    for (int32_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        out[x] = (uint8_t)ll_clamp(sums[x] >> UNITY_BITS, 0, UINT8_MAX);
    }
}
