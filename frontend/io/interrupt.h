/* Ctrl-C, SIGTERM, SIGHUP and closed pipes.
 *
 * Normally a signal removes the unfinished outputs and ends the program at once, so a command need
 * do nothing. A closed pipe never kills: the write fails. */
#ifndef IO_INTERRUPT_H
#define IO_INTERRUPT_H

#include <stdbool.h>

/* main() calls this. */
void io_interrupt_install(void);

/* For a command that has more to tidy, such as a socket: from now on the first signal only sets
 * the flag, and makes a blocked system call fail with EINTR. A second still ends the program. */
void io_interrupt_defer(void);

/* Whether to stop: a deferred signal has come, or the reader of an output has gone. Cheap. */
bool io_interrupted(void);

bool io_pipe_closed(void);
void io_set_pipe_closed(void);

/* Has a file removed if the program ends before io_temporary_forget(). `path` must last as long. */
void io_temporary_remember(const char *path);
void io_temporary_forget(const char *path);

#endif
