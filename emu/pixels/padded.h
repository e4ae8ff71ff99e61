/* A row of planes in one buffer, each between margins that repeat its first and last sample, so
 * that a filter needs no edge cases and an offset names any sample. */
#ifndef LL_PADDED_H
#define LL_PADDED_H

#include "emu/lock/line_status.h"

#include <string.h>

enum { LL_ROW_MARGIN = 8 };

typedef struct ll_padded_row {
    uint8_t before_y[LL_ROW_MARGIN], y[LL_ACTIVE_PIXELS], after_y[LL_ROW_MARGIN];
    uint8_t before_cb[LL_ROW_MARGIN], cb[LL_ACTIVE_PIXELS / 2], after_cb[LL_ROW_MARGIN];
    uint8_t before_cr[LL_ROW_MARGIN], cr[LL_ACTIVE_PIXELS / 2], after_cr[LL_ROW_MARGIN];
} ll_padded_row;

/* Fills the margins, once the planes are in place. */
static inline void ll_row_pad(ll_padded_row *row) {
    memset(row->before_y, row->y[0], LL_ROW_MARGIN);
    memset(row->before_cb, row->cb[0], LL_ROW_MARGIN);
    memset(row->before_cr, row->cr[0], LL_ROW_MARGIN);
    memset(row->after_y, row->y[sizeof row->y - 1], LL_ROW_MARGIN);
    memset(row->after_cb, row->cb[sizeof row->cb - 1], LL_ROW_MARGIN);
    memset(row->after_cr, row->cr[sizeof row->cr - 1], LL_ROW_MARGIN);
}

static inline void ll_row_pad_copy(ll_padded_row *row, ll_row_planes planes) {
    memcpy(row->y, planes.y, sizeof row->y);
    memcpy(row->cb, planes.cb, sizeof row->cb);
    memcpy(row->cr, planes.cr, sizeof row->cr);
    ll_row_pad(row);
}

#endif
