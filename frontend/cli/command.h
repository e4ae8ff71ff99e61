/* A command of the program. The file commands/NAME.c defines `const cli_command NAME_command`, and
 * is found by itself. It parses, calls the engine and prints:
 *
 *     const cli_command copy_command = {
 *         .name = "copy", .summary = "copy a stream",
 *         .operands = "CAPTURE", .min_operands = 1, .max_operands = 1,
 *         .groups = {{"Options", options}, {"Input", options_that_others_share}},
 *         .examples = {{"copy a.656 -o b.656", "Make a copy."}},
 *         .run = copy,
 *     };
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "frontend/engine/tool.h"

enum { CLI_EXAMPLES_MAX = 8 };

typedef struct cli_example {
    const char *command; /* what follows "linelock " */
    const char *purpose; /* a sentence */
} cli_example;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* a short phrase */
    const char *description; /* sentences; "\n\n" parts paragraphs, indented lines stay as typed */
    const char *operands;    /* as the usage line shows them */
    int min_operands, max_operands;
    flag_choices *operand_choices; /* for completion, in place of file names */
    bool operands_end_options;     /* for a command that starts a program with options of its own */
    flag_group groups[FLAG_GROUPS_MAX];
    cli_example examples[CLI_EXAMPLES_MAX];
    /* One of these two does the work, and gives the exit status. */
    tool_function *tool;
    int (*run)(const flag_set *arguments);
} cli_command;

flag_syntax cli_syntax(const cli_command *command);
/* As flag_parse(), on the words that follow the command's name. */
bool cli_parse(const cli_command *command, const char *const *words, flag_set *arguments,
               io_error *error);

/* Runs a command on the standard streams, and gives its exit status. */
int cli_run(const cli_command *command, const flag_set *arguments);

/* Prints "linelock: ..." and a newline on standard error. */
#define cli_note(...) io_say(&cli_notes, __VA_ARGS__)
extern const io_notes cli_notes;

/* Prints the message, and returns STATUS_BAD_INPUT. Once the reader of an output has gone, as with
 * `| head`, it prints nothing and returns STATUS_OK. */
io_status cli_report(const io_error *error);
/* Prints the message and how to get help, and returns STATUS_BAD_INPUT. */
int cli_usage_error(const flag_set *arguments, const char *format, ...) IO_PRINTF(2, 3);

#endif
