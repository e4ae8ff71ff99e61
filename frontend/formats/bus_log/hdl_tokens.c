#include "frontend/formats/bus_log/hdl_tokens.h"

#include "frontend/base/number.h"
#include "frontend/base/words.h"

#include <ctype.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"

enum { CONDITIONS_MAX = 16, NESTING_MAX = 8 };

/* ---- Tokens ---- */

static size_t read_digits(const char *text, unsigned radix, hdl_token *token) {
    size_t length = 0, digits = 0;
    for (int digit;
         text[length] == '_' || ((digit = io_hex_digit(text[length])) >= 0 && digit < (int)radix);
         length++) {
        token->value = text[length] == '_'
                           ? token->value
                           : token->value * radix + (unsigned)io_hex_digit(text[length]);
        digits += text[length] != '_';
    }
    token->bits = token->bits ? token->bits : (unsigned)digits * (radix == 16 ? 4 : radix == 2);
    token->is_number = digits > 0 && !isalnum((unsigned char)text[length]);
    return length + strspn(text + length, NAME_LETTERS);
}

/* 16'h0309, x"0309", "00000011" or 12. Gives 0 for anything else. */
static size_t read_number(const char *text, hdl_token *token) {
    const size_t width = strspn(text, "0123456789");
    const char *mark = text + width + (text[width] == ' ' && text[width + 1] == '\'');
    if (*mark == '\'' && mark[1] && strchr("hbd", mark[1]) && mark[2] != '\'') {
        token->bits = width < 4 ? (unsigned)strtoul(text, NULL, 10) : 0;
        const char *digits = mark + 2 + (mark[2] == ' ');
        return (size_t)(digits - text) + read_digits(digits,
                                                     mark[1] == 'h'   ? 16
                                                     : mark[1] == 'b' ? 2
                                                                      : 10,
                                                     token);
    }
    if (*text == '"' || (*text == 'x' && text[1] == '"')) {
        const size_t start = *text == 'x' ? 2 : 1, length = start + strcspn(text + start, "\"\n");
        token->is_number &= read_digits(text + start, start == 2 ? 16 : 2, token) == length - start;
        return length + (text[length] == '"');
    }
    return width ? read_digits(text, 10, token) : 0;
}

static size_t comment_length(const char *text) {
    const char *end = io_starts_with(text, "/*") ? strstr(text + 2, "*/") : NULL;
    return end                                                        ? (size_t)(end + 2 - text)
           : io_starts_with(text, "//") || io_starts_with(text, "--") ? strcspn(text, "\n")
           : (unsigned char)*text <= ' '                              ? 1U
                                                                      : 0U;
}

static void split(hdl_source *source, const char *text) {
    for (size_t line = 1; *text;) {
        size_t length = comment_length(text);
        if (length == 0) {
            hdl_token token = {.line = line};
            length = read_number(text, &token);
            token.is_name =
                length == 0 && (isalpha((unsigned char)*text) || *text == '`' || *text == '_');
            length = length          ? length
                     : token.is_name ? 1 + strspn(text + 1, NAME_LETTERS)
                     : strchr("<=:", *text) && text[1] && strchr("=>", text[1]) ? 2
                                                                                : 1;
            token.text = c_keep(&source->pool, text, length);
            *IO_PUSH(&source->tokens) = token;
        }
        for (; length > 0; length--) {
            line += *text++ == '\n';
        }
    }
}

/* ---- `ifdef ---- */

static bool is_listed(const char *const *list, const char *name) {
    for (; list && *list; list++) {
        if (io_starts_with(*list, name) &&
            (!(*list)[strlen(name)] || (*list)[strlen(name)] == '=')) {
            return true;
        }
    }
    return false;
}

