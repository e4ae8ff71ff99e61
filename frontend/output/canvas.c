#include "frontend/output/canvas.h"

#include "frontend/io/memory.h"

#include <ctype.h>
#include <png.h>
#include <stdarg.h>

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

void canvas_fill(canvas *picture, int x, int y, int width, int height, colour shade) {
    for (int row = y < 0 ? 0 : y; row < y + height && row < picture->height; row++) {
        for (int column = x < 0 ? 0 : x; column < x + width && column < picture->width; column++) {
            picture->pixels[row * picture->width + column] = shade;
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

bool canvas_write_png(const canvas *picture, io_output *file, io_error *error) {
    const size_t count = (size_t)picture->width * (size_t)picture->height;
    uint8_t *rgb = io_alloc(count, 3);
    for (size_t i = 0; i < count; i++) {
        rgb[3 * i] = (uint8_t)(picture->pixels[i] >> 16);
        rgb[3 * i + 1] = (uint8_t)(picture->pixels[i] >> 8);
        rgb[3 * i + 2] = (uint8_t)picture->pixels[i];
    }
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = (png_uint_32)picture->width,
        .height = (png_uint_32)picture->height,
        .format = PNG_FORMAT_RGB,
        .flags = PNG_IMAGE_FLAG_FAST,
    };
    const bool written = png_image_write_to_stdio(&image, io_output_stream(file), 0, rgb, 0, NULL);
    const bool is_ok = io_output_ok(file, error);
    free(rgb);
    return is_ok && (written || io_fail(error, "%s: %s", io_output_name(file), image.message));
}
