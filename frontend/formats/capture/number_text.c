/* Numbers in text: hex words for $readmemh (IEEE 1364 section 17.2.9) with their comments and
 * @addresses, binary ones for $readmemb, and decimal ones as $display prints them. */
#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/recognise.h"
#include "frontend/formats/waveform/text_lines.h"

#include <inttypes.h>
#include <string.h>

enum { TITLE_LINES_MAX = 3, TEN_BITS = 10, WORD_BYTES_MAX = 256, SURVEY_WORDS = 8192 };

typedef struct number_reader {
    byte_source *source;
    text_lines *lines;
    unsigned radix;
    unsigned bits; /* of a word: 8, 10, or whole bytes; 0 until the first says */
    char *rest;    /* of the present line */
    bool in_comment, has_begun;
    unsigned titles;
    uint64_t address;
    uint8_t word[WORD_BYTES_MAX];
    size_t word_used, word_count;
} number_reader;

static const char separators[] = " \t,;\"{}[]";

/* The next word of the line, which is not terminated; NULL at its end. */
static char *next_word(number_reader *self, size_t *length) {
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
            *length = 1 + strcspn(at + 1, " \t,;\"{}[]/");
            self->rest = at + *length;
            return at;
        }
    }
    self->rest = NULL;
    return NULL;
}

typedef struct number {
    uint8_t digits[2 * WORD_BYTES_MAX];
    size_t count; /* 0 if the word is no number */
    bool is_negative, is_marked_hex;
} number;

/* An undriven or unknown digit reads 0, as a floating pin does. */
static void split_digits(const char *word, size_t length, number *found) {
    const char *end = word + length;
    const char *tick = memchr(word, '\'', length);
    found->count = 0;
    found->is_marked_hex = true;
    found->is_negative = *word == '-';
    if (length > 2 && io_starts_with(word, "0x")) {
        word += 2;
    } else if (length > 1 && strchr("hH", end[-1])) {
        end--;
    } else if (tick && tick + 2 < end) {
        found->is_marked_hex = strchr("hH", tick[1]);
        word = tick + 2;
    } else {
        found->is_marked_hex = false;
        word += length > 9 && io_starts_with(word, "0b") && strspn(word + 2, "01_") == length - 2
                    ? 2
                    : found->is_negative;
    }
    for (; word < end; word++) {
        const int digit = io_hex_digit(*word);
        if (*word == '_') {
            continue;
        }
        if ((digit < 0 && !strchr("xXzZuU", *word)) || found->count == sizeof found->digits) {
            found->count = 0;
            return;
        }
        found->digits[found->count++] = (uint8_t)(digit < 0 ? 0 : digit);
    }
}

/* UINT64_MAX if it is none in that radix. */
static uint64_t value_of(const number *found, unsigned radix) {
    uint64_t value = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (found->digits[i] >= radix || value >> 48) {
            return UINT64_MAX;
        }
        value = value * radix + found->digits[i];
    }
    return found->count > 0 ? value : UINT64_MAX;
}

/* Words before the first number, which may themselves look like hex: "A capture". */
static bool is_title(const number_reader *self) {
    number_reader trial = *self;
    size_t length = 0;
    number found;
    for (const char *word; (word = next_word(&trial, &length));) {
        const size_t skip = *word == '@';
        split_digits(word + skip, length - skip, &found);
        if (found.count == 0) {
            return true;
        }
    }
    return false;
}

/* The next word of the file; NULL at its end. */
static const char *read_word(number_reader *self, size_t *length) {
    for (const char *word;;) {
        if ((word = next_word(self, length))) {
            return word;
        }
        if (!(self->rest = text_lines_next(self->lines))) {
            return NULL;
        }
        if (!self->has_begun && self->titles < TITLE_LINES_MAX && is_title(self)) {
            self->titles++;
            self->rest = NULL;
        }
    }
}

/* ---- The radix and the width ---- */

typedef struct number_survey {
    bool has_hex, has_decimal; /* something that only that radix would show */
    uint8_t top_digit;
    size_t longest;
    uint64_t largest[2]; /* read as decimal, and as binary */
} number_survey;

/* Video soon has a letter in hex. In decimal it has 128 and 255, or 512 and 1023 in ten bits. */
static void survey_number(number_survey *survey, const number *found) {
    const uint64_t values[] = {value_of(found, 10), value_of(found, 2)};
    for (size_t i = 0; i < found->count; i++) {
        survey->top_digit =
            found->digits[i] > survey->top_digit ? found->digits[i] : survey->top_digit;
    }
    for (size_t i = 0; i < IO_COUNT(values); i++) {
        if (values[i] != UINT64_MAX && values[i] > survey->largest[i]) {
            survey->largest[i] = values[i];
        }
    }
    survey->longest = found->count > survey->longest ? found->count : survey->longest;
    survey->has_hex |= found->is_marked_hex || survey->top_digit > 9;
    survey->has_decimal |= found->is_negative || values[0] == 128 || values[0] == 255 ||
                           values[0] == 512 || values[0] == 1023;
}

