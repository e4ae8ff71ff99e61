/* From the registers to what they mean for the input stage, the pixel kernels and the pins. */
#include "emu/bt656/codes.h"
#include "models/tvp515x/core/core.h"
#include "models/tvp515x/core/filters.h"
#include "models/tvp515x/core/formatter.h"
#include "models/tvp515x/core/sync.h"

/* An even code in 28h forces one standard. Any other allows all that 04h does not mask. */
static uint8_t candidates(const ll_registers *registers) {
    const unsigned code = ll_get(registers, TVP_STANDARD);
    if (code != 0 && code % 2 == 0 && code / 2 <= TVP_STANDARD_COUNT) {
        return (uint8_t)(1U << ll_tvp_standards[code / 2 - 1]);
    }
    const unsigned masked = ll_get(registers, TVP_MASK_SECAM) << LL_SECAM |
                            ll_get(registers, TVP_MASK_NTSC_443) << LL_NTSC_443 |
                            ll_get(registers, TVP_MASK_PAL_NC) << LL_PAL_NC |
                            ll_get(registers, TVP_MASK_PAL_M) << LL_PAL_M | 1U << LL_PAL_60;
    return (uint8_t)(((1U << LL_STANDARD_COUNT) - 1) & ~masked);
}

/* Reserved codes act as the automatic setting. */
static ll_input_config input_config_of(const ll_tvp_core *core) {
    static const ll_sync_mode sync_modes[] = {LL_SYNC_MODE_AUTO, LL_SYNC_MODE_AUTO,
                                              LL_SYNC_MODE_VCR, LL_SYNC_MODE_TV};
    static const ll_killer_mode killers[] = {LL_KILLER_AUTO, LL_KILLER_AUTO, LL_KILLER_ALWAYS,
                                             LL_KILLER_NEVER};
    static const ll_gain_mode gains[] = {LL_GAIN_FIXED, LL_GAIN_AUTO, LL_GAIN_AUTO, LL_GAIN_HOLD};
    static const ll_gain_mode chroma_gains[] = {LL_GAIN_AUTO, LL_GAIN_AUTO, LL_GAIN_FIXED,
                                                LL_GAIN_HOLD};

    const ll_registers *registers = &core->registers;
    const bool s_video = ll_is_set(registers, TVP_S_VIDEO);
    const uint8_t allowed = candidates(registers);
    ll_input_config config = {
        .running = !core->settings.is_quiet,
        .connector = !s_video && ll_is_set(registers, TVP_CHANNEL_B),
        .s_video = s_video,
        .candidates = allowed,
        .fast_lock = ll_is_set(registers, TVP_FAST_LOCK) && (allowed & (allowed - 1)) == 0,
        .sync_mode = sync_modes[ll_get(registers, TVP_TV_VCR_MODE)],
        .killer = killers[ll_get(registers, TVP_KILLER_MODE)],
        .killer_db = (uint8_t)(18 + (ll_get(registers, TVP_KILLER_THRESHOLD) * 12 + 15) / 31),
        .gain = gains[ll_get(registers, TVP_AGC)],
        .offset = gains[ll_get(registers, TVP_OFFSET_CONTROL)],
        .chroma_gain = chroma_gains[ll_get(registers, TVP_COLOUR_AGC)],
        .gain_from_burst = ll_is_set(registers, TVP_BURST_REFERENCE),
        .limit_peaks = !ll_is_set(registers, TVP_COMPOSITE_PEAK),
        .freeze_subcarrier = ll_is_set(registers, TVP_FREEZE_COLOUR_PLL),
        .pedestal = !ll_is_set(registers, TVP_NO_PEDESTAL),
        .luma_comb = !ll_is_set(registers, TVP_LUMA_FILTER),
        .chroma_comb = ll_is_set(registers, TVP_CHROMA_COMB),
        .adaptive_comb = ll_is_set(registers, TVP_ADAPTIVE_COMB),
        .protection_on_frames = (uint8_t)ll_get(registers, TVP_MACROVISION_ON_FRAMES),
        .protection_off_frames = (uint8_t)ll_get(registers, TVP_MACROVISION_OFF_FRAMES),
    };
    ll_tvp_choose_filters(registers, &config);
    return config;
}

static void set_controls(ll_tvp_settings *settings, const ll_registers *registers) {
    enum { CHROMA_MOST = 240 };
    ll_controls controls = ll_neutral_controls;
    if (!ll_is_set(registers, TVP_EXTENDED_RANGE)) {
        controls.luma_least = controls.chroma_least = LL_BLACK;
        controls.luma_most = LL_WHITE;
        controls.chroma_most = CHROMA_MOST;
    }
    settings->neutral_controls = controls;

    /* SLES209E p.37: contrast pivots on 125.5, which is 2.5 codes below the kernel's 128. */
    const int32_t contrast = (int32_t)ll_get(registers, TVP_CONTRAST);
    const int32_t brightness = (int32_t)ll_get(registers, TVP_BRIGHTNESS) - 128;
    controls.luma_gain = (uint8_t)contrast;
    controls.luma_offset = (int16_t)(controls.luma_offset + 5 * contrast / 2 -
                                     5 * LL_LUMA_UNITY / 2 + brightness * LL_LUMA_UNITY);
    controls.chroma_flip = ll_is_set(registers, TVP_SIGNED_CHROMA) ? 0x80 : 0;
    const int32_t gain = (int32_t)ll_get(registers, TVP_SATURATION) * (LL_CHROMA_UNITY / 128);
    settings->controls = settings->secam_controls = controls;
    ll_controls_set_chroma(&settings->controls, gain, ll_get(registers, TVP_HUE) << 24);
    ll_controls_set_chroma(&settings->secam_controls, gain, 0);
    settings->is_neutral =
        contrast == LL_LUMA_UNITY && brightness == 0 && gain == LL_CHROMA_UNITY &&
        !ll_is_set(registers, TVP_HUE) && !ll_is_set(registers, TVP_LUMA_DELAY) &&
        !ll_is_set(registers, TVP_FORCE_BLACK) && ll_is_set(registers, TVP_EXTENDED_RANGE);
}

