/* The mistakes that drivers make with this core, and what to say about them. */
#include "emu/bt656/codes.h"
#include "models/tvp515x/core/core.h"
#include "models/tvp515x/core/messages.h"

enum {
    CROP_WAIT_FIELDS = 2, /* a window takes four writes, and is wrong between them */
    POLLING_READS = 4,
};

#define SAY(core, name, ...) \
    ll_diagnose((core)->channel->chip, (core)->channel->number, TVP_DIAGNOSTIC(name), __VA_ARGS__)

static void check_pin(ll_tvp_core *core, const char *pin, ll_tvp_function before,
                      ll_tvp_function after, uint8_t address, uint8_t value) {
    static const char *const names[] = {"FID", "GLCO", "VSYNC",  "PALI", "HLK",
                                        "VLK", "HVLK", "INTREQ", "GPCL", "VBLK"};
    if (before != after) {
        SAY(core, PIN_FUNCTION_CHANGED,
            "%02Xh=%02Xh turned the %s pin from %s into %s; if the board needs %s, change only the "
            "bits you mean to",
            address, value, pin, names[before], names[after], names[before]);
    }
}

static bool sends_reserved_codes(const ll_tvp_settings *settings) {
    return settings->has_codes && settings->controls.chroma_flip != 0;
}

void ll_tvp_check_write(ll_tvp_core *core, const ll_tvp_settings *before, uint8_t address,
                        uint8_t value) {
    const ll_pin_names *pins = ll_chip_model(core->channel->chip)->pins;
    const ll_tvp_settings *after = &core->settings;
    check_pin(core, pins->fid, before->functions.fid, after->functions.fid, address, value);
    check_pin(core, pins->vsync, before->functions.vsync, after->functions.vsync, address, value);
    check_pin(core, pins->intreq, before->functions.intreq, after->functions.intreq, address,
              value);
    if (before->window.start_clocks != after->window.start_clocks ||
        before->window.stop_clocks != after->window.stop_clocks) {
        core->crop_wait = CROP_WAIT_FIELDS;
    }
    if (sends_reserved_codes(after) && !sends_reserved_codes(before)) {
        SAY(core, RESERVED_CODES_IN_VIDEO,
            "two's complement chroma puts 00h and FFh into the BT.656 stream; clear 0Dh bit 5");
    }
}

static int32_t width_of(ll_tvp_window window) {
    return LL_ACTIVE_PIXELS + (window.stop_clocks - window.start_clocks) / 2;
}

static bool is_in_order(const ll_tvp_core *core, ll_tvp_window window) {
    const int32_t widest = ll_tvp_raster(core)->line_clocks / 2 - LL_CODE_BYTES;
    return width_of(window) > 0 && width_of(window) <= widest;
}

bool ll_tvp_window_is_sound(const ll_tvp_core *core, ll_tvp_window window) {
    return is_in_order(core, window) && width_of(window) % 2 == 0 && window.start_clocks % 4 == 0;
}

void ll_tvp_check_window(ll_tvp_core *core, ll_tvp_window window, const char *registers) {
    const int32_t start = window.start_clocks / 2;
    const int32_t width = width_of(window);
    if (!is_in_order(core, window)) {
        SAY(core, CROP_OVERLAP,
            "%s make the window %d pixels wide, so SAV and EAV are out of order; start and stop "
            "are signed shifts from the usual edges, and 0 and 0 give 720 pixels",
            registers, (int)width);
    } else if (!ll_tvp_window_is_sound(core, window)) {
        SAY(core, ODD_CROP,
            "%s make the window %d pixels wide from pixel %d, so Cb and Cr swap; start and width "
            "must be even",
            registers, (int)width, (int)start);
    }
}

void ll_tvp_check_field(ll_tvp_core *core) {
    if (core->crop_wait != 0 && --core->crop_wait == 0) {
        ll_tvp_check_window(core, core->settings.window, "11h-14h");
    }
    const ll_input_stage *input_stage = &core->channel->input_stage;
    const bool tears =
        input_stage->now.is_unsteady && input_stage->config.sync_mode == LL_SYNC_MODE_TV;
    if (tears && !core->reported_tv_mode) {
        SAY(core, TV_MODE_ON_TAPE,
            "TV mode is forced on an unsteady input, so the picture tears; clear 02h bits 5:4");
    }
    core->reported_tv_mode = tears;
}

void ll_tvp_check_polling(ll_tvp_core *core, bool lock_event_is_latched) {
    if (!lock_event_is_latched) {
        core->latched_reads = 0;
    } else if (core->latched_reads < POLLING_READS && ++core->latched_reads == POLLING_READS) {
        SAY(core, LATCHED_BIT_POLLED,
            "C0h bit 6 is latched, and is read again and again; it stays set until 1 is written to "
            "it, so clear it, or poll 88h");
    }
}

void ll_tvp_review_edge(ll_tvp_core *core, unsigned address) {
    const ll_registers *registers = &core->registers;
    if (registers->written[address] != registers->active[address]) {
        SAY(core, CROP_NOT_LOADED, "%02Xh=%02Xh has not moved the window; write %02Xh after it",
            address, registers->written[address], address + 1);
    }
}

static void review_window(ll_tvp_core *core) {
    ll_tvp_review_edge(core, TVP_AVID_START_MSB);
    ll_tvp_review_edge(core, TVP_AVID_STOP_MSB);
    if (core->crop_wait != 0) {
        ll_tvp_check_window(core, core->settings.window, "11h-14h");
    }
}

void ll_tvp_review(ll_tvp_core *core, bool polarity_a) {
    const ll_registers *registers = &core->registers;
    review_window(core);
    if (ll_is_set(registers, TVP_REVISION_3) && ll_tvp_raster(core)->lines == 525 &&
        core->settings.has_codes) {
        SAY(core, EXTRA_ACTIVE_LINES,
            "in BT.656-3 the fields have 262 and 263 lines, of which 254 and 253 are active: 507, "
            "not 480; size the receiver's buffer for that, or clear 30h");
    }
    if (polarity_a != ll_is_set(registers, TVP_POLARITY_B)) {
        SAY(core, POLARITY_MISMATCH,
            "C2h bit 0 and 1Eh bit 0 differ, and the model's pin follows 1Eh; write both alike");
    }
    if ((core->interrupt_a || ll_tvp_interrupt_b(core)) &&
        (core->settings.functions.intreq != TVP_SHOWS_INTREQ || !ll_tvp_enables_intreq_pin(core))) {
        SAY(core, INTERRUPT_NOT_ROUTED,
            "an enabled interrupt is active, but does not reach the pin; %sclear 0Fh bit 1",
            core->variant->intreq_always_enabled ? "" : "set 03h bit 5 and ");
    }
}
