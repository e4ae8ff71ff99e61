#include "frontend/view/scene/screen.h"

#include <string.h>

void screen_clear(screen *self) {
    self->field = self->line = self->next_row = 0;
    self->fields[0].row_count = self->fields[1].row_count = 0;
}

void screen_copy(screen *to, const screen *from) {
    for (size_t i = 0; i < 2; i++) {
        const screen_field *field = &from->fields[i];
        if (field->clock != to->fields[i].clock || field->row_count != to->fields[i].row_count)
            to->fields[i] = *field;
    }
}

void screen_add(screen *self, const video_line *line, ll_content content, uint64_t clock) {
    if (line->field != self->field || line->number < self->line) {
        if (self->next_row > 0)
            self->fields[self->field == 2].row_count = self->next_row;
        self->next_row = 0;
    }
    self->field = line->field;
    self->line = line->number;
    const ll_layout *layout = &line->layout;
    if (layout->content != content || line->floating || layout->first_clock >= line->length ||
        self->next_row == SCREEN_FIELD_ROWS)
        return;
    const unsigned room = line->length - layout->first_clock;
    const unsigned count = (layout->clocks < room ? layout->clocks : room) / 4 * 4;
    if (count == 0 || count > 2 * SCREEN_PIXELS)
        return;
    screen_field *field = &self->fields[line->field == 2];
    if (self->next_row == 0 || count / 2 > field->width)
        field->width = count / 2;
    uint8_t *row = field->rows[self->next_row];
    memcpy(row, line->bytes + layout->first_clock, count);
    for (unsigned i = 0; line->signed_chroma && i < count; i += 2)
        row[i] ^= 0x80;
    for (unsigned i = count; i < 2 * field->width; i++)
        row[i] = i % 2 ? 16 : 128;
    field->lines[self->next_row++] = (uint16_t)line->number;
    field->clock = clock;
    if (self->next_row > field->row_count)
        field->row_count = self->next_row;
}

still screen_still(const screen *self, unsigned field, uint64_t since_clock) {
    const screen_field *fresh[2];
    for (unsigned i = 0; i < 2; i++) {
        const screen_field *each = &self->fields[i];
        const bool is_wanted = field == 0 || field == i + 1;
        fresh[i] = is_wanted && each->row_count > 0 && each->clock >= since_clock ? each : NULL;
    }
    const screen_field *top = fresh[0] ? fresh[0] : fresh[1];
    const screen_field *bottom = fresh[1] ? fresh[1] : fresh[0];
    if (!top || !bottom)
        return (still){0};
    const screen_field *longer = top->row_count >= bottom->row_count ? top : bottom;
    return (still){longer->width, 2 * longer->row_count, {top, bottom}};
}

static const screen_field *field_of(const still *self, unsigned row) {
    const screen_field *own = self->fields[row % 2];
    return row / 2 < own->row_count ? own : self->fields[1 - row % 2];
}

void still_row_colours(const still *self, unsigned row, colour *colours) {
    const uint8_t *bytes = field_of(self, row)->rows[row / 2];
    for (unsigned x = 0; x < self->width; x += 2, bytes += 4) {
        colours[x] = colour_from_ycbcr(bytes[1], bytes[0], bytes[2]);
        colours[x + 1] =
            bytes[3] == bytes[1] ? colours[x] : colour_from_ycbcr(bytes[3], bytes[0], bytes[2]);
    }
}

unsigned still_row_line(const still *self, unsigned row) {
    return field_of(self, row)->lines[row / 2];
}
