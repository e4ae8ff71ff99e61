/* The registers view: the list, and the chosen one field by field. */
#include "frontend/base/words.h"
#include "frontend/window/draw/parts.h"

#include <math.h>

enum { THREE_COLUMNS_FROM = 880, BIT_HEIGHT = 26 };

static int digits_of(const ll_register *about) {
    return (int)(about->bits + 3) / 4;
}

static bool is_pointed(const renderer *self, const ll_register *about) {
    const vec_lesson *point = &self->viewer->point;
    return is_pointing(self) && point->address == about->address && point->space == about->space;
}

/* ---- The list ---- */

static void draw_row(renderer *self, box row, int index) {
    painter *paint = &self->paint;
    const scene_register *reg = &self->scene->registers[index];
    const ll_register *about = &reg->about;
    char label[96];
    snprintf(label, sizeof label, "%02Xh %.60s: %02Xh", about->address, about->name, reg->value);
    const bool is_under =
        add_control(self, row, ACT_SELECT, index, NULL, label, index == self->viewer->selected);
    const bool is_fresh = scene_register_is_fresh(self->scene, reg);
    if (index == self->viewer->selected || is_under) {
        paint_round(paint, row, 4, index == self->viewer->selected ? CHOSEN : RAISED);
    }
    row = inset(row, 6, 0);
    paint_text(paint, cut_left(&row, 34), (style){FONT_MONO, INK_SOFT}, "%0*X",
               about->space == LL_SPACE_DIRECT ? 2 : 3, about->address);
    const box value = cut_right(&row, 8 * digits_of(about) + 8);
    if (is_fresh) {
        paint_round(paint, inset(value, 0, 2), 3, CHANGED);
    }
    const colour ink = is_fresh                           ? BACKDROP
                       : reg->value == about->reset_value ? INK_SOFT
                                                          : INK_BRIGHT;
    paint_text(paint, value, (style){FONT_MONO, ink, ALIGN_CENTRE}, "%0*X", digits_of(about),
               reg->value);
    cut_right(&row, 4);
    if (about->space != LL_SPACE_DIRECT) {
        paint_word(paint, &row, 6, (style){FONT_SMALL, INK_DIM}, "%s",
                   ll_model_space_name(self->scene->model, about->space));
    }
    paint_word(paint, &row, 6, (style){FONT_BODY, INK}, "%s", about->name);
    if (about->elements > 1) {
        paint_text(paint, row, (style){FONT_SMALL, INK_DIM}, "[%u]", about->element);
    }
}

static void draw_list(renderer *self, box area) {
    viewer *shown = self->viewer;
    box header;
    const box inside = draw_panel(self, area, "Registers", &header);
    const box key = cut_right(&header, text_width(&self->paint, FONT_SMALL, "just changed") + 1);
    paint_text(&self->paint, key, (style){FONT_SMALL, INK_SOFT}, "just changed");
    paint_round(&self->paint, centred(cut_right(&header, 20), 10, 10), 2, CHANGED);
    double *scroll = &shown->scrolls[LIST_REGISTERS];
    const double top = shown->selected * ROW;
    if (shown->reveals_selected && (top < *scroll - ROW || top > *scroll + inside.h)) {
        *scroll = ROW * round((top - inside.h / 2) / ROW);
    } else if (shown->reveals_selected) {
        *scroll = clamp(*scroll, top + ROW - inside.h, top);
    }
    shown->reveals_selected = false;
    pixel_box old;
    const int count = (int)self->scene->register_count;
    const box all = begin_list(self, inside, LIST_REGISTERS, count * ROW, false, &old);
    for (int i = (int)(*scroll / ROW); i < count && i * ROW < *scroll + inside.h; i++) {
        draw_row(self, (box){all.x, all.y + i * ROW, all.w, ROW}, i);
    }
    self->paint.clip = old;
}

/* ---- The chosen one ---- */

static void draw_value(renderer *self, box *row, const scene_register *reg) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    const int digits = digits_of(&reg->about);
    box area = cut_left(row, 12 * digits + 34);
    area = cut_top(&area, BIT_HEIGHT + 6);
    const bool is_under = add_control(
        self, area, ACT_EDIT, 0, "Type a value to write over I2C (Enter)", "Type a value", false);
    paint_round(paint, area, 5, shown->editing ? ACCENT : is_under ? INK_DIM : HOVER);
    paint_round(paint, inset(area, 1, 1), 4, WELL);
    if (shown->editing) {
        paint_text(paint, inset(area, GAP, 0), (style){FONT_LARGE_MONO, ACCENT}, "%s_",
                   shown->typed);
    } else {
        paint_text(paint, area, (style){FONT_LARGE_MONO, INK_BRIGHT, ALIGN_CENTRE}, "%0*Xh", digits,
                   reg->value);
    }
    cut_left(row, GAP);
}

