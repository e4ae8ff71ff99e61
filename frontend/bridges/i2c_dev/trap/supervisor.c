#include "frontend/bridges/i2c_dev/trap/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { OUR_END, CALLER_END };
enum { WATCH_LINK, WATCH_LISTENER, WATCH_FILES };

/* Since Linux 6.6, this lets caller and supervisor hand one processor to each other. */
#define SET_LISTENER_FLAGS SECCOMP_IOW(4, __u64)
enum { WAKES_ON_ONE_PROCESSOR = 1 };

/* ---- Passing the listener ---- */

typedef struct fd_message {
    struct msghdr header;
    struct iovec part;
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} fd_message;

static struct cmsghdr *set_up_message(fd_message *message) {
    *message = (fd_message){.header = {.msg_iov = &message->part,
                                       .msg_iovlen = 1,
                                       .msg_control = message->control,
                                       .msg_controllen = sizeof message->control},
                            .part = {&message->byte, 1}};
    return (struct cmsghdr *)message->control;
}

int supervisor_adopt_caller(void *self) {
    const int listener = filter_install();
    fd_message message;
    struct cmsghdr *files = set_up_message(&message);
    files->cmsg_len = CMSG_LEN(sizeof listener);
    files->cmsg_level = SOL_SOCKET;
    files->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(files), &listener, sizeof listener);
    return listener < 0 || sendmsg(((supervisor *)self)->link[CALLER_END], &message.header, 0) < 0
               ? errno
               : 0;
}

static bool receive_listener(supervisor *self) {
    fd_message message;
    const struct cmsghdr *files = set_up_message(&message);
    if (recvmsg(self->link[OUR_END], &message.header, MSG_CMSG_CLOEXEC) <= 0 ||
        message.header.msg_controllen == 0) {
        return false;
    }
    memcpy(&self->listener, CMSG_DATA(files), sizeof self->listener);
    ioctl(self->listener, SET_LISTENER_FLAGS, (unsigned long)WAKES_ON_ONE_PROCESSOR);
    return true;
}

/* ---- Calls ---- */

static struct seccomp_notif_resp response_to(uint64_t id, int64_t result) {
    if (result == CALL_GOES_ON) {
        return (struct seccomp_notif_resp){id, .flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE};
    }
    return (struct seccomp_notif_resp){id, result < 0 ? 0 : result, result < 0 ? (int)result : 0};
}

static int64_t answer(stopped_call *call) {
    switch (call->type->subject) {
    case BY_PATH:
        return paths_answer(call, AT_FDCWD);
    case BY_FOLDER_AND_PATH:
        return paths_answer(call, (int)*call->arguments++);
    default:
        return files_answer(call);
    }
}

static void take_call(supervisor *self) {
    struct seccomp_notif notice = {0};
    if (ioctl(self->listener, SECCOMP_IOCTL_NOTIF_RECV, &notice) != 0) {
        return; /* the caller has gone */
    }
    stopped_call call = {self, filter_find_call(notice.data.nr), notice.id, (pid_t)notice.pid,
                         notice.data.args};
    const struct seccomp_notif_resp response =
        response_to(notice.id, call.type ? answer(&call) : CALL_GOES_ON);
    if (call.lead_ns > 0) {
        *IO_PUSH(&self->held) = (held_answer){live_wall_ns() + (int64_t)call.lead_ns, response};
    } else {
        ioctl(self->listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
    }
}

/* Sends the answers that are due by then, and gives the time of the next; INT64_MAX for none. */
static int64_t send_held_answers(supervisor *self, int64_t now_ns) {
    int64_t next_ns = INT64_MAX;
    for (size_t i = self->held.count; i-- > 0;) {
        held_answer *held = &self->held.items[i];
        if (held->due_ns <= now_ns) {
            ioctl(self->listener, SECCOMP_IOCTL_NOTIF_SEND, &held->response);
            *held = self->held.items[--self->held.count];
        } else if (held->due_ns < next_ns) {
            next_ns = held->due_ns;
        }
    }
    return next_ns;
}

/* ---- The thread ---- */

static void wait_for(supervisor *self, struct pollfd *watches, size_t count) {
    const int64_t second_ns = 1000000000, now_ns = self->held.count ? live_wall_ns() : 0;
    const int64_t next_ns = send_held_answers(self, now_ns);
    const struct timespec timeout = {(next_ns - now_ns) / second_ns,
                                     (next_ns - now_ns) % second_ns};
    ppoll(watches, count, next_ns == INT64_MAX ? NULL : &timeout, NULL);
}

/* The files are looked at after the listener and attended to before it. So what a program wrote or
 * closed before a call is done before that call. */
static void serve(void *user) {
    supervisor *self = user;
    IO_ARRAY(struct pollfd) watches = {0};
    bool has_callers = true;
    for (bool goes_on = true; goes_on;) {
        watches.count = 0;
        *IO_PUSH(&watches) = (struct pollfd){self->link[OUR_END], POLLIN};
        *IO_PUSH(&watches) = (struct pollfd){has_callers ? self->listener : -1, POLLIN};
        for (size_t i = 0; i < self->files.count; i++) {
            *IO_PUSH(&watches) = (struct pollfd){self->files.items[i].fd, POLLIN};
        }
        wait_for(self, watches.items, watches.count);
        for (size_t i = self->files.count; i-- > 0;) {
            const int events = watches.items[WATCH_FILES + i].revents;
            if (events & POLLIN) {
                files_drain(self, &self->files.items[i]);
            }
            if (events & (POLLHUP | POLLERR)) {
                files_forget(self, i);
            }
        }
        if (watches.items[WATCH_LISTENER].revents & POLLIN) {
            take_call(self);
        }
        has_callers &= !(watches.items[WATCH_LISTENER].revents & POLLHUP);
        goes_on = !watches.items[WATCH_LINK].revents || receive_listener(self);
    }
    free(watches.items);
}

static void *run_thread(void *user) {
    supervisor *self = user;
    if (!io_guarded(serve, self)) {
        live_warn(self->board, "out of memory");
        live_end(self->board);
        close(self->listener); /* so that no call waits for ever */
        self->listener = -1;
    }
    return NULL;
}

/* Signals are left to the other threads, so none cuts a call of ours short. */
static int start_thread(supervisor *self) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int failure = pthread_create(&self->thread, NULL, run_thread, self);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}

