/* From a line's samples to its packet: slicer, error check, filters, header and checksum. */
#include "emu/bt656/codes.h"
#include "models/tvp515x/vdp/internal.h"

#include <string.h>

/* IDID1, SLES209E pp.14, 15. */
enum { FLAG_ERROR = 0x10, FLAG_MATCH_1 = 0x08, FLAG_MATCH_2 = 0x04 };

static bool mode_has(const vdp_line *line, ll_field_id flag) {
    return ll_field_of(line->mode, flag) != 0;
}

static bool switches_within(ll_vdp *vdp, const vdp_line *line, const ll_sliced *sliced) {
    const unsigned pixel = ll_get(vdp->registers, VDP_SWITCH_PIXEL_HIGH) << 8 |
                           ll_get(vdp->registers, VDP_SWITCH_PIXEL_LOW);
    const unsigned clock = line->raster->sync_clock + 2 * pixel;
    if (clock <= sliced->first_clock || clock >= sliced->end_clock) {
        return false;
    }
    ll_vdp_explain_switch(vdp, line, pixel);
    return true;
}

/* Corrects what it can; true if an error is left. The TVP5154 checks only formats 1-4 (SLES163A
 * p.59), and the TVP5150AM1's manual names no limit. */
static bool check_errors(ll_vdp *vdp, const vdp_line *line, ll_sliced *sliced) {
    const vdp_format *format = &ll_vdp_formats[line->format];
    if (!mode_has(line, VDP_MODE_CORRECT) ||
        ((vdp->part & TVP_QUADS) != 0 && format->header_bytes == 0)) {
        return false;
    }
    vdp_assume(vdp, VDP_ASSUME_ERROR_CHECKS);
    if (format->header_bytes != 0) {
        const ll_teletext_errors errors = format->header_bytes == LL_WST_HEADER_BYTES
                                              ? ll_wst_correct(sliced->data, sliced->count)
                                              : ll_nabts_correct(sliced->data, sliced->count);
        return errors.hamming || errors.parity;
    }
    if (format->service == LL_SERVICE_CC) {
        return !ll_parity_holds(sliced->data[0]) || !ll_parity_holds(sliced->data[1]);
    }
    return sliced->miscoded;
}

static unsigned match_flags(const ll_registers *file, const uint8_t *packet) {
    const size_t header =
        ll_is_set(file, VDP_FILTER_HEADER) ? LL_NABTS_HEADER_BYTES : LL_WST_HEADER_BYTES;
    const bool first = ll_is_set(file, VDP_FILTER_1_ENABLE) &&
                       ll_teletext_matches(&file->active[VDP_FILTER_1], packet, header);
    const bool second = ll_is_set(file, VDP_FILTER_2_ENABLE) &&
                        ll_teletext_matches(&file->active[VDP_FILTER_2], packet, header);
    return (first ? FLAG_MATCH_1 : 0U) | (second ? FLAG_MATCH_2 : 0U);
}

static bool is_filtered_out(ll_vdp *vdp, const vdp_line *line, const uint8_t *data,
                            unsigned matches) {
    if (!mode_has(line, VDP_MODE_FILTER)) {
        return false;
    }
    if (vdp_is_teletext(line->format)) {
        return !ll_teletext_passes(ll_get(vdp->registers, VDP_FILTER_LOGIC),
                                   (matches & FLAG_MATCH_1) != 0, (matches & FLAG_MATCH_2) != 0);
    }
    const uint8_t null = ll_parity_add(0);
    if (ll_vdp_formats[line->format].service != LL_SERVICE_CC || data[0] != null ||
        data[1] != null) {
        return false;
    }
    vdp_assume(vdp, VDP_ASSUME_NULL_CAPTIONS);
    return true;
}

static unsigned route_of(ll_vdp *vdp, const vdp_line *line, bool has_error) {
    /* The TVP5154's format Dh is only "custom 1" (SLES163A pp.49, 59). */
    const bool has_registers =
        ll_vdp_formats[line->format].data_address != 0 &&
        (line->format != VDP_FORMAT_GEMSTAR || (vdp->part & TVP_SINGLES) != 0);
    unsigned route = has_registers ? LL_PACKET_TO_REGISTERS : 0U;
    if (!mode_has(line, VDP_MODE_FIFO)) {
        if (!has_registers) {
            ll_vdp_explain_discard(vdp, line);
        }
    } else if (!has_error || !mode_has(line, VDP_MODE_REJECT)) {
        vdp_assume(vdp, VDP_ASSUME_PACKETS);
        route |=
            ll_is_set(vdp->registers, VDP_HOST_ACCESS) ? LL_PACKET_TO_FIFO : LL_PACKET_TO_STREAM;
    }
    return route | (has_error && route != 0 ? LL_PACKET_HAS_ERROR : 0U);
}

