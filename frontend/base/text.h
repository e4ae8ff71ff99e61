/* The one reader of text files, as people save them.
 *
 * It takes UTF-8 and UTF-16 of either byte order, with or without a byte-order mark, and reads
 * bytes that are not UTF-8 as Latin-1. Lines may end in LF, CRLF or CR. What comes out is UTF-8
 * with LF, in which no-break spaces are plain spaces and zero-width ones are gone. A zero byte is
 * an error: the file is not text. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <stdio.h>

typedef struct io_text io_text;

/* These borrow the bytes or the stream. `name` is for messages. */
io_text *io_text_from_memory(const char *name, const void *bytes, size_t size);
io_text *io_text_from_stream(const char *name, FILE *stream);
/* This one closes the stream with the text. */
io_text *io_text_adopt_stream(const char *name, FILE *stream);
void io_text_close(io_text *text); /* takes NULL */

/* The next line that is not blank, without white space at either end. It may be changed, and lasts
 * until the next call. Memory does not grow with the file. NULL at the end or after a failure:
 *
 *     for (char *line; (line = io_text_line(text));)
 *         if (!understood(line))
 *             return io_text_fail(text, error, "expected a time, not \"%s\"", line);
 *     return io_text_ok(text, error);
 */
char *io_text_line(io_text *text);
/* Makes the next io_text_line() give the last line again, as it now is. */
void io_text_unread(io_text *text);
bool io_text_ok(const io_text *text, io_error *error);

/* All the rest, with its blank lines and spaces, up to LIMIT_TEXT_BYTES. The caller frees it.
 * `size` may be NULL. */
char *io_text_all(io_text *text, size_t *size, io_error *error);

const char *io_text_name(const io_text *text);
size_t io_text_line_number(const io_text *text); /* of the last line given, from 1 */

/* "<name>:<line>: ...", and false. */
#define io_text_fail(text, error, ...) \
    (io_error_set(error, __VA_ARGS__), io_text_fail_in(text, error))
/* Puts "<name>:<line>: " in front of a message that is already there, and is false. */
#define io_text_fail_in(text, error) \
    io_fail_in(error, "%s:%zu", io_text_name(text), io_text_line_number(text))

/* The line and column, from 1, of a byte of what io_text_all() gave. */
void io_text_locate(const char *all, size_t offset, size_t *line, size_t *column);

#endif
