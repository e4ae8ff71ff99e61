/* The system's fonts, as cached glyphs. */
#ifndef WINDOW_DRAW_FONTS_H
#define WINDOW_DRAW_FONTS_H

#include "frontend/window/draw/typeface.h"

typedef enum font {
    FONT_SMALL,
    FONT_BODY,
    FONT_BOLD,
    FONT_PROSE,
    FONT_TITLE,
    FONT_TINY_MONO,
    FONT_MONO,
    FONT_PROSE_MONO,
    FONT_LARGE_MONO,
    FONT_CELL, /* of teletext, whose size follows the page's */
    FONTS
} font;

typedef struct fonts fonts;

/* `path` names the one font to use, or is NULL to look for the system's. */
fonts *fonts_open(const char *path, io_error *error);
void fonts_close(fonts *self); /* takes NULL */

double font_points(font which);
void fonts_set_scale(fonts *self, double scale);
void fonts_set_cell_pixels(fonts *self, int pixels);

/* Lasts until the next call. */
const glyph *fonts_glyph(fonts *self, font which, uint32_t character);

#endif
