/* A frame as it left the chip, blanking and all: a row a line, a byte a clock, and what each is. */
#ifndef VIDEO_RASTER_H
#define VIDEO_RASTER_H

#include "frontend/video/colour.h"
#include "frontend/video/line.h"

enum { RASTER_ROWS_MAX = 832, RASTER_BYTES_MAX = RASTER_ROWS_MAX * LL_LINE_CLOCKS_MAX };

typedef struct raster_row {
    size_t start; /* in `bytes` and `roles` */
    unsigned length;
    unsigned line, field;
    ll_layout layout;
    bool floating, signed_chroma;
    /* From raster_annotate(): */
    bool has_codes;
    bool blanked; /* V, or without codes whether the line has no content */
    bool has_fault, has_packet;
} raster_row;

/* Some 3.4 MB: allocate it. Starts as zeros, and may be copied. */
typedef struct raster {
    unsigned frame_lines, line_clocks; /* nominal */
    unsigned row_count;
    raster_row rows[RASTER_ROWS_MAX];
    uint8_t bytes[RASTER_BYTES_MAX];
    uint8_t roles[RASTER_BYTES_MAX]; /* ll_byte_role, from raster_annotate() */
} raster;

void raster_clear(raster *frame);

/* Adds a row below the others. */
void raster_add(raster *frame, const video_line *line);

/* Whether the line begins another frame; whether the rows make a whole one. */
bool raster_ends_before(const raster *frame, const video_line *line);
bool raster_is_whole(const raster *frame);

/* The row of a frame line, or NULL. The rows must be in the order of their lines. */
const raster_row *raster_line(const raster *frame, int line);

/* Reads the rows as a stream, to learn what each byte is. Where there are no timing codes, the
 * layout says. `dialect` may be NULL. */
void raster_annotate(raster *frame, const ll_dialect *dialect);

/* After that: a colour for each of the row's `length` clocks. */
void raster_row_colours(const raster *frame, const raster_row *row, colour *colours);

/* After that: what a byte is, as ll_line_byte_text() says, with the fault there if it has one.
 * This reads the frame again, so call it when the question changes. */
void raster_describe(const raster *frame, const ll_dialect *dialect, unsigned row, unsigned clock,
                     char *text, size_t capacity);

/* What the colours mean. */
typedef struct raster_key {
    const char *name;
    colour shade;
} raster_key;

const raster_key *raster_key_at(size_t index); /* NULL past the last */

enum {
    RASTER_COLOUR_FIELD_1 = 0x5A6270,
    RASTER_COLOUR_FIELD_2 = 0xC4CAD4,
    RASTER_COLOUR_V = COLOUR_BLUE,
    RASTER_COLOUR_FAULT = COLOUR_VERMILION,
};

#endif
