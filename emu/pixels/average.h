/* A weighted running average of rows, for scaling down vertically without a frame store. */
#ifndef LL_AVERAGE_H
#define LL_AVERAGE_H

#include "emu/lock/reception.h"

enum { LL_AVERAGE_UNITY = 256 }; /* what the weights of one output row add up to */

typedef struct ll_row_sums {
    uint16_t luma[LL_ACTIVE_PIXELS], chroma[LL_ACTIVE_PIXELS];
} ll_row_sums;

/* 720 pixels as Cb Y Cr Y. Chroma is XORed with `chroma_flip` first. */
typedef struct ll_average_input {
    const uint8_t *bytes;
    uint8_t chroma_flip;
    bool vector;
} ll_average_input;

void ll_average_add(ll_row_sums *sums, ll_average_input row, unsigned weight);

/* Completes an average with `weight` of the row, and begins the next with `carried` of it. */
void ll_average_finish(ll_row_sums *sums, ll_average_input row, unsigned weight, unsigned carried,
                       ll_row_buffer *average);

#endif
