#include "frontend/bridges/live/program.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns only with an error number. */
static int become_program(const program_plan *plan) {
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    if (plan->output_to_messages) {
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    if (plan->ends_with_us) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    }
    for (size_t i = 0; i < plan->kept_fd_count; i++) {
        fcntl(plan->kept_fds[i], F_SETFD, 0);
    }
    const int failure = plan->last_step ? plan->last_step(plan->user) : 0;
    if (failure) {
        return failure;
    }
    execvpe(plan->words[0], (char *const *)plan->words,
            plan->environment ? plan->environment : environ);
    return errno;
}

int program_start(const program_plan *plan, pid_t *pid) {
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, the program's status would be lost */
    int report[2], failure = 0;
    if (pipe2(report, O_CLOEXEC) != 0) {
        return errno;
    }
    *pid = fork();
    if (*pid == 0) {
        failure = become_program(plan);
        _exit(write(report[1], &failure, sizeof failure) < 0 ? STATUS_BAD_INPUT
                                                             : STATUS_CANNOT_RUN);
    }
    failure = *pid < 0 ? errno : 0;
    close(report[1]);
    while (read(report[0], &failure, sizeof failure) < 0 && errno == EINTR) {
    }
    close(report[0]);
    if (failure && *pid > 0) {
        program_wait(*pid);
    }
    return failure;
}

static int shell_status(int status) {
    return WIFSIGNALED(status) ? STATUS_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

bool program_has_ended(pid_t pid, int *status) {
    int raw = 0;
    const bool has_ended = waitpid(pid, &raw, WNOHANG) != 0;
    *status = shell_status(raw);
    return has_ended;
}

int program_wait(pid_t pid) {
    int raw = 0;
    while (waitpid(pid, &raw, 0) < 0 && errno == EINTR) {
    }
    return shell_status(raw);
}
