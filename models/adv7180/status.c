/* The status registers, the counts that steady them, and the events that their changes are. */
#include "models/adv7180/adv.h"

#include <stdlib.h>

enum {
    COLOUR_KILL_LINES = 128, /* p.34 */
    SUBCARRIER_TOLERANCE_STEP = (int)((INT64_C(200) << 32) / LL_CLOCK_HZ),
};

/* The flag takes the condition's value once that has differed from it for `lines` in a row. */
static void filter(ll_adv_filtered_flag *flag, bool condition, uint32_t lines) {
    if (condition == flag->is_set || ++flag->lines >= lines) {
        *flag = (ll_adv_filtered_flag){condition, 0};
    }
}

/* SRLS chooses the raw lock, FSCLE adds the subcarrier, and CIL and COL count lines. Figure 15. */
static void count_lock(ll_adv *adv, bool has_subcarrier) {
    static const uint32_t counts[] = {1, 2, 5, 10, 100, 500, 1000, 100000};
    const ll_registers *main = &adv->main;
    const bool has_syncs =
        ll_is_set(main, ADV_SRLS) ? ll_adv_now(adv)->horizontal_lock : ll_adv_is_locked(adv);
    const bool is_raw_lock = has_syncs && (has_subcarrier || !ll_is_set(main, ADV_FSCLE));
    filter(&adv->in_lock, is_raw_lock, counts[ll_get(main, is_raw_lock ? ADV_CIL : ADV_COL)]);
}

bool ll_adv_runs_free(const ll_adv *adv) {
    return ll_is_set(&adv->main, ADV_DEF_VAL_EN) ||
           (ll_is_set(&adv->main, ADV_DEF_VAL_AUTO_EN) && !ll_adv_is_locked(adv));
}

/* Stores a status field, and raises `event` if it changed. */
static inline void track(ll_adv *adv, ll_registers *file, ll_field_id field, unsigned value,
                         ll_field_id event) {
    if (ll_get(file, field) != value) {
        ll_set(file, field, value);
        ll_adv_raise(adv, event);
    }
}

static bool has_odd_lines(const ll_line_status *now) {
    const int32_t nominal_hz = LL_CLOCK_HZ / (now->is_50_hz ? 1728 : 1716);
    const int32_t error_hz = (int32_t)(now->measured_line_hz % LL_CLOCK_HZ) - nominal_hz;
    return now->is_unsteady || (now->measured_line_hz != 0 && abs(error_hz) > nominal_hz / 1000);
}

static bool has_odd_subcarrier(const ll_line_status *now) {
    const int64_t error =
        (int64_t)now->subcarrier_step - ll_standards[now->standard].subcarrier_step;
    return llabs(error) > SUBCARRIER_TOLERANCE_STEP;
}

static void update_status_1(ll_adv *adv, bool has_subcarrier) {
    /* Table 17. */
    static const uint8_t results[LL_STANDARD_COUNT] = {
        [LL_NTSC] = 0, [LL_NTSC_443] = 1, [LL_PAL_M] = 2, [LL_PAL_60] = 3,
        [LL_PAL] = 4,  [LL_SECAM] = 5,    [LL_PAL_NC] = 6};
    const ll_line_status *now = ll_adv_now(adv);
    ll_registers *main = &adv->main;
    count_lock(adv, has_subcarrier);
    const bool in_lock = adv->in_lock.is_set;
    if (!in_lock && ll_is_set(main, ADV_IN_LOCK)) {
        ll_set(main, ADV_LOST_LOCK, 1);
    }
    track(adv, main, ADV_IN_LOCK, in_lock, in_lock ? ADV_SD_LOCK_Q : ADV_SD_UNLOCK_Q);
    track(adv, main, ADV_AD_RESULT, results[now->standard], ADV_SD_AD_CHNG_Q);

    const bool may_kill = ll_is_set(main, ADV_CKE) && adv->input.format != ADV_COMPONENT;
    filter(&adv->colour_kill, may_kill && now->colour_killed,
           may_kill && adv->was_locked ? COLOUR_KILL_LINES : 1);
    adv->was_locked = now->vertical_lock;
    ll_set(main, ADV_COL_KILL, adv->colour_kill.is_set);
    ll_set(main, ADV_FSC_LOCK, has_subcarrier);
    ll_set(main, ADV_FOLLOW_PW, now->peak_white && adv->channel->input_stage.config.limit_peaks);
}

/* MV_INTRQ_SEL has a bit for pseudo syncs and one for colour stripes. p.96. */
static unsigned protection_of_interest(const ll_adv *adv) {
    const unsigned found = ll_get(&adv->main, ADV_MV_PS_DET) | ll_get(&adv->main, ADV_MVCS_DET)
                                                                   << 1;
    return found & ll_get(&adv->sub, ADV_MV_INTRQ_SEL);
}

static void update_status_2(ll_adv *adv) {
    enum { TYPE_3_LINES = 4 };
    const ll_line_status *now = ll_adv_now(adv);
    ll_registers *main = &adv->main;
    const unsigned before = protection_of_interest(adv);
    ll_set(main, ADV_LL_NSTD, has_odd_lines(now));
    ll_set(main, ADV_FSC_NSTD, has_odd_subcarrier(now));
    ll_set(main, ADV_MV_AGC_DET, now->protection.agc_pulses);
    ll_set(main, ADV_MV_PS_DET, now->protection.agc_pulses);
    ll_set(main, ADV_MVCS_T3, now->protection.stripe_lines == TYPE_3_LINES);
    ll_set(main, ADV_MVCS_DET, now->protection.stripe_lines != 0);
    if ((protection_of_interest(adv) & ~before) != 0) {
        ll_adv_raise(adv, ADV_MV_PS_CS_Q);
    }
}

void ll_adv_update_status(ll_adv *adv) {
    const ll_line_status *now = ll_adv_now(adv);
    const ll_raster *raster = ll_adv_raster(adv);
    const ll_colour_system colour = ll_standards[now->standard].colour;
    const bool has_subcarrier = now->colour_lock && adv->input.has_chroma;
    ll_registers *main = &adv->main;
    ll_registers *sub = &adv->sub;
    update_status_1(adv, has_subcarrier);
    update_status_2(adv);

    ll_set(main, ADV_INST_HLOCK, now->horizontal_lock);
    ll_set(main, ADV_SD_OP_50HZ, raster->lines == 625);
    ll_set(main, ADV_STD_FLD_LEN, now->vertical_lock && now->measured_lines == raster->lines);
    ll_set(main, ADV_INTERLACED, now->vertical_lock && now->is_interlaced);
    track(adv, main, ADV_FREE_RUN_ACT, ll_adv_runs_free(adv), ADV_SD_FR_CHNG_Q);
    track(adv, main, ADV_PAL_SW_LOCK, has_subcarrier && colour == LL_COLOUR_PAL,
          ADV_PAL_SW_LK_CHNG_Q);

    track(adv, sub, ADV_EVEN_FIELD, ll_raster_field(raster, now->line), ADV_SD_FIELD_CHNGD_Q);
    track(adv, sub, ADV_SD_OP_50HZ_RAW, raster->lines == 625, ADV_SD_OP_CHNG_Q);
    track(adv, sub, ADV_SD_V_LOCK, now->vertical_lock, ADV_SD_V_LOCK_CHNG_Q);
    track(adv, sub, ADV_SD_H_LOCK, now->horizontal_lock, ADV_SD_H_LOCK_CHNG_Q);
    track(adv, sub, ADV_SCM_LOCK, has_subcarrier && colour == LL_COLOUR_SECAM, ADV_SCM_LOCK_CHNG_Q);
}
