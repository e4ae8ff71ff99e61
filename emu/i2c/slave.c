/* The slave side of I2C, edge by edge. Messages and bus events come through here too. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

#include <inttypes.h>
#include <linelock/faults.h>
#include <string.h>

enum { DATA_PULSES = 8, ACKNOWLEDGE_PULSE = 9, DEFAULT_RATE_HZ = 400000, SCAN_STEPS = 2 };

void ll_bus_init(ll_bus *bus) {
    const ll_bus_drive released = {true, true};
    *bus = (ll_bus){
        .master = {.drive = released, .rate_hz = DEFAULT_RATE_HZ, .waits_for_stretch = true},
        .pins = released,
        .asked = released,
        .scl = true,
        .sda = true,
        .chip = LL_CHIPS_MAX,
    };
}

void ll_chip_stretch(ll_chip *chip, uint32_t clocks) {
    ll_bus *bus = &chip->board->bus;
    if (bus->phase != LL_BUS_IDLE && clocks > bus->stretch_clocks) {
        bus->stretch_clocks = clocks < LL_STRETCH_CLOCKS_MAX ? clocks : LL_STRETCH_CLOCKS_MAX;
    }
}

/* NULL while no chip is part of the transfer. */
static ll_chip *addressed_chip(const ll_board *board) {
    const ll_bus *bus = &board->bus;
    return bus->phase != LL_BUS_UNANSWERED ? ll_board_chip(board, bus->chip) : NULL;
}

void ll_bus_drop(ll_chip *chip) {
    ll_bus *bus = &chip->board->bus;
    if (addressed_chip(chip->board) == chip) {
        bus->phase = LL_BUS_UNANSWERED;
        bus->pulls_sda = bus->holds_scl = bus->acknowledged = false;
        bus->stretch_clocks = 0;
    }
}

static bool fault_strikes(ll_chip *chip, ll_bus_fault *fault, ll_fault_kind kind) {
    if (fault->count == 0 || fault->passed++ < fault->spacing) {
        return false;
    }
    fault->count--;
    fault->passed = 0;
    ll_announce(chip, 0, (ll_event){.kind = LL_EVENT_FAULT, .value = kind});
    return true;
}

static bool answers(ll_chip *chip) {
    const ll_model *model = chip->model;
    if ((chip->inputs & LL_PIN_RESETB) == 0) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(I2C_IN_RESET),
                    "no acknowledge, because %s is low; raise it first", model->pins->resetb);
    } else if (!ll_chip_is_on(chip)) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(I2C_IN_POWER_DOWN),
                    "no acknowledge, because %s is low; raise it first", model->pins->pdn);
    } else if (chip->board->clock < chip->ready_clock && model->reset_recovery_us == 0) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(I2C_IN_RESET),
                    "no acknowledge, because the software reset takes %" PRIu64 " us; wait for it",
                    (chip->ready_clock - chip->reset_clock) / LL_CLOCKS_PER_US);
    } else if (chip->board->clock < chip->ready_clock) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(I2C_IN_RESET),
                    "no acknowledge, because reset has only just ended; wait %" PRIu32
                    " us after %s rises",
                    model->reset_recovery_us, model->pins->resetb);
    } else {
        return !fault_strikes(chip, &chip->slave.nack_address, LL_FAULT_NACK_ADDRESS);
    }
    return false;
}

static void explain_silence(ll_board *board, uint8_t address) {
    for (size_t i = 0; i < board->chip_count; i++) {
        ll_chip *chip = board->chips[i];
        const ll_model_info *info = &chip->model->info;
        if (memchr(info->addresses, address, info->address_count)) {
            ll_diagnose(chip, 0, LL_DIAGNOSTIC(WRONG_ADDRESS),
                        "no acknowledge at %02Xh, because the chip is strapped to %02Xh; use that "
                        "address or change the strap",
                        address, chip->slave.address);
            return;
        }
        if (address == (chip->slave.address << 1 & 0x7F)) {
            ll_diagnose(chip, 0, LL_DIAGNOSTIC(WRONG_ADDRESS),
                        "no acknowledge at %02Xh, which is the 8-bit address %02Xh shifted once "
                        "too often; give the 7-bit address %02Xh",
                        address, chip->slave.address << 1, chip->slave.address);
            return;
        }
    }
}

