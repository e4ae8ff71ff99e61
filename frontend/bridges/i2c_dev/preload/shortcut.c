/* Loaded into a program under the trap, which works without it too. It does two things that the
 * filter cannot, by marking calls:
 *
 * - It reads a path, so calls on other files skip the trip to the supervisor.
 * - It knows a descriptor that dup2() took out of the filter's range.
 *
 * Each function is named by its symbol, since the headers declare several under other names. */
#include "frontend/bridges/i2c_dev/trap/marks.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#define EXPORT(type, name, symbol, parameters) \
    type name parameters __asm__(symbol);      \
    type name parameters
#define ALIAS(name, symbol, original) \
    void name(void) __asm__(symbol) __attribute__((alias(original)))

/* The C library's function of that name. */
#define NEXT(function, symbol)                      \
    static __typeof__(function) *_Atomic found;     \
    __typeof__(function) *next = found;             \
    if (!next) {                                    \
        *(void **)&next = dlsym(RTLD_NEXT, symbol); \
        found = next;                               \
    }

static void do_nothing(long a, long b, long c, long d, long e, long f, long g) {
    (void)a, (void)b, (void)c, (void)d, (void)e, (void)f, (void)g;
}

/* A mark that stayed in its register would count for the next call too. */
static long marked(long mark, long number, long a, long b, long c, long d, long e) {
    static __typeof__(do_nothing) *const volatile clear_registers = do_nothing;
    const long result = syscall(number, a, b, c, d, e, mark);
    clear_registers(0, 0, 0, 0, 0, 0, 0);
    return result;
}

/* ---- Descriptors ---- */

enum { NOT_KNOWN, OTHER, MAY_BE_OURS };

static atomic_char fd_kinds[TRAP_FIRST_FD];

/* Ours are pipes in packet mode. A wrong guess costs only time. */
static bool may_be_ours(int fd) {
    if (fd < 0 || fd >= TRAP_FIRST_FD) {
        return false;
    }
    if (fd_kinds[fd] != OTHER) {
        const int error = errno, flags = fcntl(fd, F_GETFL);
        errno = error;
        fd_kinds[fd] =
            (flags & (O_ACCMODE | O_DIRECT)) == (O_WRONLY | O_DIRECT) ? MAY_BE_OURS : OTHER;
    }
    return fd_kinds[fd] == MAY_BE_OURS;
}

static int forget(int fd) {
    if (fd >= 0 && fd < TRAP_FIRST_FD) {
        fd_kinds[fd] = NOT_KNOWN;
    }
    return fd;
}

EXPORT(int, own_dup2, "dup2", (int from, int to)) {
    NEXT(own_dup2, "dup2")
    return forget(next(from, to));
}

EXPORT(int, own_dup3, "dup3", (int from, int to, int flags)) {
    NEXT(own_dup3, "dup3")
    return forget(next(from, to, flags));
}

