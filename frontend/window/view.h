/* The window. Each folder uses only those before it:
 *
 *   scene/   what there is to show, as plain data
 *   source/  what fills a scene: a vector, a capture or a live board
 *   viewer/  what the user has chosen, and what each control does
 *   draw/    pixels
 *   sdl/     the shell for a desktop, and the only folder that knows SDL
 *   browser/ the shell for a web page */
#ifndef WINDOW_VIEW_H
#define WINDOW_VIEW_H

#include "frontend/bridges/live/live.h"

/* Shows a board that another thread drives, until the window is closed or the board has ended. Call
 * it on the main thread. False if there is no display or no font. */
bool view_live(live *board, const char *title, io_error *error);

#endif
