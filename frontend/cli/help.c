/* --help */
#include "frontend/cli/program.h"
#include "frontend/platform/terminal.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 26, SUMMARY_COLUMN = 14, PURPOSE_COLUMN = 6 };

char *cli_synopsis(const cli_command *command) {
    const char *options = flag_spec_at(command->groups, 0) ? " [OPTION]..." : "";
    return io_format("%s%s%s", options, command->operands ? " " : "",
                     command->operands ? command->operands : "");
}

char *cli_option_help(const flag_spec *option) {
    io_buffer help = {0};
    io_buffer_print(&help, "%s", option->help);
    for (size_t i = 0; option->choices && option->choices(i); i++) {
        io_buffer_print(&help, "%s%s", i ? ", " : ": ", option->choices(i));
    }
    if (option->repeats && !strstr(option->help, "repeat")) {
        io_buffer_print(&help, " (may be repeated)");
    }
    return help.data;
}

/* A line that starts with a space stays as it is. */
static void print_description(const char *text) {
    while (*text) {
        char *line = io_copy(text, strcspn(text, "\n"));
        if (line[0] == ' ') {
            puts(line);
        } else {
            io_print_wrapped(stdout, 0, 0, line);
        }
        text += strlen(line);
        text += *text == '\n';
        free(line);
    }
}

static void print_option(const flag_spec *option) {
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->kind != FLAG_SWITCH) {
        column += printf(" %s", option->value_name);
    }
    char *help = cli_option_help(option);
    io_print_wrapped(stdout, column, HELP_COLUMN, help);
    free(help);
}

void cli_print_help(const cli_command *command) {
    char *synopsis = cli_synopsis(command);
    printf("Usage: linelock %s%s\n\n", command->name, synopsis);
    free(synopsis);
    print_description(command->description ? command->description : command->summary);

    for (size_t i = 0; i < FLAG_GROUPS_MAX && command->groups[i].options; i++) {
        printf("\n%s:\n", command->groups[i].title);
        for (const flag_spec *option = command->groups[i].options; option->name; option++) {
            print_option(option);
        }
    }
    for (size_t i = 0; i < CLI_EXAMPLES_MAX && command->examples[i].command; i++) {
        printf("%s  linelock %s\n", i ? "" : "\nExamples:\n", command->examples[i].command);
        io_print_wrapped(stdout, 0, PURPOSE_COLUMN, command->examples[i].purpose);
    }
}

void cli_print_overview(const cli_program *program) {
    printf("Usage: linelock COMMAND [ARGUMENT]...\n\n");
    print_description(program->description);
    printf("\nCommands:\n");
    for (const cli_command *const *command = program->commands; *command; command++) {
        io_print_wrapped(stdout, printf("  %s", (*command)->name), SUMMARY_COLUMN,
                         (*command)->summary);
    }
    printf("\n`linelock COMMAND --help` explains a command.\n`linelock --version` gives the "
           "version.\n\n");
    io_print_wrapped(stdout, printf("Exit status:"),
                     (int)sizeof "Exit status: ", program->exit_statuses);
}
