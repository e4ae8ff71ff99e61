#include "emu/vbi/fifo.h"

#include <string.h>

bool ll_fifo_push(ll_fifo *fifo, size_t capacity, const uint8_t *packet, size_t count) {
    if (fifo->count + count > capacity) {
        return false;
    }
    const size_t end = ((size_t)fifo->first + fifo->count) % LL_FIFO_BYTES_MAX;
    const size_t before_wrap = count < LL_FIFO_BYTES_MAX - end ? count : LL_FIFO_BYTES_MAX - end;
    memcpy(fifo->bytes + end, packet, before_wrap);
    memcpy(fifo->bytes, packet + before_wrap, count - before_wrap);
    fifo->count = (uint16_t)(fifo->count + count);
    return true;
}

uint8_t ll_fifo_peek(const ll_fifo *fifo) {
    return fifo->count != 0 ? fifo->bytes[fifo->first] : 0;
}

uint8_t ll_fifo_pop(ll_fifo *fifo) {
    const uint8_t byte = ll_fifo_peek(fifo);
    if (fifo->count != 0) {
        fifo->first = (fifo->first + 1U) % LL_FIFO_BYTES_MAX;
        fifo->count--;
    }
    return byte;
}

void ll_fifo_clear(ll_fifo *fifo) {
    fifo->first = 0;
    fifo->count = 0;
}

void ll_fifo_state(ll_state *state, ll_fifo *fifo, size_t capacity) {
    ll_state_enter(state, "fifo", 0);
    LL_STATE_RANGE(state, "first", fifo->first, 0, LL_FIFO_BYTES_MAX - 1);
    LL_STATE_RANGE(state, "count", fifo->count, 0, capacity);
    LL_STATE_ARRAY(state, "bytes", fifo->bytes);
    ll_state_leave(state);
}
