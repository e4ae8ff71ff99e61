/* The lines of a long text file, quickly. Plain UTF-8 is cut up where it lies in a buffer; anything
 * else goes through base/text.h, whose rules hold for both. */
#ifndef FORMATS_WAVEFORM_TEXT_LINES_H
#define FORMATS_WAVEFORM_TEXT_LINES_H

#include "frontend/formats/waveform/byte_source.h"

typedef struct text_lines text_lines;

/* Reads from the start of the source, which it borrows. `is_last_time` is byte_source_rewind()'s.
 */
text_lines *text_lines_open(byte_source *source, bool is_last_time);
void text_lines_close(text_lines *self); /* takes NULL */

/* The next line that is not blank, without white space at either end. It may be changed, and lasts
 * until the next call. NULL at the end or after a failure. */
char *text_lines_next(text_lines *self);
bool text_lines_ok(const text_lines *self, io_error *error);
size_t text_lines_number(const text_lines *self); /* of the last line given, from 1 */

/* Puts "<name>:<line>: " in front of the message, and is false. */
bool text_lines_blame(const text_lines *self, io_error *error);
#define text_lines_fail(lines, error, ...) \
    (io_error_set(error, __VA_ARGS__), text_lines_blame(lines, error), io_false())

#endif
