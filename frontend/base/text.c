#include "frontend/base/text.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/base/words.h"

#include <ctype.h>
#include <string.h>

enum {
    AHEAD_MAX = 256, /* bytes looked at to tell the encoding */
    DOS_END_OF_FILE = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATES_END = 0xE000,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    CODE_MAX = 0x10FFFF,
};

typedef enum encoding { UNDECIDED, UTF8, UTF16_LITTLE, UTF16_BIG } encoding;

struct io_text {
    char *name;
    FILE *stream; /* NULL for memory */
    bool owns_stream;
    const uint8_t *memory;
    size_t memory_left;

    uint8_t ahead[AHEAD_MAX]; /* bytes put back; the last is the next */
    size_t ahead_count;
    encoding encoding;
    bool after_cr;

    io_buffer line;
    char *given;
    bool unread;
    size_t line_number, lines_ended;
    bool failed;
    io_error failure;
};

/* ---- Bytes ---- */

static int next_byte(io_text *text) {
    if (text->ahead_count) {
        return text->ahead[--text->ahead_count];
    }
    if (!text->stream) {
        if (text->memory_left == 0) {
            return EOF;
        }
        text->memory_left--;
        return *text->memory++;
    }
    int byte = getc_unlocked(text->stream);
    if (byte == EOF && ferror(text->stream) && !text->failed) {
        io_error_errno(&text->failure, text->name);
        text->failed = true;
    }
    return byte;
}

static void put_back(io_text *text, const uint8_t *bytes, size_t count) {
    while (count) {
        text->ahead[text->ahead_count++] = bytes[--count];
    }
}

/* Without a mark, UTF-16 shows in the zero half of its first ASCII character. */
static encoding encoding_of(const uint8_t *bytes, size_t count) {
    if (count >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE) {
        return UTF16_LITTLE;
    }
    if (count >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF) {
        return UTF16_BIG;
    }
    bool looks_plain = true;
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == 0) {
            bool is_binary = (i >= 2 && looks_plain) || (i + 1 < count && bytes[i + 1] == 0);
            return is_binary ? UTF8 : i % 2 ? UTF16_LITTLE : UTF16_BIG;
        }
        looks_plain = looks_plain && (isprint(bytes[i]) || isspace(bytes[i]));
    }
    return UTF8;
}

/* Looks no further than the first line if it can, so that a live pipe is not held up. */
static void decide_encoding(io_text *text) {
    uint8_t bytes[AHEAD_MAX];
    size_t count = 0;
    for (int byte; count < AHEAD_MAX && (byte = next_byte(text)) != EOF;) {
        bytes[count++] = (uint8_t)byte;
        if (byte == '\n' && count > 1 && bytes[0] < 0x80) {
            break;
        }
    }
    text->encoding = encoding_of(bytes, count);
    put_back(text, bytes, count);
}

/* ---- Characters ---- */

static bool is_surrogate(int32_t code) {
    return code >= HIGH_SURROGATE && code < SURROGATES_END;
}

/* A byte that starts no valid sequence is Latin-1, which is its own code. */
static int32_t next_utf8(io_text *text) {
    static const int32_t least_code[] = {0, 0x80, 0x800, 0x10000};
    int first = next_byte(text);
    if (first < 0xC2 || first > 0xF4) {
        return first;
    }

    size_t wanted = first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
    int32_t code = first & (0x3F >> wanted);
    uint8_t rest[3];
    size_t count = 0;
    bool valid = true;
    for (int byte; valid && count < wanted && (byte = next_byte(text)) != EOF;) {
        rest[count++] = (uint8_t)byte;
        valid = (byte & 0xC0) == 0x80;
        code = code << 6 | (byte & 0x3F);
    }
    if (valid && count == wanted && code >= least_code[wanted] && code <= CODE_MAX &&
        !is_surrogate(code)) {
        return code;
    }
    put_back(text, rest, count);
    return first;
}

