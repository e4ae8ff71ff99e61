/* The back end's side of vhost-user, as in QEMU's docs/interop/vhost-user.rst. */
#include "frontend/bridges/virtio/virtio.h"

#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum message_kind {
    GET_FEATURES = 1,
    SET_FEATURES = 2,
    SET_OWNER = 3,
    RESET_OWNER = 4,
    SET_MEM_TABLE = 5,
    SET_VRING_NUM = 8,
    SET_VRING_ADDR = 9,
    SET_VRING_BASE = 10,
    GET_VRING_BASE = 11,
    SET_VRING_KICK = 12,
    SET_VRING_CALL = 13,
    SET_VRING_ERR = 14,
    GET_PROTOCOL_FEATURES = 15,
    SET_PROTOCOL_FEATURES = 16,
    SET_VRING_ENABLE = 18,
    GET_CONFIG = 24,
} message_kind;

enum { VERSION = 1, VERSION_MASK = 3, IS_REPLY = 4 };
enum { RING_INDEX_MASK = 0xFF, HAS_NO_FD = 0x100 };
enum { MESSAGES_A_TURN = 64, REQUESTS_A_TURN = 64 };

#define FEATURE_PROTOCOL_FEATURES (UINT64_C(1) << 30)
#define FEATURE_VERSION_1 (UINT64_C(1) << 32)
#define PROTOCOL_FEATURE_CONFIG (UINT64_C(1) << 9)

typedef struct message_header {
    uint32_t kind, flags, bytes;
} message_header;

typedef union message_payload {
    uint64_t number;
    struct {
        uint32_t index, value;
    } ring;
    struct {
        uint32_t index, flags;
        uint64_t descriptors, used, available, log;
    } addresses;
    struct {
        uint32_t count, padding;
        uint64_t regions[MEMORY_REGIONS_MAX][4];
    } table;
    struct {
        uint32_t offset, bytes, flags;
        uint8_t data[VIRTIO_CONFIG_BYTES_MAX];
    } config;
} message_payload;

typedef struct ring_signals {
    int kick_fd; /* the ring runs while it has one */
    int call_fd;
    bool is_disabled;
} ring_signals;

typedef struct connection {
    live *board;
    const virtio_device *device;
    void *state; /* the device's, while a ring runs */
    int fd;

    message_header header;
    message_payload payload;
    size_t received; /* of both */
    int fds[MEMORY_REGIONS_MAX];
    size_t fd_count;

    guest_memory memory;
    virtio_ring rings[VIRTIO_RINGS_MAX];
    ring_signals signals[VIRTIO_RINGS_MAX];
    bool has_more_to_do;
    virtio_request request;
} connection;

static void replace_fd(int *fd, int next) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = next;
}

/* ---- Rings ---- */

static void call_guest(const ring_signals *signals) {
    const uint64_t one = 1;
    if (signals->call_fd >= 0 && write(signals->call_fd, &one, sizeof one) < 0) {
        return; /* it is full of calls already, or nobody listens */
    }
}

static bool show_answers(connection *self, io_error *error) {
    for (unsigned i = 0; i < self->device->ring_count; i++) {
        if (self->rings[i].shown_used != self->rings[i].next_used) {
            if (!ring_show(&self->rings[i], error)) {
                return false;
            }
            call_guest(&self->signals[i]);
        }
    }
    return true;
}

static bool serve_ring(connection *self, unsigned index, io_error *error) {
    uint64_t kicks;
    const ring_signals *signals = &self->signals[index];
    if (server_stream_result(read(signals->kick_fd, &kicks, sizeof kicks)) < 0) {
        return io_fail(error, "the kicks of ring %u cannot be read", index);
    }
    bool found = !signals->is_disabled;
    for (unsigned i = 0; found && i < REQUESTS_A_TURN && live_lead_ns(self->board) == 0; i++) {
        if (!ring_take(&self->rings[index], &self->request, &found, error) ||
            (found && !self->device->serve(self->state, index, &self->request, error))) {
            return io_fail_in(error, "ring %u", index);
        }
    }
    self->has_more_to_do |= found;
    return true;
}

