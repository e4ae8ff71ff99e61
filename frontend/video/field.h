/* The picture lines of one field, without their blanking. The weaver and the screen each keep two.
 */
#ifndef VIDEO_FIELD_H
#define VIDEO_FIELD_H

#include "frontend/video/line.h"

enum { FIELD_ROWS_MAX = 320, FIELD_PIXELS_MAX = LL_LINE_CLOCKS_MAX / 2 };

typedef struct field_row {
    unsigned line;
    unsigned width;                    /* in pixels; even */
    uint8_t bytes[LL_LINE_CLOCKS_MAX]; /* Cb Y Cr Y, with chroma offset by 128; then black */
} field_row;

/* Starts as zeros. */
typedef struct field_store {
    unsigned row_count;
    field_row rows[FIELD_ROWS_MAX];
} field_store;

/* Puts the line's picture into that row, and counts the row. Gives NULL, and does nothing, if the
 * line has no such content or the field no such row. */
const field_row *field_put(field_store *field, unsigned row, const video_line *line,
                           ll_content content);

#endif
