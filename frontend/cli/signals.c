#include "frontend/cli/signals.h"

#include "frontend/base/memory.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { DOOMED_MAX = 4 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

static _Atomic(const char *) doomed[DOOMED_MAX];
static atomic_int deferred_signal;
static atomic_bool deferring, pipe_closed;

/* Dying of the signal, rather than exiting, lets a shell loop around us stop too. */
static void on_ending_signal(int number) {
    if (deferring && atomic_exchange(&deferred_signal, number) == 0) {
        return;
    }
    for (size_t i = 0; i < DOOMED_MAX; i++) {
        if (doomed[i]) {
            unlink(doomed[i]);
        }
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* A socket or a child may be the cause; only standard output means that our work is unwanted. */
static void on_broken_pipe(int number) {
    (void)number;
    int saved = errno;
    struct pollfd output = {.fd = STDOUT_FILENO};
    if (poll(&output, 1, 0) > 0) {
        pipe_closed = true;
    }
    errno = saved;
}

static void on_file_too_big(int number) {
    (void)number; /* the write fails with EFBIG, and is reported */
}

/* Unlike SIG_IGN, a handler is not passed on to the programs that we start. */
static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void cli_catch_signals(void) {
    for (size_t i = 0; i < IO_COUNT(ending_signals); i++) {
        struct sigaction before;
        sigaction(ending_signals[i], NULL, &before);
        bool under_nohup = ending_signals[i] == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup) {
            handle(ending_signals[i], on_ending_signal);
        }
    }
    handle(SIGPIPE, on_broken_pipe);
    handle(SIGXFSZ, on_file_too_big);
}

void cli_defer_signals(void) {
    deferring = true;
}

void cli_remove_on_signal(const char *path) {
    for (size_t i = 0; i < DOOMED_MAX; i++) {
        const char *vacant = NULL;
        if (atomic_compare_exchange_strong(&doomed[i], &vacant, path)) {
            return;
        }
    }
}

void cli_keep_on_signal(const char *path) {
    for (size_t i = 0; i < DOOMED_MAX; i++) {
        if (doomed[i] == path) {
            doomed[i] = NULL;
        }
    }
}

bool cli_interrupted(void) {
    return deferred_signal || pipe_closed;
}

bool cli_pipe_closed(void) {
    return pipe_closed;
}
