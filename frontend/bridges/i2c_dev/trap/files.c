/* The calls on a descriptor of ours. */
#include "frontend/bridges/i2c_dev/trap/internal.h"
#include "frontend/bridges/i2c_dev/trap/marks.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

enum { READ_END, WRITE_END, CHANGEABLE_FLAGS = O_APPEND | O_NONBLOCK };

/* ---- Opening and closing ---- */

/* The caller of a node gets the end to write to. That of a GPIO request reads events. */
static int add_file(const stopped_call *call, open_file file, bool closes_on_exec) {
    int ends[2];
    struct stat status;
    if (pipe2(ends, O_CLOEXEC | (file.request ? 0 : O_DIRECT)) != 0) {
        return -errno;
    }
    file.fd = ends[file.request ? WRITE_END : READ_END];
    fcntl(file.fd, F_SETFL, O_NONBLOCK);
    fstat(file.fd, &status);
    file.pipe = status.st_ino;
    const int number = caller_take_fd(call, ends[file.request ? READ_END : WRITE_END],
                                      file.request ? 0 : TRAP_FIRST_FD, closes_on_exec);
    if (number < 0) {
        close(file.fd);
    } else {
        *IO_PUSH(&call->trap->files) = file;
    }
    return number;
}

int64_t files_open(const stopped_call *call, node_kind node, int flags) {
    if (flags & O_DIRECTORY || (flags & (O_CREAT | O_EXCL)) == (O_CREAT | O_EXCL)) {
        return flags & O_DIRECTORY ? -ENOTDIR : -EEXIST;
    }
    return add_file(call, (open_file){node, .flags = flags & (O_ACCMODE | CHANGEABLE_FLAGS)},
                    flags & O_CLOEXEC);
}

static int open_request(void *user, gpio_request *request, int *event_fd) {
    const stopped_call *call = user;
    const int number = add_file(call, (open_file){NODE_GPIO, request}, true);
    if (number >= 0) {
        *event_fd = call->trap->files.items[call->trap->files.count - 1].fd;
    }
    return number;
}

void files_forget(supervisor *self, size_t index) {
    const open_file *file = &self->files.items[index];
    if (file->request) {
        gpio_request_release(file->request);
    }
    close(file->fd);
    self->files.items[index] = self->files.items[--self->files.count];
}

/* A copy stays where the filter sees it. It is a new end of the same pipe. */
static int64_t copy_file(const stopped_call *call, const open_file *file, uint64_t lowest,
                         bool closes_on_exec) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file->fd);
    const int fd = lowest <= TRAP_FIRST_FD ? open(path, O_WRONLY | O_CLOEXEC) : -1;
    if (fd < 0) {
        return CALL_GOES_ON;
    }
    fcntl(fd, F_SETFL, O_DIRECT);
    return caller_take_fd(call, fd, TRAP_FIRST_FD, closes_on_exec);
}

static int64_t manage(const stopped_call *call, open_file *file) {
    const int command = (int)call->arguments[1];
    switch (command) {
    case F_GETFL:
        return file->flags;
    case F_SETFL:
        file->flags = (file->flags & O_ACCMODE) | ((int)call->arguments[2] & CHANGEABLE_FLAGS);
        return 0;
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        return copy_file(call, file, (uint32_t)call->arguments[2], command == F_DUPFD_CLOEXEC);
    default:
        return CALL_GOES_ON;
    }
}

/* ---- Reading and writing ---- */

static bool may(const open_file *file, bool is_read) {
    return (file->flags & O_ACCMODE) != (is_read ? O_WRONLY : O_RDONLY);
}

void files_drain(supervisor *self, open_file *file) {
    uint8_t data[PIPE_BUF];
    for (ssize_t bytes; !file->request && (bytes = read(file->fd, data, sizeof data)) > 0;) {
        i2c_call call = {&self->adapter, &file->client};
        const int result = !may(file, false) ? -EBADF
                           : file->node != NODE_I2C
                               ? -EINVAL
                               : i2c_call_transfer(&call, false, data, (size_t)bytes);
        if (result < 0) {
            live_warn(self->board,
                      "a write to %s at address %02Xh failed (%s); the program was not told, "
                      "because it had redirected the descriptor",
                      self->tree.nodes[file->node], file->client.address, strerror(-result));
        }
    }
}

static int64_t transfer(stopped_call *call, open_file *file, bool is_read, uint64_t address,
                        uint64_t count) {
    uint8_t data[I2C_MESSAGE_BYTES_MAX];
    const size_t bytes = count < sizeof data ? count : sizeof data;
    if (!may(file, is_read) || file->node != NODE_I2C) {
        return may(file, is_read) ? -EINVAL : -EBADF;
    }
    if (!is_read && !caller_read(call, address, data, bytes)) {
        return -EFAULT;
    }
    i2c_call i2c = {&call->trap->adapter, &file->client};
    const int result = i2c_call_transfer(&i2c, is_read, data, bytes);
    call->lead_ns = i2c.lead_ns;
    return result > 0 && is_read && caller_write(call, address, data, bytes) < 0 ? -EFAULT : result;
}

/* i2c-dev has no vectored calls, so the kernel makes a transfer of each piece, and stops after one
 * that fails or falls short. */
static int64_t transfer_pieces(stopped_call *call, open_file *file, bool is_read) {
    struct iovec pieces[IOV_MAX];
    const size_t count = (uint32_t)call->arguments[2];
    if (count > IOV_MAX || !caller_read(call, call->arguments[1], pieces, count * sizeof *pieces)) {
        return count > IOV_MAX ? -EINVAL : -EFAULT;
    }
    int64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t bytes = pieces[i].iov_len;
        const int64_t done =
            bytes ? transfer(call, file, is_read, (uintptr_t)pieces[i].iov_base, bytes) : 0;
        if (done < 0) {
            return total > 0 ? total : done;
        }
        total += done;
        if ((size_t)done < bytes) {
            break;
        }
    }
    return total;
}

/* ---- ioctl ---- */

typedef struct file_call {
    stopped_call *call;
    open_file *file;
} file_call;

static int control(caller_memory *memory, void *user) {
    stopped_call *call = ((file_call *)user)->call;
    open_file *file = ((file_call *)user)->file;
    const unsigned command = (unsigned)call->arguments[1];
    if (file->node == NODE_GPIO) {
        return file->request
                   ? gpio_request_control(file->request, command, memory)
                   : gpiochip_control(call->trap->gpio, command, memory, open_request, call);
    }
    i2c_call i2c = {&call->trap->adapter, &file->client, memory};
    const int result = i2c_call_control(&i2c, command);
    call->lead_ns = i2c.lead_ns;
    return result;
}

int64_t files_answer(stopped_call *call) {
    open_file *file = caller_file(call, (int)call->arguments[0]);
    const call_kind kind = call->type->kind;
    struct stat status;
    if (!file || (file->request && kind != CALL_IOCTL)) {
        return CALL_GOES_ON;
    }
    switch (kind) {
    case CALL_READ:
    case CALL_WRITE:
        return transfer(call, file, kind == CALL_READ, call->arguments[1], call->arguments[2]);
    case CALL_READV:
    case CALL_WRITEV:
        return transfer_pieces(call, file, kind == CALL_READV);
    case CALL_IOCTL:
        return caller_lend_memory(call, control, &(file_call){call, file});
    case CALL_FCNTL:
        return manage(call, file);
    case CALL_DUP:
        return copy_file(call, file, 0, false);
    default:
        tree_describe_node(&call->trap->tree, file->node, &status);
        return caller_write(call, call->arguments[1], &status, sizeof status);
    }
}
