#include "frontend/video/colour.h"

static colour to_channel(int32_t scaled) {
    const int32_t value = (scaled + (1 << 15)) / (1 << 16);
    return (colour)(value < 0 ? 0 : (value > 255 ? 255 : value));
}

colour colour_from_ycbcr(uint8_t y, uint8_t cb, uint8_t cr) {
    /* The matrix of BT.601, times 2^16. */
    const int32_t luma = 76309 * (y - 16);
    const int32_t blue = cb - 128;
    const int32_t red = cr - 128;
    return to_channel(luma + 104597 * red) << 16 |
           to_channel(luma - 25675 * blue - 53279 * red) << 8 | to_channel(luma + 132201 * blue);
}

colour colour_mix(colour from, colour to, unsigned amount) {
    colour mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const unsigned sum =
            (from >> shift & 0xFFU) * (255 - amount) + (to >> shift & 0xFFU) * amount;
        mixed |= sum / 255 << shift;
    }
    return mixed;
}
