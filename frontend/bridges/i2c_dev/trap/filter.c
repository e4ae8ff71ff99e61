#include "frontend/bridges/i2c_dev/trap/filter.h"

#include "frontend/base/memory.h"
#include "frontend/bridges/i2c_dev/trap/marks.h"
#include "frontend/bridges/live/program.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#if defined(__x86_64__)
#define OWN_ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define OWN_ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

enum { I2C_IOCTLS = 0x0700, GPIO_IOCTLS = 0xB400, IOCTL_TYPE_MASK = 0xFF00 };
enum { WAITS_KILLABLY = 1 << 5 }; /* SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV, of Linux 5.19 */

static const trapped_call calls[] = {
    {SYS_read, CALL_READ, BY_FD},
    {SYS_write, CALL_WRITE, BY_FD},
    {SYS_openat, CALL_OPEN, BY_FOLDER_AND_PATH},
    {SYS_newfstatat, CALL_STAT, BY_FOLDER_AND_PATH},
    {SYS_statx, CALL_STATX, BY_FOLDER_AND_PATH},
    {SYS_fstat, CALL_FSTAT, BY_FD},
    {SYS_pread64, CALL_READ, BY_FD},
    {SYS_pwrite64, CALL_WRITE, BY_FD},
    {SYS_readv, CALL_READV, BY_FD},
    {SYS_writev, CALL_WRITEV, BY_FD},
    {SYS_ioctl, CALL_IOCTL, BY_IOCTL_TYPE},
    {SYS_fcntl, CALL_FCNTL, BY_FD},
    {SYS_dup, CALL_DUP, BY_FD},
    {SYS_faccessat, CALL_ACCESS, BY_FOLDER_AND_PATH},
    {SYS_faccessat2, CALL_ACCESS, BY_FOLDER_AND_PATH},
    {SYS_readlinkat, CALL_READLINK, BY_FOLDER_AND_PATH, true},
    {SYS_getxattr, CALL_ATTRIBUTE, BY_PATH},
    {SYS_lgetxattr, CALL_ATTRIBUTE, BY_PATH, true},
#ifdef SYS_open
    {SYS_open, CALL_OPEN, BY_PATH},
    {SYS_stat, CALL_STAT, BY_PATH},
    {SYS_lstat, CALL_STAT, BY_PATH, true},
    {SYS_access, CALL_ACCESS, BY_PATH},
    {SYS_readlink, CALL_READLINK, BY_PATH, true},
#endif
};

const trapped_call *filter_find_call(int number) {
    for (size_t i = 0; i < IO_COUNT(calls); i++) {
        if (calls[i].number == number) {
            return &calls[i];
        }
    }
    return NULL;
}

/* ---- The program. After a jump for each call come these lines. ---- */

enum {
    LINE_OTHER_CALL,
    LINE_IOCTL,
    LINE_FOLDER = LINE_IOCTL + 4,
    LINE_PATH = LINE_FOLDER + 2,
    LINE_FD = LINE_PATH + 2,
    LINE_PASS = LINE_FD + 5,
    LINE_CATCH,
    TAIL_LINES,
    HEAD_LINES = 3,
};

/* The low half of an argument, on a little-endian processor. */
#define LOAD(member) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, member))
#define BRANCH(line, test, value, yes, no) \
    [line] =                               \
        BPF_JUMP(BPF_JMP | (test) | BPF_K, (uint32_t)(value), (yes) - (line)-1, (no) - (line)-1)

