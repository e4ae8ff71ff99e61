/* From the registers to what they mean for the input stage, the formatter and the pins. */
#include "emu/bt656/codes.h"
#include "models/vpx322x/vpx.h"

const ll_standard ll_vpx_standards[8] = {LL_PAL,   LL_NTSC,   LL_SECAM,  LL_NTSC_443,
                                         LL_PAL_M, LL_PAL_NC, LL_PAL_60, LL_NTSC};

enum { CODE_SECAM = 2, CODE_NTSC_COMB = 7 };

bool ll_vpx_recognises(const ll_vpx *vpx) {
    return !vpx->has_standard &&
           ll_chip_parameter(ll_vpx_chip(vpx), VPX_PARAMETER_RECOGNITION) != 0;
}

bool ll_vpx_misses_chroma(const ll_vpx *vpx) {
    const bool is_on_vin1 = ll_chip_parameter(ll_vpx_chip(vpx), VPX_PARAMETER_CHROMA_ON_VIN1) != 0;
    return ll_is_set(&vpx->fp, VPX_S_VIDEO) && ll_is_set(&vpx->fp, VPX_CHROMA_INPUT) == is_on_vin1;
}

static uint8_t standards_on(const ll_raster *raster) {
    unsigned bits = 0;
    for (unsigned standard = 0; standard < LL_STANDARD_COUNT; standard++) {
        bits |= (unsigned)(ll_raster_of((ll_standard)standard) == raster) << standard;
    }
    return (uint8_t)bits;
}

/* How far `level` is below the nominal burst, to a decibel. */
static uint8_t killer_db(unsigned level) {
    enum { ONE_DB_DOWN = 913 /* in 1024ths */, SCALE = 256 };
    uint8_t db = 0;
    for (unsigned amplitude = VPX_NOMINAL_CHROMA * SCALE; amplitude > level * SCALE; db++) {
        amplitude = amplitude * ONE_DB_DOWN / 1024;
    }
    return db;
}

static void tune_colour(const ll_vpx *vpx, ll_input_config *config) {
    const ll_registers *fp = &vpx->fp;
    const unsigned code = ll_get(fp, VPX_STANDARD);
    const ll_standard standard = ll_vpx_standards[code];
    const bool is_modified = ll_is_set(fp, VPX_MODIFIER);
    const bool is_monochrome = is_modified && (code == CODE_SECAM || code == CODE_NTSC_COMB);
    const bool has_comb = vpx->variant->has_comb && ll_is_set(fp, VPX_COMB);
    const bool is_ntsc = ll_standards[standard].colour == LL_COLOUR_NTSC;
    const unsigned killer_level = ll_get(fp, VPX_KILLER_LEVEL);
    config->candidates = ll_vpx_recognises(vpx) ? (1U << LL_STANDARD_COUNT) - 1
                         : is_monochrome        ? standards_on(ll_raster_of(standard))
                                                : (uint8_t)(1U << standard);
    config->killer = is_monochrome || ll_vpx_misses_chroma(vpx) ? LL_KILLER_ALWAYS
                     : killer_level == 0                        ? LL_KILLER_NEVER
                                                                : LL_KILLER_AUTO;
    config->luma_comb = has_comb || code == CODE_NTSC_COMB;
    config->adaptive_comb = has_comb;
    config->chroma_comb = config->luma_comb || is_ntsc == is_modified;
}

static ll_input_config input_config_of(const ll_vpx *vpx) {
    static const uint8_t connectors[] = {2, 1, 0, 0};
    static const ll_sync_mode sync_modes[] = {LL_SYNC_MODE_AUTO, LL_SYNC_MODE_TV, LL_SYNC_MODE_VCR,
                                              LL_SYNC_MODE_AUTO};
    enum { TRAP_KHZ = 420, LUMA_KHZ = 3000 };
    static const uint16_t bands_khz[] = {380, 610, 840, 1070};
    const ll_registers *fp = &vpx->fp;
    ll_input_config config = {
        .running = !ll_is_set(&vpx->direct, VPX_POWER) &&
                   (ll_chip_inputs(ll_vpx_chip(vpx)) & LL_PIN_RESETB) != 0,
        .connector = connectors[ll_get(fp, VPX_LUMA_INPUT)],
        .s_video = ll_is_set(fp, VPX_S_VIDEO),
        .crystal_clock = true, /* p.19 */
        .sync_mode = sync_modes[ll_get(fp, VPX_HPLL_SPEED)],
        .limit_peaks = true,
        .trap = {ll_low_pass(TRAP_KHZ), ll_low_pass(TRAP_KHZ)},
        .chroma = ll_low_pass(bands_khz[ll_get(fp, VPX_CHROMA_BAND)]),
    };
    if (ll_is_set(fp, VPX_LUMA_LOW_PASS)) {
        config.luma = ll_low_pass(LUMA_KHZ);
    }
    tune_colour(vpx, &config);
    return config;
}

