#include "frontend/window/scene/frame_buffer.h"

#include <string.h>

void frame_buffer_clear(frame_buffer *self) {
    for (size_t i = 0; i < FRAME_BUFFER_LINES; i++) {
        self->lines[i].known = 0;
    }
    self->end_clock = 0;
    self->lanes = 1;
}

const buffered_line *frame_buffer_line_at(const frame_buffer *self, int line) {
    if (line < 1 || line > (int)self->frame_lines) {
        return NULL;
    }
    const buffered_line *found = &self->lines[line - 1];
    const uint64_t life_clocks = (uint64_t)self->frame_lines * self->line_clocks * 5 / 4;
    return found->known > 0 && found->clock + life_clocks > self->end_clock ? found : NULL;
}

const line_detail *frame_buffer_detail_at(const frame_buffer *self, int line) {
    const buffered_line *found = frame_buffer_line_at(self, line);
    return found && found->has_detail ? &self->details[line - 1] : NULL;
}

buffered_line *frame_buffer_add(frame_buffer *self, const ll_span *span) {
    const unsigned number = span->place.line, first = span->place.line_clock;
    const unsigned end = first + (unsigned)span->clocks;
    self->frame_lines = ll_standard_lines(span->standard);
    self->line_clocks = ll_standard_line_clocks(span->standard);
    self->lanes = span->second_bytes ? 2 : 1;
    self->end_clock = span->place.clock + span->clocks;
    if (number < 1 || number > self->frame_lines || end > LL_LINE_CLOCKS_MAX) {
        return NULL;
    }
    buffered_line *line = &self->lines[number - 1];
    const unsigned known = frame_buffer_line_at(self, (int)number) ? line->known : 0;
    if (first > known) {
        return NULL; /* its start was missed */
    }
    const bool floats = (span->port & LL_DATA_FLOATS) != 0;
    line->floating = floats && (first == 0 || line->floating);
    line->has_detail = span->pins && (line->has_detail || (first == 0 && end >= known));
    line->clock = span->place.clock - first;
    line->length = span->line_clocks;
    line->known = end > known || end == span->line_clocks ? end : known;
    line->field = span->place.field;
    line->layouts[0] = span->layout;
    line->layouts[1] = span->second_layout;
    memcpy(line->bytes[0] + first, span->bytes, span->clocks);
    memcpy(line->bytes[1] + first, span->second_bytes ? span->second_bytes : span->bytes,
           span->clocks);
    if (span->pins) {
        memcpy(self->details[number - 1].pins + first, span->pins, span->clocks * sizeof(ll_pins));
    }
    return line;
}

void frame_buffer_copy(frame_buffer *to, const frame_buffer *from) {
    for (size_t i = 0; i < FRAME_BUFFER_LINES; i++) {
        const buffered_line *line = &from->lines[i];
        if (line->known == to->lines[i].known && line->clock + line->length <= to->end_clock &&
            line->clock == to->lines[i].clock) {
            continue;
        }
        to->lines[i] = *line;
        if (line->has_detail) {
            to->details[i] = from->details[i];
        }
    }
    to->end_clock = from->end_clock;
    to->frame_lines = from->frame_lines;
    to->line_clocks = from->line_clocks;
    to->lanes = from->lanes;
}

void frame_buffer_to_raster(const frame_buffer *self, unsigned lane, const ll_dialect *dialect,
                            raster *frame) {
    raster_clear(frame);
    for (int number = 1; number <= FRAME_BUFFER_LINES; number++) {
        const buffered_line *line = frame_buffer_line_at(self, number);
        if (line) {
            raster_add(frame, &(video_line){.bytes = line->bytes[lane],
                                            .length = line->known,
                                            .nominal_length = self->line_clocks,
                                            .number = (unsigned)number,
                                            .field = line->field,
                                            .frame_lines = self->frame_lines,
                                            .layout = line->layouts[lane],
                                            .floating = line->floating,
                                            .signed_chroma = line->signed_chroma});
        }
    }
    raster_annotate(frame, dialect);
}
