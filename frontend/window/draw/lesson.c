/* The lesson or the exercise, beside the view. */
#include "frontend/window/draw/parts.h"

#include <math.h>

enum { MARK = 22, CHOICE = 32 };

static void draw_progress(renderer *self, box row) {
    const source *from = self->viewer->source;
    const double each = (row.w + 3) / (double)from->pages.count;
    for (int i = 0; i < (int)from->pages.count; i++) {
        const box area = cut_left(&row, each);
        const bool is_under =
            add_hotspot(self, area, ACT_PAGE, i, from->pages.items[i]->lesson->title);
        paint_round(&self->paint, (box){area.x, area.y + area.h / 2 - 2, fmax(each - 3, 1), 4}, 2,
                    is_under                  ? INK
                    : i <= self->viewer->page ? ACCENT
                                              : HOVER);
    }
}

static void draw_page_buttons(renderer *self, box row) {
    const viewer *shown = self->viewer;
    const vec_exercise *exercise = viewer_exercise(shown);
    const size_t count = shown->source->pages.count;
    const bool is_last = (size_t)shown->page + 1 == count,
               is_open = exercise && !viewer_is_solved(shown);
    if (exercise) {
        button_left(self, &row,
                    (button){"Hint", ACT_HINT, 0, "Show a hint (T)",
                             .is_off = !is_open || shown->hints_shown == exercise->hints.count});
        button_left(self, &row, (button){"Reset", ACT_RESTART, 0, "Undo your changes (Home)"});
    } else {
        button_left(self, &row,
                    (button){"Back", ACT_TURN, -1, "The page before (B or Page Up)",
                             .is_off = shown->page == 0});
    }
    const button next =
        is_last   ? (button){"More", ACT_MENU, MENU_LESSONS, "The lessons and exercises (M)"}
        : is_open ? (button){"Solution", ACT_TURN, 1, "Give up, and see the solution (N)"}
                  : (button){"  Next  ", ACT_TURN, 1,
                             "The next page (N or Page Down); it undoes your changes", true};
    const box anchor = self->anchors[MENU_LESSONS];
    button_right(self, &row, next);
    self->anchors[MENU_LESSONS] = anchor;
    if (!exercise) {
        paint_text(&self->paint, row, (style){FONT_SMALL, INK_SOFT, ALIGN_CENTRE}, "%d of %zu",
                   shown->page + 1, count);
    }
}

/* Below the text, or in a wide panel beside it. */
static void draw_choices(renderer *self, box *area) {
    const vec_exercise *exercise = viewer_exercise(self->viewer);
    box beside;
    if (exercise && exercise->choices.count > 0 && area->w > area->h * 2) {
        beside = cut_right(area, round(area->w * 0.4));
        cut_right(area, GAP);
        area = &beside;
    }
    for (int i = exercise ? (int)exercise->choices.count : 0; i-- > 0;) {
        draw_button(self, cut_bottom(area, CHOICE),
                    (button){exercise->choices.items[i], ACT_ANSWER, i, "Choose this answer",
                             self->viewer->answer == i});
    }
}

/* Gives their height. `body` is the font of the main text. */
static double paint_paragraphs(renderer *self, box area, font body) {
    const struct {
        style how;
        const char *mark;
        colour mark_ink;
        double gap;
    } looks[] = {
        [PARAGRAPH_TITLE] = {{FONT_TITLE, INK_BRIGHT}, .gap = 8},
        [PARAGRAPH_TEXT] = {{body, INK}, .gap = 12},
        [PARAGRAPH_MET] = {{FONT_BODY, INK}, "✓", GOOD, 5},
        [PARAGRAPH_UNMET] = {{FONT_BODY, INK}, "✗", BAD, 5},
        [PARAGRAPH_FINDING] = {{FONT_SMALL, INK_SOFT}, "", 0, 6},
        [PARAGRAPH_HINT] = {{FONT_BODY, COLOUR_YELLOW}, "?", COLOUR_YELLOW, 6},
        [PARAGRAPH_SOLVED] = {{FONT_BOLD, GOOD}, .gap = 0},
    };
    paragraph list[PARAGRAPHS_MAX];
    const size_t count = viewer_paragraphs(self->viewer, list);
    double height = 0;
    for (size_t i = 0; i < count; i++) {
        box place = {area.x, area.y + height, area.w, 19};
        const paragraph_kind kind = list[i].kind;
        if (looks[kind].mark) {
            paint_text(&self->paint, cut_left(&place, MARK),
                       (style){FONT_BOLD, looks[kind].mark_ink}, "%s", looks[kind].mark);
        }
        height += paint_prose(&self->paint, place, looks[kind].how, list[i].text) +
                  (i + 1 < count ? looks[kind].gap : 0);
    }
    return height;
}

static double paragraphs_height(renderer *self, box area, font body) {
    const pixel_box old = paint_clip(&self->paint, (box){0});
    const double height = paint_paragraphs(self, area, body);
    self->paint.clip = old;
    return height;
}

void draw_lesson(renderer *self, box area) {
    box header;
    box inside = inset(draw_panel(self, area, "", &header), 6, 0);
    paint_text(&self->paint, inset(header, 6, 0), (style){FONT_BODY, ACCENT}, "%s",
               self->viewer->source->title);
    draw_progress(self, cut_top(&inside, 10));
    cut_top(&inside, GAP);
    const box buttons = cut_bottom(&inside, TOOLBAR);
    draw_choices(self, &inside);
    draw_page_buttons(self, buttons);
    self->text_area = inside;
    /* A browser lays real text over this place, except under a menu. */
    if (self->viewer->is_in_browser && self->viewer->menu == MENU_NONE) {
        return;
    }
    const font body =
        paragraphs_height(self, inside, FONT_PROSE) <= inside.h ? FONT_PROSE : FONT_BODY;
    pixel_box old;
    paint_paragraphs(
        self,
        begin_list(self, inside, LIST_LESSON, paragraphs_height(self, inside, body), false, &old),
        body);
    self->paint.clip = old;
}
