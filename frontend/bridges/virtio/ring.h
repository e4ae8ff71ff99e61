/* A guest's memory, and the split virtqueues in it (virtio 1.2, section 2.7).
 *
 * The guest is not trusted, and may change its memory at any time. So each value is read once and
 * then checked. The memory is read as a file and never mapped, so it cannot fault if it shrinks. */
#ifndef BRIDGES_VIRTIO_RING_H
#define BRIDGES_VIRTIO_RING_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <stdint.h>

enum {
    MEMORY_REGIONS_MAX = 8,
    RING_ENTRIES_MAX = 32768,
    REQUEST_PIECES_MAX = 32,
    REQUEST_BYTES_MAX = UINT16_MAX + 16, /* each way: Linux's longest I2C message, with headers */
};

typedef struct memory_region {
    uint64_t guest_address, bytes;
    uint64_t qemu_address; /* in QEMU's own process; rings are found by it */
    uint64_t file_offset;
    int fd;
} memory_region;

typedef struct guest_memory {
    memory_region regions[MEMORY_REGIONS_MAX];
    size_t region_count;
} guest_memory;

typedef struct virtio_ring {
    const guest_memory *memory;
    uint32_t entries;                      /* 0 until it is set up */
    uint64_t descriptors, used, available; /* in QEMU's process */
    uint16_t next_available, next_used;
    uint16_t shown_used; /* the guest has been told of the answers before this one */
} virtio_ring;

/* Where an answer goes. */
typedef struct virtio_reply {
    uint16_t head;
    struct {
        uint64_t address;
        uint32_t bytes;
    } pieces[REQUEST_PIECES_MAX];
    size_t piece_count;
    size_t bytes; /* of all pieces */
} virtio_reply;

typedef struct virtio_request {
    uint8_t data[REQUEST_BYTES_MAX]; /* what the guest sent */
    size_t bytes;
    virtio_reply reply;
} virtio_request;

/* Each fails if the ring is malformed. */

/* Takes up where the ring's last user left off. */
bool ring_resume(virtio_ring *ring, io_error *error);
bool ring_take(virtio_ring *ring, virtio_request *request, bool *found, io_error *error);
/* `data` fills the whole reply. The guest does not see it before ring_show(). */
bool ring_answer(virtio_ring *ring, const virtio_reply *reply, const uint8_t *data,
                 io_error *error);
bool ring_show(virtio_ring *ring, io_error *error);

/* Virtio's numbers are little-endian. */
static inline uint64_t virtio_number(const uint8_t *bytes, size_t count) {
    uint64_t value = 0;
    while (count-- > 0) {
        value = value << 8 | bytes[count];
    }
    return value;
}

#endif
