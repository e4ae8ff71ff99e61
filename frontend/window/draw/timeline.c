/* The line scope and the field view: the input, the bytes and the pins on one time axis. */
#include "frontend/formats/vbi/words.h"
#include "frontend/window/draw/parts.h"
#include "frontend/window/scene/trace.h"

#include <math.h>
#include <string.h>

enum { LABELS = 120, RULER = 22, DATA = 50, LANES_MAX = 12, LEAST_MV = -380, MOST_MV = 1000 };
enum { WAVE_INK = 0xF0E442, PIN_INK = GOOD, FLAG_INK = COLOUR_SKY };

typedef struct timeline {
    box area;
    range clocks;
    bool by_lines;
    int first_pixel, count;
    trace_column *columns;
    double line_clocks, frame_clocks;
} timeline;

static double x_of(const timeline *at, double position) {
    return at->area.x + range_fraction(at->clocks, position) * at->area.w;
}

/* The frame repeats, so this is the showing of a place that is nearest to the middle. */
static double position_of(const timeline *at, double line, double clock) {
    const double position = (line - 1) * at->line_clocks + clock;
    const double middle = at->clocks.first + at->clocks.span / 2;
    return position - at->frame_clocks * round((position - middle) / at->frame_clocks);
}

static box stretch(const timeline *at, box lane, double position, double clocks) {
    return (box){x_of(at, position), lane.y, clocks / at->clocks.span * at->area.w, lane.h};
}

/* Paints the lane's background and its name, and gives its plot. */
static box begin_lane(renderer *self, const timeline *at, box row, const char *name) {
    const box lane = {at->area.x, row.y, at->area.w, row.h};
    const font size =
        text_width(&self->paint, FONT_BODY, name) < LABELS - 8 ? FONT_BODY : FONT_SMALL;
    paint_text(&self->paint, (box){row.x, row.y, LABELS - 6, fmin(row.h, 34)}, (style){size, INK},
               "%s", name);
    return lane;
}

/* ---- Rulers ---- */

static void draw_tick(renderer *self, const timeline *at, box ruler, double position, bool is_ruled,
                      const char *text) {
    painter *paint = &self->paint;
    const double x = x_of(at, position), hair = paint_hair(paint);
    paint_fill(paint, (box){x, ruler.y + (is_ruled ? 6 : 0), hair, ruler.h - 6}, HOVER);
    if (is_ruled) {
        paint_fill(paint, (box){x, at->area.y, hair, at->area.h}, GRID);
    }
    if (x + 4 + text_width(paint, FONT_TINY_MONO, text) <= ruler.x + ruler.w) {
        paint_text(paint, (box){x + 4, ruler.y, 80, ruler.h}, (style){FONT_TINY_MONO, INK_SOFT},
                   "%s", text);
    }
}

static void draw_upper_ruler(renderer *self, const timeline *at, box ruler) {
    const double unit = at->by_lines ? at->line_clocks : 1;
    const double least = at->clocks.span / unit / at->area.w * (at->by_lines ? 36 : 56);
    const int step = !at->by_lines && least > 1 && least <= 4 ? 4 : (int)round_step(fmax(least, 1));
    paint_text(&self->paint, cut_left(&ruler, LABELS), (style){FONT_SMALL, INK_DIM}, "%s",
               at->by_lines ? "line" : "clock");
    double last_x = -1000;
    for (long i = lround(ceil(at->clocks.first / unit));
         (double)i * unit < at->clocks.first + at->clocks.span; i++) {
        int line, clock;
        trace_locate(&self->scene->frame, (double)i * unit, &line, &clock);
        const int number = at->by_lines ? line : clock;
        const double room =
            at->by_lines ? self->scene->frame.frame_lines + 1.0 - line : at->line_clocks - clock;
        const double x = x_of(at, (double)i * unit);
        const bool is_round = number % step == 0 && room >= least * 0.6;
        if (!(is_round || (at->by_lines && line == 1)) || x - last_x < 24) {
            continue;
        }
        char text[16];
        snprintf(text, sizeof text, "%d", number);
        draw_tick(self, at, ruler, (double)i * unit, true, text);
        last_x = x;
    }
}

