#include "emu/composite/kernels.h"

/* Sums wrap as the vector unit's do. */
static int16_t dot(const int16_t *in, const int16_t *taps, size_t count) {
    uint32_t sum = LL_ONE / 2;
    for (size_t k = 0; k < count; k++) {
        sum += (uint32_t)(in[k] * taps[k]);
    }
    return ll_saturate((int32_t)sum >> LL_FRACTION_BITS);
}

static void resample(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                     uint32_t step, const ll_resampler_taps *taps) {
    for (size_t i = 0; i < count; i++, position += step) {
        const uint32_t fraction = position & ((1U << LL_POSITION_BITS) - 1);
        out[i] = dot(in + (position >> LL_POSITION_BITS) - (LL_RESAMPLER_TAPS / 2 - 1),
                     taps->phases[fraction >> (LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS)],
                     LL_RESAMPLER_TAPS);
    }
}

static void filter(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    for (size_t i = 0; i < count; i++) {
        out[i] = dot(in + i - filter->count / 2, filter->taps, filter->count);
    }
}

static void decimate(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    for (size_t i = 0; i < count; i++) {
        out[i] = dot(in + 2 * i - filter->count / 2, filter->taps, filter->count);
    }
}

static void scale(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling) {
    const ll_affine affine = ll_affine_of(scaling);
    for (size_t i = 0; i < count; i++) {
        const int16_t scaled = ll_saturate((in[i] * affine.factor + affine.bias) >> affine.shift);
        out[i] = (int16_t)ll_clamp(scaled + scaling.to, scaling.least, scaling.most);
    }
}

static void oscillate(int16_t *out, size_t count, uint32_t phase, uint32_t step) {
    int16_t sines[LL_LANES];
    int16_t cosines[LL_LANES];
    for (uint32_t lane = 0; lane < LL_LANES; lane++) {
        sines[lane] = ll_fast_sine(lane * step);
        cosines[lane] = ll_fast_sine(lane * step + LL_QUARTER_TURN);
    }
    for (size_t i = 0; i < count; i += LL_LANES, phase += LL_LANES * step) {
        const int16_t sine = ll_fast_sine(phase);
        const int16_t cosine = ll_fast_sine(phase + LL_QUARTER_TURN);
        for (size_t lane = 0; lane < LL_LANES; lane++) {
            out[i + lane] =
                ll_saturate(ll_product(sines[lane], cosine) + ll_product(cosines[lane], sine));
        }
    }
}

static void mix(int16_t *out, const int16_t *in, const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = ll_product(in[i], carrier[i]);
    }
}

static void modulate(int16_t *wave, const int16_t *in, const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i++) {
        wave[i] = ll_saturate(wave[i] + ll_saturate(2 * ll_product(in[i], carrier[i])));
    }
}

static int32_t distance(int32_t a, int32_t b) {
    return ll_max(a, b) - ll_min(a, b);
}

static int16_t blend(int16_t above, int16_t here, int16_t below, int16_t weight) {
    const int16_t neighbours = (int16_t)((above >> 1) + (below >> 1));
    return ll_saturate(here + ll_product(ll_saturate(neighbours - here), weight));
}

static void comb(int16_t *u, int16_t *v, const ll_quadrature lines[3], size_t count,
                 uint16_t tolerance) {
    for (size_t i = 0; i < count; i++) {
        const int32_t difference =
            ll_min(distance(lines[0].u[i], lines[2].u[i]) + distance(lines[0].v[i], lines[2].v[i]),
                   UINT16_MAX);
        const int32_t trust = LL_COMB_FADE - ll_clamp(difference - tolerance, 0, LL_COMB_FADE);
        const int16_t weight = (int16_t)(trust << (14 - LL_COMB_FADE_BITS));
        u[i] = blend(lines[0].u[i], lines[1].u[i], lines[2].u[i], weight);
        v[i] = blend(lines[0].v[i], lines[1].v[i], lines[2].v[i], weight);
    }
}

static int32_t correlate(const int16_t *in, const int16_t *carrier, size_t count) {
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += ll_product(in[i], carrier[i]);
    }
    return sum;
}

const ll_kernels ll_scalar_kernels = {resample, filter,   decimate, scale,    oscillate,
                                      mix,      modulate, comb,     correlate};
