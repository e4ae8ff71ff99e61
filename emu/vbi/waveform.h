/* Data services as band-limited waveforms. */
#ifndef LL_VBI_WAVEFORM_H
#define LL_VBI_WAVEFORM_H

#include "emu/raster/raster.h"

#include <linelock/vbi.h>

/* Draws over a line that holds sync and blanking, a sample a clock from the line's clock 0. Safe
 * for any `data`; what does not fit between sync and the line's end is left out. */
void ll_vbi_draw(const ll_vbi_line *data, const ll_raster *raster, bool vector,
                 uint8_t samples[LL_LINE_CLOCKS_MAX]);

#endif
