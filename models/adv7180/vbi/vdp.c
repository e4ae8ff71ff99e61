/* The VDP's line assignment: which service it looks for on each line. pp.49-51. */
#include "models/adv7180/adv.h"

enum { LINE_REGISTERS = 20, LAST_REGISTER = LINE_REGISTERS - 1, NO_REGISTER = -1 };

/* Table 66, as the values of 64h-77h that would say the same. */
static const uint8_t defaults_625[LINE_REGISTERS] = {0x02, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11,
                                                     0x11, 0x11, 0x11, 0x11, 0x22, 0x00, 0x00,
                                                     0x33, 0x11, 0x11, 0x77, 0x41, 0x11};
static const uint8_t defaults_525[LINE_REGISTERS] = {0x00, 0x55, 0x55, 0x55, 0x00, 0x00, 0x01,
                                                     0x11, 0x11, 0x11, 0x11, 0x33, 0x11, 0x33,
                                                     0x11, 0x11, 0x11, 0x44, 0x77, 0x11};

/* The register, from 64h, that has a line. With 625 lines it is the line in its field less 5. With
 * 525 it is that less 3, but lines 23 to 25 come first. The last one has the rest. Table 68. */
static int32_t register_of(const ll_raster *raster, unsigned line, unsigned field) {
    const int32_t in_field = (int32_t)(line - field * (raster->lines / 2U + 1));
    const int32_t first_line = (raster->lines == 625 ? 6 : 10) - (int32_t)field;
    if (in_field < first_line || line > raster->last_active_line[field]) {
        return NO_REGISTER;
    }
    if (raster->lines == 525 && in_field >= 23 && in_field <= 25) {
        return in_field - 22;
    }
    return ll_min(in_field - (raster->lines == 625 ? 5 : 3), LAST_REGISTER);
}

ll_adv_service ll_adv_assigned_service(const ll_adv *adv, unsigned line) {
    const ll_raster *raster = ll_adv_raster(adv);
    const unsigned field = line >= raster->field_line[1];
    const int32_t index = register_of(raster, line, field);
    if (index == NO_REGISTER) {
        return ADV_NO_SERVICE;
    }
    const uint8_t *defaults = raster->lines == 625 ? defaults_625 : defaults_525;
    const unsigned value = ll_is_set(&adv->sub, ADV_MAN_LINE_PGM)
                               ? adv->sub.active[ADV_VDP_LINE_FIRST + index]
                               : defaults[index];
    const unsigned code = ll_field_of(value, field == 0 ? ADV_VBI_DATA_ODD : ADV_VBI_DATA_EVEN);
    return code <= ADV_CAPTIONS ? (ll_adv_service)code : ADV_NO_SERVICE;
}

/* Says once for each service that the source sends it where the VDP looks for something else. A
 * driver that assigns the lines itself may mean to leave some out. */
static void explain_miss(ll_adv *adv) {
    const ll_adv_sliced *sliced = &adv->vbi.vdp;
    if (!ll_is_set(&adv->sub, ADV_ADF_ENABLE) || !ll_adv_is_locked(adv) ||
        (sliced->service == ADV_NO_SERVICE && ll_is_set(&adv->sub, ADV_MAN_LINE_PGM))) {
        return;
    }
    const ll_service sent = ll_input_stage_service_sent(&adv->channel->input_stage);
    const ll_service sought = ll_adv_library_service(sliced);
    if (sent == LL_SERVICE_NONE || sent >= LL_SERVICE_CUSTOM || sent == sought ||
        (adv->vbi.reported_services >> sent & 1U) != 0) {
        return;
    }
    adv->vbi.reported_services |= (uint16_t)(1U << sent);
    ll_diagnose(adv->channel->chip, 1, ADV_DIAGNOSTIC(SERVICE_NOT_ASSIGNED),
                "line %u carries %s, but its service in the VDP is %s; assign the lines in 64h-77h "
                "of the sub map, and the teletext system in 60h",
                ll_adv_now(adv)->line, ll_service_name(sent), ll_service_name(sought));
}

void ll_adv_vdp_slice(ll_adv *adv) {
    ll_adv_sliced *sliced = &adv->vbi.vdp;
    const ll_adv_service service = ll_adv_assigned_service(adv, ll_adv_now(adv)->line);
    if (service != ADV_NO_SERVICE && ll_adv_slice(adv, service, sliced)) {
        return;
    }
    if (service == ADV_GEMSTAR_2X && ll_is_set(&adv->sub, ADV_AUTO_DETECT_GS_TYPE) &&
        ll_adv_slice(adv, ADV_GEMSTAR_1X, sliced)) {
        return;
    }
    explain_miss(adv);
}
