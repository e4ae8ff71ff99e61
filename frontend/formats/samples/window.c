#include "frontend/formats/samples/window.h"

#include "frontend/base/memory.h"

#include <errno.h>
#include <string.h>

enum { READ_BYTES = 1 << 16, FILE_CAPACITY = WINDOW_VIEW_BYTES + 4 * READ_BYTES };

void window_open(byte_window *window, FILE *stream) {
    *window = (byte_window){.stream = stream};
    /* Devices such as /dev/zero can seek, but have no size. */
    if (ftello(stream) == 0 && fseeko(stream, 0, SEEK_END) == 0) {
        const off_t size = ftello(stream);
        window->seekable = fseeko(stream, 0, SEEK_SET) == 0 && size > 0;
        window->size = window->seekable ? (uint64_t)size : 0;
    }
    window->capacity = window->seekable ? FILE_CAPACITY : 2 * WINDOW_KEPT_BYTES;
    window->bytes = io_alloc(window->capacity, 1);
}

void window_close(byte_window *window) {
    free(window->bytes);
    *window = (byte_window){0};
}

static void seek(byte_window *window, uint64_t offset) {
    window->first = offset;
    window->count = 0;
    window->at_end = offset >= window->size;
    if (!window->at_end && fseeko(window->stream, (off_t)offset, SEEK_SET) != 0) {
        window->failure = errno;
        window->at_end = true;
    }
}

/* Makes room, and keeps what lies from `offset` on and a little before. */
static void drop_oldest(byte_window *window, uint64_t offset) {
    size_t kept = WINDOW_KEPT_BYTES;
    if (window->seekable) {
        kept = (size_t)(window->first + window->count - offset) + READ_BYTES;
    }
    memmove(window->bytes, window->bytes + window->count - kept, kept);
    window->first += window->count - kept;
    window->count = kept;
}

static void read_more(byte_window *window) {
    const size_t got = fread(window->bytes + window->count, 1, READ_BYTES, window->stream);
    window->count += got;
    window->at_end = got < READ_BYTES;
    if (window->at_end && ferror(window->stream) && errno != EINTR) {
        window->failure = errno;
    }
}

size_t window_view(byte_window *window, uint64_t offset, size_t count, const uint8_t **bytes) {
    *bytes = window->bytes;
    if (window->seekable && (offset < window->first || offset > window->first + window->count)) {
        seek(window, offset);
    }
    if (offset < window->first) {
        window->failure = ESPIPE;
        return 0;
    }
    while (!window->at_end && offset + count > window->first + window->count) {
        if (window->count + READ_BYTES > window->capacity) {
            drop_oldest(window, offset);
        }
        read_more(window);
    }
    if (offset >= window->first + window->count) {
        return 0;
    }
    const size_t skipped = (size_t)(offset - window->first);
    *bytes += skipped;
    return count < window->count - skipped ? count : window->count - skipped;
}
