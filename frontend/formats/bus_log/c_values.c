#include "frontend/formats/bus_log/c_values.h"

#include "frontend/base/words.h"

#include <ctype.h>
#include <string.h>

enum { NESTING_MAX = 16, VALUE_MAX = 0xFFFF };

/* ---- Expressions ---- */

static bool take_expression(c_values *self, const char **text, unsigned depth,
                            unsigned long *value);

/* Moves past "(u8)" and the like. */
static void skip_cast(const char **text) {
    static const char *const casts[] = {"(u8)", "(uint8_t)", "(unsigned char)", "(byte)"};
    for (size_t i = 0; i < IO_COUNT(casts); i++) {
        if (io_starts_with(*text, casts[i])) {
            *text += strlen(casts[i]);
        }
    }
    *text += strspn(*text, " ");
}

/* Definitions can name each other, to a bounded depth. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_term(c_values *self, const char **text, unsigned depth, unsigned long *value) {
    enum { WORK_MAX = 256 };
    *text += strspn(*text, " ");
    skip_cast(text);
    size_t length = strspn(*text, C_NAME_LETTERS);
    char word[C_NAME_BYTES_MAX];
    snprintf(word, sizeof word, "%.*s", (int)length, *text);
    *text += length;
    if (depth == NESTING_MAX || ++self->work > WORK_MAX) {
        return bus_fail(self->parser, "this value is nested too deeply");
    }
    if (isdigit((unsigned char)*word)) {
        return bus_c_number(word, VALUE_MAX, value) ||
               bus_fail(self->parser, "\"%s\" is not a byte", word);
    }
    if (**text == '(' && (length == 0 || strcmp(word, "bit") == 0)) {
        ++*text;
        if (!take_expression(self, text, depth + 1, value)) {
            return false;
        }
        *value = length ? 1UL << (*value & 15) : *value;
        return *(*text)++ == ')' || bus_fail(self->parser, "a \")\" is missing");
    }
    const char *defined = length ? bus_look_up(&self->names, word, strlen(word)) : NULL;
    if (!defined) {
        return length
                   ? bus_fail(self->parser, "\"%s\" is not known; paste its definition above", word)
                   : bus_fail(self->parser, "expected a number");
    }
    return take_expression(self, &defined, depth + 1, value) &&
           (!*defined || bus_fail(self->parser, "the definition of \"%s\" is too involved", word));
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool take_sum(c_values *self, const char **text, unsigned depth, unsigned long *value) {
    for (*value = 0;; ++*text) {
        unsigned long term = 0;
        if (!take_term(self, text, depth, &term)) {
            return false;
        }
        *value += term;
        *text += strspn(*text, " ");
        if (**text != '+') {
            return true;
        }
    }
}

/* Sums, each perhaps shifted left, joined by |. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_expression(c_values *self, const char **text, unsigned depth,
                            unsigned long *value) {
    for (*value = 0;; ++*text) {
        unsigned long sum = 0;
        unsigned long shift = 0;
        if (!take_sum(self, text, depth, &sum)) {
            return false;
        }
        if (io_starts_with(*text, "<<")) {
            *text += 2;
            if (!take_sum(self, text, depth, &shift)) {
                return false;
            }
        }
        *value |= (sum < VALUE_MAX ? sum : VALUE_MAX) << (shift < 16 ? shift : 16);
        if (**text != '|') {
            return true;
        }
    }
}

bool c_values_term(c_values *self, const char *text, unsigned long *value) {
    self->work = 0;
    return take_term(self, &text, 0, value);
}

bool c_values_byte(c_values *self, const char *text, uint8_t *byte) {
    const char *rest = text;
    unsigned long value = 0;
    self->work = 0;
    if (!take_expression(self, &rest, 0, &value)) {
        return false;
    }
    *byte = (uint8_t)value;
    return (!*rest && value <= UINT8_MAX) ||
           bus_fail(self->parser, "\"%s\" is not a byte", text + strspn(text, " "));
}

/* ---- Definitions ---- */

/* Not a variable or a function whose type is an enum. */
static bool opens_enum(const char *line) {
    const char *word = io_starts_with(line, "typedef ") ? line + strlen("typedef ") : line;
    const char mark = word[strcspn(word, "{(=;")];
    return io_starts_with(word, "enum") && strspn(word, C_NAME_LETTERS) == strlen("enum") &&
           (mark == '{' || mark == '\0');
}

static bool is_constant(const char *line) {
    return (io_starts_with(line, "const") || io_starts_with(line, "static const")) &&
           strchr(line, '=') && io_ends_with(line, ";") && !strpbrk(line, "[{,");
}

bool c_values_is_definition(const c_values *self, const char *line) {
    return *line == '#' || self->in_enum || opens_enum(line) || is_constant(line);
}

static bool take_directive(c_values *self, char *line) {
    char *rest = io_trim(line + 1);
    char *directive = io_next_field(&rest, " ");
    char *name = io_next_field(&rest, " ");
    return !rest || strcmp(directive, "define") != 0 ||
           bus_define(self->parser, &self->names, name, rest);
}

static bool take_constant(c_values *self, char *line) {
    const char *declaration = io_next_field(&line, "=");
    const char *space = strrchr(declaration, ' ');
    return bus_define(self->parser, &self->names, space ? space + 1 : declaration,
                      io_next_field(&line, ";"));
}

static bool take_member(c_values *self, char *member) {
    const char *name = io_next_field(&member, "=");
    const char *value = NULL;
    if (member) {
        value = io_trim(member);
        self->enum_base = name;
        self->enum_offset = 1;
    } else {
        value = *IO_PUSH(&self->texts) =
            io_format("%.*s+%zu", C_NAME_BYTES_MAX, self->enum_base, self->enum_offset++);
    }
    return bus_define(self->parser, &self->names, name, value);
}

static bool take_enum_line(c_values *self, char *line) {
    char *brace = strchr(line, '{');
    if (!self->in_enum) {
        self->enum_base = "0";
        self->enum_offset = 0;
        line += strlen(line);
    }
    char *rest = brace ? brace + 1 : line;
    self->in_enum = !strchr(rest, '}');
    rest[strcspn(rest, "}")] = '\0';
    for (char *member; (member = io_next_field(&rest, ","));) {
        if (*member && !take_member(self, member)) {
            return false;
        }
    }
    return true;
}

bool c_values_define(c_values *self, char *line) {
    if (*line == '#') {
        return take_directive(self, line);
    }
    return self->in_enum || opens_enum(line) ? take_enum_line(self, line)
                                             : take_constant(self, line);
}

void c_values_free(c_values *self) {
    for (size_t i = 0; i < self->texts.count; i++) {
        free(self->texts.items[i]);
    }
    free(self->texts.items);
    free(self->names.list.items);
}
