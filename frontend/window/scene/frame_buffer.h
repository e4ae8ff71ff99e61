/* One channel's last frame, by line number. As on a tube, the beam overwrites it in place: what
 * lies beyond the beam is left from the frame before. */
#ifndef WINDOW_SCENE_FRAME_BUFFER_H
#define WINDOW_SCENE_FRAME_BUFFER_H

#include "frontend/video/raster.h"

enum { FRAME_BUFFER_LINES = 625, FRAME_BUFFER_LANES = 2 };

typedef struct buffered_line {
    uint64_t clock; /* of its start */
    unsigned length;
    unsigned known; /* clocks that it holds; 0 if it was never sent */
    unsigned field;
    unsigned fifo_bytes;
    ll_layout layouts[FRAME_BUFFER_LANES];
    bool floating, signed_chroma;
    bool has_detail;
    uint8_t bytes[FRAME_BUFFER_LANES][LL_LINE_CLOCKS_MAX];
} buffered_line;

typedef struct line_detail {
    ll_pins pins[LL_LINE_CLOCKS_MAX];
    int16_t millivolts[LL_LINE_CLOCKS_MAX];
} line_detail;

typedef struct frame_buffer {
    uint64_t end_clock;
    unsigned frame_lines, line_clocks; /* nominal */
    unsigned lanes;                    /* 2 in a 54 MHz mode */
    buffered_line lines[FRAME_BUFFER_LINES];
    line_detail details[FRAME_BUFFER_LINES];
} frame_buffer;

void frame_buffer_clear(frame_buffer *self);

/* Gives the line that took the span, or NULL if its number is beyond the frame. */
buffered_line *frame_buffer_add(frame_buffer *self, const ll_span *span);

/* Copies the lines that differ in age. */
void frame_buffer_copy(frame_buffer *to, const frame_buffer *from);

/* NULL unless that line was sent within the last frame or so. */
const buffered_line *frame_buffer_line_at(const frame_buffer *self, int line);
const line_detail *frame_buffer_detail_at(const frame_buffer *self, int line);

/* Makes an annotated raster of one lane, with a row for each line that was sent. */
void frame_buffer_to_raster(const frame_buffer *self, unsigned lane, const ll_dialect *dialect,
                            raster *frame);

#endif
