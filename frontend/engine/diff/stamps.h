/* Checks captured frames of the stamped pattern, each of whose lines says where it belongs. */
#ifndef ENGINE_DIFF_STAMPS_H
#define ENGINE_DIFF_STAMPS_H

#include "frontend/base/memory.h"
#include "frontend/formats/capture/capture.h"

#include <linelock/signal.h>

/* Rows of one field, in a run, with the same thing wrong. */
typedef struct stamp_finding {
    const char *id; /* "stale", "swapped", "missing", "repeated", "shifted", "unreadable" */
    uint64_t frame; /* of the capture, from 0 */
    unsigned field;
    unsigned first_row, rows; /* from 0 at the top; every second one */
    char text[160];
} stamp_finding;

/* Starts as {.limit = ...}. The caller frees the findings' items. */
typedef struct stamp_check {
    size_t limit;
    uint64_t frames;         /* looked at */
    uint64_t stamped_frames; /* from the first that has stamps */
    uint64_t finding_count;
    IO_ARRAY(stamp_finding) findings;
    uint16_t last_frame; /* as stamped */
    char reading[32];    /* of a frame buffer: "UYVY, 720x576" */
} stamp_check;

/* A woven frame's luma: 576, 480 or 486 rows. */
void stamps_check_frame(stamp_check *check, const uint8_t *luma, size_t stride, unsigned width,
                        unsigned rows);

/* frame_buffer.c: checks no frames if the file is no packed 4:2:2 with stamps. */
bool stamps_check_frame_buffer(stamp_check *check, const char *path, io_error *error);

/* Every frame of a picture, a film, a capture or a frame buffer. */
bool stamps_check_file(stamp_check *check, const char *path, const capture_options *options,
                       io_error *error);

#endif
