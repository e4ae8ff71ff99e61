/* The memory and the descriptors of a process whose call is stopped. */
#include "frontend/bridges/i2c_dev/trap/internal.h"
#include "frontend/bridges/i2c_dev/trap/marks.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

enum { PAGE_BYTES_MIN = 4096 };

/* ---- Memory ---- */

static void note_refusal(const stopped_call *call) {
    if ((errno == EPERM || errno == EACCES) && !call->trap->has_warned_of_memory) {
        call->trap->has_warned_of_memory = true;
        live_warn(call->trap->board,
                  "the system does not let us look into process %d, so it sees the machine's own "
                  "/dev",
                  (int)call->pid);
    }
}

bool caller_read(const stopped_call *call, uint64_t address, void *data, size_t bytes) {
    const struct iovec here = {data, bytes}, there = {(void *)(uintptr_t)address, bytes};
    const ssize_t moved = process_vm_readv(call->pid, &here, 1, &there, 1, 0);
    if (moved < 0) {
        note_refusal(call);
    }
    return moved == (ssize_t)bytes;
}

/* A caller that a signal has taken out of its call has other uses for that memory. */
int caller_write(const stopped_call *call, uint64_t address, const void *data, size_t bytes) {
    const struct iovec here = {(void *)data, bytes}, there = {(void *)(uintptr_t)address, bytes};
    return ioctl(call->trap->listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &call->id) == 0 &&
                   process_vm_writev(call->pid, &here, 1, &there, 1, 0) == (ssize_t)bytes
               ? 0
               : -EFAULT;
}

/* The page after a path's end may not be there. */
bool caller_read_path(const stopped_call *call, uint64_t address, char path[PATH_MAX]) {
    enum { STRIDE_BYTES = 256 };
    for (size_t at = 0, bytes; at + STRIDE_BYTES <= PATH_MAX; at += bytes) {
        const size_t to_page_end = PAGE_BYTES_MIN - (address + at) % PAGE_BYTES_MIN;
        bytes = to_page_end < STRIDE_BYTES ? to_page_end : STRIDE_BYTES;
        if (!caller_read(call, address + at, path + at, bytes)) {
            return false;
        }
        if (memchr(path + at, '\0', bytes)) {
            return true;
        }
    }
    return false;
}

typedef struct lent_memory {
    caller_memory memory;
    const stopped_call *call;
    struct {
        uint64_t address;
        uint8_t *data; /* and after that, what it held at first */
        size_t bytes;
    } blocks[CALLER_BLOCKS_MAX];
    size_t block_count;
} lent_memory;

static uint8_t *follow(caller_memory *memory, const uint8_t *parent, size_t offset, size_t bytes) {
    lent_memory *self = (lent_memory *)memory;
    uint64_t address = memory->argument;
    if (parent) {
        memcpy(&address, parent + offset, sizeof address);
    }
    uint8_t *data = io_alloc(2, bytes);
    if (!caller_read(self->call, address, data, bytes)) {
        free(data);
        return NULL;
    }
    memcpy(data + bytes, data, bytes);
    self->blocks[self->block_count].address = address;
    self->blocks[self->block_count].data = data;
    self->blocks[self->block_count++].bytes = bytes;
    return data;
}

int caller_lend_memory(const stopped_call *call, int (*work)(caller_memory *memory, void *user),
                       void *user) {
    lent_memory self = {{follow, call->arguments[2]}, call};
    int result = work(&self.memory, user);
    for (size_t i = 0; i < self.block_count; i++) {
        uint8_t *data = self.blocks[i].data;
        const size_t bytes = self.blocks[i].bytes;
        if (memcmp(data, data + bytes, bytes) != 0 &&
            caller_write(call, self.blocks[i].address, data, bytes) < 0) {
            result = -EFAULT;
        }
        free(data);
    }
    return result;
}

/* ---- Descriptors ---- */

static bool describe_fd(const stopped_call *call, int fd, struct stat *status) {
    char path[48];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)call->pid, fd);
    return stat(path, status) == 0;
}

open_file *caller_file(const stopped_call *call, int fd) {
    struct stat status;
    if (call->trap->files.count == 0 || !describe_fd(call, fd, &status) ||
        !S_ISFIFO(status.st_mode)) {
        return NULL;
    }
    for (size_t i = 0; i < call->trap->files.count; i++) {
        if (call->trap->files.items[i].pipe == status.st_ino) {
            return &call->trap->files.items[i];
        }
    }
    return NULL;
}

/* With the range full, or a limit on descriptors below it, any number must do. */
int caller_take_fd(const stopped_call *call, int fd, int lowest, bool closes_on_exec) {
    struct seccomp_notif_addfd request = {call->id, SECCOMP_ADDFD_FLAG_SETFD, (uint32_t)fd,
                                          .newfd_flags = closes_on_exec ? O_CLOEXEC : 0};
    struct stat status;
    int number = lowest;
    while (lowest > 0 && number <= TRAP_LAST_FD && describe_fd(call, number, &status)) {
        number++;
    }
    request.newfd = (uint32_t)number;
    if (lowest == 0 || number > TRAP_LAST_FD ||
        (number = ioctl(call->trap->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request)) < 0) {
        request.flags = request.newfd = 0;
        number = ioctl(call->trap->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request);
    }
    number = number < 0 ? -errno : number;
    close(fd);
    return number;
}