/* An answer is held back until its transfer would have ended on a real bus. */
static bool serve_rings(connection *self, io_error *error) {
    self->has_more_to_do = false;
    for (unsigned i = 0; i < self->device->ring_count; i++) {
        if (self->signals[i].kick_fd >= 0 && !serve_ring(self, i, error)) {
            return false;
        }
    }
    if (self->device->look && !self->device->look(self->state, error)) {
        return false;
    }
    if (live_lead_ns(self->board) > 0) {
        self->has_more_to_do = true;
        return true;
    }
    return show_answers(self, error);
}

/* QEMU stops the rings when the guest resets the device. */
static void stop_device(connection *self) {
    for (unsigned i = 0; i < VIRTIO_RINGS_MAX; i++) {
        replace_fd(&self->signals[i].kick_fd, -1);
        self->rings[i].shown_used = self->rings[i].next_used;
    }
    if (self->state) {
        self->device->close(self->state);
    }
    self->state = NULL;
    self->has_more_to_do = false;
}

/* ---- Messages ---- */

static bool reply(const connection *self, size_t bytes, io_error *error) {
    message_header header = {self->header.kind, VERSION | IS_REPLY, (uint32_t)bytes};
    struct iovec parts[] = {{&header, sizeof header}, {(void *)&self->payload, bytes}};
    const ssize_t sent =
        sendmsg(self->fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2}, MSG_NOSIGNAL);
    return sent == (ssize_t)(sizeof header + bytes) || io_fail(error, "it reads no replies");
}

static bool reply_number(connection *self, uint64_t number, io_error *error) {
    self->payload.number = number;
    return reply(self, sizeof number, error);
}

static bool needs_bytes(const connection *self, size_t bytes, io_error *error) {
    return self->header.bytes >= bytes ||
           io_fail(error, "it has %u bytes, and needs %zu", self->header.bytes, bytes);
}

static void forget_memory(guest_memory *memory) {
    while (memory->region_count > 0) {
        close(memory->regions[--memory->region_count].fd);
    }
}

static bool set_memory(connection *self, io_error *error) {
    const uint32_t count = self->payload.table.count;
    if (count != self->fd_count) {
        return io_fail(error, "%u regions of memory come with %zu files", count, self->fd_count);
    }
    if (!needs_bytes(self, 8 + count * sizeof self->payload.table.regions[0], error)) {
        return false;
    }
    forget_memory(&self->memory);
    for (size_t i = 0; i < count; i++) {
        const uint64_t *given = self->payload.table.regions[i];
        const memory_region region = {given[0], given[1], given[2], given[3], self->fds[i]};
        struct stat file;
        if (fstat(region.fd, &file) != 0 || !S_ISREG(file.st_mode) ||
            region.bytes > (uint64_t)file.st_size ||
            region.file_offset > (uint64_t)file.st_size - region.bytes) {
            return io_fail(error, "region %zu of memory is not within its file", i);
        }
        self->memory.regions[self->memory.region_count++] = region;
        self->fds[i] = -1;
    }
    return true;
}

static bool take_signal_fd(connection *self, int *fd, io_error *error) {
    struct stat file;
    if (self->payload.number & HAS_NO_FD) {
        replace_fd(fd, -1);
        return true;
    }
    /* An eventfd has no type of file. */
    if (self->fd_count != 1 || fstat(self->fds[0], &file) != 0 ||
        !((file.st_mode & S_IFMT) == 0 || S_ISFIFO(file.st_mode))) {
        return io_fail(error, "it needs one eventfd or pipe");
    }
    fcntl(self->fds[0], F_SETFL, O_NONBLOCK);
    replace_fd(fd, self->fds[0]);
    self->fds[0] = -1;
    return true;
}

