/* A picture to draw on. It needs no font file, so it works in a headless build. */
#ifndef VIDEO_CANVAS_H
#define VIDEO_CANVAS_H

#include "frontend/base/error.h"
#include "frontend/video/colour.h"

typedef struct canvas {
    int width, height;
    colour *pixels;
    int rows_above, rows_below; /* that `pixels` leaves out, when it is only a band */
} canvas;

enum { CANVAS_CHARACTER_WIDTH = 12, CANVAS_TEXT_HEIGHT = 14 };

canvas canvas_new(int width, int height, colour background);
void canvas_free(canvas *picture);

/* The pixels of a row; NULL if it is not in the band. */
colour *canvas_row(const canvas *picture, int y);

/* These clip to the canvas. */
void canvas_fill(canvas *picture, int x, int y, int width, int height, colour shade);
/* In capitals, with digits and a little punctuation. Returns the x after the text. */
int canvas_text(canvas *picture, int x, int y, colour shade, const char *format, ...)
    IO_PRINTF(5, 6);

#endif