static void draw_lower_ruler(renderer *self, const timeline *at, box ruler) {
    const bool in_ms = at->clocks.span > 4000.0 * LL_CLOCKS_PER_US;
    const double unit = LL_CLOCKS_PER_US * (in_ms ? 1000.0 : 1);
    const double origin = at->by_lines ? 0 : (self->viewer->line - 1) * at->line_clocks;
    const double step = round_step(at->clocks.span / unit / at->area.w * 70);
    paint_text(&self->paint, cut_left(&ruler, LABELS), (style){FONT_SMALL, INK_DIM}, "%s",
               in_ms ? "ms" : "µs");
    for (long i = lround(ceil((at->clocks.first - origin) / unit / step));
         origin + (double)i * step * unit < at->clocks.first + at->clocks.span; i++) {
        char text[24];
        snprintf(text, sizeof text, "%g", (double)i * step);
        draw_tick(self, at, ruler, origin + (double)i * step * unit, false, text);
    }
}

/* ---- The input ---- */

static double y_of(box lane, double millivolts) {
    return lane.y + lane.h * (MOST_MV - millivolts) / (MOST_MV - LEAST_MV);
}

/* A line over a stretch, with its name, if there is room. */
static void draw_brace(renderer *self, const timeline *at, box span, colour ink, const char *text) {
    painter *paint = &self->paint;
    const double left = fmax(span.x, at->area.x);
    const double width = fmin(span.x + span.w, at->area.x + at->area.w) - left;
    if (width < 8) {
        return;
    }
    paint_fill(paint, (box){left + 1, span.y + span.h - 2, width - 2, paint_hair(paint)}, ink);
    if (text_width(paint, FONT_SMALL, text) < width + 8 || width > 100) {
        paint_text(paint, (box){left - 4, span.y, width + 8, span.h - 3},
                   (style){FONT_SMALL, ink, ALIGN_CENTRE}, "%s", text);
    }
}

static void name_parts(renderer *self, const timeline *at, box lane) {
    const int line = self->viewer->line;
    const line_detail *detail = frame_buffer_detail_at(&self->scene->frame, line);
    if (!detail) {
        return;
    }
    trace_part sync, burst;
    trace_find_parts(detail, (int)frame_buffer_line_at(&self->scene->frame, line)->known, &sync,
                     &burst);
    const double start = (line - 1) * at->line_clocks;
    box row = {lane.x, y_of(lane, 190) - 18, lane.w, 18};
    draw_brace(self, at, stretch(at, row, start + sync.first, sync.clocks), INK_SOFT, "sync");
    draw_brace(self, at, stretch(at, row, start + burst.first, burst.clocks), INK_SOFT, "burst");
    const journal_packet *packet = scene_packet_of(self->scene, line);
    if (!packet) {
        return;
    }
    const ll_vbi_line data = journal_packet_data(packet);
    const double active = 2 * LL_ACTIVE_PIXELS;
    char text[300];
    snprintf(text, sizeof text, "sliced as %s: %s", ll_service_name(data.service),
             vbi_describe(&data).text);
    row.y = y_of(lane, -300) - 16;
    draw_brace(self, at, stretch(at, row, start + at->line_clocks - active, active), GOOD, text);
}

