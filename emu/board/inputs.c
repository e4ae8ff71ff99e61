/* A chip's input pins: reset, power-down, straps, and the pin-level I2C master. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

#include <inttypes.h>

enum { STRAP_SHIFT = 53 };

ll_pins ll_chip_inputs(const ll_chip *chip) {
    const ll_bus_drive *master = &chip->board->bus.pins;
    return (chip->inputs & ~(LL_PIN_SCL | LL_PIN_SDA)) | (master->scl ? LL_PIN_SCL : 0) |
           (master->sda ? LL_PIN_SDA : 0);
}

/* The inputs other than I2C, with pins that the chip lacks at rest. */
static ll_pins own_inputs(const ll_chip *chip, ll_pins in) {
    const ll_pin_names *names = chip->model->pins;
    const ll_pins heard = LL_PIN_STRAP0 | LL_PIN_STRAP1 | LL_STRAPS_DRIVEN | LL_POWERING_UP |
                          (names->resetb ? LL_PIN_RESETB : 0) | (names->pdn ? LL_PIN_PDN : 0) |
                          (names->oeb ? LL_PIN_OEB : 0);
    return (in & heard) | (LL_PINS_IDLE & ~heard);
}

static void switch_off(ll_chip *chip) {
    ll_assume(chip, LL_ASSUMES(SILENT_WHEN_OFF));
    ll_bus_drop(chip);
    for (unsigned i = 1; i <= chip->model->info.channels; i++) {
        ll_input_stage_restart(&ll_chip_channel(chip, i)->input_stage);
    }
    if (ll_chip_held_off_by(chip) == (LL_PIN_RESETB | LL_PIN_PDN) &&
        (chip->inputs & LL_POWERING_UP) == 0) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(RESET_IN_POWER_DOWN),
                    "%s and %s are both low, which is reserved; raise %s before the reset pulse",
                    chip->model->pins->resetb, chip->model->pins->pdn, chip->model->pins->pdn);
    }
}

static void begin_reset(ll_chip *chip) {
    chip->reset_clock = chip->board->clock;
    chip->slave.subaddress = 0;
    for (unsigned i = 0; i < chip->model->info.channels; i++) {
        chip->outputs[i].history.was_switched_off = false;
    }
    chip->model->ops->reset(chip);
}

void ll_chip_software_reset(ll_chip *chip, uint32_t clocks) {
    begin_reset(chip);
    chip->ready_clock = chip->board->clock + clocks;
    ll_chip_refresh(chip);
}

static void sample_straps(ll_chip *chip) {
    const ll_model_info *info = &chip->model->info;
    const unsigned strap = (unsigned)(chip->inputs >> STRAP_SHIFT & 3U) % info->address_count;
    chip->slave.address =
        (chip->inputs & LL_STRAPS_DRIVEN) != 0 ? info->addresses[strap] : chip->wired_address;
}

static void end_reset(ll_chip *chip) {
    const ll_model *model = chip->model;
    const uint64_t low_clocks = chip->board->clock - chip->reset_clock;
    if (low_clocks < (model->reset_low_ns * LL_CLOCKS_PER_US + 999) / 1000) {
        if ((chip->inputs & LL_POWERING_UP) != 0) {
            return;
        }
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(RESET_TOO_SHORT),
                    "%s was low for %" PRIu64 " ns; hold it low for at least %" PRIu32 " ns",
                    model->pins->resetb, low_clocks * 1000 / LL_CLOCKS_PER_US, model->reset_low_ns);
    }
    chip->ready_clock = chip->board->clock + (uint64_t)model->reset_recovery_us * LL_CLOCKS_PER_US;
    sample_straps(chip);
}

void ll_chip_set_inputs(ll_chip *chip, ll_pins in) {
    ll_board *board = chip->board;
    const ll_pins inputs = own_inputs(chip, in);
    const ll_pins fell = chip->inputs & ~inputs;
    const ll_pins rose = inputs & ~chip->inputs;
    if ((fell | rose) != 0) {
        chip->inputs = inputs;
        if ((fell & ll_chip_off_pins(chip)) != 0) {
            switch_off(chip);
        }
        if ((fell & LL_PIN_RESETB) != 0) {
            begin_reset(chip);
        }
        if ((rose & LL_PIN_RESETB) != 0) {
            end_reset(chip);
        }
        if ((inputs & LL_POWERING_UP) != 0) {
            sample_straps(chip);
        }
        ll_chip_refresh(chip);
    }
    board->bus.pins = (ll_bus_drive){(in & LL_PIN_SCL) != 0, (in & LL_PIN_SDA) != 0};
    ll_bus_update(board);
}
