#include "frontend/base/words.h"
#include "frontend/cli/hints.h"
#include "frontend/cli/program.h"
#include "frontend/cli/signals.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* CMake lists the commands in commands.inc. One that was left out has no `run`. */
#define COMMAND(word) extern const cli_command word##_command;
#define MISSING(word, packages)                                  \
    static const cli_command word##_command = {                  \
        .name = #word,                                           \
        .summary = "(not in this build: it needs " packages ")", \
        .description = "This build lacks the command. Install " packages " and build again."};
#include "commands.inc"
#undef COMMAND
#undef MISSING

static const cli_command manual_command;
static const cli_command completion_command;

#define COMMAND(word) &word##_command,
#define MISSING(word, packages) &word##_command,
static const cli_command *commands[] = {
#include "commands.inc" /* NOLINT(readability-duplicate-include) */
    &manual_command, &completion_command, NULL};

static const cli_program program = {
    .version = LINELOCK_VERSION,
    .summary = "emulate analog video decoder chips, clock by clock",
    .description = "linelock emulates analog video decoder chips, clock by clock. A video signal "
                   "and I2C traffic go in; BT.656 and the other pins come out.",
    .exit_statuses = "0 fine; 1 an expectation failed, a fault was found or the streams differ; "
                     "2 bad usage or bad input.",
    .commands = commands,
};

static int print_manual(const flag_set *arguments) {
    (void)arguments;
    cli_print_manual(&program);
    return STATUS_OK;
}

static int print_completion(const flag_set *arguments) {
    (void)arguments;
    cli_print_completion(&program);
    return STATUS_OK;
}

static const cli_command manual_command = {
    .name = "manual",
    .summary = "print the man page",
    .description = "Prints the man page, in troff.",
    .examples = {{"manual | man -l -", "Read it without installing it."}},
    .run = print_manual,
};

static const cli_command completion_command = {
    .name = "completion",
    .summary = "print the completion script for bash",
    .description = "Prints the completion script for bash. `source <(linelock completion)` loads "
                   "it without installing it.",
    .run = print_completion,
};

/* Help starts with what a newcomer needs first; any other command follows these. */
static void order_commands(void) {
    static const char *const first[] = {"run", "test", "view", "inspect", "diff", "chips", "regs"};
    size_t placed = 0;
    for (size_t i = 0; i < IO_COUNT(first); i++) {
        for (size_t at = placed; commands[at]; at++) {
            const cli_command *command = commands[at];
            if (strcmp(command->name, first[i]) != 0) {
                continue;
            }
            for (size_t to = at; to > placed; to--) {
                commands[to] = commands[to - 1];
            }
            commands[placed++] = command;
        }
    }
}

static const cli_command *look_up(const char *name) {
    const char *names[IO_COUNT(commands)] = {0};
    for (size_t i = 0; commands[i]; i++) {
        names[i] = commands[i]->name;
    }
    int index = io_find_word(name, names);
    if (index >= 0) {
        return commands[index];
    }
    io_error error;
    io_error_unknown(&error, "command", name, names);
    if (cli_command_for(name)) {
        io_error_set(&error, "unknown command \"%s\"; did you mean `linelock %s %s`?", name,
                     cli_command_for(name), name);
    }
    cli_note("%s\nSee `linelock --help`.", error.message);
    return NULL;
}

static int start(const char *name, const char *const *words) {
    const cli_command *command = look_up(name);
    if (!command) {
        return STATUS_BAD_INPUT;
    }
    if (!command->run && !command->tool) {
        cli_note("%s: %s", command->name, command->description);
        return STATUS_BAD_INPUT;
    }
    const flag_syntax syntax = cli_syntax(command);
    if (flag_wants_help(&syntax, words)) {
        cli_print_help(command);
        return STATUS_OK;
    }
    flag_set arguments;
    io_error error;
    int status = cli_parse(command, words, &arguments, &error)
                     ? cli_run(command, &arguments)
                     : cli_usage_error(&arguments, "%s", error.message);
    flag_set_free(&arguments);
    return status;
}

static int dispatch(const char *const *words) {
    static const char *const help[] = {"--help", "-h", "help", NULL};
    static const char *const version[] = {"--version", "-V", "version", NULL};
    if (!words[0]) {
        cli_note("expected a command, such as `linelock run`.\nSee `linelock --help`.");
        return STATUS_BAD_INPUT;
    }
    if (io_find_word(words[0], version) >= 0) {
        printf("linelock %s\n", program.version);
        return STATUS_OK;
    }
    if (io_find_word(words[0], help) < 0) {
        return start(words[0], words + 1);
    }
    if (words[1]) {
        return start(words[1], (const char *const[]){"--help", NULL});
    }
    cli_print_overview(&program);
    return STATUS_OK;
}

typedef struct invocation {
    const char *const *words;
    int status;
} invocation;

static void invoke(void *user) {
    invocation *call = user;
    call->status = dispatch(call->words);
}

int main(int argc, char **argv) {
    cli_catch_signals();
    order_commands();
    invocation call = {(const char *const *)argv + (argc > 0)};
    if (!io_guarded(invoke, &call)) {
        cli_note("out of memory");
        return STATUS_BAD_INPUT;
    }
    const int status = call.status;

    /* A report that could not be written must not pass for a success. */
    errno = 0;
    bool lost = fflush(stdout) != 0 || ferror(stdout);
    if (lost && !cli_pipe_closed() && status != STATUS_BAD_INPUT) {
        cli_note("standard output: cannot write%s%s", errno ? ": " : "",
                 errno ? strerror(errno) : "");
        return STATUS_BAD_INPUT;
    }
    return status;
}
