#include "frontend/bridges/live/listener.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BACKLOG = 4, SOCKET_TYPE = SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC };

static bool choose_path(struct sockaddr_un *address, const char *path, io_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    const size_t room = sizeof address->sun_path;
    const int length =
        path ? snprintf(address->sun_path, room, "%s", path)
             : snprintf(address->sun_path, room, "%s/linelock-%ld.socket", folder, (long)getpid());
    if (length <= 0 || (size_t)length >= room) {
        return io_fail(error, "\"%s\": a socket's path must have 1 to %zu bytes",
                       path ? path : folder, room - 1);
    }
    address->sun_family = AF_UNIX;
    return true;
}

static bool clear_the_way(const struct sockaddr_un *address, io_error *error) {
    const char *path = address->sun_path;
    struct stat file;
    if (lstat(path, &file) != 0) {
        return true;
    }
    if (!S_ISSOCK(file.st_mode) || file.st_uid != geteuid()) {
        return io_fail(error, "%s: it exists, and is not a socket of yours", path);
    }
    const int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
    if (fd < 0) {
        return io_fail_errno(error, path);
    }
    const bool is_stale = connect(fd, (const struct sockaddr *)address, sizeof *address) != 0 &&
                          errno == ECONNREFUSED;
    close(fd);
    if (!is_stale) {
        return io_fail(error, "%s: another program is listening there", path);
    }
    return unlink(path) == 0 || io_fail_errno(error, path);
}

bool listener_open(listener *self, const char *path, io_error *error) {
    *self = (listener){.fd = -1};
    if (!choose_path(&self->address, path, error) || !clear_the_way(&self->address, error)) {
        return false;
    }
    path = self->address.sun_path;
    self->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
    if (self->fd < 0) {
        return io_fail_errno(error, path);
    }
    if (bind(self->fd, (const struct sockaddr *)&self->address, sizeof self->address) != 0) {
        io_error_errno(error, path);
        close(self->fd);
        return false;
    }
    /* Nobody can connect before listen(), so the mode is in place in time. */
    if (chmod(path, S_IRUSR | S_IWUSR) != 0 || listen(self->fd, BACKLOG) != 0) {
        io_error_errno(error, path);
        listener_close(self);
        return false;
    }
    return true;
}

void listener_close(listener *self) {
    unlink(self->address.sun_path);
    close(self->fd);
}
