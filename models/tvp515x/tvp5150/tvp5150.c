/* TI TVP5150A, TVP5150AM1 and TVP5151: one decoder, with patch RAM. SLES209E; SLES087 and SLES241E
 * in part.
 *
 *            +-----------+
 *   AIP1A -->|           |--> YOUT[7:0]      SCL <->|
 *   AIP1B -->|  TVP5150  |--> SCLK           SDA <->|  at 5Ch or 5Dh, by I2CSEL on YOUT7
 *  RESETB -->|           |--> HSYNC, AVID, VSYNC/PALI, FID/GLCO
 *     PDN -->|           |--> INTREQ/GPCL/VBLK
 *            +-----------+
 *
 *   input stage -+-> picture controls -> formatter -> YOUT        core/settings.c, formatter.c
 *                |                         ^   `-> sync, genlock  core/sync.c, genlock.c
 *                +-> VBI data processor ---'-> registers, FIFO    vdp/
 *                `-> status -> interrupts A and B -> INTREQ       core/status.c, decoder/
 *
 * decoder/ joins the core and the VDP, as the TVP5154 needs them too. This file adds the pins, the
 * software reset and the patch RAM (core/patch.c).
 *
 * Not modelled: the firmware (a patch is stored and never run), the indirect registers,
 * luma peak processing, and anything analog about the pins.
 */
#include "emu/board/messages.h"
#include "models/list.h"
#include "models/tvp515x/core/messages.h"
#include "models/tvp515x/core/patch.h"
#include "models/tvp515x/decoder/decoder.h"

enum { PARAMETER_PATCH_VERSION = TVP_PARAMETER_COUNT };

typedef struct tvp5150 {
    ll_tvp_decoder decoder;
    ll_tvp_patch patch;
    uint8_t selected;    /* the last subaddress that was sent */
    bool awaits_restart; /* after a download */
} tvp5150;

static tvp5150 *self_of(const ll_chip *chip) {
    return ll_chip_state(chip);
}

static ll_tvp_decoder *decoder_of(const ll_channel *channel) {
    return &self_of(channel->chip)->decoder;
}

static void reset(ll_chip *chip) {
    tvp5150 *self = self_of(chip);
    ll_tvp_decoder_reset(&self->decoder, ll_chip_channel(chip, 1));
    self->patch.is_loaded = self->awaits_restart = false;
    self->patch.pointer = 0;
    self->selected = 0;
}

static void refresh(ll_chip *chip) {
    ll_tvp_decoder_refresh(&self_of(chip)->decoder);
}

static void begin_line(ll_channel *channel) {
    ll_tvp_decoder_begin_line(decoder_of(channel));
}

static bool allows_fast_path(const ll_channel *channel) {
    return ll_tvp_decoder_allows_fast_path(decoder_of(channel));
}

static void fast_path_line(ll_channel *channel) {
    ll_tvp_fast_path_line(&decoder_of(channel)->core);
}

static void event(ll_channel *channel) {
    ll_tvp_decoder_event(decoder_of(channel));
}

static void draw_bytes(ll_channel *channel, uint8_t *bytes, uint8_t *second) {
    (void)second;
    ll_tvp_decoder_draw_bytes(decoder_of(channel), bytes);
}

static void draw_pins(ll_channel *channel, ll_pin_planes *planes) {
    ll_tvp_draw_pins(&decoder_of(channel)->core, planes);
}

static void layout(const ll_channel *channel, ll_layout *first, ll_layout *second) {
    (void)second;
    *first = ll_tvp_layout(&decoder_of(channel)->core);
}

static void select_subaddress(ll_chip *chip, uint8_t subaddress) {
    tvp5150 *self = self_of(chip);
    if (subaddress != self->selected &&
        (subaddress == TVP_PATCH_WRITE || subaddress == TVP_PATCH_READ)) {
        self->patch.pointer = 0;
    }
    self->selected = subaddress;
}

