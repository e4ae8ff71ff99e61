#include "frontend/formats/output/png_file.h"

#include "frontend/base/memory.h"

#include <png.h>

enum { BAND_ROWS = 128 };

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

bool png_file_save(const canvas *picture, const char *path, io_error *error) {
    io_output *file = io_output_open(path, error);
    if (file && write_png(NULL, *picture, file, error)) {
        return io_output_finish(file, error);
    }
    io_output_discard(file);
    return false;
}

bool png_file_draw(const canvas_drawing *drawing, io_output *file, io_error *error) {
    canvas band = {drawing->width, drawing->height,
                   io_alloc((size_t)drawing->width * BAND_ROWS, sizeof(colour))};
    const bool is_ok = write_png(drawing, band, file, error);
    canvas_free(&band);
    return is_ok;
}
