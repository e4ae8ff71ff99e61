/* The bytes of a capture: raw, $readmemh text or a logic analyser's CSV, from a file or a pipe.
 * Memory does not grow with its length. docs/outputs.md has the formats. */
#ifndef FORMATS_CAPTURE_CAPTURE_H
#define FORMATS_CAPTURE_CAPTURE_H

#include "frontend/base/flags.h"

#include <stdio.h>

typedef enum capture_format { CAPTURE_AUTO, CAPTURE_RAW, CAPTURE_HEX, CAPTURE_CSV } capture_format;

/* "auto", "raw", "hex", "csv"; NULL past the last. */
const char *capture_format_name(size_t index);

/* All zero lets the file speak for itself. */
typedef struct capture_options {
    capture_format format;
    const char *data;  /* CSV: eight columns with commas between, bit 0 first */
    const char *clock; /* CSV: a column, or "none" if each row is a byte */
    bool falling_edge;
} capture_options;

/* --format --data --clock --falling-edge */
extern const flag_spec capture_flags[];
capture_options capture_options_from(const flag_set *arguments);

typedef struct capture capture;

/* "-" is standard input. `options` may be NULL; its strings must outlast the capture. */
capture *capture_open(const char *path, const capture_options *options, io_error *error);
/* Borrows the stream. `name` is for messages. */
capture *capture_from_stream(const char *name, FILE *stream, const capture_options *options,
                             io_error *error);
void capture_close(capture *self); /* takes NULL */

/* Stores up to `capacity` bytes; fewer only at the end. */
bool capture_read(capture *self, uint8_t *bytes, size_t capacity, size_t *count, io_error *error);

const char *capture_name(const capture *self);
capture_format capture_format_of(const capture *self);
/* "raw bytes", "CSV: data D0 to D7, at rising edges of CLK" */
const char *capture_text(const capture *self);
uint64_t capture_size(const capture *self); /* of a raw file; else 0 */

#endif
