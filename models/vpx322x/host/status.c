/* What the host reads: registers and FP words that follow the video. */
#include "models/vpx322x/vpx.h"

static unsigned flag(ll_field_id field, bool is_set) {
    return is_set ? ll_field_mask(field) : 0;
}

static unsigned front_end_status(const ll_vpx *vpx) {
    const ll_line_status *now = ll_vpx_line_status(vpx);
    const ll_standard_facts *facts = &ll_standards[now->standard];
    const bool never_kills = !ll_is_set(&vpx->fp, VPX_KILLER_LEVEL);
    const bool has_ident = facts->colour != LL_COLOUR_NTSC;
    return flag(VPX_VERTICAL_LOCK, now->vertical_lock) |
           flag(VPX_HORIZONTAL_LOCK, now->horizontal_lock) | flag(VPX_NO_SIGNAL, !now->has_signal) |
           flag(VPX_KILLED, now->colour_killed) | flag(VPX_KILLER_OFF, never_kills) |
           flag(VPX_IDENT_KILLED, has_ident && now->colour_killed && !now->alternates) |
           flag(VPX_IDENT_KILLER_OFF, !has_ident) |
           flag(VPX_INTERLACED, now->measured_lines != 0 && now->is_interlaced) |
           flag(VPX_NO_VERTICAL, now->measured_lines == 0) |
           flag(VPX_SPURIOUS_VERTICAL,
                now->measured_lines != 0 && now->measured_lines != facts->raster->lines);
}

static unsigned standard_word(const ll_vpx *vpx) {
    unsigned word = vpx->fp.written[VPX_SDT];
    if (ll_vpx_recognises(vpx)) {
        unsigned code = 0;
        while (ll_vpx_standards[code] != ll_vpx_line_status(vpx)->standard) {
            code++;
        }
        word = (word & ~ll_field_mask(VPX_STANDARD)) | code;
    }
    const bool is_changing = ll_chip_clock(ll_vpx_chip(vpx)) < vpx->port.standard_clock;
    return word & ~flag(VPX_STANDARD_DONE, is_changing);
}

/* What comes in, from the gain that brings it to `nominal`. */
static unsigned amplitude(int32_t nominal, uint16_t gain) {
    return (unsigned)ll_min(nominal * LL_GAIN_UNITY / ll_max(gain, 1), (1 << VPX_FP_BITS) - 1);
}

static unsigned data_delay(const ll_vpx *vpx, unsigned window) {
    return (unsigned)ll_max(ll_vpx_data_delay(&vpx->settings, window), 0);
}

static unsigned live_word(const ll_vpx *vpx, unsigned address) {
    enum { NOMINAL_SYNC = 768 };
    const ll_line_status *now = ll_vpx_line_status(vpx);
    switch (address) {
    case VPX_ASR:
        return front_end_status(vpx);
    case VPX_SDT:
        return standard_word(vpx);
    case VPX_BAMPL:
        return now->colour_lock && !ll_vpx_misses_chroma(vpx)
                   ? amplitude(VPX_NOMINAL_CHROMA, now->chroma_gain)
                   : 0;
    case VPX_SAMPL:
        return now->has_signal ? amplitude(NOMINAL_SYNC, now->gain) : 0;
    case VPX_NLPF:
        return ll_field_of(now->measured_lines / 2U, VPX_FIELD_LINES);
    case VPX_VERSION:
        return (unsigned)ll_chip_parameter(ll_vpx_chip(vpx), VPX_PARAMETER_FIRMWARE_VERSION);
    case VPX_VACT_DELAY_1:
        return data_delay(vpx, 0);
    case VPX_VACT_DELAY_2:
        return data_delay(vpx, 1);
    case VPX_INFO:
        return flag(VPX_TABLE_1_WAITS, ll_is_set(&vpx->fp, VPX_LATCH_WINDOW_1)) |
               flag(VPX_TABLE_2_WAITS, ll_is_set(&vpx->fp, VPX_LATCH_WINDOW_2));
    default:
        return vpx->fp.written[address];
    }
}

uint16_t ll_vpx_peek_word(const ll_vpx *vpx, unsigned address) {
    return address < VPX_FP_WORDS ? (uint16_t)live_word(vpx, address) : 0;
}

static unsigned slicer_sync_status(const ll_raster *raster, unsigned line) {
    enum { WINDOW_LINES = 4 };
    const unsigned since_window = (line + 1) % raster->lines; /* it opens on line 624 or 524 */
    return flag(VPX_SLICER_FIELD, since_window <= raster->lines / 2U + 1) |
           flag(VPX_VERTICAL_WINDOW, since_window >= WINDOW_LINES);
}

uint8_t ll_vpx_live_register(const ll_vpx *vpx, uint8_t subaddress) {
    const ll_model *model = ll_chip_model(ll_vpx_chip(vpx));
    const ll_line_status *now = ll_vpx_line_status(vpx);
    const ll_raster *raster = ll_raster_of(now->standard);
    const ll_row *end = NULL;
    if (!ll_table_find(&model->spaces[LL_SPACE_DIRECT], model->part, subaddress, &end)) {
        return UINT8_MAX;
    }
    switch (subaddress) {
    case VPX_JEDEC2:
        return (uint8_t)(vpx->direct.written[subaddress] |
                         flag(VPX_IFIELD, ll_raster_field(raster, now->line) == 0));
    case VPX_SYNC_STAT:
        return now->has_signal ? (uint8_t)slicer_sync_status(raster, now->line) : 0;
    case VPX_COEFF_RD:
        return (uint8_t)ll_get(&vpx->direct, VPX_HIGH_PASS);
    case VPX_SYNC_COUNT:
        return (uint8_t)(now->measured_lines / 4);
    default:
        return (uint8_t)vpx->direct.written[subaddress];
    }
}
