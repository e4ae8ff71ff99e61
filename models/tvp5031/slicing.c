/* From a line's samples to its packets: TVP5031 p.2-31, tables 2-8 and 2-9. */
#include "emu/bt656/codes.h"
#include "emu/vbi/slicer.h"
#include "emu/vbi/teletext.h"
#include "models/tvp5031/teletext.h"

#include <string.h>

enum {
    FLAG_HAMMING = 0x20,
    FLAG_PARITY = 0x10,
    FLAG_LPC = 0x08,
    FLAG_MATCH_2 = 0x04,
    FLAG_MATCH_1 = 0x02,
    FILL = 0x80,
    DID_BASE = 0x10,
    DID_FIELD_2 = 4,
    DID_PAST_VBI = 2,
    DID_HAS_DATA = 1,
    LAST_VBI_LINE = 23,
    ENABLED_LINES = 16,
};

unsigned ll_ttx_field_line(const ll_raster *raster, unsigned line, uint8_t *field) {
    const unsigned first_field_lines = raster->lines / 2U + 1;
    *field = line > first_field_lines;
    return line - *field * first_field_lines;
}

/* TVP5020 2.15.33. */
static unsigned first_searched_line(const ll_raster *raster) {
    return raster->lines == 525 ? 10 : 7;
}

static bool is_searched(const ll_registers *registers, const ll_raster *raster, unsigned line,
                        unsigned field_line) {
    const unsigned first = first_searched_line(raster);
    if (field_line >= first + ENABLED_LINES) {
        return ll_is_set(registers, TTX_FULL_FIELD) && !ll_raster_is_blanked(raster, line);
    }
    const unsigned enables =
        ll_get(registers, TTX_LAST_LINES) << 8 | ll_get(registers, TTX_FIRST_LINES);
    return field_line >= first && (enables >> (field_line - first) & 1U) != 0;
}

static bool slice(const ll_ttx *ttx, const ll_raster *raster, ll_service service,
                  ll_sliced *sliced) {
    ll_slicer_setup setup;
    if (!ll_slicer_for_service(service, raster, &setup)) {
        return false;
    }
    if (service != LL_SERVICE_CC && ll_is_set(ttx->registers, TTX_CUSTOM_FRAMING)) {
        const unsigned shift = setup.pattern_cells - 8U;
        setup.pattern = (setup.pattern & ~(UINT64_C(0xFF) << shift)) |
                        (uint64_t)ll_get(ttx->registers, TTX_FRAMING_CODE) << shift;
    }
    setup.vector = ttx->channel->input_stage.vector;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_samples(&ttx->channel->input_stage, samples);
    return ll_slice(&setup, samples, sliced) && sliced->count <= TTX_DATA_BYTES_MAX;
}

static void keep(ll_ttx_line *line, ll_service service, const ll_sliced *sliced, unsigned route) {
    line->service = service;
    line->route = (uint8_t)route;
    line->data_bytes = (uint8_t)sliced->count;
    memcpy(line->packet + TTX_HEADER_BYTES, sliced->data, sliced->count);
}

static bool slice_caption(ll_ttx *ttx, const ll_raster *raster) {
    ll_sliced sliced;
    if (!slice(ttx, raster, LL_SERVICE_CC, &sliced)) {
        return false;
    }
    const bool has_error = !ll_parity_holds(sliced.data[0]) || !ll_parity_holds(sliced.data[1]);
    if (!has_error || !ll_is_set(ttx->registers, TTX_DROP_CAPTION)) {
        keep(&ttx->present, LL_SERVICE_CC, &sliced,
             LL_PACKET_TO_REGISTERS | (has_error ? LL_PACKET_HAS_ERROR : 0U));
    }
    return true;
}

static bool matches(const ll_registers *registers, ll_field_id mask, ll_field_id enable,
                    const uint8_t *packet) {
    const size_t header_bytes =
        ll_is_set(registers, TTX_WST) ? LL_WST_HEADER_BYTES : LL_NABTS_HEADER_BYTES;
    bool is_in_use = ll_is_set(registers, enable);
    for (size_t i = 0; i < header_bytes; i++) {
        is_in_use = is_in_use || ll_is_set(registers, mask + LL_ELEMENT(i));
    }
    return is_in_use &&
           ll_teletext_matches(&registers->active[ll_field_address(mask)], packet, header_bytes);
}

/* Takes a copy: the filters see corrected bytes, but the packet has them as received. */
static unsigned flags_of(const ll_registers *registers, ll_sliced sliced) {
    const ll_teletext_errors errors = ll_is_set(registers, TTX_WST)
                                          ? ll_wst_correct(sliced.data, sliced.count)
                                          : ll_nabts_correct(sliced.data, sliced.count);
    return (errors.hamming || errors.corrected ? FLAG_HAMMING : 0U) |
           (errors.parity ? FLAG_PARITY : 0U) | (errors.longitudinal ? FLAG_LPC : 0U) |
           (matches(registers, TTX_FILTER_2_MASK, TTX_FILTER_2_ENABLE, sliced.data) ? FLAG_MATCH_2
                                                                                    : 0U) |
           (matches(registers, TTX_FILTER_1_MASK, TTX_FILTER_1_ENABLE, sliced.data) ? FLAG_MATCH_1
                                                                                    : 0U);
}

static bool passes(const ll_registers *registers, unsigned flags) {
    const unsigned barred = (ll_is_set(registers, TTX_DROP_HAMMING) ? FLAG_HAMMING : 0U) |
                            (ll_is_set(registers, TTX_DROP_PARITY) ? FLAG_PARITY : 0U) |
                            (ll_is_set(registers, TTX_DROP_LPC) ? FLAG_LPC : 0U);
    return (flags & barred) == 0 &&
           ll_teletext_passes(
               ll_get(registers, TTX_FILTER_LOGIC),
               ll_is_set(registers, TTX_FILTER_1_ENABLE) && (flags & FLAG_MATCH_1) != 0,
               ll_is_set(registers, TTX_FILTER_2_ENABLE) && (flags & FLAG_MATCH_2) != 0);
}

