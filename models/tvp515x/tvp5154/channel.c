#include "models/tvp515x/tvp5154/channel.h"

#include "models/tvp515x/tvp5154/messages.h"

#include <string.h>

enum { START_WAIT_US = 1000 }; /* SLES163A p.19 */

void ll_quad_reset(ll_quad_channel *self, ll_channel *channel) {
    memset(self, 0, sizeof *self);
    ll_tvp_decoder_reset(&self->decoder, channel);
    ll_registers_reset(&self->indirect, channel->chip, channel->number, LL_SPACE_INDIRECT);
}

void ll_quad_refresh(ll_quad_channel *self) {
    ll_tvp_core *core = &self->decoder.core;
    const unsigned mode = ll_get(&core->registers, QUAD_OUTPUT_MODE);
    self->mode = mode <= QUAD_MODE_SEQUENCE ? (ll_quad_mode)mode : QUAD_MODE_UNSCALED;
    self->scaled_window =
        (ll_tvp_window){ll_tvp_edge_clocks(core, QUAD_SCALED_START_HIGH, QUAD_SCALED_START_LOW),
                        ll_tvp_edge_clocks(core, QUAD_SCALED_STOP_HIGH, QUAD_SCALED_STOP_LOW)};
    const bool clk_is_fast =
        self->mode == QUAD_MODE_FAST_CLOCK && !ll_is_set(&core->registers, TVP_PIXEL_CLOCK);
    core->is_held = !self->is_started;
    core->also_driven = ll_is_set(&core->registers, QUAD_SCLK_ENABLE) ? LL_FLOATS(LL_PIN_CLK2) : 0;
    core->clocking =
        (ll_quad_is_doubled(self) ? LL_PORT_54_MHZ : 0) | (clk_is_fast ? LL_CLK_54_MHZ : 0);
    ll_tvp_decoder_refresh(&self->decoder);
    ll_quad_scaler_refresh(&self->scaler, &self->indirect);
}

static bool wants_scaler(const ll_quad_channel *self) {
    const bool is_shown = self->mode == QUAD_MODE_SEQUENCE
                              ? self->sequencer.streams[TVP_PRESENT] == QUAD_SCALED
                              : self->mode != QUAD_MODE_UNSCALED;
    return is_shown && self->scaler.ratios.is_enabled && self->scaler.ratios.pixels != 0 &&
           !self->decoder.core.settings.is_quiet &&
           !ll_is_set(ll_quad_direct(self), QUAD_SCALER_POWER_DOWN);
}

static void record_field_assumptions(ll_quad_channel *self) {
    ll_chip *chip = self->indirect.chip;
    if (!self->is_started) {
        ll_assume(chip, QUAD_ASSUMES(START));
        return;
    }
    if (wants_scaler(self)) {
        ll_assume(chip, QUAD_ASSUMES(HORIZONTAL_FILTER));
        ll_assume(chip, QUAD_ASSUMES(VERTICAL_FILTER));
        ll_assume(chip, QUAD_ASSUMES(SCALER_TIMING));
        ll_assume(chip, QUAD_ASSUMES(DROPPED_LINES));
    }
    if (self->mode == QUAD_MODE_SEQUENCE && self->sequencer.streams[TVP_PRESENT] == QUAD_NULL) {
        ll_assume(chip, QUAD_ASSUMES(NULL_FIELDS));
    }
    if (ll_quad_is_doubled(self) || ll_is_set(ll_quad_direct(self), TVP_PIXEL_CLOCK)) {
        ll_assume(chip, QUAD_ASSUMES(CLOCKS));
    }
}

LL_NOINLINE static void plan_field(ll_quad_channel *self) {
    record_field_assumptions(self);
    if (ll_registers_latch(&self->indirect, LL_LATCH_FIELD)) {
        ll_quad_scaler_refresh(&self->scaler, &self->indirect);
    }
    ll_quad_sequencer_step(&self->sequencer, self->indirect.active,
                           self->mode == QUAD_MODE_SEQUENCE);
}

static inline void feed_scaler(ll_quad_channel *self) {
    if (!ll_quad_scaler_is_idle(&self->scaler)) {
        ll_quad_scaler_begin_line(&self->scaler, &self->decoder.core, wants_scaler(self));
    }
}

bool ll_quad_begin_line(ll_quad_channel *self) {
    const ll_tvp_core *core = &self->decoder.core;
    ll_tvp_decoder_begin_line(&self->decoder);
    ll_quad_sequencer_begin_line(&self->sequencer);
    const bool ends_field =
        ll_raster_starts_field(ll_tvp_raster(core), core->lines[TVP_NEXT].number);
    if (ends_field) {
        plan_field(self);
    }
    feed_scaler(self);
    return ends_field;
}

void ll_quad_fast_path_line(ll_quad_channel *self) {
    ll_tvp_fast_path_line(&self->decoder.core);
    ll_quad_sequencer_begin_line(&self->sequencer);
    feed_scaler(self);
}

void ll_quad_write(ll_quad_channel *self, uint8_t address, uint8_t value) {
    const uint16_t before = ll_quad_direct(self)->written[address];
    ll_tvp_decoder_write(&self->decoder, address, value);
    if (address == QUAD_ACCESS) {
        ll_quad_strobe(self, value);
    } else if (address == QUAD_PROCESSOR && value == 0 && !self->is_started) {
        self->is_started = true;
        self->start_clock = ll_chip_clock(self->indirect.chip);
    }
    if (ll_quad_direct(self)->written[address] != before) {
        self->check_wait = QUAD_CHECK_WAIT_FIELDS;
    }
    if (address < TVP_FIRST_FAST_ADDRESS) {
        ll_quad_refresh(self);
    }
}

uint8_t ll_quad_read(ll_quad_channel *self, uint8_t address) {
    const uint64_t waited_us =
        (ll_chip_clock(self->indirect.chip) - self->start_clock) / LL_CLOCKS_PER_US;
    if (!self->is_started) {
        ll_assume(self->indirect.chip, QUAD_ASSUMES(START));
    } else if (address == TVP_QUAD_ID_LSB && waited_us < START_WAIT_US) {
        QUAD_SAY(self, ID_READ_TOO_SOON,
                 "81h was read %u us after 7Fh=00h, when a real core may not be up; wait 1 ms",
                 (unsigned)waited_us);
    }
    return ll_tvp_decoder_read(&self->decoder, address);
}

void ll_quad_status(const ll_quad_channel *self, ll_status *status) {
    ll_tvp_decoder_status(&self->decoder, status);
    if (self->mode == QUAD_MODE_SEQUENCE) {
        ll_quad_sequencer_status(&self->sequencer, self->indirect.active, status);
    }
}

void ll_quad_state(ll_state *state, ll_quad_channel *self) {
    ll_state_enter(state, "quad", self->indirect.channel);
    ll_tvp_decoder_state(state, &self->decoder);
    ll_registers_state(state, &self->indirect);
    ll_quad_scaler_state(state, &self->scaler);
    ll_quad_sequencer_state(state, &self->sequencer);
    LL_STATE_BOOL(state, "is_started", self->is_started);
    LL_STATE_CLOCK(state, "start_clock", self->start_clock);
    LL_STATE(state, "check_wait", self->check_wait);
    LL_STATE(state, "said_traps", self->reported_traps);
    ll_state_leave(state);
}
