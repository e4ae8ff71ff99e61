/* Text for $readmemh (IEEE 1364 section 17.2.9): hex words, comments and @addresses. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/formats.h"

#include <inttypes.h>
#include <string.h>

enum { TITLE_LINES_MAX = 3, TEN_BIT_DIGITS = 3, DIGITS_MAX = 15 };

static const char separators[] = " \t,;\"";

/* The next word of the line, which is not terminated; NULL at its end. */
static char *next_word(hex_reader *self, size_t *length) {
    for (char *at = self->rest; at;) {
        if (self->in_comment) {
            at = strstr(at, "*/");
            self->in_comment = !at;
            at = at ? at + 2 : NULL;
            continue;
        }
        at += strspn(at, separators);
        if (at[0] == '/' && at[1] == '*') {
            self->in_comment = true;
            at += 2;
        } else if (!*at || *at == '#' || (at[0] == '/' && at[1] == '/')) {
            break;
        } else {
            *length = 1 + strcspn(at + 1, " \t,;\"/");
            self->rest = at + *length;
            return at;
        }
    }
    self->rest = NULL;
    return NULL;
}

/* Returns the number of digits, or 0. An undriven or unknown digit reads 0, as a floating pin does.
 */
static size_t parse_word(const char *word, size_t length, uint64_t *value) {
    if (length > 2 && io_starts_with(word, "0x")) {
        word += 2;
        length -= 2;
    } else if (length > 1 && strchr("hH", word[length - 1])) {
        length--;
    }
    size_t digits = 0;
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        const int digit = io_hex_digit(word[i]);
        if (digit >= 0 || strchr("xXzZ", word[i])) {
            *value = *value << 4 | (unsigned)(digit < 0 ? 0 : digit);
            digits++;
        } else if (word[i] != '_') {
            return 0;
        }
    }
    return digits <= DIGITS_MAX ? digits : 0;
}

/* Words before the first number, which may themselves look like hex: "A capture". */
static bool is_title(const hex_reader *self) {
    hex_reader trial = *self;
    size_t length = 0;
    uint64_t value = 0;
    for (const char *word; (word = next_word(&trial, &length));) {
        const size_t skip = *word == '@';
        if (parse_word(word + skip, length - skip, &value) == 0) {
            return true;
        }
    }
    return false;
}

static bool take_address(hex_reader *self, io_text *text, uint64_t address, io_error *error) {
    if (self->digits > 0 && address != self->address) {
        return io_text_fail(text, error,
                            "the address jumps from @%" PRIx64 " to @%" PRIx64
                            ", but a stream has no gaps",
                            self->address, address);
    }
    self->address = address;
    return true;
}

static bool take_word(hex_reader *self, io_text *text, const char *word, size_t length,
                      uint8_t *bytes, size_t *count, io_error *error) {
    const size_t skip = *word == '@';
    uint64_t value = 0;
    const size_t digits = parse_word(word + skip, length - skip, &value);
    const int shown = length < 24 ? (int)length : 24;
    if (digits == 0) {
        return io_text_fail(text, error,
                            "\"%.*s\" is not a hex byte; for raw bytes, give "
                            "--format raw",
                            shown, word);
    }
    if (skip) {
        return take_address(self, text, value, error);
    }
    self->digits = self->digits ? self->digits : digits;
    const unsigned spare_bits = self->digits == TEN_BIT_DIGITS ? 2 : 0;
    if (value >> spare_bits > UINT8_MAX) {
        return io_text_fail(text, error,
                            "\"%.*s\" is too wide: words must have 8 bits, or all "
                            "have three digits for 10 bits",
                            shown, word);
    }
    bytes[(*count)++] = (uint8_t)(value >> spare_bits);
    self->address++;
    return true;
}

bool hex_read(hex_reader *self, io_text *text, uint8_t *bytes, size_t capacity, size_t *count,
              io_error *error) {
    while (*count < capacity) {
        size_t length = 0;
        const char *word = next_word(self, &length);
        if (word) {
            if (!take_word(self, text, word, length, bytes, count, error)) {
                return false;
            }
        } else if (!(self->rest = io_text_line(text))) {
            break;
        } else if (self->digits == 0 && self->titles < TITLE_LINES_MAX && is_title(self)) {
            self->titles++;
            self->rest = NULL;
        }
    }
    return io_text_ok(text, error);
}
