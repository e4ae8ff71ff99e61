#include "frontend/window/draw/parts.h"

#include <math.h>

enum { LABEL_PADDING = 11, CARET = 14, BADGE_PADDING = 7, PANEL_PADDING = 12 };

bool add_hotspot(renderer *self, box area, action act, int argument, const char *hint) {
    viewer *shown = self->viewer;
    const pixel_box at = paint_visible(&self->paint, area);
    const double scale = self->paint.scale;
    const box visible = {at.left / scale, at.top / scale, (at.right - at.left) / scale,
                         (at.bottom - at.top) / scale};
    if (visible.w > 0 && visible.h > 0) {
        *IO_PUSH(&shown->hotspots) = (hotspot){visible, act, argument, hint};
    }
    return shown->menu == MENU_NONE && box_holds(visible, shown->pointer_x, shown->pointer_y);
}

bool add_control(renderer *self, box area, action act, int argument, const char *hint,
                 const char *label, bool is_on) {
    const size_t index = self->viewer->hotspots.count;
    const bool is_under = add_hotspot(self, area, act, argument, hint);
    if (index < self->viewer->hotspots.count && act != ACT_NOTHING) {
        hotspot *added = &self->viewer->hotspots.items[index];
        snprintf(added->label, sizeof added->label, "%s", label ? label : hint);
        added->is_on = is_on;
    }
    return is_under;
}

/* ---- Buttons ---- */

static bool opens_list(const button *which) {
    return which->act == ACT_MENU && which->argument != MENU_HELP;
}

double button_width(renderer *self, const button *which) {
    return ceil(text_width(&self->paint, FONT_BODY, which->label)) + 2 * LABEL_PADDING +
           (opens_list(which) ? CARET : 0);
}

colour draw_button(renderer *self, box area, button which) {
    painter *paint = &self->paint;
    area = centred(area, area.w, fmin(area.h, CONTROL + 2));
    const bool is_off = which.is_off || !viewer_can(self->viewer, which.act);
    const bool is_under = add_control(self, area, which.is_off ? ACT_NOTHING : which.act,
                                      which.argument, which.hint, which.label, which.is_on);
    if (which.act == ACT_MENU) {
        self->anchors[which.argument] = area;
        which.is_on |= self->viewer->menu == (menu)which.argument;
    }
    paint_round(paint, area, RADIUS - 1,
                is_off        ? blend(RAISED, BACKDROP, OPAQUE / 2)
                : which.is_on ? CHOSEN
                : is_under    ? HOVER
                              : RAISED);
    const colour ink = is_off ? INK_DIM : which.is_on ? INK_BRIGHT : INK;
    if (opens_list(&which)) {
        cut_right(&area, 6);
        paint_triangle(paint, centred(cut_right(&area, CARET - 2), 8, 5), TO_BOTTOM,
                       is_off ? INK_DIM : INK_SOFT);
        cut_left(&area, 4);
    }
    if (which.label) {
        paint_text(paint, area, (style){FONT_BODY, ink, ALIGN_CENTRE}, "%s", which.label);
    }
    return ink;
}

void button_left(renderer *self, box *row, button which) {
    draw_button(self, cut_left(row, button_width(self, &which)), which);
    cut_left(row, 6);
}

void button_right(renderer *self, box *row, button which) {
    draw_button(self, cut_right(row, button_width(self, &which)), which);
    cut_right(row, 6);
}

void buttons_right(renderer *self, box *row, const button *list, size_t count) {
    for (size_t i = count; i-- > 0;) {
        draw_button(self, cut_right(row, button_width(self, &list[i]) - 4), list[i]);
        cut_right(row, 2);
    }
    cut_right(row, GAP);
}

void zoom_buttons(renderer *self, box *row) {
    static const button list[] = {{"−", ACT_ZOOM, -1, "Zoom out (-, or the wheel)"},
                                  {"+", ACT_ZOOM, 1, "Zoom in on the cursor (+, or the wheel)"},
                                  {"Fit", ACT_ZOOM, 0, "Show all of it (0)"}};
    if (!self->viewer->bare) {
        buttons_right(self, row, list, IO_COUNT(list));
    }
}

void lane_buttons(renderer *self, box *row) {
    const unsigned lane = self->viewer->lane;
    const button list[] = {
        {"Unscaled", ACT_LANE, 0, "The first byte of each clock at 54 MHz (A)", lane == 0},
        {"Scaled", ACT_LANE, 1, "The second byte of each clock at 54 MHz (A)", lane == 1}};
    if (self->scene->frame.lanes > 1) {
        buttons_right(self, row, list, IO_COUNT(list));
    }
}

/* ---- Panels ---- */

box draw_panel(renderer *self, box area, const char *title, box *header) {
    paint_round(&self->paint, area, RADIUS, PANEL);
    box inside = inset(area, PANEL_PADDING, 0);
    cut_bottom(&inside, GAP);
    box row = cut_top(&inside, title ? TOOLBAR : GAP);
    if (title && *title) {
        paint_word(&self->paint, &row, GAP + 2, (style){FONT_BOLD, INK}, "%s", title);
    }
    if (header) {
        *header = row;
    }
    return inside;
}

