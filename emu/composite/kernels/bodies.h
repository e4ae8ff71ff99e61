/* Every kernel, on the operations of whichever lanes_*.h came first. kernels.h says what each does.
 */
#include <string.h>

LANE_FN lanes twice(lanes a) {
    return add(a, a);
}

LANE_FN lanes within(lanes a, lanes least, lanes most) {
    return lesser(greater(a, least), most);
}

LANE_FN lanes distance(lanes a, lanes b) {
    return subtract(greater(a, b), lesser(a, b));
}

LANE_FN lanes mean(lanes a, lanes b) {
    return shift_down(add(a, b), 1);
}

/* ---- Rates ---- */

enum { PHASE_SHIFT = LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS };

LANE_FN const int16_t *taps_at(const ll_resampler_taps *taps, uint32_t position) {
    return taps->phases[(position >> PHASE_SHIFT) % LL_COUNT(taps->phases)];
}

LANE_FN wide descale(wide sums) {
    return wide_shift(wide_add(sums, wide_all(LL_ONE / 2)), LL_FRACTION_BITS);
}

/* The partial sums of one result, and of the eighth after it if there are lanes for that. */
LANE_FN wide resample_one(const int16_t *in, uint32_t position, uint32_t step,
                          const ll_resampler_taps *taps) {
    const uint32_t later = position + (LANES - 8) * step;
    return dot(load_groups(in + (position >> LL_POSITION_BITS), in + (later >> LL_POSITION_BITS)),
               load_groups(taps_at(taps, position), taps_at(taps, later)));
}

LANE_FN wide resample_four(const int16_t *in, uint32_t position, uint32_t step,
                           const ll_resampler_taps *taps) {
    return descale(add_pairs(add_pairs(resample_one(in, position, step, taps),
                                       resample_one(in, position + step, step, taps)),
                             add_pairs(resample_one(in, position + 2 * step, step, taps),
                                       resample_one(in, position + 3 * step, step, taps))));
}

LANE_FN wide convolve(const int16_t *in, const lanes pairs[LL_RESAMPLER_TAPS / 2]) {
    return descale(wide_add(wide_add(dot(load(in), pairs[0]), dot(load(in + 2), pairs[1])),
                            wide_add(dot(load(in + 4), pairs[2]), dot(load(in + 6), pairs[3]))));
}

LANE_FN void resample(int16_t *out, const int16_t *in, size_t count, uint32_t position,
                      uint32_t step, const ll_resampler_taps *taps) {
    const uint32_t drift = (LANES - 1) * (step - (1U << LL_POSITION_BITS));
    const int16_t *held = NULL;
    lanes pairs[LL_RESAMPLER_TAPS / 2] = {all(0), all(0), all(0), all(0)};
    in -= LL_RESAMPLER_TAPS / 2 - 1;
    for (size_t i = 0; i < count; i += LANES, position += LANES * step) {
        if ((position + drift) >> PHASE_SHIFT != position >> PHASE_SHIFT) {
            store(out + i, pack(resample_four(in, position, step, taps),
                                resample_four(in, position + 4 * step, step, taps)));
            continue;
        }
        /* Near 27 MHz, neighbours mostly share a phase, and then this is a plain filter. */
        if (held != taps_at(taps, position)) {
            held = taps_at(taps, position);
            for (size_t k = 0; k < LL_COUNT(pairs); k++) {
                pairs[k] = all_pairs(held[2 * k], held[2 * k + 1]);
            }
        }
        const int16_t *first = in + (position >> LL_POSITION_BITS);
        store(out + i, weave(convolve(first, pairs), convolve(first + 1, pairs)));
    }
}

LANE_FN lanes add_term(lanes sum, const int16_t *first, const int16_t *second, size_t at,
                       lanes gain) {
    return add(sum, high_product(add(load(first + at), load(second + at)), gain));
}

/* Five sums at a time, so that a term is fetched once for all of them. */
LANE_FN void filter(int16_t *out, const int16_t *in, size_t count, const ll_filter *filter) {
    for (size_t i = 0; i < count; i += 5 * LANES) {
        lanes a = all(filter->bias);
        lanes b = a;
        lanes c = a;
        lanes d = a;
        lanes e = a;
        for (size_t k = 0; k < filter->count; k++) {
            const int16_t *first = in + i + filter->terms[k].first;
            const int16_t *second = in + i + filter->terms[k].second;
            const lanes gain = all(filter->terms[k].gain);
            a = add_term(a, first, second, 0, gain);
            b = add_term(b, first, second, LANES, gain);
            c = add_term(c, first, second, 2 * LANES, gain);
            d = add_term(d, first, second, 3 * LANES, gain);
            e = add_term(e, first, second, 4 * LANES, gain);
        }
        store(out + i, a);
        store(out + i + LANES, b);
        store(out + i + 2 * LANES, c);
        store(out + i + 3 * LANES, d);
        store(out + i + 4 * LANES, e);
    }
}

