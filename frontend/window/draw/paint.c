#include "frontend/window/draw/paint.h"

#include <math.h>
#include <stddef.h>

static int to_pixel(const painter *self, double points) {
    return (int)floor(clamp(points * self->scale, -1e6, 1e6) + 0.5);
}

pixel_box paint_pixels(const painter *self, box area) {
    return (pixel_box){to_pixel(self, area.x), to_pixel(self, area.y),
                       to_pixel(self, area.x + area.w), to_pixel(self, area.y + area.h)};
}

pixel_box paint_visible(const painter *self, box area) {
    const pixel_box all = paint_pixels(self, area), *clip = &self->clip;
    return (pixel_box){all.left > clip->left ? all.left : clip->left,
                       all.top > clip->top ? all.top : clip->top,
                       all.right < clip->right ? all.right : clip->right,
                       all.bottom < clip->bottom ? all.bottom : clip->bottom};
}

colour *paint_row(const painter *self, int y) {
    return self->picture.pixels + (size_t)y * (size_t)self->picture.width;
}

double paint_hair(const painter *self) {
    return fmax(1, floor(self->scale)) / self->scale;
}

pixel_box paint_clip(painter *self, box area) {
    const pixel_box old = self->clip;
    self->clip = paint_visible(self, area);
    return old;
}

static void fill_span(colour *row, int left, int right, colour shade) {
    for (int x = left; x < right; x++) {
        row[x] = shade;
    }
}

void paint_fill(painter *self, box area, colour shade) {
    const pixel_box at = paint_visible(self, area);
    for (int y = at.top; y < at.bottom; y++) {
        fill_span(paint_row(self, y), at.left, at.right, shade);
    }
}

void paint_tint(painter *self, box area, colour shade, unsigned amount) {
    const pixel_box at = paint_visible(self, area);
    for (int y = at.top; y < at.bottom; y++) {
        colour *row = paint_row(self, y);
        for (int x = at.left; x < at.right; x++) {
            row[x] = blend(row[x], shade, amount);
        }
    }
}

static unsigned to_amount(double coverage) {
    return (unsigned)(clamp(coverage, 0, 1) * OPAQUE);
}

void paint_round(painter *self, box area, double radius, colour shade) {
    const pixel_box all = paint_pixels(self, area), at = paint_visible(self, area);
    const double reach =
        fmin(radius * self->scale, fmin(all.right - all.left, all.bottom - all.top) / 2);
    for (int y = at.top; y < at.bottom; y++) {
        colour *row = paint_row(self, y);
        const double down = reach - fmin(y + 0.5 - all.top, all.bottom - y - 0.5);
        if (down <= 0) {
            fill_span(row, at.left, at.right, shade);
            continue;
        }
        for (int x = at.left; x < at.right; x++) {
            const double across = reach - fmin(x + 0.5 - all.left, all.right - x - 0.5);
            row[x] = across <= 0
                         ? shade
                         : blend(row[x], shade, to_amount(reach + 0.5 - hypot(across, down)));
        }
    }
}

void paint_outline(painter *self, box area, double thickness, colour shade) {
    thickness = fmax(1, round(thickness * self->scale)) / self->scale;
    paint_fill(self, cut_top(&area, thickness), shade);
    paint_fill(self, cut_bottom(&area, thickness), shade);
    paint_fill(self, cut_left(&area, thickness), shade);
    paint_fill(self, cut_right(&area, thickness), shade);
}

void paint_column(painter *self, int x, double top, double bottom, colour shade, unsigned amount) {
    if (x < self->clip.left || x >= self->clip.right) {
        return;
    }
    top = fmax(top * self->scale, self->clip.top);
    bottom = fmin(bottom * self->scale, self->clip.bottom);
    for (int y = (int)top; y < bottom; y++) {
        const double coverage = (y + 1 < bottom ? y + 1 : bottom) - (y > top ? y : top);
        colour *pixel = paint_row(self, y) + x;
        *pixel = blend(*pixel, shade, coverage > 0 ? (unsigned)(coverage * amount) : 0);
    }
}

void paint_triangle(painter *self, box area, heading way, colour shade) {
    const pixel_box all = paint_pixels(self, area), at = paint_visible(self, area);
    const bool is_level = way == TO_LEFT || way == TO_RIGHT;
    const double width = all.right - all.left, height = all.bottom - all.top;
    const double length = is_level ? width : height, half_base = (is_level ? height : width) / 2;
    for (int y = at.top; y < at.bottom; y++) {
        for (int x = at.left; x < at.right; x++) {
            const double across = x + 0.5 - all.left, down = y + 0.5 - all.top;
            const double along = (is_level ? across : down) / length;
            const double reach = half_base * (way == TO_LEFT || way == TO_TOP ? along : 1 - along);
            const double inside = reach - fabs((is_level ? down : across) - half_base);
            colour *pixel = paint_row(self, y) + x;
            *pixel = blend(*pixel, shade, to_amount(inside + 0.5));
        }
    }
}
