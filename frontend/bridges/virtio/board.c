/* How QEMU's virt machine is told of the two devices. */
#include "frontend/bridges/virtio/virtio.h"

/* clang-format off */
const char *const virtio_machine_words[] = {
    "-machine", "virt,memory-backend=memory",
    "-m", "512",
    "-object", "memory-backend-memfd,id=memory,size=512M,share=on",
    "-global", "virtio-mmio.force-legacy=false",
    NULL,
};
/* clang-format on */

char *virtio_device_option(const virtio_device *device, const char *chardev) {
    return io_format("%s,bus=virtio-mmio-bus.%u,chardev=%s", device->qemu_device, device->slot,
                     chardev);
}

static const char *add_port(live_server *server, const virtio_device *device, const char *chardev,
                            const char *path, io_buffer *arguments, io_error *error) {
    if (!(path = server_listen(server, &vhost_user_protocol, device, path, error))) {
        return NULL;
    }
    char *option = virtio_device_option(device, chardev);
    io_buffer_print(arguments, " -chardev socket,id=%s,path=", chardev);
    qemu_add_value(arguments, path, true);
    io_buffer_print(arguments, " -device %s", option);
    free(option);
    return path;
}

static bool open_board(const served_device *self, live_server *server, const char *path,
                       void **state, io_buffer *arguments, io_error *error) {
    (void)self;
    *state = NULL;
    for (const char *const *word = virtio_machine_words; *word; word++) {
        io_buffer_print(arguments, "%s%s", word == virtio_machine_words ? "" : " ", *word);
    }
    if (!(path = add_port(server, &virtio_i2c, "linelock-i2c", path, arguments, error))) {
        return false;
    }
    char *gpio_path = io_format("%s.gpio", path);
    path = add_port(server, &virtio_gpio, "linelock-gpio", gpio_path, arguments, error);
    free(gpio_path);
    return path;
}

const served_device served_board = {"board", "a device-tree board", .open = open_board};
