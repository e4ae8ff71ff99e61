/* The device-tree board's two virtio devices, and the vhost-user protocol that carries them.
 *
 *   QEMU -> vhost_user.c (messages) -> ring.c (requests) -> i2c.c, gpio.c -> the live board
 *
 * The guest is not trusted. Whatever it sends or fails to read, memory stays bounded and no call
 * blocks. */
#ifndef BRIDGES_VIRTIO_VIRTIO_H
#define BRIDGES_VIRTIO_VIRTIO_H

#include "frontend/bridges/live/server.h"
#include "frontend/bridges/virtio/ring.h"

enum { VIRTIO_RINGS_MAX = 2, VIRTIO_CONFIG_BYTES_MAX = 256 };

/* Its functions are called with the board locked. Those with an `error` fail if the guest has
 * broken the protocol. */
typedef struct virtio_device {
    const char *qemu_device; /* its name there, with the options that it needs */
    unsigned slot;           /* among the virt machine's virtio-mmio buses, as in machine.dts */
    uint64_t features;
    unsigned ring_count;
    /* Fills in a configuration space of zeros. NULL if there is none. */
    void (*describe)(uint8_t config[VIRTIO_CONFIG_BYTES_MAX]);
    void *(*open)(live *board, virtio_ring *rings);
    void (*close)(void *state);
    bool (*serve)(void *state, unsigned ring, virtio_request *request, io_error *error);
    /* Answers the requests that waited for something to happen. May be NULL. */
    bool (*look)(void *state, io_error *error);
} virtio_device;

extern const virtio_device virtio_i2c, virtio_gpio;

/* Its device is a virtio_device. */
extern const guest_protocol vhost_user_protocol;

extern const served_device served_board;

/* The machine's options that the devices need, ending with NULL. */
extern const char *const virtio_machine_words[];
/* The value of QEMU's -device. The caller frees it. */
char *virtio_device_option(const virtio_device *device, const char *chardev);

#endif
