/* Other programs, started without a shell. */
#ifndef PLATFORM_CHILD_H
#define PLATFORM_CHILD_H

#include "frontend/base/memory.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct io_child {
    pid_t pid;      /* 0 once it has ended */
    FILE *output;   /* its standard output */
    FILE *messages; /* and its standard error */
} io_child;

/* `arguments` ends with NULL; the first is looked for on the PATH. After a failure, errno is
 * ENOENT if there is no such program. It gets no input; read its output from `output`. Its messages
 * are kept for io_child_finish(). */
bool io_child_start_source(io_child *child, const char *const *arguments, io_error *error);

/* Reads its output to the end, and keeps the first `most_bytes`. False if that takes too long. */
bool io_child_read_all(io_child *child, io_buffer *output, size_t most_bytes, double seconds);

/* Each of these releases the child. */

/* Gives its exit status, or 128 plus the signal that ended it. */
int io_child_wait(io_child *child);
/* Waits, and is true if its status is 0. `error` gets the last line of its messages, if it has any.
 */
bool io_child_finish(io_child *child, io_error *error);
/* The same, but gives its status. */
int io_child_end(io_child *child, io_error *error);
/* Ends it now. Does nothing to one that has been released, or is all zeros. */
void io_child_stop(io_child *child);

#endif