/* Straps can give several chips one address. One that is on then comes before one that is off. */
static ll_chip *chip_at(const ll_board *board, uint8_t address) {
    ll_chip *found = NULL;
    for (size_t i = 0; i < board->chip_count; i++) {
        ll_chip *chip = board->chips[i];
        if (chip->slave.address == address && (!found || !ll_chip_is_on(found))) {
            found = chip;
        }
    }
    return found;
}

static bool match_address(ll_board *board, uint8_t address) {
    ll_bus *bus = &board->bus;
    bus->rising_addresses =
        address == bus->last_address + 1 ? (uint8_t)(bus->rising_addresses + 1) : 0;
    bus->last_address = address;
    ll_chip *chip = chip_at(board, address);
    if (chip) {
        const bool is_answered = answers(chip);
        bus->chip = is_answered ? chip->index : LL_CHIPS_MAX;
        return is_answered;
    }
    return false;
}

static bool subaddress_advances(const ll_chip *chip) {
    const ll_model *model = chip->model;
    if (model->ops->advances) {
        return model->ops->advances(chip, chip->slave.subaddress);
    }
    const ll_row *end = NULL;
    const ll_row *row =
        ll_table_find(&model->spaces[LL_SPACE_DIRECT], model->part, chip->slave.subaddress, &end);
    return !row || !row->is_port;
}

static void advance_subaddress(ll_chip *chip) {
    if (subaddress_advances(chip)) {
        chip->slave.subaddress++;
    }
}

/* The acknowledge is being sampled: the byte acts now. */
static void take_byte(ll_chip *chip, ll_bus *bus) {
    if (bus->phase == LL_BUS_SUBADDRESS) {
        chip->slave.subaddress = bus->byte;
        if (chip->model->ops->select) {
            chip->model->ops->select(chip, bus->byte);
            ll_chip_redraw(chip);
        }
        return;
    }
    ll_chip_write(chip, chip->slave.subaddress, bus->byte);
    advance_subaddress(chip);
    if (fault_strikes(chip, &chip->slave.stretch, LL_FAULT_STRETCH)) {
        ll_chip_stretch(chip, chip->slave.stretch_us * LL_CLOCKS_PER_US);
    }
}

static void scl_rises(ll_board *board) {
    ll_bus *bus = &board->bus;
    if (bus->phase == LL_BUS_IDLE || bus->pulses == ACKNOWLEDGE_PULSE) {
        return;
    }
    if (++bus->pulses <= DATA_PULSES) {
        if (bus->phase != LL_BUS_READ) {
            bus->byte = (uint8_t)(bus->byte << 1 | bus->sda);
        }
        return;
    }
    if (bus->phase == LL_BUS_READ) {
        bus->acknowledged = !bus->sda;
    }
    /* A low SDA is the answer of a device that is not on this board. */
    if (bus->phase == LL_BUS_ADDRESS && bus->sda && bus->rising_addresses < SCAN_STEPS &&
        !chip_at(board, bus->byte >> 1)) {
        explain_silence(board, bus->byte >> 1);
    }
    ll_chip *chip = addressed_chip(board);
    const ll_event event = {.kind = bus->phase == LL_BUS_ADDRESS ? LL_EVENT_START : LL_EVENT_BYTE,
                            .value = bus->byte,
                            .acknowledged = bus->acknowledged};
    ll_board_announce(board, chip, 0, event);
    if (chip && bus->acknowledged &&
        (bus->phase == LL_BUS_SUBADDRESS || bus->phase == LL_BUS_WRITE)) {
        take_byte(chip, bus);
    }
}

/* Whether the model acknowledges the byte. One that acts without an acknowledge does so now. */
static bool model_acknowledges(ll_chip *chip, ll_bus *bus) {
    const ll_model_ops *ops = chip->model->ops;
    if (!ops->answer) {
        return true;
    }
    const ll_answer answer = bus->phase == LL_BUS_SUBADDRESS
                                 ? ops->answer(chip, bus->byte, NULL)
                                 : ops->answer(chip, chip->slave.subaddress, &bus->byte);
    if (answer == LL_ANSWER_ACT_SILENTLY) {
        ll_chip_write(chip, chip->slave.subaddress, bus->byte);
    }
    return answer == LL_ANSWER_ACKNOWLEDGE;
}

