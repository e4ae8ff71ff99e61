/* linelock serve */
#include "frontend/base/memory.h"
#include "frontend/bridges/usb/listener.h"
#include "frontend/bridges/usb/redir.h"
#include "frontend/cli/command.h"
#include "frontend/cli/host.h"
#include "frontend/cli/signals.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static const usb_device_type *const device_types[] = {&tiny_usb_type, &em2860_type};

static const char *device_name(size_t index) {
    return index < IO_COUNT(device_types) ? device_types[index]->name : NULL;
}

/* The device has one guest at a time. So that a stalled one cannot keep it for ever, a newcomer
 * takes it over as soon as it speaks, or at once from a guest that has never spoken. */
typedef struct server {
    live *board;
    usb_device device;
    listener socket;
    int guest_fd, newcomer_fd; /* -1 for none */
    redir *guest;
    bool guest_has_spoken, guest_has_left;
} server;

/* ---- Guests. The board is locked. ---- */

static int stream_result(ssize_t bytes) {
    if (bytes < 0 && (errno == EAGAIN || errno == EINTR)) {
        return 0;
    }
    return bytes > 0 ? (int)bytes : -1;
}

static int read_from_guest(void *user, uint8_t *bytes, int count) {
    server *self = user;
    const int result = stream_result(recv(self->guest_fd, bytes, (size_t)count, 0));
    if (result > 0 && !self->guest_has_spoken) {
        self->guest_has_spoken = true;
        live_note(self->board, "a guest has connected");
    }
    return result;
}

static int write_to_guest(void *user, const uint8_t *bytes, int count) {
    const server *self = user;
    return stream_result(send(self->guest_fd, bytes, (size_t)count, MSG_NOSIGNAL));
}

static void close_fd(int *fd) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = -1;
}

static void drop_guest(server *self) {
    redir_free(self->guest);
    close_fd(&self->guest_fd);
    self->guest = NULL;
    self->guest_has_spoken = false;
}

static void admit_newcomer(server *self) {
    if (self->guest_has_spoken) {
        live_note(self->board, "another guest takes the device over");
    }
    drop_guest(self);
    self->guest_fd = self->newcomer_fd;
    self->newcomer_fd = -1;
    self->guest = redir_new(self->board, &self->device,
                            (redir_stream){read_from_guest, write_to_guest, self});
    if (!self->guest) {
        close_fd(&self->guest_fd);
    }
}

static void attend_to_newcomer(server *self, bool is_knocking) {
    const int fd =
        is_knocking ? accept4(self->socket.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC) : -1;
    if (fd >= 0) {
        close_fd(&self->newcomer_fd);
        self->newcomer_fd = fd;
    }
    if (self->newcomer_fd < 0) {
        return;
    }
    uint8_t byte;
    const int heard = stream_result(recv(self->newcomer_fd, &byte, 1, MSG_PEEK));
    if (heard < 0) {
        close_fd(&self->newcomer_fd);
    } else if (heard > 0 || !self->guest_has_spoken) {
        admit_newcomer(self);
    }
}

static void attend_to_guest(server *self) {
    io_error error;
    const redir_state state = self->guest ? redir_pump(self->guest, &error) : REDIR_OPEN;
    if (state == REDIR_OPEN) {
        return;
    }
    if (state == REDIR_REFUSED) {
        cli_note("dropping a guest that broke the usbredir protocol: %s", error.message);
    } else if (self->guest_has_spoken) {
        live_note(self->board, "the guest has disconnected");
    }
    self->guest_has_left |= self->guest_has_spoken;
    drop_guest(self);
}

/* ---- The loop ---- */

enum { WATCH_SOCKET, WATCH_GUEST, WATCH_NEWCOMER, WATCHES };

