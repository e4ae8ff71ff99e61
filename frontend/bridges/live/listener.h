/* A Unix socket that only its owner can open. */
#ifndef BRIDGES_LIVE_LISTENER_H
#define BRIDGES_LIVE_LISTENER_H

#include "frontend/base/error.h"

#include <sys/un.h>

typedef struct listener {
    int fd; /* never blocks */
    struct sockaddr_un address;
} listener;

/* With no `path`, the socket gets a name among the temporary files. A socket that nobody listens
 * on any more is replaced; anything else at the path is an error. Do not move `self` while open. */
bool listener_open(listener *self, const char *path, io_error *error);

/* Removes the socket. */
void listener_close(listener *self);

#endif
