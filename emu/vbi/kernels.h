/* The slicer's inner loops. The plain and the AVX2 ones give the same bits. */
#ifndef LL_VBI_KERNELS_H
#define LL_VBI_KERNELS_H

#include "emu/support/cpu.h"
#include "emu/support/support.h"
#include "emu/vbi/format.h"

enum { LL_SLICER_BLOCK = 32 }; /* counts of clocks are multiples of this */

/* The compared cells of a lead-in, low ones and high ones, as clocks from its start. */
typedef struct ll_taps {
    uint32_t count[2]; /* 1 to 63 */
    uint16_t clocks[2][64];
} ll_taps;

/* A run of bytes with a cell for each bit. Places are in fine clocks. */
typedef struct ll_byte_run {
    const uint8_t *levels;
    int32_t at; /* the middle of the next cell */
    int32_t cell;
    int32_t threshold;
    int32_t limit, gain;   /* of the phase correction, by the level at an edge */
    int32_t at_edges, eye; /* sums of distances from the threshold: at edges, and in their cells */
} ll_byte_run;

typedef struct ll_slicer_kernels {
    /* The mean of each value and the one `distance` later, rounded up. `to` may be `from`. */
    void (*average)(uint8_t *to, const uint8_t *from, size_t distance, size_t count);
    /* For each clock, how far the high taps lie above the low ones, in quarters of a step.
     * Gives the highest score, or 0. */
    int32_t (*correlate)(const uint8_t *levels, const ll_taps *taps, size_t count, int16_t *scores);
    void (*read_bytes)(ll_byte_run *run, uint8_t *data, size_t count);
} ll_slicer_kernels;

extern const ll_slicer_kernels ll_slicer_plain_kernels;
#if LL_HAVE_AVX2
extern const ll_slicer_kernels ll_slicer_avx2_kernels;
#endif

/* What a sum of `count` taps is multiplied by, in 65536ths. */
static inline uint16_t ll_tap_share(uint32_t count) {
    return count != 0 ? (uint16_t)(UINT16_MAX / count) : 0;
}

/* Moves past a byte that was just read. The level at one of its edges tells whether the phase is
 * early or late. `pending` holds that correction for a byte, so the processor need not wait. */
static inline void ll_byte_run_follow(ll_byte_run *run, unsigned byte, int32_t *pending) {
    /* The first of four boundaries that has an edge, and whether that falls (1) or rises (-1). */
    static const int8_t edges[32][2] = {
        {0, 0},  {0, 1}, {0, -1}, {1, 1}, {1, -1}, {0, 1}, {0, -1}, {2, 1},
        {2, -1}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {0, 1}, {0, -1}, {3, 1},
        {3, -1}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {0, 1}, {0, -1}, {2, 1},
        {2, -1}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {0, 1}, {0, -1}, {0, 0},
    };
    const int8_t *edge = edges[byte & 31];
    const uint32_t before = (uint32_t)(run->at + edge[0] * run->cell);
    const int32_t middle = run->levels[before >> LL_FINE_BITS] - run->threshold;
    const int32_t error =
        edge[1] *
        (run->levels[(before + (uint32_t)run->cell / 2) >> LL_FINE_BITS] - run->threshold);
    run->eye += edge[1] * middle;
    run->at_edges += error < 0 ? -error : error;
    run->at += 8 * run->cell + *pending;
    *pending = run->gain * ll_clamp(error, -run->limit, run->limit);
}

static inline unsigned ll_byte_run_read(const ll_byte_run *run) {
    unsigned byte = 0;
    uint32_t at = (uint32_t)(run->at + 7 * run->cell);
    for (unsigned bit = 0; bit < 8; bit++, at -= (uint32_t)run->cell) {
        byte = 2 * byte + (run->levels[at >> LL_FINE_BITS] > run->threshold);
    }
    return byte;
}

#endif
