/* A window on SDL's dummy display, worked by injected events. */
#ifndef TESTS_VIEW_RIG_H
#define TESTS_VIEW_RIG_H

#include "frontend/view/window.h"
#include "tests/support/test.h"

#include <SDL.h>

#define LESSONS LINELOCK_SOURCE "/vectors/lessons/"

enum { PAL_LINE = 1728, PAL_FRAME = 625 * PAL_LINE };

typedef struct rig {
    cli_arguments arguments;
    viewer *viewer;
    view_window *window;
} rig;

/* Paused at the end of the run. `path` may be NULL; `flags` are those of `linelock view` that
 * describe a board, and end with NULL. */
rig *rig_open(const char *path, const char *const *flags);
rig *rig_around(viewer *shown, double scale);
void rig_close(rig *self);

#define FLAGS(...) ((const char *const[]){__VA_ARGS__, NULL})

void rig_send(rig *self, SDL_Event event);
void rig_type(rig *self, const char *text);
void rig_press(rig *self, SDL_Keycode key);
/* In points. */
void rig_move(rig *self, double x, double y);
void rig_button(rig *self, Uint32 type);
void rig_wheel(rig *self, int notches);

box rig_spot(const rig *self, action act, int argument); /* fails if there is none */
void rig_click(rig *self, action act, int argument);

colour rig_pixel(const rig *self, double x, double y);
/* Moves the pointer to that byte of the raster view, and gives its colour. */
colour rig_hover(rig *self, int line, int clock);
const char *rig_status(const rig *self);
uint64_t rig_clock(const rig *self);
uint16_t rig_register(const rig *self, unsigned address);
uint64_t rig_tape_hash(const rig *self); /* of the frame's bytes */

#endif