double badge_width(renderer *self, const char *text) {
    return ceil(text_width(&self->paint, FONT_SMALL, text)) + 2 * BADGE_PADDING;
}

void draw_badge(renderer *self, box *row, colour shade, const char *text) {
    const double width = badge_width(self, text);
    if (width > row->w + 0.5) {
        return;
    }
    const box area = centred(cut_left(row, width), width, 18);
    paint_round(&self->paint, area, 9, blend(PANEL, shade, OPAQUE / 5));
    paint_text(&self->paint, area, (style){FONT_SMALL, blend(shade, INK_BRIGHT, 50), ALIGN_CENTRE},
               "%s", text);
    cut_left(row, 5);
}

void draw_empty(renderer *self, box area, const char *title, const char *detail) {
    painter *paint = &self->paint;
    const double width = fmin(area.w - 2 * GAP, 520);
    const double height = detail ? prose_height(paint, width, FONT_BODY, detail) : 0;
    box place = centred(area, width, ROW + height);
    const pixel_box old = paint_clip(paint, area);
    const bool is_short = height < 2 * font_points(FONT_BODY);
    paint_text(paint, cut_top(&place, ROW),
               (style){FONT_BODY, INK_SOFT, is_short ? ALIGN_CENTRE : ALIGN_LEFT}, "%s", title);
    if (detail && is_short) {
        paint_text(paint, place, (style){FONT_BODY, INK_DIM, ALIGN_CENTRE}, "%s", detail);
    } else if (detail) {
        paint_prose(paint, place, (style){FONT_BODY, INK_DIM}, detail);
    }
    paint->clip = old;
}

box begin_list(renderer *self, box area, list_id which, double height, bool from_end,
               pixel_box *old_clip) {
    double *scroll = &self->viewer->scrolls[which];
    const double hidden = fmax(height - area.h, 0);
    *scroll = from_end ? clamp(*scroll, -hidden, 0) : clamp(*scroll, 0, hidden);
    const double offset = from_end ? hidden + *scroll : *scroll;
    add_hotspot(self, area, ACT_LIST, (int)which, NULL);
    if (hidden > 0) {
        const double length = fmax(area.h * area.h / height, fmin(area.h, 20));
        paint_round(
            &self->paint,
            (box){area.x + area.w + 4, area.y + (area.h - length) * offset / hidden, 4, length}, 2,
            HOVER);
    }
    *old_clip = paint_clip(&self->paint, area);
    return (box){area.x, area.y - offset, area.w, height};
}

/* ---- Pointing ---- */

bool is_pointing(const renderer *self) {
    return self->viewer->point.view == self->viewer->view;
}

void draw_pointer(renderer *self, box within, box area) {
    enum { DIMMING = 64, TAG = 22, REACH = 3 };
    painter *paint = &self->paint;
    const double left = fmax(area.x, within.x + REACH), top = fmax(area.y, within.y + REACH);
    area = (box){left, top, fmin(area.x + area.w, within.x + within.w - REACH) - left,
                 fmin(area.y + area.h, within.y + within.h - REACH) - top};
    if (area.w < -REACH || area.h < -REACH) {
        return;
    }
    area = inset(area, -REACH, -REACH);
    box rest = within;
    paint_tint(paint, cut_top(&rest, area.y - within.y), WELL, DIMMING);
    paint_tint(paint, cut_bottom(&rest, rest.h - area.h), WELL, DIMMING);
    paint_tint(paint, cut_left(&rest, area.x - within.x), WELL, DIMMING);
    paint_tint(paint, cut_right(&rest, rest.w - area.w), WELL, DIMMING);
    paint_outline(paint, inset(area, -1, -1), 1, WELL);
    paint_outline(paint, area, 2, INK_BRIGHT);

    const char *title = self->viewer->point.title;
    if (!title || !*title) {
        return;
    }
    const double width = fmin(text_width(paint, FONT_BOLD, title) + 2 * GAP, within.w);
    const double below = area.y + area.h + 4, above = area.y - TAG - 4;
    const double y = above >= within.y                    ? above
                     : below + TAG <= within.y + within.h ? below
                                                          : area.y + 6;
    const double x = y == area.y + 6 && area.w > width + 12 ? area.x + area.w - width - 6
                     : y == area.y + 6                      ? area.x + area.w + 6
                                                            : area.x;
    const box tag = {clamp(x, within.x, within.x + within.w - width), y, width, TAG};
    paint_round(paint, tag, 4, INK_BRIGHT);
    paint_text(paint, tag, (style){FONT_BOLD, BACKDROP, ALIGN_CENTRE}, "%s", title);
}

double round_step(double least) {
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

colour ink_on(colour paper) {
    const unsigned light = 3 * (paper >> 16) + 6 * (paper >> 8 & 0xFFU) + (paper & 0xFFU);
    return light > 1150 ? WELL : light > 600 ? INK_BRIGHT : INK_SOFT;
}
