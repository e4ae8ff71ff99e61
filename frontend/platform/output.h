/* Output files that replace an existing one only once they are complete.
 *
 * The bytes go to a file without a name in the same folder, which gets the name at the end. So a
 * failure, an exit or a signal leaves nothing behind. "-" (standard output), devices and FIFOs are
 * written directly. */
#ifndef PLATFORM_OUTPUT_H
#define PLATFORM_OUTPUT_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <stdio.h>

typedef struct io_output io_output;

io_output *io_output_open(const char *path, io_error *error);
bool io_output_write(io_output *output, const void *bytes, size_t size, io_error *error);
/* Whether that was the cause of a failure, as with `| head`. It is no fault of the user's. */
bool io_reader_has_gone(const io_error *error);

/* For fprintf() and libraries. Call io_output_ok() after each batch of writes, to stop early. */
FILE *io_output_stream(io_output *output);
bool io_output_ok(io_output *output, io_error *error);
/* The path, or "standard output". */
const char *io_output_name(const io_output *output);

/* Each of these frees the output, whatever the result. */
bool io_output_finish(io_output *output, io_error *error);
void io_output_discard(io_output *output); /* takes NULL */

/* Opens, writes and finishes. */
bool io_write_file(const char *path, const void *bytes, size_t size, io_error *error);

#endif
