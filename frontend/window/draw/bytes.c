/* What the byte in question is, and its neighbours. */
#include "frontend/window/draw/parts.h"

#include <ctype.h>
#include <math.h>

enum { CELL = 30, CELL_HEIGHT = 26 };

const raster *renderer_raster(renderer *self) {
    const scene *shown = self->scene;
    const unsigned lane = self->viewer->lane < shown->frame.lanes ? self->viewer->lane : 0;
    if (self->raster_revision != shown->revision || self->raster_lane != lane ||
        self->raster_source != self->viewer->sources_opened) {
        frame_buffer_to_raster(&shown->frame, lane, shown->dialect, self->raster);
    }
    self->raster_revision = shown->revision;
    self->raster_lane = lane;
    self->raster_source = self->viewer->sources_opened;
    return self->raster;
}

void place_in_question(const renderer *self, box plot, int *line, int *clock) {
    const viewer *shown = self->viewer;
    if (shown->menu != MENU_NONE || !box_holds(plot, shown->pointer_x, shown->pointer_y) ||
        !viewer_place_at(shown, (shown->pointer_x - plot.x) / plot.w,
                         (shown->pointer_y - plot.y) / plot.h, line, clock)) {
        *line = shown->line;
        *clock = shown->clock;
    }
}

static void draw_neighbours(renderer *self, box area, int line, int clock) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const raster_row *row = raster_line(frame, line);
    colour colours[LL_LINE_CLOCKS_MAX];
    raster_row_colours(frame, row, colours);
    const int count = (int)fmin(floor(area.w / CELL), row->length);
    const int first = (int)clamp(floor((clock - count / 3.0) / 4) * 4, 0, (int)row->length - count);
    const double each = area.w / fmax(floor(area.w / CELL), 1);
    for (int i = first; i < first + count; i++) {
        box column = cut_left(&area, each);
        const box cell = inset(cut_top(&column, CELL_HEIGHT + 4), 1, 2);
        if (i == clock) {
            paint_round(paint, inset(cell, -1, -2), 5, INK_BRIGHT);
            paint_round(paint, inset(cell, 1, 0), 3, WELL);
        }
        paint_round(paint, i == clock ? inset(cell, 3, 2) : cell, i == clock ? 2 : 3, colours[i]);
        const style how = {FONT_MONO, ink_on(colours[i]), ALIGN_CENTRE};
        if (row->floating) {
            paint_text(paint, cell, how, "z");
        } else {
            paint_text(paint, cell, how, "%02X", frame->bytes[row->start + (size_t)i]);
        }
        if (i % 4 == 0) {
            paint_text(paint, inset(column, -8, 0), (style){FONT_TINY_MONO, INK_DIM, ALIGN_CENTRE},
                       "%d", i);
        }
    }
}

void draw_bytes(renderer *self, box area, int line, int clock) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const raster_row *row = raster_line(frame, line);
    const bool is_sent = row && clock < (int)row->length;
    snprintf(self->status, sizeof self->status, "not sent yet");
    if (is_sent) {
        raster_describe(frame, self->scene->dialect, (unsigned)(row - frame->rows), (unsigned)clock,
                        self->status, sizeof self->status);
    }
    box words = cut_top(&area, CONTROL + 4);
    char place[64];
    snprintf(place, sizeof place, "line %d  clock %d  %.2f µs", line, clock,
             (double)clock / LL_CLOCKS_PER_US);
    paint_text(paint, cut_right(&words, text_width(paint, FONT_TINY_MONO, place) + GAP),
               (style){FONT_TINY_MONO, INK_SOFT, ALIGN_RIGHT}, "%s", place);
    if (is_sent && !row->floating) {
        const unsigned byte = frame->bytes[row->start + (size_t)clock];
        char bits[] = "0000 0000";
        for (unsigned i = 0; i < 8; i++) {
            bits[i + i / 4] = (char)('0' + (byte >> (7 - i) & 1));
        }
        paint_word(paint, &words, GAP, (style){FONT_MONO, INK_BRIGHT}, "%02Xh", byte);
        paint_word(paint, &words, GAP + 4, (style){FONT_MONO, INK_SOFT}, "%s", bits);
    }
    paint_text(paint, words, (style){FONT_BODY, INK}, "%s", self->status);
    if (row && area.h >= CELL_HEIGHT) {
        draw_neighbours(self, area, line, clock);
    }
}
