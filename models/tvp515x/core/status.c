/* Status registers, and interrupt B, which reports their changes. */
#include "models/tvp515x/core/core.h"
#include "models/tvp515x/core/sync.h"

const ll_standard ll_tvp_standards[TVP_STANDARD_COUNT] = {LL_NTSC,   LL_PAL,      LL_PAL_M,
                                                          LL_PAL_NC, LL_NTSC_443, LL_SECAM};

static unsigned live_status(const ll_line_status *now) {
    return ll_field_with(TVP_PEAK_WHITE, now->peak_white) |
           ll_field_with(TVP_LINE_ALTERNATING, now->alternates) |
           ll_field_with(TVP_FIELD_RATE, now->is_50_hz) |
           ll_field_with(TVP_COLOUR_LOCK, now->colour_lock) |
           ll_field_with(TVP_VERTICAL_LOCK, now->vertical_lock) |
           ll_field_with(TVP_HORIZONTAL_LOCK, now->horizontal_lock) |
           ll_field_with(TVP_VCR, now->is_vcr);
}

static bool shows_lock(unsigned status) {
    return ll_field_of(status, TVP_HORIZONTAL_LOCK) != 0 &&
           ll_field_of(status, TVP_VERTICAL_LOCK) != 0;
}

static void latch_changes(ll_tvp_core *core, unsigned before, unsigned status) {
    static const ll_field_id causes[][2] = {
        {TVP_FIELD_RATE, TVP_EVENT_FIELD_RATE},     {TVP_LINE_ALTERNATING, TVP_EVENT_ALTERNATION},
        {TVP_COLOUR_LOCK, TVP_EVENT_COLOUR_LOCK},   {TVP_VERTICAL_LOCK, TVP_EVENT_SYNC_LOCK},
        {TVP_HORIZONTAL_LOCK, TVP_EVENT_SYNC_LOCK}, {TVP_VCR, TVP_EVENT_TV_VCR},
    };
    for (size_t i = 0; i < LL_COUNT(causes); i++) {
        if (ll_field_of(before ^ status, causes[i][0]) != 0) {
            ll_set(&core->registers, causes[i][1], 1);
        }
    }
    if ((shows_lock(before) && !shows_lock(status)) ||
        ll_field_of(status & ~before, TVP_HORIZONTAL_LOCK) != 0) {
        ll_set(&core->registers, TVP_LOST_LOCK, 1);
    }
}

/* SLES209E p.58. 08h can force the bit for AGC pulses either way: p.37. */
static void update_macrovision(ll_tvp_core *core) {
    enum { AGC_PULSES = 1, TYPE_2_STRIPES = 2, TYPE_3_STRIPES = 6, FORCED_OFF = 2, FORCED_ON = 3 };
    const ll_input_stage *input_stage = &core->channel->input_stage;
    const ll_protection found = input_stage->now.protection;
    const unsigned mode = input_stage->decoding ? ll_get(&core->registers, TVP_MACROVISION_AGC) : 0;
    const bool has_pulses = mode == FORCED_ON || (found.agc_pulses && mode != FORCED_OFF);
    const unsigned stripes = found.stripe_lines == 4   ? TYPE_3_STRIPES
                             : found.stripe_lines == 2 ? TYPE_2_STRIPES
                                                       : 0;
    const uint8_t kind = (uint8_t)(stripes | (has_pulses ? AGC_PULSES : 0));
    if (kind != core->macrovision &&
        ll_field_of(core->variant->interrupts_b, TVP_EVENT_MACROVISION) != 0) {
        core->macrovision = kind;
        ll_set(&core->registers, TVP_EVENT_MACROVISION, 1);
        ll_tvp_refresh_port(core);
    }
}

bool ll_tvp_update_status(ll_tvp_core *core) {
    if (core->channel->input_stage.decoding || core->macrovision != 0) {
        update_macrovision(core);
    }
    const unsigned before = core->status;
    const unsigned status = live_status(&core->channel->input_stage.now);
    const bool starts = !core->has_started && !core->settings.is_quiet;
    if (LL_LIKELY(status == before && !starts)) {
        return false;
    }
    if (starts) {
        core->has_started = true;
        ll_set(&core->registers, TVP_EVENT_READY, 1);
    }
    core->status = (uint8_t)status;
    latch_changes(core, before, status);
    ll_tvp_refresh_port(core);
    return shows_lock(before) != shows_lock(status);
}

