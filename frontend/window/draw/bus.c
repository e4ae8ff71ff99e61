/* The I2C view: one transfer, bit by bit, above the list of all of them. */
#include "frontend/window/draw/parts.h"

#include <math.h>

enum { BIT_WIDTH = 31, WIRE_NAME = 48, WORDS = 84, TRANSFER_PANEL = 330, LISTED_MAX = 512 };
enum { MASTER = COLOUR_SKY, CHIP = COLOUR_ORANGE };

/* The levels of a wire in the four quarters of a bit. */
typedef struct quarters {
    bool levels[4];
} quarters;

static void draw_wire(painter *paint, box cell, bool before, quarters wire, colour shade) {
    const double thickness = 2, step = cell.w / 4;
    for (size_t i = 0; i < 4; before = wire.levels[i++]) {
        const double x = cell.x + step * (double)i;
        paint_fill(paint,
                   (box){x, wire.levels[i] ? cell.y : cell.y + cell.h - thickness, step, thickness},
                   shade);
        if (wire.levels[i] != before) {
            paint_fill(paint, (box){x, cell.y, thickness, cell.h}, shade);
        }
    }
}

/* The rows of the diagram. */
typedef struct diagram {
    box symbols, labels, scl, sda, drivers;
} diagram;

static box column_of(box row, double x, double width) {
    return (box){x, row.y, width, row.h};
}

/* Data changes while SCL is low. A START or a STOP changes SDA while it is high. */
static void draw_bit(renderer *self, const diagram *rows, double x, bus_place place, int steps) {
    painter *paint = &self->paint;
    const journal *past = &self->scene->journal;
    bus_place last = place;
    const bool is_idle =
        !bus_step(past, &last, -1) || journal_symbol_at(past, last.symbol)->kind == SYMBOL_STOP;
    const bool level = bus_level(past, place), before = is_idle || bus_level(past, last);
    const bool is_condition = place.bit == BIT_CONDITION, is_stop = is_condition && level;
    const colour driver = bus_chip_drives(past, place) ? CHIP : MASTER;
    const unsigned strength = steps > 0 ? OPAQUE * 3 / 5 : OPAQUE;
    const box all = {x, rows->labels.y, BIT_WIDTH,
                     rows->drivers.y + rows->drivers.h - rows->labels.y};
    const bool is_under = add_hotspot(self, all, ACT_BUS_BIT, steps, "Click to go to this bit");
    if (steps == 0 || is_under) {
        paint_round(paint, all, 4, steps == 0 ? CHOSEN : RAISED);
    }
    const quarters scl = is_condition ? (quarters){{is_idle, true, true, true}}
                                      : (quarters){{false, false, true, true}};
    const quarters sda = is_condition ? (quarters){{!is_stop, !is_stop, !is_stop, level}}
                                      : (quarters){{before, level, level, level}};
    draw_wire(paint, inset(column_of(rows->scl, x, BIT_WIDTH), 0, 5), true, scl,
              blend(WELL, INK, strength));
    draw_wire(paint, inset(column_of(rows->sda, x, BIT_WIDTH), 0, 5), before, sda,
              blend(WELL, driver, strength));
    io_buffer label = {0};
    bus_bit_label(past, place, &label);
    paint_text(paint, column_of(rows->labels, x, BIT_WIDTH),
               (style){FONT_TINY_MONO, steps == 0 ? INK_BRIGHT : INK_SOFT, ALIGN_CENTRE}, "%s",
               label.data);
    io_buffer_free(&label);
    paint_text(paint, column_of(rows->drivers, x, BIT_WIDTH),
               (style){FONT_TINY_MONO, blend(WELL, driver, strength), ALIGN_CENTRE},
               driver == CHIP ? "[%d]" : "%d", level);
}

static void draw_symbol(renderer *self, box area, uint64_t symbol, bool is_chosen) {
    io_buffer words = {0};
    bus_symbol_words(&self->scene->journal, symbol, &words);
    paint_round(&self->paint, inset(area, 1, 3), 4, is_chosen ? CHOSEN : RAISED);
    if (area.w > 2 * BIT_WIDTH) {
        paint_text(&self->paint, inset(area, 6, 0), (style){FONT_SMALL, INK, ALIGN_CENTRE}, "%s",
                   words.data);
    }
    io_buffer_free(&words);
}

/* As much of the transfer as fits, with the cursor near the middle. */
static void draw_diagram(renderer *self, box area, bus_place cursor) {
    painter *paint = &self->paint;
    const journal *past = &self->scene->journal;
    const bus_transfer transfer = bus_transfer_of(past, cursor.symbol);
    paint_round(paint, area, 4, WELL);
    area = inset(area, 6, 6);
    const box names = cut_left(&area, WIRE_NAME);
    const int room = (int)(area.w / BIT_WIDTH);
    diagram rows;
    rows.symbols = cut_top(&area, 28);
    rows.labels = cut_top(&area, ROW);
    rows.drivers = cut_bottom(&area, ROW);
    rows.scl = cut_top(&area, area.h / 2);
    rows.sda = area;
    paint_text(paint, column_of(rows.scl, names.x + 4, names.w), (style){FONT_MONO, INK}, "SCL");
    paint_text(paint, column_of(rows.sda, names.x + 4, names.w), (style){FONT_MONO, INK}, "SDA");
    paint_text(paint, column_of(rows.drivers, names.x + 4, names.w), (style){FONT_SMALL, INK_SOFT},
               "level");

    int after = 0, steps = 0;
    for (bus_place at = cursor;
         after < room && bus_step(past, &at, 1) && at.symbol < transfer.end;) {
        after++;
    }
    bus_place place = cursor;
    const int most_before = room - 1 - (after < room / 2 ? after : room / 2);
    for (bus_place at = cursor;
         - steps < most_before && bus_step(past, &at, -1) && at.symbol >= transfer.first; steps--) {
        place = at;
    }
    double x = area.x, symbol_x = x;
    for (int i = 0; i < room; i++, steps++) {
        const uint64_t symbol = place.symbol;
        draw_bit(self, &rows, x, place, steps);
        x += BIT_WIDTH;
        const bool goes_on =
            bus_step(past, &place, 1) && place.symbol < transfer.end && i + 1 < room;
        if (!goes_on || place.symbol != symbol) {
            draw_symbol(self, column_of(rows.symbols, symbol_x, x - symbol_x), symbol,
                        symbol == cursor.symbol);
            symbol_x = x;
        }
        if (!goes_on) {
            return;
        }
    }
}

