#include "frontend/bridges/i2c_dev/exec.h"

#include "frontend/bridges/i2c_dev/preloaded.h"
#include "frontend/bridges/i2c_dev/trap/supervisor.h"
#include "frontend/bridges/live/program.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>

static const int passed_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM};
static atomic_bool signal_is_due[NSIG];

/* The program decides what a signal means, and we end when it does. One from the terminal reaches
 * it without our help. */
static void on_signal(int number, siginfo_t *info, void *context) {
    (void)context;
    if (info->si_code != SI_KERNEL || number == SIGHUP) {
        signal_is_due[number] = true;
    }
}

static void catch_signals(void) {
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_RESTART};
    for (size_t i = 0; i < IO_COUNT(passed_signals); i++) {
        struct sigaction before;
        if (sigaction(passed_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(passed_signals[i], &action, NULL);
        }
    }
}

static int wait_for_program(live *board, pid_t pid) {
    bool stopped_by_us = false;
    int status = 0;
    while (!program_has_ended(pid, &status)) {
        for (size_t i = 0; i < IO_COUNT(passed_signals); i++) {
            if (atomic_exchange(&signal_is_due[passed_signals[i]], false)) {
                kill(pid, passed_signals[i]);
            }
        }
        if (!live_keep_going(board) && !stopped_by_us) {
            stopped_by_us = kill(pid, SIGTERM) == 0;
        }
        poll(NULL, 0, LIVE_PERIOD_MS);
    }
    return stopped_by_us ? STATUS_OK : status; /* our reason has a status of its own */
}

static int run(live *board, const program_plan *program, io_error *error) {
    pid_t pid;
    const int failure = program_start(program, &pid);
    if (!failure) {
        return wait_for_program(board, pid);
    }
    io_error_set(error, "%s: %s", program->words[0], strerror(failure));
    return failure == ENOENT ? -STATUS_NOT_FOUND : -STATUS_CANNOT_RUN;
}

#if LINELOCK_HAVE_TRAP
static int run_trapped(live *board, const exec_plan *plan, environment *variables,
                       program_plan program, io_error *error) {
    supervisor *trap = supervisor_open(board, plan, error);
    if (!trap) {
        return -STATUS_BAD_INPUT;
    }
    /* It makes system calls itself, so other preloaded libraries must come before it. */
    environment_preload(variables, "liblinelock-shortcut.so", AT_BACK);
    program.environment = variables->items;
    program.last_step = supervisor_adopt_caller;
    program.user = trap;
    const int status = run(board, &program, error);
    supervisor_close(trap);
    return status;
}
#endif

/* `error` holds the reason for this way, unless the user chose it. */
static int run_preloaded(live *board, const exec_plan *plan, environment *variables,
                         program_plan program, io_error *error) {
#if LINELOCK_HAVE_UMOCKDEV
    if (!plan->only_preloads) {
        live_warn(board,
                  "%s; so static programs, Go and C streams do not reach the chip, and there is no "
                  "gpiochip",
                  error->message);
    }
    preloaded_node *node = preloaded_node_open(board, plan, variables, error);
    if (!node) {
        return -STATUS_BAD_INPUT;
    }
    program.environment = variables->items;
    const int status = run(board, &program, error);
    preloaded_node_close(node);
    return status;
#else
    (void)board, (void)plan, (void)variables, (void)program;
    io_error_append(error, "; this build cannot preload: install libumockdev-dev and umockdev, and "
                           "build again");
    return -STATUS_BAD_INPUT;
#endif
}

static int choose_and_run(live *board, const exec_plan *plan, environment *variables,
                          io_error *error) {
    const program_plan program = {plan->words, .output_to_messages = plan->output_to_messages};
    io_error_set(error, plan->only_preloads ? "--preload"
                                            : "system calls cannot be trapped on this processor");
#if LINELOCK_HAVE_TRAP
    if (!plan->only_preloads && trap_is_allowed(error)) {
        return run_trapped(board, plan, variables, program, error);
    }
#endif
    return run_preloaded(board, plan, variables, program, error);
}

int exec_run(live *board, const exec_plan *plan, io_error *error) {
    catch_signals();
    environment variables = environment_of_ours();
    /* A driver built with ASan would otherwise refuse to start behind a preloaded library. */
    environment_add(&variables, "ASAN_OPTIONS", "verify_asan_link_order=0", AT_FRONT);
    const int status = choose_and_run(board, plan, &variables, error);
    environment_free(&variables);
    return status;
}
