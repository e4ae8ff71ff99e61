/* A window on SDL's dummy display, worked by injected events. */
#ifndef TESTS_WINDOW_FIXTURE_H
#define TESTS_WINDOW_FIXTURE_H

#include "frontend/window/sdl/window.h"
#include "tests/support/test.h"

#include <SDL.h>

#define LESSONS LINELOCK_SOURCE "/vectors/lessons/"
#define EXERCISES LINELOCK_SOURCE "/vectors/exercises/"

enum { PAL_LINE = 1728, PAL_FRAME = 625 * PAL_LINE };

typedef struct fixture {
    flag_set arguments;
    viewer *viewer;
    view_window *window;
} fixture;

/* Paused at the end of the run. `path` may be NULL; `flags` are those of `linelock view` that
 * describe a board, and end with NULL. */
fixture *fixture_open(const char *path, const char *const *flags);
fixture *fixture_around(viewer *shown, double scale);
void fixture_close(fixture *self);

#define FLAGS(...) ((const char *const[]){__VA_ARGS__, NULL})

void fixture_send(fixture *self, SDL_Event event);
void fixture_type(fixture *self, const char *text);
void fixture_press(fixture *self, SDL_Keycode key);
/* In points. */
void fixture_move(fixture *self, double x, double y);
void fixture_button(fixture *self, Uint32 type);
void fixture_wheel(fixture *self, int notches);

box fixture_hotspot(const fixture *self, action act, int argument); /* fails if there is none */
void fixture_click(fixture *self, action act, int argument);

colour fixture_pixel(const fixture *self, double x, double y);
/* Moves the pointer to that byte of the raster view, and gives its colour. */
colour fixture_hover(fixture *self, int line, int clock);
const char *fixture_status(const fixture *self);
uint64_t fixture_clock(const fixture *self);
uint16_t fixture_register(const fixture *self, unsigned address);
uint64_t fixture_frame_hash(const fixture *self); /* of the frame's bytes */

#endif
