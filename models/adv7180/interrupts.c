/* The interrupt controller: four groups of status, clear and mask registers, and INTRQ. pp.96-99.
 */
#include "models/adv7180/adv.h"

enum { CLEAR_OFFSET = 1, MASK_OFFSET = 2, UNTIL_CLEARED = 3 };

static const uint8_t status_addresses[] = {ADV_INTERRUPT_STATUS_1, ADV_INTERRUPT_STATUS_2,
                                           ADV_INTERRUPT_STATUS_3, ADV_INTERRUPT_STATUS_4};

/* INTRQ is active for a pulse after an event, or for as long as an unmasked status bit is set. */
bool ll_adv_interrupt_is_active(const ll_adv *adv) {
    if (ll_get(&adv->sub, ADV_INTRQ_DUR_SEL) != UNTIL_CLEARED) {
        return !adv->is_down && adv->pulse_end_clock != 0;
    }
    unsigned pending = 0;
    for (size_t i = 0; i < LL_COUNT(status_addresses); i++) {
        const uint16_t *group = &adv->sub.active[status_addresses[i]];
        pending |= group[0] & group[MASK_OFFSET];
    }
    return !adv->is_down && pending != 0;
}

void ll_adv_raise(ll_adv *adv, ll_field_id event) {
    /* 3, 15 and 63 periods of the 28.636 MHz crystal. */
    static const uint8_t pulse_clocks[] = {3, 14, 59};
    ll_chip *chip = adv->channel->chip;
    const bool is_unmasked = ll_is_set(&adv->sub, event + LL_ELEMENT(MASK_OFFSET));
    if (adv->is_down || ll_is_set(&adv->sub, event) ||
        !(is_unmasked || ll_chip_parameter(chip, ADV_PARAMETER_MASKED_EVENTS_LATCH) != 0)) {
        return;
    }
    ll_set(&adv->sub, event, 1);
    if (is_unmasked) {
        const unsigned duration = ll_get(&adv->sub, ADV_INTRQ_DUR_SEL);
        adv->pulse_end_clock =
            duration == UNTIL_CLEARED ? 0 : ll_chip_clock(chip) + pulse_clocks[duration];
        ll_adv_refresh_port(adv);
    }
}

void ll_adv_interrupt_write(ll_adv *adv, unsigned address, unsigned before, unsigned value) {
    for (size_t i = 0; i < LL_COUNT(status_addresses); i++) {
        const unsigned status = status_addresses[i];
        if (address == status + CLEAR_OFFSET) {
            ll_set(&adv->sub, LL_FIELD_ID(status, 7U, 0U), adv->sub.active[status] & ~value);
        }
    }
    if (address == ADV_INTERRUPT_CONFIG) {
        ll_set(&adv->sub, ADV_MPU_STIM_RAW, ll_field_of(value, ADV_MPU_STIM_INTRQ));
        if (ll_field_of(value & ~before, ADV_MPU_STIM_INTRQ) != 0) {
            ll_adv_raise(adv, ADV_MPU_STIM_INTRQ_Q);
        }
    }
    ll_adv_refresh_port(adv);
}
