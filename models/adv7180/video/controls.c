/* What the picture registers mean for the pixels. */
#include "models/adv7180/adv.h"

enum {
    GAIN_MOST = 4095,
    CHROMA_UNITY_CODE = 650, /* equation 2 */
    CONTROL_UNITY = 128,
    /* A step of brightness is 30/128 IRE, and one of a chroma offset is 312/128 mV. */
    BRIGHTNESS_STEP = LL_GAIN_UNITY * 30 * (LL_WHITE - LL_BLACK) / (100 * 128),
    OFFSET_STEP = LL_GAIN_UNITY * 312 * 224 / (700 * 128),
};

/* Equation 1. */
static int32_t luma_unity_code(const ll_adv *adv) {
    return ll_adv_is_625(adv) ? 1535 : 1470;
}

static unsigned gain_code(int32_t gain, int32_t unity_code) {
    return (unsigned)ll_min((gain * unity_code + LL_GAIN_UNITY / 2) / LL_GAIN_UNITY, GAIN_MOST);
}

/* The input stage applies automatic gains. A manual one is applied here, to its fixed gain. */
static int32_t manual_luma_gain(const ll_adv *adv) {
    const int32_t code = (int32_t)ll_adv_split(adv, ADV_LMG_HIGH, ADV_LMG_LOW);
    const bool is_manual = ll_get(&adv->main, ADV_LAGC) == ADV_LAGC_MANUAL;
    return is_manual ? code * LL_GAIN_UNITY / luma_unity_code(adv) : LL_GAIN_UNITY;
}

static int32_t manual_chroma_gain(const ll_adv *adv) {
    const int32_t code = (int32_t)ll_adv_split(adv, ADV_CMG_HIGH, ADV_CMG_LOW);
    const unsigned mode = ll_get(&adv->main, ADV_CAGC);
    return mode == ADV_CAGC_MANUAL    ? code * LL_GAIN_UNITY / CHROMA_UNITY_CODE
           : mode == ADV_CAGC_AS_LUMA ? manual_luma_gain(adv)
                                      : LL_GAIN_UNITY;
}

unsigned ll_adv_luma_gain(const ll_adv *adv) {
    return ll_get(&adv->main, ADV_LAGC) == ADV_LAGC_MANUAL
               ? ll_adv_split(adv, ADV_LMG_HIGH, ADV_LMG_LOW)
               : gain_code(ll_adv_now(adv)->gain, luma_unity_code(adv));
}

unsigned ll_adv_chroma_gain(const ll_adv *adv) {
    const ll_line_status *now = ll_adv_now(adv);
    if (ll_get(&adv->main, ADV_CAGC) == ADV_CAGC_MANUAL) {
        return ll_adv_split(adv, ADV_CMG_HIGH, ADV_CMG_LOW);
    }
    const int64_t gain = (int64_t)now->gain * now->chroma_gain * manual_chroma_gain(adv) /
                         ((int64_t)LL_GAIN_UNITY * LL_GAIN_UNITY);
    return gain_code((int32_t)(gain < UINT16_MAX ? gain : UINT16_MAX), CHROMA_UNITY_CODE);
}

/* Scales about `pivot`, adds `offset` and rounds. */
static ll_adv_level level_of(int32_t pivot, int32_t gain, int32_t offset) {
    return (ll_adv_level){gain, pivot * (LL_GAIN_UNITY - gain) + offset + LL_GAIN_UNITY / 2};
}

/* A saturation of 0 is -42 dB, which is 1/128. Table 25. */
static ll_adv_level chroma_level(const ll_adv *adv, ll_field_id saturation, ll_field_id offset) {
    const int32_t gain = ll_max((int32_t)ll_get(&adv->main, saturation), 1);
    return level_of(LL_NO_COLOUR, manual_chroma_gain(adv) * gain / CONTROL_UNITY,
                    ((int32_t)ll_get(&adv->main, offset) - CONTROL_UNITY) * OFFSET_STEP);
}

static ll_controls limits_of(const ll_registers *main) {
    enum { CHROMA_MOST = 240 };
    ll_controls limits = ll_neutral_controls;
    if (!ll_is_set(main, ADV_RANGE)) {
        limits.luma_least = limits.chroma_least = LL_BLACK;
        limits.luma_most = LL_WHITE;
        limits.chroma_most = CHROMA_MOST;
    }
    return limits;
}

/* The shared kernel has a luma gain in 128ths and one chroma gain, both up to 2, and no chroma
 * offset. Where that is not enough, it only turns the hue, and a second pass sets the levels. */
