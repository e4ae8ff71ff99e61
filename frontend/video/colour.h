/* The colours of every picture that the program draws. The marks are from Okabe and Ito's palette,
 * which colour-blind people can tell apart. */
#ifndef VIDEO_COLOUR_H
#define VIDEO_COLOUR_H

#include <stdint.h>

typedef uint32_t colour; /* 0xRRGGBB */

enum {
    COLOUR_ORANGE = 0xE69F00,
    COLOUR_SKY = 0x56B4E9,
    COLOUR_GREEN = 0x009E73,
    COLOUR_YELLOW = 0xF0E442,
    COLOUR_BLUE = 0x0072B2,
    COLOUR_VERMILION = 0xD55E00,
    COLOUR_PURPLE = 0xCC79A7,

    COLOUR_PAGE = 0x14161A,
    COLOUR_TEXT = 0xD8DCE2,
    COLOUR_FAINT = 0x8A919C,
};

/* BT.601 codes, with black at 16 and white at 235. */
colour colour_from_ycbcr(uint8_t y, uint8_t cb, uint8_t cr);

/* From `from` at 0 to `to` at 255. */
colour colour_mix(colour from, colour to, unsigned amount);

#endif
