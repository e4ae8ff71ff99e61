/* Flags, as tables. One table gives parsing, --help, the man page and shell completion, and serves
 * the program and the rig alike:
 *
 *     static const flag_spec options[] = {
 *         {"output", 'o', FLAG_PATH, "FILE", "write the stream to FILE", .repeats = true},
 *         {"channel", 0, FLAG_NUMBER, "N", "the channel to record", .min = 1, .max = 4},
 *         {"json", .help = "report as JSON"},
 *         {0},
 *     };
 */
#ifndef BASE_FLAGS_H
#define BASE_FLAGS_H

#include "frontend/base/error.h"

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

enum { FLAG_GROUPS_MAX = 10, FLAG_MANY_OPERANDS = INT_MAX };

typedef enum flag_kind {
    FLAG_SWITCH, /* takes no value */
    FLAG_TEXT,
    FLAG_PATH,   /* text that the shell completes as a file name */
    FLAG_NUMBER, /* whole, from `min` to `max`; decimal unless marked as hex */
    FLAG_HEX,    /* whole, up to `max`; always hex */
    FLAG_REAL,   /* from `min` to `max` */
    FLAG_CHOICE, /* one of `choices`; its number is the index */
} flag_kind;

/* The word at an index, or NULL past the last. */
typedef const char *flag_choices(size_t index);
flag_choices flag_chip_names;     /* in the order of ll_model_at() */
flag_choices flag_standard_names; /* in the order of ll_standard */
flag_choices flag_preset_names;

/* "pal" for "PAL-B" and the like; any other name as it is. */
const char *flag_plain_standard(const char *name);

/* The index of a word as people type it; or -1, with a message that calls it a `what`. */
int flag_choose(flag_choices *choices, const char *what, const char *word, io_error *error);

typedef struct flag_spec {
    const char *name; /* without the "--"; NULL ends a table */
    char letter;      /* or 0 */
    flag_kind kind;
    const char *value_name; /* such as "FILE" */
    const char *help;       /* a phrase with no full stop; the choices are added to it */
    bool repeats;           /* otherwise giving it twice is an error */
    int64_t min, max;       /* both 0: any number from 0 up */
    flag_choices *choices;  /* with FLAG_TEXT or FLAG_PATH, only offered in help and completion */
    bool writes;            /* a FLAG_PATH that is written, not read */
} flag_spec;

typedef struct flag_group {
    const char *title;
    const flag_spec *options;
} flag_group;

/* What a list of words may hold. */
typedef struct flag_syntax {
    const char *command;      /* its name, for messages */
    const flag_group *groups; /* ends with one that has no options, or after FLAG_GROUPS_MAX */
    const char *operands;     /* as a usage line shows them */
    int min_operands, max_operands;
    bool operands_end_options; /* for a command that starts a program with options of its own */
} flag_syntax;

/* The options across the groups, from index 0; NULL past the last. */
const flag_spec *flag_spec_at(const flag_group *groups, size_t index);

/* An option as it was given, and already checked against its table. */
typedef struct flag_value {
    const flag_spec *option;
    const char *text; /* of a FLAG_CHOICE, as `choices` spells it */
    int64_t number;
    double real;
} flag_value;

typedef struct flag_set {
    const char *command;
    const char **operands; /* ends with NULL */
    size_t operand_count;
    flag_value *values; /* in the order given */
    size_t value_count;
} flag_set;

/* Whether the value is of one of the table's options. */
bool flag_is_in(const flag_spec *table, const flag_value *value);

/* Each takes an option's long name. */
bool flag_given(const flag_set *arguments, const char *name);
const char *flag_text(const flag_set *arguments, const char *name, const char *otherwise);
int64_t flag_number(const flag_set *arguments, const char *name, int64_t otherwise);
double flag_real(const flag_set *arguments, const char *name, double otherwise);
/* For an option that repeats: its values from index 0, then NULL. */
const flag_value *flag_value_at(const flag_set *arguments, const char *name, size_t index);

/* `words` ends with NULL and must outlast the result. Call flag_set_free() whether or not this
 * succeeds. */
bool flag_parse(const flag_syntax *syntax, const char *const *words, flag_set *arguments,
                io_error *error);
void flag_set_free(flag_set *arguments);

/* Words that own their text, and end with NULL. */
typedef struct flag_word_list {
    const char **words;
    char *text;
} flag_word_list;

/* Splits a line as a shell would, by white space, quotes and backslashes. Nothing is expanded. NULL
 * has no words. Call flag_word_list_free() whether or not this succeeds. */
bool flag_split(const char *line, flag_word_list *words, io_error *error);
void flag_word_list_free(flag_word_list *words);

/* Whether -h or --help is among the words, as an option. */
bool flag_wants_help(const flag_syntax *syntax, const char *const *words);

#endif
