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

static bool take_expression(table *t, const char **text, unsigned depth, unsigned long *value);

/* Defines can name each other, to a bounded depth. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_term(table *t, const char **text, unsigned depth, unsigned long *value) {
    enum { WORK_MAX = 256 };
    *text += strspn(*text, " ");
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

/* Terms, each perhaps shifted left, joined by |. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool take_expression(table *t, const char **text, unsigned depth, unsigned long *value) {
    for (*value = 0;; ++*text) {
        unsigned long term = 0;
        unsigned long shift = 0;
        if (!take_term(t, text, depth, &term))
            return false;
        *text += strspn(*text, " ");
        if (io_starts_with(*text, "<<")) {
            *text += 2;
            if (!take_term(t, text, depth, &shift))
                return false;
            *text += strspn(*text, " ");
        }
        *value |= (term & VALUE_MAX) << (shift < 16 ? shift : 16);
        if (**text != '|')
            return true;
    }
}

static bool take_value(table *t, char *field) {
    const char *text = *field == '.' && strchr(field, '=') ? strchr(field, '=') + 1 : field;
    unsigned long value = 0;
    t->work = 0;
    if (!take_expression(t, &text, 0, &value))
        return false;
    if (*text || value > UINT8_MAX)
        return bus_fail(t->parser, "\"%s\" is not a byte", field);
    if (t->subaddress < 0) {
        t->subaddress = (long)value;
        return true;
    }
    uint8_t subaddress = (uint8_t)t->subaddress;
    t->subaddress = -1;
    bus_add(t->parser, BUS_WRITE, BUS_ANY_ADDRESS);
    return bus_add_byte(t->parser, subaddress) && bus_add_byte(t->parser, (uint8_t)value);
}

/* The last two arguments of a call that writes, or the time of one that sleeps. */
static bool take_call(table *t, char *line) {
    char *arguments = strchr(line, '(');
    *arguments++ = '\0';
    *strrchr(arguments, ')') = '\0';
    if (strstr(line, "sleep") || strstr(line, "delay")) {
        bool is_us = strstr(line, "us") || strstr(line, "udelay") || strstr(line, "micro");
        bus_add(t->parser, BUS_SLEEP, BUS_ANY_ADDRESS)->seconds =
            (double)strtoul(arguments, NULL, 0) * (is_us ? 1e-6 : 1e-3);
        return true;
    }
    char *last[2] = {NULL, NULL};
    for (char *field; (field = io_next_field(&arguments, ","));) {
        last[0] = last[1];
        last[1] = field;
    }
    return !last[0] || !(strstr(line, "wr") || strstr(line, "set")) ||
           (take_value(t, last[0]) && take_value(t, last[1]));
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
    char *open = strchr(line, '(');
    if (open && strchr(open, ')') && io_ends_with(line, ";") && !strpbrk(line, "{}"))
        return take_call(t, line);
    /* A declaration begins with two words; no value does. */
    size_t first_word = strspn(line, name_letters);
    if (isalpha((unsigned char)*line) && line[first_word] == ' ' &&
        (isalpha((unsigned char)line[first_word + 1]) ||
         isdigit((unsigned char)line[first_word + 1]))) {
        t->awaits_body = !io_ends_with(line, ";") || strchr(line, '{');
        line += strcspn(line, "{");
    }
    return take_values(t, line);
}

/* Many tables end with FFh FFh, which is not written. */
static void drop_terminator(bus_log *log) {
    const bus_entry *last = log->entries.count ? &log->entries.items[log->entries.count - 1] : NULL;
    if (last && last->count == 2 && memcmp(log->bytes.data + last->first_byte, "\xFF\xFF", 2) == 0)
        log->entries.count--;
}

bool bus_read_table(bus_parser *parser) {
    blank_comments(parser->rest);
    table t = {.parser = parser, .subaddress = -1};
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));)
        ok = take_line(&t, line);
    free(t.defines.list.items);
    if (ok && t.subaddress >= 0)
        return bus_fail(parser, "register %02lXh at the end has no value", t.subaddress);
    drop_terminator(parser->log);
    return ok;
}
