/* Teletext decoders: packets in, pages out. */
#ifndef WINDOW_SCENE_TELETEXT_H
#define WINDOW_SCENE_TELETEXT_H

#include "frontend/video/colour.h"

#include <stdbool.h>

enum { PAGE_ROWS = 25, PAGE_COLUMNS = 40, TELETEXT_BYTES = 42 };
/* Page numbers are hex, from 100h to 8FFh. */
enum { FIRST_PAGE = 0x100, PAGE_NUMBERS = 0x800 };

typedef struct page_cell {
    uint32_t character; /* Unicode; 0 for a mosaic */
    uint8_t mosaic;     /* six blocks, from the top left in bit 0 to the bottom right in bit 5 */
    bool separated;
    uint8_t half; /* of a character of double height: 1 the upper, 2 the lower; otherwise 0 */
    colour ink, paper;
} page_cell;

typedef struct teletext_decoder {
    void *(*create)(void);
    void (*free)(void *state);
    /* Gives the number of a page that the packet completes, or 0. */
    unsigned (*add)(void *state, const uint8_t packet[TELETEXT_BYTES]);
    bool (*format)(void *state, unsigned number, page_cell cells[PAGE_ROWS][PAGE_COLUMNS]);
} teletext_decoder;

/* Level 1.5, with every national character set. Only in a build with libzvbi. */
extern const teletext_decoder teletext_zvbi;
/* Level 1, with the west European character sets, for a build without it. */
extern const teletext_decoder teletext_level_1;

#endif
