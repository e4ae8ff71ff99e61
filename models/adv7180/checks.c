/* The mistakes that drivers make with the ADV7180, and what to say about them. */
#include "models/adv7180/adv.h"

/* The values that go through the sequencer, in order of address. p.74. */
static const struct {
    const char *name;
    ll_field_id high;
    uint8_t low_address;
} splits[] = {
    {"CMG", ADV_CMG_HIGH, ADV_CHROMA_GAIN_2},
    {"LMG", ADV_LMG_HIGH, ADV_LUMA_GAIN_2},
    {"HSB", ADV_HSB_HIGH, ADV_HS_2},
    {"HSE", ADV_HSE_HIGH, ADV_HS_3},
    {"GDECEL", ADV_GDECEL_HIGH, ADV_GEMSTAR_2},
    {"GDECOL", ADV_GDECOL_HIGH, ADV_GEMSTAR_4},
};

static void report_split(ll_adv *adv, size_t index) {
    ll_assume(adv->channel->chip, ADV_ASSUMES(SEQUENCER));
    ll_diagnose(adv->channel->chip, 1, ADV_DIAGNOSTIC(SPLIT_WRITE_BROKEN),
                "%02Xh changed the upper bits of %s, which act only once %02Xh is written; write "
                "that next, with no other access between",
                ll_field_address(splits[index].high), splits[index].name,
                splits[index].low_address);
}

void ll_adv_check_splits(ll_adv *adv) {
    for (size_t i = 0; i < LL_COUNT(splits); i++) {
        if ((adv->open_splits >> i & 1U) != 0) {
            report_split(adv, i);
        }
    }
    adv->open_splits = 0;
}

/* A split value opens when its upper bits change. It must close before any write that is not to
 * one of its own registers; HSB's lower byte lies between those of HSE. */
static void follow_splits(ll_adv *adv, unsigned address, unsigned value) {
    unsigned open = 0;
    for (size_t i = 0; i < LL_COUNT(splits); i++) {
        const ll_field_id high = splits[i].high;
        const bool was_open = (adv->open_splits >> i & 1U) != 0;
        if (address < ll_field_address(high) || address > splits[i].low_address) {
            if (was_open) {
                report_split(adv, i);
            }
        } else if (address != splits[i].low_address) {
            const bool changes = address == ll_field_address(high) &&
                                 ll_field_of(value ^ adv->main.written[address], high) != 0;
            open |= (unsigned)(was_open || changes) << i;
        }
    }
    adv->open_splits = (uint8_t)open;
}

void ll_adv_check_write(ll_adv *adv, unsigned address, unsigned value) {
    enum { INSEL_COMPONENT = 9 };
    ll_chip *chip = adv->channel->chip;
    follow_splits(adv, address, value);
    if (address == ADV_INPUT && ll_field_of(value, ADV_INSEL) == INSEL_COMPONENT) {
        ll_diagnose(chip, 1, LL_DIAGNOSTIC(NOT_MODELLED),
                    "00h: component input is not modelled; the chip sends the luma of AIN1 "
                    "without colour");
    } else if (address == ADV_POWER && ll_field_of(value, ADV_PWRDWN) != 0 &&
               ll_field_of(value, ADV_PDBP) == 0) {
        ll_diagnose(chip, 1, ADV_DIAGNOSTIC(POWER_DOWN_IGNORED),
                    "0Fh: wrote %02Xh, but PWRDWN counts only with PDBP; write 24h to power down",
                    value);
    }
}

void ll_adv_review(ll_channel *channel) {
    enum { REVISION_3_NVEND = 4 };
    ll_adv *adv = ll_chip_state(channel->chip);
    const ll_registers *main = &adv->main;
    ll_adv_check_splits(adv);
    if (!adv->input.is_connected) {
        ll_diagnose(channel->chip, 1, LL_DIAGNOSTIC(WRONG_CONNECTOR),
                    "no input reaches the converter; check INSEL in 00h (0, 3 or 4 on the 40-lead "
                    "part), MUX0 in C3h if C4h enables it, and 3Ah");
    }
    if (adv->input.format == ADV_S_VIDEO && !ll_is_set(main, ADV_ADC_SAMPLING)) {
        ll_diagnose(channel->chip, 1, ADV_DIAGNOSTIC(S_VIDEO_SAMPLING),
                    "S-video is selected, but 58h bit 2 is clear; the model decodes all the same, "
                    "but the manual requires 58=04");
    }
    if (!ll_adv_is_625(adv) && ll_is_set(main, ADV_BT656_4) && ll_is_set(main, ADV_NEWAVMODE) &&
        main->active[ADV_NVEND_CONTROL] == REVISION_3_NVEND) {
        ll_diagnose(channel->chip, 1, ADV_DIAGNOSTIC(REVISION_4_IGNORED),
                    "04h selects BT.656-4, but with NEWAVMODE on V still falls on lines 10 and "
                    "273; write 31=02, or move it with E6=0E");
    }
}