static void draw_bits(renderer *self, box row, const scene_register *reg) {
    painter *paint = &self->paint;
    const double each = fmin(row.w / reg->about.bits, 32);
    const bool is_fresh = scene_register_is_fresh(self->scene, reg);
    for (int bit = (int)reg->about.bits - 1; bit >= 0; bit--) {
        box column = cut_left(&row, each);
        const box cell = inset(cut_top(&column, BIT_HEIGHT + 6), 1, 3);
        const bool is_set = reg->value >> bit & 1,
                   is_reserved = reg->about.reserved_bits >> bit & 1;
        char label[16];
        snprintf(label, sizeof label, "Bit %d", bit);
        const bool is_under =
            add_control(self, cell, ACT_FLIP, bit,
                        is_reserved ? "A reserved bit. Click to flip it all the same"
                                    : "Click to flip this bit with an I2C write",
                        label, is_set);
        const colour paper = is_fresh && reg->changed_bits >> bit & 1 ? CHANGED
                             : is_set                                 ? CHOSEN
                             : is_reserved                            ? PANEL
                                                                      : RAISED;
        paint_round(paint, cell, 4, is_under ? blend(paper, INK_BRIGHT, 40) : paper);
        paint_text(paint, cell,
                   (style){FONT_MONO,
                           paper == CHANGED ? BACKDROP
                           : is_set         ? INK_BRIGHT
                                            : INK_DIM,
                           ALIGN_CENTRE},
                   "%d", is_set);
        if (each >= 16 || bit % 4 == 0) {
            paint_text(paint, inset(column, -4, 0), (style){FONT_TINY_MONO, INK_DIM, ALIGN_CENTRE},
                       "%d", bit);
        }
    }
}

static void draw_grade(renderer *self, box *row, ll_grade grade) {
    static const colour shades[] = {GOOD, COLOUR_SKY, COLOUR_PURPLE, COLOUR_ORANGE};
    draw_badge(self, row, shades[grade % IO_COUNT(shades)], ll_grade_name(grade));
}

enum { BITS_COLUMN = 44 };

static double field_height(renderer *self, const ll_field *field, double width) {
    return 2 * ROW + prose_height(&self->paint, width - BITS_COLUMN, FONT_SMALL, field->meaning) +
           6;
}

static void draw_field(renderer *self, box area, const ll_field *field, const scene_register *reg) {
    painter *paint = &self->paint;
    const unsigned mask = ((1U << field->bits) - 1) << field->shift;
    const bool is_fresh = scene_register_is_fresh(self->scene, reg) && (reg->changed_bits & mask);
    paint_fill(paint, (box){area.x, area.y, area.w, paint_hair(paint)}, RULE);
    cut_top(&area, 4);
    box bits = cut_left(&area, BITS_COLUMN), title = cut_top(&area, ROW);
    bits = inset(cut_top(&bits, ROW), 4, 0);
    if (field->bits == 1) {
        paint_text(paint, bits, (style){FONT_TINY_MONO, INK_SOFT}, "%u", field->shift);
    } else {
        paint_text(paint, bits, (style){FONT_TINY_MONO, INK_SOFT}, "%u:%u",
                   field->shift + field->bits - 1, field->shift);
    }
    box grade = cut_right(&title, badge_width(self, ll_grade_name(field->grade)) + 4);
    draw_grade(self, &grade, field->grade);
    paint_word(paint, &title, GAP, (style){FONT_MONO, INK_BRIGHT}, "%s", field->name);
    if (field->access != LL_ACCESS_READ_WRITE) {
        draw_badge(self, &title, INK_SOFT, ll_access_name(field->access));
    }
    if (field->effect == LL_EFFECT_NOT_MODELLED) {
        draw_badge(self, &title, INK_SOFT, "not modelled");
    }
    char value[200];
    ll_field_text(field, reg->value, value, sizeof value);
    paint_text(paint, cut_top(&area, ROW - 4), (style){FONT_BODY, is_fresh ? CHANGED : ACCENT},
               "%s", value);
    paint_prose(paint, area, (style){FONT_SMALL, INK_SOFT}, field->meaning);
}

