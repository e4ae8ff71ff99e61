/* A program that runs beside a live board: the driver of `exec`, or QEMU. */
#ifndef BRIDGES_LIVE_PROGRAM_H
#define BRIDGES_LIVE_PROGRAM_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <sys/types.h>

/* As a shell gives them. */
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 };

typedef struct program_plan {
    const char *const *words; /* ends with NULL; the first is looked for on the PATH */
    char **environment;       /* NULL for ours */
    bool output_to_messages;  /* its standard output is our standard error */
    bool ends_with_us;        /* it gets SIGTERM if the calling thread is killed */
    const int *kept_fds;      /* that it inherits, though they are close-on-exec */
    size_t kept_fd_count;
    /* Runs in the new process, just before the program does. It must be async-signal-safe, and
     * gives 0 or an error number. May be NULL. */
    int (*last_step)(void *user);
    void *user;
} program_plan;

/* Gives 0 or an error number. As env(1) does, it leaves a script with no #! line to the shell. */
int program_start(const program_plan *plan, pid_t *pid);

/* Whether it has ended; `status` is then as a shell gives it. */
bool program_has_ended(pid_t pid, int *status);
int program_wait(pid_t pid);

#endif
