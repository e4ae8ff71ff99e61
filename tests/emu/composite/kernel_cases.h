/* Runs every kernel on operands made from a seed, and compares a set with the plain C reference. It
 * needs only the kernels and the C library, so that it can run on other processors too. */
#ifndef TESTS_EMU_COMPOSITE_KERNEL_CASES_H
#define TESTS_EMU_COMPOSITE_KERNEL_CASES_H

#include "emu/composite/kernels/kernels.h"

#include <string.h>

enum { COUNT = 3 * LL_FILTER_BLOCK, MARGIN = 64, SPAN = 4 * COUNT + 2 * MARGIN, RESULTS = 28 };

typedef struct operands {
    int16_t planes[10][SPAN];
    ll_filter filter;
    ll_resampler_taps taps;
    uint32_t numbers[4];
} operands;

/* Any values, or only extreme ones, or small ones as a picture has. */
static void make_operands(uint64_t seed, operands *in) {
    static const int16_t edges[] = {INT16_MIN, INT16_MIN + 1, -1, 0, 1, INT16_MAX};
    for (size_t i = 0; i < sizeof *in; i++) {
        ((uint8_t *)in)[i] = (uint8_t)ll_random(seed, i);
    }
    for (size_t i = 0; i < LL_COUNT(in->planes) * SPAN; i++) {
        int16_t *value = &in->planes[i / SPAN][i % SPAN];
        *value = seed % 3 == 0   ? *value
                 : seed % 3 == 1 ? edges[(uint16_t)*value % LL_COUNT(edges)]
                                 : (int16_t)(*value / 256);
    }
    in->filter.count %= LL_FILTER_TERMS_MAX + 1;
    for (size_t k = 0; k < LL_FILTER_TERMS_MAX; k++) {
        in->filter.terms[k].first %= MARGIN;
        in->filter.terms[k].second %= MARGIN;
    }
}

static void run_kernels(const ll_kernels *kernels, const operands *in,
                        int16_t out[RESULTS][2 * COUNT]) {
    const int16_t *a = in->planes[0] + MARGIN;
    const int16_t *b = in->planes[1] + MARGIN;
    const int16_t *c = in->planes[2] + MARGIN;
    const uint32_t *numbers = in->numbers;
    for (size_t i = 0; i < RESULTS; i++) {
        memcpy(out[i], in->planes[3], sizeof out[i]);
    }
    const uint32_t near_one = (1U << LL_POSITION_BITS) + numbers[1] % 512 - 256;
    kernels->resample(out[0], a, COUNT, numbers[0] >> 12,
                      numbers[2] % 2 != 0 ? near_one : numbers[1] >> 12, &in->taps);
    kernels->filter(out[1], a, COUNT, &in->filter);
    kernels->split(out[2], out[3], a, COUNT);
    kernels->merge(out[4], a, b, COUNT);

    const int16_t least = (int16_t)numbers[3];
    const ll_scaling scaling = {(int32_t)(numbers[0] >> (1 + numbers[1] % 31)), (int16_t)numbers[1],
                                (int16_t)numbers[2], least, (int16_t)ll_max(least, 30000)};
    const size_t any_count = LL_LANES + numbers[3] % COUNT;
    out[5][COUNT] = kernels->scale(out[5], a, COUNT, scaling);
    kernels->to_codes((uint8_t *)out[6], a, any_count, scaling);
    kernels->from_codes(out[7], (const uint8_t *)a, any_count, scaling);
    kernels->accumulate(out[8], a, any_count, least);

    const uint32_t phase = numbers[0] << numbers[2] % 32;
    const uint32_t step = numbers[1] << numbers[2] % 32;
    kernels->oscillate(out[9], out[10], 2 * COUNT, phase, step);
    kernels->half_sines(out[11], a, COUNT);
    kernels->mix(out[12], out[13], a, b, COUNT);
    kernels->modulate(out[14], a, b, c, COUNT);
    int32_t sums[2][2];
    kernels->gate(sums, a, (const int16_t *const[]){b, c}, phase, step);
    memcpy(out[15], sums, sizeof sums);
    kernels->angles(out[16], out[17], (ll_quadrature){a, b}, COUNT);

    ll_comb_lines lines = {{a, b},
                           {{in->planes[2], in->planes[3]}, {in->planes[4], in->planes[5]}}};
    for (size_t i = 18; i < 26; i += 4) {
        kernels->compare(out[i], out[i + 1], &lines, COUNT);
        kernels->comb(out[i + 2], out[i + 3], &lines, numbers[2] % 4 != 0 ? c : NULL, COUNT);
        lines.near[0] = (ll_quadrature){in->planes[6], in->planes[7]};
        lines.near[1] = (ll_quadrature){in->planes[8], in->planes[9]};
    }
    kernels->narrow(out[26], out[27], (ll_quadrature){a, b}, c, COUNT);
}

/* The first result that differs from the reference's, or -1. */
static int first_difference(const ll_kernels *kernels, uint64_t seed) {
    static operands in;
    static int16_t wanted[RESULTS][2 * COUNT];
    static int16_t got[RESULTS][2 * COUNT];
    make_operands(seed, &in);
    run_kernels(ll_plain_kernels(), &in, wanted);
    run_kernels(kernels, &in, got);
    for (int i = 0; i < RESULTS; i++) {
        if (memcmp(got[i], wanted[i], sizeof got[i]) != 0) {
            return i;
        }
    }
    return -1;
}

#endif
