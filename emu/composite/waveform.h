/* One whole line of a source as composite video: sync, picture or data, and what its preset does.
 */
#ifndef LL_COMPOSITE_WAVEFORM_H
#define LL_COMPOSITE_WAVEFORM_H

#include "emu/composite/encoder.h"

/* The source's present line, in units of LL_MV and without noise. With `chroma` it is S-video. */
void ll_draw_waveform(const ll_source *source, ll_picture_cache *cache, bool vector,
                      int16_t luma[LL_DRAWN_CLOCKS], int16_t chroma[LL_DRAWN_CLOCKS]);

#endif
