/* Loops over blocks of fixed length, which compilers turn into vector code. */
#include "emu/vbi/kernels.h"

#include <string.h>

enum { BLOCK = LL_SLICER_BLOCK };

static void average(uint8_t *to, const uint8_t *from, size_t distance, size_t count) {
    for (size_t done = 0; done < count; done += BLOCK) {
        uint8_t means[BLOCK];
        for (size_t i = 0; i < BLOCK; i++) {
            means[i] = (uint8_t)((from[done + i] + from[done + i + distance] + 1) >> 1);
        }
        memcpy(to + done, means, BLOCK);
    }
}

static void mean_of_taps(const uint8_t *levels, const ll_taps *taps, unsigned value,
                         uint16_t *restrict means) {
    uint16_t sums[BLOCK] = {0};
    for (uint32_t tap = 0; tap < taps->count[value]; tap++) {
        const uint8_t *from = levels + taps->clocks[value][tap];
        for (size_t i = 0; i < BLOCK; i++) {
            sums[i] = (uint16_t)(sums[i] + from[i]);
        }
    }
    const uint16_t share = ll_tap_share(taps->count[value]);
    for (size_t i = 0; i < BLOCK; i++) {
        means[i] = (uint16_t)((uint32_t)(uint16_t)(sums[i] * 4) * share >> 16);
    }
}

static int32_t correlate(const uint8_t *levels, const ll_taps *taps, size_t count,
                         int16_t *scores) {
    for (size_t done = 0; done < count; done += BLOCK) {
        uint16_t low[BLOCK];
        uint16_t high[BLOCK];
        mean_of_taps(levels + done, taps, 0, low);
        mean_of_taps(levels + done, taps, 1, high);
        for (size_t i = 0; i < BLOCK; i++) {
            scores[done + i] = (int16_t)(high[i] - low[i]);
        }
    }
    int16_t best = 0;
    for (size_t i = 0; i < count; i++) {
        best = (int16_t)(scores[i] > best ? scores[i] : best);
    }
    return best;
}

static void read_bytes(ll_byte_run *run, uint8_t *data, size_t count) {
    ll_byte_run local = *run;
    int32_t pending = 0;
    for (size_t i = 0; i < count; i++) {
        const unsigned byte = ll_byte_run_read(&local);
        data[i] = (uint8_t)byte;
        ll_byte_run_follow(&local, byte, &pending);
    }
    *run = local;
}

const ll_slicer_kernels ll_slicer_plain_kernels = {average, correlate, read_bytes};
