#include "frontend/video/canvas.h"

#include "frontend/base/memory.h"

#include <ctype.h>
#include <png.h>
#include <stdarg.h>

enum { GLYPH_COLUMNS = 6 /* with the space */, DOT = CANVAS_CHARACTER_WIDTH / GLYPH_COLUMNS };

enum { BAND_ROWS = 128 };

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

static void on_png_error(png_structp png, png_const_charp message) {
    io_error_set(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void write_rows(const canvas_drawing *drawing, canvas *picture, png_structp png,
                       uint8_t *rgb) {
    for (int y = 0; y < picture->height; y++) {
        if (drawing && y % BAND_ROWS == 0) {
            picture->rows_above = y;
            picture->rows_below =
                y + BAND_ROWS < picture->height ? picture->height - y - BAND_ROWS : 0;
            drawing->draw(picture, drawing->user);
        }
        const colour *pixels = canvas_row(picture, y);
        for (size_t x = 0; pixels && x < (size_t)picture->width; x++) {
            rgb[3 * x] = (uint8_t)(pixels[x] >> 16);
            rgb[3 * x + 1] = (uint8_t)(pixels[x] >> 8);
            rgb[3 * x + 2] = (uint8_t)pixels[x];
        }
        png_write_row(png, rgb);
    }
}

static bool write_image(const canvas_drawing *drawing, canvas *picture, png_structp png,
                        png_infop info, uint8_t *rgb) {
    enum { FAST_COMPRESSION = 3 };
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_IHDR(png, info, (png_uint_32)picture->width, (png_uint_32)picture->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_set_filter(png, PNG_FILTER_TYPE_DEFAULT, PNG_FILTER_NONE);
    png_set_compression_level(png, FAST_COMPRESSION);
    png_write_info(png, info);
    write_rows(drawing, picture, png, rgb);
    png_write_end(png, info);
    return true;
}

/* With no `drawing`, the picture is whole and already drawn. */
static bool write_png(const canvas_drawing *drawing, canvas picture, io_output *file,
                      io_error *error) {
    io_error cause = {"out of memory"};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &cause, on_png_error, NULL);
    png_infop info = png_create_info_struct(png);
    uint8_t *rgb = io_alloc((size_t)picture.width, 3);
    png_init_io(png, io_output_stream(file));
    const bool written = info && write_image(drawing, &picture, png, info, rgb);
    const bool is_ok = io_output_ok(file, error);
    png_destroy_write_struct(&png, &info);
    free(rgb);
    return is_ok && (written || io_fail(error, "%s: %s", io_output_name(file), cause.message));
}

bool canvas_write_png(const canvas *picture, io_output *file, io_error *error) {
    return write_png(NULL, *picture, file, error);
}

bool canvas_draw_png(const canvas_drawing *drawing, io_output *file, io_error *error) {
    canvas band = {drawing->width, drawing->height,
                   io_alloc((size_t)drawing->width * BAND_ROWS, sizeof(colour))};
    const bool is_ok = write_png(drawing, band, file, error);
    canvas_free(&band);
    return is_ok;
}
