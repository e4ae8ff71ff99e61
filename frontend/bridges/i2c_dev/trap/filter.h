/* The seccomp filter that hands a program's calls to the supervisor. */
#ifndef BRIDGES_I2C_DEV_TRAP_FILTER_H
#define BRIDGES_I2C_DEV_TRAP_FILTER_H

#include "frontend/base/error.h"

typedef enum call_kind {
    CALL_OPEN,
    CALL_STAT,
    CALL_STATX,
    CALL_ACCESS,
    CALL_READLINK,
    CALL_ATTRIBUTE,
    CALL_FSTAT,
    CALL_READ,
    CALL_WRITE,
    CALL_READV,
    CALL_WRITEV,
    CALL_IOCTL,
    CALL_FCNTL,
    CALL_DUP,
} call_kind;

/* What a call's first arguments are. */
typedef enum call_subject { BY_PATH, BY_FOLDER_AND_PATH, BY_FD, BY_IOCTL_TYPE } call_subject;

typedef struct trapped_call {
    int number;
    call_kind kind;
    call_subject subject;
    bool keeps_links; /* it does not follow a last symbolic link */
} trapped_call;

/* NULL for a call that the filter lets pass. */
const trapped_call *filter_find_call(int number);

/* Puts the calling thread, and all that it starts, under the filter. Gives the descriptor that
 * their calls come from, or -1 and errno. It is async-signal-safe. */
int filter_install(void);

/* Tries all that the supervisor needs of the system, in a process of its own. */
bool trap_is_allowed(io_error *error);

#endif