/* The only indirect word that is known is the password for patches, at 2FFh. */
static void strobe(ll_chip *chip, unsigned code) {
    enum { WRITE_BANK_2 = 4, LAST_CODE = 6, PASSWORD_ADDRESS = 0xFF };
    const unsigned address = ll_get(&self_of(chip)->decoder.core.registers, TVP_INDIRECT_ADDRESS);
    if (code != 0 && code <= LAST_CODE && (code != WRITE_BANK_2 || address != PASSWORD_ADDRESS)) {
        ll_diagnose(
            chip, 1, LL_DIAGNOSTIC(NOT_MODELLED),
            "24h=%02Xh reaches for the indirect word xx%02Xh, which no manual describes and "
            "which does nothing here; check it on hardware",
            code, address);
    }
}

/* Release 04.8C.AA reads 8Ch in 83h and AAh in 33h. SLES209E p.55; SLEA093 section 1.1. */
static void start_patch(ll_chip *chip) {
    tvp5150 *self = self_of(chip);
    ll_tvp_core *core = &self->decoder.core;
    const unsigned version = (unsigned)ll_chip_parameter(chip, PARAMETER_PATCH_VERSION);
    self->awaits_restart = core->has_started = false;
    ll_input_stage_restart(&core->channel->input_stage);
    ll_set(&core->registers, TVP_PATCH_REVISION, version & UINT8_MAX);
    if (ll_chip_model(chip)->part != TVP_5150A) {
        ll_set(&core->registers, LL_FIELD_ID(TVP_RAM_VERSION, 7, 0), version >> 8);
    }
}

static void write_byte(ll_chip *chip, uint8_t subaddress, uint8_t value) {
    tvp5150 *self = self_of(chip);
    ll_tvp_decoder_write(&self->decoder, subaddress, value);
    if (subaddress == TVP_PATCH_WRITE) {
        ll_tvp_patch_write(&self->patch, chip, value);
        self->awaits_restart = true;
    } else if (subaddress == TVP_PATCH_EXECUTE && self->awaits_restart) {
        start_patch(chip);
    } else if (subaddress == TVP_INDIRECT_ACCESS) {
        strobe(chip, value);
    } else if (subaddress == TVP_SOFTWARE && ll_chip_model(chip)->part == TVP_5150A &&
               ll_field_of(value, TVP_SOFTWARE_RESET) != 0) {
        reset(chip);
        refresh(chip);
    }
}

static uint16_t peek(const ll_channel *channel, ll_space space, unsigned address) {
    (void)space;
    const tvp5150 *self = self_of(channel->chip);
    return address == TVP_PATCH_READ ? ll_tvp_patch_peek(&self->patch)
                                     : ll_tvp_decoder_peek(&self->decoder, (uint8_t)address);
}

static uint8_t read_byte(ll_chip *chip, uint8_t subaddress) {
    tvp5150 *self = self_of(chip);
    if (subaddress != TVP_PATCH_READ) {
        return ll_tvp_decoder_read(&self->decoder, subaddress);
    }
    const uint8_t value = ll_tvp_patch_peek(&self->patch);
    ll_tvp_patch_advance(&self->patch);
    ll_registers_read(&self->decoder.core.registers, subaddress, value);
    return value;
}

static void status(const ll_channel *channel, ll_status *out) {
    ll_tvp_decoder_status(decoder_of(channel), out);
}

static void review(ll_channel *channel) {
    ll_tvp_decoder_review(decoder_of(channel));
}

static void list_state(ll_state *state, ll_chip *chip) {
    tvp5150 *self = self_of(chip);
    ll_tvp_decoder_state(state, &self->decoder);
    ll_tvp_patch_state(state, &self->patch);
    LL_STATE(state, "selected", self->selected);
    LL_STATE_BOOL(state, "awaits_restart", self->awaits_restart);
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
};

/* clang-format off */
#define PINS(avid_name) { \
    .port = "YOUT", .hsync = "HSYNC", .vsync = "VSYNC/PALI", .fid = "FID/GLCO", .avid = (avid_name), \
    .intreq = "INTREQ/GPCL/VBLK", .clk = "SCLK", .resetb = "RESETB", .pdn = "PDN", .strap0 = "I2CSEL"}
