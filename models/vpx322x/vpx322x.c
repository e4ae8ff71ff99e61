/* Micronas VPX 3226E, 3225E and 3224E: a decoder with two scaling windows and a VBI window.
 *
 *              +-----------+
 *   VIN1-3  -->|           |--> A[7:0], B[7:0]      SCL <->|
 *      RES  -->| VPX 322xE |--> LLC, PIXCLK         SDA <->|  at 43h or 47h
 *       OE  -->|           |--> HREF, VREF, FIELD, VACT
 *              |           |--> TDO (LLC2, or data active)
 *              +-----------+
 *
 *   input stage -+-> peaking, controls, resizer -+-> formatter -> ports A and B   video/, output/
 *                `-> raw samples, or slicer -----'       ^                        vbi/
 *   I2C -> FP-RAM -> load tables -> windows -> line timing -> HREF, VREF, ...     host/, output/
 *
 * Only parts of the data sheet's functional pages were at hand, and none of its register tables;
 * addresses and bits come mostly from drivers. Not modelled: IF compensation, the
 * slicer's adaptation, Macrovision, JTAG, the crystal's trim, and anything analog about the pins.
 */
#include "models/list.h"
#include "models/vpx322x/vpx.h"

#include <string.h>

static ll_vpx *self_of(const ll_chip *chip) {
    return ll_chip_state(chip);
}

static void reset(ll_chip *chip) {
    ll_vpx *vpx = self_of(chip);
    memset(vpx, 0, sizeof *vpx);
    vpx->channel = ll_chip_channel(chip, 1);
    vpx->variant = ll_chip_model(chip)->descriptor;
    ll_registers_reset(&vpx->direct, chip, 1, LL_SPACE_DIRECT);
    ll_registers_reset(&vpx->fp, chip, 1, LL_SPACE_INDIRECT);
    ll_input_stage_restart(&vpx->channel->input_stage);
}

static void refresh(ll_chip *chip) {
    self_of(chip)->next.number = 0;
    ll_vpx_refresh(self_of(chip));
}

static void begin_line(ll_channel *channel) {
    ll_vpx *vpx = self_of(channel->chip);
    ll_vpx_follow_status(vpx);
    ll_vpx_serve_latches(vpx);
    ll_vpx_begin_line(vpx);
}

/* Latches wait for a field or a write, so only the slicer could raise anything in the picture. */
static bool allows_fast_path(const ll_channel *channel) {
    const ll_vpx *vpx = self_of(channel->chip);
    return !vpx->has_latched &&
           !(ll_is_set(&vpx->fp, VPX_VBI_ON) && ll_is_set(&vpx->fp, VPX_VBI_SLICED));
}

static void fast_path_line(ll_channel *channel) {
    ll_vpx_fast_path_line(self_of(channel->chip));
}

static void draw_bytes(ll_channel *channel, uint8_t *bytes, uint8_t *second) {
    (void)second;
    ll_vpx_draw_bytes(self_of(channel->chip), bytes);
    ll_vpx_apply_ports(self_of(channel->chip), bytes);
}

static void draw_pins(ll_channel *channel, ll_pin_planes *planes) {
    ll_vpx_draw_pins(self_of(channel->chip), planes);
}

static void layout(const ll_channel *channel, ll_layout *first, ll_layout *second) {
    (void)second;
    *first = ll_vpx_layout(self_of(channel->chip));
}

static void select_subaddress(ll_chip *chip, uint8_t subaddress) {
    ll_vpx_select(self_of(chip), subaddress);
}

static void write_byte(ll_chip *chip, uint8_t subaddress, uint8_t value) {
    self_of(chip)->next.number = 0;
    ll_vpx_write(self_of(chip), subaddress, value);
}

static uint8_t read_byte(ll_chip *chip, uint8_t subaddress) {
    return ll_vpx_read(self_of(chip), subaddress);
}

static uint16_t peek(const ll_channel *channel, ll_space space, unsigned address) {
    const ll_vpx *vpx = self_of(channel->chip);
    return space == LL_SPACE_DIRECT ? ll_vpx_peek(vpx, (uint8_t)address)
                                    : ll_vpx_peek_word(vpx, address);
}

static void status(const ll_channel *channel, ll_status *out) {
    out->timing_codes = self_of(channel->chip)->settings.format == VPX_ITU_656;
}

static void review(ll_channel *channel) {
    ll_vpx_review(self_of(channel->chip));
}

static ll_result access_register(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                                 ll_direction direction, uint16_t *value) {
    (void)channel;
    return space == LL_SPACE_DIRECT ? ll_direct_access(chip, address, direction, value)
                                    : ll_vpx_access_word(chip, address, direction, value);
}

static bool is_step(unsigned subaddress) {
    return subaddress >= VPX_FPSTA && subaddress <= VPX_FPDAT;
}

