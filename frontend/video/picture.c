#include "frontend/video/picture.h"

#include <linelock/types.h>
#include <string.h>

enum {
    WIDTH = LL_ACTIVE_PIXELS,
    NEUTRAL = 128,
    FRACTION_BITS = 16,
    HALF = 1 << (FRACTION_BITS - 1)
};

bool picture_is_hd(unsigned width, unsigned rows) {
    return width >= 1280 || rows >= 720;
}

static uint8_t code_of(int scaled) {
    const int code = scaled < 0 ? 0 : (scaled + HALF) >> FRACTION_BITS;
    return (uint8_t)(code > UINT8_MAX ? UINT8_MAX : code);
}

/* BT.709's matrix undone and BT.601's applied, in 65,536ths, for codes with a swing of 219 and 224.
 */
void picture_from_bt709(uint8_t *planes, unsigned rows) {
    const size_t pairs = (size_t)rows * WIDTH / 2;
    uint8_t *y = planes, *cb = planes + 2 * pairs, *cr = cb + pairs;
    for (size_t i = 0; i < pairs; i++) {
        const int blue = cb[i] - NEUTRAL, red = cr[i] - NEUTRAL, lift = 6508 * blue + 12564 * red;
        y[2 * i] = code_of((y[2 * i] << FRACTION_BITS) + lift);
        y[2 * i + 1] = code_of((y[2 * i + 1] << FRACTION_BITS) + lift);
        cb[i] = code_of((NEUTRAL << FRACTION_BITS) + 64871 * blue - 7252 * red);
        cr[i] = code_of((NEUTRAL << FRACTION_BITS) - 4748 * blue + 64448 * red);
    }
}

/* The last row repeats the one before it in its own field. */
static uint8_t *move_up(uint8_t *plane, size_t width, unsigned rows) {
    memmove(plane, plane + width, (rows - 1) * width);
    memcpy(plane + (rows - 1) * width, plane + (rows - 3) * width, width);
    return plane + rows * width;
}

void picture_swap_fields(uint8_t *planes, unsigned rows) {
    move_up(move_up(move_up(planes, WIDTH, rows), WIDTH / 2, rows), WIDTH / 2, rows);
}
