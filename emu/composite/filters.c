#include "emu/composite/filters.h"

enum {
    PIXEL_KHZ = 13500,
    BAND_KHZ = 1700,
    BAND_TAPS = 24,
    CUTOFF_LEAST_KHZ = 200,
    CUTOFF_MOST_KHZ = 2000,
    PEAKING_MOST = 4,
};

const ll_filter ll_half_band = {24, {0,    -43,  0, 125,   0, -313, 0, 688,  0, -1504, 0, 5143,
                                     8192, 5143, 0, -1504, 0, 688,  0, -313, 0, 125,   0, -43}};

/* sin(x) / x with 15 fraction bits, where x is `numerator / denominator` half turns. */
static int32_t sinc(int32_t numerator, int32_t denominator) {
    if (numerator == 0) {
        return 32768;
    }
    const uint32_t phase = (uint32_t)(numerator * (INT64_C(1) << 31) / denominator);
    return (int32_t)((int64_t)ll_sine(phase) * denominator * 113 / (355 * (int64_t)numerator));
}

/* Scales weights to a sum of exactly one. The rounding goes to the greatest. */
static void normalise(const int32_t *weights, size_t count, int16_t *taps) {
    int64_t total = 0;
    size_t greatest = 0;
    for (size_t k = 0; k < count; k++) {
        total += weights[k];
        greatest = weights[k] > weights[greatest] ? k : greatest;
    }
    int32_t left = LL_ONE;
    for (size_t k = 0; k < count && total > 0; k++) {
        taps[k] = (int16_t)((int64_t)weights[k] * LL_ONE / total);
        left -= taps[k];
    }
    taps[greatest] = (int16_t)(taps[greatest] + left);
}

/* Lanczos interpolation. */
static void design_resampler(ll_resampler_taps *resampler) {
    enum { PHASES = 1 << LL_RESAMPLER_PHASE_BITS, REACH = LL_RESAMPLER_TAPS / 2 };
    for (int32_t phase = 0; phase < PHASES; phase++) {
        int32_t weights[LL_RESAMPLER_TAPS];
        for (int32_t k = 0; k < LL_RESAMPLER_TAPS; k++) {
            const int32_t distance = (k - (REACH - 1)) * PHASES - phase;
            weights[k] = sinc(distance, PHASES) * sinc(distance, PHASES * REACH);
        }
        normalise(weights, LL_RESAMPLER_TAPS, resampler->phases[phase]);
    }
}

/* 6 dB down at the cutoff, with a Hann window. */
static void design_low_pass(ll_filter *filter, int32_t cutoff_khz, int32_t count) {
    int32_t weights[LL_FILTER_TAPS_MAX];
    for (int32_t k = 0; k < count; k++) {
        const uint32_t phase = (uint32_t)(((uint64_t)k << 32) / (uint32_t)count);
        weights[k] =
            sinc(2 * cutoff_khz * (k - count / 2), PIXEL_KHZ) * ((32768 - ll_cosine(phase)) / 2);
    }
    filter->count = (uint16_t)count;
    normalise(weights, (size_t)count, filter->taps);
}

/* Just long enough to hold two lobes on each side, so that edges hardly ring. */
static void design_gentle_low_pass(ll_filter *filter, int32_t khz) {
    const int32_t cutoff_khz = ll_clamp(khz, CUTOFF_LEAST_KHZ, CUTOFF_MOST_KHZ);
    design_low_pass(filter, cutoff_khz, ll_min(2 * (PIXEL_KHZ / cutoff_khz), LL_FILTER_TAPS_MAX));
}

/* Adds a band-pass that has a gain of 1 at 2.6 MHz, `halves` half times. */
static void design_peaking(ll_filter *filter, int32_t halves) {
    const int16_t side = (int16_t)(-563 * ll_min(halves, PEAKING_MOST));
    *filter =
        side == 0
            ? (ll_filter){2, {0, LL_ONE / 2}}
            : (ll_filter){8, {0, side, side, 0, (int16_t)(LL_ONE / 2 - 4 * side), 0, side, side}};
}

void ll_filter_bank_tune(ll_filter_bank *bank, const ll_input_config *config) {
    if (!bank->ready) {
        design_resampler(&bank->resampler);
        design_low_pass(&bank->band, BAND_KHZ, BAND_TAPS);
    } else if (bank->peaking == config->peaking && bank->trap_khz == config->trap_khz &&
               bank->chroma_khz == config->chroma_khz) {
        return;
    }
    bank->ready = true;
    bank->peaking = config->peaking;
    bank->trap_khz = config->trap_khz;
    bank->chroma_khz = config->chroma_khz;
    design_gentle_low_pass(&bank->trap, config->trap_khz / 2);
    design_gentle_low_pass(&bank->colour, config->chroma_khz);
    design_peaking(&bank->luma, config->peaking);
}
