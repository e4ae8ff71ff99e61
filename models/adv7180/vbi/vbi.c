/* The slicers' turn on each line: hand over the last line's data, then slice the new one. */
#include "models/adv7180/adv.h"

#include <string.h>

static void announce(const ll_adv *adv, const ll_adv_sliced *sliced, unsigned route) {
    ll_vbi_line data = {
        .size = sizeof data, .service = ll_adv_library_service(sliced), .count = sliced->count};
    memcpy(data.data, sliced->data, sliced->count);
    ll_announce(
        adv->channel->chip, 1,
        (ll_event){
            .kind = LL_EVENT_PACKET, .address = sliced->line, .value = route, .data = &data});
}

/* A line has room for one packet. The ADV7183B's format shuts the VDP out. p.63. */
static void hand_over(ll_adv *adv) {
    ll_adv_vbi *vbi = &adv->vbi;
    const bool is_old_format = ll_is_set(&adv->main, ADV_GDE_SEL_OLD_ADF);
    const bool sends_new_format = !is_old_format && ll_is_set(&adv->sub, ADV_ADF_ENABLE);
    unsigned route = ll_adv_read_back(adv, &vbi->vdp) ? LL_PACKET_TO_REGISTERS : 0U;
    const bool system_2_sends =
        vbi->system_2.count != 0 && ll_adv_system_2_take(adv, &vbi->system_2);
    const ll_adv_sliced *sliced = vbi->vdp.count != 0 ? &vbi->vdp : &vbi->system_2;
    if (is_old_format && system_2_sends) {
        sliced = &vbi->system_2;
        ll_adv_frame_old_packet(adv, sliced, &vbi->packet);
    } else if (sends_new_format && (vbi->vdp.count != 0 || system_2_sends)) {
        ll_adv_frame_packet(adv, sliced, &vbi->packet);
    }
    route |= vbi->packet.length != 0 ? LL_PACKET_TO_STREAM : 0U;
    if (route != 0) {
        announce(adv, sliced, route);
    }
    vbi->vdp = vbi->system_2 = (ll_adv_sliced){0};
}

static bool can_be_lost(ll_adv_service service) {
    return service == ADV_VPS || (service >= ADV_WSS_CGMS && service <= ADV_GEMSTAR_2X);
}

static bool awaits_loss(const ll_adv_vbi *vbi) {
    return vbi->wss.is_present || vbi->shared.is_present;
}

void ll_adv_vbi_begin_line(ll_adv *adv) {
    ll_adv_vbi *vbi = &adv->vbi;
    if (vbi->packet.length != 0) {
        vbi->packet = (ll_adv_packet){0};
    }
    if (vbi->vdp.service != ADV_NO_SERVICE || vbi->system_2.service != ADV_NO_SERVICE) {
        hand_over(adv);
    }
    if (ll_raster_starts_field(ll_adv_raster(adv), ll_adv_now(adv)->line)) {
        ll_set(&adv->sub, ADV_TTXT_AVL, vbi->field_has_teletext);
        vbi->field_has_teletext = false;
        ll_adv_system_2_begin_field(adv);
    }
    if (adv->is_down || !(ll_adv_may_carry_data(adv) || awaits_loss(vbi))) {
        return;
    }
    ll_adv_vdp_slice(adv);
    ll_adv_system_2_slice(adv);
    /* Only content-based updating cares about a line without data. */
    if (vbi->vdp.count == 0 && !(awaits_loss(vbi) && can_be_lost(vbi->vdp.service))) {
        vbi->vdp = (ll_adv_sliced){0};
    }
    if (vbi->system_2.count == 0) {
        vbi->system_2 = (ll_adv_sliced){0};
    }
}

bool ll_adv_vbi_is_idle(const ll_adv *adv) {
    enum { OWN_LINES = 26 /* of a field; later ones share one assignment */ };
    const ll_adv_vbi *vbi = &adv->vbi;
    if (vbi->packet.length != 0 || vbi->vdp.service != ADV_NO_SERVICE ||
        vbi->system_2.service != ADV_NO_SERVICE) {
        return false;
    }
    const unsigned line = ll_adv_now(adv)->line;
    return !awaits_loss(vbi) || (line % (ll_adv_raster(adv)->lines / 2U + 1) > OWN_LINES &&
                                 !can_be_lost(ll_adv_assigned_service(adv, line)));
}

static void sliced_state(ll_state *state, const char *name, ll_adv_sliced *sliced) {
    ll_state_enter(state, name, 0);
    LL_STATE_RANGE(state, "service", sliced->service, 0, ADV_CAPTIONS);
    LL_STATE_RANGE(state, "count", sliced->count, 0, ADV_PAYLOAD_BYTES_MAX);
    LL_STATE_RANGE(state, "teletext_type", sliced->teletext_type, 0, 3);
    LL_STATE_BOOL(state, "is_625", sliced->is_625);
    LL_STATE_RANGE(state, "line", sliced->line, 0, LL_LINES_MAX);
    LL_STATE_ARRAY(state, "data", sliced->data);
    ll_state_leave(state);
}

static void presence_state(ll_state *state, const char *name, ll_adv_presence *presence) {
    ll_state_enter(state, name, 0);
    LL_STATE_BOOL(state, "is_present", presence->is_present);
    LL_STATE(state, "missed_lines", presence->missed_lines);
    ll_state_leave(state);
}

void ll_adv_vbi_state(ll_state *state, ll_adv_vbi *vbi) {
    ll_state_enter(state, "vbi", 0);
    sliced_state(state, "vdp", &vbi->vdp);
    sliced_state(state, "system_two", &vbi->system_2);
    LL_STATE_RANGE(state, "packet.length", vbi->packet.length, 0, ADV_PACKET_BYTES_MAX);
    LL_STATE_ARRAY(state, "packet.bytes", vbi->packet.bytes);
    presence_state(state, "wss", &vbi->wss);
    presence_state(state, "shared", &vbi->shared);
    LL_STATE_BOOL(state, "field_has_teletext", vbi->field_has_teletext);
    LL_STATE(state, "caption_fields", vbi->caption_fields);
    LL_STATE(state, "gemstar_fields", vbi->gemstar_fields);
    LL_STATE(state, "reported_services", vbi->reported_services);
    ll_state_leave(state);
}