/* Each shared pin has a chain of selectors. The lock flags replace FID and PALI, and GLCO and
 * VSYNC replace whatever those chose. SLES209E figure 3-12. */
static ll_tvp_functions functions_of(const ll_registers *registers) {
    ll_tvp_functions functions = {TVP_SHOWS_FID, TVP_SHOWS_PALI, TVP_SHOWS_INTREQ};
    if (ll_is_set(registers, TVP_LOCK_PINS)) {
        functions.fid = ll_is_set(registers, TVP_FID_LOCK) ? TVP_SHOWS_HVLK : TVP_SHOWS_VLK;
        functions.vsync = ll_is_set(registers, TVP_PALI_LOCK) ? TVP_SHOWS_HVLK : TVP_SHOWS_HLK;
    }
    if (ll_is_set(registers, TVP_FID_GLCO)) {
        functions.fid = TVP_SHOWS_GLCO;
    }
    if (!ll_is_set(registers, TVP_VSYNC_PALI)) {
        functions.vsync = TVP_SHOWS_VSYNC;
    }
    if (ll_is_set(registers, TVP_INTREQ_GPCL)) {
        functions.intreq = ll_is_set(registers, TVP_VBLK_SELECT) ? TVP_SHOWS_VBLK : TVP_SHOWS_GPCL;
    }
    return functions;
}

int32_t ll_tvp_edge_clocks(const ll_tvp_core *core, ll_field_id high, ll_field_id low) {
    return 2 * ll_signed(ll_get(&core->registers, high) << 2 | ll_get(&core->registers, low), 10);
}

bool ll_tvp_enables_intreq_pin(const ll_tvp_core *core) {
    return ll_is_set(&core->registers, TVP_INTREQ_ENABLE) ||
           (core->variant->intreq_always_enabled &&
            core->settings.functions.intreq == TVP_SHOWS_INTREQ);
}

void ll_tvp_refresh_port(ll_tvp_core *core) {
    const ll_registers *registers = &core->registers;
    const ll_tvp_functions *functions = &core->settings.functions;
    const bool interrupt = core->interrupt_a || ll_tvp_interrupt_b(core);
    ll_pins driven = core->also_driven;
    if (ll_is_set(registers, TVP_CLOCK_ENABLE)) {
        driven |= LL_FLOATS(LL_PIN_CLK);
    }
    if (ll_is_set(registers, TVP_YOUT_ENABLE) && !core->port_is_shut) {
        driven |= LL_DATA_FLOATS | LL_DATA_B_FLOATS;
    }
    if (ll_is_set(registers, TVP_SYNC_ENABLE)) {
        driven |= LL_FLOATS(LL_PIN_HSYNC | LL_PIN_VSYNC | LL_PIN_FID | LL_PIN_AVID);
    }
    if (core->variant->avid_is_clock_input && !ll_is_set(registers, TVP_AVID_SELECT)) {
        driven &= ~LL_FLOATS(LL_PIN_AVID);
    }
    if (functions->fid == TVP_SHOWS_GLCO && core->variant->genlock_always_driven) {
        driven |= LL_FLOATS(LL_PIN_FID);
    }
    const bool is_open_drain =
        functions->intreq == TVP_SHOWS_INTREQ && !ll_is_set(registers, TVP_POLARITY_B);
    if (ll_tvp_enables_intreq_pin(core) && (interrupt || !is_open_drain)) {
        driven |= LL_FLOATS(LL_PIN_INTREQ);
    }
    core->channel->port = (LL_ALL_FLOAT & ~driven) | core->clocking;
    ll_channel_interrupt(core->channel, interrupt);
}

void ll_tvp_refresh(ll_tvp_core *core) {
    enum { FORMAT_BT656 = 7, FIRST_EARLY_CODE = 8 };
    const ll_registers *registers = &core->registers;
    ll_tvp_settings *settings = &core->settings;
    const ll_pins on = LL_PIN_RESETB | LL_PIN_PDN;
    const int32_t delay_code = (int32_t)ll_get(registers, TVP_LUMA_DELAY);
    settings->is_quiet = core->is_held || ll_is_set(registers, TVP_POWER_DOWN) ||
                         (ll_chip_inputs(core->channel->chip) & on) != on;
    settings->has_codes = !settings->is_quiet &&
                          ll_get(registers, TVP_OUTPUT_FORMAT) == FORMAT_BT656 &&
                          ll_get(registers, TVP_BYPASS) != TVP_BYPASS_CONVERTER;
    settings->luma_delay_pixels =
        delay_code < FIRST_EARLY_CODE ? delay_code : FIRST_EARLY_CODE - 1 - delay_code;
    settings->is_plain = !settings->is_quiet && !ll_is_set(registers, TVP_BYPASS) &&
                         !ll_is_set(registers, TVP_RAW_FRAME) &&
                         !ll_is_set(registers, TVP_RAW_VBLK);
    settings->window =
        (ll_tvp_window){ll_tvp_edge_clocks(core, TVP_AVID_START_HIGH, TVP_AVID_START_LOW),
                        ll_tvp_edge_clocks(core, TVP_AVID_STOP_HIGH, TVP_AVID_STOP_LOW)};
    settings->functions = functions_of(registers);
    ll_tvp_place_vblk(core);
    set_controls(settings, registers);
    core->channel->input_stage.config = input_config_of(core);
    ll_tvp_refresh_port(core);
}
