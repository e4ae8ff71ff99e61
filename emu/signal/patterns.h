/* The built-in pictures, a line at a time. */
#ifndef LL_PATTERNS_H
#define LL_PATTERNS_H

#include "emu/lock/line_status.h"

#include <linelock/signal.h>

enum { LL_PATTERN_COUNT = LL_PATTERN_ZONE_PLATE + 1 };

/* Where a line lies in a pattern, which fills every line with V = 0. */
typedef struct ll_pattern_place {
    uint64_t frame;
    unsigned field; /* from 0 */
    unsigned line;
    int32_t row, rows; /* of the woven picture, from 0 */
} ll_pattern_place;

void ll_pattern_draw(const ll_signal *signal, const ll_pattern_place *place, ll_row_buffer *row);
void ll_stamp_draw(const ll_pattern_place *place, ll_row_buffer *row);

/* One colour from pixel `first` up to pixel `end`. */
void ll_row_fill(ll_row_buffer *row, size_t first, size_t end, const uint8_t colour[3]);

/* All black, in `row`. */
ll_row_planes ll_row_black(ll_row_buffer *row);

static inline ll_row_planes ll_row_planes_of(const ll_row_buffer *row) {
    return (ll_row_planes){row->y, row->cb, row->cr};
}

#endif
