/* The bytes of a video port, from whatever an instrument or a simulator saved, in a file or a pipe.
 * Memory does not grow with its length. docs/captures.md has the formats. */
#ifndef FORMATS_CAPTURE_CAPTURE_H
#define FORMATS_CAPTURE_CAPTURE_H

#include "frontend/base/flags.h"

#include <stdio.h>

typedef enum capture_format {
    CAPTURE_AUTO,
    CAPTURE_RAW,
    CAPTURE_HEX,
    CAPTURE_CSV,
    CAPTURE_DECIMAL,
    CAPTURE_BINARY,
    CAPTURE_DUMP,
    CAPTURE_VCD,
    CAPTURE_FST,
    CAPTURE_SR,
    CAPTURE_STP,
    CAPTURE_SALEAE,
    CAPTURE_16_LE,
    CAPTURE_16_BE,
    CAPTURE_32_LE,
    CAPTURE_32_BE,
} capture_format;

/* "auto", "raw", "hex", "csv", ...; NULL past the last. */
const char *capture_format_name(size_t index);

typedef enum sync_pin { SYNC_HSYNC, SYNC_VSYNC, SYNC_AVID, SYNC_PINS } sync_pin;

/* All zero lets the file speak for itself. Signals go by the names of waveform_find(). */
typedef struct capture_options {
    capture_format format;
    const char *data;  /* a bus, or eight wires with commas between, bit 0 first */
    const char *clock; /* or "none" */
    bool falling_edge, rising_edge;
    const char *enable;           /* samples count only while it is high */
    const char *syncs[SYNC_PINS]; /* or "none" */
    unsigned radix;               /* of a table's buses */
    unsigned log;                 /* of a SignalTap file, from 1 */
} capture_options;

extern const flag_spec capture_flags[];
capture_options capture_options_from(const flag_set *arguments);

typedef struct capture capture;

/* "-" is standard input. `options` may be NULL. */
capture *capture_open(const char *path, const capture_options *options, io_error *error);
/* Borrows the stream. `name` is for messages. */
capture *capture_from_stream(const char *name, FILE *stream, const capture_options *options,
                             io_error *error);
void capture_close(capture *self); /* takes NULL */

/* Stores up to `capacity` bytes; fewer only at the end. A capture that has sync pins and no timing
 * codes gets codes where the pins put them, in place of the bytes that were there. */
bool capture_read(capture *self, uint8_t *bytes, size_t capacity, size_t *count, io_error *error);

/* Leaves out `skipped` bytes, and makes the capture end `count` bytes after them. */
bool capture_narrow(capture *self, uint64_t skipped, uint64_t count, io_error *error);

const char *capture_name(const capture *self);
capture_format capture_format_of(const capture *self);
/* "raw", "CSV: data D0 to D7, at rising edges of CLK" */
const char *capture_text(const capture *self);
uint64_t capture_size(const capture *self); /* of a raw file; else 0 */

/* What the bytes that have been read do not show. */
typedef struct capture_facts {
    bool other_edge_is_better;             /* than the one that a flag chose */
    uint64_t unknown_bytes, first_unknown; /* a wire was x; they read 00h */
    const struct sync_facts *syncs;        /* if the codes come from sync pins; see syncs.h */
} capture_facts;

capture_facts capture_facts_of(const capture *self);

#endif