bool ll_tvp_interrupt_b(const ll_tvp_core *core) {
    const uint16_t *active = core->registers.active;
    return (active[TVP_INTERRUPT_STATUS_B] & active[TVP_INTERRUPT_ENABLE_B]) != 0;
}

/* SLES209E p.59: gain = (1 + analog / 5) x (1 + step x digital / 4096). */
static unsigned gain_nibbles(int32_t gain) {
    static const uint8_t steps[16] = {61, 55, 48, 44, 38, 33, 29, 26,
                                      24, 22, 20, 19, 18, 17, 16, 15};
    const int32_t fifths = 2 * 5 * gain; /* of the front end's gain, times LL_GAIN_UNITY */
    const int32_t analog = ll_clamp(fifths / LL_GAIN_UNITY - 5, 0, 15);
    const int32_t digital =
        ll_clamp((fifths / (5 + analog) - LL_GAIN_UNITY) / steps[analog], 0, 63);
    return ll_field_with(TVP_ANALOG_GAIN, (unsigned)analog) | (unsigned)digital >> 2;
}

static unsigned scaled_gain(unsigned nominal, unsigned gain) {
    return (unsigned)ll_min((int32_t)((nominal * gain + LL_GAIN_UNITY / 2) / LL_GAIN_UNITY),
                            UINT8_MAX);
}

static unsigned standard_status(const ll_input_stage *input_stage) {
    unsigned code = 0;
    while (code + 1 < TVP_STANDARD_COUNT && ll_tvp_standards[code] != input_stage->now.standard) {
        code++;
    }
    const unsigned candidates = input_stage->config.candidates;
    return ll_field_with(TVP_AUTOSWITCHING, (candidates & (candidates - 1)) != 0) |
           ll_field_with(TVP_STANDARD_IN_USE, code) | ll_field_with(TVP_SAMPLING_RATE, 1);
}

static unsigned live_value(const ll_tvp_core *core, uint8_t address) {
    const ll_input_stage *input_stage = &core->channel->input_stage;
    const ll_line_status *now = &input_stage->now;
    switch (address) {
    case TVP_CB_GAIN_FACTOR:
    case TVP_CR_GAIN_FACTOR:
        return scaled_gain(ll_get(&core->registers, TVP_SATURATION), now->chroma_gain);
    case TVP_LINE_COUNT_MSB:
        return ll_field_of(now->measured_lines >> 8, TVP_LINE_COUNT_HIGH);
    case TVP_LINE_COUNT_LSB:
        return ll_field_of(now->measured_lines, TVP_LINE_COUNT_LOW);
    case TVP_INTERRUPT_ACTIVE_B:
        return ll_field_with(TVP_ACTIVE_B, ll_tvp_interrupt_b(core));
    case TVP_STATUS_1:
        return core->status;
    case TVP_STATUS_2:
        return ll_field_with(TVP_WEAK_SIGNAL, now->is_weak) |
               ll_field_with(TVP_MACROVISION, core->macrovision) |
               ll_field_with(TVP_PAL_SWITCH, core->pal_switch) |
               ll_field_with(TVP_ODD_FIELD,
                             ll_tvp_fid(core, ll_channel_line_clock(core->channel))) |
               ll_field_with(TVP_AGC_FROZEN, input_stage->config.gain == LL_GAIN_HOLD);
    case TVP_STATUS_3:
        return core->variant->gain_in_nibbles ? gain_nibbles(now->gain)
                                              : scaled_gain(128, now->gain);
    case TVP_STATUS_4:
        return now->sch_phase;
    case TVP_STATUS_5:
        return standard_status(input_stage);
    default:
        return 0;
    }
}

uint8_t ll_tvp_peek(const ll_tvp_core *core, uint8_t address) {
    return (uint8_t)(core->registers.written[address] | live_value(core, address));
}

void ll_tvp_status(const ll_tvp_core *core, ll_status *status) {
    status->timing_codes = core->settings.has_codes;
    status->signed_chroma = core->settings.controls.chroma_flip != 0;
}
