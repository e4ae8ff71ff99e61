/* Serving a virtual machine. Each of its devices reaches us through a port: a socket, and the
 * protocol that is spoken on it.
 *
 * A port has one guest at a time. So that a stalled one cannot keep it for ever, a newcomer takes
 * it over as soon as it speaks, or at once from a guest that has never spoken. */
#ifndef BRIDGES_LIVE_SERVER_H
#define BRIDGES_LIVE_SERVER_H

#include "frontend/base/memory.h"
#include "frontend/bridges/live/listener.h"
#include "frontend/bridges/live/live.h"

#include <poll.h>

enum { SERVER_PORTS_MAX = 5, GUEST_WATCHES_MAX = 3 };

typedef enum guest_state { GUEST_OPEN, GUEST_CLOSED, GUEST_REFUSED } guest_state;

/* These are called with the board locked, and never block. */
typedef struct guest_protocol {
    const char *name;
    /* Gives a connection, or NULL. The socket stays the port's. */
    void *(*connect)(live *board, const void *device, int fd);
    /* Does what can be done now. GUEST_REFUSED means that the peer broke the protocol, and `error`
     * says how. */
    guest_state (*pump)(void *connection, io_error *error);
    /* What to wait for. Entries that it leaves alone are ignored. */
    void (*watch)(const void *connection, struct pollfd watches[GUEST_WATCHES_MAX]);
    void (*disconnect)(void *connection);
} guest_protocol;

typedef struct server_port {
    const guest_protocol *protocol;
    const void *device;
    listener socket;           /* its fd is -1 if the port came with its guest */
    int guest_fd, newcomer_fd; /* -1 for none */
    void *connection;
    bool guest_has_spoken, guest_has_left;
} server_port;

/* Starts as {board}. Ports are attended to in the order that they were added. */
typedef struct live_server {
    live *board;
    server_port ports[SERVER_PORTS_MAX];
    size_t port_count;
} live_server;

/* Adds a port that listens at `path`, as listener_open() does, and gives the path in full. */
const char *server_listen(live_server *self, const guest_protocol *protocol, const void *device,
                          const char *path, io_error *error);
/* Adds a port with no name, and gives its other end for a program that we start; or -1. */
int server_pair(live_server *self, const guest_protocol *protocol, const void *device,
                io_error *error);

/* Waits for at most LIVE_PERIOD_MS, and attends to every port. */
void server_turn(live_server *self);
bool server_guest_has_left(const live_server *self);
/* Takes turns until it is interrupted, the board ends, or with `once` a guest has left. */
void server_run(live_server *self, bool once, bool (*is_interrupted)(void));
/* Drops the guests and removes the sockets. */
void server_close(live_server *self);

/* What recv() or send() gave, as the bytes moved, 0 if it would block, or -1 if the peer is gone.
 */
int server_stream_result(ssize_t bytes);

/* Adds a value of a QEMU option, with its commas doubled; and if `for_shell`, quoted too. */
void qemu_add_value(io_buffer *text, const char *value, bool for_shell);

/* What `linelock serve --device` chooses. */
typedef struct served_device served_device;
struct served_device {
    const char *name;
    const char *product; /* with its article */
    const void *detail;
    /* Adds its ports at `path`, which may be NULL, and gives the arguments that connect QEMU.
     * `state` is set in either case, and goes to `close` after the server has been closed. */
    bool (*open)(const served_device *self, live_server *server, const char *path, void **state,
                 io_buffer *arguments, io_error *error);
    void (*close)(live *board, void *state); /* may be NULL */
};

#endif
