/* Registers and values pasted from C, with their definitions and comments:
 *
 *     { 0x03, 0x09 },        { .reg = MISC, .value = 0x08 | 1 },
 *     0x03, 0x09,            tvp_write(client, 0x03, 0x09);
 */
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/c_values.h"

#include <ctype.h>
#include <string.h>

enum { TERMINATOR = 0xFF }; /* as both register and value, it ends many tables */

typedef struct table {
    bus_parser *parser;
    c_values values;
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
        for (end += at[1] == '*' ? 2 : 0; at < end; at++) {
            *at = *at == '\n' ? '\n' : ' ';
        }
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
        if (*in != ' ') {
            last = *in;
        }
        for (*out++ = *in; *in == '\n' && breaks; breaks--) {
            *out++ = '\n';
        }
    }
    *out = '\0';
}

/* Perhaps with a designator: ".reg = 3". */
static bool evaluate(table *t, const char *field, uint8_t *byte) {
    const char *sign = *field == '.' ? strchr(field, '=') : NULL;
    return c_values_byte(&t->values, sign ? sign + 1 : field, byte);
}

static bool take_value(table *t, const char *field) {
    uint8_t value = 0;
    if (!evaluate(t, field, &value)) {
        return false;
    }
    if (t->subaddress < 0) {
        t->subaddress = value;
        return true;
    }
    uint8_t subaddress = (uint8_t)t->subaddress;
    t->subaddress = -1;
    if (subaddress == TERMINATOR && value == TERMINATOR) {
        return true;
    }
    bus_add(t->parser, BUS_WRITE, BUS_ANY_ADDRESS);
    return bus_add_byte(t->parser, subaddress) && bus_add_byte(t->parser, value);
}

static bool take_sleep(table *t, const char *name, const char *time) {
    unsigned long amount = 0;
    if (isdigit((unsigned char)*time)) {
        amount = strtoul(time, NULL, 0);
    } else if (!c_values_term(&t->values, time, &amount)) {
        return false;
    }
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
    bool has_value = strstr(name, "update");
    uint8_t bytes[3] = {0, 0, strstr(name, "set") ? UINT8_MAX : 0};
    for (size_t i = 0; i < 2U + has_value; i++) {
        if (!evaluate(t, last[i], &bytes[i])) {
            return false;
        }
    }
    bus_add(t->parser, BUS_MODIFY, BUS_ANY_ADDRESS);
    return bus_add_byte(t->parser, bytes[0]) && bus_add_byte(t->parser, bytes[1]) &&
           bus_add_byte(t->parser, bytes[2]);
}

static bool has_any(const char *name, const char *const *parts) {
    while (*parts && !strstr(name, *parts)) {
        parts++;
    }
    return *parts;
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
    for (const char *at = name; *at; at++) {
        name = strchr(C_NAME_LETTERS, *at) ? name : at + 1;
    }
    if (strstr(name, "sleep") || strstr(name, "delay")) {
        return take_sleep(t, name, io_trim(rest));
    }
    char *arguments[ARGUMENTS_MAX + 1];
    size_t count = 0;
    while (count <= ARGUMENTS_MAX && (arguments[count] = io_next_field(&rest, ","))) {
        count++;
    }
    size_t needed = strstr(name, "update") ? 3 : 2;
    bool is_wire = io_ends_with(line, "wire.write");
    bool writes = has_any(name, writing) || strstr(name, "_bits");
    if (!is_wire &&
        (count < needed || !writes || (has_any(name, idle) && !strstr(name, "i2c_mem_w")))) {
        return true;
    }
    if (is_wire || count > ARGUMENTS_MAX) {
        return bus_fail(t->parser,
                        "only calls that end in a register and its value can be replayed");
    }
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
        if (*field && !take_value(t, field)) {
            return false;
        }
        t->row_values += *field != '\0';
        if (mark == '}' && t->in_row && t->row_values != 2 && t->row_values != 0) {
            return bus_fail(
                t->parser,
                "this row has %zu numbers; only a register and its value can be replayed",
                t->row_values);
        }
        if (mark == '{' || mark == '}') {
            t->in_row = mark == '{' && !t->awaits_body;
            t->awaits_body = false;
            t->row_values = 0;
        }
    }
    return true;
}

static bool take_line(table *t, char *line) {
    if (c_values_is_definition(&t->values, line)) {
        return c_values_define(&t->values, line);
    }
    static const char *const branches[] = {"for", "while", "if", "else", "switch", "do", NULL};
    char word[C_NAME_BYTES_MAX];
    size_t first_word = strspn(line, C_NAME_LETTERS);
    snprintf(word, sizeof word, "%.*s", (int)first_word, line);
    if (io_find_word(word, branches) >= 0) {
        return bus_fail(t->parser, "loops and conditions cannot be replayed; paste only the table "
                                   "or the writes, or run the program under `linelock exec`");
    }
    char *open = strchr(line, '(');
    if (open && strchr(open, ')') && io_ends_with(line, ";") && !strpbrk(line, "{}")) {
        return take_call(t, line);
    }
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
    table t = {.parser = parser, .values = {parser}, .subaddress = -1};
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));) {
        ok = take_line(&t, line);
    }
    c_values_free(&t.values);
    if (ok && t.subaddress >= 0) {
        return bus_fail(parser, "register %02lXh at the end has no value", t.subaddress);
    }
    return ok;
}
