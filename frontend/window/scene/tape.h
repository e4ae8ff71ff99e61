/* One channel's last frame, by line number. As on a tube, the beam overwrites it in place: what
 * lies beyond the beam is left from the frame before. */
#ifndef WINDOW_SCENE_TAPE_H
#define WINDOW_SCENE_TAPE_H

#include "frontend/video/raster.h"

enum { TAPE_LINES = 625, TAPE_LANES = 2 };

typedef struct tape_line {
    uint64_t clock; /* of its start */
    unsigned length;
    unsigned known; /* clocks that it holds; 0 if it was never sent */
    unsigned field;
    unsigned fifo_bytes;
    ll_layout layouts[TAPE_LANES];
    bool floating, signed_chroma;
    bool has_detail;
    uint8_t bytes[TAPE_LANES][LL_LINE_CLOCKS_MAX];
} tape_line;

typedef struct tape_detail {
    ll_pins pins[LL_LINE_CLOCKS_MAX];
    int16_t millivolts[LL_LINE_CLOCKS_MAX];
} tape_detail;

typedef struct tape {
    uint64_t end_clock;
    unsigned frame_lines, line_clocks; /* nominal */
    unsigned lanes;                    /* 2 in a 54 MHz mode */
    tape_line lines[TAPE_LINES];
    tape_detail details[TAPE_LINES];
} tape;

void tape_clear(tape *self);

/* Gives the line that took the span, or NULL if its number is beyond the frame. */
tape_line *tape_add(tape *self, const ll_span *span);

/* Copies the lines that differ in age. */
void tape_copy(tape *to, const tape *from);

/* NULL unless that line was sent within the last frame or so. */
const tape_line *tape_line_at(const tape *self, int line);
const tape_detail *tape_detail_at(const tape *self, int line);

/* A lane of a tape, with what each byte is. */
typedef struct survey {
    raster frame;
    int rows[TAPE_LINES]; /* of `frame`, for each line; -1 for none */
    bool has_packet[TAPE_LINES];
} survey;

void survey_make(survey *self, const tape *from, unsigned lane, const ll_dialect *dialect);
const raster_row *survey_row(const survey *self, int line); /* or NULL */

#endif