/* Subcarrier that is too fine to follow is drawn as a band between its peaks. */
static void draw_wave(painter *paint, const timeline *at, box lane, int x) {
    enum { CYCLE_CLOCKS = 8, FINE_POINTS = 9, SWING_MV = 25, BAND = 84 };
    const double half_width = 0.75;
    const trace_column *column = &at->columns[x];
    const double cycle_pixels = CYCLE_CLOCKS * at->count / at->clocks.span;
    const int reach =
        cycle_pixels < FINE_POINTS * paint->scale ? (int)ceil(cycle_pixels * 0.75) : 0;
    float least = column->least_mv, most = column->most_mv, travel = 0;
    for (int i = x > reach ? x - reach : 0; i <= x + reach && i < at->count; i++) {
        if (at->columns[i].has_detail) {
            least = fminf(least, at->columns[i].least_mv);
            most = fmaxf(most, at->columns[i].most_mv);
            travel += at->columns[i].most_mv - at->columns[i].least_mv;
        }
    }
    const bool is_band = most - least > SWING_MV && travel > 2.2F * (most - least);
    const double top = y_of(lane, is_band ? most : column->most_mv);
    const double bottom = y_of(lane, is_band ? least : column->least_mv);
    x += at->first_pixel;
    if (is_band) {
        paint_column(paint, x, top, bottom, WAVE_INK, BAND);
        paint_column(paint, x, top - half_width, top + half_width, WAVE_INK, 200);
        paint_column(paint, x, bottom - half_width, bottom + half_width, WAVE_INK, 200);
        return;
    }
    paint_column(paint, x, top - half_width, bottom + half_width, WAVE_INK, OPAQUE);
    paint_column(paint, x + 1, top, bottom, WAVE_INK, paint->scale < 1.5 ? 70 : OPAQUE);
}

static void draw_input(renderer *self, const timeline *at, box row) {
    static const int levels_mv[] = {700, 0, -300};
    painter *paint = &self->paint;
    const box lane = begin_lane(self, at, row, self->scene->model ? "Input" : "Luma");
    for (size_t i = 0; i < IO_COUNT(levels_mv); i++) {
        const double y = y_of(lane, levels_mv[i]);
        paint_fill(paint, (box){lane.x, y, lane.w, paint_hair(paint)}, RULE);
        if (y > row.y + 14) {
            paint_text(paint, (box){row.x, y - 7, LABELS - 8, 14},
                       (style){FONT_TINY_MONO, INK_DIM, ALIGN_RIGHT}, "%d mV", levels_mv[i]);
        }
    }
    const pixel_box old = paint_clip(paint, lane);
    for (int x = 0; x < at->count; x++) {
        if (at->columns[x].has_detail) {
            draw_wave(paint, at, lane, x);
        }
    }
    if (!at->by_lines) {
        name_parts(self, at, lane);
    }
    paint->clip = old;
}

/* ---- The bytes ---- */

static const char *run_name(const raster_row *row, ll_byte_role role) {
    static const char *const names[] = {
        "blanking", "vertical blanking", "active video", "EAV", "SAV", "packet"};
    return row->floating                                                    ? "the port floats"
           : role == LL_BYTE_VIDEO && row->layout.content == LL_CONTENT_RAW ? "raw samples"
                                                                            : names[role];
}

static ll_byte_role run_role(uint8_t role) {
    return role < LL_BYTE_PACKET_HEADER ? role : LL_BYTE_PACKET_HEADER;
}

/* Names each run of bytes of one kind. A timing code is named however narrow it is. */
static void name_runs(renderer *self, const timeline *at, box names, int line, double start) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const raster_row *row = raster_line(frame, line);
    double free_x = at->area.x;
    for (unsigned first = 0, end = 0; row && first < row->length; first = end) {
        const uint8_t *roles = frame->roles + row->start;
        const ll_byte_role role = run_role(roles[first]);
        while (end < row->length && (row->floating || run_role(roles[end]) == role)) {
            end++;
        }
        const box span = stretch(at, names, start + first, end - first);
        const double right = fmin(span.x + span.w, at->area.x + at->area.w);
        const double width = text_width(paint, FONT_SMALL, run_name(row, role));
        const double left = fmax(span.x, free_x), x = fmax(left, (left + right - width) / 2);
        const bool is_mark = role >= LL_BYTE_EAV;
        if (right <= at->area.x || span.x >= right || (!is_mark && x + width > right)) {
            continue;
        }
        paint_text(paint, (box){x, names.y, width + 1, names.h},
                   (style){FONT_SMALL, role == LL_BYTE_EAV   ? COLOUR_ORANGE
                                       : role == LL_BYTE_SAV ? COLOUR_SKY
                                       : is_mark             ? COLOUR_YELLOW
                                                             : INK_SOFT},
                   "%s", run_name(row, role));
        free_x = x + width + 6;
    }
}

