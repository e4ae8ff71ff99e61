/* The TVP5031's teletext and caption engine, 90h-B7h.
 *
 *   samples -> slicer -> error flags -> filters -> packet -> FIFO or ancillary data
 *                 `-> caption buffers
 *
 * A line is sliced as it begins, and takes effect as it ends. */
#ifndef LL_TVP5031_TELETEXT_H
#define LL_TVP5031_TELETEXT_H

#include "emu/vbi/fifo.h"
#include "models/tvp5031/tables.h"

enum {
    TTX_FIFO_LINES = 14,
    TTX_HEADER_BYTES = 8,
    TTX_DATA_BYTES_MAX = 42,
    TTX_PACKET_BYTES_MAX = 52,
    TTX_DUMMY_BYTES = 6,
    TTX_FIFO_BYTES = TTX_FIFO_LINES * TTX_PACKET_BYTES_MAX,
    TTX_CAPTION_BYTES = 2,
};

/* What one line gave. */
typedef struct ll_ttx_line {
    uint16_t number;
    uint8_t field;      /* from 0 */
    ll_service service; /* LL_SERVICE_NONE if nothing was sliced */
    uint8_t route;      /* LL_PACKET_* */
    uint8_t data_bytes; /* after the header, in `packet` */
    uint8_t packet_bytes;
    uint8_t stream_bytes; /* the packet if it goes to the stream, and any dummy packet */
    uint8_t packet[TTX_PACKET_BYTES_MAX + TTX_DUMMY_BYTES];
} ll_ttx_line;

typedef struct ll_ttx {
    ll_channel *channel;
    ll_registers *registers;

    ll_ttx_line previous, present;
    ll_fifo fifo;
    uint8_t line_bytes[TTX_FIFO_LINES]; /* of each line in the FIFO, oldest first */
    uint8_t lines, bytes_read;          /* the latter of the oldest */
    bool overflowed;
    uint8_t captions[2 * TTX_CAPTION_BYTES], caption_bytes_left[2];
    bool reported_system;
} ll_ttx;

/* ---- slicing.c ---- */

/* A frame line's field, from 0, and its number in that field, as the line enables count. */
unsigned ll_ttx_field_line(const ll_raster *raster, unsigned line, uint8_t *field);

/* Fills in `present`. */
void ll_ttx_slice(ll_ttx *ttx);

/* ---- buffers.c ---- */

/* Ends the last line and begins the next. Returns the bits of C0h to latch. */
unsigned ll_ttx_begin_line(ll_ttx *ttx);

/* As in ll_model_ops: past the VBI, with nothing to slice, to send or to raise. */
bool ll_ttx_allows_fast_path(const ll_ttx *ttx);

static inline void ll_ttx_fast_path_line(ll_ttx *ttx) {
    ttx->previous = ttx->present;
    ttx->present =
        (ll_ttx_line){.number = (uint16_t)(ttx->previous.number + 1), .field = ttx->previous.field};
}

/* After a write that the register file took. */
void ll_ttx_written(ll_ttx *ttx, uint8_t address, uint8_t value);

/* The live bits of a register, and what a read of it then does. */
uint8_t ll_ttx_peek(const ll_ttx *ttx, uint8_t address);
void ll_ttx_was_read(ll_ttx *ttx, uint8_t address);

void ll_ttx_state(ll_state *state, ll_ttx *ttx);

#endif
