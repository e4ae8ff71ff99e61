#include "frontend/formats/waveform/byte_source.h"

#include "frontend/base/memory.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"
#include "frontend/platform/spool.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD_BYTES = 1 << 16 };

/* The bytes are `zeros`, then the head, then the rest. */
struct byte_source {
    char *name;
    bool is_path;
    uint64_t size;
    byte_supplier supplier;
    FILE *stream; /* or NULL */
    bool owns_stream;
    off_t rest_offset; /* in the stream; -1 if it cannot seek */
    FILE *spool;       /* then this has what was read of the rest */
    uint64_t spooled;
    bool is_last_time;
    uint64_t position, zeros;
    size_t head_count;
    uint8_t head[HEAD_BYTES + 1];
};

static bool read_fresh(byte_source *self, uint8_t *bytes, size_t capacity, size_t *count,
                       io_error *error) {
    *count = 0;
    if (!self->stream) {
        return self->supplier.read(self->supplier.user, bytes, capacity, count, error);
    }
    *count = fread(bytes, 1, capacity, self->stream);
    return !ferror(self->stream) || io_fail_errno(error, self->name);
}

static byte_source *start(const char *name, FILE *stream, bool owns_stream, byte_supplier supplier,
                          io_error *error) {
    byte_source *self = io_alloc(1, sizeof *self);
    self->name = io_copy_text(name);
    self->stream = stream;
    self->owns_stream = owns_stream;
    self->supplier = supplier;
    bool is_ok;
    while ((is_ok = read_fresh(self, self->head, HEAD_BYTES, &self->head_count, error)) &&
           self->head_count == HEAD_BYTES && self->head[0] == 0 &&
           memcmp(self->head, self->head + 1, HEAD_BYTES - 1) == 0) {
        self->zeros += HEAD_BYTES;
    }
    if (!is_ok) {
        byte_source_close(self);
        return NULL;
    }
    self->head[self->head_count] = 0;
    struct stat status;
    const bool has_file = stream && fileno(stream) >= 0 && fstat(fileno(stream), &status) == 0;
    self->size = has_file && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    self->rest_offset = stream && (!has_file || self->size > 0) ? ftello(stream) : -1;
    return self;
}

byte_source *byte_source_borrow(const char *name, FILE *stream, io_error *error) {
    return start(name, stream, false, (byte_supplier){0}, error);
}

byte_source *byte_source_adopt(const char *name, FILE *stream, io_error *error) {
    return start(name, stream, true, (byte_supplier){0}, error);
}

byte_source *byte_source_supplied(const char *name, byte_supplier supplier, io_error *error) {
    return start(name, NULL, false, supplier, error);
}

byte_source *byte_source_open(const char *path, io_error *error) {
    FILE *stream = io_input_open(path, error);
    byte_source *self = stream ? byte_source_adopt(io_input_name(path), stream, error) : NULL;
    if (self) {
        self->is_path = !io_is_dash(path) && self->size > 0;
    }
    return self;
}

void byte_source_close(byte_source *self) {
    if (!self) {
        return;
    }
    if (self->supplier.close) {
        self->supplier.close(self->supplier.user);
    }
    if (self->owns_stream) {
        io_input_close(self->stream);
    }
    io_input_close(self->spool);
    free(self->name);
    free(self);
}

const char *byte_source_name(const byte_source *self) {
    return self->name;
}

const char *byte_source_path(const byte_source *self) {
    return self->is_path ? self->name : NULL;
}

uint64_t byte_source_size(const byte_source *self) {
    return self->size;
}

const uint8_t *byte_source_head(const byte_source *self, size_t *count) {
    *count = self->head_count;
    return self->head;
}

uint64_t byte_source_zeros(const byte_source *self) {
    return self->zeros;
}

/* Video has 10h or 80h in a sixth of its bytes at least. UTF-16 text has a zero in every other,
 * and so has blanking that is shifted up a bit, but only that has two in a row, in its codes. */
