/* Rectangles, in points: a point is `scale` pixels. And the part of an axis that a plot shows. */
#ifndef WINDOW_VIEWER_GEOMETRY_H
#define WINDOW_VIEWER_GEOMETRY_H

#include <stdbool.h>

typedef struct box {
    double x, y, w, h;
} box;

/* Each takes a strip off one side, as far as there is one, and gives that strip. */
box cut_left(box *from, double width);
box cut_right(box *from, double width);
box cut_top(box *from, double height);
box cut_bottom(box *from, double height);

box inset(box from, double across, double down);
box centred(box within, double width, double height);
/* The largest box of that width over height. */
box fitted(box within, double aspect);
bool box_holds(box area, double x, double y);

typedef struct range {
    double first, span;
} range;

double clamp(double value, double least, double most);
/* No shorter than `least_span`, and inside `limits`. */
range range_within(range shown, double least_span, range limits);
/* About the point at that fraction of it. */
range range_zoomed(range shown, double factor, double fraction, double least_span, range limits);
range range_around(double middle, double span);
/* Moved, if need be, so that it shows the unit that begins at `value`. */
range range_showing(range shown, double value);
double range_fraction(range shown, double value);

#endif
