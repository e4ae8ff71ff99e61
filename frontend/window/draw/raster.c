/* The raster view: a row a line and a column a clock. */
#include "frontend/window/draw/parts.h"

#include <math.h>
#include <string.h>

enum { NUMBERS = 34, FLAG = 10, MARKS = 8, RULER = 20, BYTES = 78 };

typedef struct plot {
    box area;
    range clocks, lines;
} plot;

static box cells(const plot *at, double line, double lines, double clock, double clocks) {
    return (box){at->area.x + range_fraction(at->clocks, clock) * at->area.w,
                 at->area.y + range_fraction(at->lines, line) * at->area.h,
                 clocks / at->clocks.span * at->area.w, lines / at->lines.span * at->area.h};
}

static bool is_notable(const raster *frame, int line) {
    const raster_row *row = raster_line(frame, line);
    return row && (row->has_packet || row->has_fault);
}

/* `starts` has each pixel's first clock. Codes and packets win over what shares their pixel. */
static void fill_row(const raster *frame, int line, const int *starts, int count, colour *pixels) {
    const raster_row *row = raster_line(frame, line);
    const int length = row ? (int)row->length : 0;
    const uint8_t *roles = frame->roles + (row ? row->start : 0);
    colour colours[LL_LINE_CLOCKS_MAX];
    if (row) {
        raster_row_colours(frame, row, colours);
    }
    for (int x = 0; x < count; x++) {
        int clock = starts[x];
        for (int other = clock + 1; other < starts[x + 1] && other < length; other++) {
            if (roles[other] >= LL_BYTE_EAV && roles[clock] < LL_BYTE_EAV) {
                clock = other;
            }
        }
        pixels[x] = row && clock < length ? colours[clock] : WELL;
    }
}

/* Lines that share a row of pixels are mixed, but one with a packet or a fault is not watered down.
 */
static void draw_colours(renderer *self, const plot *at) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const pixel_box to = paint_visible(paint, at->area);
    const int width = to.right - to.left, height = to.bottom - to.top;
    if (width <= 0 || height <= 0) {
        return;
    }
    const double across = at->clocks.span / width, down = at->lines.span / height;
    int *starts = io_alloc((size_t)width + 1, sizeof *starts), filled_line = 0;
    colour *filled = io_alloc((size_t)width, sizeof *filled);
    for (int x = 0; x <= width; x++) {
        starts[x] = (int)(at->clocks.first + x * across + fmin(across, 1) / 2);
    }
    for (int y = 0; y < height; y++) {
        colour *pixels = paint_row(paint, to.top + y) + to.left;
        const double top = at->lines.first + y * down, bottom = top + down;
        double total = 0;
        for (int line = (int)top; line < bottom - 1e-6; line++) {
            const double weight = (fmin(line + 1, bottom) - fmax(line, top)) *
                                  (down > 1 && is_notable(frame, line) ? 8 : 1);
            const unsigned share =
                total > 0 ? (unsigned)(OPAQUE * weight / (total + weight)) : OPAQUE;
            if (line != filled_line) {
                fill_row(frame, filled_line = line, starts, width, filled);
            }
            for (int x = 0; x < width; x++) {
                pixels[x] = blend(pixels[x], filled[x], share);
            }
            total += weight;
        }
    }
    free(starts);
    free(filled);
}

static void draw_digits(renderer *self, const plot *at, int line) {
    const raster *frame = renderer_raster(self);
    const raster_row *row = raster_line(frame, line);
    if (!row || row->floating) {
        return;
    }
    colour colours[LL_LINE_CLOCKS_MAX];
    raster_row_colours(frame, row, colours);
    const int end = (int)fmin(ceil(at->clocks.first + at->clocks.span), row->length);
    for (int clock = (int)at->clocks.first; clock < end; clock++) {
        const box cell = cells(at, line, 1, clock, 1);
        const font size = cell.w >= 22 && cell.h >= 16 ? FONT_MONO : FONT_TINY_MONO;
        paint_text(&self->paint, cell, (style){size, ink_on(colours[clock]), ALIGN_CENTRE}, "%02X",
                   frame->bytes[row->start + (size_t)clock]);
    }
}

