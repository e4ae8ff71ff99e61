/* A weighted running average of rows, for scaling down vertically without a frame store. */
#ifndef LL_AVERAGE_H
#define LL_AVERAGE_H

#include "emu/lock/reception.h"

enum { LL_AVERAGE_UNITY = 256 }; /* what the weights of one output row add up to */

/* Y, Cb and Cr in blocks of 32 samples: the even ones, then the odd. A plane's last block overlaps
 * the one before it. */
enum { LL_AVERAGE_BLOCK = 32, LL_AVERAGE_BLOCKS = 23 + 12 + 12 };

typedef struct ll_row_sums {
    uint16_t sums[LL_AVERAGE_BLOCKS * LL_AVERAGE_BLOCK];
} ll_row_sums;

void ll_average_add(ll_row_sums *sums, const ll_row_planes *row, unsigned weight, bool vector);

/* Completes an average with `weight` of the row, and begins the next with `carried` of it. */
void ll_average_finish(ll_row_sums *sums, const ll_row_planes *row, unsigned weight,
                       unsigned carried, bool vector, ll_row_buffer *average);

#endif
