/* Analog Devices ADV7180, the 40-lead part. Data sheet Rev. D, all of which was at hand.
 *
 *              +-----------+
 *   AIN1-3  -->|           |--> P[7:0], LLC       SCLK <->|
 *    RESET  -->|  ADV7180  |--> HS, VS/FIELD     SDATA <->|  at 20h or 21h, by ALSB
 *   PWRDWN  -->|           |--> SFL, INTRQ
 *              +-----------+
 *
 *   input stage -+-> luma filters -> controls, blue screen -> codes -> P     video/picture.c
 *                |                   V, F, HS, VS/FIELD, SFL --^             video/timing.c
 *                +-> VDP, VBI System 2 -+-> packets -----------^             vbi/
 *                |                      `-> read-back registers -.
 *                `-> lock counts, status ------------------------+-> INTRQ   status.c, interrupts.c
 *   I2C -> main map, sub map, sequencer -> settings                          host.c, settings.c
 *
 * Not modelled: component input, square pixels, SECAM with 525 lines, letterbox detection, noise
 * reduction and measurement, chroma sharpening, IF compensation, the time constants of the gain and
 * clamp loops, the delay through the comb, and anything analog about the pins.
 */
#include "models/adv7180/adv.h"
#include "models/list.h"

static ll_adv *self_of(const ll_channel *channel) {
    return ll_chip_state(channel->chip);
}

static void reset(ll_chip *chip) {
    ll_adv *adv = ll_chip_state(chip);
    adv->channel = ll_chip_channel(chip, 1);
    ll_registers_reset(&adv->main, chip, 1, LL_SPACE_DIRECT);
    ll_registers_reset(&adv->sub, chip, 1, LL_SPACE_INDIRECT);
    adv->hs_begin_clocks = (uint16_t)ll_adv_split(adv, ADV_HSB_HIGH, ADV_HSB_LOW);
    adv->hs_end_clocks = (uint16_t)ll_adv_split(adv, ADV_HSE_HIGH, ADV_HSE_LOW);
    adv->open_splits = 0;
    adv->is_past_end = adv->was_locked = false;
    adv->in_lock = adv->colour_kill = (ll_adv_filtered_flag){0};
    adv->pulse_end_clock = 0;
    adv->vbi = (ll_adv_vbi){0};
    ll_input_stage_restart(&adv->channel->input_stage);
}

static void refresh(ll_chip *chip) {
    ll_adv_refresh(ll_chip_state(chip));
}

static void begin_line(ll_channel *channel) {
    ll_adv *adv = self_of(channel);
    ll_adv_follow_signal(adv);
    ll_adv_update_status(adv);
    ll_adv_vbi_begin_line(adv);
}

/* An interrupt pulse ends. */
static void event(ll_channel *channel) {
    self_of(channel)->pulse_end_clock = 0;
    ll_adv_refresh_port(self_of(channel));
}

/* As the signal goes, a coast mode may ask for another standard from the next line. */
static bool allows_fast_path(const ll_channel *channel) {
    const ll_adv *adv = self_of(channel);
    const ll_input_stage *input_stage = &channel->input_stage;
    return (input_stage->config.candidates >> input_stage->now.standard & 1U) != 0 &&
           ll_adv_status_is_settled(adv) && ll_adv_vbi_is_idle(adv);
}

/* All that is drawn follows from the line's number, so only full-field data needs any work. */
static void fast_path_line(ll_channel *channel) {
    if (ll_adv_may_carry_data(self_of(channel)) && !ll_adv_line_is_known_empty(self_of(channel))) {
        ll_channel_leave_fast_path(channel);
    }
}

static void draw_bytes(ll_channel *channel, uint8_t *bytes, uint8_t *second) {
    (void)second;
    ll_adv_draw_line(self_of(channel), bytes);
}

static void draw_pins(ll_channel *channel, ll_pin_planes *planes) {
    ll_adv_draw_pins(self_of(channel), planes);
}

static void layout(const ll_channel *channel, ll_layout *first, ll_layout *second) {
    (void)second;
    *first = ll_adv_layout(self_of(channel));
}

