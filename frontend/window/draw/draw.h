/* Draws a viewer, and lists the hotspots that answer the pointer. It needs no display. */
#ifndef WINDOW_DRAW_DRAW_H
#define WINDOW_DRAW_DRAW_H

#include "frontend/video/canvas.h"
#include "frontend/window/viewer/viewer.h"

enum { DRAW_LEAST_WIDTH = 860, DRAW_LEAST_HEIGHT = 540 }; /* in points */

typedef struct renderer renderer;

/* `font_path` may be NULL. */
renderer *renderer_new(const char *font_path, io_error *error);
void renderer_free(renderer *self); /* takes NULL */

/* The size is in pixels. The scale is lowered if the layout would not fit. The picture lasts until
 * the next call. */
const canvas *renderer_draw(renderer *self, viewer *shown, int width, int height, double scale);
double renderer_scale(const renderer *self); /* that was last used */

/* Where the text of the lesson goes, in points. */
box renderer_text_area(const renderer *self);

/* What the status line said of the place under the pointer, or under the cursor. */
const char *renderer_status(const renderer *self);

#endif