static void draw_digits(renderer *self, const timeline *at, box band, int line, double start) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const raster_row *row = raster_line(frame, line);
    if (!row || row->floating || at->area.w / at->clocks.span < 6) {
        return;
    }
    colour colours[LL_LINE_CLOCKS_MAX];
    raster_row_colours(frame, row, colours);
    const double end = fmin(at->clocks.first + at->clocks.span - start, row->length);
    for (int clock = (int)fmax(at->clocks.first - start, 0); clock < end; clock++) {
        const box cell = stretch(at, band, start + clock, 1);
        paint_tint(paint, (box){cell.x, cell.y, paint_hair(paint), cell.h}, WELL, 130);
        if (cell.w >= 15) {
            paint_text(paint, cell,
                       (style){cell.w >= 21 ? FONT_MONO : FONT_TINY_MONO, ink_on(colours[clock]),
                               ALIGN_CENTRE},
                       "%02X", frame->bytes[row->start + (size_t)clock]);
        }
    }
}

/* Over many lines, only what each one carries. */
static colour column_colour(const raster *frame, const timeline *at, int x, const colour *colours) {
    const trace_column *column = &at->columns[x];
    const raster_row *row = raster_line(frame, column->line);
    const double clocks = at->clocks.span / at->count;
    if (clocks > at->line_clocks / 5) {
        return row->has_packet                            ? COLOUR_GREEN
               : row->layout.content == LL_CONTENT_SCALED ? COLOUR_ORANGE
               : row->blanked || row->floating            ? colours[row->length - 1]
                                                          : INK_SOFT;
    }
    int clock = column->clock;
    for (int other = clock + 1; other < column->clock + clocks && other < (int)row->length;
         other++) {
        if (frame->roles[row->start + (size_t)other] >= LL_BYTE_EAV) {
            clock = other;
        }
    }
    return colours[clock];
}

static void draw_data(renderer *self, const timeline *at, box row) {
    painter *paint = &self->paint;
    const raster *frame = renderer_raster(self);
    const ll_model *model = self->scene->model;
    char name[40];
    snprintf(name, sizeof name, "Port %s", model ? ll_model_pin_name(model, LL_DATA_FLOATS) : "");
    box lane = begin_lane(self, at, row, name);
    const pixel_box old = paint_clip(paint, lane);
    const box band = inset(cut_top(&lane, 34), 0, 4);
    colour colours[LL_LINE_CLOCKS_MAX];
    for (int x = 0, coloured_line = 0; x < at->count; x++) {
        const trace_column *column = &at->columns[x];
        if (!column->has_bytes) {
            continue;
        }
        if (column->line != coloured_line) {
            raster_row_colours(frame, raster_line(frame, column->line), colours);
        }
        coloured_line = column->line;
        paint_column(paint, at->first_pixel + x, band.y, band.y + band.h,
                     column_colour(frame, at, x, colours), OPAQUE);
    }
    for (long i = lround(floor(at->clocks.first / at->line_clocks));
         !at->by_lines && (double)i * at->line_clocks < at->clocks.first + at->clocks.span; i++) {
        int line, clock;
        trace_locate(&self->scene->frame, (double)i * at->line_clocks, &line, &clock);
        draw_digits(self, at, band, line, (double)i * at->line_clocks);
        name_runs(self, at, (box){lane.x, lane.y - 3, lane.w, lane.h}, line,
                  (double)i * at->line_clocks);
    }
    paint->clip = old;
}

/* ---- Logic ---- */

typedef enum level { LEVEL_UNKNOWN, LEVEL_LOW, LEVEL_HIGH, LEVEL_BUSY, LEVEL_FLOATING } level;