static bool start_ring(connection *self, unsigned index, io_error *error) {
    const bool was_running = self->signals[index].kick_fd >= 0;
    if (!self->state) {
        self->state = self->device->open(self->board, self->rings);
    }
    return take_signal_fd(self, &self->signals[index].kick_fd, error) &&
           (was_running || ring_resume(&self->rings[index], error));
}

static bool set_up_ring(connection *self, io_error *error) {
    message_payload *payload = &self->payload;
    const message_kind kind = self->header.kind;
    const bool has_fd = kind >= SET_VRING_KICK && kind <= SET_VRING_ERR;
    if (!needs_bytes(self, kind == SET_VRING_ADDR ? sizeof payload->addresses : 8, error)) {
        return false;
    }
    const uint32_t index = has_fd ? payload->number & RING_INDEX_MASK : payload->ring.index;
    const uint32_t value = payload->ring.value;
    if (index >= self->device->ring_count) {
        return io_fail(error, "the device has no ring %u", index);
    }
    virtio_ring *ring = &self->rings[index];
    switch (kind) {
    case SET_VRING_NUM:
        if (value == 0 || value > RING_ENTRIES_MAX || (value & (value - 1)) != 0) {
            return io_fail(error, "a ring cannot have %u entries", value);
        }
        ring->entries = value;
        return true;
    case SET_VRING_ADDR:
        ring->descriptors = payload->addresses.descriptors;
        ring->used = payload->addresses.used;
        ring->available = payload->addresses.available;
        return true;
    case SET_VRING_BASE:
        ring->next_available = (uint16_t)value;
        return true;
    case GET_VRING_BASE:
        stop_device(self);
        payload->ring.value = ring->next_available;
        return reply(self, sizeof payload->ring, error);
    case SET_VRING_KICK:
        return start_ring(self, index, error);
    case SET_VRING_CALL:
        if (!take_signal_fd(self, &self->signals[index].call_fd, error)) {
            return false;
        }
        if (self->signals[index].kick_fd >= 0) {
            call_guest(&self->signals[index]); /* the last call may have gone to the old one */
        }
        return true;
    case SET_VRING_ENABLE:
        self->signals[index].is_disabled = value == 0;
        return true;
    default:
        return true;
    }
}

static bool send_config(connection *self, io_error *error) {
    const uint64_t offset = self->payload.config.offset, bytes = self->payload.config.bytes;
    uint8_t config[VIRTIO_CONFIG_BYTES_MAX] = {0};
    if (!self->device->describe || offset + bytes > sizeof config) {
        return io_fail(error, "the device has no such configuration");
    }
    self->device->describe(config);
    memcpy(self->payload.config.data, config + offset, (size_t)bytes);
    return reply(self, offsetof(message_payload, config.data) + (size_t)bytes, error);
}

static bool obey(connection *self, io_error *error) {
    switch (self->header.kind) {
    case GET_FEATURES:
        return reply_number(
            self, self->device->features | FEATURE_PROTOCOL_FEATURES | FEATURE_VERSION_1, error);
    case GET_PROTOCOL_FEATURES:
        return reply_number(self, self->device->describe ? PROTOCOL_FEATURE_CONFIG : 0, error);
    case SET_FEATURES:
    case SET_PROTOCOL_FEATURES:
    case SET_OWNER:
        return true;
    case RESET_OWNER:
        stop_device(self);
        return true;
    case SET_MEM_TABLE:
        return set_memory(self, error);
    case SET_VRING_NUM:
    case SET_VRING_ADDR:
    case SET_VRING_BASE:
    case GET_VRING_BASE:
    case SET_VRING_KICK:
    case SET_VRING_CALL:
    case SET_VRING_ERR:
    case SET_VRING_ENABLE:
        return set_up_ring(self, error);
    case GET_CONFIG:
        return send_config(self, error);
    default:
        return io_fail(error, "it was not offered");
    }
}

/* ---- The socket ---- */

static void forget_message(connection *self) {
    while (self->fd_count > 0) {
        replace_fd(&self->fds[--self->fd_count], -1);
    }
    self->received = 0;
    memset(&self->payload, 0, sizeof self->payload);
}

