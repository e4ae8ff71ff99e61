/* Teletext pages and captions, as libzvbi formats them from a scene's packets. */
#ifndef WINDOW_SCENE_PAGES_H
#define WINDOW_SCENE_PAGES_H

#include "frontend/window/scene/scene.h"

enum { PAGE_ROWS = 25, PAGE_COLUMNS = 40, CAPTION_ROWS = 4, CAPTION_BYTES = 140 };

typedef struct page_cell {
    uint32_t character; /* Unicode; 0 for a mosaic */
    uint8_t mosaic;     /* six blocks, from the top left in bit 0 to the bottom right in bit 5 */
    bool separated;
    uint8_t half; /* of a character of double height: 1 the upper, 2 the lower; otherwise 0 */
    colour ink, paper;
} page_cell;

typedef struct page_view {
    unsigned number; /* in hex, such as 0x100; 0 until a page has come */
    unsigned page_count;
    page_cell cells[PAGE_ROWS][PAGE_COLUMNS];
    bool has_captions; /* any of their packets has come */
    size_t caption_rows;
    char captions[CAPTION_ROWS][CAPTION_BYTES]; /* UTF-8, as they are on the screen now */
} page_view;

typedef struct pages pages;

pages *pages_new(void);
void pages_free(pages *self); /* takes NULL */

/* Catches up with the scene, and formats page `wanted`, or else the lowest that has come. NULL in a
 * build without libzvbi. */
const page_view *pages_look(pages *self, const scene *from, unsigned wanted);

/* The nearest page that has come, above (1) or below (-1) the one last formatted. */
unsigned pages_neighbour(const pages *self, int direction);

#endif
