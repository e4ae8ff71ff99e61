/* Where sliced lines wait for the host: the FIFO and the caption buffers, with their interrupts. */
#include "models/tvp5031/teletext.h"

#include <string.h>

static unsigned store_teletext(ll_ttx *ttx, ll_ttx_line *line) {
    if (ttx->lines == TTX_FIFO_LINES ||
        !ll_fifo_push(&ttx->fifo, TTX_FIFO_BYTES, line->packet, line->packet_bytes)) {
        ttx->overflowed = true;
        line->route = (uint8_t)((line->route & ~LL_PACKET_TO_FIFO) | LL_PACKET_LOST);
        return 0;
    }
    ttx->line_bytes[ttx->lines++] = line->packet_bytes;
    return ttx->lines >= ll_get(ttx->registers, TTX_THRESHOLD) ? ll_field_mask(TTX_EVENT_THRESHOLD)
                                                               : 0;
}

static unsigned store_caption(ll_ttx *ttx, const ll_ttx_line *line) {
    memcpy(&ttx->captions[(size_t)line->field * TTX_CAPTION_BYTES], line->packet + TTX_HEADER_BYTES,
           TTX_CAPTION_BYTES);
    ttx->caption_bytes_left[line->field] = TTX_CAPTION_BYTES;
    return ll_field_mask(line->field == 0 ? TTX_EVENT_ODD_CAPTION : TTX_EVENT_EVEN_CAPTION);
}

static unsigned end_line(ll_ttx *ttx, ll_ttx_line *line) {
    unsigned events = 0;
    if ((line->route & LL_PACKET_TO_FIFO) != 0) {
        events = store_teletext(ttx, line);
    } else if ((line->route & LL_PACKET_TO_REGISTERS) != 0) {
        events = store_caption(ttx, line);
    }
    ll_vbi_line data = {.size = sizeof data, .service = line->service, .count = line->data_bytes};
    memcpy(data.data, line->packet + TTX_HEADER_BYTES, line->data_bytes);
    const ll_event event = {
        .kind = LL_EVENT_PACKET, .address = line->number, .value = line->route, .data = &data};
    ll_announce(ttx->channel->chip, ttx->channel->number, event);
    return events;
}

static bool has_whole_line(const ll_ttx *ttx) {
    return ttx->lines > (ttx->bytes_read != 0 ? 1 : 0);
}

unsigned ll_ttx_begin_line(ll_ttx *ttx) {
    unsigned events = ttx->present.service != LL_SERVICE_NONE ? end_line(ttx, &ttx->present) : 0;
    ttx->previous = ttx->present;
    ll_ttx_slice(ttx);
    const ll_input_stage *input_stage = &ttx->channel->input_stage;
    uint8_t field = 0;
    const unsigned field_line =
        ll_ttx_field_line(ll_raster_of(input_stage->now.standard), input_stage->now.line, &field);
    if (input_stage->config.running && field_line == ll_get(ttx->registers, TTX_INTERRUPT_LINE) &&
        (has_whole_line(ttx) || ll_is_set(ttx->registers, TTX_LINE_ALONE))) {
        events |= ll_field_mask(TTX_EVENT_DATA);
    }
    return events;
}

void ll_ttx_written(ll_ttx *ttx, uint8_t address, uint8_t value) {
    if (address == TTX_CONTROL) {
        ttx->reported_system = false;
    }
    if (address == TTX_FIFO_TEST && ll_is_set(ttx->registers, TTX_RAM_TEST)) {
        ttx->overflowed |= !ll_fifo_push(&ttx->fifo, TTX_FIFO_BYTES, &value, 1);
    }
    if (address == TTX_FIFO_CONTROL && ll_field_of(value, TTX_FIFO_RESET) != 0) {
        ll_fifo_clear(&ttx->fifo);
        ttx->lines = ttx->bytes_read = 0;
        ttx->overflowed = false;
    }
    if (address == TTX_FIFO_CONTROL && ll_field_of(value, TTX_CAPTION_RESET) != 0) {
        memset(ttx->caption_bytes_left, 0, sizeof ttx->caption_bytes_left);
        ll_set(ttx->registers, TTX_EVENT_ODD_CAPTION, 0);
        ll_set(ttx->registers, TTX_EVENT_EVEN_CAPTION, 0);
    }
}

