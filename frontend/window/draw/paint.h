/* Shapes and text on a canvas. Everything is in points, and snaps to pixels. */
#ifndef WINDOW_DRAW_PAINT_H
#define WINDOW_DRAW_PAINT_H

#include "frontend/video/canvas.h"
#include "frontend/window/draw/fonts.h"
#include "frontend/window/viewer/geometry.h"

typedef struct pixel_box {
    int left, top, right, bottom;
} pixel_box;

typedef struct painter {
    canvas picture;
    double scale;
    pixel_box clip;
    fonts *fonts;
} painter;

enum { OPAQUE = 256 };

/* From `under` at 0 to `over` at OPAQUE. */
static inline colour blend(colour under, colour over, unsigned amount) {
    const unsigned rest = OPAQUE - amount;
    return (((under & 0xFF00FFU) * rest + (over & 0xFF00FFU) * amount) >> 8 & 0xFF00FFU) |
           (((under & 0x00FF00U) * rest + (over & 0x00FF00U) * amount) >> 8 & 0x00FF00U);
}

pixel_box paint_pixels(const painter *self, box area);
pixel_box paint_visible(const painter *self, box area); /* within the clip */
colour *paint_row(const painter *self, int y);
double paint_hair(const painter *self); /* the thinnest good line */

/* Narrows the clip, and gives the old one to put back. */
pixel_box paint_clip(painter *self, box area);

void paint_fill(painter *self, box area, colour shade);
void paint_tint(painter *self, box area, colour shade, unsigned amount);
void paint_round(painter *self, box area, double radius, colour shade);
void paint_outline(painter *self, box area, double thickness, colour shade);
/* One column of pixels, with soft ends. */
void paint_column(painter *self, int x, double top, double bottom, colour shade, unsigned amount);

typedef enum heading { TO_LEFT, TO_RIGHT, TO_TOP, TO_BOTTOM } heading;
void paint_triangle(painter *self, box area, heading way, colour shade);

/* ---- text.c. All text is UTF-8. ---- */

typedef struct style {
    font font;
    colour ink;
    enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } align;
} style;

double text_width(painter *self, font which, const char *text);

/* One line in the middle of the box's height, cut short with an ellipsis. Gives its width. */
double paint_text(painter *self, box area, style how, const char *format, ...) IO_PRINTF(4, 5);
/* The same, at the left of the box, from which it then takes that width and `gap`. */
void paint_word(painter *self, box *area, double gap, style how, const char *format, ...)
    IO_PRINTF(5, 6);

/* Wrapped to the box's width, from its top; gives the height. "\n\n" parts paragraphs, and what
 * stands between backquotes is in a monospace font. */
double paint_prose(painter *self, box area, style how, const char *text);
double prose_height(painter *self, double width, font which, const char *text);

/* A glyph in the middle of the box, stretched to `tall` times its height. */
void paint_character(painter *self, box area, style how, uint32_t character, int tall);

#endif
