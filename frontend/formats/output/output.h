/* Files made from a running chip: whatever `-o` can name. Each is a tap on one channel.
 *
 *     output *out = output_open(&(output_request){.path = "a.y4m", .chip = chip}, error);
 *     output_start(out);
 *     ... move time, and ask output_ok() about once a field ...
 *     output_close(out, NULL, error);
 *
 * Close or discard an output before its board is freed. */
#ifndef FORMATS_OUTPUT_OUTPUT_H
#define FORMATS_OUTPUT_OUTPUT_H

#include "frontend/base/error.h"
#include "frontend/formats/vbi/time_code.h"

#include <linelock/stream.h>

typedef struct output output;

/* Which pictures a .y4m takes from a chip with a scaler, and which half of a 54 MHz stream the
 * others take. */
typedef enum output_stream {
    OUTPUT_ANY, /* pictures: unscaled, or scaled if there are no others. Bytes: both halves */
    OUTPUT_UNSCALED,
    OUTPUT_SCALED,
} output_stream;

/* "any", "unscaled", "scaled"; NULL past the last. Suits flag_spec's `choices`. */
const char *output_stream_name(size_t index);

typedef struct output_request {
    const char *path; /* its ending gives the kind; "-" is .656 on standard output */
    const char *kind; /* or NULL: "656", "y4m", ... whatever the path's ending */
    ll_chip *chip;    /* NULL for lines from a capture: see output_add_line() */
    unsigned channel; /* 0 for the first */
    output_stream stream;
    const char *title; /* or NULL: a name for formats that keep one */
    /* Or NULL: asked for each packet, so that an .scc has the time codes of its source. */
    vbi_time_base (*time_base)(void *user, unsigned channel);
    void *user;
} output_request;

/* Whether the ending is known, so that a command can refuse before it starts work. */
bool output_check_path(const char *path, io_error *error);

/* Nothing is recorded until output_start(). */
output *output_open(const output_request *request, io_error *error);

/* Recording begins, or pauses, with the board's next clock. Both may be called at any time. */
void output_start(output *out);
void output_stop(output *out);

/* For an output without a chip: a line of a capture, with its packets. */
void output_add_line(output *out, const ll_stream_line *line);

/* False once a write has failed: the disk is full, or a pipe's reader has gone. Cheap. */
bool output_ok(output *out, io_error *error);

/* What a closed output holds. */
typedef struct output_summary {
    const char *kind;
    uint64_t count;
    const char *unit; /* "bytes", "frames", "clocks", "packets", ... */
    char text[200];   /* "12 frames of 720x576", or why there is nothing */
} output_summary;

/* Completes the file and puts it in place. Frees the output, whatever the result. `summary` may be
 * NULL. A .y4m or .png of a run that gave no whole frame is no error: the summary says so, with a
 * count of 0. */
bool output_close(output *out, output_summary *summary, io_error *error);

/* Frees the output and leaves an existing file as it was. Takes NULL. */
void output_discard(output *out);

#endif
