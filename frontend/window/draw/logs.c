/* The bus log and the diagnostics. */
#include "frontend/window/draw/parts.h"

#include <inttypes.h>
#include <math.h>

enum { LOG_ROW = 19 };

static double milliseconds(uint64_t clock) {
    return (double)clock * 1000 / LL_CLOCK_HZ;
}

static colour event_ink(const journal_event *event) {
    switch (event->kind) {
    case LL_EVENT_WRITE:
        return INK_BRIGHT;
    case LL_EVENT_READ:
        return INK_SOFT;
    case LL_EVENT_LOCK:
        return event->value ? GOOD : BAD;
    case LL_EVENT_INTERRUPT:
        return ACCENT;
    default:
        return BAD;
    }
}

void draw_log(renderer *self, box area) {
    painter *paint = &self->paint;
    const journal *past = &self->scene->journal;
    const int count = (int)(past->end.events - past->first.events);
    box header, inside = draw_panel(self, area, "Bus log", &header);
    paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "%s",
               count ? "in ms from reset" : "nothing yet");
    inside.h = LOG_ROW * floor(inside.h / LOG_ROW);
    pixel_box old;
    const box all = begin_list(self, inside, LIST_LOG, count * LOG_ROW, true, &old);
    const double digit = text_width(paint, FONT_TINY_MONO, "0");
    const double time_digits = 5 + floor(log10(milliseconds(self->scene->clock) + 1));
    io_buffer what = {0}, meaning = {0};
    for (int i = (int)((inside.y - all.y) / LOG_ROW);
         i < count && all.y + i * LOG_ROW < inside.y + inside.h; i++) {
        const journal_event *event = journal_event_at(past, past->first.events + (unsigned)i);
        box row = {all.x, all.y + i * LOG_ROW, all.w, LOG_ROW};
        journal_event_words(event, &what, &meaning);
        if (add_hotspot(self, row, ACT_GO_EVENT, count - 1 - i, self->hint)) {
            paint_round(paint, row, 3, RAISED);
            snprintf(self->hint, sizeof self->hint, "Click to go to line %u, clock %u. %s",
                     event->place.line, event->place.line_clock, meaning.data);
        }
        paint_text(paint, cut_left(&row, digit * time_digits + 2),
                   (style){FONT_TINY_MONO, INK_DIM, ALIGN_RIGHT}, "%.3f",
                   milliseconds(event->place.clock));
        cut_left(&row, GAP);
        cut_left(&row, fmax(paint_text(paint, row, (style){FONT_TINY_MONO, event_ink(event)}, "%s",
                                       what.data),
                            digit * 11) +
                           8);
        paint_text(paint, row, (style){FONT_SMALL, INK_SOFT}, "%s", meaning.data);
    }
    io_buffer_free(&what);
    io_buffer_free(&meaning);
    paint->clip = old;
}

static double note_height(renderer *self, const scene_note *note, double width) {
    return ROW + prose_height(&self->paint, width, FONT_SMALL, note->text) + 8;
}

static void draw_note(renderer *self, box area, int index) {
    static const colour shades[] = {INK_SOFT, COLOUR_YELLOW, BAD};
    painter *paint = &self->paint;
    const scene_note *note = &self->scene->notes[index];
    if (add_hotspot(self, area, ACT_GO_NOTE, index, "Click to go to that moment")) {
        paint_round(paint, area, 4, RAISED);
    }
    box title = cut_top(&area, ROW);
    draw_badge(self, &title, shades[note->weight], note->kind);
    paint_word(paint, &title, 8, (style){FONT_TINY_MONO, INK_BRIGHT}, "%s", note->id);
    if (note->count > 1) {
        paint_word(paint, &title, 8, (style){FONT_SMALL, INK_SOFT}, "×%" PRIu64, note->count);
    }
    if (title.w > 110) {
        paint_text(paint, title, (style){FONT_SMALL, INK_DIM, ALIGN_RIGHT},
                   "frame %" PRIu64 " line %u", note->place.frame, note->place.line);
    }
    paint_prose(paint, area, (style){FONT_SMALL, INK}, note->text);
}

void draw_notes(renderer *self, box area) {
    const scene *shown = self->scene;
    box header;
    const box inside = draw_panel(self, area, shown->model ? "Diagnostics" : "Faults", &header);
    if (shown->note_count == 0) {
        paint_text(&self->paint, header, (style){FONT_SMALL, INK_SOFT}, "none so far");
        return;
    }
    double height = 0;
    for (size_t i = 0; i < shown->note_count; i++) {
        height += note_height(self, &shown->notes[i], inside.w);
    }
    pixel_box old;
    box all = begin_list(self, inside, LIST_NOTES, height, true, &old);
    for (size_t i = 0; i < shown->note_count; i++) {
        draw_note(self, cut_top(&all, note_height(self, &shown->notes[i], inside.w)), (int)i);
    }
    self->paint.clip = old;
}
