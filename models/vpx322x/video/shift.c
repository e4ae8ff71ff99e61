/* The picture's start and the luma delay: FP 22h and 23h. Both count samples of 20.25 MHz, of
 * which a pixel has one and a half, and a pair of pixels three. */
#include "emu/bt656/codes.h"
#include "models/vpx322x/vpx.h"

static int32_t value_at(const uint8_t *values, int32_t count, int32_t index, uint8_t fill) {
    return index >= 0 && index < count ? values[index] : fill;
}

/* Moves a plane to the right by `thirds` of its spacing. */
static void shift_plane(const uint8_t *from, uint8_t *to, int32_t count, int32_t thirds,
                        uint8_t fill) {
    const int32_t part = (thirds % 3 + 3) % 3;
    const int32_t whole = (thirds - part) / 3;
    for (int32_t x = 0; x < count; x++) {
        const int32_t sum = (3 - part) * value_at(from, count, x - whole, fill) +
                            part * value_at(from, count, x - whole - 1, fill);
        to[x] = (uint8_t)((sum + 1) / 3);
    }
}

ll_row_planes ll_vpx_shift_row(const ll_vpx_settings *settings, ll_row_planes row,
                               ll_row_buffer *buffer) {
    enum { PAIRS = LL_ACTIVE_PIXELS / 2 };
    if (settings->luma_shift_samples != 0) {
        shift_plane(row.y, buffer->y, LL_ACTIVE_PIXELS, 2 * settings->luma_shift_samples, LL_BLACK);
        row.y = buffer->y;
    }
    if (settings->chroma_shift_samples != 0) {
        shift_plane(row.cb, buffer->cb, PAIRS, settings->chroma_shift_samples, LL_NO_COLOUR);
        shift_plane(row.cr, buffer->cr, PAIRS, settings->chroma_shift_samples, LL_NO_COLOUR);
        row.cb = buffer->cb;
        row.cr = buffer->cr;
    }
    return row;
}
