/* TI TVP5154 and TVP5154A: four decoders, each with a scaler, behind one I2C address. SLES163A;
 * SLES214C in part.
 *
 *            +-----------+   for each of the four:
 *   AIPnA -->|           |--> CHn_OUT[7:0], CLK, SCLK         SCL <->|
 *   AIPnB -->|  TVP5154  |--> HSYNC, AVID, VSYNC/PALI         SDA <->|  at 5Ch to 5Fh,
 *  RESETB -->|           |--> FID/GLCO, INTREQ/GPCL/VBLK                by I2CA1 and I2CA0
 *     PDN -->|           |
 *            +-----------+
 *
 *   I2C -> core selection -> direct and indirect registers         this file, indirect.c
 *   decoder -+------------+-> multiplexer -> CHn_OUT               ../decoder/, multiplexer.c
 *            `-> scaler --'        ^                               scaler.c
 *                       output mode, field sequencer               channel.c, sequencer.c
 *
 * calculator.c turns a picture size into register values, and checks.c finds a driver's mistakes.
 *
 * Not modelled: patch download, which the manuals do not describe; the delay through the scaler;
 * and the drift between the channels' clocks, which are one clock here.
 */
#include "models/list.h"
#include "models/tvp515x/core/messages.h"
#include "models/tvp515x/tvp5154/chip.h"
#include "models/tvp515x/tvp5154/messages.h"

static ll_quad *self_of(const ll_chip *chip) {
    return ll_chip_state(chip);
}

static ll_quad_channel *channel_of(const ll_channel *channel) {
    return &self_of(channel->chip)->channels[channel->number - 1];
}

static void reset(ll_chip *chip) {
    ll_quad *self = self_of(chip);
    for (unsigned i = 0; i < QUAD_CORES; i++) {
        ll_quad_reset(&self->channels[i], ll_chip_channel(chip, i + 1));
    }
    ll_registers_reset(&self->selection, chip, 0, LL_SPACE_DIRECT);
    self->reported_unselected = false;
}

static void refresh(ll_chip *chip) {
    for (unsigned i = 0; i < QUAD_CORES; i++) {
        ll_quad_refresh(&self_of(chip)->channels[i]);
    }
}

/* All four are checked at once, whatever their phases, so that a shared mistake is told once. */
static void begin_line(ll_channel *channel) {
    if (ll_quad_begin_line(channel_of(channel)) && channel->number == 1) {
        for (unsigned i = 0; i < QUAD_CORES; i++) {
            ll_quad_check_field(&self_of(channel->chip)->channels[i]);
        }
    }
}

static bool allows_fast_path(const ll_channel *channel) {
    return ll_tvp_decoder_allows_fast_path(&channel_of(channel)->decoder);
}

static void fast_path_line(ll_channel *channel) {
    ll_quad_fast_path_line(channel_of(channel));
}

static void event(ll_channel *channel) {
    ll_tvp_decoder_event(&channel_of(channel)->decoder);
}

static void draw_bytes(ll_channel *channel, uint8_t *bytes, uint8_t *second) {
    ll_quad_draw_bytes(channel_of(channel), bytes, second);
}

static void draw_pins(ll_channel *channel, ll_pin_planes *planes) {
    ll_quad_draw_pins(channel_of(channel), planes);
}

static void layout(const ll_channel *channel, ll_layout *first, ll_layout *second) {
    ll_quad_layout(channel_of(channel), first, second);
}

static void select_subaddress(ll_chip *chip, uint8_t subaddress) {
    (void)subaddress;
    self_of(chip)->reported_unselected = false;
}

/* True once for each transfer that reaches no core. */
static bool is_first_unselected(ll_chip *chip) {
    ll_quad *self = self_of(chip);
    const bool is_first = !self->reported_unselected;
    self->reported_unselected = true;
    ll_assume(chip, QUAD_ASSUMES(SELECTION));
    return is_first;
}

/* SLES163A p.60: a write to either selector clears the other. */
static void write_selector(ll_quad *self, uint8_t address, uint8_t value) {
    const unsigned other = address == QUAD_WRITE_SELECT ? QUAD_READ_SELECT : QUAD_WRITE_SELECT;
    (void)ll_registers_write(&self->selection, address, value);
    ll_set(&self->selection, LL_FIELD_ID(other, 7U, 0U), 0);
}

static void write_byte(ll_chip *chip, uint8_t subaddress, uint8_t value) {
    ll_quad *self = self_of(chip);
    if (subaddress >= QUAD_WRITE_SELECT) {
        write_selector(self, subaddress, value);
        return;
    }
    const unsigned cores = ll_quad_selected(self, QUAD_WRITE_SELECT);
    if (cores == 0 && is_first_unselected(chip)) {
        ll_diagnose(chip, 0, QUAD_DIAGNOSTIC(NO_CORE_SELECTED),
                    "%02Xh=%02Xh reached no core, because FEh is 00h, as it is after any write to "
                    "FFh; select cores in FEh first",
                    subaddress, value);
    }
    for (unsigned i = 0; i < QUAD_CORES; i++) {
        if ((cores >> i & 1U) != 0) {
            ll_quad_write(&self->channels[i], subaddress, value);
        }
    }
}

