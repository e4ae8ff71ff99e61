/* Pictures and films in other formats, which the ffmpeg program turns into Y4M. */
#ifndef FORMATS_FILM_FFMPEG_H
#define FORMATS_FILM_FFMPEG_H

#include "frontend/platform/child.h"

typedef struct ffmpeg_facts {
    const char *matrix; /* of its colours, by ffmpeg's name */
    bool has_alpha;
} ffmpeg_facts;

/* Asks ffprobe about an open regular file. Fails if it has no video. */
bool ffmpeg_probe(FILE *file, const char *name, ffmpeg_facts *facts, io_error *error);

/* Starts ffmpeg on that file, for a signal of `frame_lines` lines. */
bool ffmpeg_start(io_child *child, FILE *file, const char *name, const ffmpeg_facts *facts,
                  unsigned frame_lines, io_error *error);

/* Once its output has ended. Damage that it read past is a warning. */
bool ffmpeg_finish(io_child *child, const char *name, const io_notes *notes, io_error *error);

#endif