static void select_subaddress(ll_chip *chip, uint8_t subaddress) {
    ll_adv *adv = ll_chip_state(chip);
    if (subaddress == ADV_LAST_ADDRESS) {
        ll_assume(chip, ADV_ASSUMES(LAST_ADDRESS));
    }
    adv->is_past_end = false;
}

static void status(const ll_channel *channel, ll_status *out) {
    out->running = out->timing_codes = !self_of(channel)->is_down;
}

static void flag_state(ll_state *state, const char *name, ll_adv_filtered_flag *flag) {
    ll_state_enter(state, name, 0);
    LL_STATE_BOOL(state, "is_set", flag->is_set);
    LL_STATE(state, "lines", flag->lines);
    ll_state_leave(state);
}

static void list_state(ll_state *state, ll_chip *chip) {
    ll_adv *adv = ll_chip_state(chip);
    ll_registers_state(state, &adv->main);
    ll_registers_state(state, &adv->sub);
    LL_STATE(state, "hs_begin_clocks", adv->hs_begin_clocks);
    LL_STATE(state, "hs_end_clocks", adv->hs_end_clocks);
    LL_STATE(state, "open_splits", adv->open_splits);
    LL_STATE_BOOL(state, "is_past_end", adv->is_past_end);
    flag_state(state, "in_lock", &adv->in_lock);
    flag_state(state, "colour_kill", &adv->colour_kill);
    LL_STATE_BOOL(state, "was_locked", adv->was_locked);
    LL_STATE_CLOCK(state, "pulse_end_clock", adv->pulse_end_clock);
    ll_adv_vbi_state(state, &adv->vbi);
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
    .write = ll_adv_write,
    .read = ll_adv_read,
    .answer = ll_adv_answer,
    .advances = ll_adv_advances,
    .peek = ll_adv_peek,
    .status = status,
    .state = list_state,
    .review = ll_adv_review,
    .access = ll_adv_access,
};

static const ll_pin_names pins = {
    .port = "P",
    .hsync = "HS",
    .vsync = "VS/FIELD",
    .intreq = "INTRQ",
    .clk = "LLC",
    .aux = "SFL",
    .resetb = "RESET",
    .pdn = "PWRDWN",
    .strap0 = "ALSB",
};

static const char *const connectors[] = {"AIN1", "AIN2", "AIN3"};
static const uint8_t addresses[] = {0x20, 0x21};

/* Vertical lock takes two fields, and colour lock 60 lines: p.7. */
static const ll_parameter parameters[] = {
    LL_COMMON_PARAMETERS_LOCKING(0, 2, 0),
    {"masked-events-latch", "1 lets a masked event set its interrupt status bit", 0, 0, 1},
};

const ll_model ll_adv7180 = {
    .info = {.size = sizeof(ll_model_info),
             .name = "adv7180",
             .title = "Analog Devices ADV7180",
             .summary = "One NTSC, PAL and SECAM decoder with a VBI data processor, in the 40-lead "
                        "package with an 8-bit port. Its whole data sheet (Rev. D) was at hand.",
             .channels = 1,
             .connector_count = LL_COUNT(connectors),
             .connector_names = connectors,
             .address_count = LL_COUNT(addresses),
             .addresses = addresses,
             /* The port is on from reset; this only keeps it off until lock. */
             .quick_start = "03=4C 03=0C"},
    .part = 1,
    .ops = &ops,
    .state_bytes = sizeof(ll_adv),
    .pins = &pins,
    .spaces = {{"direct", 256, 8, {&ll_adv_main_table}},
               {"sub",
                2 * ADV_HIDDEN_BASE,
                8,
                {&ll_adv_sub_table},
                .pages = {{ADV_HIDDEN_SPACE, ADV_FIRST_PAGED, ADV_HIDDEN_BASE},
                          {ADV_SUB_USR_EN, ADV_FIRST_PAGED, 0}}}},
    .parameters = parameters,
    .parameter_count = LL_COUNT(parameters),
    .assumptions = {&ll_adv_assumptions},
    .diagnostics = {&ll_adv_diagnostics},
    .reset_low_ns = 5000000, /* p.8 */
    .handles_power_down = true,
    .enable_hint = "clear TOD (03=0C), and leave power-down (0F=00)",
    .codes_hint = "leave power-down (0F=00)",
};
