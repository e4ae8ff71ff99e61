#include "frontend/video/screen.h"

enum { NEIGHBOUR_CLOCKS = LL_CLOCK_HZ / 40 }; /* a field and a little */

void screen_clear(screen *self) {
    self->field = self->line = self->next_row = 0;
    self->fields[0].store.row_count = self->fields[1].store.row_count = 0;
}

void screen_copy(screen *to, const screen *from) {
    for (size_t i = 0; i < 2; i++) {
        const screen_field *field = &from->fields[i];
        if (field->clock != to->fields[i].clock ||
            field->store.row_count != to->fields[i].store.row_count) {
            to->fields[i] = *field;
        }
    }
}

void screen_add(screen *self, const video_line *line, ll_content content, uint64_t clock) {
    if (line->field != self->field || line->number < self->line) {
        if (self->next_row > 0) {
            self->fields[self->field == 2].store.row_count = self->next_row;
        }
        self->next_row = 0;
    }
    self->field = line->field;
    self->line = line->number;
    screen_field *field = &self->fields[line->field == 2];
    const field_row *row = line->floating || line->layout.clocks < 4
                               ? NULL
                               : field_put(&field->store, self->next_row, line, content);
    if (!row) {
        return;
    }
    if (self->next_row++ == 0 || row->width > field->width) {
        field->width = row->width;
    }
    field->clock = clock;
}

screen_image screen_image_of(const screen *self, unsigned field, uint64_t since_clock) {
    const screen_field *fresh[2];
    for (unsigned i = 0; i < 2; i++) {
        const screen_field *each = &self->fields[i];
        const bool is_wanted = field == 0 || field == i + 1;
        fresh[i] =
            is_wanted && each->store.row_count > 0 && each->clock >= since_clock ? each : NULL;
    }
    for (unsigned i = 0; i < 2; i++) {
        if (fresh[0] && fresh[1] && fresh[i]->clock + NEIGHBOUR_CLOCKS < fresh[1 - i]->clock) {
            fresh[i] = NULL;
        }
    }
    const screen_field *top = fresh[0] ? fresh[0] : fresh[1];
    const screen_field *bottom = fresh[1] ? fresh[1] : fresh[0];
    if (!top || !bottom) {
        return (screen_image){0};
    }
    const screen_field *longer = top->store.row_count >= bottom->store.row_count ? top : bottom;
    const unsigned lines = top->store.row_count + (top != bottom ? bottom->store.row_count : 0);
    return (screen_image){longer->width, 2 * longer->store.row_count, lines, {top, bottom}};
}

static const screen_field *field_of(const screen_image *self, unsigned row) {
    const screen_field *own = self->fields[row % 2];
    return row / 2 < own->store.row_count ? own : self->fields[1 - row % 2];
}

static void whole_row_colours(const screen_image *self, unsigned row, colour *colours) {
    const uint8_t *bytes = field_of(self, row)->store.rows[row / 2].bytes;
    for (unsigned x = 0; x < self->width; x += 2, bytes += 4) {
        colours[x] = colour_from_ycbcr(bytes[1], bytes[0], bytes[2]);
        colours[x + 1] =
            bytes[3] == bytes[1] ? colours[x] : colour_from_ycbcr(bytes[3], bytes[0], bytes[2]);
    }
}

void screen_image_row(const screen_image *self, unsigned shrink, unsigned row, colour *colours) {
    if (shrink <= 1) {
        whole_row_colours(self, row, colours);
        return;
    }
    uint16_t sums[2 * FIELD_PIXELS_MAX] = {0};
    for (unsigned y = row * shrink; y < (row + 1) * shrink; y++) {
        const uint8_t *bytes = field_of(self, y)->store.rows[y / 2].bytes;
        for (size_t i = 0; i < 2 * (size_t)self->width; i++) {
            sums[i] = (uint16_t)(sums[i] + bytes[i]);
        }
    }
    const unsigned share = (1U << 16) / shrink / shrink + 1;
    for (unsigned x = 0; x < self->width / shrink; x++) {
        unsigned y = 0, cb = 0, cr = 0;
        for (unsigned i = x * shrink; i < (x + 1) * shrink; i++) {
            y += sums[2 * i + 1];
            cb += sums[i / 2 * 4];
            cr += sums[i / 2 * 4 + 2];
        }
        colours[x] = colour_from_ycbcr((uint8_t)(y * share >> 16), (uint8_t)(cb * share >> 16),
                                       (uint8_t)(cr * share >> 16));
    }
}
