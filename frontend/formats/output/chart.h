/* A raster as a PNG: a pixel a clock, two a line, with rulers and a key. */
#ifndef FORMATS_OUTPUT_CHART_H
#define FORMATS_OUTPUT_CHART_H

#include "frontend/platform/output.h"
#include "frontend/video/raster.h"

typedef struct chart_style {
    const char *title;
    /* For a chart that shows something else on top; otherwise NULL. `retouch` changes a row's
     * colours and says whether to mark the row. */
    bool (*retouch)(void *user, unsigned row, colour *colours);
    const raster_key *(*key_at)(size_t index);
    void *user;
} chart_style;

/* After raster_annotate(). */
bool chart_write(const raster *frame, const chart_style *style, io_output *file, io_error *error);

#endif