static ll_pins port_of(const ll_vpx *vpx) {
    const ll_registers *direct = &vpx->direct;
    ll_pins driven = 0;
    if ((ll_chip_inputs(ll_vpx_chip(vpx)) & LL_PIN_OEB) == 0 || ll_is_set(direct, VPX_IGNORE_OE)) {
        driven |= ll_is_set(direct, VPX_PORT_A_ENABLE) ? LL_DATA_FLOATS : 0;
        driven |= ll_is_set(direct, VPX_PORT_B_ENABLE) ? LL_DATA_B_FLOATS : 0;
    }
    if (ll_is_set(direct, VPX_SYNC_ENABLE)) {
        driven |= LL_FLOATS(LL_PIN_HSYNC | LL_PIN_VSYNC | LL_PIN_FID | LL_PIN_AVID | LL_PIN_CLK);
    }
    driven |= ll_is_set(direct, VPX_PIXCLK_ENABLE) ? LL_FLOATS(LL_PIN_CLK2) : 0;
    driven |= ll_is_set(direct, VPX_TDO_ENABLE) ? LL_FLOATS(LL_PIN_AUX) : 0;
    return (ll_is_set(direct, VPX_POWER) ? LL_ALL_FLOAT : LL_ALL_FLOAT & ~driven) |
           (ll_is_set(&vpx->fp, VPX_DOUBLE_CLOCK) ? 0 : LL_PORT_16_BIT);
}

static void set_format(ll_vpx_settings *settings, const ll_registers *fp) {
    enum { BSTREAM_MOST = 253 }; /* p.21 */
    const unsigned code = ll_get(fp, VPX_FORMAT);
    const bool limits_luma = !ll_is_set(fp, VPX_NO_LUMA_LIMIT);
    settings->format = code <= VPX_BSTREAM ? (ll_vpx_format)code : VPX_ITU_601;
    settings->is_ancillary = settings->format == VPX_ITU_656 && ll_is_set(fp, VPX_ANCILLARY);
    settings->flags_at_eav = settings->format == VPX_ITU_656 && ll_is_set(fp, VPX_FLAGS_AT_EAV);
    const bool halves_clock = settings->format == VPX_ITU_601 && ll_is_set(fp, VPX_HALF_CLOCK) &&
                              !ll_is_set(fp, VPX_DOUBLE_CLOCK);
    settings->pixel_periods = halves_clock ? 2 : 1;
    settings->chroma_most = settings->format == VPX_BSTREAM ? BSTREAM_MOST : LL_VIDEO_MOST;
    settings->luma_least = limits_luma ? LL_VIDEO_LEAST : 0;
    settings->luma_most = limits_luma ? settings->chroma_most : UINT8_MAX;

    const int32_t size = (int32_t)ll_get(fp, VPX_PACKET_BYTES);
    settings->packet_bytes = size != 0 ? ll_min(size, VPX_PACKET_BYTES_MAX) : VPX_PACKET_BYTES_MAX;
    settings->packet_bytes += settings->is_ancillary ? settings->packet_bytes % 2 : 0;
}

static void set_widths(ll_vpx_settings *settings, const ll_registers *fp) {
    settings->data_end_pixels = settings->blank_pixels = LL_ACTIVE_PIXELS;
    for (size_t i = VPX_WINDOWS; i-- > 0;) {
        const ll_vpx_window *window = &settings->windows[i];
        if (window->fields != 0) {
            settings->data_end_pixels =
                ll_max(settings->data_end_pixels, window->pixels * settings->pixel_periods);
            settings->blank_pixels = window->pixels;
        }
    }
    const bool uses_programmed_end =
        ll_is_set(fp, VPX_PROGRAMMED_VACT) || (settings->is_ancillary && ll_is_set(fp, VPX_VBI_ON));
    settings->line_end_pixels =
        ll_clamp(uses_programmed_end ? (int32_t)ll_get(fp, VPX_VACT_END) : 0,
                 settings->data_end_pixels, VPX_PIXELS_MAX);
}

static void set_front_end(ll_vpx_settings *settings, const ll_registers *fp) {
    const unsigned level = (unsigned)ll_max((int32_t)ll_get(fp, VPX_KILLER_LEVEL), 1);
    settings->killer_db[0] = killer_db(level);
    settings->killer_db[1] = killer_db(level + ll_get(fp, VPX_KILLER_HYSTERESIS));
    settings->chroma_shift_samples = -ll_signed(ll_get(fp, VPX_ACTIVE_START), VPX_FP_BITS);
    settings->luma_shift_samples =
        settings->chroma_shift_samples + ll_signed(ll_get(fp, VPX_LUMA_DELAY), 6);
}

void ll_vpx_follow_status(ll_vpx *vpx) {
    ll_input_config *config = &vpx->channel->input_stage.config;
    config->pedestal = ll_vpx_has_pedestal(vpx);
    config->killer_db = vpx->settings.killer_db[ll_vpx_line_status(vpx)->colour_killed];
}

void ll_vpx_refresh(ll_vpx *vpx) {
    set_front_end(&vpx->settings, &vpx->fp);
    set_format(&vpx->settings, &vpx->fp);
    for (unsigned i = 0; i < VPX_WINDOWS; i++) {
        vpx->settings.windows[i] = ll_vpx_window_of(vpx, i);
        ll_vpx_plan_picture(vpx, i);
    }
    set_widths(&vpx->settings, &vpx->fp);
    vpx->channel->input_stage.config = input_config_of(vpx);
    ll_vpx_follow_status(vpx);
    vpx->channel->port = port_of(vpx);
    vpx->channel->event_clock = LL_NEVER;
}
