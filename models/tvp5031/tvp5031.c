/* TI TVP5031: a decoder with a teletext engine and a parallel host port. tvp5031.h lists sources.
 *
 *   input stage -+-> picture controls -> formatter -> Y, sync pins    ../tvp515x/core/
 *                `-> slicer -> packets -----^                         slicing.c
 *                                 `-> FIFO, caption buffers           buffers.c
 *   I2C or host port -> registers, program RAM, interrupt A           host_port.c, this file
 *
 * Not modelled: square pixels, the 10-bit and 16-bit ports, the VIP host port, and whatever real
 * microcode would change.
 */
#include "models/tvp5031/tvp5031.h"

#include "models/list.h"
#include "models/tvp515x/core/formatter.h"
#include "models/tvp515x/core/messages.h"

enum { PARAMETER_AUTO_INCREMENT = TVP_PARAMETER_COUNT };

static ll_tvp5031_state *self_of(const ll_chip *chip) {
    return ll_chip_state(chip);
}

static void derive_interrupt(ll_tvp_core *core) {
    const uint16_t *active = core->registers.active;
    core->interrupt_a = (active[TTX_INTERRUPT_STATUS] & active[TTX_INTERRUPT_ENABLE]) != 0;
    core->port_is_shut = !ll_is_set(&core->registers, TTX_PORT_ENABLE);
    ll_tvp_refresh_port(core);
}

void ll_tvp5031_raise(ll_tvp5031_state *self, unsigned events) {
    ll_registers *registers = &self->core.registers;
    if (events != 0) {
        ll_set(registers, LL_FIELD_ID(TTX_INTERRUPT_STATUS, 7, 0),
               registers->active[TTX_INTERRUPT_STATUS] | events);
        derive_interrupt(&self->core);
    }
}

static void reset(ll_chip *chip) {
    ll_tvp5031_state *self = self_of(chip);
    ll_channel *channel = ll_chip_channel(chip, 1);
    *self =
        (ll_tvp5031_state){.teletext = {.channel = channel, .registers = &self->core.registers}};
    ll_tvp_reset(&self->core, channel);
    ll_assume(chip, TTX_ASSUMES(CORE));
}

static void refresh(ll_chip *chip) {
    ll_tvp5031_state *self = self_of(chip);
    self->core.is_held = !self->is_running;
    derive_interrupt(&self->core);
    ll_tvp_refresh(&self->core);
    self->core.channel->event_clock =
        self->host.ready_clock != 0 ? self->host.ready_clock : LL_NEVER;
}

static void begin_line(ll_channel *channel) {
    ll_tvp5031_state *self = self_of(channel->chip);
    const unsigned lock_event = ll_tvp_begin_line(&self->core) ? ll_field_mask(TTX_EVENT_LOCK) : 0;
    ll_tvp5031_raise(self, lock_event | ll_ttx_begin_line(&self->teletext));
}

static bool allows_fast_path(const ll_channel *channel) {
    const ll_tvp5031_state *self = self_of(channel->chip);
    return ll_tvp_allows_fast_path(&self->core) && ll_ttx_allows_fast_path(&self->teletext);
}

static void fast_path_line(ll_channel *channel) {
    ll_tvp5031_state *self = self_of(channel->chip);
    ll_tvp_fast_path_line(&self->core);
    ll_ttx_fast_path_line(&self->teletext);
}

static void draw_bytes(ll_channel *channel, uint8_t *bytes, uint8_t *second) {
    (void)second;
    const ll_tvp5031_state *self = self_of(channel->chip);
    const ll_ttx *ttx = &self->teletext;
    ll_tvp_draw_bytes(&self->core,
                      (ll_tvp_packet){ttx->previous.packet, ttx->previous.stream_bytes},
                      (ll_tvp_packet){ttx->present.packet, ttx->present.stream_bytes}, bytes);
}

static void draw_pins(ll_channel *channel, ll_pin_planes *planes) {
    ll_tvp_draw_pins(&self_of(channel->chip)->core, planes);
}

static void layout(const ll_channel *channel, ll_layout *first, ll_layout *second) {
    (void)second;
    *first = ll_tvp_layout(&self_of(channel->chip)->core);
}

