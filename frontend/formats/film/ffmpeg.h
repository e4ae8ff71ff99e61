/* Pictures and films in other formats, which the ffmpeg program turns into Y4M. */
#ifndef FORMATS_FILM_FFMPEG_H
#define FORMATS_FILM_FFMPEG_H

#include "frontend/platform/child.h"

/* Starts it on an open regular file, for a signal of `frame_lines` lines. */
bool ffmpeg_start(io_child *child, FILE *file, const char *name, unsigned frame_lines,
                  io_error *error);

/* Once its output has ended. */
bool ffmpeg_finish(io_child *child, const char *name, io_error *error);

#endif
