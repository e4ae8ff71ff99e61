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

enum { LL_ZONE_PLATE_ROWS = 576 / 2 + 1 };

/* The zone plate's luma, by distance from the middle row. A row is drawn when it is first wanted.
 */
typedef struct ll_zone_plate {
    uint8_t rows[LL_ZONE_PLATE_ROWS][LL_ACTIVE_PIXELS];
    bool is_drawn[LL_ZONE_PLATE_ROWS];
} ll_zone_plate;

/* Rows with the same key look the same, but for a stamp's cells. */
typedef struct ll_pattern_key {
    uint64_t variant; /* a count of fields, or a colour */
    int32_t band;     /* of rows */
    uint16_t rows;    /* 0 in an empty cache */
    uint16_t pattern;
} ll_pattern_key;

/* The last row of a pattern, since the next is mostly the same. Not part of the state. */
typedef struct ll_pattern_cache {
    ll_row_buffer row;
    ll_pattern_key key;
    uint64_t stamp_cells;      /* that `row` shows */
    ll_zone_plate *zone_plate; /* may be NULL, and may be shared */
} ll_pattern_cache;

/* Valid until the next call with this cache. */
ll_row_planes ll_pattern_row(const ll_signal *signal, const ll_pattern_place *place,
                             ll_pattern_cache *cache);

/* The stamp's band of rows, and its row with every cell black. */
int32_t ll_stamp_band(const ll_pattern_place *place);
void ll_stamp_draw_panel(const ll_pattern_place *place, ll_row_buffer *row);

/* Changes a row that shows the cells `shown` to those of this place, and returns them. */
uint64_t ll_stamp_draw_cells(const ll_pattern_place *place, uint64_t shown, ll_row_buffer *row);

/* One colour from pixel `first` up to pixel `end`. */
void ll_row_fill(ll_row_buffer *row, size_t first, size_t end, const uint8_t colour[3]);

/* All black, in `row`. */
ll_row_planes ll_row_black(ll_row_buffer *row);

static inline ll_row_planes ll_row_planes_of(const ll_row_buffer *row) {
    return (ll_row_planes){row->y, row->cb, row->cr};
}

#endif
