/* The bars above and below the view. */
#include "frontend/engine/input/source.h"
#include "frontend/window/draw/parts.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { ICON_BUTTON = 32, ROOMY_WIDTH = 1100 };

/* ---- Above ---- */

static void draw_logo(painter *paint, box *row, bool with_name) {
    static const colour stripes[] = {COLOUR_ORANGE, COLOUR_SKY, COLOUR_GREEN};
    box mark = centred(cut_left(row, 18), 18, 16);
    for (size_t i = 0; i < IO_COUNT(stripes); i++) {
        box stripe = cut_top(&mark, 4);
        paint_round(paint, cut_left(&stripe, 4), 1, stripes[i]);
        cut_left(&stripe, 2);
        paint_round(paint, stripe, 1, INK_SOFT);
        cut_top(&mark, 2);
    }
    cut_left(row, GAP - 2);
    if (with_name) {
        paint_word(paint, row, 2 * GAP, (style){FONT_BOLD, INK_BRIGHT}, "linelock");
    }
}

static void draw_tabs(renderer *self, box *row, double padding) {
    static const struct {
        const char *label, *hint;
    } tabs[] = {
        {"Raster", "Every byte of a frame, with its blanking, codes and packets (1)"},
        {"Picture", "What a receiver shows (2)"},
        {"Line", "One line: the input waveform, the bytes and the pins (3)"},
        {"Field", "The same over whole fields (4)"},
        {"Registers", "Registers, the bus log and diagnostics (5)"},
        {"VBI", "Packets, the FIFO, captions and teletext (6)"},
        {"I2C", "A transfer on the bus, bit by bit (7)"},
    };
    painter *paint = &self->paint;
    for (int i = 0; i < (int)IO_COUNT(tabs) - !self->scene->model; i++) {
        const bool is_on = (int)self->viewer->view == VEC_VIEW_RASTER + i;
        const bool is_notes = VEC_VIEW_RASTER + i == VEC_VIEW_REGISTERS && !self->scene->model;
        const char *label = is_notes ? "Faults" : tabs[i].label;
        const box area = cut_left(row, text_width(paint, FONT_BODY, label) + 2 * padding);
        const bool is_under =
            add_control(self, area, ACT_VIEW, VEC_VIEW_RASTER + i,
                        is_notes ? "What is wrong in the capture (5)" : tabs[i].hint, label, is_on);
        paint_text(paint, area,
                   (style){FONT_BODY, is_on || is_under ? INK_BRIGHT : INK_SOFT, ALIGN_CENTRE},
                   "%s", label);
        if (is_on) {
            paint_round(
                paint,
                (box){area.x + padding - 2, area.y + area.h - 10, area.w - 2 * padding + 4, 2}, 1,
                ACCENT);
        }
    }
}

static void draw_choosers(renderer *self, box *row, bool is_roomy) {
    static const char *const numbers[] = {"1", "2", "3", "4", "5", "6", "7", "8"};
    const scene *shown = self->scene;
    button list[LL_CHIPS_MAX];
    for (unsigned i = 0; i < shown->channel_count; i++) {
        list[i] = (button){numbers[i], ACT_CHANNEL, (int)i + 1,
                           shown->model ? "Look at this channel (H)"
                                        : "Look at this lane of the 54 MHz stream (H)",
                           shown->channel == i + 1};
    }
    if (shown->channel_count > 1) {
        buttons_right(self, row, list, shown->channel_count);
        paint_text(&self->paint, cut_right(row, is_roomy ? 56 : 32),
                   (style){FONT_SMALL, INK_SOFT, ALIGN_RIGHT}, "%s",
                   !shown->model ? "Lane"
                   : is_roomy    ? "Channel"
                                 : "Ch");
    }
    if (shown->chip_count > 1) {
        const unsigned chip = self->viewer->focus.chip;
        char label[16];
        snprintf(label, sizeof label, "Chip %u", chip + 1);
        cut_right(row, 6);
        button_right(self, row,
                     (button){label, ACT_CHIP, (int)((chip + 1) % shown->chip_count),
                              "Look at the next chip on the bus"});
    }
}