static void draw_transfer(renderer *self, box area, bus_place cursor) {
    static const button bits[] = {{"← Bit", ACT_BUS_BIT, -1, "The bit before (←)"},
                                  {"Bit →", ACT_BUS_BIT, 1, "The next bit (→)"}};
    static const button transfers[] = {{"↑", ACT_BUS_TRANSFER, -1, "The transfer before (↑)"},
                                       {"↓", ACT_BUS_TRANSFER, 1, "The next transfer (↓)"}};
    painter *paint = &self->paint;
    box header, inside = draw_panel(self, area, "I2C transfer", &header);
    if (!self->viewer->bare) {
        buttons_right(self, &header, bits, IO_COUNT(bits));
        buttons_right(self, &header, transfers, IO_COUNT(transfers));
    }
    paint_word(paint, &header, GAP, (style){FONT_SMALL, MASTER}, "from the master");
    paint_word(paint, &header, GAP, (style){FONT_SMALL, CHIP}, "[from the chip]");
    paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "not to scale");
    box below = cut_bottom(&inside, WORDS);
    draw_diagram(self, inside, cursor);
    io_buffer words = {0};
    const pixel_box old = paint_clip(paint, below);
    cut_top(&below, 8);
    bus_symbol_words(&self->scene->journal, cursor.symbol, &words);
    paint_text(paint, cut_top(&below, ROW), (style){FONT_BOLD, INK_BRIGHT}, "%s", words.data);
    bus_bit_words(&self->scene->journal, cursor, &words);
    paint_prose(paint, below, (style){FONT_BODY, INK}, words.data);
    snprintf(self->status, sizeof self->status, "%s", words.data);
    paint->clip = old;
    io_buffer_free(&words);
}

static void draw_transfers(renderer *self, box area, bus_place cursor) {
    painter *paint = &self->paint;
    viewer *shown = self->viewer;
    const journal *past = &self->scene->journal;
    bus_transfer latest[LISTED_MAX];
    int count = 0, chosen = 0;
    for (uint64_t end = past->end.symbols; end > past->first.symbols && count < LISTED_MAX;
         end = latest[count++].first) {
        latest[count] = bus_transfer_of(past, end - 1);
        chosen = cursor.symbol < end ? count : chosen;
    }
    box header, inside = draw_panel(self, area, "Transfers", &header);
    paint_text(paint, header, (style){FONT_SMALL, INK_SOFT}, "in ms from reset");
    inside.h = ROW * floor(inside.h / ROW);
    if (shown->reveals_selected) {
        double *scroll = &shown->scrolls[LIST_TRANSFERS];
        *scroll = clamp(*scroll, -chosen * ROW, inside.h - (chosen + 1) * ROW);
        shown->reveals_selected = false;
    }
    pixel_box old;
    const box all = begin_list(self, inside, LIST_TRANSFERS, count * ROW, true, &old);
    io_buffer words = {0};
    for (int i = (int)((inside.y - all.y) / ROW);
         i < count && all.y + i * ROW < inside.y + inside.h; i++) {
        const bus_transfer each = latest[count - 1 - i];
        box row = {all.x, all.y + i * ROW, all.w, ROW};
        const bool is_chosen = count - 1 - i == chosen;
        if (add_hotspot(self, row, ACT_BUS_SYMBOL, (int)(past->end.symbols - 1 - each.first),
                        "Click to step through this transfer") ||
            is_chosen) {
            paint_round(paint, row, 4, is_chosen ? CHOSEN : RAISED);
        }
        paint_text(paint, cut_left(&row, 66), (style){FONT_TINY_MONO, INK_SOFT, ALIGN_RIGHT},
                   "%.3f", (double)journal_symbol_at(past, each.first)->clock * 1000 / LL_CLOCK_HZ);
        cut_left(&row, GAP);
        bus_transfer_words(past, each, &words);
        paint_text(paint, row, (style){FONT_MONO, INK}, "%s", words.data);
    }
    io_buffer_free(&words);
    paint->clip = old;
}

void draw_bus(renderer *self, box area) {
    bus_place cursor;
    if (!viewer_bus_place(self->viewer, &cursor)) {
        draw_empty(self, draw_panel(self, area, "I2C transfer", NULL), "No transfer so far",
                   self->scene->model ? "Click a bit in the Registers view to make one."
                                      : "A capture of video has no bus.");
        return;
    }
    draw_transfer(
        self,
        cut_top(&area, self->viewer->bare ? area.h : clamp(area.h * 0.52, 270, TRANSFER_PANEL)),
        cursor);
    if (self->viewer->bare) {
        return;
    }
    cut_top(&area, GAP);
    draw_transfers(self, cut_left(&area, round(area.w * 0.4)), cursor);
    cut_left(&area, GAP);
    draw_log(self, area);
}
