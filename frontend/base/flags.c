#include "frontend/base/flags.h"

#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"

#include <string.h>

const flag_spec *flag_spec_at(const flag_group *groups, size_t index) {
    for (size_t group = 0; group < FLAG_GROUPS_MAX && groups[group].options; group++) {
        for (const flag_spec *option = groups[group].options; option->name; option++) {
            if (index-- == 0) {
                return option;
            }
        }
    }
    return NULL;
}

/* ---- Parsing ---- */

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

/* The option in "--name", "--name=value", "-n" or "-nvalue". `attached` gets the value, or NULL. */
static const flag_spec *find_option(const flag_syntax *syntax, const char *word,
                                    const char **attached, io_error *error) {
    bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    char *name = io_copy(start, strcspn(start, "="));
    const char *rest = is_long ? start + strlen(name) : start + 1;
    *attached = *rest == '=' ? rest + 1 : *rest ? rest : NULL;

    io_guess guess = {.word = name};
    const flag_spec *option;
    for (size_t i = 0; (option = flag_spec_at(syntax->groups, i)); i++) {
        if (is_long ? io_same_word(name, option->name) : option->letter == *start) {
            break;
        }
        io_guess_consider(&guess, option->name);
    }
    if (!option) {
        io_guess_consider(&guess, "help");
        io_error_set(error, "unknown option %s%s", is_long ? "--" : "-", name);
        if (guess.nearest) {
            io_error_append(error, "; did you mean --%s?", guess.nearest);
        }
    }
    free(name);
    return option;
}

int flag_choose(flag_choices *choices, const char *what, const char *word, io_error *error) {
    IO_ARRAY(const char *) known = {0};
    for (size_t i = 0; (*IO_PUSH(&known) = choices(i)); i++) {
    }
    int index = io_find_word(choices == flag_standard_names ? flag_plain_standard(word) : word,
                             known.items);
    if (index < 0) {
        io_error_unknown(error, what, word, known.items);
    }
    free(known.items);
    return index;
}

static bool parse_choice(flag_value *value, io_error *error) {
    value->number = flag_choose(value->option->choices, "value", value->text, error);
    if (value->number < 0) {
        return false;
    }
    value->text = value->option->choices((size_t)value->number);
    return true;
}

static bool parse_value(flag_value *value, io_error *error) {
    const flag_spec *option = value->option;
    int64_t max = option->min == 0 && option->max == 0 ? INT64_MAX : option->max;
    uint64_t hex = 0;
    bool ok = true;
    switch (option->kind) {
    case FLAG_NUMBER:
        ok = io_parse_signed(value->text, option->min, max, &value->number, error);
        break;
    case FLAG_HEX:
        ok = io_parse_hex(value->text, (uint64_t)max, &hex, error);
        value->number = (int64_t)hex;
        break;
    case FLAG_REAL:
        return io_parse_real(value->text, (double)option->min, (double)max, &value->real, error);
    case FLAG_CHOICE:
        return parse_choice(value, error);
    case FLAG_PATH:
        return *value->text || io_fail(error, "the file name is empty");
    case FLAG_SWITCH:
    case FLAG_TEXT:
        break;
    }
    value->real = (double)value->number;
    return ok;
}

/* Moves `words` on to the value, if that is a word of its own. */
static bool take_option(const flag_syntax *syntax, flag_set *arguments, const char *const **words,
                        io_error *error) {
    flag_value value = {0};
    const flag_spec *option = find_option(syntax, **words, &value.text, error);
    if (!option) {
        return false;
    }
    value.option = option;
    if (option->kind == FLAG_SWITCH) {
        if (value.text) {
            return io_fail(error, "--%s takes no value", option->name);
        }
        value.text = "";
    } else {
        if (!value.text) {
            value.text = *++*words;
        }
        if (!value.text) {
            return io_fail(error, "--%s needs a value (%s)", option->name, option->value_name);
        }
        if (!option->repeats && flag_given(arguments, option->name)) {
            return io_fail(error, "--%s is given twice", option->name);
        }
    }
    if (!parse_value(&value, error)) {
        return io_fail_in(error, "--%s", option->name);
    }
    arguments->values[arguments->value_count++] = value;
    return true;
}

bool flag_parse(const flag_syntax *syntax, const char *const *words, flag_set *arguments,
                io_error *error) {
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    *arguments = (flag_set){.command = syntax->command,
                            .operands = io_alloc(count + 1, sizeof(const char *)),
                            .values = io_alloc(count, sizeof(flag_value))};

    for (bool options_ended = false; *words; words++) {
        if (options_ended || !is_option(*words)) {
            arguments->operands[arguments->operand_count++] = *words;
            options_ended |= syntax->operands_end_options;
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (!take_option(syntax, arguments, &words, error)) {
            return false;
        }
    }
    if (arguments->operand_count < (size_t)syntax->min_operands) {
        return io_fail(error, "expected %s", syntax->operands);
    }
    if (arguments->operand_count > (size_t)syntax->max_operands) {
        return io_fail(error, "unexpected argument \"%s\"",
                       arguments->operands[syntax->max_operands]);
    }
    return true;
}

void flag_set_free(flag_set *arguments) {
    free(arguments->operands);
    free(arguments->values);
    *arguments = (flag_set){0};
}

bool flag_wants_help(const flag_syntax *syntax, const char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
            return true;
        }
        if (!is_option(*words)) {
            if (syntax->operands_end_options) {
                break;
            }
            continue;
        }
        const char *attached;
        const flag_spec *option = find_option(syntax, *words, &attached, &(io_error){""});
        if (option && option->kind != FLAG_SWITCH && !attached && words[1]) {
            words++;
        }
    }
    return false;
}

/* ---- Asking ---- */

const flag_value *flag_value_at(const flag_set *arguments, const char *name, size_t index) {
    for (size_t i = 0; i < arguments->value_count; i++) {
        if (strcmp(arguments->values[i].option->name, name) == 0 && index-- == 0) {
            return &arguments->values[i];
        }
    }
    return NULL;
}

bool flag_given(const flag_set *arguments, const char *name) {
    return flag_value_at(arguments, name, 0);
}

const char *flag_text(const flag_set *arguments, const char *name, const char *otherwise) {
    const flag_value *value = flag_value_at(arguments, name, 0);
    return value ? value->text : otherwise;
}

int64_t flag_number(const flag_set *arguments, const char *name, int64_t otherwise) {
    const flag_value *value = flag_value_at(arguments, name, 0);
    return value ? value->number : otherwise;
}

double flag_real(const flag_set *arguments, const char *name, double otherwise) {
    const flag_value *value = flag_value_at(arguments, name, 0);
    return value ? value->real : otherwise;
}

bool flag_is_in(const flag_spec *table, const flag_value *value) {
    while (table->name && table != value->option) {
        table++;
    }
    return table->name;
}
