/* Weaves lines into frames, as a receiver would.
 *
 * A field that covers the standard's picture goes to the rows of ll_picture_row(), 576 or 480 in
 * all. The lines of any other, such as a scaled one, are packed in the order in which they came.
 * Where a field sequence sends only one field of a frame, its lines are doubled. A frame is left
 * out unless both its fields were locked, and whole but for a few lines at the end. Without
 * interlace, each field gives a frame. */
#ifndef VIDEO_WEAVER_H
#define VIDEO_WEAVER_H

#include "frontend/video/colour.h"
#include "frontend/video/line.h"

/* 4:2:2 planes without gaps, one after the other. Field 1 has the top row. */
typedef struct woven_frame {
    unsigned width, height; /* both even */
    unsigned frame_lines;
    bool scaled;
    bool progressive;  /* it is one field of a source without interlace */
    bool resized;      /* it shows the whole raster's picture in fewer samples */
    bool has_field[2]; /* otherwise those rows repeat the other field's */
    const uint8_t *y, *cb, *cr;
} woven_frame;

/* The frame lasts until the weaver's next. */
typedef void weaver_fn(void *user, const woven_frame *frame);

typedef struct weaver weaver;

/* It takes the lines whose content is LL_CONTENT_SCALED if `scaled`, else LL_CONTENT_PICTURE. */
weaver *weaver_new(bool scaled, weaver_fn *on_frame, void *user);
void weaver_free(weaver *self); /* takes NULL */

/* Give it every line, whatever its content. */
void weaver_add(weaver *self, const video_line *line);

/* No more lines follow these: delivers the last frame if it is whole. */
void weaver_flush(weaver *self);

#endif
