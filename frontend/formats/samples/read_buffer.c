#include "frontend/formats/samples/read_buffer.h"

#include "frontend/base/memory.h"

#include <errno.h>
#include <string.h>

enum { READ_BYTES = 1 << 16, FILE_CAPACITY = READ_BUFFER_SPAN_BYTES + 4 * READ_BYTES };

void read_buffer_open(read_buffer *buffer, FILE *stream) {
    *buffer = (read_buffer){.stream = stream, .limit = UINT64_MAX};
    /* Devices such as /dev/zero can seek, but have no size. */
    if (ftello(stream) == 0 && fseeko(stream, 0, SEEK_END) == 0) {
        const off_t size = ftello(stream);
        buffer->seekable = fseeko(stream, 0, SEEK_SET) == 0 && size > 0;
        buffer->size = buffer->seekable ? (uint64_t)size : 0;
    }
    buffer->capacity = buffer->seekable ? FILE_CAPACITY : 2 * READ_BUFFER_KEPT_BYTES;
    buffer->bytes = io_alloc(buffer->capacity, 1);
}

void read_buffer_close(read_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (read_buffer){0};
}

void read_buffer_narrow(read_buffer *buffer, uint64_t offset, uint64_t count) {
    buffer->skipped = offset;
    buffer->limit = count;
}

uint64_t read_buffer_size(const read_buffer *buffer) {
    const uint64_t left = buffer->size > buffer->skipped ? buffer->size - buffer->skipped : 0;
    return left < buffer->limit ? left : buffer->limit;
}

static void seek(read_buffer *buffer, uint64_t offset) {
    buffer->first = offset;
    buffer->count = 0;
    buffer->at_end = offset >= buffer->size;
    if (!buffer->at_end && fseeko(buffer->stream, (off_t)offset, SEEK_SET) != 0) {
        buffer->failure = errno;
        buffer->at_end = true;
    }
}

/* Makes room, and keeps what lies from `offset` on and a little before. */
static void drop_oldest(read_buffer *buffer, uint64_t offset) {
    size_t kept = READ_BUFFER_KEPT_BYTES;
    if (buffer->seekable) {
        kept = (size_t)(buffer->first + buffer->count - offset) + READ_BYTES;
    }
    memmove(buffer->bytes, buffer->bytes + buffer->count - kept, kept);
    buffer->first += buffer->count - kept;
    buffer->count = kept;
}

static void read_more(read_buffer *buffer) {
    const size_t got = fread(buffer->bytes + buffer->count, 1, READ_BYTES, buffer->stream);
    buffer->count += got;
    buffer->at_end = got < READ_BYTES;
    if (buffer->at_end && ferror(buffer->stream) && errno != EINTR) {
        buffer->failure = errno;
    }
}

size_t read_buffer_at(read_buffer *buffer, uint64_t offset, size_t count, const uint8_t **bytes) {
    *bytes = buffer->bytes;
    if (offset >= buffer->limit) {
        return 0;
    }
    count = count < buffer->limit - offset ? count : (size_t)(buffer->limit - offset);
    offset += buffer->skipped;
    if (buffer->seekable && (offset < buffer->first || offset > buffer->first + buffer->count)) {
        seek(buffer, offset);
    }
    if (offset < buffer->first) {
        buffer->failure = ESPIPE;
        return 0;
    }
    while (!buffer->at_end && offset + count > buffer->first + buffer->count) {
        if (buffer->count + READ_BYTES > buffer->capacity) {
            drop_oldest(buffer, offset);
        }
        read_more(buffer);
    }
    if (offset >= buffer->first + buffer->count) {
        return 0;
    }
    const size_t skipped = (size_t)(offset - buffer->first);
    *bytes += skipped;
    return count < buffer->count - skipped ? count : buffer->count - skipped;
}
