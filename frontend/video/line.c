#include "frontend/video/line.h"

#include <string.h>

video_line video_line_from_stream(const ll_stream_line *line) {
    const bool has_content = line->whole && line->content != LL_CONTENT_NONE;
    return (video_line){
        .bytes = line->bytes,
        .length = line->length,
        .nominal_length = line->nominal_length,
        .number = line->place.line,
        .field = line->place.field,
        .frame_lines = line->frame_lines,
        .layout = {has_content ? line->content : LL_CONTENT_NONE, (uint16_t)line->active_start,
                   (uint16_t)line->active_length},
        .locked = line->whole,
        .from_capture = true,
    };
}

size_t line_gather(line_gatherer *gatherer, const ll_span *span, video_line lines[2]) {
    const size_t first = span->place.line_clock;
    const size_t end = first + span->clocks;
    if (first == 0) {
        gatherer->count = 0;
        gatherer->unlocked = gatherer->driven = false;
    } else if (first != gatherer->count || span->place.clock != gatherer->next_clock) {
        return 0;
    }
    if (end > LL_LINE_CLOCKS_MAX) {
        return 0;
    }
    gatherer->count = end;
    gatherer->next_clock = span->place.clock + span->clocks;
    gatherer->unlocked |= !span->locked || (span->port & LL_DATA_FLOATS);
    gatherer->driven |= !(span->port & LL_DATA_FLOATS);

    const uint8_t *bytes[2] = {span->bytes, span->second_bytes ? span->second_bytes : span->bytes};
    for (size_t i = 0; i < 2 && span->clocks < span->line_clocks; i++) {
        memcpy(gatherer->bytes[i] + first, bytes[i], span->clocks);
        bytes[i] = gatherer->bytes[i];
    }
    if (end < span->line_clocks) {
        return 0;
    }
    lines[0] = (video_line){
        .bytes = bytes[0],
        .length = (unsigned)end,
        .nominal_length = ll_standard_line_clocks(span->standard),
        .number = span->place.line,
        .field = span->place.field,
        .frame_lines = ll_standard_lines(span->standard),
        .layout = span->layout,
        .locked = !gatherer->unlocked,
        .floating = !gatherer->driven,
    };
    lines[1] = lines[0];
    lines[1].bytes = bytes[1];
    lines[1].layout = span->second_layout;
    return span->second_bytes ? 2 : 1;
}
