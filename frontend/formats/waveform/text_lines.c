#include "frontend/formats/waveform/text_lines.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/base/text.h"
#include "frontend/base/utf8.h"

#include <string.h>

enum { BLOCK_BYTES = 1 << 16, BYTE_ORDER_MARK = 0xFEFF };

static const char byte_order_mark[] = "\xEF\xBB\xBF";

struct text_lines {
    byte_source *source;
    io_text *text; /* if it is not plain */
    char *buffer;
    size_t capacity;
    char *at, *end; /* what has not been given; `end` points at a line feed of our own */
    bool ended, failed;
    size_t number;
    io_error failure;
};

static bool is_plain(const byte_source *source) {
    enum { NO_BREAK_SPACE = 0xA0, ZERO_WIDTH_SPACE = 0x200B, DOS_END_OF_FILE = 0x1A };
    size_t count = 0;
    const char *head = (const char *)byte_source_head(source, &count);
    for (size_t i = 0, length; i < count; i += length) {
        uint32_t code = 0;
        length = io_utf8_character(head + i, &code);
        if (length == 0) {
            return count == BLOCK_BYTES && i + 3 >= count; /* the head ends inside it */
        }
        if (code == 0 || code == NO_BREAK_SPACE || code == ZERO_WIDTH_SPACE ||
            code == DOS_END_OF_FILE || (code == BYTE_ORDER_MARK && i > 0) ||
            (code == '\r' && i + 1 < count && head[i + 1] != '\n')) {
            return false;
        }
    }
    return byte_source_zeros(source) == 0;
}

static size_t read_bytes(text_lines *self, char *bytes, size_t capacity) {
    size_t count = 0;
    self->failed = self->failed || !byte_source_read(self->source, (uint8_t *)bytes, capacity,
                                                     &count, &self->failure);
    return self->failed ? 0 : count;
}

#if defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__) || defined(__OpenBSD__)
static int read_stream(void *user, char *bytes, int capacity) {
    return (int)read_bytes(user, bytes, (size_t)capacity);
}

static FILE *open_stream(text_lines *self) {
    return fropen(self, read_stream);
}
#else
static ssize_t read_stream(void *user, char *bytes, size_t capacity) {
    return (ssize_t)read_bytes(user, bytes, capacity);
}

static FILE *open_stream(text_lines *self) {
    return fopencookie(self, "r", (cookie_io_functions_t){.read = read_stream});
}
#endif

/* Keeps the unfinished line, and reads more after it. */
static void refill(text_lines *self) {
    const size_t kept = (size_t)(self->end - self->at);
    if (kept > LIMIT_LINE_BYTES) {
        self->number++;
        self->failed = true;
        (void)text_lines_fail(self, &self->failure, "the line is longer than the limit of %zu MiB",
                              LIMIT_LINE_BYTES >> 20);
        return;
    }
    memmove(self->buffer, self->at, kept);
    if (kept + BLOCK_BYTES >= self->capacity) {
        self->capacity = 2 * (kept + BLOCK_BYTES);
        self->buffer = io_resize(self->buffer, self->capacity, 1);
    }
    const size_t count = read_bytes(self, self->buffer + kept, BLOCK_BYTES);
    if (memchr(self->buffer + kept, 0, count)) {
        self->failed = true;
        io_error_set(&self->failure, "%s: this is not a text file: a zero byte follows line %zu",
                     byte_source_name(self->source), self->number);
    }
    self->ended = count < BLOCK_BYTES;
    self->at = self->buffer;
    self->end = self->buffer + kept + count;
    *self->end = '\n';
}

text_lines *text_lines_open(byte_source *source, bool is_last_time) {
    text_lines *self = io_alloc(1, sizeof *self);
    self->source = source;
    self->failed = !byte_source_rewind(source, is_last_time, &self->failure);
    if (!is_plain(source)) {
        FILE *stream = open_stream(self);
        if (!stream) {
            io_out_of_memory();
        }
        self->text = io_text_adopt_stream(byte_source_name(source), stream);
        return self;
    }
    self->capacity = (size_t)2 * BLOCK_BYTES;
    self->buffer = self->at = self->end = io_alloc(self->capacity, 1);
    refill(self);
    if (strncmp(self->at, byte_order_mark, strlen(byte_order_mark)) == 0) {
        self->at += strlen(byte_order_mark);
    }
    return self;
}

void text_lines_close(text_lines *self) {
    if (self) {
        io_text_close(self->text);
        free(self->buffer);
        free(self);
    }
}

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

char *text_lines_next(text_lines *self) {
    if (self->text) {
        return io_text_line(self->text);
    }
    while (!self->failed && self->at <= self->end) {
        char *line = self->at;
        char *end = memchr(line, '\n', (size_t)(self->end - line) + 1);
        if (end == self->end && !self->ended) {
            refill(self);
            continue;
        }
        self->at = end + 1;
        self->number++;
        while (end > line && is_space(end[-1])) {
            end--;
        }
        if (end > line) {
            *end = '\0';
            while (is_space(*line)) {
                line++;
            }
            return line;
        }
    }
    return NULL;
}

bool text_lines_ok(const text_lines *self, io_error *error) {
    if (self->failed) {
        *error = self->failure;
    }
    return !self->failed && (!self->text || io_text_ok(self->text, error));
}

size_t text_lines_number(const text_lines *self) {
    return self->text ? io_text_line_number(self->text) : self->number;
}

bool text_lines_blame(const text_lines *self, io_error *error) {
    return io_fail_in(error, "%s:%zu", byte_source_name(self->source), text_lines_number(self));
}
