#include "frontend/bridges/live/lines.h"

#include <linelock/probe.h>

const char *const gpio_line_names[GPIO_LINES] = {"reset", "power-down", "interrupt"};

static const ll_pins pins_of[GPIO_LINES] = {LL_PIN_RESETB, LL_PIN_PDN, LL_PIN_INTREQ};

static ll_chip *chip_of(const gpio_lines *self) {
    return ll_rig_chip(live_rig(self->board));
}

void gpio_lines_drive(const gpio_lines *self, gpio_line line, bool level) {
    const ll_pins before = ll_chip_inputs(chip_of(self));
    const ll_pins after = level ? before | pins_of[line] : before & ~pins_of[line];
    if (line != GPIO_INTERRUPT && after != before) {
        live_set_pins(self->board, after);
    }
}

static bool interrupt_level(const gpio_lines *self, ll_pins pins) {
    return pins & LL_FLOATS(LL_PIN_INTREQ) ? !self->pulls_down : (pins & LL_PIN_INTREQ) != 0;
}

bool gpio_lines_level(const gpio_lines *self, gpio_line line) {
    return line == GPIO_INTERRUPT ? interrupt_level(self, ll_next_pins(chip_of(self), 1))
                                  : (ll_chip_inputs(chip_of(self)) & pins_of[line]) != 0;
}

static void look_for_edges(void *user, const ll_span *span) {
    gpio_lines *self = user;
    ll_pins changes = 0;
    for (size_t i = 0; i < span->clocks; i++) {
        changes |= span->pins[i] ^ span->pins[0];
    }
    const size_t clocks = changes & LL_PIN_INTREQ || span->clocks == 0 ? span->clocks : 1;
    for (size_t i = 0; i < clocks; i++) {
        if (interrupt_level(self, span->pins[i]) != self->last_level) {
            self->last_level = !self->last_level;
            self->on_edge(self->user, self->last_level, span->place.clock + i);
        }
    }
}

bool gpio_lines_watch(gpio_lines *self, gpio_edge_fn *on_edge, void *user) {
    if (self->on_edge) {
        ll_tap_remove(chip_of(self), 1, look_for_edges, self);
        self->on_edge = NULL;
    }
    if (on_edge && ll_tap_add(chip_of(self), 1, LL_TAP_PINS, look_for_edges, self) != LL_OK) {
        return false;
    }
    self->on_edge = on_edge;
    self->user = user;
    self->last_level = gpio_lines_level(self, GPIO_INTERRUPT);
    return true;
}
