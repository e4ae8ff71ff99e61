/* Canvases as PNG files. */
#ifndef FORMATS_OUTPUT_PNG_FILE_H
#define FORMATS_OUTPUT_PNG_FILE_H

#include "frontend/platform/output.h"
#include "frontend/video/canvas.h"

bool png_file_save(const canvas *picture, const char *path, io_error *error);

/* A picture that is never in memory as a whole: `draw` must paint all of each band that it gets. */
typedef struct canvas_drawing {
    int width, height;
    void (*draw)(canvas *band, const void *user);
    const void *user;
} canvas_drawing;

bool png_file_draw(const canvas_drawing *drawing, io_output *file, io_error *error);

#endif