/* A floating port's zeros do not count. */
static bool take_survey(byte_source *source, number_survey *survey, io_error *error) {
    number_reader reader = {.lines = text_lines_open(source, false)};
    size_t length = 0;
    number found;
    const char *word = NULL;
    for (unsigned count = 0; count < SURVEY_WORDS && (word = read_word(&reader, &length));) {
        reader.has_begun |= *word != '@';
        split_digits(word, length, &found);
        if (found.count > 0) {
            survey_number(survey, &found);
        }
        count += survey->top_digit > 0 || found.count == 0;
    }
    const bool is_ok = text_lines_ok(reader.lines, error);
    text_lines_close(reader.lines);
    return is_ok;
}

bool number_text_recognise(byte_source *source, capture_format *format, io_error *error) {
    number_survey survey = {0};
    if (!take_survey(source, &survey, error)) {
        return false;
    }
    const bool is_binary = survey.top_digit <= 1 && survey.longest >= 8 && survey.longest <= 32;
    const bool is_decimal = survey.has_decimal || (survey.longest > 2 && survey.largest[0] <= 255 &&
                                                   survey.largest[0] % 100 != 0);
    *format = survey.has_hex ? CAPTURE_HEX
              : is_binary    ? CAPTURE_BINARY
              : is_decimal   ? CAPTURE_DECIMAL
                             : CAPTURE_HEX;
    return true;
}

/* ---- Bytes ---- */

static bool take_address(number_reader *self, uint64_t address, io_error *error) {
    if (self->has_begun && address != self->address) {
        return text_lines_fail(self->lines, error,
                               "the address jumps from @%" PRIx64 " to @%" PRIx64
                               ", but a stream has no gaps",
                               self->address, address);
    }
    self->address = address;
    return true;
}

/* A wide word gives its bytes, the most significant first. `xxd -p` ends with a shorter one. */
static bool store_word(number_reader *self, const number *found) {
    self->word_used = 0;
    if (self->radix == 16 && self->bits > 32) {
        self->word_count = found->count / 2;
        for (size_t i = 0; i < self->word_count; i++) {
            self->word[i] = (uint8_t)(found->digits[2 * i] << 4 | found->digits[2 * i + 1]);
        }
        return found->count % 2 == 0;
    }
    uint64_t value = value_of(found, self->radix);
    if (value >> self->bits) {
        return false;
    }
    value = (found->is_negative ? 0 - value : value) >> self->bits % 8;
    self->word_count = self->bits / 8;
    for (size_t i = self->word_count; i-- > 0; value >>= 8) {
        self->word[i] = (uint8_t)value;
    }
    return true;
}

static bool take_word(number_reader *self, const char *word, size_t length, io_error *error) {
    const size_t skip = *word == '@';
    const int shown = length < 24 ? (int)length : 24;
    number found;
    split_digits(word + skip, length - skip, &found);
    const bool is_long = !skip && self->radix == 16 && found.count > 8;
    if ((!is_long && value_of(&found, skip ? 16 : self->radix) == UINT64_MAX) ||
        (found.is_negative && self->radix != 10)) {
        return text_lines_fail(self->lines, error,
                               "\"%.*s\" is not a %s byte; for raw bytes, give --format raw", shown,
                               word,
                               self->radix == 16   ? "hex"
                               : self->radix == 10 ? "decimal"
                                                   : "binary");
    }
    if (skip) {
        return take_address(self, value_of(&found, 16), error);
    }
    if (self->bits == 0) {
        self->bits = found.count == 3 ? TEN_BITS : (unsigned)(found.count + 1) / 2 * 8;
    }
    self->has_begun = true;
    self->address++;
    return store_word(self, &found) ||
           text_lines_fail(self->lines, error, "\"%.*s\" is too wide: the first words have %u bits",
                           shown, word, self->bits);
}

static bool read_numbers(void *user, uint8_t *bytes, size_t capacity, size_t *count,
                         io_error *error) {
    number_reader *self = user;
    for (*count = 0; *count < capacity;) {
        if (self->word_used < self->word_count) {
            bytes[(*count)++] = self->word[self->word_used++];
            continue;
        }
        size_t length = 0;
        const char *word = read_word(self, &length);
        if (!word) {
            break;
        }
        if (!take_word(self, word, length, error)) {
            return false;
        }
    }
    return text_lines_ok(self->lines, error);
}

static void close_numbers(void *user) {
    number_reader *self = user;
    text_lines_close(self->lines);
    byte_source_close(self->source);
    free(self);
}

/* Hex words have their leading zeros, so the first gives the width. Others need a survey. */
byte_source *number_text_open(byte_source *source, capture_format format, io_error *error) {
    number_reader *self = io_alloc(1, sizeof *self);
    self->source = source;
    self->radix = format == CAPTURE_HEX ? 16 : format == CAPTURE_DECIMAL ? 10 : 2;
    number_survey survey = {0};
    if (!take_survey(source, &survey, error)) {
        close_numbers(self);
        return NULL;
    }
    if (format != CAPTURE_HEX) {
        const uint64_t largest = survey.largest[format == CAPTURE_BINARY];
        self->bits = largest >> 16 ? 32 : largest >> TEN_BITS ? 16 : largest >> 8 ? TEN_BITS : 8;
    } else if (survey.longest == 3 && survey.has_hex && survey.largest[0] >= 200) {
        self->bits = TEN_BITS; /* printed without leading zeros */
    }
    self->lines = text_lines_open(source, true);
    return byte_source_supplied(byte_source_name(source),
                                (byte_supplier){read_numbers, close_numbers, self}, error);
}