/* Both arms of an open condition stay, marked with its name. */
static void apply_conditions(hdl_source *source, const bus_reading *reading) {
    struct {
        bool is_taken;
        const char *open_name;
    } stack[CONDITIONS_MAX + 1] = {{true}};
    c_map *defined = c_alloc(&source->pool, 1, sizeof *defined);
    size_t depth = 0, kept = 0;
    for (size_t i = 0; i < source->tokens.count; i++) {
        const hdl_token token = source->tokens.items[i];
        const char *name = i + 1 < source->tokens.count ? source->tokens.items[i + 1].text : "";
        if ((hdl_is(&token, "`ifdef") || hdl_is(&token, "`ifndef")) && depth < CONDITIONS_MAX) {
            const bool is_defined = c_map_get(defined, name) || is_listed(reading->defines, name);
            const bool is_open = !is_defined && !is_listed(reading->undefines, name);
            stack[depth + 1].is_taken =
                stack[depth].is_taken && (is_open || is_defined == hdl_is(&token, "`ifdef"));
            stack[depth + 1].open_name = is_open ? name : stack[depth].open_name;
            depth++;
            i++;
        } else if ((hdl_is(&token, "`else") || hdl_is(&token, "`elsif")) && depth > 0) {
            const bool is_open = stack[depth].open_name != stack[depth - 1].open_name;
            stack[depth].is_taken =
                stack[depth - 1].is_taken && (is_open || !stack[depth].is_taken);
            stack[depth].open_name =
                hdl_is(&token, "`elsif") && !is_open ? name : stack[depth].open_name;
        } else if (hdl_is(&token, "`endif") && depth > 0) {
            depth--;
        } else if (stack[depth].is_taken) {
            if (hdl_is(&token, "`define")) {
                c_map_set(&source->pool, defined, name, source);
            }
            source->tokens.items[kept] = token;
            source->tokens.items[kept++].open_name = stack[depth].open_name;
        }
    }
    source->tokens.count = kept;
}

/* ---- Values ---- */

static bool read_value(const hdl_source *source, const hdl_token **at, hdl_token *value,
                       unsigned depth);

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_term(const hdl_source *source, const hdl_token **at, hdl_token *value,
                      unsigned depth) {
    const hdl_token *first = *at;
    if (!hdl_is(first, "{") && !hdl_is(first, "(")) {
        const hdl_token *known =
            first->is_name ? c_map_get(&source->constants, first->text + (*first->text == '`'))
                           : first;
        *value = known ? *known : *first;
        *at += value->is_number;
        return value->is_number;
    }
    *value = (hdl_token){.is_number = true};
    do {
        hdl_token part;
        ++*at;
        if (depth == NESTING_MAX || !read_value(source, at, &part, depth + 1) || part.bits >= 64) {
            return false;
        }
        value->value = value->value << part.bits | part.value;
        value->bits += part.bits;
    } while (hdl_is(first, "{") && hdl_is(*at, ","));
    const bool is_closed = hdl_is(*at, hdl_is(first, "{") ? "}" : ")");
    *at += is_closed;
    return is_closed;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool read_value(const hdl_source *source, const hdl_token **at, hdl_token *value,
                       unsigned depth) {
    bool is_known = read_term(source, at, value, depth);
    while (is_known && (hdl_is(*at, "+") || hdl_is(*at, "-") || hdl_is(*at, "&"))) {
        const char sign = *(*at)++->text;
        hdl_token right;
        is_known = read_term(source, at, &right, depth) && right.bits < 64;
        value->value = !is_known     ? 0
                       : sign == '+' ? value->value + right.value
                       : sign == '-' ? value->value - right.value
                                     : value->value << right.bits | right.value;
        value->bits += is_known && sign == '&' ? right.bits : 0;
    }
    return is_known;
}

bool hdl_value(const hdl_source *source, const hdl_token **at, hdl_token *value) {
    return read_value(source, at, value, 0);
}

static void learn_constants(hdl_source *source) {
    const hdl_token *name = NULL;
    bool in_declaration = false;
    for (const hdl_token *at = source->tokens.items + HDL_ENDS; *at->text; at++) {
        const bool is_define = hdl_is(at - 1, "`define");
        in_declaration = hdl_is(at, "parameter") || hdl_is(at, "localparam") ||
                         hdl_is(at, "constant") || (in_declaration && !hdl_is(at, ";"));
        name = is_define || hdl_is(at - 1, "constant") || hdl_is(at + 1, "=") ? at : name;
        const hdl_token *from = at + 1;
        hdl_token value;
        if (name && (is_define || (in_declaration && (hdl_is(at, "=") || hdl_is(at, ":=")))) &&
            hdl_value(source, &from, &value)) {
            c_map_set(&source->pool, &source->constants, name->text,
                      memcpy(c_alloc(&source->pool, 1, sizeof value), &value, sizeof value));
        }
    }
}

hdl_source *hdl_split(const bus_parser *parser) {
    hdl_source *source = io_alloc(1, sizeof *source);
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < HDL_ENDS; i++) {
            *IO_PUSH(&source->tokens) = (hdl_token){""};
        }
        if (side == 0) {
            split(source, parser->rest);
            apply_conditions(source, &parser->reading);
        }
    }
    learn_constants(source);
    return source;
}

void hdl_free(hdl_source *source) {
    c_pool_free(&source->pool);
    free(source->tokens.items);
    free(source);
}
