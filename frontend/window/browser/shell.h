/* A viewer in a web page. site/worker.js calls these, and never frees a window: it ends the whole
 * worker instead. Places and sizes are in the canvas's pixels. */
#ifndef WINDOW_BROWSER_SHELL_H
#define WINDOW_BROWSER_SHELL_H

#include "frontend/window/draw/draw.h"

#define BROWSER_EXPORT __attribute__((used, visibility("default")))

typedef struct browser_window {
    viewer *viewer; /* NULL if it could not be opened */
    io_error failure;
    flag_set arguments;
    renderer *renderer;
    const canvas *picture;
    uint64_t revision; /* of the scene that was drawn */
    bool is_stale;
    uint32_t *rgba;
    char *json; /* that was last handed out */
} browser_window;

/* ---- shell.c ---- */

/* `words` is a JSON list: the flags of `linelock view`, or for a capture those of `inspect`. */
BROWSER_EXPORT browser_window *browser_open(const char *words, bool is_capture);
/* The reason why it did not open, or "". */
BROWSER_EXPORT const char *browser_failure(const browser_window *self);

/* `name` is a KeyboardEvent's `key`. */
BROWSER_EXPORT void browser_key(browser_window *self, const char *name);
BROWSER_EXPORT void browser_move(browser_window *self, double x, double y);
BROWSER_EXPORT void browser_button(browser_window *self, bool is_down);
BROWSER_EXPORT void browser_wheel(browser_window *self, double notches);
BROWSER_EXPORT void browser_swipe(browser_window *self, double across, double down);
/* Works a control that the last picture had. */
BROWSER_EXPORT void browser_act(browser_window *self, action act, int argument);
BROWSER_EXPORT void browser_open_file(browser_window *self, const char *path);

/* Lets that much time pass. Gives a new picture as RGBA, or NULL if nothing has changed. */
BROWSER_EXPORT const uint32_t *browser_step(browser_window *self, double seconds, int width,
                                            int height, double scale);
BROWSER_EXPORT double browser_idle_seconds(const browser_window *self);

/* ---- state.c. Each gives JSON, which lasts until the next. ---- */

/* What the page shows beside the pixels: text, controls, and the flags that lead back here. */
BROWSER_EXPORT const char *browser_state(browser_window *self);
/* The names of the chips. */
BROWSER_EXPORT const char *browser_chips(browser_window *self);

#endif
