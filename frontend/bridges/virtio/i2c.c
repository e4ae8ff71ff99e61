/* The I2C adapter of virtio 1.2, section 5.16. A request is one message. */
#include "frontend/bridges/virtio/virtio.h"

#include <string.h>

enum { FEATURE_ZERO_LENGTH_REQUEST = 1 };
enum { HEADER_BYTES = 8, FAILS_NEXT = 1, IS_READ = 2 };
enum { MESSAGE_OK, MESSAGE_FAILED };

typedef struct adapter {
    live *board;
    virtio_ring *ring;
    bool transfer_has_failed;
    uint8_t answer[REQUEST_BYTES_MAX]; /* the bytes that were read, then the status */
} adapter;

static void *open_adapter(live *board, virtio_ring *rings) {
    adapter *self = io_alloc(1, sizeof *self);
    self->board = board;
    self->ring = rings;
    return self;
}

static void close_adapter(void *state) {
    adapter *self = state;
    ll_rig_stop(live_rig(self->board));
    free(self);
}

static bool send_message(adapter *self, virtio_request *request, uint64_t flags) {
    const uint64_t address = virtio_number(request->data, 2);
    const size_t out_count = request->bytes - HEADER_BYTES, in_count = request->reply.bytes - 1;
    /* Only a 7-bit address, in bits 7:1, can be sent. */
    if ((address & ~UINT64_C(0xFE)) != 0 || (flags & IS_READ ? out_count : in_count) > 0) {
        return false;
    }
    return (flags & IS_READ ? live_i2c_message(self->board, (uint8_t)(address >> 1), LL_I2C_READ,
                                               self->answer, in_count)
                            : live_i2c_message(self->board, (uint8_t)(address >> 1), LL_I2C_WRITE,
                                               request->data + HEADER_BYTES, out_count)) == LL_OK;
}

/* FAILS_NEXT joins messages into a transfer, with repeated STARTs. */
static bool serve(void *state, unsigned ring, virtio_request *request, io_error *error) {
    adapter *self = state;
    (void)ring;
    if (request->bytes < HEADER_BYTES || request->reply.bytes == 0) {
        return io_fail(error, "an I2C request lacks its header, or room for its status");
    }
    const uint64_t flags = virtio_number(request->data + 4, 4);
    memset(self->answer, 0xFF, request->reply.bytes);
    const bool has_failed = self->transfer_has_failed || !send_message(self, request, flags);
    if (has_failed || !(flags & FAILS_NEXT)) {
        ll_rig_stop(live_rig(self->board));
    }
    self->transfer_has_failed = has_failed && flags & FAILS_NEXT;
    self->answer[request->reply.bytes - 1] = has_failed ? MESSAGE_FAILED : MESSAGE_OK;
    return ring_answer(self->ring, &request->reply, self->answer, error);
}

/* QEMU 7.2 offers the guest both ring features without asking us. */
const virtio_device virtio_i2c = {
    .qemu_device = "vhost-user-i2c-device,indirect_desc=off,event_idx=off",
    .slot = 31,
    .features = FEATURE_ZERO_LENGTH_REQUEST,
    .ring_count = 1,
    .open = open_adapter,
    .close = close_adapter,
    .serve = serve,
};