static void draw_grid(renderer *self, const plot *at) {
    enum { RULED = 7, STRENGTH = 110 };
    painter *paint = &self->paint;
    const box cell = cells(at, 1, 1, 0, 1);
    for (int clock = (int)at->clocks.first;
         cell.w >= RULED && clock < at->clocks.first + at->clocks.span; clock++) {
        paint_tint(paint,
                   (box){cells(at, 1, 1, clock, 1).x, at->area.y, paint_hair(paint), at->area.h},
                   WELL, STRENGTH);
    }
    for (int line = (int)at->lines.first;
         cell.h >= RULED && line < at->lines.first + at->lines.span; line++) {
        paint_tint(paint,
                   (box){at->area.x, cells(at, line, 1, 0, 1).y, at->area.w, paint_hair(paint)},
                   WELL, STRENGTH);
        if (cell.w >= 15 && cell.h >= 11) {
            draw_digits(self, at, line);
        }
    }
}

static void draw_ruler(renderer *self, const plot *at, box ruler) {
    painter *paint = &self->paint;
    const double least = at->clocks.span / at->area.w * 60;
    const int step = least <= 4 ? 4 : least <= 8 ? 8 : (int)round_step(least);
    for (int clock = (int)ceil(at->clocks.first / step) * step;
         clock < at->clocks.first + at->clocks.span; clock += step) {
        const double x = cells(at, 1, 1, clock, 1).x;
        paint_fill(paint, (box){x, ruler.y + 5, paint_hair(paint), ruler.h - 5}, HOVER);
        if (x + 34 < ruler.x + ruler.w) {
            paint_text(paint, (box){x + 4, ruler.y, 40, ruler.h}, (style){FONT_TINY_MONO, INK_SOFT},
                       "%d", clock);
        }
    }
}

/* Line numbers, then F, then V, then a mark for a packet or a fault. */
static void draw_gutter(renderer *self, const plot *at, box gutter) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const int step = (int)round_step(fmax(at->lines.span / at->area.h * 15, 1));
    const int every = step >= 5 ? (int)round_step(at->lines.span / at->area.h * 30) : step;
    const pixel_box old = paint_clip(paint, gutter);
    for (int line = (int)at->lines.first; line < at->lines.first + at->lines.span; line++) {
        const box cell = cells(at, line, 1, 0, 1);
        box strip = {gutter.x, cell.y, gutter.w, cell.h};
        box number = centred(cut_left(&strip, NUMBERS), NUMBERS - 10, 12);
        number.y = line == 1 ? fmax(number.y, gutter.y) : number.y;
        const bool fits = number.y > gutter.y - 3 && number.y + number.h < gutter.y + gutter.h + 3;
        if (fits && (line % every == 0 || (line == 1 && every > 2))) {
            paint_text(paint, number, (style){FONT_TINY_MONO, INK_SOFT, ALIGN_RIGHT}, "%d", line);
        }
        const raster_row *row = raster_line(frame, line);
        if (!row) {
            continue;
        }
        paint_fill(paint, inset(cut_left(&strip, FLAG), 1, 0),
                   row->field == 2 ? RASTER_COLOUR_FIELD_2 : RASTER_COLOUR_FIELD_1);
        paint_fill(paint, inset(cut_left(&strip, FLAG), 1, 0),
                   row->blanked ? RASTER_COLOUR_V : WELL);
        if (row->has_fault || row->has_packet) {
            paint_fill(paint, centred(strip, row->has_fault ? MARKS : 4, clamp(cell.h, 2, 8)),
                       row->has_fault ? RASTER_COLOUR_FAULT : COLOUR_YELLOW);
        }
    }
    paint->clip = old;
    box titles = {gutter.x, gutter.y - RULER, gutter.w, RULER};
    paint_text(paint, cut_left(&titles, NUMBERS), (style){FONT_SMALL, INK_DIM, ALIGN_CENTRE},
               "line");
    paint_text(paint, cut_left(&titles, FLAG), (style){FONT_TINY_MONO, INK, ALIGN_CENTRE}, "F");
    paint_text(paint, cut_left(&titles, FLAG), (style){FONT_TINY_MONO, INK, ALIGN_CENTRE}, "V");
}

