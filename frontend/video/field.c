#include "frontend/video/field.h"

#include <string.h>

const field_row *field_put(field_store *field, unsigned row, const video_line *line,
                           ll_content content) {
    static const uint8_t black[] = {128, 16, 128, 16};
    const ll_layout *layout = &line->layout;
    if (layout->content != content || layout->first_clock >= line->length ||
        row >= FIELD_ROWS_MAX) {
        return NULL;
    }
    field_row *into = &field->rows[row];
    unsigned count = line->length - layout->first_clock;
    count = layout->clocks < count ? layout->clocks : count;
    count = (count < LL_LINE_CLOCKS_MAX ? count : LL_LINE_CLOCKS_MAX) / 4 * 4;
    memcpy(into->bytes, line->bytes + layout->first_clock, count);
    for (unsigned i = 0; line->signed_chroma && i < count; i += 2) {
        into->bytes[i] ^= 0x80;
    }
    /* What lies beyond the old width is black already, once the row has been used. */
    const unsigned stale = into->width ? 2 * into->width : LL_LINE_CLOCKS_MAX;
    for (unsigned i = count; i + sizeof black <= stale; i += sizeof black) {
        memcpy(into->bytes + i, black, sizeof black);
    }
    into->line = line->number;
    into->width = count / 2;
    field->row_count = row < field->row_count ? field->row_count : row + 1;
    return into;
}