#define TRANSFER(name)                                                                            \
    EXPORT(long, own_##name, #name, (int fd, void *data, long count)) {                           \
        NEXT(own_##name, #name)                                                                   \
        return may_be_ours(fd) ? marked(TRAP_MARK_CATCH, SYS_##name, fd, (long)data, count, 0, 0) \
                               : next(fd, data, count);                                           \
    }

TRANSFER(read)
TRANSFER(write)
TRANSFER(readv)
TRANSFER(writev)

/* What _FORTIFY_SOURCE makes of a read() whose length is not a constant. */
EXPORT(long, checked_read, "__read_chk", (int fd, void *data, size_t count, size_t room)) {
    if (count > room) {
        abort();
    }
    return own_read(fd, data, (long)count);
}

EXPORT(int, own_fstat, "fstat", (int fd, void *status)) {
    return (int)marked(may_be_ours(fd) ? TRAP_MARK_CATCH : 0, SYS_fstat, fd, (long)status, 0, 0, 0);
}
ALIAS(own_fstat64, "fstat64", "fstat");

/* ---- Paths ---- */

static long mark_for(const char *path) {
    return path && !trap_path_may_be_ours(path) ? TRAP_MARK_PASS : 0;
}

static long at_path(long number, int folder, const char *path, long a, long b, long c) {
    return marked(mark_for(path), number, folder, (long)path, a, b, c);
}

static int open_path(int folder, const char *path, int flags, va_list arguments) {
    const bool has_mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    const long mode = has_mode ? (long)va_arg(arguments, unsigned) : 0;
    const int fd = (int)at_path(SYS_openat, folder, path, flags, mode, 0);
    return mark_for(path) ? fd : forget(fd);
}

EXPORT(int, own_open, "open", (const char *path, int flags, ...)) {
    va_list arguments;
    va_start(arguments, flags);
    const int fd = open_path(AT_FDCWD, path, flags, arguments);
    va_end(arguments);
    return fd;
}
ALIAS(own_open64, "open64", "open");

EXPORT(int, own_openat, "openat", (int folder, const char *path, int flags, ...)) {
    va_list arguments;
    va_start(arguments, flags);
    const int fd = open_path(folder, path, flags, arguments);
    va_end(arguments);
    return fd;
}
ALIAS(own_openat64, "openat64", "openat");

EXPORT(int, checked_open, "__open_2", (const char *path, int flags)) {
    return own_open(path, flags, 0);
}
ALIAS(checked_open64, "__open64_2", "__open_2");

EXPORT(int, checked_openat, "__openat_2", (int folder, const char *path, int flags)) {
    return own_openat(folder, path, flags, 0);
}
ALIAS(checked_openat64, "__openat64_2", "__openat_2");

EXPORT(int, own_fstatat, "fstatat", (int folder, const char *path, void *status, int flags)) {
    return (int)at_path(SYS_newfstatat, folder, path, (long)status, flags, 0);
}
ALIAS(own_fstatat64, "fstatat64", "fstatat");

EXPORT(int, own_stat, "stat", (const char *path, void *status)) {
    return own_fstatat(AT_FDCWD, path, status, 0);
}
ALIAS(own_stat64, "stat64", "stat");

EXPORT(int, own_lstat, "lstat", (const char *path, void *status)) {
    return own_fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}
ALIAS(own_lstat64, "lstat64", "lstat");

EXPORT(int, own_statx, "statx",
       (int folder, const char *path, int flags, unsigned mask, void *status)) {
    return (int)at_path(SYS_statx, folder, path, flags, mask, (long)status);
}

EXPORT(int, own_access, "access", (const char *path, int mode)) {
    return (int)at_path(SYS_faccessat, AT_FDCWD, path, mode, 0, 0);
}

EXPORT(int, own_faccessat, "faccessat", (int folder, const char *path, int mode, int flags)) {
    return (int)at_path(SYS_faccessat2, folder, path, mode, flags, 0);
}

EXPORT(long, own_readlink, "readlink", (const char *path, char *target, long room)) {
    return at_path(SYS_readlinkat, AT_FDCWD, path, (long)target, room, 0);
}

#define ATTRIBUTE(name)                                                                            \
    EXPORT(long, own_##name, #name, (const char *path, const char *key, void *value, long room)) { \
        return marked(mark_for(path), SYS_##name, (long)path, (long)key, (long)value, room, 0);    \
    }

ATTRIBUTE(getxattr)
ATTRIBUTE(lgetxattr)

/* ---- Streams and folders, which the C library would open behind our back ---- */

static void *close_unless(void *opened, int fd) {
    const int error = errno;
    if (!opened && fd >= 0) {
        close(fd);
    }
    errno = error;
    return opened;
}

EXPORT(FILE *, own_fopen, "fopen", (const char *path, const char *mode)) {
    if ((*mode != 'r' && *mode != 'w') || mode[1 + strspn(mode + 1, "+bet")] != '\0') {
        NEXT(own_fopen, "fopen")
        return next(path, mode);
    }
    const int access_mode = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    const int flags = (*mode == 'w' ? O_CREAT | O_TRUNC : 0) | (strchr(mode, 'e') ? O_CLOEXEC : 0);
    const int fd = own_open(path, access_mode | flags, 0666);
    return close_unless(fd < 0 ? NULL : fdopen(fd, mode), fd);
}
ALIAS(own_fopen64, "fopen64", "fopen");

EXPORT(DIR *, own_opendir, "opendir", (const char *path)) {
    const int fd = own_open(path, O_RDONLY | O_NONBLOCK | O_DIRECTORY | O_CLOEXEC);
    return close_unless(fd < 0 ? NULL : fdopendir(fd), fd);
}
