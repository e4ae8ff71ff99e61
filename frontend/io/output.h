/* Output files that replace an existing one only once they are complete.
 *
 * The bytes go to a temporary file in the same folder, which is renamed at the end, and removed on
 * failure, at exit or on a signal. "-" (standard output), devices and FIFOs are written directly.
 */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "frontend/io/error.h"

#include <stddef.h>
#include <stdio.h>

typedef struct io_output io_output;

io_output *io_output_open(const char *path, io_error *error);
/* When a pipe's reader has gone this fails too, but io_report() then stays quiet and gives 0. */
bool io_output_write(io_output *output, const void *bytes, size_t size, io_error *error);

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
