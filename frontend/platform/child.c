#include "frontend/platform/child.h"

#include "frontend/base/text.h"
#include "frontend/platform/progress.h"
#include "frontend/platform/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIGNAL_STATUS_BASE = 128 };

static void close_streams(io_child *child) {
    if (child->output) {
        fclose(child->output);
    }
    if (child->messages) {
        fclose(child->messages);
    }
    *child = (io_child){0};
}

static bool cannot_start(io_child *child, const char *program, int cause, io_error *error) {
    close_streams(child);
    io_error_set(error, "cannot start %s: %s", program,
                 cause == ENOENT ? "no such program is installed" : strerror(cause));
    errno = cause;
    return false;
}

bool io_child_start_source(io_child *child, const char *const *arguments, io_error *error) {
    /* A pipe for its messages could fill up and stall the child. */
    *child = (io_child){.messages = io_spool_open(error)};
    int ends[2];
    if (!child->messages || pipe2(ends, O_CLOEXEC) != 0) {
        return cannot_start(child, arguments[0], errno, error);
    }
    child->output = fdopen(ends[0], "rb");

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(child->messages), STDERR_FILENO);
    int cause = child->output ? posix_spawnp(&child->pid, arguments[0], &actions, NULL,
                                             (char *const *)arguments, environ)
                              : ENOMEM;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    return cause == 0 || cannot_start(child, arguments[0], cause, error);
}

bool io_child_read_all(io_child *child, io_buffer *output, size_t most_bytes, double seconds) {
    enum { POLL_MS = 100 };
    struct pollfd pipe_end = {fileno(child->output), POLLIN};
    for (const double deadline = io_seconds() + seconds; io_seconds() < deadline;) {
        char bytes[BUFSIZ];
        const ssize_t count =
            poll(&pipe_end, 1, POLL_MS) > 0 ? read(pipe_end.fd, bytes, sizeof bytes) : -1;
        if (count == 0) {
            return true;
        }
        const size_t room = most_bytes - output->size;
        io_buffer_add(output, bytes, count < 0 ? 0 : (size_t)count < room ? (size_t)count : room);
    }
    return false;
}

static int reap(io_child *child) {
    if (child->output) { /* or it might wait for ever for us to read */
        fclose(child->output);
    }
    child->output = NULL;
    int status = 0;
    while (child->pid > 0 && waitpid(child->pid, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFSIGNALED(status) ? SIGNAL_STATUS_BASE + WTERMSIG(status) : WEXITSTATUS(status);
}

int io_child_wait(io_child *child) {
    int status = reap(child);
    close_streams(child);
    return status;
}

bool io_child_finish(io_child *child, io_error *error) {
    return io_child_end(child, error) == 0;
}

int io_child_end(io_child *child, io_error *error) {
    int status = reap(child);
    if (status != 0) {
        io_error_set(error, "it ended with status %d", status);
    }
    if (child->messages && fseek(child->messages, 0, SEEK_SET) == 0) {
        io_text *text = io_text_from_stream("messages", child->messages);
        for (const char *line; (line = io_text_line(text));) {
            io_error_set(error, "%s", line);
        }
        io_text_close(text);
    }
    close_streams(child);
    return status;
}

void io_child_stop(io_child *child) {
    if (child->pid > 0) {
        kill(child->pid, SIGKILL);
    }
    io_child_wait(child);
}
