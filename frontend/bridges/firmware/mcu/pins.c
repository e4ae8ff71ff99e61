/* General-purpose pins. The board has pull-ups on the chip's inputs, on the bus and on INTREQ. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <inttypes.h>
#include <linelock/probe.h>

#define CHIP_INPUTS (LL_PIN_RESETB | LL_PIN_PDN | LL_PIN_OEB)
#define BUS_LINES (LL_PIN_SCL | LL_PIN_SDA)

enum { POLLS_FEWEST = 100 };

static mcu_pin pins[MCU_PINS];
static int watched[MCU_PINS];
static size_t watched_count;

/* Reads in a row of one pin that gave one level. */
static struct {
    int pin;
    bool level;
    uint64_t count, clock;
} poll;

mcu_pin *mcu_pin_at(int pin) {
    static mcu_pin none;
    none = (mcu_pin){0};
    return pin >= 0 && pin < MCU_PINS ? &pins[pin] : &none;
}

static bool drives(const mcu_pin *pin) {
    return pin->mode == MCU_OUTPUT || (pin->mode == MCU_OPEN_DRAIN && !pin->latch);
}

/* The level of a wire that nothing drives. The bus's resistors are stronger than a pin's own. */
static bool resting_level(const mcu_pin *pin, ll_pins wire) {
    if (wire & BUS_LINES) {
        return true;
    }
    return pin->pull == MCU_NO_PULL ? (wire & (LL_PINS_IDLE | LL_PIN_INTREQ)) != 0
                                    : pin->pull == MCU_PULL_UP;
}

void mcu_drive_pins(void) {
    const mcu_machine *machine = mcu();
    mcu_sync();
    const ll_pins before = ll_chip_inputs(machine->chip);
    ll_pins levels = before;
    for (int i = 0; i < MCU_PINS; i++) {
        const ll_pins wire = mcu_wire_at(i) & (CHIP_INPUTS | BUS_LINES);
        if (wire) {
            const bool level = drives(&pins[i]) ? pins[i].latch : resting_level(&pins[i], wire);
            levels = level ? levels | wire : levels & ~wire;
        }
    }
    if (levels != before) {
        ll_rig_set_pins(machine->rig, levels);
    }
}

void mcu_write_pin(int pin, bool level) {
    mcu_call();
    mcu_pin *state = mcu_pin_at(pin);
    const bool matters = state->latch != level && (mcu_wire_at(pin) || state->triggers);
    state->latch = level;
    if (matters) {
        mcu_drive_pins();
    }
}

static ll_pins floats_bit(ll_pins wire) {
    return wire <= UINT8_MAX ? LL_DATA_FLOATS : wire & BUS_LINES ? 0 : LL_FLOATS(wire);
}

static bool follows_chip(int pin) {
    const ll_pins wire = mcu_wire_at(pin);
    return (wire & ~CHIP_INPUTS) && !drives(&pins[pin]);
}

bool mcu_pin_level(int pin) {
    const mcu_pin *state = mcu_pin_at(pin);
    const ll_pins wire = mcu_wire_at(pin);
    if (!follows_chip(pin)) {
        return drives(state) ? state->latch : resting_level(state, wire);
    }
    mcu_sync();
    const ll_pins word = ll_next_pins(mcu()->chip, mcu()->channel);
    return word & floats_bit(wire) ? resting_level(state, wire) : (word & wire) != 0;
}

bool mcu_read_pin(int pin) {
    const uint64_t clock = mcu_call();
    const bool level = mcu_pin_level(pin);
    poll.count = poll.pin == pin && poll.level == level ? poll.count + 1 : 1;
    poll.pin = pin;
    poll.level = level;
    poll.clock = clock;
    return level;
}

/* ---- Interrupts ---- */

void mcu_watch_pin(int pin, unsigned triggers, mcu_interrupt *interrupt) {
    mcu_pin *state = mcu_pin_at(pin);
    state->level = mcu_pin_level(pin);
    state->triggers = triggers;
    state->events = 0;
    state->interrupt = interrupt;
    watched_count = 0;
    for (int i = 0; i < MCU_PINS; i++) {
        if (pins[i].triggers != 0) {
            watched[watched_count++] = i;
        }
    }
    if (triggers != 0 && (mcu_wire_at(pin) & (LL_PIN_CLK | LL_PIN_CLK2))) {
        mcu_note("no processor can take an interrupt on each edge of the pixel clock; none comes");
    }
    mcu_sync();
}

/* A floating pin has the level 0 in the pin word, whatever its wire then shows. */
static uint64_t clocks_to_change(int pin) {
    const mcu_machine *machine = mcu();
    const ll_pins wire = mcu_wire_at(pin), floats = floats_bit(wire);
    const bool floating_changes = floats && resting_level(&pins[pin], wire) != pins[pin].level;
    const uint64_t driven = ll_clocks_to_pins(machine->chip, machine->channel, wire | floats,
                                              pins[pin].level ? 0 : wire);
    const bool floats_now = (ll_next_pins(machine->chip, machine->channel) & floats) != 0;
    return floating_changes && !floats_now
               ? mcu_least(driven,
                           ll_clocks_to_pins(machine->chip, machine->channel, floats, floats))
               : driven;
}

uint64_t mcu_sample_pins(void) {
    uint64_t quiet_clocks = MCU_NEVER;
    for (size_t i = 0; i < watched_count; i++) {
        const int pin = watched[i];
        mcu_pin *state = &pins[pin];
        const bool level = mcu_pin_level(pin);
        const unsigned edge = level == state->level ? 0 : level ? MCU_RISE : MCU_FALL;
        const unsigned happened = (edge | (level ? MCU_HIGH : MCU_LOW)) & state->triggers;
        state->level = level;
        if (happened != 0 && !(mcu_in_interrupt() && edge == 0)) {
            state->events |= happened;
            mcu_raise(state->interrupt);
        }
        if (happened & (MCU_HIGH | MCU_LOW)) {
            quiet_clocks = mcu_least(quiet_clocks, mcu()->call_clocks);
        } else if (follows_chip(pin)) {
            quiet_clocks = mcu_least(quiet_clocks, clocks_to_change(pin));
        }
    }
    return quiet_clocks;
}

/* ---- At the limit ---- */

static void explain_wire(FILE *to, int pin) {
    const mcu_machine *machine = mcu();
    const ll_pins wire = mcu_wire_at(pin);
    const char *name = ll_model_pin_name(ll_chip_model(machine->chip), wire);
    if (!wire) {
        fputs(" No --pin wires it to the chip.", to);
    } else if (follows_chip(pin) && name &&
               (ll_next_pins(machine->chip, machine->channel) & floats_bit(wire))) {
        fprintf(to, " It is wired to %s, which the chip is not driving.", name);
    }
    fputc('\n', to);
}

void mcu_explain_pins(FILE *to) {
    if (poll.count >= POLLS_FEWEST && poll.clock > mcu_now() / 2) {
        fprintf(to, "  Pin %d was read %" PRIu64 " times in a row, and was always %s.", poll.pin,
                poll.count, poll.level ? "high" : "low");
        explain_wire(to, poll.pin);
    }
    for (size_t i = 0; i < watched_count; i++) {
        fprintf(to, "  Pin %d has an interrupt, and is %s.", watched[i],
                pins[watched[i]].level ? "high" : "low");
        explain_wire(to, watched[i]);
    }
}