/* A pin, or with none a flag of the timing codes. */
typedef struct logic_lane {
    const char *name;
    ll_pins pin;
} logic_lane;

static level level_at(renderer *self, const logic_lane *lane, const trace_column *column) {
    if (!lane->pin) {
        const raster_row *row = raster_line(renderer_raster(self), column->line);
        if (!row || row->floating) {
            return row ? LEVEL_FLOATING : LEVEL_UNKNOWN;
        }
        return (lane->name[0] == 'F' ? row->field == 2 : row->blanked) ? LEVEL_HIGH : LEVEL_LOW;
    }
    if (!column->has_detail) {
        return LEVEL_UNKNOWN;
    }
    if (lane->pin <= LL_PIN_AUX && (column->all & LL_FLOATS(lane->pin))) {
        return LEVEL_FLOATING;
    }
    return column->all & lane->pin ? LEVEL_HIGH : column->some & lane->pin ? LEVEL_BUSY : LEVEL_LOW;
}

/* Edges that crowd together would beat against the pixels, so they are shown as one busy band. */
static level *levels_of(renderer *self, const timeline *at, const logic_lane *which) {
    const int crowd = (int)ceil(2 * self->paint.scale);
    level *levels = io_alloc((size_t)at->count + 1, sizeof *levels);
    int edges[2] = {-2 * crowd - 1, -2 * crowd - 1}; /* the last two */
    level last = LEVEL_UNKNOWN;
    for (int x = 0; x < at->count; x++) {
        const level now = levels[x] = level_at(self, which, &at->columns[x]);
        const bool is_edge = now == LEVEL_BUSY || (now == LEVEL_LOW && last == LEVEL_HIGH) ||
                             (now == LEVEL_HIGH && last == LEVEL_LOW);
        last = now;
        if (!is_edge) {
            continue;
        }
        for (int i = edges[0]; x - edges[0] <= 2 * crowd && i <= x; i++) {
            levels[i] = LEVEL_BUSY;
        }
        edges[0] = edges[1];
        edges[1] = x;
    }
    return levels;
}

static void draw_logic(renderer *self, const timeline *at, box row, const logic_lane *which) {
    painter *paint = &self->paint;
    const box lane = inset(begin_lane(self, at, row, which->name), 0, fmax(row.h / 5, 4));
    const colour ink = which->pin ? PIN_INK : FLAG_INK;
    const double top = round(lane.y * paint->scale) / paint->scale, thick = 1.5;
    const double bottom = round((lane.y + lane.h) * paint->scale) / paint->scale;
    level *levels = levels_of(self, at, which), last = LEVEL_UNKNOWN;
    int floating = 0;
    for (int x = 0; x < at->count; x++) {
        const level now = levels[x];
        const int pixel = at->first_pixel + x;
        const bool is_edge = (now == LEVEL_LOW || now == LEVEL_HIGH) &&
                             last == (now == LEVEL_LOW ? LEVEL_HIGH : LEVEL_LOW);
        const bool is_lone = now == LEVEL_BUSY && last != LEVEL_BUSY;
        if (now == LEVEL_HIGH || now == LEVEL_BUSY || is_edge) {
            paint_column(paint, pixel, top, bottom, ink,
                         is_edge || is_lone  ? OPAQUE
                         : now == LEVEL_BUSY ? 90
                                             : 30);
        }
        if (now == LEVEL_HIGH || now == LEVEL_BUSY) {
            paint_column(paint, pixel, top, top + thick, ink, OPAQUE);
        }
        if (now == LEVEL_LOW || now == LEVEL_BUSY) {
            paint_column(paint, pixel, bottom - thick, bottom, ink, OPAQUE);
        }
        if (now == LEVEL_FLOATING && (int)(x / paint->scale) % 8 < 4) {
            paint_column(paint, pixel, (top + bottom - 1) / 2, (top + bottom + 1) / 2, INK_DIM,
                         OPAQUE);
        }
        floating += now == LEVEL_FLOATING;
        last = now;
    }
    free(levels);
    if (floating == at->count) {
        const box label = centred(lane, 60, 14);
        paint_fill(paint, label, WELL);
        paint_text(paint, label, (style){FONT_SMALL, INK_DIM, ALIGN_CENTRE}, "floating");
    }
}