LANE_FN void split(int16_t *even, int16_t *odd, const int16_t *in, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        const lanes a = load(in + 2 * i);
        const lanes b = load(in + 2 * i + LANES);
        store(even + i, evens(a, b));
        store(odd + i, odds(a, b));
    }
}

LANE_FN void merge(int16_t *out, const int16_t *even, const int16_t *odd, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        const lanes a = load(even + i);
        const lanes b = load(odd + i);
        store(out + 2 * i, first_turns(a, b));
        store(out + 2 * i + LANES, last_turns(a, b));
    }
}

/* ---- Levels ---- */

/* A scaling as (in * factor + bias) >> shift, which cannot overflow. */
typedef struct affine {
    lanes even_factor, odd_factor, to, least, most;
    wide bias;
    int shift;
} affine;

LANE_FN affine affine_of(ll_scaling scaling) {
    int32_t factor = scaling.gain;
    int shift = LL_FRACTION_BITS;
    for (; factor > LL_ONE && shift > 1; shift--) {
        factor /= 2;
    }
    factor = ll_min(factor, LL_ONE);
    return (affine){all_pairs((int16_t)factor, 0),
                    all_pairs(0, (int16_t)factor),
                    all(scaling.to),
                    all(scaling.least),
                    all(scaling.most),
                    wide_all((1 << (shift - 1)) - scaling.from * factor),
                    shift};
}

LANE_FN lanes apply(const affine *map, lanes in) {
    const wide even = wide_shift(wide_add(dot(in, map->even_factor), map->bias), map->shift);
    const wide odd = wide_shift(wide_add(dot(in, map->odd_factor), map->bias), map->shift);
    return within(add(weave(even, odd), map->to), map->least, map->most);
}

LANE_FN int16_t scale(int16_t *out, const int16_t *in, size_t count, ll_scaling scaling) {
    const affine map = affine_of(scaling);
    lanes top = all(INT16_MIN);
    for (size_t i = 0; i < count; i += LANES) {
        const lanes scaled = apply(&map, load(in + i));
        store(out + i, scaled);
        top = greater(top, scaled);
    }
    for (size_t left = LANES; left > 1; left /= 2) {
        top = greater(evens(top, top), odds(top, top));
    }
    int16_t tops[LANES];
    store(tops, top);
    return tops[0];
}

/* The last lanes overlap those before, if the count is not a multiple. */
LANE_FN void to_codes(uint8_t *out, const int16_t *in, size_t count, ll_scaling scaling) {
    const affine map = affine_of(scaling);
    for (size_t i = 0; i + LANES < count; i += LANES) {
        store_codes(out + i, apply(&map, load(in + i)));
    }
    store_codes(out + count - LANES, apply(&map, load(in + count - LANES)));
}

LANE_FN void from_codes(int16_t *out, const uint8_t *in, size_t count, ll_scaling scaling) {
    const affine map = affine_of(scaling);
    for (size_t i = 0; i + LANES < count; i += LANES) {
        store(out + i, apply(&map, load_codes(in + i)));
    }
    store(out + count - LANES, apply(&map, load_codes(in + count - LANES)));
}

LANE_FN void accumulate(int16_t *sum, const int16_t *in, size_t count, int16_t extra) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const lanes value = load(in + i);
        store(sum + i, add(add(load(sum + i), high_product(value, all(extra))), twice(value)));
    }
    for (; i < count; i++) {
        sum[i] =
            ll_saturate(ll_saturate(sum[i] + ((in[i] * extra) >> 16)) + ll_saturate(2 * in[i]));
    }
}

/* ---- Carriers ---- */

/* Good to about 1 in 3000. Within a quarter turn it is x + x (A + x^2 (B + x^2 C)). */
LANE_FN lanes sine_of(lanes phase) {
    enum { A = 18696, B = -21040, C = 9408 };
    const lanes x =
        twice(within(phase, subtract(all(INT16_MIN), phase), subtract(all(INT16_MAX), phase)));
    const lanes square = high_product(x, x);
    const lanes inner = high_product(square, add(all(B), high_product(square, all(C))));
    return add(x, twice(high_product(x, add(all(A), twice(twice(inner))))));
}

LANE_FN lanes cosine_of(lanes phase) {
    return sine_of(wrap_add(phase, all(0x4000)));
}