static void wait_and_attend(server *self, struct pollfd watches[WATCHES], uint64_t *wait_ns) {
    const struct timespec timeout = {.tv_nsec = (long)*wait_ns};
    ppoll(watches, WATCHES, &timeout, NULL);

    live_lock(self->board);
    attend_to_guest(self);
    attend_to_newcomer(self, watches[WATCH_SOCKET].revents != 0);

    /* The guest is left alone while the bus is still busy with its last request. */
    const uint64_t period_ns = UINT64_C(1000000) * LIVE_PERIOD_MS,
                   lead_ns = live_lead_ns(self->board);
    *wait_ns = lead_ns > 0 && lead_ns < period_ns ? lead_ns : period_ns;
    watches[WATCH_GUEST] = (struct pollfd){.fd = -1};
    if (self->guest && lead_ns == 0) {
        watches[WATCH_GUEST].fd = self->guest_fd;
        watches[WATCH_GUEST].events = (short)((redir_wants_to_read(self->guest) ? POLLIN : 0) |
                                              (redir_wants_to_write(self->guest) ? POLLOUT : 0));
    }
    watches[WATCH_NEWCOMER] = (struct pollfd){.fd = self->newcomer_fd, .events = POLLIN};
    live_unlock(self->board);
}

static void serve_guests(server *self, const usb_device_type *type, bool once) {
    live_lock(self->board);
    self->device = (usb_device){type, type->open(self->board)};
    live_unlock(self->board);

    struct pollfd watches[WATCHES] = {
        {.fd = self->socket.fd, .events = POLLIN}, {.fd = -1}, {.fd = -1}};
    uint64_t wait_ns = 0;
    while (!cli_interrupted() && !(once && self->guest_has_left) && live_keep_going(self->board)) {
        wait_and_attend(self, watches, &wait_ns);
    }

    live_lock(self->board);
    close_fd(&self->newcomer_fd);
    drop_guest(self);
    type->close(self->device.state);
    live_unlock(self->board);
}

/* ---- The command ---- */

/* The path is escaped for QEMU, which doubles commas, and then for a shell. The id is this
 * server's own, so that one guest can take the arguments of several. */
static void print_qemu_arguments(FILE *stream, const char *path) {
    const long id = getpid();
    fprintf(stream, "-device qemu-xhci -chardev socket,id=linelock%ld,path=", id);
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        if (*at == ',') {
            fputc(',', stream);
        } else if (*at < 0x80 && !isalnum(*at) && !strchr("/._-+@:", *at)) {
            fputc('\\', stream);
        }
        fputc(*at, stream);
    }
    fprintf(stream, " -device usb-redir,chardev=linelock%ld\n", id);
    fflush(stream);
}

static int run_server(live *board, const flag_set *arguments, io_error *error) {
    server self = {.board = board, .guest_fd = -1, .newcomer_fd = -1};
    const usb_device_type *type = device_types[flag_number(arguments, "device", 0)];
    cli_defer_signals();
    if (!listener_open(&self.socket, flag_text(arguments, "socket", NULL), error)) {
        return -STATUS_BAD_INPUT;
    }
    cli_remove_on_signal(self.socket.address.sun_path);
    live_note(board, "serving an %s until Ctrl-C; start QEMU with these arguments:", type->product);
    print_qemu_arguments(live_takes_standard_output(arguments) ? stderr : stdout,
                         self.socket.address.sun_path);
    serve_guests(&self, type, flag_given(arguments, "once"));
    listener_close(&self.socket);
    cli_keep_on_signal(self.socket.address.sun_path);
    return STATUS_OK;
}

static int serve(const flag_set *arguments) {
    return live_host(arguments, run_server);
}

static const flag_spec options[] = {
    {.name = "device",
     .kind = FLAG_CHOICE,
     .value_name = "NAME",
     .choices = device_name,
     .help = "the USB device, by default the first"},
    {.name = "socket",
     .kind = FLAG_PATH,
     .value_name = "PATH",
     .help = "where to listen; by default among the temporary files"},
    {.name = "once", .help = "end when the first guest disconnects"},
    {0},
};

const cli_command serve_command = {
    .name = "serve",
    .summary = "offer a chip to QEMU as a USB device",
    .description =
        "Listens on a Unix socket that only you can open, and prints the arguments that connect "
        "QEMU to it. A stock Linux guest has drivers for both devices. i2c-tiny-usb is an I2C "
        "adapter with the chip on its bus. em2860 is a capture stick, which also takes pictures "
        "and raw VBI from the chip's pins.\n\n"
        "Ctrl-C ends it, with the files complete and the report on standard error.",
    .groups = {{"USB", options}, LIVE_GROUPS},
    .examples = {{"serve --chip vpx3226e --socket chip.socket", "Offer an I2C adapter."},
                 {"serve --device em2860 --standard ntsc --picture moving",
                  "Offer a capture stick."}},
    .run = serve,
};
