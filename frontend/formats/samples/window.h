/* Random access to a file, and to the last few megabytes of a pipe. */
#ifndef FORMATS_SAMPLES_WINDOW_H
#define FORMATS_SAMPLES_WINDOW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    WINDOW_VIEW_BYTES = 1 << 20, /* the most that one call gives */
    WINDOW_KEPT_BYTES = 8 << 20, /* how far back a pipe can go */
};

typedef struct byte_window {
    FILE *stream;
    bool seekable;
    uint64_t size; /* of a seekable stream */
    uint8_t *bytes;
    size_t capacity, count;
    uint64_t first; /* the offset of bytes[0] */
    bool at_end;    /* of the stream, after the bytes held */
    int failure;    /* an errno; ESPIPE after a request for what a pipe no longer has */
} byte_window;

void window_open(byte_window *window, FILE *stream);
void window_close(byte_window *window);

/* Points at the bytes from `offset` until the next call, and returns how many there are: `count`,
 * or fewer at the end of the stream or after a failure. */
size_t window_view(byte_window *window, uint64_t offset, size_t count, const uint8_t **bytes);

#endif