static const struct sock_filter tail[TAIL_LINES] = {
    [LINE_OTHER_CALL] = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),

    [LINE_IOCTL] = LOAD(args[1]),
    BPF_STMT(BPF_ALU | BPF_AND | BPF_K, IOCTL_TYPE_MASK),
    BRANCH(LINE_IOCTL + 2, BPF_JEQ, I2C_IOCTLS, LINE_CATCH, LINE_IOCTL + 3),
    BRANCH(LINE_IOCTL + 3, BPF_JEQ, GPIO_IOCTLS, LINE_CATCH, LINE_PASS),

    [LINE_FOLDER] = LOAD(args[0]),
    BRANCH(LINE_FOLDER + 1, BPF_JEQ, AT_FDCWD, LINE_PATH, LINE_FD),

    [LINE_PATH] = LOAD(args[5]),
    BRANCH(LINE_PATH + 1, BPF_JEQ, TRAP_MARK_PASS, LINE_PASS, LINE_CATCH),

    [LINE_FD] = LOAD(args[5]),
    BRANCH(LINE_FD + 1, BPF_JEQ, TRAP_MARK_CATCH, LINE_CATCH, LINE_FD + 2),
    LOAD(args[0]),
    BRANCH(LINE_FD + 3, BPF_JGE, TRAP_FIRST_FD, LINE_FD + 4, LINE_PASS),
    BRANCH(LINE_FD + 4, BPF_JGT, TRAP_LAST_FD, LINE_PASS, LINE_CATCH),

    [LINE_PASS] = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    [LINE_CATCH] = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
};

static int load(const struct sock_fprog *program) {
    /* Without the last flag, a signal would make the program repeat a transfer that is under way.
     */
    const unsigned flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    const long fd = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags | WAITS_KILLABLY, program);
    return (int)(fd < 0 && errno == EINVAL
                     ? syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, program)
                     : fd);
}

int filter_install(void) {
    static const size_t lines_of[] = {[BY_PATH] = LINE_PATH,
                                      [BY_FOLDER_AND_PATH] = LINE_FOLDER,
                                      [BY_FD] = LINE_FD,
                                      [BY_IOCTL_TYPE] = LINE_IOCTL};
    struct sock_filter code[HEAD_LINES + IO_COUNT(calls) + TAIL_LINES] = {
        LOAD(arch),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, OWN_ARCHITECTURE, 0, 1 + IO_COUNT(calls)),
        LOAD(nr),
    };
    for (size_t i = 0; i < IO_COUNT(calls); i++) {
        const size_t distance = IO_COUNT(calls) - i - 1 + lines_of[calls[i].subject];
        code[HEAD_LINES + i] = (struct sock_filter)BPF_JUMP(
            BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)calls[i].number, (uint8_t)distance, 0);
    }
    memcpy(code + HEAD_LINES + IO_COUNT(calls), tail, sizeof tail);
    const struct sock_fprog program = {IO_COUNT(code), code};
    const int fd = load(&program);
    /* An ordinary user must first give up gaining privileges. */
    return fd < 0 && errno == EACCES && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 ? load(&program)
                                                                                    : fd;
}

/* ---- The trial ---- */

/* Gives 0 or an error number. A kernel that can add descriptors misses the call that we name. */
static int try_filter(void) {
    const int fd = filter_install();
    if (fd >= 0) {
        ioctl(fd, SECCOMP_IOCTL_NOTIF_ADDFD, &(struct seccomp_notif_addfd){.srcfd = (uint32_t)fd});
    }
    return fd >= 0 && errno == ENOENT ? 0 : errno;
}

bool trap_is_allowed(io_error *error) {
    int ends[2], failure = EPERM;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return io_fail_errno(error, "cannot make a socket");
    }
    const pid_t pid = fork();
    if (pid == 0) {
        close(ends[0]);
        failure = try_filter();
        send(ends[1], &failure, sizeof failure, 0);
        _exit(recv(ends[1], &failure, 1, 0) < 0);
    }
    close(ends[1]);
    int copy;
    const bool has_answered = recv(ends[0], &failure, sizeof failure, 0) > 0;
    const bool can_look =
        has_answered && process_vm_readv(pid, &(struct iovec){&copy, sizeof copy}, 1,
                                         &(struct iovec){&failure, sizeof copy}, 1, 0) > 0;
    close(ends[0]);
    if (pid > 0) {
        program_wait(pid);
    }
    if (failure == EBUSY) {
        return io_fail(error,
                       "another program, such as an outer `linelock exec`, traps system calls");
    }
    if (failure) {
        return io_fail(error, "this system does not let us trap system calls (seccomp: %s)",
                       strerror(failure));
    }
    return can_look || io_fail(error, "this system does not let us read a child's memory "
                                      "(see kernel.yama.ptrace_scope)");
}
