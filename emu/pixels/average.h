/* A weighted running average of rows, for scaling down vertically without a frame store. */
#ifndef LL_AVERAGE_H
#define LL_AVERAGE_H

#include "emu/pixels/padded.h"
#include "emu/support/cpu.h"

enum { LL_AVERAGE_UNITY = 256 }; /* what the weights of one output row add up to */

typedef struct ll_row_sums {
    _Alignas(LL_CACHE_LINE_BYTES) uint16_t y[LL_ACTIVE_PIXELS];
    _Alignas(LL_CACHE_LINE_BYTES) uint16_t cb[LL_ACTIVE_PIXELS / 2];
    _Alignas(LL_CACHE_LINE_BYTES) uint16_t cr[LL_ACTIVE_PIXELS / 2];
} ll_row_sums;

void ll_average_add(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                    ll_kernel_width width);

/* Completes an average with `weight` of the row, and begins the next with `carried` of it. */
void ll_average_finish(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                       unsigned carried, ll_kernel_width width, ll_padded_row *average);

#endif
