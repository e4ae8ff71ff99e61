/* Commands and their options, as tables. One table gives parsing, --help, the man page and shell
 * completion. A folder defines `const cli_command NAME_command` and names it in its CMakeLists.txt:
 *
 *     static const cli_option options[] = {
 *         {"output", 'o', CLI_PATH, "FILE", "write the stream to FILE", .repeats = true},
 *         {"channel", 0, CLI_NUMBER, "N", "the channel to record", .min = 1, .max = 4},
 *         {"json", .help = "report as JSON"},
 *         {0},
 *     };
 *     const cli_command copy_command = {
 *         .name = "copy", .summary = "copy a stream",
 *         .operands = "CAPTURE", .min_operands = 1, .max_operands = 1,
 *         .groups = {{"Options", options}, {"Input", options_that_others_share}},
 *         .examples = {{"copy a.656 -o b.656", "Make a copy."}},
 *         .run = copy,
 *     };
 */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "frontend/io/error.h"

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

enum { CLI_GROUPS_MAX = 8, CLI_EXAMPLES_MAX = 8, CLI_MANY = INT_MAX };

typedef enum cli_kind {
    CLI_FLAG, /* takes no value */
    CLI_TEXT,
    CLI_PATH,   /* text that the shell completes as a file name */
    CLI_NUMBER, /* whole, from `min` to `max`; decimal unless marked as hex */
    CLI_HEX,    /* whole, up to `max`; always hex */
    CLI_REAL,   /* from `min` to `max` */
    CLI_CHOICE, /* one of `choices`; its number is the index */
} cli_kind;

/* The word at an index, or NULL past the last. */
typedef const char *cli_words(size_t index);
cli_words cli_chip_names;     /* in the order of ll_model_at() */
cli_words cli_standard_names; /* in the order of ll_standard */

/* The index of a word as people type it; or -1, with a message that calls it a `what`. */
int cli_choose(cli_words *choices, const char *what, const char *word, io_error *error);

typedef struct cli_option {
    const char *name; /* without the "--"; NULL ends a table */
    char letter;      /* or 0 */
    cli_kind kind;
    const char *value_name; /* such as "FILE" */
    const char *help;       /* a phrase with no full stop; the choices are added to it */
    bool repeats;           /* otherwise giving it twice is an error */
    int64_t min, max;       /* both 0: any number from 0 up */
    cli_words *choices;     /* with CLI_TEXT or CLI_PATH, only offered in help and completion */
} cli_option;

typedef struct cli_group {
    const char *title;
    const cli_option *options;
} cli_group;

typedef struct cli_example {
    const char *command; /* what follows "linelock " */
    const char *purpose; /* a sentence */
} cli_example;

typedef struct cli_arguments cli_arguments;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* a short phrase */
    const char *description; /* sentences; "\n\n" parts paragraphs, indented lines stay as typed */
    const char *operands;    /* as the usage line shows them */
    int min_operands, max_operands;
    cli_words *operand_choices; /* for completion, in place of file names */
    bool operands_end_options;  /* for a command that starts a program with options of its own */
    cli_group groups[CLI_GROUPS_MAX];
    cli_example examples[CLI_EXAMPLES_MAX];
    int (*run)(const cli_arguments *arguments); /* gives the exit status */
} cli_command;

/* An option as it was given, and already checked against its table. */
typedef struct cli_value {
    const cli_option *option;
    const char *text; /* of a CLI_CHOICE, as `choices` spells it */
    int64_t number;
    double real;
} cli_value;

struct cli_arguments {
    const cli_command *command;
    const char **operands; /* ends with NULL */
    size_t operand_count;
    cli_value *values; /* in the order given */
    size_t value_count;
};

/* Each takes an option's long name. */
bool cli_given(const cli_arguments *arguments, const char *name);
const char *cli_text(const cli_arguments *arguments, const char *name, const char *otherwise);
int64_t cli_number(const cli_arguments *arguments, const char *name, int64_t otherwise);
double cli_real(const cli_arguments *arguments, const char *name, double otherwise);
/* For an option that repeats: its values from index 0, then NULL. */
const cli_value *cli_value_at(const cli_arguments *arguments, const char *name, size_t index);

/* Prints the message and how to get help, and returns STATUS_BAD_INPUT. */
int cli_usage_error(const cli_arguments *arguments, const char *format, ...) IO_PRINTF(2, 3);

/* Parses the words that follow the command's name; `words` ends with NULL and must outlast the
 * result. Call cli_free() whether or not it succeeds. */
bool cli_parse(const cli_command *command, const char *const *words, cli_arguments *arguments,
               io_error *error);
void cli_free(cli_arguments *arguments);

#endif