static void list_state(ll_state *state, ll_chip *chip) {
    ll_vpx *vpx = self_of(chip);
    ll_registers_state(state, &vpx->direct);
    ll_registers_state(state, &vpx->fp);
    ll_vpx_port_state(state, &vpx->port);
    LL_STATE_BOOL(state, "has_standard", vpx->has_standard);
    LL_STATE_RANGE(state, "timing_mode", vpx->timing_mode, 0, 3);
    LL_STATE_ARRAY_RANGE(state, "latched_tables", vpx->latched_tables, 0, (1U << VPX_FP_BITS) - 1);
    LL_STATE_RANGE(state, "decimation_sum", vpx->decimation_sum, 0, VPX_DECIMATION_FRAMES - 1);
    LL_STATE_BOOL(state, "drops_frame", vpx->drops_frame);
    LL_STATE_ARRAY(state, "packet", vpx->packet);
    ll_vpx_timing_state(state, vpx);
}

static const ll_model_ops ops = {
    .reset = reset,
    .refresh = refresh,
    .begin_line = begin_line,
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
    .access = access_register,
    .is_step = is_step,
};

static const ll_pin_names pins = {
    .port = "A",
    .port_b = "B",
    .hsync = "HREF",
    .vsync = "VREF",
    .fid = "FIELD",
    .avid = "VACT",
    .clk = "LLC",
    .clk2 = "PIXCLK",
    .aux = "TDO",
    .resetb = "RES",
    .oeb = "OE",
    .strap0 = "address strap",
};

static const char *const connectors[] = {"VIN1", "VIN2", "VIN3"};
static const uint8_t addresses[] = {0x43, 0x47};

static const ll_parameter parameters[] = {
    LL_COMMON_PARAMETERS(20000), /* a change of standard: D p.36 */
    {"fp-word-us", "How long the FP is busy with an address, or a word that changes no standard",
     10, 0, 1000000},
    {"recognition", "1 finds the standard until FP 20h is applied; 0 starts in PAL", 1, 0, 1},
    {"ignore-second-latch",
     "1 takes a window's table as it was at the frame's first latch; 0 as the frame ends", 0, 0, 1},
    {"chroma-on-vin1", "1 wires the chroma of S-video to VIN1; 0 to CIN", 0, 0, 1},
    {"firmware-version", "What FP F0h reads, which no source gives", 0, 0, (1 << VPX_FP_BITS) - 1},
};

/* FP 150h = 401h, 154h = 200h, 120h = 22 (a line early, for flags at EAV) and the latch. */
#define QUICK_START "37=01,50 38=04,01 37=01,54 38=02,00 37=01,20 38=00,16 37=01,40 38=00,20 F2=0F"

/* clang-format off */
#define VPX(part_bit, variant, ...) { \
    .info = {.size = sizeof(ll_model_info), __VA_ARGS__, .channels = 1, \
             .connector_count = LL_COUNT(connectors), .connector_names = connectors, \
             .address_count = LL_COUNT(addresses), .addresses = addresses, \
             .quick_start = QUICK_START}, \
    .part = (part_bit), .sibling = VPX_3226E, .descriptor = (variant), .ops = &ops, \
    .state_bytes = sizeof(ll_vpx), .pins = &pins, \
    .parameters = parameters, .parameter_count = LL_COUNT(parameters), \
    .spaces = {{"direct", 256, 8, {&ll_vpx_direct_table}}, \
               {"FP", VPX_FP_WORDS, VPX_FP_BITS, {&ll_vpx_fp_table}}}, \
    .assumptions = {&ll_vpx_assumptions}, .diagnostics = {&ll_vpx_diagnostics}, \
    .enable_hint = "write F2=0F, and keep AAh bits 1:0 clear and the OE pin low", \
    .codes_hint = "set FP 150h bits 1:0 to 01 for ITU-R656, and FP 154h bit 9 for 8 bits"}
/* clang-format on */

#define PARTLY_KNOWN                                                                          \
    " Only parts of its data sheet (6251-483-1AI) were at hand, and no register table: most " \
    "addresses come from drivers, and most reset values are assumed."

static const ll_vpx_variant variant_3226e = {.has_slicer = true, .has_comb = true};
static const ll_vpx_variant variant_3225e = {.has_slicer = true};
static const ll_vpx_variant variant_3224e = {.has_slicer = false};

const ll_model ll_vpx3226e =
    VPX(VPX_3226E, &variant_3226e, .name = "vpx3226e", .title = "Micronas VPX 3226E",
        .summary = "A decoder with a comb filter, two scaling windows, a VBI slicer and an 8- or "
                   "16-bit port." PARTLY_KNOWN);

const ll_model ll_vpx3225e =
    VPX(VPX_3225E, &variant_3225e, .name = "vpx3225e", .title = "Micronas VPX 3225E",
        .summary = "The VPX 3226E without its comb filter." PARTLY_KNOWN);

const ll_model ll_vpx3224e =
    VPX(VPX_3224E, &variant_3224e, .name = "vpx3224e", .title = "Micronas VPX 3224E",
        .summary = "The VPX 3226E without its comb filter and VBI slicer." PARTLY_KNOWN);
