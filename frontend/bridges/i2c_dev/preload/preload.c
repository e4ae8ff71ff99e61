/* Loaded into the program, in front of libumockdev's preload library.
 *
 * That library knows a descriptor by the number that open() gave, and has one connection for it. So
 * it misses a copy made by dup() or kept across exec(), processes that share one through fork()
 * garble each other's calls, and it sees no pread(), readv() or fortified read().
 *
 * Here a descriptor is known by its file, and its calls go through a link: a second descriptor,
 * which each process opens for itself. The address and flags are kept as the file's offset, which
 * the kernel shares among copies exactly as it would share i2c-dev's settings. */
#include "frontend/bridges/i2c_dev/preload/preload.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { ADDRESS = 0x3FF, TEN_BIT = 0x400, CHECKS_PACKETS = 0x800, LINK_OFFSET = 0x10000 };

static struct {
    int (*ioctl)(int, unsigned long, ...);
    ssize_t (*read)(int, void *, size_t);
    ssize_t (*write)(int, const void *, size_t);
    ssize_t (*readv)(int, const struct iovec *, int);
    ssize_t (*writev)(int, const struct iovec *, int);
    ssize_t (*pread64)(int, void *, size_t, off64_t);
    ssize_t (*pwrite64)(int, const void *, size_t, off64_t);
    off_t (*lseek)(int, off_t, int);
    off64_t (*lseek64)(int, off64_t, int);
} next;

static struct {
    unsigned long long device, inode;
    char path[32];
} node;

static struct {
    pthread_mutex_t mutex;
    sigset_t signals; /* the mask of the thread that holds the mutex */
    int fd;
    pid_t owner;
    long settings;
} the_link = {.mutex = PTHREAD_MUTEX_INITIALIZER, .fd = -1};

/* A signal handler may make calls too. */
static void lock_link(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_mutex_lock(&the_link.mutex);
    the_link.signals = before;
}

static void unlock_link(void) {
    const sigset_t before = the_link.signals;
    pthread_mutex_unlock(&the_link.mutex);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

#define FIND_NEXT(name) (*(void **)&next.name = dlsym(RTLD_NEXT, #name))

static void set_up(void) {
    FIND_NEXT(ioctl);
    FIND_NEXT(read);
    FIND_NEXT(write);
    FIND_NEXT(readv);
    FIND_NEXT(writev);
    FIND_NEXT(pread64);
    FIND_NEXT(pwrite64);
    FIND_NEXT(lseek);
    FIND_NEXT(lseek64);
    char *text = getenv(PRELOAD_NODE_VARIABLE);
    if (text) {
        node.device = strtoull(text, &text, 10);
        node.inode = strtoull(text, &text, 10);
        snprintf(node.path, sizeof node.path, "%s", text + (*text == ' '));
    }
    pthread_atfork(lock_link, unlock_link, unlock_link);
}

/* Every call begins here, and some come before any constructor. */
static bool is_node(int fd) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const int error = errno;
    pthread_once(&once, set_up);
    struct stat64 file;
    const bool found = node.path[0] && fstat64(fd, &file) == 0 && file.st_dev == node.device &&
                       file.st_ino == node.inode;
    errno = error;
    return found;
}

__attribute__((constructor)) static void set_up_before_threads_and_handlers(void) {
    is_node(-1);
}

static int fail(int error) {
    errno = error;
    return -1;
}

/* ---- The link ---- */

/* The program may have closed it, and reused its number. */
static bool open_link(void) {
    const bool exists = is_node(the_link.fd) && next.lseek(the_link.fd, 0, SEEK_CUR) == LINK_OFFSET;
    if (exists && the_link.owner == getpid()) {
        return true;
    }
    if (exists) {
        close(the_link.fd);
    }
    the_link.fd = open(node.path, O_RDWR | O_CLOEXEC);
    the_link.owner = getpid();
    the_link.settings = 0;
    return is_node(the_link.fd) && next.lseek(the_link.fd, LINK_OFFSET, SEEK_SET) == LINK_OFFSET;
}

/* Locks the link, and makes it stand for `fd`. Gives its descriptor, or -1 if the node has gone. */
static int take_link(int fd) {
    lock_link();
    if (!open_link()) {
        unlock_link();
        return fail(ENODEV);
    }
    const long settings = (long)next.lseek(fd, 0, SEEK_CUR);
    if (settings != the_link.settings) {
        next.ioctl(the_link.fd, I2C_TENBIT, 1L); /* so that any address is taken */
        next.ioctl(the_link.fd, I2C_SLAVE_FORCE, settings & ADDRESS);
        next.ioctl(the_link.fd, I2C_TENBIT, settings & TEN_BIT);
        next.ioctl(the_link.fd, I2C_PEC, settings & CHECKS_PACKETS);
        the_link.settings = settings;
    }
    return the_link.fd;
}

