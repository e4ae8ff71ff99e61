/* The cells of a table, as instruments and spreadsheets write them. */
#include "frontend/base/number.h"
#include "frontend/formats/waveform/table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* A comma may be a decimal one, and a bar may be part of a name. */
char table_separator(const char *line) {
    size_t commas = 0, semicolons = 0, tabs = 0, bars = 0;
    for (bool is_quoted = false; *line; line++) {
        is_quoted ^= *line == '"';
        commas += !is_quoted && *line == ',';
        semicolons += !is_quoted && *line == ';';
        tabs += !is_quoted && *line == '\t';
        bars += !is_quoted && *line == '|';
    }
    if (semicolons > 0 && semicolons + 1 >= commas) {
        return ';';
    }
    if (tabs > 0 && tabs > commas / 2 && tabs != commas) {
        return '\t';
    }
    return (char)(commas > 0 ? ',' : bars > 0 ? '|' : ' ');
}

static bool is_padding(char c) {
    return c == ' ' || c == '"' || c == '\t';
}

table_cell table_next_cell(const char **rest, char separator) {
    const char *start = *rest;
    while (*start == ' ') {
        start++;
    }
    const char *closing = *start == '"' && start[1] ? strchr(start + 1, '"') : NULL;
    const char *end = closing ? closing : start;
    while (*end && *end != separator) {
        end++;
    }
    *rest = *end ? end + 1 : NULL;
    while (start < end && is_padding(*start)) {
        start++;
    }
    while (end > start && is_padding(end[-1])) {
        end--;
    }
    return (table_cell){start, (size_t)(end - start)};
}

unsigned table_count_cells(const char *line, char separator) {
    unsigned count = 0;
    for (unsigned i = 1; line; i++) {
        count = table_next_cell(&line, separator).length > 0 ? i : count;
    }
    return count;
}

static bool is_word(table_cell cell, const char *word) {
    return cell.length == strlen(word) && strncasecmp(cell.text, word, cell.length) == 0;
}

int cell_level(table_cell cell) {
    const char *text = cell.text;
    if (cell.length == 0 || (*text != '0' && *text != '1')) {
        return is_word(cell, "x") || is_word(cell, "u") ? WAVEFORM_UNKNOWN
               : is_word(cell, "z")                     ? WAVEFORM_FLOATING
                                                        : -1;
    }
    size_t at = 1;
    if (at + 1 < cell.length && (text[at] == '.' || text[at] == ',')) {
        at += 1 + strspn(text + at + 1, "0");
    }
    if (at + 2 < cell.length && tolower((unsigned char)text[at]) == 'e') {
        at += 1 + strspn(text + at + 1, "+-0");
    }
    return at >= cell.length ? *text - '0' : -1;
}

/* strtod() would follow the locale of a program that uses the rig. */
double cell_real(table_cell cell, table_cell *unit) {
    const char *at = cell.text, *end = at + cell.length;
    const bool is_negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    double value = 0, scale = 1;
    bool has_digits = false, has_point = false;
    for (; at < end; at++) {
        if (isdigit((unsigned char)*at)) {
            value = value * 10 + (*at - '0');
            scale *= has_point ? 10 : 1;
            has_digits = true;
        } else if ((*at == '.' || *at == ',') && !has_point) {
            has_point = true;
        } else {
            break;
        }
    }
    if (at + 2 < end && (*at == 'e' || *at == 'E') && (at[1] == '-' || at[1] == '+')) {
        char *after = NULL;
        value *= pow(10, (double)strtol(at + 1, &after, 10));
        at = after < end ? after : end;
    }
    while (at < end && *at == ' ') {
        at++;
    }
    *unit = (table_cell){at, (size_t)(end - at)};
    return !has_digits ? NAN : (is_negative ? -value : value) / scale;
}

static unsigned radix_of_letter(char letter) {
    static const uint8_t radixes[256] = {['x'] = 16, ['h'] = 16, ['d'] = 10, ['o'] = 8, ['b'] = 2};
    return radixes[tolower((unsigned char)letter)];
}

static table_cell cell_after(table_cell cell, const char *start) {
    return (table_cell){start, cell.length - (size_t)(start - cell.text)};
}

