/* A viewer in an SDL window. */
#ifndef WINDOW_SDL_WINDOW_H
#define WINDOW_SDL_WINDOW_H

#include "frontend/window/draw/draw.h"

enum { WINDOW_WIDTH = 1280, WINDOW_HEIGHT = 800 }; /* in points, unless told */

typedef struct window_options {
    int width, height; /* 0 and 0 for the usual size */
    double scale;      /* 0 for the display's own */
    const char *font;  /* or NULL */
} window_options;

/* Shows the viewer until the user closes the window. */
bool view_window_run(viewer *shown, const window_options *options, io_error *error);
/* Draws it once, into a PNG file. This needs no display. */
bool view_screenshot(viewer *shown, const window_options *options, const char *path,
                     io_error *error);

typedef struct view_window view_window;

/* The viewer must outlast the window. */
view_window *view_window_open(viewer *shown, const window_options *options, io_error *error);
void view_window_close(view_window *self);

/* Waits until an event comes or there is more to show, and deals with it. With `waits` false it
 * only deals with what is there. False once the user has closed the window. */
bool view_window_step(view_window *self, bool waits);

const renderer *view_window_renderer(const view_window *self);
const canvas *view_window_picture(const view_window *self);
unsigned long view_window_redraws(const view_window *self);

#endif