static size_t list_lanes(const renderer *self, bool by_lines, bool is_roomy, logic_lane *lanes) {
    static const ll_pins pins[] = {LL_PIN_HSYNC,  LL_PIN_AVID, LL_PIN_VSYNC, LL_PIN_FID,
                                   LL_PIN_INTREQ, LL_PIN_AUX,  LL_PIN_CLK,   LL_PIN_CLK2,
                                   LL_PIN_SCL,    LL_PIN_SDA};
    static const char *const bits[] = {"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"};
    const ll_model *model = self->scene->model;
    size_t count = 0;
    if (by_lines) {
        lanes[count++] = (logic_lane){"F bit"};
        lanes[count++] = (logic_lane){"V bit"};
    }
    for (size_t bit = IO_COUNT(bits); !model && !by_lines && bit-- > 0;) {
        lanes[count++] = (logic_lane){bits[bit], LL_PIN(bit)};
    }
    for (size_t i = 0; model && i < IO_COUNT(pins); i++) {
        const bool is_clock = pins[i] == LL_PIN_CLK || pins[i] == LL_PIN_CLK2;
        const bool is_bus = pins[i] >= LL_PIN_SCL;
        const char *name =
            is_bus ? (pins[i] == LL_PIN_SCL ? "SCL" : "SDA") : ll_model_pin_name(model, pins[i]);
        if (name && !(is_clock && by_lines) &&
            (!is_bus || is_roomy || self->viewer->point.pin == pins[i])) {
            lanes[count++] = (logic_lane){name, pins[i]};
        }
    }
    return count;
}

/* ---- The whole ---- */

static void draw_marks(renderer *self, const timeline *at, box pointed_lane) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    const vec_lesson *point = &shown->point;
    const ll_place *beam = &scene_status(self->scene)->place;
    if (viewer_shows_beam(shown) && !shown->bare &&
        (beam->line_clock > 0 || (at->by_lines && shown->page == NO_PAGE))) {
        box old = stretch(at, at->area, position_of(at, beam->line, beam->line_clock),
                          at->line_clocks - beam->line_clock);
        paint_tint(paint, old, WELL, beam->line_clock > 0 ? 150 : 0);
        paint_tint(paint, (box){old.x, old.y, paint_hair(paint), old.h}, INK_BRIGHT, 150);
        paint_text(paint, (box){old.x + 5, old.y + 2, 40, 16}, (style){FONT_SMALL, INK_SOFT},
                   "now");
    }
    const bool has_clock = point->clock >= 0 && !at->by_lines;
    const bool has_lines = point->line > 0 && at->by_lines;
    if (is_pointing(self) && (has_clock || has_lines)) {
        const double clocks =
            has_clock ? fmax(point->clocks, 1) : fmax(point->lines, 1) * at->line_clocks;
        const double middle = position_of(at, point->line > 0 ? point->line : shown->line,
                                          (has_clock ? point->clock : 0) + clocks / 2);
        draw_pointer(self, at->area, stretch(at, pointed_lane, middle - clocks / 2, clocks));
    } else if (is_pointing(self) && point->pin) {
        draw_pointer(self, at->area, pointed_lane);
    }
    int line, clock;
    place_in_question(self, at->area, &line, &clock);
    if (!shown->bare && (line != point->line || clock != (int)fmax(point->clock, 0))) {
        const box cell = stretch(at, at->area, position_of(at, line, clock), 1);
        paint_tint(paint, centred(cell, fmax(cell.w, paint_hair(paint)), cell.h), INK_BRIGHT,
                   cell.w > 3 ? 26 : 110);
    }
}

