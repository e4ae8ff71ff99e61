#include "frontend/window/scene/screen.h"

#include <string.h>

enum { NEIGHBOUR_CLOCKS = LL_CLOCK_HZ / 40 }; /* a field and a little */

void screen_clear(screen *self) {
    self->field = self->line = self->next_row = 0;
    self->fields[0].row_count = self->fields[1].row_count = 0;
}

void screen_copy(screen *to, const screen *from) {
    for (size_t i = 0; i < 2; i++) {
        const screen_field *field = &from->fields[i];
        if (field->clock != to->fields[i].clock || field->row_count != to->fields[i].row_count) {
            to->fields[i] = *field;
        }
    }
}

void screen_add(screen *self, const video_line *line, ll_content content, uint64_t clock) {
    if (line->field != self->field || line->number < self->line) {
        if (self->next_row > 0) {
            self->fields[self->field == 2].row_count = self->next_row;
        }
        self->next_row = 0;
    }
    self->field = line->field;
    self->line = line->number;
    const ll_layout *layout = &line->layout;
    if (layout->content != content || line->floating || layout->first_clock >= line->length ||
        self->next_row == SCREEN_FIELD_ROWS) {
        return;
    }
    const unsigned room = line->length - layout->first_clock;
    const unsigned count = (layout->clocks < room ? layout->clocks : room) / 4 * 4;
    if (count == 0 || count > 2 * SCREEN_PIXELS) {
        return;
    }
    screen_field *field = &self->fields[line->field == 2];
    if (self->next_row == 0 || count / 2 > field->width) {
        field->width = count / 2;
    }
    uint8_t *row = field->rows[self->next_row];
    memcpy(row, line->bytes + layout->first_clock, count);
    for (unsigned i = 0; line->signed_chroma && i < count; i += 2) {
        row[i] ^= 0x80;
    }
    for (unsigned i = count; i < 2 * field->width; i++) {
        row[i] = i % 2 ? 16 : 128;
    }
    self->next_row++;
    field->clock = clock;
    if (self->next_row > field->row_count) {
        field->row_count = self->next_row;
    }
}

still screen_still(const screen *self, unsigned field, uint64_t since_clock) {
    const screen_field *fresh[2];
    for (unsigned i = 0; i < 2; i++) {
        const screen_field *each = &self->fields[i];
        const bool is_wanted = field == 0 || field == i + 1;
        fresh[i] = is_wanted && each->row_count > 0 && each->clock >= since_clock ? each : NULL;
    }
    for (unsigned i = 0; i < 2; i++) {
        if (fresh[0] && fresh[1] && fresh[i]->clock + NEIGHBOUR_CLOCKS < fresh[1 - i]->clock) {
            fresh[i] = NULL;
        }
    }
    const screen_field *top = fresh[0] ? fresh[0] : fresh[1];
    const screen_field *bottom = fresh[1] ? fresh[1] : fresh[0];
    if (!top || !bottom) {
        return (still){0};
    }
    const screen_field *longer = top->row_count >= bottom->row_count ? top : bottom;
    const unsigned lines = top->row_count + (top != bottom ? bottom->row_count : 0);
    return (still){longer->width, 2 * longer->row_count, lines, {top, bottom}};
}

static const screen_field *field_of(const still *self, unsigned row) {
    const screen_field *own = self->fields[row % 2];
    return row / 2 < own->row_count ? own : self->fields[1 - row % 2];
}

static void whole_row_colours(const still *self, unsigned row, colour *colours) {
    const uint8_t *bytes = field_of(self, row)->rows[row / 2];
    for (unsigned x = 0; x < self->width; x += 2, bytes += 4) {
        colours[x] = colour_from_ycbcr(bytes[1], bytes[0], bytes[2]);
        colours[x + 1] =
            bytes[3] == bytes[1] ? colours[x] : colour_from_ycbcr(bytes[3], bytes[0], bytes[2]);
    }
}

void still_row_colours(const still *self, unsigned shrink, unsigned row, colour *colours) {
    if (shrink <= 1) {
        whole_row_colours(self, row, colours);
        return;
    }
    uint16_t sums[2 * SCREEN_PIXELS] = {0};
    for (unsigned y = row * shrink; y < (row + 1) * shrink; y++) {
        const uint8_t *bytes = field_of(self, y)->rows[y / 2];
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
