/* The encoder: luma, burst and chroma of PAL, NTSC and SECAM, a line at a time.
 *
 * It works on pixels, at 13.5 MHz and in units of LL_MV, and then doubles the rate. */
#ifndef LL_COMPOSITE_ENCODER_H
#define LL_COMPOSITE_ENCODER_H

#include "emu/composite/kernels/kernels.h"
#include "emu/signal/source.h"

enum {
    LL_DRAWN_PIXELS = 11 * LL_FILTER_BLOCK, /* the longest steady line and the filters' tails */
    LL_DRAWN_CLOCKS = 2 * LL_DRAWN_PIXELS,
    LL_DRAWN_MARGIN = 16,
};

/* From the line's clock 0. The margins are for filters to read. Start from all zeros. */
typedef struct ll_drawing {
    _Alignas(32) int16_t values[LL_DRAWN_MARGIN + LL_DRAWN_PIXELS + LL_DRAWN_MARGIN];
} ll_drawing;

#define LL_DRAWING(drawing) ((drawing).values + LL_DRAWN_MARGIN)

/* These draw the source's present line, whose picture is `row`. Luma comes first. A monochrome
 * source adds no chroma. */
void ll_draw_luma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                  ll_drawing *drawing);
void ll_add_chroma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                   ll_drawing *drawing);

/* A sample a clock. */
void ll_drawing_to_wave(const ll_kernels *kernels, const ll_drawing *drawing,
                        int16_t wave[LL_DRAWN_CLOCKS]);

#endif