static int32_t next_unit(io_text *text, uint8_t bytes[2]) {
    for (size_t i = 0; i < 2; i++) {
        int byte = next_byte(text);
        if (byte == EOF) {
            return EOF;
        }
        bytes[i] = (uint8_t)byte;
    }
    return text->encoding == UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static int32_t next_utf16(io_text *text) {
    uint8_t bytes[2];
    int32_t high = next_unit(text, bytes);
    if (!is_surrogate(high)) {
        return high;
    }
    int32_t low = high < LOW_SURROGATE ? next_unit(text, bytes) : EOF;
    if (low >= LOW_SURROGATE && low < SURROGATES_END) {
        return 0x10000 + ((high - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
    }
    if (low != EOF) {
        put_back(text, bytes, 2);
    }
    return REPLACEMENT;
}

static void refuse(io_text *text, const char *cause, size_t limit_bytes) {
    io_error_set(&text->failure, "%s:%zu: %s", text->name, text->lines_ended + 1, cause);
    if (limit_bytes) {
        io_error_append(&text->failure, " is longer than the limit of %zu MiB", limit_bytes >> 20);
    }
    text->failed = true;
}

static int32_t next_character(io_text *text) {
    if (text->encoding == UNDECIDED) {
        decide_encoding(text);
    }
    while (!text->failed) {
        int32_t code = text->encoding == UTF8 ? next_utf8(text) : next_utf16(text);
        bool ends_crlf = text->after_cr && code == '\n';
        text->after_cr = code == '\r';
        if (code == 0) {
            refuse(text, "this is not a text file: it holds a zero byte", 0);
        } else if (code == '\r' || (code == '\n' && !ends_crlf)) {
            text->lines_ended++;
            return '\n';
        } else if (!ends_crlf && code != BYTE_ORDER_MARK && code != ZERO_WIDTH_SPACE) {
            return code == NO_BREAK_SPACE || code == DOS_END_OF_FILE ? ' ' : code;
        }
    }
    return EOF;
}

static void add_character(io_buffer *buffer, int32_t code) {
    static const uint8_t first_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
    if (code < 0x80 && buffer->size + 1 < buffer->capacity) {
        buffer->data[buffer->size++] = (char)code;
        buffer->data[buffer->size] = '\0';
        return;
    }
    size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    uint8_t bytes[4];
    for (size_t i = more; i > 0; i--, code >>= 6) {
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    bytes[0] = (uint8_t)(first_bits[more] | code);
    io_buffer_add(buffer, bytes, more + 1);
}

/* ---- Lines and files ---- */

io_text *io_text_from_stream(const char *name, FILE *stream) {
    io_text *text = io_alloc(1, sizeof *text);
    text->name = io_copy_text(name);
    text->stream = stream;
    return text;
}

io_text *io_text_from_memory(const char *name, const void *bytes, size_t size) {
    io_text *text = io_text_from_stream(name, NULL);
    text->memory = bytes;
    text->memory_left = size;
    return text;
}

io_text *io_text_adopt_stream(const char *name, FILE *stream) {
    io_text *text = io_text_from_stream(name, stream);
    text->owns_stream = true;
    return text;
}

void io_text_close(io_text *text) {
    if (!text) {
        return;
    }
    if (text->owns_stream) {
        fclose(text->stream);
    }
    io_buffer_free(&text->line);
    free(text->name);
    free(text);
}

char *io_text_line(io_text *text) {
    if (text->unread) {
        text->unread = false;
        return text->given;
    }
    text->given = NULL;
    for (int32_t code = 0; code != EOF && !text->given;) {
        size_t number = text->lines_ended + 1;
        io_buffer_clear(&text->line);
        while ((code = next_character(text)) != EOF && code != '\n') {
            add_character(&text->line, code);
            if (text->line.size > LIMIT_LINE_BYTES) {
                refuse(text, "the line", LIMIT_LINE_BYTES);
            }
        }
        char *line = io_trim(text->line.data);
        if (*line && !text->failed) {
            text->line_number = number;
            text->given = line;
        }
    }
    return text->given;
}

void io_text_unread(io_text *text) {
    text->unread = true;
}

bool io_text_ok(const io_text *text, io_error *error) {
    if (text->failed) {
        *error = text->failure;
    }
    return !text->failed;
}

char *io_text_all(io_text *text, size_t *size, io_error *error) {
    io_buffer all = {0};
    io_buffer_clear(&all);
    if (text->unread && text->given) {
        io_buffer_print(&all, "%s\n", text->given);
    }
    text->unread = false;
    for (int32_t code; (code = next_character(text)) != EOF;) {
        add_character(&all, code);
        if (all.size > LIMIT_TEXT_BYTES) {
            refuse(text, "the file", LIMIT_TEXT_BYTES);
        }
    }
    if (!io_text_ok(text, error)) {
        io_buffer_free(&all);
    }
    if (size) {
        *size = all.size;
    }
    return all.data;
}

const char *io_text_name(const io_text *text) {
    return text->name;
}

size_t io_text_line_number(const io_text *text) {
    return text->line_number;
}

void io_text_locate(const char *all, size_t offset, size_t *line, size_t *column) {
    *line = *column = 1;
    for (size_t i = 0; i < offset && all[i]; i++) {
        if (all[i] == '\n') {
            ++*line;
            *column = 1;
        } else if ((all[i] & 0xC0) != 0x80) {
            ++*column;
        }
    }
}
