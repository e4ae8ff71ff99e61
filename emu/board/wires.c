/* A chip among a simulator's wires: its power-up, its clock, and a master that it cannot see. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

#include <inttypes.h>

enum {
    POWER_UP_CLOCKS = LL_CLOCKS_PER_US,
    RISE_CLOCKS = 9, /* a released line is high within 300 ns: UM10204, fast mode */
    SDA_EDGES_MAX = 3,
    WINDOW_CLOCKS = 256,
    WRONG_WINDOWS_TO_TELL = 2, /* in a row, so that a pause is not a wrong rate */
};

/* ---- Power-up ---- */

/* An edge of RESETB ends the power-up, unless it may be a register taking its first value. */
static ll_pins follow_power_up(ll_wires *wires, ll_pins levels) {
    const bool reset_moved = wires->clocks != 0 && ((levels ^ wires->levels) & LL_PIN_RESETB) != 0;
    const bool may_be_first_value =
        (levels & LL_PIN_RESETB) != 0 && (levels & LL_WIRES_TWO_STATE) != 0;
    wires->is_powered = wires->clocks >= POWER_UP_CLOCKS || (reset_moved && !may_be_first_value);
    return wires->is_powered ? 0 : LL_POWERING_UP;
}

/* ---- The clock ---- */

static void time_clock(ll_chip *chip, uint64_t time_ns) {
    ll_wires *wires = &chip->wires;
    const uint64_t elapsed_ns = time_ns - wires->window_ns;
    wires->window_ns = time_ns;
    if (wires->clocks == 0 || elapsed_ns == 0 || wires->wrong_windows == WRONG_WINDOWS_TO_TELL) {
        return;
    }
    const uint64_t khz = WINDOW_CLOCKS * UINT64_C(1000000) / elapsed_ns;
    const uint64_t right_khz = LL_CLOCK_HZ / 1000;
    const bool is_wrong = khz < right_khz - right_khz / 100 || khz > right_khz + right_khz / 100;
    wires->wrong_windows = is_wrong ? wires->wrong_windows + 1 : 0;
    if (wires->wrong_windows == WRONG_WINDOWS_TO_TELL) {
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(WRONG_CLOCK),
                    "the chip runs at %" PRIu64 ".%02" PRIu64 " MHz, not 27, so all its times are "
                    "off; give clk_54mhz a half period of 9.259 ns, with a precision of 1 ps",
                    (khz + 5) / 1000, (khz + 5) % 1000 / 10);
    }
}

/* ---- A master behind a held SCL ---- */

static void enter(ll_wires *wires, ll_stretch_stage stage) {
    wires->stage = stage;
    wires->stage_clock = wires->clocks;
}

static void tell_stretch_ignored(ll_chip *chip, const char *evidence) {
    if (!chip->board->bus.stretch_was_ignored) {
        chip->board->bus.stretch_was_ignored = true;
        ll_diagnose(chip, 0, LL_DIAGNOSTIC(STRETCH_IGNORED),
                    "the master ran through a clock stretch: %s; wait until SCL reads high",
                    evidence);
    }
    enter(&chip->wires, LL_STRETCH_NONE);
}

/* A waiting master sets SDA for its next bit and leaves it. One that rests SDA low between bytes
 * makes it rise as well, so a rise alone proves nothing. */
static void watch_held_scl(ll_chip *chip, ll_pins levels, ll_pins moved) {
    ll_wires *wires = &chip->wires;
    if (!chip->board->bus.holds_scl) {
        enter(wires, wires->sda_rose ? LL_STRETCH_DOUBTFUL : LL_STRETCH_PASSED);
    } else if ((moved & LL_PIN_SDA) != 0 && wires->clocks - wires->stage_clock > RISE_CLOCKS) {
        wires->sda_rose |= (levels & LL_PIN_SDA) != 0;
        if (++wires->sda_edges > SDA_EDGES_MAX) {
            tell_stretch_ignored(chip, "it sent bits on SDA while the chip held SCL low");
        }
    }
}

/* A master that has waited now makes one clock pulse like its others. */
static void watch_next_pulse(ll_chip *chip, ll_pins levels, ll_pins moved) {
    ll_wires *wires = &chip->wires;
    const uint64_t waited = wires->clocks - wires->stage_clock;
    if ((levels & LL_PIN_SCL) != 0) {
        if (moved == LL_PIN_SDA || waited > 4 * wires->scl_high_clocks + RISE_CLOCKS) {
            tell_stretch_ignored(chip, "it sent its STOP while the chip held SCL low");
        }
    } else if ((moved & LL_PIN_SCL) != 0 && 2 * waited >= wires->scl_high_clocks) {
        enter(wires, LL_STRETCH_PASSED);
    } else if ((moved & LL_PIN_SCL) != 0 || waited > RISE_CLOCKS) {
        tell_stretch_ignored(chip, "it sent bits on SDA while the chip held SCL low");
    }
}

static void watch_stretch(ll_chip *chip, ll_pins levels) {
    ll_wires *wires = &chip->wires;
    const ll_bus *bus = &chip->board->bus;
    const ll_pins moved = (levels ^ wires->levels) & (LL_PIN_SCL | LL_PIN_SDA);
    if (bus->holds_scl && bus->chip == chip->index && wires->stage != LL_STRETCH_HELD &&
        !bus->stretch_was_ignored) {
        enter(wires, LL_STRETCH_HELD);
        wires->sda_edges = 0;
        wires->sda_rose = false;
    }
    if (wires->stage == LL_STRETCH_HELD) {
        watch_held_scl(chip, levels, moved);
    } else if (wires->stage == LL_STRETCH_DOUBTFUL) {
        watch_next_pulse(chip, levels, moved);
    } else if (wires->stage == LL_STRETCH_PASSED && moved == LL_PIN_SDA &&
               (levels & LL_PIN_SCL) != 0) {
        if (bus->pulses > 1 && bus->phase != LL_BUS_UNANSWERED) {
            tell_stretch_ignored(chip, "the chip missed clock pulses, and the transfer ended in "
                                       "the middle of a byte");
        }
        enter(wires, LL_STRETCH_NONE);
    }
    if ((moved & levels & LL_PIN_SCL) != 0) {
        wires->scl_rise_clock = wires->clocks;
    } else if ((moved & LL_PIN_SCL) != 0) {
        wires->scl_high_clocks = wires->clocks - wires->scl_rise_clock;
    }
}

ll_pins ll_wires_sense(ll_chip *chip, ll_pins levels, uint64_t time_ns) {
    ll_wires *wires = &chip->wires;
    const ll_pins power_up = wires->is_powered ? 0 : follow_power_up(wires, levels);
    if (levels != wires->levels || wires->stage != LL_STRETCH_NONE || chip->board->bus.holds_scl) {
        watch_stretch(chip, levels);
        wires->levels = levels;
    }
    if (wires->clocks % WINDOW_CLOCKS == 0) {
        time_clock(chip, time_ns);
    }
    wires->clocks++;
    return (levels & ~LL_WIRES_TWO_STATE) | power_up;
}

void ll_board_preview(ll_board *board, ll_diagnostic_fn *callback, void *user) {
    ll_board_settle(board);
    ll_diagnostic_fn *const own_callback = board->on_diagnostic;
    void *const own_user = board->diagnostic_user;
    ll_on_diagnostic(board, callback, user);
    ll_board_review(board);
    ll_on_diagnostic(board, own_callback, own_user);
}
