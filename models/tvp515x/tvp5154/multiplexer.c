/* The output multiplexer: which stream is on the port, how it is framed and marked, and the pins
 * that go with it. SLES163A pp.14, 35, 36, 41, 42, 69. */
#include "emu/bt656/writer.h"
#include "models/tvp515x/core/sync.h"
#include "models/tvp515x/tvp5154/channel.h"

#include <string.h>

enum { MARKER_BYTES = 12, MARKER_DID = 0x10 };

/* The streams of the three lines in reach, for one of a clock's bytes. */
typedef struct lane {
    const uint8_t *streams; /* by ll_tvp_when */
} lane;

typedef struct marked_framing {
    ll_tvp_framing framing;
    uint8_t markers[TVP_WHEN_COUNT][MARKER_BYTES];
} marked_framing;

static const lane unscaled_lane = {(const uint8_t[]){QUAD_UNSCALED, QUAD_UNSCALED, QUAD_UNSCALED}};
static const lane scaled_lane = {(const uint8_t[]){QUAD_SCALED, QUAD_SCALED, QUAD_SCALED}};

static lane first_lane(const ll_quad_channel *self) {
    if (self->mode == QUAD_MODE_SEQUENCE) {
        return (lane){self->sequencer.streams};
    }
    return self->mode == QUAD_MODE_SCALED ? scaled_lane : unscaled_lane;
}

static bool lane_has(lane in, unsigned stream) {
    return in.streams[TVP_PREVIOUS] == stream || in.streams[TVP_PRESENT] == stream ||
           in.streams[TVP_NEXT] == stream;
}

static int32_t line_clocks(const ll_quad_channel *self) {
    return self->decoder.core.channel->input_stage.now.clocks;
}

static bool is_dropped(const ll_quad_channel *self, size_t when) {
    return !self->decoder.core.lines[when].v && !self->scaler.has_output[when];
}

static bool has_timing(const ll_quad_channel *self, unsigned stream) {
    return stream != QUAD_NULL || ll_is_set(&self->indirect, QUAD_BLANK_TIMING);
}

/* ---- Codes and packets ---- */

/* A marker is a 12-byte ancillary packet that holds a line number. Its DID tells the stream and
 * the field. SLES163A table 9-9. */
static void make_marker(const ll_quad_channel *self, unsigned stream, uint8_t eav, unsigned line,
                        uint8_t marker[MARKER_BYTES]) {
    static const ll_field_id nibbles[2][2] = {{QUAD_DID_UNSCALED_0, QUAD_DID_UNSCALED_1},
                                              {QUAD_DID_SCALED_0, QUAD_DID_SCALED_1}};
    static const uint8_t fixed[MARKER_BYTES] = {0, 0xFF, 0xFF, 0, 0x80, 0x41,
                                                0, 0,    0,    0, 0x80, 0x80};
    const ll_field_id nibble = nibbles[stream == QUAD_SCALED][(eav & LL_CODE_F) != 0];
    memcpy(marker, fixed, MARKER_BYTES);
    marker[3] = ll_parity_word(MARKER_DID | ll_get(&self->indirect, nibble));
    marker[6] = (uint8_t)line;
    marker[7] = (uint8_t)(line >> 8);
}

static uint8_t scaled_code(const ll_registers *direct, uint8_t code) {
    if (!ll_is_set(direct, QUAD_TASK_BIT)) {
        return code;
    }
    return ll_is_set(direct, QUAD_PLAIN_PARITY) ? code ^ LL_CODE_TASK : ll_task_0_code(code);
}

