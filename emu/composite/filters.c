#include "emu/composite/filters.h"

#include "emu/composite/levels.h"
#include "emu/composite/phasor.h"

enum { PIXEL_KHZ = 13500, COLOUR_KHZ = 6750, TAP_ONE = 65536 };

/* The taps `k` samples each side of the middle, in 65536ths. */
#define MIDDLE(tap) \
    { 0, 0, (tap) / 2 }
#define EVEN(k, tap) \
    { -(k) / 2, (k) / 2, tap }
#define ODD(k, tap) \
    { LL_ODD_SAMPLES - ((k) + 1) / 2, LL_ODD_SAMPLES + ((k)-1) / 2, tap }

/* Least-squares designs. Each bias makes up for what its terms round down. */
const ll_filter ll_to_pixels = {10,
                                5,
                                {MIDDLE(38152), ODD(1, 19911), EVEN(2, -4879), ODD(3, -4396),
                                 EVEN(4, 3606), ODD(5, 799), EVEN(6, -2059), ODD(7, 382),
                                 EVEN(8, 790), ODD(9, -462)}};

/* Flat to 1 MHz, 5 dB down at 2, and 79 dB down where mixing puts luma's mean level. */
const ll_filter ll_to_colour = {10,
                                5,
                                {MIDDLE(20346), ODD(1, 16854), EVEN(2, 8792), ODD(3, 1222),
                                 EVEN(4, -2374), ODD(5, -2181), EVEN(6, -615), ODD(7, 354),
                                 EVEN(8, 402), ODD(9, 141)}};

const ll_filter ll_between = {4, 2, {{0, 1, 19555}, {0, 1, 19555}, {-1, 2, -7527}, {-2, 3, 1185}}};