void ll_tvp5031_select(ll_chip *chip, uint8_t address, bool rewinds) {
    ll_tvp5031_state *self = self_of(chip);
    self->burst_bytes = 0;
    if (address == TTX_PROGRAM_WRITE || address == TTX_PROGRAM_READ) {
        self->program.pointer = rewinds ? 0 : self->program.pointer;
        self->is_running = self->core.has_started = false;
        refresh(chip);
    }
}

static void select_subaddress(ll_chip *chip, uint8_t subaddress) {
    ll_tvp5031_select(chip, subaddress, true);
}

static bool is_port(const ll_chip *chip, uint8_t address) {
    ll_register reg = {.size = sizeof reg};
    return ll_model_register(ll_chip_model(chip), LL_SPACE_DIRECT, address, &reg) && reg.is_port;
}

static bool advances(const ll_chip *chip, uint8_t subaddress) {
    return ll_chip_parameter(chip, PARAMETER_AUTO_INCREMENT) != 0 && !is_port(chip, subaddress);
}

static void check_burst(ll_chip *chip, uint8_t address) {
    ll_tvp5031_state *self = self_of(chip);
    if (self->burst_bytes < 2 && ++self->burst_bytes == 2 && !is_port(chip, address) &&
        !advances(chip, address)) {
        ll_diagnose(
            chip, 0, TTX_DIAGNOSTIC(NO_AUTO_INCREMENT),
            "every byte of this burst goes to %02Xh, since the subaddress does not move on; "
            "write each register by itself",
            address);
    }
}

static void write_byte(ll_chip *chip, uint8_t address, uint8_t value) {
    ll_tvp5031_state *self = self_of(chip);
    check_burst(chip, address);
    if (!ll_tvp_write(&self->core, address, value)) {
        return;
    }
    if (address == TTX_PROGRAM_WRITE) {
        ll_tvp_patch_write(&self->program, chip, value);
    } else if (address == TTX_PROGRAM_RUN) {
        ll_assume(chip, TTX_ASSUMES(PROCESSOR));
        self->is_running = true;
    } else if (address == TTX_INTERRUPT_STATUS) {
        ll_tvp_check_polling(&self->core, false);
    } else if (address == TVP_SOFTWARE && ll_field_of(value, TVP_SOFTWARE_RESET) != 0) {
        reset(chip);
    } else {
        ll_ttx_written(&self->teletext, address, value);
    }
    refresh(chip);
}

static uint16_t peek(const ll_channel *channel, ll_space space, unsigned address) {
    (void)space;
    const ll_tvp5031_state *self = self_of(channel->chip);
    unsigned live = ll_ttx_peek(&self->teletext, (uint8_t)address);
    if (address == TTX_PROGRAM_READ) {
        live = ll_tvp_patch_peek(&self->program);
    } else if (address == TTX_INTERRUPT_STATUS && ll_tvp_is_locked(&self->core)) {
        live = ll_field_mask(TTX_LOCK_STATE);
    } else if (address == TTX_INTERRUPT_CONFIG && self->core.interrupt_a) {
        live = ll_field_mask(TTX_ACTIVE);
    }
    return (uint16_t)(ll_tvp_peek(&self->core, (uint8_t)address) | live);
}

uint8_t ll_tvp5031_read(ll_chip *chip, uint8_t address) {
    ll_tvp5031_state *self = self_of(chip);
    const uint8_t value = (uint8_t)peek(self->core.channel, LL_SPACE_DIRECT, address);
    ll_registers_read(&self->core.registers, address, value);
    ll_ttx_was_read(&self->teletext, address);
    if (address == TTX_PROGRAM_READ) {
        ll_tvp_patch_advance(&self->program);
    } else if (address == TTX_INTERRUPT_STATUS) {
        ll_tvp_check_polling(&self->core, ll_field_of(value, TTX_EVENT_LOCK) != 0);
    }
    return value;
}

static void status(const ll_channel *channel, ll_status *out) {
    const ll_tvp5031_state *self = self_of(channel->chip);
    ll_tvp_status(&self->core, out);
    out->fifo_bytes = self->teletext.fifo.count;
    out->fifo_capacity_bytes = TTX_FIFO_BYTES;
}

