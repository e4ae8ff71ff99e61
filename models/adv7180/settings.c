/* From the registers to what they mean for the input stage and for the pins that float. */
#include "models/adv7180/adv.h"

enum { NO_CONNECTOR = -1 };

/* INSEL gives the format and, unless the multiplexer is set by hand, the pins. Tables 11, 12. */
static ll_adv_input input_of(const ll_registers *main) {
    enum { FIRST_S_VIDEO = 6, FIRST_COMPONENT = 9 };
    static const int8_t by_insel[16] = {0, -1, -1, 1, 2, -1, 0, -1, -1, 0, -1, -1, -1, -1, -1, -1};
    static const int8_t by_mux[8] = {-1, 0, -1, -1, 1, 2, -1, -1};
    const unsigned insel = ll_get(main, ADV_INSEL);
    const bool is_manual = ll_is_set(main, ADV_MAN_MUX_EN);
    const bool may_power_down = ll_is_set(main, ADV_MUX_PDN_OVERRIDE);
    const int luma = is_manual ? by_mux[ll_get(main, ADV_MUX0)] : by_insel[insel];
    const bool has_chroma_pin = (!is_manual || by_mux[ll_get(main, ADV_MUX1)] > 0) &&
                                !(may_power_down && ll_is_set(main, ADV_PWRDWN_MUX_1));
    const ll_adv_format format = insel >= FIRST_COMPONENT ? ADV_COMPONENT
                                 : insel >= FIRST_S_VIDEO ? ADV_S_VIDEO
                                                          : ADV_COMPOSITE;
    return (ll_adv_input){
        .format = format,
        .is_connected =
            luma != NO_CONNECTOR && !(may_power_down && ll_is_set(main, ADV_PWRDWN_MUX_0)),
        .has_chroma = format == ADV_COMPOSITE || (format == ADV_S_VIDEO && has_chroma_pin),
        .connector = (uint8_t)ll_max(luma, 0),
    };
}

/* VID_SEL from 4 on: table 21. */
enum { FIRST_FORCED = 4 };
static const struct {
    ll_standard standard;
    bool has_pedestal;
} forced[] = {
    {LL_NTSC, false},   {LL_NTSC, true},   {LL_PAL_60, false}, {LL_NTSC_443, false},
    {LL_PAL, false},    {LL_PAL, true},    {LL_PAL_M, false},  {LL_PAL_M, true},
    {LL_PAL_NC, false}, {LL_PAL_NC, true}, {LL_SECAM, false},  {LL_SECAM, true},
};

/* A forced standard, or those that 07h enables. Without a signal, a coast mode then chooses. */
static unsigned candidates(const ll_adv *adv) {
    enum { COAST_50_HZ = 1, COAST_60_HZ = 2 };
    const ll_registers *main = &adv->main;
    const unsigned selection = ll_get(main, ADV_VID_SEL);
    const unsigned coast = ll_adv_now(adv)->has_signal ? 0 : ll_get(main, ADV_VS_COAST_MODE);
    if (selection >= FIRST_FORCED) {
        return 1U << forced[selection - FIRST_FORCED].standard;
    }
    if (coast == COAST_50_HZ || coast == COAST_60_HZ) {
        return 1U << (coast == COAST_50_HZ ? LL_PAL : LL_NTSC);
    }
    const unsigned enabled =
        ll_get(main, ADV_AD_PAL_EN) << LL_PAL | ll_get(main, ADV_AD_NTSC_EN) << LL_NTSC |
        ll_get(main, ADV_AD_PALM_EN) << LL_PAL_M | ll_get(main, ADV_AD_PALN_EN) << LL_PAL_NC |
        ll_get(main, ADV_AD_N443_EN) << LL_NTSC_443 | ll_get(main, ADV_AD_SECAM_EN) << LL_SECAM |
        ll_get(main, ADV_AD_P60_EN) << LL_PAL_60;
    return enabled != 0 ? enabled : 1U << LL_NTSC;
}

