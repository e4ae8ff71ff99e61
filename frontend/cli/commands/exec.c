/* linelock exec */
#include "frontend/base/memory.h"
#include "frontend/bridges/i2c_dev/node.h"
#include "frontend/cli/command.h"
#include "frontend/cli/host.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { BUS = 1, BUS_MAX = 0xFFFFF };
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 }; /* a shell's */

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
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, the program's status would be lost */
}

/* As env(1) does, this leaves a script with no #! line to the shell. Gives 0 or an error number. */
static int spawn(const flag_set *arguments, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *attributes, char **environment, pid_t *pid) {
    static const char *const shell[] = {"/bin/sh", "-c", "exec \"$0\" \"$@\""};
    char **words = io_alloc(IO_COUNT(shell) + arguments->operand_count + 1, sizeof *words);
    char **own_words = words + IO_COUNT(shell);
    memcpy(words, shell, sizeof shell);
    memcpy(own_words, arguments->operands, arguments->operand_count * sizeof *words);
    int failure = posix_spawnp(pid, own_words[0], actions, attributes, own_words, environment);
    if (failure == ENOEXEC) {
        failure = posix_spawn(pid, words[0], actions, attributes, words, environment);
    }
    free(words);
    return failure;
}

static int start_program(const flag_set *arguments, char **environment, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (live_takes_standard_output(arguments)) {
        posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    }
    sigset_t ignored_by_us;
    sigemptyset(&ignored_by_us);
    sigaddset(&ignored_by_us, SIGPIPE);
    sigaddset(&ignored_by_us, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_by_us);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    const int failure = spawn(arguments, &actions, &attributes, environment, pid);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

static int wait_for_program(live *board, pid_t pid) {
    bool stopped_by_us = false;
    int status = 0;
    while (waitpid(pid, &status, WNOHANG) == 0) {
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
    if (stopped_by_us) {
        return STATUS_OK; /* the reason for stopping it has a status of its own */
    }
    return WIFSIGNALED(status) ? STATUS_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

static int run_program(live *board, const flag_set *arguments, io_error *error) {
    catch_signals();
    i2c_node *node = i2c_node_open(board, (unsigned)flag_number(arguments, "bus", BUS), error);
    if (!node) {
        return -STATUS_BAD_INPUT;
    }
    pid_t pid;
    const int failure = start_program(arguments, i2c_node_environment(node), &pid);
    const int status = failure ? 0 : wait_for_program(board, pid);
    i2c_node_close(node);
    if (!failure) {
        return status;
    }
    io_error_set(error, "%s: %s", arguments->operands[0], strerror(failure));
    return failure == ENOENT ? -STATUS_NOT_FOUND : -STATUS_CANNOT_RUN;
}

static int exec(const flag_set *arguments) {
    return live_host(arguments, run_program);
}

static const flag_spec options[] = {
    {.name = "bus",
     .kind = FLAG_NUMBER,
     .value_name = "N",
     .max = BUS_MAX,
     .help = "the number in /dev/i2c-N (1)"},
    {0},
};

const cli_command exec_command = {
    .name = "exec",
    .summary = "run a program with a live chip behind /dev/i2c-N",
    .description =
        "The program and its children share one chip, which runs by the wall clock while they do. "
        "They need no change and no privileges, but must be dynamically linked.\n\n"
        "Diagnostics and the report go to standard error. The exit status is the program's; if "
        "that is 0, it is the run's own.",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .operands_end_options = true,
    .groups = {{"Device", options}, {"Bus", session_bus_options}, LIVE_GROUPS},
    .examples = {{"exec --chip tvp5150am1 --bus 9 -- i2cdetect -y 9", "Find the chip."},
                 {"exec --bus 9 -o out.y4m --save-vector run.json -- ./driver",
                  "Keep the pictures that a driver gets, and its traffic as a vector."}},
    .run = exec,
};
