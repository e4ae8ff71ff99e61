/* Draws a viewer, and lists the spots that answer the pointer. It needs no display. */
#ifndef WINDOW_DRAW_DRAW_H
#define WINDOW_DRAW_DRAW_H

#include "frontend/video/canvas.h"
#include "frontend/window/viewer/viewer.h"

enum { DRAW_LEAST_WIDTH = 860, DRAW_LEAST_HEIGHT = 540 }; /* in points */

typedef struct easel easel;

/* `font_path` may be NULL. */
easel *easel_new(const char *font_path, io_error *error);
void easel_free(easel *self); /* takes NULL */

/* The size is in pixels. The scale is lowered if the layout would not fit. The picture lasts until
 * the next call. */
const canvas *easel_draw(easel *self, viewer *shown, int width, int height, double scale);
double easel_scale(const easel *self); /* that was last used */

/* What the status line said of the place under the pointer, or under the cursor. */
const char *easel_status(const easel *self);

bool easel_save(const easel *self, const char *path, io_error *error);

#endif