void draw_top_bar(renderer *self, box area) {
    const viewer *shown = self->viewer;
    const bool is_roomy = area.w >= ROOMY_WIDTH;
    box row = inset(area, GAP, 0);
    cut_left(&row, 6);
    draw_logo(&self->paint, &row, is_roomy);
    draw_tabs(self, &row, is_roomy ? 12 : 6);
    button_right(self, &row, (button){"?", ACT_MENU, MENU_HELP, "The keys (?)"});
    button_right(self, &row, (button){"Save", ACT_MENU, MENU_SAVE, "A screenshot or a vector"});
    button_right(self, &row,
                 (button){"Input", ACT_MENU, MENU_INPUT, "Switch the signal or pull the plug (O)",
                          .is_off = !viewer_can(shown, ACT_PLUG)});
    button_right(self, &row,
                 (button){"Lessons", ACT_MENU, MENU_LESSONS,
                          "Lessons on video timing, and exercises (M)",
                          .is_off = !viewer_can(shown, ACT_LESSON)});
    cut_right(&row, GAP);
    draw_choosers(self, &row, is_roomy);
}

/* ---- Below ---- */

static void draw_skip(renderer *self, box *row, button which, heading way, int arrows) {
    const box area = cut_left(row, ICON_BUTTON);
    const colour ink = draw_button(self, area, which);
    box icon = centred(area, 3 + 7 * arrows, 10);
    paint_fill(&self->paint, way == TO_LEFT ? cut_left(&icon, 2) : cut_right(&icon, 2), ink);
    for (int i = 0; i < arrows; i++) {
        paint_triangle(&self->paint, cut_left(&icon, 7.5), way, ink);
    }
    cut_left(row, 3);
}

static void draw_play(renderer *self, box *row) {
    painter *paint = &self->paint;
    const bool runs = self->viewer->playing || self->viewer->searching;
    const box area = centred(cut_left(row, 46), 46, CONTROL + 2);
    const bool is_under =
        add_control(self, area, ACT_PLAY, 0, runs ? "Pause (Space)" : "Play (Space)",
                    runs ? "Pause" : "Play", false);
    paint_round(paint, area, RADIUS - 1, is_under ? blend(ACCENT, INK_BRIGHT, 60) : ACCENT);
    box icon = centred(area, 12, 12);
    if (runs) {
        paint_fill(paint, cut_left(&icon, 4), BACKDROP);
        paint_fill(paint, cut_right(&icon, 4), BACKDROP);
    } else {
        icon.x += 1;
        paint_triangle(paint, icon, TO_RIGHT, BACKDROP);
    }
    cut_left(row, 3);
}

static void draw_reading(painter *paint, box *row, const char *name, int digits, uint64_t value) {
    const double width = text_width(paint, FONT_MONO, "0") * digits;
    paint_text(paint, cut_right(row, width + 1), (style){FONT_MONO, INK_BRIGHT}, "%" PRIu64, value);
    cut_right(row, 5);
    paint_text(paint, cut_right(row, text_width(paint, FONT_SMALL, name) + 1),
               (style){FONT_SMALL, INK_SOFT}, "%s", name);
    cut_right(row, 8);
}

static void draw_position(renderer *self, box row) {
    painter *paint = &self->paint;
    const ll_place *beam = &scene_status(self->scene)->place;
    int frame_digits = 3;
    for (uint64_t rest = beam->frame / 1000; rest > 0; rest /= 10) {
        frame_digits++;
    }
    if (row.w > 400) {
        paint_text(paint, cut_right(&row, 110), (style){FONT_MONO, INK_SOFT, ALIGN_RIGHT}, "%.6f s",
                   (double)self->scene->clock / LL_CLOCK_HZ);
    }
    draw_reading(paint, &row, "clock", 4, beam->line_clock);
    draw_reading(paint, &row, "line", 3, beam->line);
    draw_reading(paint, &row, "field", 1, beam->field);
    draw_reading(paint, &row, "frame", frame_digits, beam->frame);
}

