#include "frontend/bridges/live/server.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { WATCH_SOCKET, WATCH_NEWCOMER, WATCH_GUEST, WATCHES = WATCH_GUEST + GUEST_WATCHES_MAX };

int server_stream_result(ssize_t bytes) {
    if (bytes < 0 && (errno == EAGAIN || errno == EINTR)) {
        return 0;
    }
    return bytes > 0 ? (int)bytes : -1;
}

void qemu_add_value(io_buffer *text, const char *value, bool for_shell) {
    for (const unsigned char *at = (const unsigned char *)value; *at; at++) {
        if (*at == ',') {
            io_buffer_add(text, ",", 1);
        } else if (for_shell && *at < 0x80 && !isalnum(*at) && !strchr("/._-+@:", *at)) {
            io_buffer_add(text, "\\", 1);
        }
        io_buffer_add(text, at, 1);
    }
}

/* ---- Guests. The board is locked. ---- */

static void close_fd(int *fd) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = -1;
}

static int peek(int fd) {
    uint8_t byte;
    return server_stream_result(recv(fd, &byte, 1, MSG_PEEK));
}

/* A guest comes and goes on all ports at once, so only the first tells of it. */
static void announce(const live_server *self, const server_port *port, const char *text) {
    if (port == self->ports && port->socket.fd >= 0) {
        live_note(self->board, "%s", text);
    }
}

static void drop_guest(server_port *port) {
    if (port->connection) {
        port->protocol->disconnect(port->connection);
    }
    close_fd(&port->guest_fd);
    port->connection = NULL;
    port->guest_has_spoken = false;
}

static void admit_newcomer(const live_server *self, server_port *port) {
    if (port->guest_has_spoken) {
        announce(self, port, "another guest takes the device over");
    }
    drop_guest(port);
    port->guest_fd = port->newcomer_fd;
    port->newcomer_fd = -1;
    port->connection = port->protocol->connect(self->board, port->device, port->guest_fd);
    if (!port->connection) {
        close_fd(&port->guest_fd);
    }
}

static void attend_to_newcomer(const live_server *self, server_port *port, bool is_knocking) {
    const int fd =
        is_knocking ? accept4(port->socket.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC) : -1;
    if (fd >= 0) {
        close_fd(&port->newcomer_fd);
        port->newcomer_fd = fd;
    }
    if (port->newcomer_fd < 0) {
        return;
    }
    const int heard = peek(port->newcomer_fd);
    if (heard < 0) {
        close_fd(&port->newcomer_fd);
    } else if (heard > 0 || !port->guest_has_spoken) {
        admit_newcomer(self, port);
    }
}

static void attend_to_guest(const live_server *self, server_port *port) {
    if (!port->connection) {
        return;
    }
    if (!port->guest_has_spoken && peek(port->guest_fd) > 0) {
        port->guest_has_spoken = true;
        announce(self, port, "a guest has connected");
    }
    io_error error;
    const guest_state state = port->protocol->pump(port->connection, &error);
    if (state == GUEST_OPEN) {
        return;
    }
    if (state == GUEST_REFUSED) {
        live_warn(self->board, "dropping a guest that broke the %s protocol: %s",
                  port->protocol->name, error.message);
    } else if (port->guest_has_spoken) {
        announce(self, port, "the guest has disconnected");
    }
    port->guest_has_left |= port->guest_has_spoken || state == GUEST_REFUSED;
    drop_guest(port);
}

/* ---- Ports ---- */

static server_port *next_port(live_server *self, const guest_protocol *protocol,
                              const void *device) {
    server_port *port = &self->ports[self->port_count];
    *port = (server_port){protocol, device, {.fd = -1}, .guest_fd = -1, .newcomer_fd = -1};
    return port;
}

const char *server_listen(live_server *self, const guest_protocol *protocol, const void *device,
                          const char *path, io_error *error) {
    server_port *port = next_port(self, protocol, device);
    if (!listener_open(&port->socket, path, error)) {
        return NULL;
    }
    self->port_count++;
    return port->socket.address.sun_path;
}

int server_pair(live_server *self, const guest_protocol *protocol, const void *device,
                io_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        io_error_errno(error, "cannot make a socket");
        return -1;
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    server_port *port = next_port(self, protocol, device);
    self->port_count++;
    port->newcomer_fd = ends[0];
    live_lock(self->board);
    admit_newcomer(self, port);
    live_unlock(self->board);
    return ends[1];
}

/* The guest is left alone while the bus is still busy with its last request. */
static struct timespec choose_watches(live_server *self, struct pollfd *watches) {
    const uint64_t period_ns = UINT64_C(1000000) * LIVE_PERIOD_MS;
    const uint64_t lead_ns = live_lead_ns(self->board);
    for (size_t i = 0; i < self->port_count; i++, watches += WATCHES) {
        const server_port *port = &self->ports[i];
        watches[WATCH_SOCKET] = (struct pollfd){port->socket.fd, POLLIN};
        watches[WATCH_NEWCOMER] = (struct pollfd){port->newcomer_fd, POLLIN};
        for (size_t j = WATCH_GUEST; j < WATCHES; j++) {
            watches[j] = (struct pollfd){.fd = -1};
        }
        if (port->connection && lead_ns == 0) {
            port->protocol->watch(port->connection, watches + WATCH_GUEST);
        }
    }
    return (struct timespec){.tv_nsec =
                                 (long)(lead_ns > 0 && lead_ns < period_ns ? lead_ns : period_ns)};
}

void server_turn(live_server *self) {
    struct pollfd watches[SERVER_PORTS_MAX * WATCHES] = {0};
    live_lock(self->board);
    const struct timespec timeout = choose_watches(self, watches);
    live_unlock(self->board);

    ppoll(watches, self->port_count * WATCHES, &timeout, NULL);

    live_lock(self->board);
    for (size_t i = 0; i < self->port_count; i++) {
        attend_to_guest(self, &self->ports[i]);
        attend_to_newcomer(self, &self->ports[i], watches[i * WATCHES + WATCH_SOCKET].revents != 0);
    }
    live_unlock(self->board);
}

bool server_guest_has_left(const live_server *self) {
    bool has_left = false;
    for (size_t i = 0; i < self->port_count; i++) {
        has_left |= self->ports[i].guest_has_left;
    }
    return has_left;
}

void server_run(live_server *self, bool once, bool (*is_interrupted)(void)) {
    while (!is_interrupted() && !(once && server_guest_has_left(self)) &&
           live_keep_going(self->board)) {
        server_turn(self);
    }
}

void server_close(live_server *self) {
    live_lock(self->board);
    for (size_t i = 0; i < self->port_count; i++) {
        server_port *port = &self->ports[i];
        close_fd(&port->newcomer_fd);
        drop_guest(port);
        if (port->socket.fd >= 0) {
            listener_close(&port->socket);
        }
    }
    live_unlock(self->board);
}