/* As server_stream_result(). Files beyond those that any message may have are dropped. */
static int receive(connection *self, void *data, size_t bytes) {
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof self->fds)];
    struct msghdr message = {.msg_iov = &(struct iovec){data, bytes},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    const int result = server_stream_result(recvmsg(self->fd, &message, MSG_CMSG_CLOEXEC));
    const struct cmsghdr *files = result > 0 ? CMSG_FIRSTHDR(&message) : NULL;
    if (files && files->cmsg_level == SOL_SOCKET && files->cmsg_type == SCM_RIGHTS) {
        for (size_t at = 0; CMSG_LEN(at + sizeof(int)) <= files->cmsg_len; at += sizeof(int)) {
            int fd;
            memcpy(&fd, CMSG_DATA(files) + at, sizeof fd);
            if (self->fd_count < IO_COUNT(self->fds)) {
                self->fds[self->fd_count++] = fd;
            } else {
                close(fd);
            }
        }
    }
    self->received += result > 0 ? (size_t)result : 0;
    return result;
}

static bool check_header(const message_header *header, io_error *error) {
    if ((header->flags & VERSION_MASK) != VERSION) {
        return io_fail(error, "a message has version %u", header->flags & VERSION_MASK);
    }
    return header->bytes <= sizeof(message_payload) ||
           io_fail(error, "a message has %u bytes", header->bytes);
}

static guest_state take_messages(connection *self, io_error *error) {
    const size_t header_bytes = sizeof self->header;
    for (unsigned i = 0; i < MESSAGES_A_TURN; i++) {
        const int result =
            self->received < header_bytes
                ? receive(self, (char *)&self->header + self->received,
                          header_bytes - self->received)
                : receive(self, (char *)&self->payload + (self->received - header_bytes),
                          header_bytes + self->header.bytes - self->received);
        if (result <= 0) {
            return result < 0 ? GUEST_CLOSED : GUEST_OPEN;
        }
        if (self->received >= header_bytes && !check_header(&self->header, error)) {
            return GUEST_REFUSED;
        }
        if (self->received >= header_bytes && self->received == header_bytes + self->header.bytes) {
            if (!obey(self, error)) {
                io_error_prefix(error, "message %u", self->header.kind);
                return GUEST_REFUSED;
            }
            forget_message(self);
        }
    }
    return GUEST_OPEN;
}

static void *connect_guest(live *board, const void *device, int fd) {
    connection *self = io_alloc(1, sizeof *self);
    self->board = board;
    self->device = device;
    self->fd = fd;
    for (unsigned i = 0; i < VIRTIO_RINGS_MAX; i++) {
        self->rings[i].memory = &self->memory;
        self->signals[i] = (ring_signals){-1, -1};
    }
    return self;
}

static guest_state pump(void *user, io_error *error) {
    connection *self = user;
    const guest_state state = take_messages(self, error);
    return state == GUEST_OPEN && self->state && !serve_rings(self, error) ? GUEST_REFUSED : state;
}

/* The socket is as good as always ready for writing, so that asks for another turn at once. */
static void watch(const void *user, struct pollfd watches[GUEST_WATCHES_MAX]) {
    const connection *self = user;
    watches[0] = (struct pollfd){self->fd, self->has_more_to_do ? POLLIN | POLLOUT : POLLIN};
    for (unsigned i = 0; i < VIRTIO_RINGS_MAX; i++) {
        watches[1 + i] = (struct pollfd){self->signals[i].kick_fd, POLLIN};
    }
}

static void disconnect(void *user) {
    connection *self = user;
    stop_device(self);
    forget_message(self);
    forget_memory(&self->memory);
    for (unsigned i = 0; i < VIRTIO_RINGS_MAX; i++) {
        replace_fd(&self->signals[i].call_fd, -1);
    }
    free(self);
}

const guest_protocol vhost_user_protocol = {"vhost-user", connect_guest, pump, watch, disconnect};