static uint8_t caption_byte(const ll_ttx *ttx, size_t field) {
    const size_t left = ttx->caption_bytes_left[field];
    return left != 0 ? ttx->captions[(field + 1) * TTX_CAPTION_BYTES - left] : 0;
}

uint8_t ll_ttx_peek(const ll_ttx *ttx, uint8_t address) {
    switch (address) {
    case TTX_FIFO_DATA:
        return ll_is_set(ttx->registers, TTX_HOST_ENABLE) ? ll_fifo_peek(&ttx->fifo) : 0;
    case TTX_CAPTION_DATA:
    case TTX_CAPTION_DATA + 1:
        return caption_byte(ttx, (size_t)address - TTX_CAPTION_DATA);
    case TTX_BUFFER_STATUS:
        return (uint8_t)(ll_field_with(TTX_HAS_EVEN_CAPTION, ttx->caption_bytes_left[1] != 0) |
                         ll_field_with(TTX_HAS_ODD_CAPTION, ttx->caption_bytes_left[0] != 0) |
                         ll_field_with(TTX_OVERFLOW, ttx->overflowed) | ttx->lines);
    case TTX_FIFO_CONTROL:
        return (uint8_t)ll_field_with(TTX_READ_IN_PROGRESS, ttx->bytes_read != 0);
    default:
        return 0;
    }
}

static void pop(ll_ttx *ttx) {
    if (!ll_is_set(ttx->registers, TTX_HOST_ENABLE)) {
        ll_diagnose(ttx->channel->chip, ttx->channel->number, TTX_DIAGNOSTIC(FIFO_NOT_READABLE),
                    "the FIFO was read while it belongs to the stream; set B6h bit 1 first");
        return;
    }
    (void)ll_fifo_pop(&ttx->fifo);
    if (ttx->lines != 0 && ++ttx->bytes_read >= ttx->line_bytes[0]) {
        ttx->bytes_read = 0;
        memmove(ttx->line_bytes, ttx->line_bytes + 1, --ttx->lines);
    }
}

void ll_ttx_was_read(ll_ttx *ttx, uint8_t address) {
    const unsigned field = (unsigned)address - TTX_CAPTION_DATA;
    if (address == TTX_FIFO_DATA) {
        pop(ttx);
    } else if (field < 2 && ttx->caption_bytes_left[field] != 0) {
        ttx->caption_bytes_left[field]--;
    }
}

static void line_state(ll_state *state, const char *name, ll_ttx_line *line) {
    ll_state_enter(state, name, 0);
    LL_STATE(state, "number", line->number);
    LL_STATE_RANGE(state, "field", line->field, 0, 1);
    LL_STATE_RANGE(state, "service", line->service, 0, LL_SERVICE_CC);
    LL_STATE(state, "route", line->route);
    LL_STATE_RANGE(state, "data_bytes", line->data_bytes, 0, TTX_DATA_BYTES_MAX);
    LL_STATE_RANGE(state, "packet_bytes", line->packet_bytes, 0, TTX_PACKET_BYTES_MAX);
    LL_STATE_RANGE(state, "stream_bytes", line->stream_bytes, 0, sizeof line->packet);
    LL_STATE_ARRAY(state, "packet", line->packet);
    ll_state_leave(state);
}

void ll_ttx_state(ll_state *state, ll_ttx *ttx) {
    ll_state_enter(state, "teletext", 0);
    line_state(state, "previous", &ttx->previous);
    line_state(state, "present", &ttx->present);
    ll_fifo_state(state, &ttx->fifo, TTX_FIFO_BYTES);
    LL_STATE_ARRAY(state, "line_bytes", ttx->line_bytes);
    LL_STATE_RANGE(state, "lines", ttx->lines, 0, TTX_FIFO_LINES);
    LL_STATE(state, "bytes_read", ttx->bytes_read);
    LL_STATE_BOOL(state, "overflowed", ttx->overflowed);
    LL_STATE_ARRAY(state, "captions", ttx->captions);
    LL_STATE_ARRAY_RANGE(state, "caption_bytes_left", ttx->caption_bytes_left, 0,
                         TTX_CAPTION_BYTES);
    LL_STATE_BOOL(state, "said_system", ttx->reported_system);
    ll_state_leave(state);
}
