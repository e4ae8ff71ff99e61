/* Registers and values pasted from C, with their #defines and comments:
 *
 *     { 0x03, 0x09 },        { .reg = MISC, .value = 0x08 | 1 },
 *     0x03, 0x09,            tvp_write(client, 0x03, 0x09);
 */
#include "frontend/io/words.h"
#include "frontend/replay/formats.h"

#include <ctype.h>
#include <string.h>

enum { NESTING_MAX = 16, NAME_MAX_BYTES = 80, VALUE_MAX = 0xFFFF };
enum { TERMINATOR = 0xFF }; /* as both register and value, it ends many tables */

static const char name_letters[] = "abcdefghijklmnopqrstuvwxyz0123456789_";

typedef struct table {
    bus_parser *parser;
    bus_symbols defines;
    size_t work;      /* names looked up for the present value */
    long subaddress;  /* that waits for its value, or -1 */
    bool awaits_body; /* the next brace opens a table or a function, not a row */
    bool in_row;
    size_t row_values;
} table;

/* Leaves the line breaks, so that numbers hold. */
static void blank_comments(char *text) {
    for (char *at = text; (at = strchr(at, '/'));) {
        char *end = at[1] == '/'   ? at + strcspn(at, "\n")
                    : at[1] == '*' ? strstr(at + 2, "*/")
                                   : NULL;
        if (!end) {
            at++;
            continue;
        }
        for (end += at[1] == '*' ? 2 : 0; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
}

/* A statement or a value goes on after a backslash, an open parenthesis or an operator. Its line
 * breaks move to its end. */
static void join_lines(char *text) {
    size_t breaks = 0;
    size_t depth = 0;
    char last = '\n'; /* that is not a space */
    char *out = text;
    for (const char *in = text; *in; in++) {
        bool is_escaped = in[0] == '\\' && in[1] == '\n';
        in += is_escaped;
        if (*in == '\n' && (is_escaped || depth > 0 || last == '|' || last == '=' ||
                            in[1 + (in[1] == ' ')] == '|')) {
            breaks++;
            continue;
        }
        depth = *in == ';' ? 0 : depth + (*in == '(') - (*in == ')' && depth > 0);
        if (*in != ' ')
            last = *in;
        for (*out++ = *in; *in == '\n' && breaks; breaks--)
            *out++ = '\n';
    }
    *out = '\0';
}

static bool take_expression(table *t, const char **text, unsigned depth, unsigned long *value);

/* Moves past "(u8)" and the like. */
static void skip_cast(const char **text) {
    static const char *const casts[] = {"(u8)", "(uint8_t)", "(unsigned char)", "(byte)"};
    for (size_t i = 0; i < IO_COUNT(casts); i++) {
        if (io_starts_with(*text, casts[i]))
            *text += strlen(casts[i]);
    }
    *text += strspn(*text, " ");
}

/* Defines can name each other, to a bounded depth. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_term(table *t, const char **text, unsigned depth, unsigned long *value) {
    enum { WORK_MAX = 256 };
    *text += strspn(*text, " ");
    skip_cast(text);
    size_t length = strspn(*text, name_letters);
    char word[NAME_MAX_BYTES];
    snprintf(word, sizeof word, "%.*s", (int)length, *text);
    *text += length;
    if (depth == NESTING_MAX || ++t->work > WORK_MAX)
        return bus_fail(t->parser, "this value is nested too deeply");
    if (isdigit((unsigned char)*word))
        return bus_c_number(word, VALUE_MAX, value) ||
               bus_fail(t->parser, "\"%s\" is not a byte", word);
    if (**text == '(' && (length == 0 || strcmp(word, "bit") == 0)) {
        ++*text;
        if (!take_expression(t, text, depth + 1, value))
            return false;
        *value = length ? 1UL << (*value & 15) : *value;
        return *(*text)++ == ')' || bus_fail(t->parser, "a \")\" is missing");
    }
    const char *defined = length ? bus_look_up(&t->defines, word, strlen(word)) : NULL;
    if (!defined)
        return length ? bus_fail(t->parser, "\"%s\" is not known; paste its #define above", word)
                      : bus_fail(t->parser, "expected a number");
    return take_expression(t, &defined, depth + 1, value) &&
           (!*defined || bus_fail(t->parser, "the #define of \"%s\" is too involved", word));
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool take_sum(table *t, const char **text, unsigned depth, unsigned long *value) {
    for (*value = 0;; ++*text) {
        unsigned long term = 0;
        if (!take_term(t, text, depth, &term))
            return false;
        *value += term;
        *text += strspn(*text, " ");
        if (**text != '+')
            return true;
    }
}

/* Sums, each perhaps shifted left, joined by |. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_expression(table *t, const char **text, unsigned depth, unsigned long *value) {
    for (*value = 0;; ++*text) {
        unsigned long sum = 0;
        unsigned long shift = 0;
        if (!take_sum(t, text, depth, &sum))
            return false;
        if (io_starts_with(*text, "<<")) {
            *text += 2;
            if (!take_sum(t, text, depth, &shift))
                return false;
        }
        *value |= (sum < VALUE_MAX ? sum : VALUE_MAX) << (shift < 16 ? shift : 16);
        if (**text != '|')
            return true;
    }
}

static bool evaluate(table *t, const char *field, uint8_t *byte) {
    const char *text = *field == '.' && strchr(field, '=') ? strchr(field, '=') + 1 : field;
    unsigned long value = 0;
    t->work = 0;
    if (!take_expression(t, &text, 0, &value))
        return false;
    *byte = (uint8_t)value;
    return (!*text && value <= UINT8_MAX) || bus_fail(t->parser, "\"%s\" is not a byte", field);
}

static bool take_value(table *t, const char *field) {
    uint8_t value = 0;
    if (!evaluate(t, field, &value))
        return false;
    if (t->subaddress < 0) {
        t->subaddress = value;
        return true;
    }
    uint8_t subaddress = (uint8_t)t->subaddress;
    t->subaddress = -1;
    if (subaddress == TERMINATOR && value == TERMINATOR)
        return true;
    bus_add(t->parser, BUS_WRITE, BUS_ANY_ADDRESS);
    return bus_add_byte(t->parser, subaddress) && bus_add_byte(t->parser, value);
}

static bool take_sleep(table *t, const char *name, const char *time) {
    unsigned long amount = 0;
    t->work = 0;
    if (isdigit((unsigned char)*time))
        amount = strtoul(time, NULL, 0);
    else if (!take_term(t, &time, 0, &amount))
        return false;
    bool is_us = strstr(name, "usleep") || strstr(name, "udelay") || strstr(name, "micro") ||
                 io_ends_with(name, "us");
    bus_add(t->parser, BUS_SLEEP, BUS_ANY_ADDRESS)->seconds =
        (double)amount * (is_us                        ? 1e-6
                          : strcmp(name, "sleep") == 0 ? 1
                                                       : 1e-3);
    return true;
}

/* `last` has the register, then the mask and the value, or the bits to set or clear. */
static bool take_modify(table *t, const char *name, char *const *last) {
    bool has_value = strstr(name, "update") != NULL;
    uint8_t bytes[3] = {0, 0, strstr(name, "set") ? UINT8_MAX : 0};
    for (size_t i = 0; i < 2U + has_value; i++) {
        if (!evaluate(t, last[i], &bytes[i]))
            return false;
    }
    bus_add(t->parser, BUS_MODIFY, BUS_ANY_ADDRESS);
    return bus_add_byte(t->parser, bytes[0]) && bus_add_byte(t->parser, bytes[1]) &&
           bus_add_byte(t->parser, bytes[2]);
}

static bool has_any(const char *name, const char *const *parts) {
    while (*parts && !strstr(name, *parts))
        parts++;
    return *parts != NULL;
}

/* A call that sleeps, or that writes with its last arguments. Others are passed over. */
static bool take_call(table *t, char *line) {
    enum { ARGUMENTS_MAX = 4 }; /* a bus, an address, a register and a value */
    static const char *const idle[] = {"read", "print", "log",     "dbg",
                                       "mem",  "gpio",  "digital", NULL};
    static const char *const writing[] = {"wr",  "set", "send", "put", "out",
                                          "reg", "i2c", "iic",  NULL};
    char *rest = strchr(line, '(');
    *rest++ = '\0';
    *strrchr(rest, ')') = '\0';
    const char *name = io_trim(line);
    for (const char *at = name; *at; at++)
        name = strchr(name_letters, *at) ? name : at + 1;
    if (strstr(name, "sleep") || strstr(name, "delay"))
        return take_sleep(t, name, io_trim(rest));
    char *arguments[ARGUMENTS_MAX + 1];
    size_t count = 0;
    while (count <= ARGUMENTS_MAX && (arguments[count] = io_next_field(&rest, ",")))
        count++;
    size_t needed = strstr(name, "update") ? 3 : 2;
    bool is_wire = io_ends_with(line, "wire.write");
    bool writes = has_any(name, writing) || strstr(name, "_bits");
    if (!is_wire &&
        (count < needed || !writes || (has_any(name, idle) && !strstr(name, "i2c_mem_w"))))
        return true;
    if (is_wire || count > ARGUMENTS_MAX)
        return bus_fail(t->parser,
                        "only calls that end in a register and its value can be replayed");
    char *const *last = arguments + count - needed;
    return strstr(name, "_bits") ? take_modify(t, name, last)
                                 : take_value(t, last[0]) && take_value(t, last[1]);
}

static bool take_values(table *t, char *line) {
    while (*line) {
        size_t length = strcspn(line, ",{};");
        char mark = line[length];
        line[length] = '\0';
        char *field = io_trim(line);
        line += length + (mark != '\0');
        if (*field && !take_value(t, field))
            return false;
        t->row_values += *field != '\0';
        if (mark == '}' && t->in_row && t->row_values != 2 && t->row_values != 0)
            return bus_fail(
                t->parser,
                "this row has %zu numbers; only a register and its value can be replayed",
                t->row_values);
        if (mark == '{' || mark == '}') {
            t->in_row = mark == '{' && !t->awaits_body;
            t->awaits_body = false;
            t->row_values = 0;
        }
    }
    return true;
}

static bool take_directive(table *t, char *line) {
    char *rest = io_trim(line + 1);
    char *directive = io_next_field(&rest, " ");
    char *name = io_next_field(&rest, " ");
    return !rest || strcmp(directive, "define") != 0 ||
           bus_define(t->parser, &t->defines, name, rest);
}

static bool take_line(table *t, char *line) {
    if (*line == '#')
        return take_directive(t, line);
    static const char *const branches[] = {"for", "while", "if", "else", "switch", "do", NULL};
    char word[NAME_MAX_BYTES];
    size_t first_word = strspn(line, name_letters);
    snprintf(word, sizeof word, "%.*s", (int)first_word, line);
    if (io_find_word(word, branches) >= 0)
        return bus_fail(t->parser, "loops and conditions cannot be replayed; paste only the table "
                                   "or the writes, or run the program under `linelock exec`");
    char *open = strchr(line, '(');
    if (open && strchr(open, ')') && io_ends_with(line, ";") && !strpbrk(line, "{}"))
        return take_call(t, line);
    /* A declaration begins with two words; no value does. */
    if (isalpha((unsigned char)*line) && line[first_word] == ' ' &&
        (isalnum((unsigned char)line[first_word + 1]) || line[first_word + 1] == '*')) {
        t->awaits_body = !io_ends_with(line, ";") || strchr(line, '{');
        line += strcspn(line, "{");
    }
    return take_values(t, line);
}

bool bus_read_table(bus_parser *parser) {
    blank_comments(parser->rest);
    join_lines(parser->rest);
    table t = {.parser = parser, .subaddress = -1};
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));)
        ok = take_line(&t, line);
    free(t.defines.list.items);
    if (ok && t.subaddress >= 0)
        return bus_fail(parser, "register %02lXh at the end has no value", t.subaddress);
    return ok;
}
