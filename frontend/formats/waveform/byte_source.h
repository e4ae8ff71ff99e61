/* Bytes that can be read again from the start, even if they come from a pipe or a decoder. Telling
 * a file's format, and finding the signals that matter in it, take more than one look. */
#ifndef FORMATS_WAVEFORM_BYTE_SOURCE_H
#define FORMATS_WAVEFORM_BYTE_SOURCE_H

#include "frontend/base/error.h"

#include <stdint.h>
#include <stdio.h>

typedef struct byte_source byte_source;

/* Where bytes come from that are not in a stream. */
typedef struct byte_supplier {
    /* Stores up to `capacity` bytes; fewer only at the end. */
    bool (*read)(void *user, uint8_t *bytes, size_t capacity, size_t *count, io_error *error);
    void (*close)(void *user);
    void *user;
} byte_supplier;

/* "-" is standard input. Each of these reads the first bytes at once. */
byte_source *byte_source_open(const char *path, io_error *error);
/* `name` is for messages. A stream that is adopted, and a supplier, are closed with the source. */
byte_source *byte_source_borrow(const char *name, FILE *stream, io_error *error);
byte_source *byte_source_adopt(const char *name, FILE *stream, io_error *error);
byte_source *byte_source_supplied(const char *name, byte_supplier supplier, io_error *error);
void byte_source_close(byte_source *self); /* takes NULL */

const char *byte_source_name(const byte_source *self);
const char *byte_source_path(const byte_source *self); /* of a regular file; else NULL */
uint64_t byte_source_size(const byte_source *self);    /* likewise; else 0 */

/* Up to 64 KiB from the start, with a zero byte after them. Whole blocks of that size that hold
 * only zeros, as from a floating port, are left out; byte_source_zeros() counts their bytes. */
const uint8_t *byte_source_head(const byte_source *self, size_t *count);
uint64_t byte_source_zeros(const byte_source *self);
/* Whether the head is text, in UTF-8 or UTF-16. */
bool byte_source_is_text(const byte_source *self);

/* Stores up to `capacity` bytes; fewer only at the end. */
bool byte_source_read(byte_source *self, uint8_t *bytes, size_t capacity, size_t *count,
                      io_error *error);
/* What is read from a pipe is kept in a temporary file, until the last time. */
bool byte_source_rewind(byte_source *self, bool is_last_time, io_error *error);

/* All the bytes in a temporary file, which the caller closes. */
FILE *byte_source_copy(byte_source *self, io_error *error);

#endif