void draw_transport(renderer *self, box area) {
    static const char *const unit_hints[] = {
        "Step by a clock (C, or Shift+C to go back)", "Step by a line (L, or Shift+L to go back)",
        "Step by a field (F, or Shift+F to go back)", "Step by a frame (R, or Shift+R to go back)"};
    const viewer *shown = self->viewer;
    box row = inset(area, GAP, 0);
    cut_top(&row, 6);
    const bool is_ours = viewer_can(shown, ACT_STEP);
    if (is_ours) {
        draw_skip(self, &row, (button){NULL, ACT_RESTART, 0, "Back to the start (Home)"}, TO_LEFT,
                  2);
        draw_skip(self, &row, (button){NULL, ACT_STEP, -1, "Step back (←)"}, TO_LEFT, 1);
    }
    draw_play(self, &row);
    if (!is_ours) {
        cut_left(&row, GAP);
        paint_word(&self->paint, &row, GAP, (style){FONT_BODY, INK_SOFT}, "%s",
                   shown->playing ? "Live: a driver has the chip"
                                  : "Frozen: the chip and its driver run on");
        draw_position(self, row);
        return;
    }
    draw_skip(self, &row, (button){NULL, ACT_STEP, 1, "Step on (→)"}, TO_RIGHT, 1);
    cut_left(&row, 6);
    for (step_unit unit = 0; unit < UNITS; unit++) {
        const button which = {unit_name(unit), ACT_UNIT, (int)unit, unit_hints[unit],
                              shown->unit == unit};
        draw_button(self, cut_left(&row, button_width(self, &which) - 8), which);
        cut_left(&row, 2);
    }
    cut_left(&row, 8);
    button_left(self, &row,
                (button){speed_name(shown->speed), ACT_MENU, MENU_SPEED, "Slow motion ([ and ])"});
    button_left(self, &row,
                (button){"Run to", ACT_MENU, MENU_SEARCH,
                         "Run to the next packet, write, interrupt or fault"});
    draw_position(self, row);
}

static void draw_fact(renderer *self, box *row, colour dot, const char *text) {
    painter *paint = &self->paint;
    paint_text(paint, cut_right(row, text_width(paint, FONT_SMALL, text) + 1),
               (style){FONT_SMALL, INK_SOFT}, "%s", text);
    if (dot) {
        paint_round(paint, centred(cut_right(row, 14), 7, 7), dot == GOOD ? 4 : 0, dot);
    }
    cut_right(row, 14);
}

static void draw_facts(renderer *self, box *row) {
    const scene *shown = self->scene;
    const ll_status *status = scene_status(shown);
    size_t faults = 0;
    for (size_t i = 0; i < shown->note_count; i++) {
        faults += shown->notes[i].weight == NOTE_FAULT;
    }
    char text[64];
    if (faults > 0) {
        const box before = *row;
        snprintf(text, sizeof text, "%zu%s fault%s", faults,
                 faults == SCENE_NOTES_MAX ? " or more" : "", faults == 1 ? "" : "s");
        draw_fact(self, row, BAD, text);
        add_hotspot(self, (box){row->x + row->w, row->y, before.w - row->w, row->h}, ACT_VIEW,
                    VEC_VIEW_REGISTERS, "Show them (5)");
    }
    if (!shown->model) {
        snprintf(text, sizeof text, "%u lines", shown->frame.frame_lines);
        draw_fact(self, row, 0, text);
        draw_fact(self, row, 0, self->viewer->source->title);
        return;
    }
    const bool is_locked = status->horizontal_lock && status->vertical_lock;
    if (shown->channels[shown->channel - 1].floating) {
        draw_fact(self, row, BAD, "port floats");
    }
    snprintf(text, sizeof text, "locked to %s", ll_standard_name(status->standard));
    for (char *at = text + strlen("locked to "); *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    draw_fact(self, row, is_locked ? GOOD : BAD,
              is_locked            ? text
              : status->has_signal ? "not locked"
                                   : "no signal");
    char *input = input_text(self->viewer->source->input);
    if (self->viewer->source->input && row->w > 700) {
        draw_fact(self, row, 0, input);
    }
    free(input);
    draw_fact(self, row, 0, ll_model_describe(shown->model)->title);
}

void draw_status(renderer *self, box area) {
    const viewer *shown = self->viewer;
    box row = inset(area, GAP + 2, 0);
    cut_bottom(&row, 3);
    if (!shown->notice_is_bad || !shown->notice[0]) {
        draw_facts(self, &row);
    }
    const hotspot *under = viewer_hotspot(shown);
    const char *remark = shown->source->at_end && !self->scene->clock ? "" : shown->source->remark;
    const char *hint = under && under->hint ? under->hint
                       : *remark            ? remark
                                            : "Press ? for the keys";
    paint_text(&self->paint, row,
               (style){FONT_SMALL, !shown->notice[0]      ? INK_SOFT
                                   : shown->notice_is_bad ? BAD
                                                          : ACCENT},
               "%s", shown->notice[0] ? shown->notice : hint);
}