static void keep_setting(int fd, long mask, long value) {
    the_link.settings = (the_link.settings & ~mask) | (value & mask);
    next.lseek(fd, the_link.settings, SEEK_SET);
}

/* ---- The calls ---- */

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    const long value = va_arg(arguments, long);
    va_end(arguments);
    if (!is_node(fd)) {
        return next.ioctl(fd, request, value);
    }
    if (request == FIOCLEX || request == FIONCLEX) {
        return fcntl(fd, F_SETFD, request == FIOCLEX ? FD_CLOEXEC : 0);
    }

    const int link_fd = take_link(fd);
    if (link_fd < 0) {
        return -1;
    }
    const int result = next.ioctl(link_fd, request, value);
    if (result == 0 && (request == I2C_SLAVE || request == I2C_SLAVE_FORCE)) {
        keep_setting(fd, ADDRESS, value);
    } else if (result == 0 && (request == I2C_TENBIT || request == I2C_PEC)) {
        keep_setting(fd, request == I2C_PEC ? CHECKS_PACKETS : TEN_BIT, value ? LONG_MAX : 0);
    }
    unlock_link();
    return result;
}

/* One of `in` and `out` is used, as `access_mode` says. */
static ssize_t transfer(int fd, int access_mode, void *in, const void *out, size_t count) {
    const int opened_for = fcntl(fd, F_GETFL) & O_ACCMODE;
    if (opened_for != O_RDWR && opened_for != access_mode) {
        return fail(EBADF);
    }
    const int link_fd = take_link(fd);
    if (link_fd < 0) {
        return -1;
    }
    const ssize_t result =
        access_mode == O_RDONLY ? next.read(link_fd, in, count) : next.write(link_fd, out, count);
    unlock_link();
    return result;
}

ssize_t read(int fd, void *buf, size_t nbytes) {
    return is_node(fd) ? transfer(fd, O_RDONLY, buf, NULL, nbytes) : next.read(fd, buf, nbytes);
}

ssize_t write(int fd, const void *buf, size_t n) {
    return is_node(fd) ? transfer(fd, O_WRONLY, NULL, buf, n) : next.write(fd, buf, n);
}

/* What _FORTIFY_SOURCE makes of a read() whose length is not a constant. */
ssize_t checked_read(int fd, void *buf, size_t nbytes, size_t room) __asm__("__read_chk");
ssize_t checked_read(int fd, void *buf, size_t nbytes, size_t room) {
    if (nbytes > room) {
        abort();
    }
    return read(fd, buf, nbytes);
}

/* i2c-dev has no vectored calls, so the kernel makes a transfer of each piece, and stops after one
 * that fails or falls short. */
static ssize_t transfer_pieces(int fd, int access_mode, const struct iovec *pieces, int count) {
    if (count < 0 || count > IOV_MAX) {
        return fail(EINVAL);
    }
    ssize_t total = 0;
    for (const struct iovec *piece = pieces; piece < pieces + count; piece++) {
        if (piece->iov_len == 0) {
            continue;
        }
        const ssize_t done =
            transfer(fd, access_mode, piece->iov_base, piece->iov_base, piece->iov_len);
        if (done < 0) {
            return total > 0 ? total : done;
        }
        total += done;
        if ((size_t)done < piece->iov_len) {
            break;
        }
    }
    return total;
}

ssize_t readv(int fd, const struct iovec *iovec, int count) {
    return is_node(fd) ? transfer_pieces(fd, O_RDONLY, iovec, count) : next.readv(fd, iovec, count);
}

ssize_t writev(int fd, const struct iovec *iovec, int count) {
    return is_node(fd) ? transfer_pieces(fd, O_WRONLY, iovec, count)
                       : next.writev(fd, iovec, count);
}

/* i2c-dev pays no heed to an offset, and cannot seek. */

ssize_t pread64(int fd, void *buf, size_t nbytes, off64_t offset) {
    return is_node(fd) ? read(fd, buf, nbytes) : next.pread64(fd, buf, nbytes, offset);
}

ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset) {
    return is_node(fd) ? write(fd, buf, n) : next.pwrite64(fd, buf, n, offset);
}

ssize_t pread(int fd, void *buf, size_t nbytes, off_t offset) {
    return pread64(fd, buf, nbytes, offset);
}

ssize_t pwrite(int fd, const void *buf, size_t n, off_t offset) {
    return pwrite64(fd, buf, n, offset);
}

off64_t lseek64(int fd, off64_t offset, int whence) {
    return is_node(fd) ? fail(ESPIPE) : next.lseek64(fd, offset, whence);
}

off_t lseek(int fd, off_t offset, int whence) {
    return is_node(fd) ? fail(ESPIPE) : next.lseek(fd, offset, whence);
}
