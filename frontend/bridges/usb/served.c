#include "frontend/bridges/usb/served.h"

#include "frontend/bridges/usb/redir.h"

#include <sys/socket.h>
#include <unistd.h>

typedef struct connection {
    int fd;
    redir *guest;
} connection;

static int read_from_guest(void *user, uint8_t *bytes, int count) {
    const connection *self = user;
    return server_stream_result(recv(self->fd, bytes, (size_t)count, 0));
}

static int write_to_guest(void *user, const uint8_t *bytes, int count) {
    const connection *self = user;
    return server_stream_result(send(self->fd, bytes, (size_t)count, MSG_NOSIGNAL));
}

static void *connect_guest(live *board, const void *device, int fd) {
    connection *self = io_alloc(1, sizeof *self);
    self->fd = fd;
    self->guest = redir_new(board, device, (redir_stream){read_from_guest, write_to_guest, self});
    if (!self->guest) {
        free(self);
        return NULL;
    }
    return self;
}

static guest_state pump(void *user, io_error *error) {
    const connection *self = user;
    return redir_pump(self->guest, error);
}

static void watch(const void *user, struct pollfd watches[GUEST_WATCHES_MAX]) {
    const connection *self = user;
    watches[0].fd = self->fd;
    watches[0].events = (short)((redir_wants_to_read(self->guest) ? POLLIN : 0) |
                                (redir_wants_to_write(self->guest) ? POLLOUT : 0));
}

static void disconnect(void *user) {
    connection *self = user;
    redir_free(self->guest);
    free(self);
}

static const guest_protocol usbredir = {"usbredir", connect_guest, pump, watch, disconnect};

/* The id is this server's own, so that one guest can take the arguments of several. */
static bool open_device(const served_device *self, live_server *server, const char *path,
                        void **state, io_buffer *arguments, io_error *error) {
    usb_device *device = *state = io_alloc(1, sizeof *device);
    device->type = self->detail;
    live_lock(server->board);
    device->state = device->type->open(server->board);
    live_unlock(server->board);
    if (!(path = server_listen(server, &usbredir, device, path, error))) {
        return false;
    }
    const long id = getpid();
    io_buffer_print(arguments, "-device qemu-xhci -chardev socket,id=linelock%ld,path=", id);
    qemu_add_value(arguments, path, true);
    io_buffer_print(arguments, " -device usb-redir,chardev=linelock%ld", id);
    return true;
}

static void close_device(live *board, void *state) {
    usb_device *device = state;
    live_lock(board);
    device->type->close(device->state);
    live_unlock(board);
    free(device);
}

const served_device served_tiny_usb = {"i2c-tiny-usb", "an i2c-tiny-usb adapter", &tiny_usb_type,
                                       open_device, close_device};
const served_device served_em2860 = {"em2860", "an EM2860 capture stick", &em2860_type, open_device,
                                     close_device};
const served_device served_em2882 = {"em2882", "an EM2882 capture stick", &em2882_type, open_device,
                                     close_device};
