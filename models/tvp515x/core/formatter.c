#include "models/tvp515x/core/formatter.h"

#include "emu/board/planes.h"
#include "emu/bt656/writer.h"
#include "models/tvp515x/core/sync.h"

#include <string.h>

enum { RAW_HEADER_BYTES = 4 };

static int32_t line_clocks(const ll_tvp_core *core) {
    return core->channel->input_stage.now.clocks;
}

/* Member by member: a whole struct that is built and then copied stalls the processor. */
static inline void frame_line(const ll_tvp_core *core, ll_tvp_when when, ll_tvp_packet packet,
                              ll_tvp_framing *framing) {
    const ll_tvp_line *line = &core->lines[when];
    const ll_tvp_line *after = when == TVP_NEXT ? line : line + 1; /* the last is never reached */
    ll_tvp_framed_line *framed = &framing->lines[when];
    framed->has_codes = core->settings.has_codes;
    framed->lacks_sav = framed->lacks_eav = false;
    framed->sav = ll_timing_code(line->f, line->v, false);
    framed->eav = ll_timing_code(after->f, after->v, true);
    framed->packet = packet.bytes;
    framed->packet_bytes = packet.count;
}

static inline void plan_framing(const ll_tvp_core *core, ll_tvp_packet previous,
                                ll_tvp_packet present, ll_tvp_framing *framing) {
    framing->window = core->settings.window;
    frame_line(core, TVP_PREVIOUS, previous, framing);
    frame_line(core, TVP_PRESENT, present, framing);
    frame_line(core, TVP_NEXT, (ll_tvp_packet){0}, framing);
}

void ll_tvp_plan_framing(const ll_tvp_core *core, ll_tvp_packet previous, ll_tvp_packet present,
                         ll_tvp_framing *framing) {
    plan_framing(core, previous, present, framing);
}

ll_tvp_avid ll_tvp_plan_avid(const ll_tvp_core *core) {
    ll_tvp_avid avid = {.covers_sav = true};
    for (size_t i = 0; i < TVP_WHEN_COUNT; i++) {
        avid.on_line[i] =
            !core->settings.is_quiet && !(ll_is_set(&core->registers, TVP_AVID_QUIET) &&
                                          ll_tvp_line_in_vblk(core, core->lines[i].number));
    }
    return avid;
}

static const uint8_t *delay_luma(const uint8_t *luma, int32_t pixels, uint8_t *padded) {
    enum { MARGIN = 8 };
    memset(padded, LL_BLACK, LL_ACTIVE_PIXELS + 2 * MARGIN);
    memcpy(padded + MARGIN, luma, LL_ACTIVE_PIXELS);
    return padded + MARGIN - pixels;
}

static void draw_black(const ll_controls *controls, uint8_t *bytes) {
    /* SLES209E p.30: the lowest code of the range. */
    for (size_t i = 0; i < LL_ACTIVE_CLOCKS; i += 2) {
        bytes[i] = LL_NO_COLOUR ^ controls->chroma_flip;
        bytes[i + 1] = controls->luma_least;
    }
}

void ll_tvp_draw_pixels(const ll_tvp_core *core, uint8_t bytes[LL_ACTIVE_CLOCKS]) {
    ll_input_stage *input_stage = &core->channel->input_stage;
    const ll_tvp_settings *settings = &core->settings;
    const bool is_blanked = core->lines[TVP_PRESENT].v;
    const ll_controls *controls =
        input_stage->now.standard == LL_SECAM ? &settings->secam_controls : &settings->controls;
    if (!is_blanked && ll_is_set(&core->registers, TVP_FORCE_BLACK)) {
        draw_black(controls, bytes);
        return;
    }
    ll_row_planes row = ll_input_stage_picture(input_stage);
    uint8_t buffer[LL_ACTIVE_PIXELS + 16];
    if (is_blanked) {
        controls = &settings->neutral_controls;
        row.cb = row.cr = memset(buffer, LL_NO_COLOUR, LL_ACTIVE_PIXELS / 2);
    } else if (settings->luma_delay_pixels != 0) {
        row.y = delay_luma(row.y, settings->luma_delay_pixels, buffer);
    }
    ll_controls_apply(controls, row, input_stage->kernel_width, bytes);
}

