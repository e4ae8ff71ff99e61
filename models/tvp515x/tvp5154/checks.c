/* The traps in setting up a channel. Each is told once, when the settings have stood for a field or
 * the run ends, and again only if it has been put right in between. */
#include "models/tvp515x/tvp5154/channel.h"
#include "models/tvp515x/tvp5154/messages.h"
#include "models/tvp515x/vdp/internal.h"

typedef enum trap {
    POWERED_DOWN,
    DISABLED,
    UNUSED,
    BAD_VERTICAL,
    BAD_START,
    BAD_HORIZONTAL,
    BAD_WIDTH,
    OVERRUN,
    MISALIGNED,
    PADDING,
    WINDOW,
    PACKETS,
    FAST_LOCK,
} trap;

/* Whether a trap has just come to hold. */
static bool springs(ll_quad_channel *self, trap which, bool holds) {
    const unsigned bit = 1U << which;
    const bool is_new = holds && (self->reported_traps & bit) == 0;
    self->reported_traps =
        (uint16_t)(holds ? self->reported_traps | bit : self->reported_traps & ~bit);
    return is_new;
}

/* Whether scaled fields are sent, `run` of them in a row. */
static bool sends_scaled(const ll_quad_channel *self, unsigned run) {
    if (self->mode != QUAD_MODE_SEQUENCE) {
        return self->mode != QUAD_MODE_UNSCALED;
    }
    const uint16_t *words = self->indirect.written;
    const unsigned length = ll_quad_sequence_length(words);
    unsigned found = 0;
    for (unsigned step = 0; step < length + run && found < run; step++) {
        found = ll_quad_sequence_entry(words, step % length) == QUAD_SCALED ? found + 1 : 0;
    }
    return found == run;
}

static void check_switches(ll_quad_channel *self, bool is_enabled, bool is_powered) {
    const bool is_shown = sends_scaled(self, 1);
    if (springs(self, POWERED_DOWN, is_enabled && !is_powered)) {
        QUAD_SAY(
            self, SCALER_POWERED_DOWN,
            "3ACh enables the scaler, but it is powered down and gives no lines; clear 17h bit 6");
    }
    if (springs(self, DISABLED, is_shown && !is_enabled)) {
        QUAD_SAY(
            self, SCALER_DISABLED,
            "output mode %u sends scaled video, but the scaler is disabled and gives no lines; "
            "set bit 12 of indirect 3ACh%s",
            (unsigned)self->mode, is_powered ? "" : ", and clear 17h bit 6");
    }
    if (springs(self, UNUSED, is_enabled && is_powered && !is_shown)) {
        QUAD_SAY(self, SCALER_UNUSED, "the scaler runs, but nothing of it reaches the port; %s",
                 self->mode == QUAD_MODE_SEQUENCE
                     ? "put a scaled field into the sequence in 36Dh-36Fh"
                     : "choose output mode 1 to 4 in 1Fh");
    }
}

static void check_ranges(ll_quad_channel *self, const ll_quad_ratios *ratios) {
    const uint16_t *words = self->indirect.written;
    const unsigned vertical = ll_field_in(words, QUAD_VERT_COEF);
    const unsigned horizontal = ll_field_in(words, QUAD_HORZ_COEF);
    const unsigned pixels = ll_field_in(words, QUAD_SCAL_PIXEL);
    const unsigned start_1 = ll_field_in(words, QUAD_V_FIELD_1);
    const unsigned start_2 = ll_field_in(words, QUAD_V_FIELD_2);
    if (springs(self, BAD_VERTICAL, vertical == 0 || vertical != ratios->vertical)) {
        QUAD_SAY(self, SCALER_OUT_OF_RANGE,
                 "VERT_COEF in 3ACh is %u, and the scaler only shrinks; give it 256 x lines out / "
                 "lines in, from 1 to 256",
                 vertical);
    }
    if (springs(self, BAD_START, start_1 != ratios->starts[0] || start_2 != ratios->starts[1])) {
        QUAD_SAY(
            self, SCALER_OUT_OF_RANGE,
            "3A8h and 3A9h are %u and %u, but a start value is 0 to 256; add to a negative one "
            "as SLES163A p.63 says",
            start_1, start_2);
    }
    if (springs(self, BAD_HORIZONTAL, horizontal != ratios->horizontal)) {
        QUAD_SAY(self, SCALER_OUT_OF_RANGE,
                 "HORZ_COEF in 3ADh is %u, and the scaler only shrinks; give it 1024 x pixels in / "
                 "pixels out, from 1024 up",
                 horizontal);
    }
    if (springs(self, BAD_WIDTH, pixels == 0 || pixels != ratios->pixels)) {
        QUAD_SAY(self, SCALER_OUT_OF_RANGE,
                 "SCAL_PIXEL in 3ABh is %u; give it an even number from 2 to 720", pixels);
    }
    const unsigned taken = (unsigned)ratios->pixels * ratios->horizontal / QUAD_HORZ_UNITY;
    if (springs(self, OVERRUN, taken > LL_ACTIVE_PIXELS)) {
        QUAD_SAY(self, SCALER_OUT_OF_RANGE,
                 "3ABh and 3ADh ask for %u input pixels of a line that has 720, so the last one "
                 "repeats; lower one of them",
                 taken);
    }
}

