/* Hex dumps: an offset, groups of hex digits, and perhaps the same as text. A line of "*" stands
 * for as many copies of the line above as reach the next offset.
 *
 *     00000000: ff00 009d 8010 8010  ........      xxd
 *     00000000  ff 00 00 9d 80 10  |......|        hexdump -C, od -Ax -tx1z
 *     0000000 00ff 9d00 1080 1080                  hexdump, od -x: little-endian words
 */
#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/text.h"
#include "frontend/formats/capture/recognise.h"
#include "frontend/formats/waveform/text_lines.h"

#include <inttypes.h>
#include <string.h>

enum {
    LINE_BYTES_MAX = 256,
    OFFSET_DIGITS_MIN = 4,
    OFFSET_DIGITS_MAX = 16,
    REPEAT_BYTES_MAX = 1 << 28
};

static const char hex_digits[] = "0123456789abcdefABCDEF";

typedef struct dump_line {
    bool is_valid, has_colon;
    char offset[OFFSET_DIGITS_MAX + 1];
    uint8_t bytes[LINE_BYTES_MAX];
    size_t count;
} dump_line;

/* xxd puts two spaces before the text; the others put it between marks. */
static dump_line parse_line(const char *line) {
    dump_line found = {.is_valid = false};
    line += strncmp(line, "0x", 2) == 0 ? 2 : 0;
    const size_t offset_digits = strspn(line, hex_digits);
    if (offset_digits < OFFSET_DIGITS_MIN || offset_digits > OFFSET_DIGITS_MAX) {
        return found;
    }
    memcpy(found.offset, line, offset_digits);
    line += offset_digits;
    found.has_colon = *line == ':';
    line += found.has_colon;
    for (size_t gap, group = 0; (gap = strspn(line, " \t")) > 0;) {
        const size_t digits = strspn(line += gap, hex_digits);
        const bool is_group =
            digits > 0 && digits % 2 == 0 && (!line[digits] || line[digits] == ' ');
        if (!is_group || (group > 0 && (digits > group || (found.has_colon && gap > 1))) ||
            found.count + digits / 2 > LINE_BYTES_MAX) {
            found.is_valid = found.count > 0 && (gap > 1 || strchr("|>", *line));
            return found;
        }
        for (size_t i = 0; i < digits; i += 2) {
            const char *pair = line + (found.has_colon ? i : digits - 2 - i);
            found.bytes[found.count++] =
                (uint8_t)(io_hex_digit(pair[0]) * 16 + io_hex_digit(pair[1]));
        }
        group = digits;
        line += digits;
    }
    found.is_valid = !*line;
    return found;
}

/* The radix in which the offsets of two lines differ by whole lines; or 0. */
static unsigned radix_of_offsets(const dump_line *first, const dump_line *second,
                                 bool is_repeated) {
    static const unsigned radixes[] = {16, 8, 10};
    for (size_t i = 0; i < IO_COUNT(radixes) && first->count > 0; i++) {
        const uint64_t step = strtoull(second->offset, NULL, (int)radixes[i]) -
                              strtoull(first->offset, NULL, (int)radixes[i]);
        if (is_repeated ? step > first->count && step % first->count == 0 : step == first->count) {
            return radixes[i];
        }
    }
    return 0;
}

/* By the first two lines that follow each other with no "*" between, or else by the first two. */
static unsigned find_radix(const byte_source *source) {
    enum { LINES_MAX = 64, TITLE_LINES_MAX = 3, LINE_BYTES_MIN = 4 };
    size_t count = 0;
    const uint8_t *head = byte_source_head(source, &count);
    io_text *text = io_text_from_memory("", head, count);
    dump_line before = {.is_valid = false};
    bool is_repeated = false;
    unsigned radix = 0;
    const char *line = NULL;
    for (int i = 0; i < LINES_MAX && (line = io_text_line(text)); i++) {
        const dump_line now = parse_line(line);
        if (now.is_valid && before.count >= LINE_BYTES_MIN) {
            const unsigned fitting = radix_of_offsets(&before, &now, is_repeated);
            radix = fitting || !radix ? fitting : radix;
            if (!is_repeated) {
                break;
            }
        } else if (now.is_valid && now.has_colon && now.count > 0) {
            radix = 16;
        } else if (*line != '*' && i > TITLE_LINES_MAX) {
            break;
        }
        is_repeated = *line == '*';
        before = now.is_valid ? now : before;
    }
    io_text_close(text);
    return radix;
}

bool dump_recognise(const byte_source *source) {
    return find_radix(source) != 0;
}

typedef struct dump_reader {
    byte_source *source;
    text_lines *lines;
    unsigned radix;
    dump_line line, next; /* `next` waits while `line` is given or repeated */
    bool has_begun;
    uint64_t position, line_offset;
    uint64_t next_offset;
} dump_reader;

/* Reads on to the next offset. After the last line, that is where the line ends. */
static bool read_next(dump_reader *self, io_error *error) {
    const uint64_t due = self->line_offset + self->line.count;
    bool is_repeated = false;
    const char *line = NULL;
    while ((line = text_lines_next(self->lines))) {
        self->next = parse_line(line);
        if (self->next.is_valid) {
            break;
        }
        is_repeated = *line == '*';
        if (!is_repeated && self->has_begun) {
            return text_lines_fail(self->lines, error, "\"%.24s\" is not a line of a hex dump",
                                   line);
        }
    }
    if (!line) {
        self->next = (dump_line){.is_valid = false};
        self->next_offset = due;
        return text_lines_ok(self->lines, error);
    }
    self->next_offset = strtoull(self->next.offset, NULL, (int)self->radix);
    /* The last word of a file of odd length is filled up with a zero. */
    const bool ends_in_word = self->next.count == 0 && due - self->next_offset < self->line.count;
    if (!self->has_begun || self->next_offset == due || ends_in_word ||
        (is_repeated && self->line.count > 0 && self->next_offset - due < REPEAT_BYTES_MAX)) {
        return true;
    }
    return text_lines_fail(self->lines, error,
                           "the offset jumps from %" PRIX64 "h to %" PRIX64
                           "h, but a stream has no gaps",
                           due, self->next_offset);
}

static bool read_dump(void *user, uint8_t *bytes, size_t capacity, size_t *count, io_error *error) {
    dump_reader *self = user;
    *count = 0;
    if (!self->has_begun && !read_next(self, error)) {
        return false;
    }
    self->position = self->has_begun ? self->position : self->next_offset;
    self->has_begun = true;
    while (*count < capacity) {
        if (self->position != self->next_offset) {
            bytes[(*count)++] =
                self->line.bytes[(self->position++ - self->line_offset) % self->line.count];
            continue;
        }
        if (!self->next.is_valid) {
            break;
        }
        self->line = self->next;
        self->line_offset = self->position;
        if (!read_next(self, error)) {
            return false;
        }
    }
    return true;
}

static void close_dump(void *user) {
    dump_reader *self = user;
    text_lines_close(self->lines);
    byte_source_close(self->source);
    free(self);
}

byte_source *dump_open(byte_source *source, io_error *error) {
    dump_reader *self = io_alloc(1, sizeof *self);
    const unsigned radix = find_radix(source);
    self->source = source;
    self->radix = radix ? radix : 16;
    self->lines = text_lines_open(source, true);
    return byte_source_supplied(byte_source_name(source),
                                (byte_supplier){read_dump, close_dump, self}, error);
}
