/* Compares two captures line by line, once they are aligned in the raster. */
#ifndef ENGINE_DIFF_COMPARE_H
#define ENGINE_DIFF_COMPARE_H

#include "frontend/engine/diff/picture.h"
#include "frontend/engine/diff/queue.h"
#include "frontend/formats/capture/feed.h"

typedef struct compare_options {
    unsigned tolerance; /* of picture samples */
    bool timing_only;
    bool same_length; /* it is a difference if one goes on after the other */
    uint64_t skip_frames[2];
    size_t limit;
    diff_picture *picture; /* or NULL */
    FILE *progress;        /* or NULL */
} compare_options;

/* The first in a line. */
typedef struct difference {
    const char *id; /* "sample", "code", "packet", "blanking", "timing", "line", "standard", ... */
    ll_stream_place places[2];
    uint64_t frame;     /* from 0, where the comparison begins */
    uint32_t clocks[2]; /* in the lines */
    char text[240];
} difference;

typedef struct comparison {
    uint64_t lines, differing_lines;
    uint64_t differing_samples, tolerated_samples;
    unsigned largest_error; /* of any picture sample */
    ll_stream_place starts[2];
    uint64_t lines_before[2], lines_after[2]; /* those that the other capture lacks */
    uint32_t bytes_after[2];                  /* of the last line that both have, likewise */
    uint32_t line_bytes;                      /* of the last line, with its lanes; or 0 */
    IO_ARRAY(difference) differences;         /* the caller frees the items */
} comparison;

/* It takes over the captures. */
bool compare_captures(capture *sources[2], const compare_options *options, comparison *result,
                      io_error *error);

/* Whether a capture goes on after the other, and for how long: "3 lines" or "5 bytes". */
bool comparison_rest(const comparison *result, size_t side, char *text, size_t capacity);

/* Adds that as a difference, if it does. */
void comparison_add_length(comparison *result, size_t side, ll_stream_place place, uint64_t frame);

/* line.c: whether two lines differ, and how. Adds to the result's counts of samples. `marks` may be
 * NULL, or has a diff_mark of DIFF_SAME for each byte of `a`. */
bool compare_lines(const ll_stream_line *a, const ll_stream_line *b, const compare_options *options,
                   comparison *result, difference *found, uint8_t *marks);

/* ---- align.c ---- */

enum { SLIP_LINES_MAX = 8, LOOKAHEAD_LINES = 340 /* a field, and a slip */ };

/* How many lines to drop from the front of each queue. Neither is empty. False if one is an excerpt
 * without line numbers that matches nowhere. */
bool align_queues(line_queue *queues[2], const compare_options *options, size_t drops[2]);
/* For fronts that differ: the side whose next lines the other capture lacks, or -1. */
int find_spare_lines(line_queue *queues[2], const compare_options *options);

/* ---- excerpt.c ---- */

/* As compare_captures(), for files. If they differ there, but one is a part of the other, byte for
 * byte, it is compared with that part. A capture from a pipe cannot be looked for so. */
bool compare_files(const char *const paths[2], const capture_options *format,
                   compare_options *options, comparison *result, io_error *error);

#endif