/* One stream's share of a lane. The EAV that announces a field belongs to that field's stream. */
static void plan_framing(const ll_quad_channel *self, lane in, unsigned stream,
                         marked_framing *out) {
    const ll_registers *direct = ll_quad_direct(self);
    ll_tvp_decoder_framing(&self->decoder, &out->framing);
    if (stream == QUAD_SCALED) {
        out->framing.window = self->scaled_window;
    }
    for (size_t i = 0; i < TVP_WHEN_COUNT; i++) {
        ll_tvp_framed_line *line = &out->framing.lines[i];
        line->lacks_sav = in.streams[i] != stream;
        line->lacks_eav = in.streams[i == TVP_NEXT ? i : i + 1] != stream;
        line->has_codes &= has_timing(self, stream);
        if (stream == QUAD_SCALED) {
            line->has_codes &= line->lacks_sav || !is_dropped(self, i);
            line->sav = scaled_code(direct, line->sav);
            line->eav = scaled_code(direct, line->eav);
        }
        if (stream == QUAD_NULL || line->lacks_eav) {
            line->packet_bytes = 0;
        } else if (ll_is_set(direct, QUAD_MARKER)) {
            make_marker(self, stream, line->eav, self->decoder.core.lines[i].number,
                        out->markers[i]);
            line->packet = out->markers[i];
            line->packet_bytes = MARKER_BYTES;
        }
    }
}

/* ---- Bytes ---- */

/* Clocks of the present line: the scaled window, and the pixels that show in it. */
typedef struct extent {
    int32_t window_from, window_to;
    int32_t pixels_from, pixels_to;
} extent;

static extent extent_of(const ll_quad_channel *self) {
    const int32_t active_clock = ll_tvp_raster(&self->decoder.core)->active_clock;
    const int32_t from = active_clock + self->scaled_window.start_clocks;
    const int32_t to = line_clocks(self) + ll_min(self->scaled_window.stop_clocks, 0);
    const int32_t bytes = self->scaler.has_output[TVP_PRESENT] ? 2 * self->scaler.ratios.pixels : 0;
    return (extent){from, to, ll_max(from, active_clock), ll_min(to, active_clock + bytes)};
}

static bool has_scaled_content(const ll_quad_channel *self) {
    return !self->decoder.core.settings.is_quiet && !self->decoder.core.lines[TVP_PRESENT].v;
}

static void draw_pixels(const ll_quad_channel *self, extent at, ll_line_bytes line) {
    const ll_tvp_core *core = &self->decoder.core;
    const int32_t active_clock = ll_tvp_raster(core)->active_clock;
    if (core->channel->skips_picture) {
        return;
    }
    if (at.pixels_to - at.pixels_from == 2 * self->scaler.ratios.pixels) {
        ll_quad_scaler_draw(&self->scaler, core, line.bytes + active_clock);
        return;
    }
    uint8_t pixels[LL_ACTIVE_CLOCKS];
    ll_quad_scaler_draw(&self->scaler, core, pixels);
    ll_put_bytes(line, at.pixels_from, pixels + (at.pixels_from - active_clock),
                 (size_t)(at.pixels_to - at.pixels_from));
}

static void draw_scaled(const ll_quad_channel *self, ll_line_bytes line) {
    const ll_tvp_core *core = &self->decoder.core;
    const extent at = extent_of(self);
    const uint8_t padding = (uint8_t)ll_get(&self->indirect, QUAD_BLANK_DATA);
    const int32_t active_clock = ll_tvp_raster(core)->active_clock;
    if (!self->scaler.has_output[TVP_PRESENT]) {
        ll_put_blanking(line, 0, active_clock);
        ll_put_level(line, active_clock, line.clocks, padding);
        return;
    }
    if (at.pixels_from >= at.pixels_to) {
        ll_put_level(line, at.window_from, at.window_to, padding);
    } else {
        draw_pixels(self, at, line);
        ll_put_level(line, at.window_from, at.pixels_from, padding);
        ll_put_level(line, at.pixels_to, at.window_to, padding);
    }
    ll_put_blanking(line, 0, at.window_from);
    ll_put_blanking(line, at.window_to, line.clocks);
}

