/* Reading YUV4MPEG2 of any size, chroma format, depth and range, as BT.601 pictures. */
#ifndef FORMATS_FILM_Y4M_H
#define FORMATS_FILM_Y4M_H

#include "frontend/base/error.h"

#include <stdint.h>
#include <stdio.h>

#define Y4M_MAGIC "YUV4MPEG2"

typedef struct y4m_reader y4m_reader;

typedef enum y4m_result { Y4M_FRAME, Y4M_END, Y4M_FAILED } y4m_result;

/* Reads the header. The stream is borrowed, and `name` is for messages. Pictures come out with as
 * many rows as suit `frame_lines`, 525 or 625. */
y4m_reader *y4m_open(FILE *stream, const char *name, unsigned frame_lines, io_error *error);
/* The same for a file of bare yuv422p frames, 720 by 576 or 480 as the line count asks. */
y4m_reader *y4m_open_raw(FILE *file, const char *name, unsigned frame_lines, io_error *error);
void y4m_close(y4m_reader *reader); /* takes NULL */

unsigned y4m_rows(const y4m_reader *reader);
/* The rows that the file itself has. */
unsigned y4m_stored_rows(const y4m_reader *reader);

/* Stores the next frame's Y, Cb and Cr planes one after another, 720 pixels wide in 4:2:2. At the
 * end it stores nothing. */
y4m_result y4m_read(y4m_reader *reader, uint8_t *planes, io_error *error);

/* These two need a stream that can seek. */
y4m_result y4m_skip(y4m_reader *reader, io_error *error);
bool y4m_rewind(y4m_reader *reader, io_error *error);

#endif
