/* The data slicer: one programmable service and three fixed ones. p.32; D p.30, table 2-11. */
#include "emu/vbi/slicer.h"

#include "models/vpx322x/vpx.h"

#include <string.h>

enum { LEAD_IN_BYTES = 3, LAST_VBI_LINE = 23, VPS_LINE = 16, CAPTION_LINE = 21, WSS_LINE = 23 };

static ll_service fixed_service(const ll_registers *direct, ll_vpx_field_line at) {
    if (at.number == CAPTION_LINE &&
        ll_is_set(direct, at.field == 0 ? VPX_CAPTION_1 : VPX_CAPTION_2)) {
        return LL_SERVICE_CC;
    }
    if (at.field == 0 && at.number == VPS_LINE && ll_is_set(direct, VPX_VPS)) {
        return LL_SERVICE_VPS;
    }
    const bool has_wss = at.field == 0 && at.number == WSS_LINE && ll_is_set(direct, VPX_WSS);
    return has_wss ? LL_SERVICE_WSS : LL_SERVICE_NONE;
}

/* Three registers, the high byte first. */
static uint32_t lead_in_at(const ll_registers *direct, unsigned address) {
    const uint16_t *bytes = &direct->active[address];
    return (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
}

static ll_slicer_setup main_setup(const ll_registers *direct, const ll_raster *raster) {
    enum { SAMPLE_HZ = 20250000, INCREMENT_UNITY = 2048, AFTER_SYNC_CLOCKS = 135 };
    const uint64_t increment =
        ll_get(direct, VPX_INCREMENT_HIGH) << 8 | ll_get(direct, VPX_INCREMENT_LOW);
    const int32_t bytes = ll_max((int32_t)ll_get(direct, VPX_BYTE_COUNT) - 1, 0);
    ll_slicer_setup setup = {
        .cell_hz = (uint32_t)(increment * SAMPLE_HZ / INCREMENT_UNITY),
        .pattern = lead_in_at(direct, VPX_REFERENCE_HIGH),
        .mask = ~lead_in_at(direct, VPX_MASK_HIGH),
        .pattern_cells = 8 * LEAD_IN_BYTES,
        .payload = {LL_CODING_NRZ, LL_PACKING_LSB_FIRST, 1, (uint16_t)(8 * bytes)},
    };
    for (unsigned i = 0; i < LEAD_IN_BYTES; i++) {
        const unsigned errors = ll_field_of(direct->active[VPX_TOLERANCE] >> 2 * i, VPX_ERRORS_LOW);
        setup.tolerances[i] = (ll_tolerance){UINT64_C(0xFF) << 8 * i, (uint8_t)errors};
    }
    ll_slicer_open_window(&setup, raster);
    if ((setup.pattern & 1U) == 0) {
        /* A caption's reference begins with five cells of blanking. */
        setup.earliest_clock = (uint16_t)(raster->sync_clock + AFTER_SYNC_CLOCKS);
    }
    return setup;
}

/* The teletext system that the main service is set for, if any. */
static ll_service name_main_service(const ll_slicer_setup *setup, const ll_raster *raster) {
    for (ll_service service = LL_SERVICE_TELETEXT_A; service <= LL_SERVICE_TELETEXT_D; service++) {
        const ll_vbi_format *format = ll_service_format(service, raster->lines);
        if (format && format->lead_in == setup->pattern &&
            format->payload.bits == setup->payload.bits) {
            return service;
        }
    }
    return LL_SERVICE_CUSTOM;
}

/* Table 2-11 counts captions and WSS in the cells that the slicer sees, not in decoded bits. */
static void put_cells(const ll_payload_format *payload, const uint8_t *data, uint8_t *cells) {
    const unsigned each = payload->cells_per_bit;
    for (unsigned cell = 0; cell < payload->bits * each; cell++) {
        const unsigned bit = cell / each;
        const bool is_inverted = payload->coding == LL_CODING_BIPHASE && 2 * (cell % each) >= each;
        const unsigned level = ((unsigned)data[bit / 8] >> bit % 8 & 1U) ^ is_inverted;
        cells[cell / 8] |= (uint8_t)(level << cell % 8);
    }
}

static void fill_packet(uint8_t *packet, ll_service service, const ll_slicer_setup *setup,
                        const ll_sliced *sliced) {
    /* The framing code of VPS is the first half of its start code. */
    const unsigned framing_cell = setup->pattern_cells - (service == LL_SERVICE_VPS ? 16U : 8U);
    packet[0] = (uint8_t)(sliced->lead_in >> framing_cell);
    if (service == LL_SERVICE_CC || service == LL_SERVICE_WSS) {
        put_cells(&setup->payload, sliced->data, packet + 1);
    } else {
        memcpy(packet + 1, sliced->data, sliced->count);
    }
}

static void announce(const ll_vpx *vpx, ll_service service, const ll_sliced *sliced) {
    ll_vbi_line data = {.size = sizeof data, .service = service, .count = sliced->count};
    memcpy(data.data, sliced->data, sliced->count);
    const ll_event event = {
        .kind = LL_EVENT_PACKET,
        .address = ll_vpx_line_status(vpx)->line,
        .value = LL_PACKET_TO_STREAM | (sliced->miscoded ? LL_PACKET_HAS_ERROR : 0U),
        .data = &data,
    };
    ll_announce(ll_vpx_chip(vpx), 1, event);
}

bool ll_vpx_slice(ll_vpx *vpx) {
    ll_input_stage *input_stage = &vpx->channel->input_stage;
    const ll_registers *direct = &vpx->direct;
    const ll_raster *raster = ll_raster_of(input_stage->now.standard);
    const ll_vpx_field_line at = ll_vpx_field_line_of(raster, input_stage->now.line);
    memset(vpx->packet, 0, sizeof vpx->packet);

    ll_service service = fixed_service(direct, at);
    ll_slicer_setup setup;
    if (!ll_slicer_for_service(service, raster, &setup)) {
        if (!ll_is_set(direct, VPX_MAIN_SERVICE) ||
            (at.number > LAST_VBI_LINE && !ll_is_set(direct, VPX_FULL_FIELD))) {
            return false;
        }
        setup = main_setup(direct, raster);
        service = name_main_service(&setup, raster);
    }
    setup.vector = input_stage->vector;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_samples(input_stage, samples);
    ll_sliced sliced;
    if (!ll_slice(&setup, samples, &sliced)) {
        return false;
    }
    fill_packet(vpx->packet, service, &setup, &sliced);
    ll_set(&vpx->direct, VPX_LEVEL_NOW, sliced.threshold);
    announce(vpx, service, &sliced);
    return true;
}
