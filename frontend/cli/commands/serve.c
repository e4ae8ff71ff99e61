/* linelock serve */
#include "frontend/bridges/usb/served.h"
#include "frontend/bridges/virtio/virtio.h"
#include "frontend/cli/command.h"
#include "frontend/cli/host.h"
#include "frontend/cli/signals.h"

static const served_device *const devices[] = {&served_tiny_usb, &served_em2860, &served_em2882,
                                               &served_board};

static const char *device_name(size_t index) {
    return index < IO_COUNT(devices) ? devices[index]->name : NULL;
}

static void mark_sockets(const live_server *server, void (*mark)(const char *path)) {
    for (size_t i = 0; i < server->port_count; i++) {
        mark(server->ports[i].socket.address.sun_path);
    }
}

static int run_server(live *board, const flag_set *arguments, io_error *error) {
    const served_device *device = devices[flag_number(arguments, "device", 0)];
    live_server server = {board};
    io_buffer qemu_arguments = {0};
    void *state = NULL;
    cli_defer_signals();
    const bool is_open = device->open(device, &server, flag_text(arguments, "socket", NULL), &state,
                                      &qemu_arguments, error);
    mark_sockets(&server, cli_remove_on_signal);
    if (is_open) {
        FILE *stream = live_takes_standard_output(arguments) ? stderr : stdout;
        live_note(board,
                  "serving %s until Ctrl-C; start QEMU with these arguments:", device->product);
        fprintf(stream, "%s\n", qemu_arguments.data);
        fflush(stream);
        server_run(&server, flag_given(arguments, "once"), cli_interrupted);
    }
    server_close(&server);
    mark_sockets(&server, cli_keep_on_signal);
    if (device->close) {
        device->close(board, state);
    }
    io_buffer_free(&qemu_arguments);
    return is_open ? STATUS_OK : -STATUS_BAD_INPUT;
}

static int serve(const flag_set *arguments) {
    return live_host(arguments, run_server);
}

static const flag_spec options[] = {
    {.name = "device",
     .kind = FLAG_CHOICE,
     .value_name = "NAME",
     .choices = device_name,
     .help = "the device, by default the first"},
    {.name = "socket",
     .kind = FLAG_PATH,
     .value_name = "PATH",
     .help = "where to listen; by default among the temporary files. A board adds PATH.gpio"},
    {.name = "once", .help = "end when the first guest disconnects"},
    {0},
};

const cli_command serve_command = {
    .name = "serve",
    .summary = "offer a chip to QEMU, on a USB device or a board",
    .description =
        "Listens on a Unix socket that only you can open, and prints the arguments that connect "
        "QEMU to it. A stock Linux guest has drivers for the USB devices. i2c-tiny-usb is an I2C "
        "adapter with the chip on its bus. em2882 is a capture stick, which also takes pictures "
        "and raw VBI from the chip's pins; em2860 is the same under an older name, for which Linux "
        "is slower.\n\n"
        "board offers the bus and the reset, power-down and interrupt pins as virtio devices, for "
        "a guest with a device tree. `linelock kernel` builds and boots such a guest.\n\n"
        "Ctrl-C ends it, with the files complete and the report on standard error.",
    .groups = {{"Device", options}, LIVE_GROUPS},
    .examples = {{"serve --chip vpx3226e --socket chip.socket", "Offer an I2C adapter."},
                 {"serve --device em2882 --standard ntsc --picture moving",
                  "Offer a capture stick."}},
    .run = serve,
};
