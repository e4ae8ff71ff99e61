#include "frontend/io/interrupt.h"

#include "frontend/io/memory.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { TEMPORARIES_MAX = 1024 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

static _Atomic(const char *) temporaries[TEMPORARIES_MAX];
static atomic_int deferred_signal;
static atomic_bool deferring, pipe_closed;

void io_temporary_remember(const char *path) {
    for (size_t i = 0; i < TEMPORARIES_MAX; i++) {
        const char *vacant = NULL;
        if (atomic_compare_exchange_strong(&temporaries[i], &vacant, path))
            return;
    }
}

void io_temporary_forget(const char *path) {
    for (size_t i = 0; i < TEMPORARIES_MAX; i++)
        if (temporaries[i] == path)
            temporaries[i] = NULL;
}

static void remove_temporaries(void) {
    for (size_t i = 0; i < TEMPORARIES_MAX; i++) {
        const char *path = temporaries[i];
        if (path)
            unlink(path);
    }
}

/* Dying of the signal, rather than exiting, lets a shell loop around us stop too. */
static void on_ending_signal(int number) {
    if (deferring && atomic_exchange(&deferred_signal, number) == 0)
        return;
    remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

/* A socket or a child may be the cause; only standard output means that our work is unwanted. */
static void on_broken_pipe(int number) {
    (void)number;
    int saved = errno;
    struct pollfd output = {.fd = STDOUT_FILENO};
    if (poll(&output, 1, 0) > 0)
        pipe_closed = true;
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

void io_interrupt_install(void) {
    for (size_t i = 0; i < IO_COUNT(ending_signals); i++) {
        struct sigaction before;
        sigaction(ending_signals[i], NULL, &before);
        bool under_nohup = ending_signals[i] == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup)
            handle(ending_signals[i], on_ending_signal);
    }
    handle(SIGPIPE, on_broken_pipe);
    handle(SIGXFSZ, on_file_too_big);
    atexit(remove_temporaries);
}

void io_interrupt_defer(void) {
    deferring = true;
}

bool io_interrupted(void) {
    return deferred_signal || pipe_closed;
}

bool io_pipe_closed(void) {
    return pipe_closed;
}

void io_set_pipe_closed(void) {
    pipe_closed = true;
}
