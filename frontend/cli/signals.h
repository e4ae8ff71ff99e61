/* Ctrl-C, SIGTERM, SIGHUP and closed pipes.
 *
 * Normally a signal ends the program at once. Unfinished outputs have no name yet, so they go with
 * it and a command need do nothing. A closed pipe never kills: the write fails. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include <stdbool.h>

/* main() calls this. */
void cli_catch_signals(void);

/* For a command that has more to tidy, such as a socket: from now on the first signal only sets
 * the flag, and makes a blocked system call fail with EINTR. A second still ends the program. */
void cli_defer_signals(void);

/* Has a socket removed if a signal ends the program. `path` must last until the second call. */
void cli_remove_on_signal(const char *path);
void cli_keep_on_signal(const char *path);

/* Whether to stop: a deferred signal has come, or the reader of an output has gone. Cheap. */
bool cli_interrupted(void);

/* Whether the reader of standard output has gone. */
bool cli_pipe_closed(void);

#endif