static void draw_marks(renderer *self, const plot *at) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    const vec_lesson *point = &shown->point;
    if (is_pointing(self) && (point->line > 0 || point->clock >= 0)) {
        draw_pointer(self, at->area,
                     cells(at, point->line > 0 ? point->line : 1,
                           point->line > 0 ? fmax(point->lines, 1) : FRAME_BUFFER_LINES,
                           fmax(point->clock, 0),
                           point->clock >= 0 ? fmax(point->clocks, 1) : LL_LINE_CLOCKS_MAX));
    }
    if (viewer_shows_beam(shown) && !shown->bare) {
        const ll_place *beam = &scene_status(self->scene)->place;
        const box sent = cells(at, beam->line, 1, 0, beam->line_clock);
        const box tip = centred((box){sent.x + sent.w, sent.y, 0, sent.h}, 0, fmax(sent.h, 9));
        paint_tint(paint, (box){sent.x, sent.y + sent.h - 1, sent.w, 1.5}, INK_BRIGHT, 200);
        paint_round(paint, inset(tip, -3.5, -2), 3.5, WELL);
        paint_round(paint, inset(tip, -1.5, 0), 1.5, INK_BRIGHT);
        const box label = centred((box){tip.x + 7, tip.y, 40, tip.h}, 40, 16);
        if (sent.h < 11 && beam->line_clock > 0) {
            paint_round(paint, label, 8, WELL);
            paint_text(paint, label, (style){FONT_SMALL, INK, ALIGN_CENTRE}, "beam");
        }
    }
    if (shown->line != point->line || shown->clock != (int)fmax(point->clock, 0)) {
        const box cell = cells(at, shown->line, 1, shown->clock, 1);
        const box ring = centred(cell, fmax(cell.w + 2, 9), fmax(cell.h + 2, 9));
        paint_outline(paint, inset(ring, -1, -1), 3, WELL);
        paint_outline(paint, ring, 1.5, INK_BRIGHT);
    }
}

static void draw_swatch(painter *paint, box *row, colour shade, const char *name) {
    if (row->w < text_width(paint, FONT_SMALL, name) + 15) {
        return;
    }
    const box swatch = centred(cut_left(row, 10), 10, 10);
    paint_round(paint, inset(swatch, -1, -1), 3, HOVER);
    paint_round(paint, swatch, 2, shade);
    cut_left(row, 5);
    paint_word(paint, row, 12, (style){FONT_SMALL, INK_SOFT}, "%s", name);
}

/* On two rows if one is too short. */
static void draw_legend(renderer *self, box area) {
    static const raster_key flags[] = {{"F = 0", RASTER_COLOUR_FIELD_1},
                                       {"F = 1", RASTER_COLOUR_FIELD_2},
                                       {"V = 1", RASTER_COLOUR_V},
                                       {"fault", RASTER_COLOUR_FAULT}};
    raster_key keys[16];
    size_t count = 0;
    for (; raster_key_at(count); count++) {
        keys[count] = *raster_key_at(count);
    }
    memcpy(keys + count, flags, sizeof flags);
    count += IO_COUNT(flags);
    double width = 0;
    for (size_t i = 0; i < count; i++) {
        width += text_width(&self->paint, FONT_SMALL, keys[i].name) + 27;
    }
    box rest = inset(area, 0, 3), row = width > area.w + 12 ? cut_top(&rest, rest.h / 2) : rest;
    for (size_t i = 0; i < count; i++) {
        if (row.w < text_width(&self->paint, FONT_SMALL, keys[i].name) + 15 && row.y < rest.y) {
            row = rest;
        }
        draw_swatch(&self->paint, &row, keys[i].shade, keys[i].name);
    }
}

void draw_raster(renderer *self, box area) {
    const viewer *shown = self->viewer;
    box header, inside = draw_panel(self, area, "", &header);
    zoom_buttons(self, &header);
    lane_buttons(self, &header);
    draw_legend(self, header);
    const bool has_bytes = !shown->bare || shown->point.clock >= 0;
    const box bytes = cut_bottom(&inside, !has_bytes ? 0 : area.h > 480 ? BYTES : CONTROL + 2);
    box ruler = cut_top(&inside, RULER);
    const box gutter = cut_left(&inside, NUMBERS + 2 * FLAG + MARKS);
    cut_left(&ruler, gutter.w);
    const plot at = {inside, shown->raster_clocks, shown->raster_lines};

    add_hotspot(self, at.area, ACT_PLOT, 0, "The wheel zooms, down to single bytes. Drag to pan");
    draw_ruler(self, &at, ruler);
    draw_gutter(self, &at, gutter);
    const pixel_box old = paint_clip(&self->paint, at.area);
    draw_colours(self, &at);
    draw_grid(self, &at);
    draw_marks(self, &at);
    if (renderer_raster(self)->row_count == 0) {
        draw_empty(self, at.area, "Nothing has been sent yet", NULL);
    }
    self->paint.clip = old;
    int line, clock;
    place_in_question(self, at.area, &line, &clock);
    if (has_bytes) {
        draw_bytes(self, (box){bytes.x, bytes.y + 4, bytes.w, bytes.h}, line, clock);
    }
}
