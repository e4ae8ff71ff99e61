/* A data slicer: finds a lead-in in a line's samples, takes level and phase from it, and reads the
 * payload. It knows nothing but the samples and its set-up, and keeps no state between lines. */
#ifndef LL_VBI_SLICER_H
#define LL_VBI_SLICER_H

#include "emu/vbi/format.h"

enum { LL_TOLERANCES_MAX = 3 };

/* Up to `errors` of these cells of the lead-in may be wrong. */
typedef struct ll_tolerance {
    uint64_t cells;
    uint8_t errors;
} ll_tolerance;

/* Any contents are safe; a set-up that makes no sense finds nothing. */
typedef struct ll_slicer_setup {
    uint32_t cell_hz; /* LL_VBI_RATE_MIN_HZ to LL_VBI_RATE_MAX_HZ */
    /* The lead-in, with its first cell in bit 0. The payload follows its last cell. Cells outside
     * `mask` are not compared; those inside must include a low one and a high one. */
    uint64_t pattern, mask;
    uint8_t pattern_cells;                      /* up to 64 */
    ll_tolerance tolerances[LL_TOLERANCES_MAX]; /* cells in none of them must be right */
    uint16_t earliest_clock, latest_clock;      /* of the line, where the lead-in may begin;
                                                 * the window is widened to a multiple of 32 clocks */
    ll_payload_format payload;
    bool vector; /* use the vector kernels; the result is the same */
} ll_slicer_setup;

typedef struct ll_sliced {
    uint8_t data[LL_VBI_BYTES_MAX]; /* zero past the payload */
    size_t count;
    uint64_t lead_in;                /* every cell as received, compared or not */
    bool miscoded;                   /* a biphase bit or a sync pair broke its rule */
    uint16_t first_clock, end_clock; /* of the lead-in's start, and of the payload's end */
    uint8_t threshold, swing;        /* on the scale of the samples */
} ll_sliced;

/* The set-up for a standard service (Gemstar 2x for Gemstar). False if the system lacks it. */
bool ll_slicer_for_service(ll_service service, const ll_raster *raster, ll_slicer_setup *setup);

/* Puts low cells before a lead-in that is short or repeats itself; 64 cells in all at most. */
void ll_slicer_ask_for_quiet(ll_slicer_setup *setup, unsigned cells);

/* Sets the window in which the lead-in may begin from the rest of the set-up: 7.5 to 14.5 us after
 * 0H, or less if the payload would overrun the line. */
void ll_slicer_open_window(ll_slicer_setup *setup, const ll_raster *raster);

/* `samples` is as from ll_input_stage_samples(). False if the line has no such data. */
bool ll_slice(const ll_slicer_setup *setup, const uint8_t samples[LL_LINE_CLOCKS_MAX],
              ll_sliced *sliced);

#endif
