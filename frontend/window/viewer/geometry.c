#include "frontend/window/viewer/geometry.h"

double clamp(double value, double least, double most) {
    value = value > most ? most : value;
    return value < least ? least : value;
}

box cut_left(box *from, double width) {
    const box strip = {from->x, from->y, clamp(width, 0, from->w), from->h};
    from->x += strip.w;
    from->w -= strip.w;
    return strip;
}

box cut_right(box *from, double width) {
    width = clamp(width, 0, from->w);
    from->w -= width;
    return (box){from->x + from->w, from->y, width, from->h};
}

box cut_top(box *from, double height) {
    const box strip = {from->x, from->y, from->w, clamp(height, 0, from->h)};
    from->y += strip.h;
    from->h -= strip.h;
    return strip;
}

box cut_bottom(box *from, double height) {
    height = clamp(height, 0, from->h);
    from->h -= height;
    return (box){from->x, from->y + from->h, from->w, height};
}

box centred(box within, double width, double height) {
    return (box){within.x + (within.w - width) / 2, within.y + (within.h - height) / 2, width,
                 height};
}

box inset(box from, double across, double down) {
    return centred(from, from.w > 2 * across ? from.w - 2 * across : 0,
                   from.h > 2 * down ? from.h - 2 * down : 0);
}

box fitted(box within, double aspect) {
    const double width = clamp(within.h * aspect, 0, within.w);
    return centred(within, width, width / aspect);
}

bool box_holds(box area, double x, double y) {
    return x >= area.x && x < area.x + area.w && y >= area.y && y < area.y + area.h;
}

range range_within(range shown, double least_span, range limits) {
    const double span = clamp(shown.span, least_span, limits.span);
    const double first = shown.first + (shown.span - span) / 2;
    return (range){clamp(first, limits.first, limits.first + limits.span - span), span};
}

range range_zoomed(range shown, double factor, double fraction, double least_span, range limits) {
    const double span = clamp(shown.span / factor, least_span, limits.span);
    return range_within((range){shown.first + (shown.span - span) * fraction, span}, least_span,
                        limits);
}

range range_around(double middle, double span) {
    return (range){middle - span / 2, span};
}

range range_showing(range shown, double value) {
    const bool shows = value >= shown.first && value + 1 <= shown.first + shown.span;
    return shows ? shown : range_around(value + 0.5, shown.span);
}

double range_fraction(range shown, double value) {
    return (value - shown.first) / shown.span;
}
