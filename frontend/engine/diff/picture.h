/* The difference picture: the first frame that differs, dimmed, with the differences lit. */
#ifndef ENGINE_DIFF_PICTURE_H
#define ENGINE_DIFF_PICTURE_H

#include "frontend/platform/output.h"

#include <linelock/stream.h>

typedef enum diff_mark { DIFF_SAME, DIFF_TOLERATED, DIFF_DIFFERENT } diff_mark;

typedef struct diff_picture diff_picture;

diff_picture *diff_picture_new(void);
void diff_picture_free(diff_picture *picture); /* takes NULL */

/* Adds a line of the first capture, and gives a diff_mark for each of its bytes to fill in. NULL
 * once the picture is complete. */
uint8_t *diff_picture_add(diff_picture *picture, const ll_stream_line *line, uint64_t frame);

bool diff_picture_write(diff_picture *picture, io_output *file, io_error *error);

#endif