/* clang-format on */
static const ll_pin_names pins_5150 = PINS("AVID");
static const ll_pin_names pins_5151 = PINS("AVID/CLK_IN");

static const char *const connectors[] = {"AIP1A", "AIP1B"};
static const uint8_t addresses[] = {0x5C, 0x5D};
static const ll_parameter parameters[] = {
    TVP_PARAMETERS(64),
    {"patch-version", "256 x 83h + 33h once a patch is started; at first the manual's 8C.AA",
     0x8CAA, 0, UINT16_MAX},
};

/* SLES209E p.45; SLES087 p.2-28. */
static const ll_tvp_variant variant_am1 = {
    .hsync_525_clocks = 28,
    .hsync_625_clocks = 32,
    .hsync_secam_clocks = 32,
    .genlock_always_driven = true,
    .gain_in_nibbles = true,
    .interrupts_b = 0xDF,
};
static const ll_tvp_variant variant_5151 = {
    .hsync_525_clocks = 28,
    .hsync_625_clocks = 32,
    .hsync_secam_clocks = 32,
    .genlock_always_driven = true,
    .avid_is_clock_input = true,
    .gain_in_nibbles = true,
    .interrupts_b = 0xDF,
};
const ll_tvp_variant ll_tvp5150a_variant = {
    .hsync_525_clocks = 16,
    .hsync_625_clocks = 20,
    .hsync_secam_clocks = 40,
    .genlock_always_driven = true,
    .tells_command_ready = true,
    .interrupts_b = 0xFF,
};

/* clang-format off */
#define TVP5150(part_bit, variant, pin_names, ...) { \
    .info = {.size = sizeof(ll_model_info), __VA_ARGS__, .channels = 1, \
             .connector_count = LL_COUNT(connectors), .connector_names = connectors, \
             .address_count = LL_COUNT(addresses), .addresses = addresses, .quick_start = "03=09"}, \
    .part = (part_bit), .descriptor = (variant), .ops = &ops, .state_bytes = sizeof(tvp5150), \
    .pins = (pin_names), .parameters = parameters, .parameter_count = LL_COUNT(parameters), \
    .spaces = {{"direct", 256, 8, {&ll_tvp_core_table, &ll_tvp_decoder_table, &ll_vdp_table}}}, \
    .assumptions = {&ll_tvp_assumptions, &ll_vdp_assumptions}, \
    .diagnostics = {&ll_tvp_diagnostics, &ll_vdp_diagnostics}, \
    .reset_low_ns = 500, .reset_recovery_us = 200, /* SLES209E pp.24, 25 */ \
    .enable_hint = TVP_ENABLE_HINT, .codes_hint = TVP_CODES_HINT}
/* clang-format on */

const ll_model ll_tvp5150am1 = TVP5150(
    TVP_5150AM1, &variant_am1, &pins_5150, .name = "tvp5150am1", .title = "TI TVP5150AM1",
    .summary = "One NTSC, PAL and SECAM decoder with a VBI data processor and an 8-bit port. Its "
               "whole data manual (SLES209E) was at hand.");

const ll_model ll_tvp5150a = TVP5150(
    TVP_5150A, &ll_tvp5150a_variant, &pins_5150, .name = "tvp5150a", .title = "TI TVP5150A",
    .summary =
        "The TVP5150AM1's predecessor, with a software reset and an earlier HSYNC, but no "
        "forced black or BT.656-3. Only a few pages of its manual (SLES087) were at hand, so "
        "most registers are borrowed from the AM1.");

const ll_model ll_tvp5151 = TVP5150(
    TVP_5151, &variant_5151, &pins_5151, .name = "tvp5151", .title = "TI TVP5151",
    .summary = "The TVP5150AM1's successor, with a 27 MHz reference. Its AVID pin is a clock input "
               "until 05h bit 1 is set. Five pages of its manual (SLES241E) were at hand, so all "
               "else is borrowed from the AM1. It may lack contrast (0Ch), 33h, and Gemstar data "
               "in 9Ah-A6h.");
