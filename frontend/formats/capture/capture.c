#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/formats.h"
#include "frontend/platform/input.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD_BYTES = 16384 };

struct capture {
    char *name;
    capture_format format;
    char text[200];
    uint64_t size;
    FILE *stream;
    bool owns_stream;
    /* What was read to tell the format, and has to be given again, since a pipe cannot go back: */
    uint8_t head[HEAD_BYTES];
    size_t head_count, head_used;
    FILE *rejoined;
    io_text *lines;
    hex_reader hex;
    csv_reader *csv;
};

const char *capture_format_name(size_t index) {
    static const char *const names[] = {"auto", "raw", "hex", "csv"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

const flag_spec capture_flags[] = {
    {"format", 0, FLAG_CHOICE, "FORMAT", "how the capture is stored",
     .choices = capture_format_name},
    {"data", 0, FLAG_TEXT, "COLUMNS",
     "CSV: the eight data columns by name or number, bit 0 first, with commas between"},
    {"clock", 0, FLAG_TEXT, "COLUMN", "CSV: the clock's column, or 'none' if each row is one byte"},
    {"falling-edge", .help = "CSV: take data at the clock's falling edge"},
    {0},
};

capture_options capture_options_from(const flag_set *arguments) {
    return (capture_options){
        .format = (capture_format)flag_number(arguments, "format", CAPTURE_AUTO),
        .data = flag_text(arguments, "data", NULL),
        .clock = flag_text(arguments, "clock", NULL),
        .falling_edge = flag_given(arguments, "falling-edge"),
    };
}

/* ---- Telling the format ---- */

/* Video has 10h or 80h in a sixth of its bytes at least. UTF-16 text has a zero in every other,
 * and so has blanking that is shifted up a bit, but only that has two in a row, in its codes. */
static bool is_text(const uint8_t *bytes, size_t count) {
    size_t plain = 0;
    size_t zeros = 0;
    size_t controls = 0;
    size_t zero_pairs = 0;
    for (size_t i = 0; i < count; i++) {
        const bool is_plain = bytes[i] < 0x7F && (bytes[i] >= ' ' || isspace(bytes[i]));
        plain += is_plain;
        zeros += bytes[i] == 0;
        zero_pairs += i > 0 && bytes[i] == 0 && bytes[i - 1] == 0;
        controls += !is_plain && bytes[i] != 0 && bytes[i] < ' ';
    }
    const bool has_mark =
        count >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0);
    const bool is_wide = 3 * zeros > count && 3 * plain > count && (zero_pairs == 0 || has_mark);
    return 64 * controls <= count && (is_wide || (zeros == 0 && 5 * plain > 3 * count));
}

static capture_format find_format(const capture *self) {
    enum { LINES_MAX = 16 };
    if (!is_text(self->head, self->head_count)) {
        return CAPTURE_RAW;
    }
    io_text *text = io_text_from_memory(self->name, self->head, self->head_count);
    bool is_csv = io_ends_with(self->name, ".csv");
    const char *line = NULL;
    for (int i = 0; i < LINES_MAX && !is_csv && (line = io_text_line(text)); i++) {
        is_csv = csv_recognises(line);
    }
    io_text_close(text);
    return is_csv ? CAPTURE_CSV : CAPTURE_HEX;
}

/* Archives and pictures would only be reported as having no timing codes. */
static bool check_kind(const capture *self, io_error *error) {
    static const struct {
        const char *magic, *advice;
    } kinds[] = {
        {"PK\3\4", "a zip archive; if it is a sigrok session, pipe `sigrok-cli -i FILE -O csv` in"},
        {"\x1F\x8B\x08", "compressed with gzip; pipe it in through zcat"},
        {"YUV4MPEG2", "a Y4M film, which has no timing codes; record a .656 file"},
        {"\x89PNG", "a picture, which has no timing codes; record a .656 file"},
    };
    for (size_t i = 0; i < IO_COUNT(kinds); i++) {
        const size_t length = strlen(kinds[i].magic);
        if (self->head_count >= length && memcmp(self->head, kinds[i].magic, length) == 0) {
            return io_fail(error, "%s: this is %s", self->name, kinds[i].advice);
        }
    }
    return true;
}

/* ---- Reading ---- */

static size_t read_raw(capture *self, uint8_t *bytes, size_t capacity) {
    const size_t left = self->head_count - self->head_used;
    const size_t again = left < capacity ? left : capacity;
    memcpy(bytes, self->head + self->head_used, again);
    self->head_used += again;
    return again + fread(bytes + again, 1, capacity - again, self->stream);
}

#if defined(__linux__)
static ssize_t read_rejoined(void *user, char *bytes, size_t capacity) {
    capture *self = user;
    const size_t count = read_raw(self, (uint8_t *)bytes, capacity);
    return ferror(self->stream) ? -1 : (ssize_t)count;
}

static FILE *open_rejoined(capture *self) {
    return fopencookie(self, "r", (cookie_io_functions_t){.read = read_rejoined});
}
#else
static int read_rejoined(void *user, char *bytes, int capacity) {
    capture *self = user;
    const size_t count = read_raw(self, (uint8_t *)bytes, (size_t)capacity);
    return ferror(self->stream) ? -1 : (int)count;
}

static FILE *open_rejoined(capture *self) {
    return fropen(self, read_rejoined);
}
#endif

static bool start_text(capture *self, const capture_options *options, io_error *error) {
    if (!(self->rejoined = open_rejoined(self))) {
        return io_fail_errno(error, self->name);
    }
    self->lines = io_text_from_stream(self->name, self->rejoined);
    if (self->format == CAPTURE_HEX) {
        snprintf(self->text, sizeof self->text, "hex text");
        return true;
    }
    csv_reader *csv = self->csv = io_alloc(1, sizeof *csv);
    if (!csv_start(csv, self->lines, options, error)) {
        return false;
    }
    const char *edges = csv->falling_edge ? "at falling edges of " : "at rising edges of ";
    snprintf(self->text, sizeof self->text, "CSV: data %s to %s, %s%s", csv->names[csv->data[0]],
             csv->names[csv->data[CSV_DATA_BITS - 1]], csv->clock < 0 ? "a byte a row" : edges,
             csv->clock < 0 ? "" : csv->names[csv->clock]);
    return true;
}

static bool start(capture *self, const capture_options *options, io_error *error) {
    self->head_count = fread(self->head, 1, sizeof self->head, self->stream);
    if (ferror(self->stream)) {
        return io_fail_errno(error, self->name);
    }
    if (self->head_count == 0) {
        return io_fail(error, "%s: it is empty", self->name);
    }
    self->format = options->format;
    if (self->format == CAPTURE_AUTO) {
        if (!check_kind(self, error)) {
            return false;
        }
        self->format = find_format(self);
    }
    if (self->format != CAPTURE_RAW) {
        return start_text(self, options, error);
    }
    struct stat status;
    if (fileno(self->stream) >= 0 && fstat(fileno(self->stream), &status) == 0 &&
        S_ISREG(status.st_mode)) {
        self->size = (uint64_t)status.st_size;
    }
    snprintf(self->text, sizeof self->text, "raw");
    return true;
}

capture *capture_from_stream(const char *name, FILE *stream, const capture_options *options,
                             io_error *error) {
    capture *self = io_alloc(1, sizeof *self);
    self->name = io_copy_text(name);
    self->stream = stream;
    if (!start(self, options ? options : &(capture_options){0}, error)) {
        capture_close(self);
        return NULL;
    }
    return self;
}

capture *capture_open(const char *path, const capture_options *options, io_error *error) {
    FILE *stream = io_input_open(path, error);
    capture *self =
        stream ? capture_from_stream(io_input_name(path), stream, options, error) : NULL;
    if (self) {
        self->owns_stream = true;
    } else {
        io_input_close(stream);
    }
    return self;
}

void capture_close(capture *self) {
    if (!self) {
        return;
    }
    io_text_close(self->lines);
    if (self->rejoined) {
        fclose(self->rejoined);
    }
    if (self->owns_stream) {
        io_input_close(self->stream);
    }
    free(self->csv);
    free(self->name);
    free(self);
}

bool capture_read(capture *self, uint8_t *bytes, size_t capacity, size_t *count, io_error *error) {
    *count = 0;
    switch (self->format) {
    case CAPTURE_HEX:
        return hex_read(&self->hex, self->lines, bytes, capacity, count, error);
    case CAPTURE_CSV:
        return csv_read(self->csv, self->lines, bytes, capacity, count, error);
    default:
        *count = read_raw(self, bytes, capacity);
        return !ferror(self->stream) || io_fail_errno(error, self->name);
    }
}

const char *capture_name(const capture *self) {
    return self->name;
}

capture_format capture_format_of(const capture *self) {
    return self->format;
}

const char *capture_text(const capture *self) {
    return self->text;
}

uint64_t capture_size(const capture *self) {
    return self->size;
}
