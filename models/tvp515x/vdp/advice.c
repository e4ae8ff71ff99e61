/* Why a line gave no data. Only here does the VDP ask what the source sent. */
#include "models/tvp515x/vdp/internal.h"

/* True the first time since the register was written. */
static bool first_complaint(ll_vdp *vdp, unsigned mode_address) {
    const bool is_first = (vdp->reported.faulted_modes & vdp_mode_bit(mode_address)) == 0;
    vdp->reported.faulted_modes |= vdp_mode_bit(mode_address);
    return is_first;
}

/* The format that slices a service, or VDP_FORMAT_OFF. */
static unsigned format_for(ll_service service, const ll_raster *raster) {
    for (unsigned format = 0; format < VDP_FORMAT_CUSTOM; format++) {
        if (ll_vdp_formats[format].service == service &&
            ll_vdp_formats[format].frame_lines == raster->lines) {
            return format;
        }
    }
    return VDP_FORMAT_OFF;
}

static void explain_wrong_mode(ll_vdp *vdp, const vdp_line *line, ll_service sent) {
    const unsigned right = format_for(sent, line->raster);
    /* Full field mode meets every service, and a custom slot may hold any. */
    if (right == VDP_FORMAT_OFF || right == line->format || line->format == VDP_FORMAT_CUSTOM ||
        line->mode_address == VDP_FULL_FIELD_MODE || !first_complaint(vdp, line->mode_address)) {
        return;
    }
    const vdp_format *asked = &ll_vdp_formats[line->format];
    VDP_DIAGNOSE(vdp, VDP_DIAG_WRONG_MODE,
                 "line %u carries %s, but its mode (%02Xh in %02Xh) asks for %u-line %s; write "
                 "%02Xh there, since bits 3:0 are the service's code, which is %Xh",
                 line->number, ll_service_name(sent), line->mode, line->mode_address,
                 asked->frame_lines, ll_service_name(asked->service), (line->mode & 0xF0) | right,
                 right);
}

void ll_vdp_explain_no_data(ll_vdp *vdp, const vdp_line *line) {
    if (line->mode_address == VDP_FULL_FIELD_MODE) {
        return;
    }
    const ll_service sent = ll_input_stage_service_sent(&vdp->channel->input_stage);
    if (sent == LL_SERVICE_NONE) {
        vdp->reported.idle_modes |= vdp_mode_bit(line->mode_address);
    }
    explain_wrong_mode(vdp, line, sent);
}

void ll_vdp_explain_empty_slot(ll_vdp *vdp, const vdp_line *line) {
    /* D0h comes out of reset with format 0, which is nobody's mistake. */
    if (line->mode_address == VDP_LINE_MODE && line->mode == 0) {
        return;
    }
    if ((vdp->reported.empty_slots >> line->format & 1) == 0) {
        vdp->reported.empty_slots |= (uint16_t)(1U << line->format);
        VDP_DIAGNOSE(vdp, VDP_DIAG_SLOT_EMPTY,
                     "line %u has mode %02Xh (in %02Xh) for %s, but its slot at %03Xh of the "
                     "configuration RAM is empty, so nothing is sliced; load the slot's 16 bytes "
                     "through C3h-C5h before setting line modes",
                     line->number, line->mode, line->mode_address,
                     ll_service_name(ll_vdp_formats[line->format].service),
                     vdp_slot_address(line->format));
    }
    ll_vdp_explain_no_data(vdp, line);
}

void ll_vdp_explain_unsliced(ll_vdp *vdp, const vdp_line *line) {
    const unsigned early = line->mode_address - 2 * VDP_LINES_AHEAD_625;
    if (line->raster->lines != 625 || early < VDP_LINE_MODE ||
        (vdp->reported.idle_modes & ~vdp->reported.faulted_modes & vdp_mode_bit(early)) == 0) {
        return;
    }
    const unsigned mode = vdp->registers->active[early];
    const ll_service sent = ll_input_stage_service_sent(&vdp->channel->input_stage);
    const unsigned format = format_for(sent, line->raster);
    if (format != VDP_FORMAT_OFF && format == ll_field_of(mode, VDP_MODE_FORMAT) &&
        first_complaint(vdp, early)) {
        VDP_DIAGNOSE(vdp, VDP_DIAG_MODE_OFFSET,
                     "line %u carries %s, but that mode is in %02Xh, which serves line %u; on 625 "
                     "lines the VDP counts 3 ahead, so write %02Xh to %02Xh",
                     line->number, ll_service_name(sent), early, line->number - VDP_LINES_AHEAD_625,
                     mode, line->mode_address);
    }
}

void ll_vdp_explain_switch(ll_vdp *vdp, const vdp_line *line, unsigned pixel) {
    if (!vdp->reported.switch_pixel) {
        vdp->reported.switch_pixel = true;
        VDP_DIAGNOSE(
            vdp, VDP_DIAG_SWITCH_IN_DATA,
            "line %u is lost, as the slicer changes mode at pixel %u, within the line's data; "
            "write 4Eh to CBh and 00h to CCh",
            line->number, pixel);
    }
}

void ll_vdp_explain_discard(ll_vdp *vdp, const vdp_line *line) {
    if (first_complaint(vdp, line->mode_address)) {
        VDP_DIAGNOSE(
            vdp, VDP_DIAG_DISCARDED,
            "line %u is sliced and thrown away, as its mode (%02Xh in %02Xh) sends data to "
            "the registers only, and this service has none; set bit 6",
            line->number, line->mode, line->mode_address);
    }
}

void ll_vdp_explain_stream(ll_vdp *vdp) {
    ll_status status = {.size = sizeof status};
    if (!vdp->reported.streamed || ll_is_set(vdp->registers, VDP_HOST_ACCESS) ||
        ll_channel_status(vdp->channel->chip, vdp->channel->number, &status) != LL_OK ||
        status.timing_codes) {
        return;
    }
    VDP_DIAGNOSE(
        vdp, VDP_DIAG_NO_ANCILLARY,
        "sliced data is lost, as CDh sends it to the video port, which carries ancillary data "
        "only in BT.656 mode; set 0Dh bits 2:0 to 111, or write 01h to CDh and read B0h");
}
