#include "frontend/base/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { QUOTED_MAX = 40 };

static const char byte_separators[] = " \t\n\r,;:{}[]";

/* Part of a string. */
typedef struct span {
    const char *start;
    size_t length;
} span;

typedef enum reading { READ, TOO_BIG, NOT_A_NUMBER } reading;

#define refuse(error, ...) ((error) ? io_fail(error, __VA_ARGS__) : io_false())

int io_hex_digit(char c) {
    if (c >= '0' && c <= '9') {
        return c - '0';
    }
    int letter = tolower((unsigned char)c);
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static span trimmed(const char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1])) {
        length--;
    }
    return (span){text, length};
}

/* For "%.*s". */
static int quoted(span word) {
    return word.length < QUOTED_MAX ? (int)word.length : QUOTED_MAX;
}

static bool take_start(span *word, const char *start) {
    size_t length = strlen(start);
    if (word->length < length || strncasecmp(word->start, start, length) != 0) {
        return false;
    }
    *word = (span){word->start + length, word->length - length};
    return true;
}

static bool take_hex_mark(span *word) {
    if (take_start(word, "0x") || take_start(word, "$")) {
        return true;
    }
    if (word->length == 0 || tolower((unsigned char)word->start[word->length - 1]) != 'h') {
        return false;
    }
    word->length--;
    return true;
}

static reading read_number(span word, unsigned base, uint64_t *value) {
    if (take_hex_mark(&word)) {
        base = 16;
    }
    bool too_big = false;
    *value = 0;
    for (size_t i = 0; i < word.length; i++) {
        int digit = io_hex_digit(word.start[i]);
        if (digit < 0 || (unsigned)digit >= base) {
            return NOT_A_NUMBER;
        }
        too_big |= __builtin_mul_overflow(*value, base, value);
        too_big |= __builtin_add_overflow(*value, digit, value);
    }
    return word.length == 0 ? NOT_A_NUMBER : too_big ? TOO_BIG : READ;
}

static bool parse_hex(span word, uint64_t max, uint64_t *value, io_error *error) {
    uint64_t number;
    reading result = read_number(word, 16, &number);
    if (result == NOT_A_NUMBER) {
        return refuse(error, "\"%.*s\" is not a hex number, such as 0D, 0x0D or 0Dh", quoted(word),
                      word.start);
    }
    if (result == TOO_BIG || number > max) {
        return refuse(error, "\"%.*s\" is out of range: it is hex, and the most is %02" PRIX64 "h",
                      quoted(word), word.start, max);
    }
    *value = number;
    return true;
}

bool io_parse_hex(const char *text, uint64_t max, uint64_t *value, io_error *error) {
    return parse_hex(trimmed(text), max, value, error);
}

static reading read_with_sign(span word, bool *negative, uint64_t *magnitude, io_error *error) {
    span digits = word;
    *negative = take_start(&digits, "-");
    if (!*negative) {
        take_start(&digits, "+");
    }
    reading result = read_number(digits, 10, magnitude);
    if (result == NOT_A_NUMBER && error) {
        io_error_set(error, "\"%.*s\" is not a whole number", quoted(word), word.start);
    }
    return result;
}

bool io_parse_unsigned(const char *text, uint64_t min, uint64_t max, uint64_t *value,
                       io_error *error) {
    span word = trimmed(text);
    bool negative;
    uint64_t number;
    reading result = read_with_sign(word, &negative, &number, error);
    if (result == NOT_A_NUMBER) {
        return false;
    }
    if (result == TOO_BIG || (negative && number) || number < min || number > max) {
        return refuse(error, "%.*s is out of range (%" PRIu64 " to %" PRIu64 ")", quoted(word),
                      word.start, min, max);
    }
    *value = number;
    return true;
}

bool io_parse_signed(const char *text, int64_t min, int64_t max, int64_t *value, io_error *error) {
    span word = trimmed(text);
    bool negative;
    uint64_t magnitude;
    reading result = read_with_sign(word, &negative, &magnitude, error);
    if (result == NOT_A_NUMBER) {
        return false;
    }
    int64_t number;
    if (result == TOO_BIG || __builtin_mul_overflow(magnitude, negative ? -1 : 1, &number) ||
        number < min || number > max) {
        return refuse(error, "%.*s is out of range (%" PRId64 " to %" PRId64 ")", quoted(word),
                      word.start, min, max);
    }
    *value = number;
    return true;
}

bool io_parse_real(const char *text, double min, double max, double *value, io_error *error) {
    span word = trimmed(text);
    char *end;
    double number = strtod(word.start, &end);
    if (word.length == 0 || end != word.start + word.length ||
        strspn(word.start, "0123456789+-.eE") != word.length) {
        return refuse(error, "\"%.*s\" is not a number", quoted(word), word.start);
    }
    if (!isfinite(number) || number < min || number > max) {
        return refuse(error, "%.*s is out of range (%.12g to %.12g)", quoted(word), word.start, min,
                      max);
    }
    *value = number;
    return true;
}

/* "0x0150" is one number, too big for a byte, but "0150" is two bytes run together. */
static bool add_bytes(span word, io_buffer *bytes, io_error *error) {
    span unmarked = word;
    uint64_t value;
    bool run_together = !take_hex_mark(&unmarked) && word.length % 2 == 0 &&
                        read_number(word, 16, &value) != NOT_A_NUMBER;
    size_t step = run_together ? 2 : word.length;
    for (size_t at = 0; at < word.length; at += step) {
        if (!parse_hex((span){word.start + at, step}, UINT8_MAX, &value, error)) {
            return false;
        }
        io_buffer_add(bytes, &(uint8_t){(uint8_t)value}, 1);
    }
    return true;
}

bool io_parse_bytes(const char *text, io_buffer *bytes, io_error *error) {
    while (*(text += strspn(text, byte_separators))) {
        span word = {text, strcspn(text, byte_separators)};
        if (!add_bytes(word, bytes, error)) {
            return false;
        }
        text += word.length;
    }
    return true;
}