static void draw_header(renderer *self, box header, bool by_lines) {
    const viewer *shown = self->viewer;
    const buffered_line *line = frame_buffer_line_at(&self->scene->frame, shown->line);
    const button moves[] = {{"↑", ACT_MOVE_DOWN, -1, "The line before (↑)"},
                            {"↓", ACT_MOVE_DOWN, 1, "The next line (↓)"}};
    zoom_buttons(self, &header);
    if (!by_lines && !shown->bare) {
        buttons_right(self, &header, moves, IO_COUNT(moves));
    }
    lane_buttons(self, &header);
    const style title = {FONT_BOLD, INK}, detail = {FONT_SMALL, INK_SOFT};
    if (by_lines) {
        paint_word(&self->paint, &header, GAP + 2, title, "Fields");
        paint_text(&self->paint, header, detail, "%u lines a frame, %.2f ms",
                   self->scene->frame.frame_lines,
                   (double)scene_frame_clocks(self->scene) * 1000 / LL_CLOCK_HZ);
        return;
    }
    paint_word(&self->paint, &header, GAP + 2, title, "Line %d", shown->line);
    if (line) {
        paint_text(&self->paint, header, detail, "field %u, %u clocks, %.3f µs", line->field,
                   line->length, (double)line->length / LL_CLOCKS_PER_US);
    }
}

void draw_timeline(renderer *self, box area) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    const frame_buffer *from = &self->scene->frame;
    timeline at = {.clocks = viewer_timeline(shown),
                   .by_lines = shown->view == VEC_VIEW_FIELD,
                   .line_clocks = from->line_clocks,
                   .frame_clocks = (double)scene_frame_clocks(self->scene)};
    box header, rows = draw_panel(self, area, "", &header);
    draw_header(self, header, at.by_lines);
    const box bytes = cut_bottom(&rows, shown->bare ? 0 : CONTROL);
    const box upper = cut_top(&rows, RULER), lower = cut_bottom(&rows, RULER);
    at.area = (box){rows.x + LABELS, rows.y, rows.w - LABELS, rows.h};
    const pixel_box pixels = paint_pixels(paint, at.area);
    at.first_pixel = pixels.left;
    at.count = pixels.right - pixels.left;
    at.columns = io_alloc((size_t)at.count, sizeof *at.columns);
    trace_make(from, at.clocks.first, at.clocks.span, at.columns, (size_t)at.count);

    add_hotspot(self, at.area, ACT_PLOT, 0,
                "The wheel zooms. Drag to pan; click to set the cursor");
    paint_fill(paint, at.area, WELL);
    draw_upper_ruler(self, &at, upper);
    draw_lower_ruler(self, &at, lower);
    logic_lane lanes[LANES_MAX];
    const size_t count =
        list_lanes(self, at.by_lines, rows.h > 480 && !viewer_lesson(shown), lanes);
    const double pitch = floor(clamp((rows.h - 100) * 0.52 / (double)count, 17, 36));
    const double data = at.by_lines ? 34 : DATA;
    draw_input(self, &at, cut_top(&rows, rows.h - data - pitch * (double)count - 4));
    draw_data(self, &at, cut_top(&rows, data));
    box pointed = at.area;
    for (size_t i = 0; i < count; i++) {
        const box row = cut_top(&rows, pitch);
        draw_logic(self, &at, row, &lanes[i]);
        if (lanes[i].pin && lanes[i].pin == shown->point.pin) {
            pointed = (box){at.area.x, row.y + 2, at.area.w, row.h - 4};
        }
    }

    const pixel_box old = paint_clip(paint, at.area);
    draw_marks(self, &at, pointed);
    paint->clip = old;
    int line, clock;
    place_in_question(self, at.area, &line, &clock);
    if (!shown->bare) {
        draw_bytes(self, (box){bytes.x, bytes.y + 2, bytes.w, bytes.h + 4}, line, clock);
    }
    free(at.columns);
}
