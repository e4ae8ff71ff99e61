#include "frontend/video/canvas.h"

#include "frontend/base/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

enum { GLYPH_COLUMNS = 6 /* with the space */, DOT = CANVAS_CHARACTER_WIDTH / GLYPH_COLUMNS };

/* Seven rows of five dots. */
static const struct glyph {
    char character;
    const char *dots;
} glyphs[] = {
    {'0', ".###. #...# #..## #.#.# ##..# #...# .###."},
    {'1', "..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###."},
    {'2', ".###. #...# ....# ..##. .#... #.... #####"},
    {'3', "####. ....# ....# .###. ....# ....# ####."},
    {'4', "...#. ..##. .#.#. #..#. ##### ...#. ...#."},
    {'5', "##### #.... ####. ....# ....# #...# .###."},
    {'6', ".###. #.... #.... ####. #...# #...# .###."},
    {'7', "##### ....# ...#. ...#. ..#.. ..#.. ..#.."},
    {'8', ".###. #...# #...# .###. #...# #...# .###."},
    {'9', ".###. #...# #...# .#### ....# ....# .###."},
    {'A', ".###. #...# #...# ##### #...# #...# #...#"},
    {'B', "####. #...# #...# ####. #...# #...# ####."},
    {'C', ".###. #...# #.... #.... #.... #...# .###."},
    {'D', "####. #...# #...# #...# #...# #...# ####."},
    {'E', "##### #.... #.... ####. #.... #.... #####"},
    {'F', "##### #.... #.... ####. #.... #.... #...."},
    {'G', ".###. #...# #.... #..## #...# #...# .###."},
    {'H', "#...# #...# #...# ##### #...# #...# #...#"},
    {'I', ".###. ..#.. ..#.. ..#.. ..#.. ..#.. .###."},
    {'J', "....# ....# ....# ....# ....# #...# .###."},
    {'K', "#...# #..#. #.#.. ##... #.#.. #..#. #...#"},
    {'L', "#.... #.... #.... #.... #.... #.... #####"},
    {'M', "#...# ##.## #.#.# #.#.# #...# #...# #...#"},
    {'N', "#...# ##..# ##..# #.#.# #..## #..## #...#"},
    {'O', ".###. #...# #...# #...# #...# #...# .###."},
    {'P', "####. #...# #...# ####. #.... #.... #...."},
    {'Q', ".###. #...# #...# #...# #.#.# #..#. .##.#"},
    {'R', "####. #...# #...# ####. #..#. #...# #...#"},
    {'S', ".#### #.... #.... .###. ....# ....# ####."},
    {'T', "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."},
    {'U', "#...# #...# #...# #...# #...# #...# .###."},
    {'V', "#...# #...# #...# #...# .#.#. .#.#. ..#.."},
    {'W', "#...# #...# #...# #.#.# #.#.# ##.## #...#"},
    {'X', "#...# #...# .#.#. ..#.. .#.#. #...# #...#"},
    {'Y', "#...# #...# .#.#. ..#.. ..#.. ..#.. ..#.."},
    {'Z', "##### ....# ...#. ..#.. .#... #.... #####"},
    {'.', "..... ..... ..... ..... ..... ..... ..#.."},
    {',', "..... ..... ..... ..... ..... ..#.. .#..."},
    {':', "..... ..... ..#.. ..... ..... ..#.. ....."},
    {'-', "..... ..... ..... .###. ..... ..... ....."},
    {'=', "..... ..... ##### ..... ##### ..... ....."},
};

canvas canvas_new(int width, int height, colour background) {
    canvas picture = {width, height, io_alloc((size_t)width * (size_t)height, sizeof(colour))};
    canvas_fill(&picture, 0, 0, width, height, background);
    return picture;
}

void canvas_free(canvas *picture) {
    free(picture->pixels);
    *picture = (canvas){0};
}

colour *canvas_row(const canvas *picture, int y) {
    const bool is_held = y >= picture->rows_above && y < picture->height - picture->rows_below;
    return is_held ? picture->pixels + (y - picture->rows_above) * picture->width : NULL;
}

void canvas_fill(canvas *picture, int x, int y, int width, int height, colour shade) {
    for (int row = y; row < y + height; row++) {
        colour *pixels = canvas_row(picture, row);
        for (int column = x < 0 ? 0 : x; pixels && column < x + width && column < picture->width;
             column++) {
            pixels[column] = shade;
        }
    }
}

static void draw_character(canvas *picture, int x, int y, colour shade, int character) {
    for (const struct glyph *glyph = glyphs; glyph < glyphs + IO_COUNT(glyphs); glyph++) {
        for (int i = 0; glyph->character == character && glyph->dots[i]; i++) {
            if (glyph->dots[i] == '#') {
                canvas_fill(picture, x + i % GLYPH_COLUMNS * DOT, y + i / GLYPH_COLUMNS * DOT, DOT,
                            DOT, shade);
            }
        }
    }
}

int canvas_text(canvas *picture, int x, int y, colour shade, const char *format, ...) {
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; at++, x += CANVAS_CHARACTER_WIDTH) {
        draw_character(picture, x, y, shade, toupper((unsigned char)*at));
    }
    return x;
}
