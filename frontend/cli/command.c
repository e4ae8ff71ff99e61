#include "frontend/cli/command.h"

#include "frontend/cli/signals.h"
#include "frontend/platform/output.h"
#include "frontend/platform/overwrite.h"

#include <stdarg.h>
#include <stdio.h>

flag_syntax cli_syntax(const cli_command *command) {
    return (flag_syntax){command->name,         command->groups,
                         command->operands,     command->min_operands,
                         command->max_operands, command->operands_end_options};
}

bool cli_parse(const cli_command *command, const char *const *words, flag_set *arguments,
               io_error *error) {
    const flag_syntax syntax = cli_syntax(command);
    return flag_parse(&syntax, words, arguments, error);
}

static void print_note(void *user, const char *text) {
    (void)user;
    fflush(stdout);
    io_print_note(stderr, text);
}

const io_notes cli_notes = {print_note};

io_status cli_report(const io_error *error) {
    if (io_reader_has_gone(error) || cli_pipe_closed()) {
        return STATUS_OK;
    }
    cli_note("%s", error->message);
    return STATUS_BAD_INPUT;
}

int cli_usage_error(const flag_set *arguments, const char *format, ...) {
    io_error cause;
    va_list values;
    va_start(values, format);
    vsnprintf(cause.message, sizeof cause.message, format, values);
    va_end(values);
    const char *name = arguments->command;
    cli_note("%s: %s\nSee `linelock %s --help`.", name, cause.message, name);
    return STATUS_BAD_INPUT;
}

int cli_run(const cli_command *command, const flag_set *arguments) {
    io_error error = {""};
    /* The operands of a program that we start are not our inputs. */
    if (!command->operands_end_options && !io_check_overwriting(arguments, &error)) {
        return cli_report(&error);
    }
    if (command->run) {
        return command->run(arguments);
    }
    const tool_console console = {stdout, stderr, stderr, &cli_notes};
    const io_status status = command->tool(arguments, &console, &error);
    return status == STATUS_BAD_INPUT && *error.message ? cli_report(&error) : status;
}
