/* What a guest sends to `linelock serve --device board`. The first byte chooses the device, and
 * whether the rest is the socket's stream, or the guest's memory behind a correct set-up. */
#include "frontend/bridges/virtio/virtio.h"
#include "tests/fuzz/fuzz.h"

#include <fcntl.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { USES_GPIO = 1, IS_SET_UP = 2, IS_MEMORY = 4, IS_FRAMED = 8 };
enum { SET_MEM_TABLE = 5, SET_VRING_NUM = 8, SET_VRING_ADDR = 9, SET_VRING_KICK = 12 };
enum { MEMORY_BYTES = 1024, ENTRIES = 4, RING_BYTES = 128, TURNS_MAX = 16 };
enum { AVAILABLE_OFFSET = 64, USED_OFFSET = 80 };

static void send_message(int socket, uint32_t kind, const void *body, size_t bytes, int fd) {
    uint32_t header[] = {kind, 1, (uint32_t)bytes};
    struct iovec parts[] = {{header, sizeof header}, {(void *)body, bytes}};
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof fd)] = {0};
    const struct msghdr message = {.msg_iov = parts,
                                   .msg_iovlen = 2,
                                   .msg_control = control,
                                   .msg_controllen = fd < 0 ? 0 : sizeof control};
    struct cmsghdr *files = (struct cmsghdr *)control;
    files->cmsg_len = CMSG_LEN(sizeof fd);
    files->cmsg_level = SOL_SOCKET;
    files->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(files), &fd, sizeof fd);
    sendmsg(socket, &message, MSG_NOSIGNAL);
}

/* Every address is an offset into the memory. */
static void set_up(int socket, const virtio_device *device, int memory, int kick) {
    send_message(socket, SET_MEM_TABLE, (uint64_t[]){1, 0, MEMORY_BYTES, 0, 0}, 40, memory);
    for (uint64_t ring = 0; ring < device->ring_count; ring++) {
        const uint64_t base = ring * RING_BYTES;
        const uint64_t places[] = {ring, base, base + USED_OFFSET, base + AVAILABLE_OFFSET, 0};
        send_message(socket, SET_VRING_NUM, (uint32_t[]){(uint32_t)ring, ENTRIES}, 8, -1);
        send_message(socket, SET_VRING_ADDR, places, sizeof places, -1);
        send_message(socket, SET_VRING_KICK, &ring, sizeof ring, kick);
    }
}

/* Two bytes begin a message: its kind, with the file that it brings in the top bits; its length. */
static void send_framed(int socket, const uint8_t *data, size_t size, int memory, int kick) {
    const int fds[] = {-1, -1, memory, kick};
    while (size >= 2 && size - 2 >= data[1]) {
        send_message(socket, data[0] & 0x1F, data + 2, data[1], fds[data[0] >> 6]);
        size -= 2U + data[1];
        data += 2 + data[1];
    }
}

static int count_open_files(void) {
    int count = 0;
    for (int fd = 0; fd < 64; fd++) {
        count += fcntl(fd, F_GETFD) >= 0;
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const unsigned mode = *data++;
    size--;
    const int open_files = count_open_files();
    const virtio_device *device = mode & USES_GPIO ? &virtio_gpio : &virtio_i2c;
    const int memory = memfd_create("guest", 0), kick = eventfd(0, 0);
    int ends[2];
    fuzz_require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0 &&
                 (!(mode & IS_MEMORY) || write(memory, data, size) == (ssize_t)size) &&
                 ftruncate(memory, MEMORY_BYTES) == 0);
    if (mode & (IS_SET_UP | IS_MEMORY)) {
        set_up(ends[1], device, memory, kick);
    }
    if (mode & IS_FRAMED) {
        const size_t skipped = mode & IS_MEMORY && size > MEMORY_BYTES / 2 ? MEMORY_BYTES / 2 : 0;
        send_framed(ends[1], data + skipped, size - skipped, memory, kick);
    } else if (!(mode & IS_MEMORY)) {
        send(ends[1], data, size, MSG_NOSIGNAL);
    }

    const ll_rig_options options = {sizeof options, .ignores_environment = true,
                                    .without_pictures = true};
    ll_rig *rig = ll_rig_open_with("", &options, NULL, 0);
    fuzz_require(rig);
    live *board = live_new(rig, &(live_settings){.deterministic = true, .quiet = true});
    live_lock(board);
    void *connection = vhost_user_protocol.connect(board, device, ends[0]);
    io_error error;
    for (unsigned i = 0;
         i < TURNS_MAX && vhost_user_protocol.pump(connection, &error) == GUEST_OPEN; i++) {
    }
    vhost_user_protocol.disconnect(connection);
    live_unlock(board);
    live_free(board);
    ll_rig_discard(rig);

    /* Nothing was written past the memory's end, and no file that came was kept. */
    fuzz_require(lseek(memory, 0, SEEK_END) == MEMORY_BYTES);
    const int fds[] = {memory, kick, ends[0], ends[1]};
    for (size_t i = 0; i < IO_COUNT(fds); i++) {
        close(fds[i]);
    }
    fuzz_require(count_open_files() == open_files);
    return 0;
}
