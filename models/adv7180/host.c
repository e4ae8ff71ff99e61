/* The I2C port: the two maps, the sequencer, and the software reset. pp.73, 74. */
#include "models/adv7180/adv.h"

enum { RESET_CLOCKS = 2000 * LL_CLOCKS_PER_US /* p.18 */ };

static bool is_reset(unsigned subaddress, unsigned value) {
    return subaddress == ADV_POWER && ll_field_of(value, ADV_RESET) != 0;
}

/* The chip refuses an invalid subaddress and a byte past the last one. It also leaves the write
 * that resets it unacknowledged. pp.18, 73. */
ll_answer ll_adv_answer(const ll_chip *chip, uint8_t subaddress, const uint8_t *value) {
    const ll_adv *adv = ll_chip_state(chip);
    if (subaddress > ADV_LAST_ADDRESS ||
        (subaddress == ADV_LAST_ADDRESS && value && adv->is_past_end)) {
        return LL_ANSWER_REFUSE;
    }
    return value && is_reset(subaddress, *value) ? LL_ANSWER_ACT_SILENTLY : LL_ANSWER_ACKNOWLEDGE;
}

bool ll_adv_advances(const ll_chip *chip, uint8_t subaddress) {
    (void)chip;
    return subaddress < ADV_LAST_ADDRESS;
}

static void write_main(ll_adv *adv, unsigned address, unsigned value) {
    ll_adv_check_write(adv, address, value);
    if (!ll_registers_write(&adv->main, address, value)) {
        return;
    }
    /* HSB and HSE share their upper register, so each is passed on by its own lower byte. */
    if (address == ADV_HS_2) {
        adv->hs_begin_clocks = (uint16_t)ll_adv_split(adv, ADV_HSB_HIGH, ADV_HSB_LOW);
    } else if (address == ADV_HS_3) {
        adv->hs_end_clocks = (uint16_t)ll_adv_split(adv, ADV_HSE_HIGH, ADV_HSE_LOW);
    }
    if (is_reset(address, value)) {
        ll_chip_software_reset(adv->channel->chip, RESET_CLOCKS);
    } else {
        ll_adv_refresh(adv);
    }
}

static void write_sub(ll_adv *adv, unsigned address, unsigned value) {
    ll_chip *chip = adv->channel->chip;
    const unsigned before = adv->sub.active[address];
    ll_adv_check_splits(adv);
    if (address >= ADV_HIDDEN_BASE && address != ADV_HIDDEN_ADC) {
        const ll_event event = {
            .kind = LL_EVENT_WRITE, .space = LL_SPACE_INDIRECT, .address = address, .value = value};
        ll_announce(chip, 1, event);
        ll_diagnose(chip, 1, LL_DIAGNOSTIC(NOT_MODELLED),
                    "%02Xh=%02Xh went to the hidden space, which the manual does not describe; "
                    "write 0E=00 first if it was meant for the main map",
                    address - ADV_HIDDEN_BASE, value);
    } else if (ll_registers_write(&adv->sub, address, value)) {
        ll_adv_interrupt_write(adv, address, before, value);
    }
}

void ll_adv_write(ll_chip *chip, uint8_t subaddress, uint8_t value) {
    ll_adv *adv = ll_chip_state(chip);
    const ll_location at = ll_locate(chip, subaddress);
    ll_chip_stretch(chip,
                    (uint32_t)ll_chip_parameter(chip, LL_PARAMETER_STRETCH_US) * LL_CLOCKS_PER_US);
    adv->is_past_end = subaddress == ADV_LAST_ADDRESS;
    if (at.space == LL_SPACE_DIRECT) {
        write_main(adv, at.address, value);
    } else {
        write_sub(adv, at.address, value);
    }
}

/* The gain registers take a manual gain, but give the one in use. pp.32, 34. */
uint16_t ll_adv_peek(const ll_channel *channel, ll_space space, unsigned address) {
    const ll_adv *adv = ll_chip_state(channel->chip);
    if (space == LL_SPACE_INDIRECT) {
        return address < ADV_FIRST_PAGED ? 0 : adv->sub.written[address];
    }
    const unsigned stored = adv->main.written[address];
    if (address < ADV_CHROMA_GAIN_1 || address > ADV_LUMA_GAIN_2) {
        return (uint16_t)stored;
    }
    const unsigned gain =
        address >= ADV_LUMA_GAIN_1 ? ll_adv_luma_gain(adv) : ll_adv_chroma_gain(adv);
    const bool is_upper = address == ADV_CHROMA_GAIN_1 || address == ADV_LUMA_GAIN_1;
    return (uint16_t)(is_upper ? (stored & 0xF0U) | gain >> 8 : gain & 0xFFU);
}

static bool is_unmodelled_status(ll_location at) {
    const bool is_letterbox = at.address >= ADV_LETTERBOX && at.address < ADV_LETTERBOX + 3;
    return at.space == LL_SPACE_DIRECT &&
           (is_letterbox || at.address == ADV_NOISE_1 || at.address == ADV_NOISE_2);
}

uint8_t ll_adv_read(ll_chip *chip, uint8_t subaddress) {
    ll_adv *adv = ll_chip_state(chip);
    const ll_location at = ll_locate(chip, subaddress);
    const uint16_t value = ll_adv_peek(adv->channel, at.space, at.address);
    ll_adv_check_splits(adv);
    ll_registers_read(at.space == LL_SPACE_DIRECT ? &adv->main : &adv->sub, at.address, value);
    if (is_unmodelled_status(at)) {
        ll_diagnose(chip, 1, LL_DIAGNOSTIC(NOT_MODELLED),
                    "%02Xh reads 00h, because this model measures neither black bars nor noise",
                    at.address);
    }
    return (uint8_t)value;
}

/* A careful driver selects the map, makes its access and puts the selection back. */
ll_result ll_adv_access(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                        ll_direction direction, uint16_t *value) {
    (void)channel;
    if (space == LL_SPACE_DIRECT) {
        return ll_direct_access(chip, address, direction, value);
    }
    if (address % ADV_HIDDEN_BASE < ADV_FIRST_PAGED) {
        return LL_NOT_FOUND;
    }
    if (*value > UINT8_MAX) {
        return LL_BAD_ARGUMENT;
    }
    uint16_t before = 0;
    uint16_t map =
        (uint16_t)ll_field_with(address < ADV_HIDDEN_BASE ? ADV_SUB_USR_EN : ADV_HIDDEN_SPACE, 1);
    ll_result result = ll_direct_access(chip, ADV_MAP_SELECT, LL_I2C_READ, &before);
    if (result == LL_OK) {
        result = ll_direct_access(chip, ADV_MAP_SELECT, LL_I2C_WRITE, &map);
    }
    if (result != LL_OK) {
        return result;
    }
    result = ll_direct_access(chip, address % ADV_HIDDEN_BASE, direction, value);
    const ll_result restored = ll_direct_access(chip, ADV_MAP_SELECT, LL_I2C_WRITE, &before);
    return result != LL_OK ? result : restored;
}
