/* Random access to a file, and to the last few megabytes of a pipe. */
#ifndef FORMATS_SAMPLES_READ_BUFFER_H
#define FORMATS_SAMPLES_READ_BUFFER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    READ_BUFFER_SPAN_BYTES = 1 << 20, /* the most that one call gives */
    READ_BUFFER_KEPT_BYTES = 8 << 20, /* how far back a pipe can go */
};

typedef struct read_buffer {
    FILE *stream;
    bool seekable;
    uint64_t size;           /* of a seekable stream */
    uint64_t skipped, limit; /* readers see `limit` bytes, from this far into the stream */
    uint8_t *bytes;
    size_t capacity, count;
    uint64_t first; /* the offset of bytes[0] */
    bool at_end;    /* of the stream, after the bytes held */
    int failure;    /* an errno; ESPIPE after a request for what a pipe no longer has */
} read_buffer;

void read_buffer_open(read_buffer *buffer, FILE *stream);
void read_buffer_close(read_buffer *buffer);

/* From now on offsets count from `offset`, and the stream ends `count` bytes after it. */
void read_buffer_narrow(read_buffer *buffer, uint64_t offset, uint64_t count);

/* 0 for a pipe. */
uint64_t read_buffer_size(const read_buffer *buffer);

/* Points at the bytes from `offset` until the next call, and returns how many there are: `count`,
 * or fewer at the end of the stream or after a failure. */
size_t read_buffer_at(read_buffer *buffer, uint64_t offset, size_t count, const uint8_t **bytes);

#endif
