#include "frontend/cli/program.h"
#include "frontend/io/number.h"
#include "frontend/io/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const cli_option *cli_option_at(const cli_command *command, size_t index) {
    for (size_t group = 0; group < CLI_GROUPS_MAX; group++)
        for (const cli_option *option = command->groups[group].options; option && option->name;
             option++)
            if (index-- == 0)
                return option;
    return NULL;
}

/* ---- Parsing ---- */

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

/* The option in "--name", "--name=value", "-n" or "-nvalue". `attached` gets the value, or NULL. */
static const cli_option *find_option(const cli_command *command, const char *word,
                                     const char **attached, io_error *error) {
    bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    char *name = io_copy(start, strcspn(start, "="));
    const char *rest = is_long ? start + strlen(name) : start + 1;
    *attached = *rest == '=' ? rest + 1 : *rest ? rest : NULL;

    io_guess guess = {.word = name};
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        if (is_long ? io_same_word(name, option->name) : option->letter == *start)
            break;
        io_guess_consider(&guess, option->name);
    }
    if (!option) {
        io_guess_consider(&guess, "help");
        io_error_set(error, "unknown option %s%s", is_long ? "--" : "-", name);
        if (guess.nearest)
            io_error_append(error, "; did you mean --%s?", guess.nearest);
    }
    free(name);
    return option;
}

int cli_choose(cli_words *choices, const char *what, const char *word, io_error *error) {
    IO_ARRAY(const char *) known = {0};
    for (size_t i = 0; (*IO_PUSH(&known) = choices(i)); i++)
        continue;
    int index = io_find_word(word, known.items);
    if (index < 0)
        io_error_unknown(error, what, word, known.items);
    free(known.items);
    return index;
}

static bool parse_choice(cli_value *value, io_error *error) {
    value->number = cli_choose(value->option->choices, "value", value->text, error);
    if (value->number < 0)
        return false;
    value->text = value->option->choices((size_t)value->number);
    return true;
}

static bool parse_value(cli_value *value, io_error *error) {
    const cli_option *option = value->option;
    int64_t max = option->min == 0 && option->max == 0 ? INT64_MAX : option->max;
    uint64_t hex = 0;
    bool ok = true;
    switch (option->kind) {
    case CLI_NUMBER:
        ok = io_parse_signed(value->text, option->min, max, &value->number, error);
        break;
    case CLI_HEX:
        ok = io_parse_hex(value->text, (uint64_t)max, &hex, error);
        value->number = (int64_t)hex;
        break;
    case CLI_REAL:
        return io_parse_real(value->text, (double)option->min, (double)max, &value->real, error);
    case CLI_CHOICE:
        return parse_choice(value, error);
    case CLI_PATH:
        return *value->text || io_fail(error, "the file name is empty");
    case CLI_FLAG:
    case CLI_TEXT:
        break;
    }
    value->real = (double)value->number;
    return ok;
}

/* Moves `words` on to the value, if that is a word of its own. */
static bool take_option(cli_arguments *arguments, const char *const **words, io_error *error) {
    cli_value value = {0};
    const cli_option *option = find_option(arguments->command, **words, &value.text, error);
    if (!option)
        return false;
    value.option = option;
    if (option->kind == CLI_FLAG) {
        if (value.text)
            return io_fail(error, "--%s takes no value", option->name);
        value.text = "";
    } else {
        if (!value.text)
            value.text = *++*words;
        if (!value.text)
            return io_fail(error, "--%s needs a value (%s)", option->name, option->value_name);
        if (!option->repeats && cli_given(arguments, option->name))
            return io_fail(error, "--%s is given twice", option->name);
    }
    if (!parse_value(&value, error))
        return io_fail_in(error, "--%s", option->name);
    arguments->values[arguments->value_count++] = value;
    return true;
}

bool cli_parse(const cli_command *command, const char *const *words, cli_arguments *arguments,
               io_error *error) {
    size_t count = 0;
    while (words[count])
        count++;
    *arguments = (cli_arguments){.command = command,
                                 .operands = io_alloc(count + 1, sizeof(const char *)),
                                 .values = io_alloc(count, sizeof(cli_value))};

    for (bool options_ended = false; *words; words++) {
        if (options_ended || !is_option(*words)) {
            arguments->operands[arguments->operand_count++] = *words;
            options_ended |= command->operands_end_options;
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (!take_option(arguments, &words, error)) {
            return false;
        }
    }
    if (arguments->operand_count < (size_t)command->min_operands)
        return io_fail(error, "expected %s", command->operands);
    if (arguments->operand_count > (size_t)command->max_operands)
        return io_fail(error, "unexpected argument \"%s\"",
                       arguments->operands[command->max_operands]);
    return true;
}

void cli_free(cli_arguments *arguments) {
    free(arguments->operands);
    free(arguments->values);
    *arguments = (cli_arguments){0};
}

bool cli_wants_help(const cli_command *command, const char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
        if (!is_option(*words)) {
            if (command->operands_end_options)
                break;
            continue;
        }
        const char *attached;
        const cli_option *option = find_option(command, *words, &attached, &(io_error){""});
        if (option && option->kind != CLI_FLAG && !attached && words[1])
            words++;
    }
    return false;
}

/* ---- Asking ---- */

const cli_value *cli_value_at(const cli_arguments *arguments, const char *name, size_t index) {
    for (size_t i = 0; i < arguments->value_count; i++)
        if (strcmp(arguments->values[i].option->name, name) == 0 && index-- == 0)
            return &arguments->values[i];
    return NULL;
}

bool cli_given(const cli_arguments *arguments, const char *name) {
    return cli_value_at(arguments, name, 0) != NULL;
}

const char *cli_text(const cli_arguments *arguments, const char *name, const char *otherwise) {
    const cli_value *value = cli_value_at(arguments, name, 0);
    return value ? value->text : otherwise;
}

int64_t cli_number(const cli_arguments *arguments, const char *name, int64_t otherwise) {
    const cli_value *value = cli_value_at(arguments, name, 0);
    return value ? value->number : otherwise;
}

double cli_real(const cli_arguments *arguments, const char *name, double otherwise) {
    const cli_value *value = cli_value_at(arguments, name, 0);
    return value ? value->real : otherwise;
}

int cli_usage_error(const cli_arguments *arguments, const char *format, ...) {
    io_error cause;
    va_list values;
    va_start(values, format);
    vsnprintf(cause.message, sizeof cause.message, format, values);
    va_end(values);
    const char *name = arguments->command->name;
    io_note("%s: %s\nSee `linelock %s --help`.", name, cause.message, name);
    return STATUS_BAD_INPUT;
}