static void swap_bits(ll_line_bytes line) {
    for (int32_t i = 0; i < line.clocks; i++) {
        const uint8_t nibbles = (uint8_t)(line.bytes[i] << 4 | line.bytes[i] >> 4);
        const uint8_t pairs = (uint8_t)((nibbles & 0x33) << 2 | (nibbles >> 2 & 0x33));
        line.bytes[i] = (uint8_t)((pairs & 0x55) << 1 | (pairs >> 1 & 0x55));
    }
}

/* Planning comes first: after the line's stores, it would have to wait for them. */
static void draw_streams(const ll_quad_channel *self, lane in, ll_line_bytes line) {
    const ll_tvp_core *core = &self->decoder.core;
    marked_framing framings[TVP_WHEN_COUNT];
    size_t count = 0;
    for (unsigned stream = QUAD_UNSCALED; stream <= QUAD_SCALED; stream++) {
        if (lane_has(in, stream)) {
            plan_framing(self, in, stream, &framings[count++]);
        }
    }
    if (in.streams[TVP_PRESENT] == QUAD_UNSCALED) {
        ll_tvp_draw_content(core, line.bytes);
    } else if (in.streams[TVP_PRESENT] == QUAD_SCALED && has_scaled_content(self)) {
        draw_scaled(self, line);
    } else {
        ll_put_blanking(line, 0, line.clocks);
    }
    for (size_t i = 0; i < count; i++) {
        ll_tvp_draw_codes(core, &framings[i].framing, line.bytes);
    }
}

static void draw_lane(const ll_quad_channel *self, lane in, uint8_t *bytes) {
    const ll_registers *direct = ll_quad_direct(self);
    const ll_line_bytes line = {bytes, line_clocks(self)};
    if (lane_has(in, QUAD_SCALED) || lane_has(in, QUAD_NULL) || ll_is_set(direct, QUAD_MARKER)) {
        draw_streams(self, in, line);
    } else {
        ll_tvp_decoder_draw_bytes(&self->decoder, bytes);
    }
    if (ll_is_set(direct, QUAD_BIT_SWAP)) {
        swap_bits(line);
    }
}

void ll_quad_draw_bytes(const ll_quad_channel *self, uint8_t *bytes, uint8_t *second) {
    draw_lane(self, first_lane(self), bytes);
    if (ll_quad_is_doubled(self)) {
        draw_lane(self, scaled_lane, second);
    }
}

static ll_layout layout_of(const ll_quad_channel *self, unsigned stream) {
    if (stream == QUAD_UNSCALED) {
        return ll_tvp_layout(&self->decoder.core);
    }
    const extent at = extent_of(self);
    if (stream == QUAD_NULL || !has_scaled_content(self) || at.pixels_from >= at.pixels_to) {
        return (ll_layout){LL_CONTENT_NONE, 0, 0};
    }
    return (ll_layout){LL_CONTENT_SCALED, (uint16_t)at.pixels_from,
                       (uint16_t)(at.pixels_to - at.pixels_from)};
}

void ll_quad_layout(const ll_quad_channel *self, ll_layout *first, ll_layout *second) {
    *first = layout_of(self, first_lane(self).streams[TVP_PRESENT]);
    if (ll_quad_is_doubled(self)) {
        *second = layout_of(self, QUAD_SCALED);
    }
}

/* ---- Pins ---- */