unsigned cell_take_radix(table_cell *cell) {
    const char *text = cell->text;
    if (cell->length < 2) {
        return 0;
    }
    const char last = text[cell->length - 1];
    /* Saleae's "ASCII and hex": A (0x0041). */
    const char *bracket = last == ')' ? memmem(text, cell->length, "(0x", 3) : NULL;
    if (bracket) {
        *cell = cell_after(*cell, bracket + 3);
        cell->length--;
        return 16;
    }
    /* In hex, 0b1 is a number of its own, so binary needs more digits than that can have. */
    if (text[0] == '0' && ((cell->length > 2 && tolower((unsigned char)text[1]) == 'x') ||
                           (cell->length > 9 && text[1] == 'b'))) {
        *cell = cell_after(*cell, text + 2);
        return radix_of_letter(text[1]);
    }
    if (last == 'h' || last == 'H') {
        cell->length--;
        return 16;
    }
    const char *tick = memchr(text, '\'', cell->length - 1);
    if (tick && last != '\'' && radix_of_letter(tick[1])) {
        *cell = cell_after(*cell, tick + 2);
        return radix_of_letter(tick[1]);
    }
    return 0;
}

static int unknown_digit(char c) {
    const int lower = tolower((unsigned char)c);
    return lower == 'x' || lower == 'u' ? WAVEFORM_UNKNOWN : lower == 'z' ? WAVEFORM_FLOATING : -1;
}

static bool decimal_value(table_cell digits, unsigned width, waveform_word *words) {
    const bool is_negative = *digits.text == '-';
    uint64_t value = 0;
    for (size_t i = is_negative; i < digits.length; i++) {
        const unsigned digit = (unsigned)(digits.text[i] - '0');
        if (digit > 9 || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, digit, &value)) {
            /* A spreadsheet may add ".00". */
            return i > 0 && strchr(".,", digits.text[i]) &&
                   i + 1 + strspn(digits.text + i + 1, "0") >= digits.length &&
                   decimal_value((table_cell){digits.text, i}, width, words);
        }
    }
    words[0].low_bits = is_negative ? 0 - value : value;
    return digits.length > is_negative && width > 0 &&
           (width >= 64 || (is_negative ? value <= UINT64_C(1) << (width - 1) : !(value >> width)));
}

bool cell_value(table_cell digits, unsigned radix, unsigned width, waveform_word *words) {
    const unsigned digit_bits = radix == 16 ? 4 : radix == 8 ? 3 : 1;
    const int lone = digits.length == 1 ? unknown_digit(*digits.text) : -1;
    for (unsigned i = 0; 64 * i < width; i++) {
        words[i] =
            (waveform_word){lone == WAVEFORM_UNKNOWN ? UINT64_MAX : 0, lone >= 0 ? UINT64_MAX : 0};
    }
    if (lone >= 0 || digits.length == 0) {
        return lone >= 0;
    }
    if (radix == 10) {
        return unknown_digit(*digits.text) < 0
                   ? decimal_value(digits, width, words)
                   : cell_value((table_cell){digits.text, 1}, 2, width, words);
    }
    unsigned bit = 0;
    for (size_t i = digits.length; i-- > 0;) {
        const char c = digits.text[i];
        const int digit = io_hex_digit(c);
        const int unknown = digit < 0 ? unknown_digit(c) : 0;
        if (c == ' ' || c == '_') {
            continue;
        }
        const unsigned room = bit < width ? width - bit : 0;
        if (unknown < 0 || digit >= (int)radix || (digit > 0 && room < 4 && digit >> room)) {
            return false;
        }
        const uint64_t ones = (1U << digit_bits) - 1;
        const waveform_word value = {digit >= 0    ? (uint64_t)digit
                                     : unknown & 1 ? ones
                                                   : 0,
                                     digit < 0 ? ones : 0};
        if (room > 0) {
            words[bit / 64].low_bits |= value.low_bits << bit % 64;
            words[bit / 64].high_bits |= value.high_bits << bit % 64;
            if (bit % 64 + digit_bits > 64 && room > 64 - bit % 64) {
                words[bit / 64 + 1].low_bits |= value.low_bits >> (64 - bit % 64);
            }
        }
        bit += digit_bits;
    }
    return true;
}
