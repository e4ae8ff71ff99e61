/* A picture or a film as a signal's frames. Memory does not grow with its length. */
#ifndef FORMATS_FILM_FILM_H
#define FORMATS_FILM_FILM_H

#include "frontend/base/error.h"

#include <linelock/signal.h>
#include <stdio.h>

enum { FILM_CHANNELS = LL_CHIPS_MAX * LL_CHANNELS_MAX };

typedef struct film film;

/* "-" and pipes must be Y4M, and cannot go back. Fails unless there is a first picture, and if a
 * Y4M file is cut short anywhere. */
film *film_open(const char *path, ll_standard standard, io_error *error);
/* The same for a path that is open; it takes the stream over. NULL gives NULL. */
film *film_adopt(FILE *file, const char *path, ll_standard standard, io_error *error);
void film_close(film *self); /* takes NULL */

/* Where to say that a film which could be read was damaged or cut short. */
void film_warn_to(film *self, const io_notes *notes);

/* Sets the signal's `picture` and `picture_user`. `channel` counts across the board, from 0. */
void film_attach(film *self, unsigned channel, ll_signal *signal);

/* May read on to find out. */
bool film_has_frame(film *self, uint64_t frame);
/* 0 while it is not known. */
uint64_t film_frames(const film *self);

/* Fails if reading has failed, which the chip saw as the end of the film. */
bool film_ok(const film *self, io_error *error);

/* LL_NTSC for a Y4M with 480 or 486 rows, else LL_PAL. It leaves standard input as it was. */
ll_standard film_usual_standard(const char *path);

#endif
