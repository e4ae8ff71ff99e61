/* Teletext pages and captions, as a television would show them, from a scene's packets. */
#ifndef WINDOW_SCENE_PAGES_H
#define WINDOW_SCENE_PAGES_H

#include "frontend/window/scene/captions.h"
#include "frontend/window/scene/scene.h"
#include "frontend/window/scene/teletext.h"

typedef struct page_view {
    unsigned number; /* in hex, such as 0x100; 0 until a page has come */
    unsigned page_count;
    page_cell cells[PAGE_ROWS][PAGE_COLUMNS];
    bool has_captions; /* any of their packets has come */
    caption_decoder captions;
} page_view;

typedef struct pages pages;

pages *pages_new(void);
void pages_free(pages *self); /* takes NULL */

/* Catches up with the scene, and formats page `wanted`, or else the lowest that has come. */
const page_view *pages_look(pages *self, const scene *from, unsigned wanted);

/* The nearest page that has come, above (1) or below (-1) the one last formatted. */
unsigned pages_neighbour(const pages *self, int direction);

#endif
