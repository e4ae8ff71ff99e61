/* The program as a whole, and the three ways in which it describes itself. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "frontend/cli/cli.h"
#include "frontend/io/memory.h"

typedef struct cli_program {
    const char *version;
    const char *summary;
    const char *description;
    const char *exit_statuses;
    const cli_command *const *commands; /* ends with NULL */
} cli_program;

/* A command's options across its groups, from index 0; NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, size_t index);
/* Whether -h or --help is among the words, as an option. */
bool cli_wants_help(const cli_command *command, const char *const *words);

/* These two give text for the caller to free: "[OPTION]... FILE", and the help with its choices. */
char *cli_synopsis(const cli_command *command);
char *cli_option_help(const cli_option *option);

void cli_print_overview(const cli_program *program);
void cli_print_help(const cli_command *command);
void cli_print_manual(const cli_program *program);
void cli_print_completion(const cli_program *program);

#endif
