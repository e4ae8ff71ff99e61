/* VBI System 2, the older slicer, which knows only captions and Gemstar. pp.63-69. */
#include "models/adv7180/adv.h"

enum { FIELDS_TO_LOSS = 3, ENABLE_BITS = 16 };

static bool is_caption_line(const ll_adv_sliced *place) {
    return ll_adv_field_line(place) == (place->is_625 ? 22U : 21U);
}

/* A field's 16 enable bits begin with line 10, or with 625 lines with line 8, where only the
 * caption line's is valid. Tables 93 and 94. */
static bool is_enabled(const ll_adv *adv, const ll_adv_sliced *place) {
    const unsigned bit = ll_adv_field_line(place) - (place->is_625 ? 8 : 10);
    const unsigned enables = ll_adv_sliced_field(place) == 0
                                 ? ll_adv_split(adv, ADV_GDECOL_HIGH, ADV_GDECOL_LOW)
                                 : ll_adv_split(adv, ADV_GDECEL_HIGH, ADV_GDECEL_LOW);
    return bit < ENABLE_BITS && (enables >> bit & 1U) != 0 &&
           (!place->is_625 || is_caption_line(place));
}

void ll_adv_system_2_slice(ll_adv *adv) {
    const ll_adv_sliced place = {.is_625 = ll_adv_is_625(adv), .line = ll_adv_now(adv)->line};
    ll_adv_sliced *sliced = &adv->vbi.system_2;
    const bool takes_gemstar = !place.is_625 && is_enabled(adv, &place);
    if (takes_gemstar && ll_adv_slice(adv, ADV_GEMSTAR_2X, sliced)) {
        return;
    }
    if (is_caption_line(&place) && adv->vbi.vdp.service == ADV_CAPTIONS) {
        *sliced = adv->vbi.vdp;
    } else if (is_caption_line(&place)) {
        (void)ll_adv_slice(adv, ADV_CAPTIONS, sliced);
    } else if (takes_gemstar) {
        (void)ll_adv_slice(adv, ADV_GEMSTAR_1X, sliced);
    }
}

bool ll_adv_system_2_take(ll_adv *adv, const ll_adv_sliced *sliced) {
    if (sliced->service == ADV_CAPTIONS) {
        ll_set(&adv->main, ADV_CCAP_BYTE, sliced->data[0]);
        ll_set(&adv->main, ADV_CCAP_BYTE + LL_ELEMENT(1), sliced->data[1]);
        ll_set(&adv->sub, ADV_CCAPD, 1);
        adv->vbi.caption_fields = FIELDS_TO_LOSS;
        ll_adv_raise(adv, ADV_CCAPD_Q);
    } else {
        ll_set(&adv->main, ADV_GEMD, 1);
        adv->vbi.gemstar_fields = FIELDS_TO_LOSS;
        ll_adv_raise(adv, ADV_GEMD_Q);
    }
    return is_enabled(adv, sliced);
}

void ll_adv_system_2_begin_field(ll_adv *adv) {
    ll_adv_vbi *vbi = &adv->vbi;
    vbi->caption_fields = (uint8_t)ll_max(vbi->caption_fields - 1, 0);
    vbi->gemstar_fields = (uint8_t)ll_max(vbi->gemstar_fields - 1, 0);
    ll_set(&adv->sub, ADV_CCAPD, vbi->caption_fields != 0);
    ll_set(&adv->main, ADV_GEMD, vbi->gemstar_fields != 0);
}