/* The upper field's start value must lead the other's by 128 - VERT_COEF / 2. SLES163A p.63. */
static void check_starts(ll_quad_channel *self, const ll_quad_ratios *ratios, bool is_running) {
    enum { TOLERANCE = 2 };
    const ll_tvp_core *core = &self->decoder.core;
    const unsigned upper = ll_tvp_raster(core)->lines == 525 ? 1 : 0;
    const int32_t lead = (LL_AVERAGE_UNITY - ratios->vertical) / 2;
    const int32_t error =
        ll_signed((uint32_t)(ratios->starts[upper] - ratios->starts[1 - upper] - lead), 8);
    const bool matters =
        is_running && ratios->vertical != 0 && ll_tvp_is_locked(core) && sends_scaled(self, 2);
    if (springs(self, MISALIGNED, matters && (error > TOLERANCE || error < -TOLERANCE))) {
        QUAD_SAY(self, FIELDS_MISALIGNED,
                 "with 3A8h=%u and 3A9h=%u the two scaled fields do not interleave evenly; in %s, "
                 "%03Xh must be %d more than %03Xh",
                 ratios->starts[0], ratios->starts[1],
                 ll_standard_name(core->channel->input_stage.now.standard), QUAD_VERTICAL_1 + upper,
                 (int)lead, QUAD_VERTICAL_2 - upper);
    }
}

static void check_window(ll_quad_channel *self, const ll_quad_ratios *ratios, bool is_running) {
    ll_tvp_core *core = &self->decoder.core;
    const ll_tvp_window window = self->scaled_window;
    if (springs(self, WINDOW, !ll_tvp_window_is_sound(core, window))) {
        ll_tvp_check_window(core, window, "25h, 26h, 29h and 2Ah");
    }
    const unsigned byte = ll_field_in(self->indirect.written, QUAD_BLANK_DATA);
    const int32_t padding =
        ll_max(-window.start_clocks / 2, 0) +
        ll_max(LL_ACTIVE_PIXELS + ll_min(window.stop_clocks, 0) / 2 - ratios->pixels, 0);
    const bool is_sent =
        is_running && ratios->pixels != 0 && core->settings.has_codes && sends_scaled(self, 1);
    if (springs(self, PADDING, is_sent && padding != 0 && (byte == 0x00 || byte == 0xFF))) {
        QUAD_SAY(self, RESERVED_PADDING,
                 "scaled lines have %d pixels of %02Xh between SAV and EAV, a code that BT.656 "
                 "reserves; fit the window in 29h and 2Ah to the %u pixels, or put 80h in the high "
                 "byte of 36Bh",
                 (int)padding, byte, ratios->pixels);
    }
}

static void check_settings(ll_quad_channel *self) {
    const ll_tvp_core *core = &self->decoder.core;
    const ll_registers *direct = &core->registers;
    const ll_quad_ratios ratios = ll_quad_ratios_of(self->indirect.written);
    const bool is_powered = !ll_is_set(direct, QUAD_SCALER_POWER_DOWN);
    check_switches(self, ratios.is_enabled, is_powered);
    check_ranges(self, &ratios);
    check_starts(self, &ratios, ratios.is_enabled && is_powered);
    check_window(self, &ratios, ratios.is_enabled && is_powered);
    if (springs(self, PACKETS,
                ll_is_set(direct, QUAD_MARKER) && !ll_is_set(direct, VDP_HOST_ACCESS))) {
        QUAD_SAY(self, PACKET_CONFLICT,
                 "marker packets and VBI packets cannot share the stream, and the model sends only "
                 "markers; clear 1Fh bit 5, or send VBI data to the FIFO with CDh=01");
    }
    if (springs(self, FAST_LOCK,
                ll_is_set(direct, TVP_FAST_LOCK) && !core->channel->input_stage.config.fast_lock)) {
        QUAD_SAY(
            self, FAST_LOCK_IDLE,
            "02h bit 7 asks for fast lock, which autoswitch prevents; force the standard in 28h");
    }
}

void ll_quad_check_field(ll_quad_channel *self) {
    if (self->check_wait == 0 || --self->check_wait == 0) {
        check_settings(self);
    }
}

void ll_quad_review(ll_quad_channel *self) {
    ll_tvp_core *core = &self->decoder.core;
    const ll_source *sources = core->channel->input_stage.sources;
    if (!self->is_started && (sources[0].connected || sources[1].connected)) {
        QUAD_SAY(self, CORE_NOT_STARTED,
                 "the core was never started, so it decodes nothing; write 7F=00 to all four cores "
                 "after every reset");
    }
    check_settings(self);
    ll_tvp_review_edge(core, QUAD_START_MSB);
    ll_tvp_review_edge(core, QUAD_STOP_MSB);
    ll_tvp_decoder_review(&self->decoder);
}