bool byte_source_is_text(const byte_source *self) {
    const uint8_t *bytes = self->head;
    const size_t count = self->head_count < HEAD_BYTES / 4 ? self->head_count : HEAD_BYTES / 4;
    size_t plain = 0, zeros = 0, controls = 0, zero_pairs = 0;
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
    /* Text may be in another script, or damaged by a zero, which its reader then points out. */
    const bool is_narrow =
        zeros == 0 ? 5 * plain > 3 * count ||
                         (controls == 0 && 4 * plain > count && memchr(bytes, '\n', count))
                   : 1024 * zeros < count && 64 * plain > 63 * count;
    return self->zeros == 0 && 64 * controls <= count && (is_wide || is_narrow);
}

static bool spool_failed(const byte_source *self, io_error *error) {
    return io_fail(error, "%s: its temporary copy failed; is the disk full?", self->name);
}

static bool keep(byte_source *self, const uint8_t *bytes, size_t count, io_error *error) {
    if (self->rest_offset >= 0 || self->is_last_time || count == 0) {
        return true;
    }
    if (!self->spool && !(self->spool = io_spool_open(error))) {
        return false;
    }
    self->spooled += count;
    return (fseeko(self->spool, 0, SEEK_END) == 0 &&
            fwrite(bytes, 1, count, self->spool) == count) ||
           spool_failed(self, error);
}

static size_t least(uint64_t a, size_t b) {
    return a < b ? (size_t)a : b;
}

/* Reads from whichever part the position is in. */
static bool read_part(byte_source *self, uint8_t *bytes, size_t capacity, size_t *count,
                      io_error *error) {
    const uint64_t rest = self->zeros + self->head_count;
    if (self->position < self->zeros) {
        *count = least(self->zeros - self->position, capacity);
        memset(bytes, 0, *count);
    } else if (self->position < rest) {
        *count = least(rest - self->position, capacity);
        memcpy(bytes, self->head + (self->position - self->zeros), *count);
    } else if (self->position < rest + self->spooled) {
        *count = least(rest + self->spooled - self->position, capacity);
        return fread(bytes, 1, *count, self->spool) == *count || spool_failed(self, error);
    } else if (self->head_count == HEAD_BYTES) {
        return read_fresh(self, bytes, capacity, count, error) && keep(self, bytes, *count, error);
    }
    return true;
}

bool byte_source_read(byte_source *self, uint8_t *bytes, size_t capacity, size_t *count,
                      io_error *error) {
    for (*count = 0; *count < capacity;) {
        size_t got = 0;
        if (!read_part(self, bytes + *count, capacity - *count, &got, error)) {
            return false;
        }
        if (got == 0) {
            break;
        }
        self->position += got;
        *count += got;
    }
    return true;
}

bool byte_source_rewind(byte_source *self, bool is_last_time, io_error *error) {
    self->position = 0;
    self->is_last_time = is_last_time;
    if (self->rest_offset >= 0) {
        return fseeko(self->stream, self->rest_offset, SEEK_SET) == 0 ||
               io_fail_errno(error, self->name);
    }
    return !self->spool || fseeko(self->spool, 0, SEEK_SET) == 0 || spool_failed(self, error);
}

FILE *byte_source_copy(byte_source *self, io_error *error) {
    FILE *copy = byte_source_rewind(self, true, error) ? io_spool_open(error) : NULL;
    uint8_t piece[BUFSIZ];
    size_t count = sizeof piece;
    bool is_ok = copy;
    while (is_ok && count == sizeof piece) {
        is_ok = byte_source_read(self, piece, sizeof piece, &count, error) &&
                (fwrite(piece, 1, count, copy) == count || spool_failed(self, error));
    }
    if (is_ok && (fseeko(copy, 0, SEEK_SET) == 0 || spool_failed(self, error))) {
        return copy;
    }
    io_input_close(copy);
    return NULL;
}