static uint8_t framing_byte(const vdp_slot *slot, const ll_sliced *sliced) {
    const unsigned step = slot->framing_cells_per_bit;
    const uint64_t cells = sliced->lead_in >> (slot->setup.pattern_cells - 8 * step);
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        byte |= (unsigned)(cells >> bit * step & 1) << bit;
    }
    return (uint8_t)byte;
}

/* SLES209E pp.14, 15; SLES163A p.10. The data bytes are in place already. */
static void frame_packet(ll_vdp *vdp, const vdp_line *line, unsigned flags) {
    enum { FIRST_DID = 0x11, LAST_VBI_LINE = 23 };
    ll_vdp_result *result = &vdp->result;
    uint8_t *bytes = result->packet.bytes;
    const unsigned field_start = line->field * (line->raster->lines / 2U + 1);
    const unsigned words = result->count / 4U + 1;
    bytes[0] = 0x00;
    bytes[1] = 0xFF;
    bytes[2] = 0xFF;
    bytes[3] = ll_parity_word(FIRST_DID + 4 * line->field +
                              (line->number > field_start + LAST_VBI_LINE ? 2 : 0));
    bytes[4] = ll_parity_word(line->format);
    bytes[5] = ll_parity_word(words);
    bytes[6] = (uint8_t)line->number;
    bytes[7] = (uint8_t)(flags | line->number >> 8);

    const size_t end = VDP_PACKET_HEADER_BYTES + (size_t)result->count;
    unsigned sum = 0;
    for (size_t i = 3; i < end; i++) {
        sum += bytes[i];
    }
    bytes[end] = ll_parity_word(sum);
    result->packet.length = (uint8_t)(VDP_PACKET_HEADER_BYTES + 4 * words);
    memset(bytes + end + 1, (vdp->part & TVP_QUADS) != 0 ? 0x00 : 0x80,
           result->packet.length - end - 1);
}

/* A slot can be loaded with anything, and then its data is no longer its format's service. */
static ll_service service_of(const vdp_line *line, const ll_sliced *sliced) {
    const vdp_format *format = &ll_vdp_formats[line->format];
    return sliced->count == ll_service_bytes(format->service, format->frame_lines)
               ? format->service
               : LL_SERVICE_CUSTOM;
}

static void keep(ll_vdp *vdp, const vdp_line *line, const vdp_slot *slot, const ll_sliced *sliced,
                 unsigned route) {
    const bool has_sync_byte = slot->framing_cells_per_bit != 0;
    const bool ends_with_line =
        vdp_is_teletext(line->format) || sliced->end_clock >= vdp->channel->input_stage.now.clocks;
    ll_vdp_result *result = &vdp->result;
    result->waiting = true;
    result->ready_clock = ends_with_line ? 0 : sliced->end_clock;
    result->route = (uint8_t)route;
    result->format = (uint8_t)line->format;
    result->field = (uint8_t)line->field;
    result->line = (uint16_t)line->number;
    result->service = service_of(line, sliced);
    result->count = (uint8_t)(sliced->count + has_sync_byte);
    result->has_sync_byte = has_sync_byte;
    uint8_t *data = result->packet.bytes + VDP_PACKET_HEADER_BYTES;
    if (has_sync_byte) {
        *data++ = framing_byte(slot, sliced);
    }
    memcpy(data, sliced->data, sliced->count);
    vdp_assume(vdp, VDP_ASSUME_TIMING);
    vdp_assume(vdp, VDP_ASSUME_PAYLOAD_LAYOUT);
}

void ll_vdp_slice_line(ll_vdp *vdp, const vdp_line *line) {
    vdp_slot slot;
    if (!ll_vdp_cram_slot(vdp, line->format, line->raster, &slot)) {
        ll_vdp_explain_empty_slot(vdp, line);
        return;
    }
    vdp_assume(vdp, VDP_ASSUME_CRAM_LAYOUT);
    vdp_assume(vdp, VDP_ASSUME_LINE_NUMBERS);
    vdp_assume(vdp, VDP_ASSUME_SLICER);
    slot.setup.vector = vdp->channel->input_stage.vector;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_samples(&vdp->channel->input_stage, samples);
    ll_sliced sliced;
    if (!ll_slice(&slot.setup, samples, &sliced)) {
        ll_vdp_explain_no_data(vdp, line);
        return;
    }
    vdp->reported.idle_modes &= ~vdp_mode_bit(line->mode_address);
    if (switches_within(vdp, line, &sliced)) {
        return;
    }
    const bool has_error = check_errors(vdp, line, &sliced);
    const unsigned matches =
        vdp_is_teletext(line->format) ? match_flags(vdp->registers, sliced.data) : 0;
    const unsigned route =
        is_filtered_out(vdp, line, sliced.data, matches) ? 0 : route_of(vdp, line, has_error);
    if (route != 0) {
        keep(vdp, line, &slot, &sliced, route);
        frame_packet(vdp, line, matches | (has_error ? FLAG_ERROR : 0U));
    }
}
