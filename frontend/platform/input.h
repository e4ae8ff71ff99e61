/* Files to read. "-" is standard input. To read memory in the same way, use fmemopen(). */
#ifndef PLATFORM_INPUT_H
#define PLATFORM_INPUT_H

#include "frontend/base/text.h"

#include <stddef.h>
#include <stdio.h>

/* Refuses a folder. */
FILE *io_input_open(const char *path, io_error *error);
/* For a path that a file from a stranger names, and that must not hold us up for ever: it also
 * refuses a device, and a pipe that gets no writer within LIMIT_PIPE_SECONDS. */
FILE *io_input_open_warily(const char *path, io_error *error);
void io_input_close(FILE *stream); /* takes NULL, and leaves standard input open */
/* The path, or "standard input". */
const char *io_input_name(const char *path);

/* A whole file of at most `limit` bytes. The caller frees it. */
void *io_read_file(const char *path, size_t limit, size_t *size, io_error *error);

/* A text file, a line at a time or all at once as by io_text_all(). */
io_text *io_text_open(const char *path, io_error *error);
char *io_read_text(const char *path, size_t *size, io_error *error);

#endif