static uint8_t read_byte(ll_chip *chip, uint8_t subaddress) {
    ll_quad *self = self_of(chip);
    if (subaddress >= QUAD_WRITE_SELECT) {
        const uint8_t value = (uint8_t)self->selection.written[subaddress];
        ll_registers_read(&self->selection, subaddress, value);
        return value;
    }
    for (unsigned i = 0; i < QUAD_CORES; i++) {
        if ((ll_quad_selected(self, QUAD_READ_SELECT) >> i & 1U) != 0) {
            return ll_quad_read(&self->channels[i], subaddress);
        }
    }
    if (is_first_unselected(chip)) {
        ll_diagnose(chip, 0, QUAD_DIAGNOSTIC(NO_CORE_SELECTED),
                    "no core answered the read of %02Xh, because FFh is 00h, as it is after reset "
                    "and any write to FEh; select a core in FFh first",
                    subaddress);
    }
    return 0;
}

static uint16_t peek(const ll_channel *channel, ll_space space, unsigned address) {
    if (space == LL_SPACE_INDIRECT) {
        return ll_quad_peek_indirect(channel_of(channel), address);
    }
    return address >= QUAD_WRITE_SELECT
               ? self_of(channel->chip)->selection.written[address]
               : ll_tvp_decoder_peek(&channel_of(channel)->decoder, (uint8_t)address);
}

static void status(const ll_channel *channel, ll_status *out) {
    ll_quad_status(channel_of(channel), out);
}

static void review(ll_channel *channel) {
    ll_quad_review(channel_of(channel));
}

static void list_state(ll_state *state, ll_chip *chip) {
    ll_quad *self = self_of(chip);
    for (unsigned i = 0; i < QUAD_CORES; i++) {
        ll_quad_state(state, &self->channels[i]);
    }
    ll_registers_state(state, &self->selection);
    LL_STATE_BOOL(state, "said_unselected", self->reported_unselected);
}

static bool is_step(unsigned subaddress) {
    return subaddress >= QUAD_DATA_MSB && subaddress <= QUAD_ACCESS;
}

static const ll_model_ops ops = {
    .reset = reset,
    .refresh = refresh,
    .begin_line = begin_line,
    .event = event,
    .allows_fast_path = allows_fast_path,
    .fast_path_line = fast_path_line,
    .draw_bytes = draw_bytes,
    .draw_pins = draw_pins,
    .layout = layout,
    .select = select_subaddress,
    .write = write_byte,
    .read = read_byte,
    .peek = peek,
    .status = status,
    .state = list_state,
    .review = review,
    .access = ll_quad_access,
    .is_step = is_step,
    .calculate = ll_quad_calculate,
};

static const ll_pin_names pins = {
    .port = "OUT",
    .hsync = "HSYNC",
    .vsync = "VSYNC/PALI",
    .fid = "FID/GLCO",
    .avid = "AVID",
    .intreq = "INTREQ/GPCL/VBLK",
    .clk = "CLK",
    .clk2 = "SCLK",
    .resetb = "RESETB",
    .pdn = "PDN",
    .strap0 = "I2CA0",
    .strap1 = "I2CA1",
};

static const char *const connectors[] = {"AIPA", "AIPB"};
static const uint8_t addresses[] = {0x5C, 0x5D, 0x5E, 0x5F};
static const ll_parameter parameters[] = {TVP_PARAMETERS(128)}; /* SLES163A p.17 */

/* HSYNC lies where the TVP5150A's does, and 1Ch lacks two events. SLES163A pp.25, 34, 39, 45. */
static const ll_tvp_variant variant = {
    .hsync_525_clocks = 16,
    .hsync_625_clocks = 20,
    .hsync_secam_clocks = 40,
    .intreq_always_enabled = true,
    .tells_command_ready = true,
    .interrupts_b = 0x9F,
};

/* clang-format off */
#define TVP5154(part_bit, sibling_bit, ...) { \
    .info = {.size = sizeof(ll_model_info), __VA_ARGS__, .channels = QUAD_CORES, \
             .connector_count = LL_COUNT(connectors), .connector_names = connectors, \
             .address_count = LL_COUNT(addresses), .addresses = addresses, \
             .quick_start = "7F=00 03=09"}, \
    .part = (part_bit), .sibling = (sibling_bit), .descriptor = &variant, .ops = &ops, \
    .state_bytes = sizeof(ll_quad), .pins = &pins, \
    .parameters = parameters, .parameter_count = LL_COUNT(parameters), \
    .spaces = {{"direct", 256, 8, {&ll_tvp_core_table, &ll_tvp_decoder_table, &ll_vdp_table, \
                                   &ll_quad_direct_table}}, \
               {"indirect", 0x400, 16, {&ll_quad_indirect_table}}}, \
    .assumptions = {&ll_tvp_assumptions, &ll_vdp_assumptions, &ll_quad_assumptions}, \
    .diagnostics = {&ll_tvp_diagnostics, &ll_vdp_diagnostics, &ll_quad_diagnostics}, \
    .reset_low_ns = 200, .reset_recovery_us = 1000, /* SLES163A p.19 */ \
    .enable_hint = TVP_ENABLE_HINT, .codes_hint = TVP_CODES_HINT}
/* clang-format on */

const ll_model ll_tvp5154 = TVP5154(
    TVP_5154, 0, .name = "tvp5154", .title = "TI TVP5154",
    .summary = "Four NTSC, PAL and SECAM decoders, each with a VBI data processor, a scaler and an "
               "8-bit port that can mix scaled and unscaled video. Its whole data manual "
               "(SLES163A) was at hand.");

const ll_model ll_tvp5154a = TVP5154(
    TVP_5154A, TVP_5154, .name = "tvp5154a", .title = "TI TVP5154A",
    .summary =
        "The TVP5154's successor. Only a few pages of its manual (SLES214C) were at hand. They "
        "agree with the TVP5154's, from which the rest is borrowed.");
