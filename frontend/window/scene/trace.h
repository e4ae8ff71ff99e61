/* A stretch of a frame, boiled down to the columns of a plot. Positions are in clocks from the
 * start of line 1, and wrap round at the ends of the frame. */
#ifndef WINDOW_SCENE_TRACE_H
#define WINDOW_SCENE_TRACE_H

#include "frontend/window/scene/frame_buffer.h"

typedef struct trace_column {
    int line, clock; /* where it begins */
    bool has_bytes, has_detail;
    float least_mv, most_mv;
    ll_pins some, all; /* the pins that are high at some time, and throughout */
} trace_column;

void trace_locate(const frame_buffer *from, double position, int *line, int *clock);
void trace_make(const frame_buffer *from, double first, double clocks, trace_column *columns,
                size_t count);

/* Where a line's waveform has its first sync pulse and its burst; no clocks if it lacks one. */
typedef struct trace_part {
    int first, clocks;
} trace_part;

void trace_find_parts(const line_detail *detail, int clocks, trace_part *sync, trace_part *burst);

#endif