static void free_supervisor(supervisor *self) {
    const int fds[] = {self->link[OUR_END], self->link[CALLER_END], self->listener};
    for (size_t i = 0; i < IO_COUNT(fds); i++) {
        if (fds[i] >= 0) {
            close(fds[i]);
        }
    }
    gpiochip_free(self->gpio);
    tree_close(&self->tree);
    free(self->files.items);
    free(self->held.items);
    free(self);
}

supervisor *supervisor_open(live *board, const exec_plan *plan, io_error *error) {
    device_tree tree;
    if (!tree_open(&tree, plan->bus, plan->gpiochip, error)) {
        return NULL;
    }
    supervisor *self = io_alloc(1, sizeof *self);
    *self = (supervisor){board,
                         tree,
                         {PTHREAD_MUTEX_INITIALIZER, {board}, plan->claimed_address},
                         gpiochip_new(board, tree.numbers[NODE_GPIO]),
                         {-1, -1},
                         -1};
    const int failure = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, self->link) != 0
                            ? errno
                            : start_thread(self);
    if (failure) {
        io_error_set(error, "cannot start the thread that answers calls: %s", strerror(failure));
        free_supervisor(self);
        return NULL;
    }
    return self;
}

/* ---- Afterwards ---- */

static bool has_callers(int listener, int timeout_ms) {
    struct pollfd watch = {listener, POLLIN};
    return poll(&watch, 1, timeout_ms) <= 0 || !(watch.revents & (POLLHUP | POLLNVAL));
}

/* It keeps nothing open that somebody could be waiting on. */
static _Noreturn void let_all_calls_go_on(int listener) {
    setsid();
    signal(SIGTERM, SIG_DFL);
    dup2(listener, STDIN_FILENO);
    syscall(SYS_close_range, STDOUT_FILENO, ~0U, 0);
    while (has_callers(STDIN_FILENO, -1)) {
        struct seccomp_notif notice = {0};
        if (ioctl(STDIN_FILENO, SECCOMP_IOCTL_NOTIF_RECV, &notice) == 0) {
            const struct seccomp_notif_resp response = response_to(notice.id, CALL_GOES_ON);
            ioctl(STDIN_FILENO, SECCOMP_IOCTL_NOTIF_SEND, &response);
        }
    }
    _exit(STATUS_OK);
}

void supervisor_close(supervisor *self) {
    shutdown(self->link[CALLER_END], SHUT_WR);
    pthread_join(self->thread, NULL);
    send_held_answers(self, INT64_MAX);
    while (self->files.count > 0) {
        files_drain(self, &self->files.items[0]);
        files_forget(self, 0);
    }
    if (self->listener >= 0 && has_callers(self->listener, 0) && fork() == 0) {
        let_all_calls_go_on(self->listener);
    }
    free_supervisor(self);
}
