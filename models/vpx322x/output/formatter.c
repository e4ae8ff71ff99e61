/* The multiplex of a line: data, ancillary headers, and the codes of ITU-R656 or BStream.
 * pp.19-21. */
#include "emu/bt656/writer.h"
#include "models/vpx322x/vpx.h"

/* The header is a preamble, a DID that tells raw from sliced and even from odd, and the length
 * in four-byte words as two groups of six bits. Table 2-4. */
static void put_ancillary_header(ll_line_bytes out, const ll_vpx_line *line) {
    enum { DID = 0x11, DID_RAW = 0x02, DID_EVEN = 0x04, WORD_BYTES = 4 };
    const unsigned field = ll_raster_field(ll_vpx_raster(line->is_625), line->number);
    const unsigned did =
        DID | (line->content == LL_CONTENT_RAW ? DID_RAW : 0U) | (field != 0 ? DID_EVEN : 0U);
    const unsigned words = (unsigned)line->data_clocks / WORD_BYTES;
    const uint8_t header[VPX_ANCILLARY_HEADER_BYTES] = {
        0x00, 0xFF, 0xFF, ll_parity_word(did), ll_parity_word(words >> 6), ll_parity_word(words)};
    ll_put_bytes(out, line->data_clock - VPX_ANCILLARY_HEADER_BYTES, header, sizeof header);
}

/* In half clock mode each pixel's two bytes are held for a second period. */
static void hold_pixels(uint8_t *bytes, int32_t pixels) {
    for (int32_t i = 4 * pixels - 1; i >= 0; i--) {
        bytes[i] = bytes[i / 4 * 2 + i % 2];
    }
}

/* Returns how many bytes it stored. */
static int32_t draw_data(const ll_vpx *vpx, uint8_t *bytes) {
    const ll_vpx_line *line = &vpx->present;
    if (line->content == LL_CONTENT_RAW) {
        ll_vpx_draw_raw(vpx, bytes);
        return VPX_RAW_SAMPLES;
    }
    if (line->content == LL_CONTENT_VBI_DATA) {
        ll_vpx_draw_sliced(vpx, (size_t)vpx->settings.packet_bytes, bytes);
        return 2 * vpx->settings.packet_bytes;
    }
    const int32_t pixels = vpx->settings.windows[line->window].pixels;
    ll_vpx_draw_picture(vpx, line->window, bytes);
    if (vpx->settings.pixel_periods == 2) {
        hold_pixels(bytes, pixels);
    }
    return 2 * pixels * vpx->settings.pixel_periods;
}

static void draw_content(const ll_vpx *vpx, ll_line_bytes out) {
    const ll_vpx_line *line = &vpx->present;
    const ll_layout layout = ll_vpx_layout(vpx);
    int32_t end = layout.first_clock + layout.clocks;
    if (layout.content == LL_CONTENT_PICTURE && vpx->settings.pixel_periods == 1 &&
        layout.clocks == 2 * vpx->settings.windows[line->window].pixels) {
        if (!vpx->channel->skips_picture) {
            ll_vpx_draw_picture(vpx, line->window, out.bytes + layout.first_clock);
        }
    } else if (layout.content != LL_CONTENT_NONE) {
        uint8_t data[2 * VPX_PIXELS_MAX];
        end = ll_min(end, line->data_clock + draw_data(vpx, data));
        ll_put_bytes((ll_line_bytes){out.bytes, end}, line->data_clock, data, sizeof data);
    }
    ll_put_blanking(out, 0, layout.first_clock);
    ll_put_blanking(out, end, out.clocks);
    if (line->is_ancillary) {
        put_ancillary_header(out, line);
    }
}

/* V is set on every line without VACT, wherever it lies in the field. Table 2-3. */
static uint8_t timing_code(const ll_vpx_line *line, bool is_eav) {
    const bool f = ll_raster_field(ll_vpx_raster(line->is_625), line->number) != 0;
    const uint8_t code = ll_timing_code(f, !line->has_vact, is_eav);
    return line->is_task_0 ? ll_task_0_code(code) : code;
}

static void put_timing_codes(ll_line_bytes out, const ll_vpx_line *line, const ll_vpx_line *next,
                             int32_t start_clock) {
    ll_put_code(out, start_clock + line->vact_clock - LL_CODE_BYTES, timing_code(line, false));
    ll_put_code(out, start_clock + line->eav_clock,
                timing_code(line->flags_at_eav ? next : line, true));
}

typedef enum bstream_event {
    VACT_END = 1,
    VACT_BEGIN,
    ACTIVE_LINE,
    BLANK_LINE,
    EVEN_FIELD,
    ODD_FIELD,
} bstream_event;

/* `clock` counts from the trailing edge of HREF, which is in the phase of Cb. */
static void put_event(ll_line_bytes out, int32_t href_clock, int32_t clock, bstream_event event) {
    enum { CB_PHASE = 0xFE, CR_PHASE = 0xFF };
    const uint8_t code[] = {clock % 4 == 0 ? CB_PHASE : CR_PHASE, (uint8_t)event};
    ll_put_bytes(out, href_clock + clock, code, sizeof code);
}

static void put_events(ll_line_bytes out, const ll_vpx_line *line, int32_t start_clock) {
    enum { LINE_EVENT_CLOCK = -6, FIELD_EVENT_CLOCK = -4, EVENT_BYTES = 2 };
    const ll_raster *raster = ll_vpx_raster(line->is_625);
    const int32_t href_clock = start_clock + line->href_clock;
    put_event(out, href_clock, LINE_EVENT_CLOCK,
              ll_raster_is_blanked(raster, line->number) ? BLANK_LINE : ACTIVE_LINE);
    if (ll_raster_starts_field(raster, line->number)) {
        put_event(out, href_clock, FIELD_EVENT_CLOCK,
                  ll_raster_field(raster, line->number) != 0 ? EVEN_FIELD : ODD_FIELD);
    }
    if (line->has_vact) {
        put_event(out, href_clock, line->vact_clock - line->href_clock - EVENT_BYTES, VACT_BEGIN);
        put_event(out, href_clock, line->eav_clock - line->href_clock, VACT_END);
    }
}

void ll_vpx_draw_bytes(const ll_vpx *vpx, uint8_t *bytes) {
    const ll_line_bytes out = {bytes, ll_vpx_line_status(vpx)->clocks};
    draw_content(vpx, out);
    ll_vpx_view view;
    ll_vpx_view_lines(vpx, &view);
    for (size_t i = 0; i + 1 < view.count; i++) {
        const ll_vpx_line *line = &view.lines[i];
        if (line->has_codes) {
            put_timing_codes(out, line, line + 1, view.start_clocks[i]);
        } else if (vpx->settings.format == VPX_BSTREAM) {
            put_events(out, line, view.start_clocks[i]);
        }
    }
}