/* In autodetection, VID_SEL's bit 0 gives NTSC a pedestal and its bit 1 gives PAL one. */
static bool has_pedestal(const ll_adv *adv) {
    const unsigned selection = ll_get(&adv->main, ADV_VID_SEL);
    if (selection >= FIRST_FORCED) {
        return forced[selection - FIRST_FORCED].has_pedestal;
    }
    return ll_adv_now(adv)->standard != LL_SECAM && (selection >> ll_adv_is_625(adv) & 1U) != 0;
}

/* Table 44's percentages, in dB below the nominal burst. */
static uint8_t killer_db(const ll_adv *adv) {
    static const uint8_t thresholds_db[2][8] = {{46, 36, 32, 28, 21, 16, 10, 28},
                                                {80, 26, 23, 22, 20, 16, 10, 22}};
    return thresholds_db[ll_adv_now(adv)->standard == LL_SECAM][ll_get(&adv->main, ADV_CKILLTHR)];
}

/* Figure 22, in thousandths at every 250 kHz: SH1 to SH5, and the wide filter. */
enum { CHROMA_STEP_KHZ = 250, CHROMA_POINTS = 14 };
static const int16_t chroma_curves[][CHROMA_POINTS] = {
    {1000, 947, 818, 624, 413, 237, 117, 42, 9, 0, 0, 0, 0, 0},
    {1000, 1000, 976, 942, 831, 682, 490, 299, 147, 55, 11, 0, 0, 0},
    {1000, 1000, 1000, 1000, 930, 841, 704, 521, 356, 205, 86, 25, 2, 0},
    {1000, 1000, 1000, 1000, 1000, 953, 895, 778, 615, 438, 245, 110, 33, 4},
    {1000, 1000, 1000, 1000, 1000, 1000, 953, 895, 789, 634, 450, 262, 123, 41},
    {1000, 1000, 1000, 1000, 976, 953, 976, 1000, 1043, 1065, 1027, 905, 684, 441},
};

/* Only NTSC itself uses 38h. The notches' widths are 3 dB down in figures 20 and 21. The automatic
 * chroma filters, of 1.5 and 2.17 MHz, have the widths of SH3 and SH5. */
static void choose_filters(const ll_adv *adv, ll_input_config *config) {
    enum { COMB_OFF = 4, AUTO_WIDE_NOTCH = 0, FIRST_NOTCH = 20, LAST_NOTCH = 30 };
    static const uint8_t curve_by_csfm[] = {2, 4, 0, 1, 2, 3, 4, 5};
    static const bool is_wide_notch[] = {0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1};
    static const uint16_t trap_khz[2][2] = {{1600, 2900}, {1300, 2400}}; /* by 625, then by wide */
    const ll_registers *main = &adv->main;
    const bool is_ntsc = ll_adv_now(adv)->standard == LL_NTSC;
    const unsigned luma = ll_get(main, is_ntsc ? ADV_YCMN : ADV_YCMP);
    const unsigned chroma = ll_get(main, is_ntsc ? ADV_CCMN : ADV_CCMP);
    const unsigned shaping = ll_get(main, ADV_YSFM);
    const bool is_notch = shaping >= FIRST_NOTCH && shaping <= LAST_NOTCH;
    const bool is_wide =
        is_notch ? is_wide_notch[shaping - FIRST_NOTCH] : shaping == AUTO_WIDE_NOTCH;
    config->luma_comb = luma != COMB_OFF && !is_notch;
    config->chroma_comb = chroma != COMB_OFF;
    config->adaptive_comb = luma < COMB_OFF || chroma < COMB_OFF;
    config->trap[0] = config->trap[1] = ll_notch(trap_khz[ll_adv_is_625(adv)][is_wide]);
    config->chroma = (ll_response){.gains = chroma_curves[curve_by_csfm[ll_get(main, ADV_CSFM)]],
                                   .count = CHROMA_POINTS,
                                   .step_khz = CHROMA_STEP_KHZ};
}