static ll_tvp_avid plan_avid(const ll_quad_channel *self, lane in, unsigned stream) {
    const ll_tvp_core *core = &self->decoder.core;
    const ll_registers *direct = &core->registers;
    const bool is_scaled = stream == QUAD_SCALED;
    ll_tvp_avid avid = ll_tvp_plan_avid(core);
    avid.covers_sav = ll_is_set(direct, is_scaled ? QUAD_SCALED_SAV : QUAD_UNSCALED_SAV);
    avid.covers_eav = ll_is_set(direct, is_scaled ? QUAD_SCALED_EAV : QUAD_UNSCALED_EAV);
    avid.covers_packet = ll_is_set(direct, is_scaled ? QUAD_SCALED_PACKET : QUAD_UNSCALED_PACKET);
    for (size_t i = 0; i < TVP_WHEN_COUNT; i++) {
        if (is_scaled) {
            const bool is_idle = is_dropped(self, i) || core->lines[i].v ||
                                 ll_tvp_line_in_vblk(core, core->lines[i].number);
            avid.on_line[i] =
                !core->settings.is_quiet && !(is_idle && ll_is_set(direct, QUAD_SCALED_AVID_QUIET));
        }
        avid.on_line[i] &= in.streams[i] == stream;
    }
    return avid;
}

/* Lock, genlock and the interrupt go on through a null field. */
static uint8_t timing_pins(const ll_tvp_functions *functions) {
    const bool vsync = functions->vsync == TVP_SHOWS_VSYNC || functions->vsync == TVP_SHOWS_PALI;
    return LL_CONTROL(LL_PIN_HSYNC | (vsync ? LL_PIN_VSYNC : 0) |
                      (functions->fid == TVP_SHOWS_FID ? LL_PIN_FID : 0) |
                      (functions->intreq == TVP_SHOWS_VBLK ? LL_PIN_INTREQ : 0));
}

static void draw_controls(const ll_quad_channel *self, lane in, uint8_t *plane) {
    const ll_tvp_core *core = &self->decoder.core;
    ll_tvp_draw_sync(core, plane);
    if (!has_timing(self, in.streams[TVP_PRESENT])) {
        const uint8_t kept = (uint8_t)~timing_pins(&core->settings.functions);
        for (int32_t i = line_clocks(self); i-- > 0;) {
            plane[i] &= kept;
        }
    }
    for (unsigned stream = QUAD_UNSCALED; stream <= QUAD_SCALED; stream++) {
        if (stream != QUAD_NULL && lane_has(in, stream)) {
            marked_framing marked;
            plan_framing(self, in, stream, &marked);
            const ll_tvp_avid avid = plan_avid(self, in, stream);
            ll_tvp_draw_avid(core, &marked.framing, &avid, plane);
        }
    }
}

/* CLK and SCLK in one half of an even or an odd clock. */
static uint8_t clock_levels(const ll_quad_channel *self, bool is_second_half, bool is_odd) {
    const ll_registers *direct = ll_quad_direct(self);
    const bool clk = ll_is_set(direct, TVP_PIXEL_CLOCK)
                         ? is_odd
                         : is_second_half && self->mode != QUAD_MODE_FAST_CLOCK;
    const bool sclk = is_second_half != ll_quad_is_doubled(self);
    return LL_CONTROL((clk != ll_is_set(direct, QUAD_CLK_EDGE) ? LL_PIN_CLK : 0) |
                      (sclk != ll_is_set(direct, QUAD_SCLK_EDGE) ? LL_PIN_CLK2 : 0));
}

static void add_clocks(const ll_quad_channel *self, bool is_second_half, uint8_t *plane) {
    const uint8_t even = clock_levels(self, is_second_half, false);
    const uint8_t odd = clock_levels(self, is_second_half, true);
    const size_t pixels = (size_t)line_clocks(self) / 2;
    for (size_t i = 0; i < pixels; i++) {
        plane[2 * i] |= even;
        plane[2 * i + 1] |= odd;
    }
}

void ll_quad_draw_pins(const ll_quad_channel *self, ll_pin_planes *planes) {
    draw_controls(self, first_lane(self), planes->control);
    if (ll_quad_is_doubled(self)) {
        draw_controls(self, scaled_lane, planes->second_half);
    } else {
        memcpy(planes->second_half, planes->control, (size_t)line_clocks(self));
    }
    add_clocks(self, false, planes->control);
    add_clocks(self, true, planes->second_half);
}
