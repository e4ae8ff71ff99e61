/* Menus and the help, over everything else. */
#include "frontend/window/draw/parts.h"

#include <math.h>

enum { ITEM = 26, TICK = 22, MARGIN = 8 };

static box draw_card(renderer *self, box area) {
    paint_round(&self->paint, inset(area, -1, -1), RADIUS + 1, HOVER);
    paint_round(&self->paint, area, RADIUS, blend(PANEL, RAISED, OPAQUE / 2));
    add_hotspot(self, area, ACT_NOTHING, 0, NULL);
    return inset(area, MARGIN, MARGIN);
}

static void draw_help(renderer *self, box window) {
    enum { COLUMN = 270, KEYS = 100, ROWS = 13 };
    painter *paint = &self->paint;
    paint_tint(paint, window, WELL, 170);
    box inside = inset(draw_card(self, centred(window, 3 * COLUMN + 40, ROWS * ITEM + 74)), 14, 6);
    box title = cut_top(&inside, 42), column = {0};
    paint_text(paint, title, (style){FONT_TITLE, INK_BRIGHT}, "Keys");
    paint_text(paint, title, (style){FONT_SMALL, INK_SOFT, ALIGN_RIGHT}, "Esc closes this");
    const help_row *row;
    for (size_t i = 0; (row = help_row_at(i)); i++) {
        if (!row->keys) {
            column = cut_left(&inside, COLUMN);
            paint_text(paint, cut_top(&column, ITEM + 4), (style){FONT_BOLD, ACCENT}, "%s",
                       row->text);
            continue;
        }
        box line = cut_top(&column, ITEM);
        paint_text(paint, cut_left(&line, KEYS), (style){FONT_MONO, INK_BRIGHT}, "%s", row->keys);
        paint_text(paint, line, (style){FONT_BODY, INK_SOFT}, "%s", row->text);
    }
}

static void draw_item(renderer *self, box area, const menu_item *item) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    if (item->act == ACT_NOTHING) {
        paint_text(paint, inset(area, MARGIN, 0), (style){FONT_SMALL, INK_SOFT}, "%s", item->label);
        return;
    }
    add_control(self, area, item->act, item->argument, NULL, item->label, item->is_on);
    if (box_holds(area, shown->pointer_x, shown->pointer_y)) {
        paint_round(paint, area, 4, HOVER);
    }
    const box tick = cut_left(&area, TICK);
    if (item->is_on) {
        paint_round(paint, centred(tick, 7, 7), 4, ACCENT);
    }
    cut_right(&area, MARGIN);
    paint_text(paint, area, (style){FONT_BODY, viewer_can(shown, item->act) ? INK : INK_DIM}, "%s",
               item->label);
    if (item->key) {
        paint_text(paint, area, (style){FONT_TINY_MONO, INK_DIM, ALIGN_RIGHT}, "%s", item->key);
    }
}

static void draw_list(renderer *self, box window, box anchor) {
    menu_item items[MENU_ITEMS_MAX];
    const size_t count = viewer_menu_items(self->viewer, items);
    double width = 0, columns = 0, rows = 0, most_rows = 0;
    for (size_t i = 0; i < count; i++) {
        columns += items[i].act == ACT_NOTHING;
        rows = items[i].act == ACT_NOTHING ? 1 : rows + 1;
        most_rows = fmax(most_rows, rows);
        width = fmax(width, text_width(&self->paint, FONT_BODY, items[i].label) + 2 * TICK + GAP);
    }
    box area = {0, anchor.y + anchor.h + 6, columns * width + 2 * MARGIN,
                most_rows * ITEM + 2 * MARGIN};
    area.x = clamp(anchor.x, GAP, window.w - GAP - area.w);
    if (anchor.y > window.h / 2) {
        area.y = anchor.y - area.h - 6;
    }
    box inside = draw_card(self, area), column = {0};
    for (size_t i = 0; i < count; i++) {
        if (items[i].act == ACT_NOTHING) {
            column = cut_left(&inside, width);
        }
        draw_item(self, cut_top(&column, ITEM), &items[i]);
    }
}

void draw_menu(renderer *self, box window) {
    const menu open = self->viewer->menu;
    if (open == MENU_NONE) {
        return;
    }
    add_hotspot(self, window, ACT_MENU, MENU_NONE, NULL);
    if (open == MENU_HELP) {
        draw_help(self, window);
    } else {
        draw_list(self, window, self->anchors[open]);
    }
}