static void review(ll_channel *channel) {
    ll_tvp5031_state *self = self_of(channel->chip);
    if (!self->is_running &&
        channel->input_stage.sources[channel->input_stage.connector].connected) {
        ll_diagnose(channel->chip, channel->number, TTX_DIAGNOSTIC(NOT_STARTED),
                    "the processor is held, as it is after reset and after any access to 7Eh or "
                    "8Eh; write 7Fh to start it");
    }
    ll_tvp_review(&self->core, ll_is_set(&self->core.registers, TTX_POLARITY));
}

static void list_state(ll_state *state, ll_chip *chip) {
    ll_tvp5031_state *self = self_of(chip);
    ll_tvp_state(state, &self->core);
    ll_ttx_state(state, &self->teletext);
    ll_tvp_patch_state(state, &self->program);
    LL_STATE(state, "host.address", self->host.address);
    LL_STATE_BOOL(state, "host.is_writing", self->host.is_writing);
    LL_STATE_CLOCK(state, "host.ready_clock", self->host.ready_clock);
    LL_STATE_BOOL(state, "is_running", self->is_running);
    LL_STATE(state, "burst_bytes", self->burst_bytes);
}

static const ll_model_ops ops = {
    .reset = reset,
    .refresh = refresh,
    .begin_line = begin_line,
    .allows_fast_path = allows_fast_path,
    .fast_path_line = fast_path_line,
    .event = ll_tvp5031_host_complete,
    .draw_bytes = draw_bytes,
    .draw_pins = draw_pins,
    .layout = layout,
    .select = select_subaddress,
    .write = write_byte,
    .read = ll_tvp5031_read,
    .advances = advances,
    .peek = peek,
    .status = status,
    .state = list_state,
    .review = review,
    .host_port = ll_tvp5031_host_cycle,
};

static const ll_pin_names pins = {
    .port = "Y",
    .hsync = "HSYNC",
    .vsync = "VSYNC/PALI",
    .fid = "FID/GLCO",
    .avid = "AVID",
    .intreq = "INTREQ/GPCL/VBLK",
    .clk = "SCLK",
    .resetb = "RESETB",
    .pdn = "PDN",
    .strap0 = "I2CA",
};

static const char *const connectors[] = {"AIP1A", "AIP1B"};
static const uint8_t addresses[] = {0x5C, 0x5D};
static const ll_parameter parameters[] = {
    TVP_PARAMETERS(64),
    {"auto-increment",
     "1 moves the subaddress on in a burst; the TVP5020's manual says that it stays", 0, 0, 1},
};

const ll_model ll_tvp5031 = {
    .info = {.size = sizeof(ll_model_info),
             .name = "tvp5031",
             .title = "TI TVP5031",
             .summary = "A decoder with a teletext engine, a parallel host port and downloaded "
                        "microcode. Only the host port's four registers (p.2-27 of its manual) and "
                        "the NABTS and dummy packets (p.2-31) are documented. The teletext engine "
                        "is borrowed from the TVP5020, TVP5040 and TVP5041, and the whole decoder "
                        "from the TVP5150A; several register addresses are assumed.",
             .channels = 1,
             .connector_count = LL_COUNT(connectors),
             .connector_names = connectors,
             .address_count = LL_COUNT(addresses),
             .addresses = addresses,
             .has_host_port = true,
             .quick_start = "7F=00 03=09"},
    .part = TVP_5031,
    .sibling = TVP_5150A,
    .descriptor = &ll_tvp5150a_variant,
    .ops = &ops,
    .state_bytes = sizeof(ll_tvp5031_state),
    .pins = &pins,
    .spaces = {{"direct", 256, 8, {&ll_ttx_table, &ll_tvp_core_table}}},
    .parameters = parameters,
    .parameter_count = LL_COUNT(parameters),
    .assumptions = {&ll_ttx_assumptions, &ll_tvp_assumptions},
    .diagnostics = {&ll_ttx_diagnostics, &ll_tvp_diagnostics},
    .reset_low_ns = 500,
    .reset_recovery_us = 200,
    .enable_hint = TVP_ENABLE_HINT,
    .codes_hint = TVP_CODES_HINT,
};
