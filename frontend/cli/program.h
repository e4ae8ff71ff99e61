/* The program as a whole, and the three ways in which it describes itself. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "frontend/base/memory.h"
#include "frontend/cli/command.h"

typedef struct cli_program {
    const char *version;
    const char *summary;
    const char *description;
    const char *exit_statuses;
    const cli_command *const *commands; /* ends with NULL */
} cli_program;

/* These two give text for the caller to free: "[OPTION]... FILE", and the help with its choices. */
char *cli_synopsis(const cli_command *command);
char *cli_option_help(const flag_spec *option);

void cli_print_overview(const cli_program *program);
void cli_print_help(const cli_command *command);
void cli_print_manual(const cli_program *program);
void cli_print_completion(const cli_program *program);

#endif