static void draw_fields(renderer *self, box area, const scene_register *reg) {
    enum { FIELDS_MAX = 16 };
    const ll_register *about = &reg->about;
    const char *pointed = is_pointed(self, about) ? self->viewer->point.field : NULL;
    ll_field fields[FIELDS_MAX];
    double tops[FIELDS_MAX + 1] = {0};
    size_t count = 0, marked = FIELDS_MAX;
    for (; count < FIELDS_MAX; count++) {
        fields[count] = (ll_field){.size = sizeof(ll_field)};
        if (!ll_model_field(self->scene->model, about->space, about->address, count,
                            &fields[count])) {
            break;
        }
        tops[count + 1] = tops[count] + field_height(self, &fields[count], area.w);
        marked = pointed && io_same_word(pointed, fields[count].name) ? count : marked;
    }
    if (marked < count && self->viewer->reveals_selected) {
        self->viewer->scrolls[LIST_FIELDS] = (tops[marked] + tops[marked + 1] - area.h) / 2;
    }
    pixel_box old;
    const box all = begin_list(self, area, LIST_FIELDS, tops[count], false, &old);
    for (size_t i = 0; i < count; i++) {
        const box row = {all.x, all.y + tops[i], all.w, tops[i + 1] - tops[i]};
        draw_field(self, row, &fields[i], reg);
        if (i == marked) {
            paint_outline(&self->paint, row, 2, INK_BRIGHT);
        }
    }
    self->paint.clip = old;
}

static void draw_chosen(renderer *self, box area) {
    const scene_register *reg = &self->scene->registers[self->viewer->selected];
    const ll_register *about = &reg->about;
    char title[160];
    snprintf(title, sizeof title, "%02Xh  %s", about->address, about->name);
    box inside = draw_panel(self, area, title, NULL);
    box row = cut_top(&inside, BIT_HEIGHT + 22);
    if (is_pointed(self, about) && !self->viewer->point.field) {
        paint_outline(&self->paint, inset(row, -5, -4), 2, INK_BRIGHT);
    }
    draw_value(self, &row, reg);
    draw_bits(self, row, reg);
    box facts = cut_top(&inside, CONTROL + 4);
    draw_grade(self, &facts, about->grade);
    paint_text(&self->paint, facts, (style){FONT_SMALL, INK_SOFT}, "%s%s%s %0*Xh",
               about->source ? about->source : "", about->source ? ".  " : "",
               about->read_only ? "Read-only; at reset" : "At reset", digits_of(about),
               about->reset_value);
    draw_fields(self, inside, reg);
}

/* The picture, the bus log and the diagnostics, one above the other. */
static void draw_side(renderer *self, box area) {
    draw_monitor(self, draw_panel(self, cut_top(&area, round(fmin(area.h * 0.36, area.w * 0.75))),
                                  NULL, NULL));
    cut_top(&area, GAP);
    draw_notes(self, cut_bottom(&area, self->scene->note_count ? round(area.h * 0.5) : TOOLBAR));
    cut_bottom(&area, GAP);
    draw_log(self, area);
}

/* The list always has the full height. Where three columns do not fit, the chosen register shares
 * one with the picture and the diagnostics, and the bus log is left to the I2C view. */
void draw_registers(renderer *self, box area) {
    if (self->scene->register_count == 0) {
        draw_notes(self, area);
        return;
    }
    const bool is_wide = area.w >= THREE_COLUMNS_FROM;
    const box list = cut_left(&area, round(area.w * (is_wide ? 0.29 : 0.4)));
    cut_left(&area, GAP);
    if (is_wide) {
        draw_side(self, cut_right(&area, round(area.w * 0.45)));
        cut_right(&area, GAP);
    } else {
        box below = cut_bottom(&area, round(area.h * 0.32));
        cut_bottom(&area, GAP);
        if (self->scene->note_count) {
            draw_notes(self, cut_right(&below, round(below.w * 0.55)));
            cut_right(&below, GAP);
        }
        draw_monitor(self, draw_panel(self, below, NULL, NULL));
    }
    draw_chosen(self, area);
    draw_list(self, list);
}
