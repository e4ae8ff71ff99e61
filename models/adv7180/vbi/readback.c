/* The VDP's read-back registers, with their "available" bits and interrupts. pp.56-63. */
#include "emu/vbi/format.h"
#include "models/adv7180/adv.h"

enum { GROUP_BYTES_MAX = 13, LINES_TO_LOSS = 4 };

/* I2C_GS_VPS_PDC_UTC: table 81. */
typedef enum shared_choice { SHARED_GEMSTAR, SHARED_VPS, SHARED_PDC, SHARED_UTC } shared_choice;

typedef struct register_group {
    uint8_t address, count;
    ll_field_id available, event;
    ll_field_id only_on_change; /* 0 if the group has no content-based updating */
} register_group;

static const register_group captions = {ADV_VDP_CCAP_DATA, 2, ADV_CC_AVL, ADV_VDP_CCAPD_Q, 0};
static const register_group vitc = {ADV_VDP_VITC_DATA, 10, ADV_VITC_AVL, ADV_VDP_VITC_Q, 0};
static const register_group wss = {ADV_VDP_CGMS_WSS_DATA, 3, ADV_CGMS_WSS_AVL,
                                   ADV_VDP_CGMS_WSS_CHNGD_Q, ADV_WSS_CGMS_CB_CHANGE};
static const register_group shared = {ADV_VDP_SHARED_DATA, GROUP_BYTES_MAX, ADV_GS_PDC_VPS_UTC_AVL,
                                      ADV_VDP_GS_VPS_PDC_UTC_CHNG_Q, ADV_GS_VPS_PDC_UTC_CB_CHANGE};

/* A group takes no new data until the host has cleared its "available" bit. */
static bool store(ll_adv *adv, const register_group *group, const uint8_t *bytes) {
    if (ll_is_set(&adv->sub, group->available)) {
        return false;
    }
    for (unsigned i = 0; i < group->count; i++) {
        ll_set(&adv->sub, LL_FIELD_ID(group->address + i, 7U, 0U), bytes[i]);
    }
    ll_set(&adv->sub, group->available, 1);
    ll_adv_raise(adv, group->event);
    return true;
}

static bool holds(const ll_adv *adv, const register_group *group, const uint8_t *bytes) {
    unsigned same = 0;
    while (same < group->count && adv->sub.active[group->address + same] == bytes[same]) {
        same++;
    }
    return same == group->count;
}

/* With content-based updating, data is stored only when it begins or changes. */
static bool offer(ll_adv *adv, const register_group *group, ll_adv_presence *presence,
                  const uint8_t *bytes) {
    presence->missed_lines = 0;
    if (ll_is_set(&adv->sub, group->only_on_change) && presence->is_present &&
        holds(adv, group, bytes)) {
        return false;
    }
    const bool is_stored = store(adv, group, bytes);
    presence->is_present |= is_stored;
    return is_stored;
}

/* It also stores zeros once four assigned lines in a row have had no data. */
static void miss(ll_adv *adv, const register_group *group, ll_adv_presence *presence) {
    static const uint8_t zeros[GROUP_BYTES_MAX] = {0};
    if (!presence->is_present) {
        return;
    }
    presence->missed_lines = (uint8_t)ll_min(presence->missed_lines + 1, LINES_TO_LOSS);
    if (presence->missed_lines == LINES_TO_LOSS &&
        (!ll_is_set(&adv->sub, group->only_on_change) || store(adv, group, zeros))) {
        *presence = (ll_adv_presence){0};
    }
}

/* Whether the shared registers are set to this line's VPS or Gemstar. */
static bool is_chosen(const ll_adv *adv, ll_adv_service service) {
    const unsigned choice = ll_get(&adv->sub, ADV_I2C_GS_VPS_PDC_UTC);
    return service == ADV_VPS ? choice == SHARED_VPS
                              : choice == SHARED_GEMSTAR &&
                                    (service == ADV_GEMSTAR_1X || service == ADV_GEMSTAR_2X);
}

/* Packet 8/30 has UTC in format 1 and PDC in format 2. */
static bool take_teletext(ll_adv *adv, const ll_adv_sliced *sliced, const uint8_t *bytes) {
    enum { BYTE_13 = 9 };
    const unsigned choice = ll_get(&adv->sub, ADV_I2C_GS_VPS_PDC_UTC);
    adv->vbi.field_has_teletext = true;
    ll_set(&adv->sub, ADV_TTXT_AVL, 1);
    return choice >= SHARED_PDC && ll_adv_library_service(sliced) == LL_SERVICE_TELETEXT_B &&
           ll_adv_service_data_format(sliced->data) == (choice == SHARED_UTC ? 1U : 2U) &&
           offer(adv, &shared, &adv->vbi.shared, bytes + BYTE_13);
}

static bool take(ll_adv *adv, const ll_adv_sliced *sliced) {
    uint8_t bytes[ADV_PAYLOAD_BYTES_MAX];
    ll_adv_data_bytes(adv, sliced, bytes);
    switch (sliced->service) {
    case ADV_TELETEXT:
        return take_teletext(adv, sliced, bytes);
    case ADV_WSS_CGMS:
        return offer(adv, &wss, &adv->vbi.wss, (const uint8_t[]){bytes[2], bytes[1], bytes[0]});
    case ADV_VITC:
        bytes[ADV_VDP_VITC_CALC_CRC - ADV_VDP_VITC_DATA] = ll_vitc_crc(bytes);
        return store(adv, &vitc, bytes);
    case ADV_CAPTIONS:
        if (!ll_is_set(&adv->sub, ADV_CC_AVL)) {
            ll_set(&adv->sub, ADV_CC_EVEN_FIELD, ll_adv_sliced_field(sliced));
        }
        return store(adv, &captions, bytes);
    default:
        if (!is_chosen(adv, sliced->service) || !offer(adv, &shared, &adv->vbi.shared, bytes)) {
            return false;
        }
        ll_set(&adv->sub, ADV_GS_DATA_TYPE, sliced->service == ADV_GEMSTAR_2X);
        return true;
    }
}

bool ll_adv_read_back(ll_adv *adv, const ll_adv_sliced *sliced) {
    if (sliced->count != 0) {
        return take(adv, sliced);
    }
    if (sliced->service == ADV_WSS_CGMS) {
        miss(adv, &wss, &adv->vbi.wss);
    } else if (is_chosen(adv, sliced->service)) {
        miss(adv, &shared, &adv->vbi.shared);
    }
    return false;
}