static void decide_acknowledge(ll_board *board) {
    ll_bus *bus = &board->bus;
    ll_chip *chip = addressed_chip(board);
    if (bus->phase == LL_BUS_ADDRESS) {
        bus->acknowledged = match_address(board, bus->byte >> 1);
    } else {
        bus->acknowledged = chip && bus->phase != LL_BUS_READ &&
                            !fault_strikes(chip, &chip->slave.nack_data, LL_FAULT_NACK_DATA) &&
                            model_acknowledges(chip, bus);
    }
    bus->pulls_sda = bus->acknowledged;
}

static void begin_byte(ll_board *board) {
    ll_bus *bus = &board->bus;
    bus->pulses = 0;
    bus->pulls_sda = false;
    if (!bus->acknowledged) {
        bus->phase = LL_BUS_UNANSWERED;
    } else if (bus->phase == LL_BUS_ADDRESS) {
        bus->phase = (bus->byte & 1U) != 0 ? LL_BUS_READ : LL_BUS_SUBADDRESS;
    } else if (bus->phase == LL_BUS_SUBADDRESS) {
        bus->phase = LL_BUS_WRITE;
    }
    ll_chip *chip = addressed_chip(board);
    if (chip && bus->phase == LL_BUS_READ) {
        bus->byte = chip->model->ops->read(chip, chip->slave.subaddress);
        ll_chip_redraw(chip);
        advance_subaddress(chip);
    }
    if (bus->stretch_clocks != 0) {
        bus->holds_scl = true;
        bus->stretch_was_ignored = false;
        bus->release_clock = board->clock + bus->stretch_clocks;
        bus->stretch_clocks = 0;
    }
}

static void scl_falls(ll_board *board) {
    ll_bus *bus = &board->bus;
    if (bus->phase == LL_BUS_IDLE) {
        return;
    }
    if (bus->pulses == DATA_PULSES) {
        decide_acknowledge(board);
        return;
    }
    if (bus->pulses == ACKNOWLEDGE_PULSE) {
        begin_byte(board);
    }
    if (bus->phase == LL_BUS_READ) {
        bus->pulls_sda = (bus->byte << bus->pulses & 0x80) == 0;
    }
}

static void start_or_stop(ll_board *board, bool is_stop) {
    ll_bus *bus = &board->bus;
    if (is_stop && bus->phase != LL_BUS_IDLE) {
        /* A read ends unacknowledged, but the STOP is still that chip's. */
        ll_board_announce(board, ll_board_chip(board, bus->chip), 0,
                          (ll_event){.kind = LL_EVENT_STOP});
    }
    bus->phase = is_stop ? LL_BUS_IDLE : LL_BUS_ADDRESS;
    bus->pulses = 0;
    bus->chip = LL_CHIPS_MAX;
    bus->acknowledged = false;
    bus->stretch_clocks = 0;
}

/* A master that has released SCL must do nothing more until the line is high. */
static void check_stretch(ll_board *board, ll_bus_drive asked) {
    ll_bus *bus = &board->bus;
    ll_chip *chip = addressed_chip(board);
    if (chip && bus->holds_scl && !bus->stretch_was_ignored && bus->asked.scl &&
        (!asked.scl || asked.sda != bus->asked.sda)) {
        bus->stretch_was_ignored = true;
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(STRETCH_IGNORED),
                    "the master ran through a clock stretch, so the chip missed %s; wait until SCL "
                    "reads high, or pause after each byte",
                    asked.scl ? "a START or STOP" : "clock pulses");
    }
}

void ll_bus_update(ll_board *board) {
    ll_bus *bus = &board->bus;
    const ll_bus_drive asked = {bus->master.drive.scl && bus->pins.scl,
                                bus->master.drive.sda && bus->pins.sda};
    check_stretch(board, asked);
    bus->asked = asked;
    const bool scl_was_high = bus->scl;
    const bool sda_was_high = bus->sda;
    bus->scl = asked.scl && !bus->holds_scl;
    bus->sda = asked.sda && !bus->pulls_sda;
    if (bus->scl && !scl_was_high) {
        scl_rises(board);
    } else if (!bus->scl && scl_was_high) {
        scl_falls(board);
        bus->sda = asked.sda && !bus->pulls_sda;
    } else if (bus->scl && bus->sda != sda_was_high) {
        start_or_stop(board, bus->sda);
    }
}
