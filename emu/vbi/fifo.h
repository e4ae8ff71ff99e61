/* A byte FIFO that takes a packet whole or not at all. All zero is empty. */
#ifndef LL_VBI_FIFO_H
#define LL_VBI_FIFO_H

#include "emu/snapshot/state.h"

enum { LL_FIFO_BYTES_MAX = 1024 };

typedef struct ll_fifo {
    uint16_t first, count;
    uint8_t bytes[LL_FIFO_BYTES_MAX];
} ll_fifo;

/* False if the FIFO would then hold more than `capacity`, which is at most LL_FIFO_BYTES_MAX. */
bool ll_fifo_push(ll_fifo *fifo, size_t capacity, const uint8_t *packet, size_t count);

/* Both give 0 when it is empty. */
uint8_t ll_fifo_peek(const ll_fifo *fifo);
uint8_t ll_fifo_pop(ll_fifo *fifo);

void ll_fifo_clear(ll_fifo *fifo);
void ll_fifo_state(ll_state *state, ll_fifo *fifo, size_t capacity);

#endif