const ll_filter ll_narrow_band = {
    4, 2, {MIDDLE(16384), {-1, 1, 12288}, {-2, 2, 8192}, {-3, 3, 4096}}};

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
void ll_design_resampler(ll_resampler_taps *resampler) {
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

/* The phase of `khz` after one sample at `rate_khz`. */
static uint32_t phase_of(int32_t khz, int32_t rate_khz) {
    return (uint32_t)(khz * (INT64_C(1) << 32) / rate_khz);
}

static int32_t times_cosine(int32_t value, uint32_t phase) {
    return (int32_t)(((int64_t)value * ll_cosine(phase) + 16384) >> 15);
}

/* The gain of ll_to_colour, in 65536ths. Its term k has the taps k pixels from the middle. */
static int32_t band_gain(int32_t khz) {
    int32_t gain = 0;
    for (uint32_t k = 0; k < ll_to_colour.count; k++) {
        gain += 2 * times_cosine(ll_to_colour.terms[k].gain, k * phase_of(khz, PIXEL_KHZ));
    }
    return gain;
}

/* The symmetrical filter whose response passes through the curve's points: their cosine transform.
 * With `follows_band`, it is what must come after ll_to_colour for that. */
static void taps_of_curve(const ll_response *curve, int32_t rate_khz, bool follows_band,
                          int32_t taps[LL_FILTER_REACH + 1]) {
    const int32_t step_khz = ll_max(curve->step_khz, 1);
    const int32_t reach = ll_min((rate_khz / step_khz - 1) / 2,
                                 follows_band ? LL_COLOUR_FILTER_REACH : LL_FILTER_REACH);
    for (int32_t k = 0; k <= LL_FILTER_REACH; k++) {
        taps[k] = 0;
    }
    for (int32_t point = 0; point < curve->count && 2 * point * step_khz <= rate_khz; point++) {
        const int32_t khz = point * step_khz;
        const int64_t sides = point == 0 || 2 * khz == rate_khz ? 1 : 2;
        int64_t weight = sides * curve->gains[point] * step_khz * TAP_ONE / (1000 * rate_khz);
        if (follows_band) {
            /* A curve wider than the band is not forced back up. */
            const int32_t wanted = ll_magnitude(curve->gains[point]) * (TAP_ONE / 1250);
            weight = weight * TAP_ONE / ll_max(band_gain(khz), ll_max(wanted, TAP_ONE / 16));
        }
        for (int32_t k = 0; k <= reach; k++) {
            taps[k] += times_cosine((int32_t)weight, (uint32_t)k * phase_of(khz, rate_khz));
        }
    }
}

/* A gain too great for one term takes several. */
static void add_terms(ll_filter *filter, int32_t k, int32_t gain) {
    while (gain != 0 && filter->count < LL_FILTER_TERMS_MAX) {
        const int16_t part = ll_saturate(gain);
        filter->terms[filter->count++] = (ll_filter_term){(int16_t)-k, (int16_t)k, part};
        gain -= part;
    }
}

/* Leaves out the far taps that hardly matter, and sets the middle one for the gain at 0 Hz. */
static void set_taps(ll_filter *filter, const int32_t taps[LL_FILTER_REACH + 1], int32_t gain) {
    enum { TAP_LEAST = 32 };
    int32_t reach = LL_FILTER_REACH;
    while (reach > 0 && ll_magnitude(taps[reach]) < TAP_LEAST) {
        reach--;
    }
    filter->count = 0;
    for (int32_t k = 1; k <= reach; k++) {
        add_terms(filter, k, taps[k]);
        gain -= 2 * taps[k];
    }
    add_terms(filter, 0, gain / 2);
    filter->bias = (int16_t)(filter->count / 2);
}

static void design_luma(ll_filter *filter, const ll_response *curve) {
    int32_t taps[LL_FILTER_REACH + 1];
    taps_of_curve(curve, PIXEL_KHZ, false, taps);
    for (int32_t k = 0; k <= LL_FILTER_REACH; k++) {
        taps[k] /= 2;
    }
    set_taps(filter, taps, curve->count != 0 ? TAP_ONE / 2 : 0);
}

static void design_colour(ll_filter *filter, const ll_response *curve) {
    int32_t taps[LL_FILTER_REACH + 1];
    taps_of_curve(curve, COLOUR_KHZ, true, taps);
    set_taps(filter, taps, TAP_ONE);
}

/* What the trap removes is its shape on a carrier. If the curve's middle is not on the subcarrier,
 * a little more of the shape there takes out the rest. */
static void design_trap(ll_filter_bank *bank) {
    const uint32_t subcarrier = 2 * bank->trap_step;
    const uint32_t middle = subcarrier + phase_of(bank->trap_curve.offset_khz, PIXEL_KHZ);
    int32_t taps[LL_FILTER_REACH + 1];
    int32_t left = TAP_ONE;
    for (uint32_t k = 0; k <= LL_FILTER_REACH; k++) {
        taps[k] = -2 * times_cosine(bank->trap_shape[k], k * middle);
        left += (k == 0 ? 1 : 2) * times_cosine(taps[k], k * subcarrier);
    }
    for (uint32_t k = 0; k <= LL_FILTER_REACH; k++) {
        taps[k] -= 2 * times_cosine((int32_t)((int64_t)bank->trap_shape[k] * left / TAP_ONE),
                                    k * subcarrier);
    }
    set_taps(&bank->trap, taps, TAP_ONE);
}

static bool is_same(const ll_response *a, const ll_response *b) {
    return a->gains == b->gains && a->count == b->count && a->step_khz == b->step_khz &&
           a->offset_khz == b->offset_khz;
}

void ll_filter_bank_tune(ll_filter_bank *bank, const ll_input_config *config) {
    if (!bank->ready) {
        ll_design_resampler(&bank->resampler);
    }
    if (!is_same(&bank->luma_curve, &config->luma)) {
        bank->luma_curve = config->luma;
        design_luma(&bank->luma, &config->luma);
    }
    if (!bank->ready || !is_same(&bank->chroma_curve, &config->chroma)) {
        bank->chroma_curve = config->chroma;
        design_colour(&bank->colour, &config->chroma);
    }
    bank->ready = true;
}

void ll_filter_bank_tune_trap(ll_filter_bank *bank, const ll_input_config *config, uint32_t step) {
    enum { GRAIN = 1 << 19 }; /* 3 kHz */
    const ll_response *curve = &config->trap[step > LL_STEP_OF_KHZ(4000)];
    const uint32_t rounded = (step + GRAIN / 2) / GRAIN * GRAIN;
    if (!is_same(&bank->trap_curve, curve)) {
        bank->trap_curve = *curve;
        taps_of_curve(curve, PIXEL_KHZ, false, bank->trap_shape);
    } else if (bank->trap_step == rounded && bank->trap.count != 0) {
        return;
    }
    bank->trap_step = rounded;
    design_trap(bank);
}
