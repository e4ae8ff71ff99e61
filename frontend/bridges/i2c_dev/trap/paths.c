/* The calls that name a path. It is their first argument here. */
#include "frontend/bridges/i2c_dev/trap/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static struct statx_timestamp timestamp(struct timespec time) {
    return (struct statx_timestamp){time.tv_sec, (uint32_t)time.tv_nsec};
}

static struct statx extend(const struct stat *status) {
    return (struct statx){
        .stx_mask = STATX_BASIC_STATS,
        .stx_blksize = (uint32_t)status->st_blksize,
        .stx_nlink = (uint32_t)status->st_nlink,
        .stx_uid = status->st_uid,
        .stx_gid = status->st_gid,
        .stx_mode = (uint16_t)status->st_mode,
        .stx_ino = status->st_ino,
        .stx_size = (uint64_t)status->st_size,
        .stx_blocks = (uint64_t)status->st_blocks,
        .stx_atime = timestamp(status->st_atim),
        .stx_ctime = timestamp(status->st_ctim),
        .stx_mtime = timestamp(status->st_mtim),
        .stx_rdev_major = major(status->st_rdev),
        .stx_rdev_minor = minor(status->st_rdev),
        .stx_dev_major = major(status->st_dev),
        .stx_dev_minor = minor(status->st_dev),
    };
}

static int64_t describe(const stopped_call *call, const tree_entry *entry) {
    const bool is_extended = call->type->kind == CALL_STATX;
    const uint64_t flags =
        call->type->subject == BY_PATH ? 0 : call->arguments[is_extended ? 1 : 2];
    const bool keeps_links = call->type->keeps_links || flags & AT_SYMLINK_NOFOLLOW;
    struct stat status;
    if (entry->kind == ENTRY_NODE) {
        tree_describe_node(&call->trap->tree, entry->node, &status);
    } else if ((keeps_links ? lstat : stat)(entry->stand_in, &status) != 0) {
        return -errno;
    }
    const struct statx extended = extend(&status);
    return is_extended ? caller_write(call, call->arguments[3], &extended, sizeof extended)
                       : caller_write(call, call->arguments[1], &status, sizeof status);
}

static int64_t open_entry(const stopped_call *call, const tree_entry *entry) {
    const int flags = (int)call->arguments[1];
    if (entry->kind == ENTRY_NODE) {
        return files_open(call, entry->node, flags);
    }
    if (flags & O_PATH || (flags & O_ACCMODE) != O_RDONLY) {
        return flags & O_PATH ? CALL_GOES_ON : -EACCES;
    }
    const int fd = open(entry->stand_in, O_RDONLY | O_CLOEXEC | (flags & O_DIRECTORY));
    return fd < 0 ? -errno : caller_take_fd(call, fd, 0, flags & O_CLOEXEC);
}

static int64_t read_link(const stopped_call *call, const tree_entry *entry) {
    char target[PATH_MAX];
    const size_t room = (uint32_t)call->arguments[2];
    if (entry->kind == ENTRY_NODE) {
        return -EINVAL;
    }
    const ssize_t bytes = readlink(entry->stand_in, target, room < PATH_MAX ? room : PATH_MAX);
    if (bytes < 0) {
        return -errno;
    }
    return caller_write(call, call->arguments[1], target, (size_t)bytes) < 0 ? -EFAULT : bytes;
}

/* The C library's fstat() names its descriptor as a folder, with an empty path. */
static void find_entry(const stopped_call *call, int folder_fd, tree_entry *entry) {
    const call_kind kind = call->type->kind;
    char path[PATH_MAX] = "";
    entry->kind = ENTRY_REAL;
    if (call->arguments[0] != 0 && !caller_read_path(call, call->arguments[0], path)) {
        return;
    }
    if (folder_fd == AT_FDCWD) {
        tree_find(&call->trap->tree, call->pid, path, kind == CALL_OPEN, entry);
    } else if (!*path && (kind == CALL_STAT || kind == CALL_STATX)) {
        const open_file *file = caller_file(call, folder_fd);
        if (file && !file->request) {
            entry->kind = ENTRY_NODE;
            entry->node = file->node;
        }
    }
}

int64_t paths_answer(stopped_call *call, int folder_fd) {
    tree_entry entry;
    find_entry(call, folder_fd, &entry);
    if (entry.kind == ENTRY_REAL) {
        return CALL_GOES_ON;
    }
    const int mode = (int)call->arguments[1];
    switch (call->type->kind) {
    case CALL_OPEN:
        return open_entry(call, &entry);
    case CALL_ACCESS:
        return (entry.kind == ENTRY_NODE ? !(mode & X_OK) : access(entry.stand_in, mode) == 0)
                   ? 0
                   : -EACCES;
    case CALL_READLINK:
        return read_link(call, &entry);
    case CALL_ATTRIBUTE:
        return -ENODATA;
    default:
        return describe(call, &entry);
    }
}