/* The top halves of phase + k * step, for k from `first`, which stays below 128. */
LANE_FN lanes phases_from(size_t first, uint32_t phase, uint32_t step) {
    static const int16_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const lanes k = add(load(counting), all((int16_t)first));
    const lanes carried = shift_down(low_product(k, all((int16_t)(step >> 8 & 0xFF))), 8);
    return wrap_add(wrap_add(all((int16_t)(phase >> 16)), carried),
                    low_product(k, all((int16_t)(step >> 16))));
}

/* Each value comes from the sum of its block's angle and its own within LL_LANES. */
LANE_FN void oscillate(int16_t *sine, int16_t *cosine, size_t count, uint32_t phase,
                       uint32_t step) {
    int16_t block_sines[LL_OSCILLATOR_COUNT_MAX / LL_LANES];
    int16_t block_cosines[LL_OSCILLATOR_COUNT_MAX / LL_LANES];
    for (size_t block = 0; block < count / LL_LANES; block += LANES) {
        const lanes phases = phases_from(block, phase, LL_LANES * step);
        store(block_sines + block, sine_of(phases));
        store(block_cosines + block, cosine_of(phases));
    }
    for (size_t lane = 0; lane < LL_LANES; lane += LANES) {
        const lanes sines = sine_of(phases_from(lane, 0, step));
        const lanes cosines = cosine_of(phases_from(lane, 0, step));
        for (size_t block = 0; block < count / LL_LANES; block++) {
            const lanes s = all(block_sines[block]);
            const lanes c = all(block_cosines[block]);
            store(sine + block * LL_LANES + lane,
                  twice(add(high_product(sines, c), high_product(cosines, s))));
            store(cosine + block * LL_LANES + lane,
                  twice(subtract(high_product(cosines, c), high_product(sines, s))));
        }
    }
}

LANE_FN void half_sines(int16_t *out, const int16_t *phases, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        store(out + i, shift_down(sine_of(load(phases + i)), 1));
    }
}

LANE_FN void mix(int16_t *even, int16_t *odd, const int16_t *in, const int16_t *carrier,
                 size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        const lanes a = high_product(twice(load(in + 2 * i)), load(carrier + 2 * i));
        const lanes b =
            high_product(twice(load(in + 2 * i + LANES)), load(carrier + 2 * i + LANES));
        store(even + i, evens(a, b));
        store(odd + i, odds(a, b));
    }
}

LANE_FN void modulate(int16_t *wave, const int16_t *even, const int16_t *odd,
                      const int16_t *carrier, size_t count) {
    for (size_t i = 0; i < count; i += LANES, wave += 2 * LANES, carrier += 2 * LANES) {
        const lanes a = twice(twice(load(even + i)));
        const lanes b = twice(twice(load(odd + i)));
        store(wave, add(load(wave), high_product(first_turns(a, b), load(carrier))));
        store(wave + LANES,
              add(load(wave + LANES), high_product(last_turns(a, b), load(carrier + LANES))));
    }
}

LANE_FN void gate(int32_t sums[2][2], const int16_t *in, const int16_t *const windows[2],
                  uint32_t phase, uint32_t step) {
    wide parts[4] = {wide_all(0), wide_all(0), wide_all(0), wide_all(0)};
    for (size_t i = 0; i < LL_GATE_CLOCKS; i += LANES) {
        const lanes phases = phases_from(i, phase, step);
        const lanes sines = sine_of(phases);
        const lanes cosines = cosine_of(phases);
        for (size_t w = 0; w < 2; w++) {
            const lanes samples = high_product(load(in + i), load(windows[w] + i));
            parts[2 * w] = wide_add(parts[2 * w], dot(samples, sines));
            parts[2 * w + 1] = wide_add(parts[2 * w + 1], dot(samples, cosines));
        }
    }
    const wide totals = add_pairs(add_pairs(parts[0], parts[1]), add_pairs(parts[2], parts[3]));
    uint32_t groups[LL_LANES / 2] = {0};
    memcpy(groups, &totals, sizeof totals);
    for (size_t k = 0; k < 4; k++) {
        sums[k / 2][k % 2] = (int32_t)(groups[k] + groups[k + 4]);
    }
}