ll_row_planes ll_tvp_picture(const ll_tvp_core *core, ll_row_buffer *buffer) {
    if (core->settings.is_neutral && !core->lines[TVP_PRESENT].v) {
        return ll_input_stage_picture(&core->channel->input_stage);
    }
    uint8_t bytes[LL_ACTIVE_CLOCKS];
    ll_tvp_draw_pixels(core, bytes);
    const uint8_t flip = core->settings.controls.chroma_flip;
    for (size_t i = 0; i < LL_ACTIVE_PIXELS; i++) {
        buffer->y[i] = bytes[2 * i + 1];
    }
    for (size_t i = 0; i < LL_ACTIVE_PIXELS / 2; i++) {
        buffer->cb[i] = bytes[4 * i] ^ flip;
        buffer->cr[i] = bytes[4 * i + 2] ^ flip;
    }
    return (ll_row_planes){buffer->y, buffer->cb, buffer->cr};
}

static bool is_raw_line(const ll_tvp_core *core) {
    return ll_is_set(&core->registers, TVP_RAW_FRAME) ||
           (ll_is_set(&core->registers, TVP_RAW_VBLK) &&
            ll_tvp_line_in_vblk(core, core->lines[TVP_PRESENT].number));
}

static bool is_bypassed(const ll_tvp_core *core) {
    const unsigned bypass = ll_get(&core->registers, TVP_BYPASS);
    return bypass == TVP_BYPASS_FILTER || bypass == TVP_BYPASS_CONVERTER;
}

static void draw_samples(const ll_tvp_core *core, ll_line_bytes line) {
    static const uint8_t headers[2][RAW_HEADER_BYTES] = {{0x00, 0xFF, 0xFF, 0x60},
                                                         {0x40, 0x40, 0x40, 0x40}};
    const ll_controls *limits = &core->settings.neutral_controls;
    const int32_t active_clock = ll_tvp_raster(core)->active_clock;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_composite(&core->channel->input_stage, samples);
    if (ll_get(&core->registers, TVP_BYPASS) == TVP_BYPASS_CONVERTER) {
        ll_put_bytes(line, 0, samples, LL_LINE_CLOCKS_MAX);
        return;
    }
    const bool is_601 =
        ll_is_set(&core->registers, TVP_RAW_FRAME) && !is_bypassed(core); /* SLES043A p.28 */
    const uint8_t least = is_601 ? LL_BLACK : limits->luma_least;
    const uint8_t most = is_601 ? LL_WHITE : limits->luma_most;
    for (int32_t i = active_clock; i < line.clocks; i++) {
        line.bytes[i] = (uint8_t)ll_clamp(samples[i], least, most);
    }
    if (!is_bypassed(core)) {
        ll_put_bytes(line, active_clock + core->settings.window.start_clocks,
                     headers[ll_get(&core->registers, TVP_NO_RAW_HEADER)], RAW_HEADER_BYTES);
    }
}

void ll_tvp_draw_content(const ll_tvp_core *core, uint8_t *bytes) {
    const ll_line_bytes line = {bytes, line_clocks(core)};
    const int32_t active_clock = ll_tvp_raster(core)->active_clock;
    const int32_t end_clock = active_clock + LL_ACTIVE_CLOCKS;
    ll_put_blanking(line, 0, active_clock);
    if (LL_LIKELY(core->settings.is_plain && line.clocks == end_clock)) {
        if (!core->channel->skips_picture) {
            ll_tvp_draw_pixels(core, bytes + active_clock);
        }
    } else if (core->settings.is_quiet) {
        ll_put_blanking(line, active_clock, line.clocks);
    } else if (is_bypassed(core) || is_raw_line(core)) {
        draw_samples(core, line);
    } else {
        uint8_t pixels[LL_ACTIVE_CLOCKS];
        ll_tvp_draw_pixels(core, pixels);
        ll_put_bytes(line, active_clock, pixels, sizeof pixels);
        ll_put_blanking(line, end_clock, line.clocks);
    }
}

/* A line's first pixel and its EAV, counted from the present line's clock 0. */
typedef struct edges {
    int32_t pixel_clock, eav_clock;
} edges;

static edges edges_of(const ll_tvp_core *core, ll_tvp_window window, ll_tvp_when when) {
    const int32_t clocks = line_clocks(core);
    const int32_t origin = ((int32_t)when - TVP_PRESENT) * clocks;
    return (edges){origin + ll_tvp_raster(core)->active_clock + window.start_clocks,
                   origin + clocks + window.stop_clocks};
}

static inline void put_sav(ll_line_bytes line, const ll_tvp_framed_line *framed,
                           int32_t pixel_clock) {
    if (framed->has_codes && !framed->lacks_sav) {
        ll_put_code(line, pixel_clock - LL_CODE_BYTES, framed->sav);
    }
}

