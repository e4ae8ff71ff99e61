/* Resizing a plane, one stored row at a time, with a triangle filter in integers. */
#ifndef VIDEO_RESIZE_H
#define VIDEO_RESIZE_H

#include <stdbool.h>
#include <stdint.h>

enum { RESIZE_FRACTION_BITS = 8 }; /* that samples have below an 8-bit code */

typedef struct resize_shape {
    unsigned from_width, from_rows, to_width, to_rows;
    bool by_field; /* odd and even rows must not mix */
    bool co_sited; /* the first column stays where it is, in place of the left edge */
} resize_shape;

typedef struct resizer resizer;

resizer *resize_new(resize_shape shape);
void resize_free(resizer *resize); /* takes NULL */

/* Give it every row, and then take the plane. */
void resize_put_row(resizer *resize, unsigned row, const uint16_t *samples);
void resize_take(const resizer *resize, uint8_t *plane);

#endif