/* CORDIC: the sample is turned towards the u axis by ever smaller angles, which are added up. */
LANE_FN void angles(int16_t *angle, int16_t *size, ll_quadrature in, size_t count) {
    static const int16_t steps[] = {8192, 4836, 2555, 1297, 651, 326, 163, 81, 41, 20, 10, 5};
    for (size_t i = 0; i < count; i += LANES) {
        const lanes behind = shift_down(load(in.u + i), 15);
        const lanes facing = add(twice(behind), all(1));
        lanes u = low_product(load(in.u + i), facing);
        lanes v = low_product(load(in.v + i), facing);
        lanes sum = low_product(behind, all(INT16_MIN));
        for (int k = 0; k < (int)LL_COUNT(steps); k++) {
            const lanes sign = add(twice(shift_down(v, 15)), all(1));
            const lanes part_of_u = low_product(shift_down(u, k), sign);
            u = add(u, shift_down(low_product(v, sign), k));
            v = subtract(v, part_of_u);
            sum = wrap_add(sum, low_product(sign, all(steps[k])));
        }
        store(angle + i, sum);
        store(size + i, u);
    }
}

/* ---- The comb ---- */

typedef struct colour {
    lanes u, v;
} colour;

LANE_FN colour colour_at(ll_quadrature line, size_t i) {
    return (colour){load(line.u + i), load(line.v + i)};
}

LANE_FN colour colour_mean(colour a, colour b) {
    return (colour){mean(a.u, b.u), mean(a.v, b.v)};
}

LANE_FN lanes colour_distance(colour a, colour b) {
    return add(distance(a.u, b.u), distance(a.v, b.v));
}

/* Weighs a sample and its neighbours 1:2:1. */
LANE_FN lanes smoothed(const int16_t *at) {
    return mean(mean(load(at - 1), load(at + 1)), load(at));
}

LANE_FN void compare(int16_t *likeness, int16_t *texture, const ll_comb_lines *given,
                     size_t count) {
    enum { TRUSTED = 512 }; /* 20 codes */
    const ll_comb_lines lines = *given;
    for (size_t i = 0; i < count; i += LANES) {
        const colour here = colour_at(lines.here, i);
        const colour above = colour_at(lines.far[0], i);
        const colour below = colour_at(lines.far[1], i);
        lanes least = lesser(colour_distance(here, above), colour_distance(here, below));
        const lanes apart = colour_distance(above, below);
        lanes doubt = apart;
        if (lines.near[0].u) {
            /* Upright luma leaves the near lines half way between this one and the far ones. */
            const colour near =
                colour_mean(colour_at(lines.near[0], i), colour_at(lines.near[1], i));
            least = lesser(least, twice(colour_distance(here, near)));
            doubt = add(doubt,
                        twice(colour_distance(colour_mean(colour_mean(above, below), here), near)));
        }
        store(texture + i, lesser(least, apart));
        store(likeness + i, greater(lesser(least, all(TRUSTED)), subtract(least, twice(doubt))));
    }
}

LANE_FN void comb(int16_t *u, int16_t *v, const ll_comb_lines *given, const int16_t *likeness,
                  size_t count) {
    enum { SLACK = 12 }; /* half a code */
    const ll_comb_lines lines = *given;
    for (size_t i = 0; i < count; i += LANES) {
        const colour here = colour_at(lines.here, i);
        colour out =
            colour_mean(colour_mean(colour_at(lines.far[0], i), colour_at(lines.far[1], i)), here);
        if (lines.near[0].u) {
            out = colour_mean(colour_mean(colour_at(lines.near[0], i), colour_at(lines.near[1], i)),
                              out);
        }
        if (likeness) {
            const lanes reach = add(shift_down(smoothed(likeness + i), 1), all(SLACK));
            out.u = within(out.u, subtract(here.u, reach), add(here.u, reach));
            out.v = within(out.v, subtract(here.v, reach), add(here.v, reach));
        }
        store(u + i, out.u);
        store(v + i, out.v);
    }
}

LANE_FN void narrow(int16_t *u, int16_t *v, ll_quadrature narrow, const int16_t *texture,
                    size_t count) {
    enum { START = 48, FADE = 128 }; /* about two codes, and five */
    for (size_t i = 0; i < count; i += LANES) {
        const colour broad = {load(u + i), load(v + i)};
        const colour slim = colour_at(narrow, i);
        const lanes excess =
            subtract(smoothed(texture + i), shift_down(colour_distance(broad, slim), 2));
        const lanes weight =
            low_product(within(add(excess, all(START)), all(0), all(FADE - 1)), all(32768 / FADE));
        store(u + i, add(broad.u, high_product(twice(subtract(slim.u, broad.u)), weight)));
        store(v + i, add(broad.v, high_product(twice(subtract(slim.v, broad.v)), weight)));
    }
}

static const ll_kernels kernels = {
    resample,   filter, split,    merge, scale,  to_codes, from_codes, accumulate, oscillate,
    half_sines, mix,    modulate, gate,  angles, compare,  comb,       narrow,
};
