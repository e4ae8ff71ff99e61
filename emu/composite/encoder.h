/* The colour encoder: burst and chroma of PAL, NTSC and SECAM, a line at a time. */
#ifndef LL_COMPOSITE_ENCODER_H
#define LL_COMPOSITE_ENCODER_H

#include "emu/composite/kernels.h"
#include "emu/signal/source.h"

/* Adds the burst and chroma of the source's present line, whose picture is `row`, to a waveform in
 * units of LL_MV. The index is the line clock. A monochrome source adds nothing. */
void ll_add_chroma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                   int16_t wave[LL_LINE_CLOCKS_MAX]);

/* How many pixels of a line can carry picture: a field may end in the middle of one. */
unsigned ll_picture_pixels(const ll_raster *raster, unsigned line);

#endif