/* `end_clock` is where that line ends. */
static inline void put_eav(ll_line_bytes line, const ll_tvp_framed_line *framed, int32_t end_clock,
                           int32_t stop_clocks) {
    const int32_t at = end_clock + (framed->lacks_sav ? 0 : stop_clocks);
    if (!framed->has_codes || at >= line.clocks) {
        return;
    }
    if (!framed->lacks_eav) {
        ll_put_code(line, at, framed->eav);
    }
    if (framed->packet_bytes != 0) {
        ll_put_bytes(line, at + LL_CODE_BYTES, framed->packet, framed->packet_bytes);
    }
}

/* No window moves far enough for the previous SAV or the next EAV to fall in this line. */
static inline void draw_codes(const ll_tvp_core *core, const ll_tvp_framing *framing,
                              uint8_t *bytes) {
    const ll_line_bytes line = {bytes, line_clocks(core)};
    const ll_tvp_window window = framing->window;
    const int32_t pixel_clock = ll_tvp_raster(core)->active_clock + window.start_clocks;
    put_eav(line, &framing->lines[TVP_PREVIOUS], 0, window.stop_clocks);
    put_sav(line, &framing->lines[TVP_PRESENT], pixel_clock);
    if (window.stop_clocks < 0) {
        put_eav(line, &framing->lines[TVP_PRESENT], line.clocks, window.stop_clocks);
    }
    if (pixel_clock < LL_CODE_BYTES) {
        put_sav(line, &framing->lines[TVP_NEXT], line.clocks + pixel_clock);
    }
}

void ll_tvp_draw_codes(const ll_tvp_core *core, const ll_tvp_framing *framing, uint8_t *bytes) {
    draw_codes(core, framing, bytes);
}

void ll_tvp_draw_bytes(const ll_tvp_core *core, ll_tvp_packet previous, ll_tvp_packet present,
                       uint8_t *bytes) {
    ll_tvp_draw_content(core, bytes);
    ll_tvp_framing framing;
    plan_framing(core, previous, present, &framing);
    draw_codes(core, &framing, bytes);
}

void ll_tvp_draw_avid(const ll_tvp_core *core, const ll_tvp_framing *framing,
                      const ll_tvp_avid *avid, uint8_t *plane) {
    const int32_t clocks = line_clocks(core);
    for (ll_tvp_when when = TVP_PREVIOUS; when < TVP_WHEN_COUNT; when++) {
        const ll_tvp_framed_line *framed = &framing->lines[when];
        const edges at = edges_of(core, framing->window, when);
        if (!avid->on_line[when]) {
            continue;
        }
        const int32_t code_bytes = framed->has_codes ? LL_CODE_BYTES : 0;
        ll_plane_raise(plane, clocks, at.pixel_clock - (avid->covers_sav ? code_bytes : 0),
                       at.eav_clock + (avid->covers_eav ? code_bytes : 0), LL_PIN_AVID);
        if (avid->covers_packet && framed->has_codes) {
            const int32_t packet_clock = at.eav_clock + LL_CODE_BYTES;
            ll_plane_raise(plane, clocks, packet_clock,
                           packet_clock + (int32_t)framed->packet_bytes, LL_PIN_AVID);
        }
    }
}

ll_layout ll_tvp_layout(const ll_tvp_core *core) {
    const edges at = edges_of(core, core->settings.window, TVP_PRESENT);
    int32_t first = at.pixel_clock;
    ll_content content = core->lines[TVP_PRESENT].v ? LL_CONTENT_NONE : LL_CONTENT_PICTURE;
    if (is_bypassed(core) || is_raw_line(core)) {
        content = LL_CONTENT_RAW;
        first += is_bypassed(core) ? 0 : RAW_HEADER_BYTES;
    }
    first = ll_max(first, 0);
    const int32_t clocks = ll_min(at.eav_clock, line_clocks(core)) - first;
    if (core->settings.is_quiet || content == LL_CONTENT_NONE || clocks <= 0) {
        return (ll_layout){LL_CONTENT_NONE, 0, 0};
    }
    return (ll_layout){content, (uint16_t)first, (uint16_t)clocks};
}

void ll_tvp_draw_pins(const ll_tvp_core *core, ll_pin_planes *planes) {
    ll_tvp_framing framing;
    plan_framing(core, (ll_tvp_packet){0}, (ll_tvp_packet){0}, &framing);
    const ll_tvp_avid avid = ll_tvp_plan_avid(core);
    ll_tvp_draw_sync(core, planes->control);
    ll_tvp_draw_avid(core, &framing, &avid, planes->control);
    ll_planes_finish(planes, line_clocks(core), LL_PIN_CLK);
}