/* A dummy packet is no more than this. */
static void put_header(uint8_t *bytes, unsigned did, unsigned words) {
    const uint8_t header[TTX_DUMMY_BYTES] = {
        0x00, 0xFF, 0xFF, ll_parity_word(DID_BASE | did), ll_parity_word(0), ll_parity_word(words)};
    memcpy(bytes, header, sizeof header);
}

static void frame_packet(ll_ttx_line *line, unsigned field_line, unsigned flags) {
    const unsigned words = line->data_bytes / 4U + 1;
    const size_t data_end = TTX_HEADER_BYTES + (size_t)line->data_bytes;
    uint8_t *bytes = line->packet;
    put_header(bytes,
               line->field * (unsigned)DID_FIELD_2 |
                   (field_line > LAST_VBI_LINE ? DID_PAST_VBI : 0U) | DID_HAS_DATA,
               words);
    bytes[6] = (uint8_t)line->number;
    bytes[7] = (uint8_t)(flags | (line->number >> 8 & 1U));
    unsigned sum = 0;
    for (size_t i = TTX_HEADER_BYTES; i < data_end; i++) {
        sum += bytes[i];
    }
    bytes[data_end] = ll_parity_word(sum);
    line->packet_bytes = (uint8_t)(TTX_HEADER_BYTES + 4 * words);
    memset(bytes + data_end + 1, FILL, line->packet_bytes - data_end - 1);
}

static void explain_nothing(ll_ttx *ttx, ll_service wanted) {
    const ll_service other = wanted == LL_SERVICE_NABTS ? LL_SERVICE_TELETEXT_B : LL_SERVICE_NABTS;
    if (!ttx->reported_system && ll_input_stage_service_sent(&ttx->channel->input_stage) == other) {
        ttx->reported_system = true;
        ll_diagnose(ttx->channel->chip, ttx->channel->number, TTX_DIAGNOSTIC(WRONG_SYSTEM),
                    "line %u carries %s, but A0h bit 0 asks for %s; change that bit",
                    ttx->present.number, ll_service_name(other), ll_service_name(wanted));
    }
}

static void slice_teletext(ll_ttx *ttx, const ll_raster *raster, unsigned field_line) {
    const ll_registers *registers = ttx->registers;
    const ll_service service =
        ll_is_set(registers, TTX_WST) ? LL_SERVICE_TELETEXT_B : LL_SERVICE_NABTS;
    ll_sliced sliced;
    if (!slice(ttx, raster, service, &sliced)) {
        explain_nothing(ttx, service);
        return;
    }
    const unsigned flags = flags_of(registers, sliced);
    const bool has_error = (flags & (FLAG_HAMMING | FLAG_PARITY | FLAG_LPC)) != 0;
    ll_assume(ttx->channel->chip, has_error ? TTX_ASSUMES(ERROR_FLAGS) : TTX_ASSUMES(PACKETS));
    if (!passes(registers, flags)) {
        return;
    }
    const bool to_host = ll_is_set(registers, TTX_HOST_ENABLE);
    ll_ttx_line *line = &ttx->present;
    keep(line, service, &sliced,
         (to_host ? LL_PACKET_TO_FIFO : LL_PACKET_TO_STREAM) |
             (has_error ? LL_PACKET_HAS_ERROR : 0U));
    frame_packet(line, field_line, flags);
    line->stream_bytes = to_host ? 0 : line->packet_bytes;
}

bool ll_ttx_allows_fast_path(const ll_ttx *ttx) {
    const ll_raster *raster = ll_raster_of(ttx->channel->input_stage.now.standard);
    uint8_t field = 0;
    const unsigned field_line = ll_ttx_field_line(raster, ttx->present.number, &field);
    return field_line >= first_searched_line(raster) + ENABLED_LINES &&
           field_line >= ll_get(ttx->registers, TTX_INTERRUPT_LINE) &&
           !ll_is_set(ttx->registers, TTX_FULL_FIELD) && ttx->present.service == LL_SERVICE_NONE;
}

void ll_ttx_slice(ll_ttx *ttx) {
    const ll_input_stage *input_stage = &ttx->channel->input_stage;
    const ll_registers *registers = ttx->registers;
    const ll_raster *raster = ll_raster_of(input_stage->now.standard);
    ll_ttx_line *line = &ttx->present;
    *line = (ll_ttx_line){.number = input_stage->now.line};
    const unsigned field_line = ll_ttx_field_line(raster, line->number, &line->field);
    if (input_stage->now.horizontal_lock && input_stage->now.vertical_lock) {
        const bool has_caption = ll_is_set(registers, TTX_CAPTIONS) &&
                                 field_line == (raster->lines == 525 ? 21 : 22) &&
                                 slice_caption(ttx, raster);
        if (!has_caption && !ll_is_set(registers, TTX_RAM_TEST) &&
            is_searched(registers, raster, line->number, field_line)) {
            slice_teletext(ttx, raster, field_line);
        }
    }
    if ((field_line == 1 || field_line == LAST_VBI_LINE) &&
        !ll_is_set(registers, TTX_HOST_ENABLE)) {
        put_header(line->packet + line->stream_bytes,
                   line->field * (unsigned)DID_FIELD_2 | (field_line == 1 ? 0U : DID_PAST_VBI), 0);
        line->stream_bytes += TTX_DUMMY_BYTES;
    }
}