static ll_input_config input_config_of(const ll_adv *adv) {
    static const ll_gain_mode luma_gains[8] = {
        [ADV_LAGC_MANUAL] = LL_GAIN_FIXED, [ADV_LAGC_FROZEN] = LL_GAIN_HOLD};
    static const ll_gain_mode chroma_gains[] = {LL_GAIN_FIXED, LL_GAIN_FIXED, LL_GAIN_AUTO,
                                                LL_GAIN_HOLD};
    const ll_registers *main = &adv->main;
    const ll_killer_mode killer = ll_is_set(main, ADV_CKE) ? LL_KILLER_AUTO : LL_KILLER_NEVER;
    ll_input_config config = {
        .running = !adv->is_down && adv->input.is_connected,
        .connector = adv->input.connector,
        .s_video = adv->input.format != ADV_COMPOSITE,
        .candidates = (uint8_t)candidates(adv),
        .killer = adv->input.has_chroma ? killer : LL_KILLER_ALWAYS,
        .killer_db = killer_db(adv),
        .gain = luma_gains[ll_get(main, ADV_LAGC)],
        .offset = ll_is_set(main, ADV_DCFE) ? LL_GAIN_HOLD : LL_GAIN_AUTO,
        .chroma_gain = chroma_gains[ll_get(main, ADV_CAGC)],
        .limit_peaks = ll_get(main, ADV_LAGC) == ADV_LAGC_PEAK_WHITE,
        .pedestal = has_pedestal(adv),
        .protection_on_frames = 1,
        .protection_off_frames = 1,
    };
    choose_filters(adv, &config);
    return config;
}

/* TOD floats the port, the sync pins and SFL, but TIM_OE keeps the sync pins. pp.18, 19. */
void ll_adv_refresh_port(ll_adv *adv) {
    const ll_registers *main = &adv->main;
    const bool interrupt = ll_adv_interrupt_is_active(adv);
    ll_pins driven = 0;
    if (!ll_is_set(main, ADV_TOD)) {
        driven |= LL_DATA_FLOATS | LL_DATA_B_FLOATS | LL_FLOATS(LL_PIN_AUX);
    }
    if (!ll_is_set(main, ADV_TOD) || ll_is_set(main, ADV_TIM_OE)) {
        driven |= LL_FLOATS(LL_PIN_HSYNC | LL_PIN_VSYNC);
    }
    if (!ll_is_set(main, ADV_TRI_LLC)) {
        driven |= LL_FLOATS(LL_PIN_CLK);
    }
    const unsigned drive = ll_get(&adv->sub, ADV_INTRQ_OP_SEL);
    if (interrupt || drive == ADV_INTRQ_ACTIVE_LOW || drive == ADV_INTRQ_ACTIVE_HIGH) {
        driven |= LL_FLOATS(LL_PIN_INTREQ);
    }
    adv->channel->port = adv->is_down ? LL_ALL_FLOAT : LL_ALL_FLOAT & ~driven;
    adv->channel->event_clock = adv->pulse_end_clock != 0 ? adv->pulse_end_clock : LL_NEVER;
    ll_channel_interrupt(adv->channel, interrupt);
}

/* All that the settings depend on in a line's status. */
static unsigned kind_of_signal(const ll_line_status *now) {
    return (unsigned)now->standard << 2 | (unsigned)now->has_signal << 1 | now->is_vcr;
}

static void derive(ll_adv *adv) {
    adv->derived_for = kind_of_signal(ll_adv_now(adv));
    adv->channel->input_stage.config = input_config_of(adv);
    ll_adv_plan_timing(adv);
    ll_adv_plan_picture(adv);
}

void ll_adv_follow_signal(ll_adv *adv) {
    if (adv->derived_for != kind_of_signal(ll_adv_now(adv))) {
        derive(adv);
    }
}

/* PDBP chooses whether the pin or the bit powers the chip down. p.18. */
void ll_adv_refresh(ll_adv *adv) {
    const ll_pins inputs = ll_chip_inputs(adv->channel->chip);
    const bool is_powered_down = ll_is_set(&adv->main, ADV_PDBP) ? ll_is_set(&adv->main, ADV_PWRDWN)
                                                                 : (inputs & LL_PIN_PDN) == 0;
    adv->is_down = is_powered_down || (inputs & LL_PIN_RESETB) == 0;
    if (is_powered_down) {
        ll_assume(adv->channel->chip, ADV_ASSUMES(POWER_DOWN));
    }
    adv->input = input_of(&adv->main);
    derive(adv);
    ll_adv_refresh_port(adv);
}