static void plan_controls(ll_adv *adv) {
    enum { GAIN_STEP = LL_GAIN_UNITY / LL_LUMA_UNITY };
    const ll_registers *main = &adv->main;
    ll_adv_picture *picture = &adv->picture;
    const int32_t contrast = (int32_t)ll_get(main, ADV_CON);
    const int32_t gain = (manual_luma_gain(adv) * contrast + LL_GAIN_UNITY / 2) / LL_GAIN_UNITY;
    picture->luma =
        level_of(LL_BLACK, gain * GAIN_STEP, ll_signed(ll_get(main, ADV_BRI), 8) * BRIGHTNESS_STEP);
    picture->cb = chroma_level(adv, ADV_SD_SAT_CB, ADV_SD_OFF_CB);
    picture->cr = chroma_level(adv, ADV_SD_SAT_CR, ADV_SD_OFF_CR);
    picture->limits = limits_of(main);
    picture->needs_levels = gain > UINT8_MAX || picture->cb.gain != picture->cr.gain ||
                            picture->cb.gain >= 2 * LL_GAIN_UNITY || ll_is_set(main, ADV_SWPC) ||
                            ll_get(main, ADV_SD_OFF_CB) != CONTROL_UNITY ||
                            ll_get(main, ADV_SD_OFF_CR) != CONTROL_UNITY;

    /* A step of the hue is 1/512 of a turn, backwards. Table 30. */
    const int32_t hue =
        ll_adv_now(adv)->standard == LL_SECAM ? 0 : ll_signed(ll_get(main, ADV_HUE), 8);
    picture->controls = picture->needs_levels ? ll_neutral_controls : picture->limits;
    ll_controls_set_chroma(&picture->controls,
                           picture->needs_levels ? LL_CHROMA_UNITY : picture->cb.gain,
                           (uint32_t)-hue << 23);
    if (!picture->needs_levels) {
        picture->controls.luma_gain = (uint8_t)gain;
        picture->controls.luma_offset =
            (int16_t)(picture->luma.offset / GAIN_STEP + 128 * (gain - LL_LUMA_UNITY));
    }
}

/* A filter in YSFM serves every signal. Otherwise a good one has WYSFM's, if that is enabled.
 * Figure 17. */
static unsigned svhs_filter(const ll_adv *adv) {
    enum { FIRST_SVHS_CODE = 2 };
    unsigned code = ll_get(&adv->main, ADV_YSFM);
    if (code < FIRST_SVHS_CODE && ll_is_set(&adv->main, ADV_WYSFMOVR) && !ll_adv_now(adv)->is_vcr) {
        code = ll_get(&adv->main, ADV_WYSFM);
    }
    const bool is_svhs = code >= FIRST_SVHS_CODE && code - 1 <= ADV_WIDEST_SVHS;
    return is_svhs ? code - 1 : ADV_WIDEST_SVHS;
}

/* Tables 59 and 60, less the values that align each format. p.41. */
static void plan_delays(ll_adv *adv) {
    static const int32_t aligned_luma_clocks[] = {0, 1, 1};
    static const int32_t aligned_chroma_codes[] = {3, 5, 6};
    const ll_registers *main = &adv->main;
    const ll_adv_format format = adv->input.format;
    adv->picture.luma_delay_clocks = adv->picture.chroma_delay_pairs = 0;
    if (!ll_is_set(main, ADV_AUTO_PDC_EN)) {
        adv->picture.luma_delay_clocks =
            ll_signed(ll_get(main, ADV_LTA), 2) - aligned_luma_clocks[format];
        adv->picture.chroma_delay_pairs =
            (int32_t)ll_get(main, ADV_CTA) - aligned_chroma_codes[format];
    }
}

/* EBh and ECh each hold four lines: NTSC's odd and even one, then PAL's. p.94. */
static void plan_vbi_end(const ll_adv *adv, unsigned address, uint16_t first_lines[2]) {
    static const uint16_t earliest_lines[] = {20, 282, 22, 335};
    for (unsigned field = 0; field < 2; field++) {
        const unsigned index = (ll_adv_is_625(adv) ? 2 : 0) + field;
        first_lines[field] =
            (uint16_t)(earliest_lines[index] + (adv->main.active[address] >> (6 - 2 * index) & 3U));
    }
}

void ll_adv_plan_picture(ll_adv *adv) {
    ll_adv_picture *picture = &adv->picture;
    plan_controls(adv);
    plan_delays(adv);
    plan_vbi_end(adv, ADV_VBLANK_1, picture->first_filtered_line);
    plan_vbi_end(adv, ADV_VBLANK_2, picture->first_colour_line);
    ll_adv_luma_design(&picture->luma_filter, svhs_filter(adv),
                       ll_get(&adv->main, ADV_PEAKING_GAIN));
    picture->is_plain = picture->luma_filter.is_flat && !picture->needs_levels &&
                        picture->luma_delay_clocks == 0 && picture->chroma_delay_pairs == 0;
}
