/* Whole lines, from a chip's tap or from a capture, for the modules that draw and weave them. */
#ifndef VIDEO_LINE_H
#define VIDEO_LINE_H

#include <linelock/stream.h>

typedef struct video_line {
    const uint8_t *bytes; /* a byte a clock, from where the EAV begins */
    unsigned length;
    unsigned nominal_length;
    unsigned number; /* frame line; 0 if not known */
    unsigned field;  /* 1 or 2 */
    unsigned frame_lines;
    ll_layout layout;
    bool locked;
    bool floating; /* the port was not driven */
    bool signed_chroma;
    bool from_capture;
} video_line;

/* The reader's line, whose bytes it shares. */
video_line video_line_from_stream(const ll_stream_line *line);

/* Joins a tap's spans. Starts as {0}. */
typedef struct line_gatherer {
    uint8_t bytes[2][LL_LINE_CLOCKS_MAX];
    uint64_t next_clock;
    size_t count;
    bool unlocked, driven;
} line_gatherer;

/* Gives the number of lines that the span completes: 0, 1, or in a 54 MHz mode 2, unscaled first.
 * They last until the next call or the end of the tap's callback. A line that was not seen from
 * its start is left out. The caller sets `signed_chroma`. */
size_t line_gather(line_gatherer *gatherer, const ll_span *span, video_line lines[2]);

#endif
