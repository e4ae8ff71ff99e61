/* The two ports, the reference signals and the clocks. pp.19, 26; D p.23. */
#include "emu/board/planes.h"
#include "models/vpx322x/vpx.h"

#include <string.h>

static bool is_16_bit(const ll_vpx *vpx) {
    return (vpx->channel->port & LL_PORT_16_BIT) != 0;
}

/* Which byte of a pair is on port A in 16-bit mode: 0 for chroma, 1 for luma. */
static size_t lane_of_a(const ll_vpx *vpx) {
    return ll_is_set(&vpx->fp, VPX_SHUFFLE) ? 0 : 1;
}

static uint8_t static_value(const ll_vpx *vpx) {
    return ll_is_set(&vpx->fp, VPX_STATIC_B) ? (uint8_t)ll_get(&vpx->fp, VPX_PORT_B_VALUE) : 0;
}

static void fill_lane(uint8_t *bytes, size_t clocks, size_t lane, uint8_t value) {
    for (size_t i = lane; i < clocks; i += 2) {
        bytes[i] = value;
    }
}

void ll_vpx_apply_ports(const ll_vpx *vpx, uint8_t *bytes) {
    const size_t clocks = ll_vpx_line_status(vpx)->clocks;
    const bool a_floats = (vpx->channel->port & LL_DATA_FLOATS) != 0;
    const bool b_floats = (vpx->channel->port & LL_DATA_B_FLOATS) != 0;
    if (!is_16_bit(vpx)) {
        memset(bytes, 0, a_floats ? clocks : 0);
        return;
    }
    if (a_floats) {
        fill_lane(bytes, clocks, lane_of_a(vpx), 0);
    }
    if (b_floats || ll_is_set(&vpx->fp, VPX_STATIC_B)) {
        fill_lane(bytes, clocks, 1 - lane_of_a(vpx), b_floats ? 0 : static_value(vpx));
    }
}

/* PIXCLK keeps the second of each two pulses, counted from the trailing edge of HREF. */
static void gate_pixel_clock(const ll_vpx_line *line, uint8_t *control, size_t clocks) {
    for (size_t i = ((size_t)line->href_clock + 1) % 4; i < clocks; i += 4) {
        control[i] &= (uint8_t)~LL_CONTROL(LL_PIN_CLK2);
    }
}

static void draw_ports(const ll_vpx *vpx, ll_pin_planes *planes, size_t clocks) {
    if (!is_16_bit(vpx)) {
        memset(planes->port_b, static_value(vpx), clocks);
        return;
    }
    const size_t lane = lane_of_a(vpx);
    for (size_t i = 0; i < clocks; i += 2) {
        const uint8_t a = planes->port[i + lane];
        const uint8_t b = planes->port[i + 1 - lane];
        planes->port[i] = planes->port[i + 1] = a;
        planes->port_b[i] = planes->port_b[i + 1] = b;
    }
}

/* A line's pins, active high, from its trailing edge of HREF up to the next. */
static void draw_references(const ll_vpx *vpx, const ll_vpx_view *view, size_t index,
                            uint8_t *plane) {
    enum { VREF_LINES_MIN = 2 };
    const int32_t clocks = ll_vpx_line_status(vpx)->clocks;
    const ll_vpx_line *line = &view->lines[index];
    const ll_raster *raster = ll_vpx_raster(line->is_625);
    const int32_t start_clock = view->start_clocks[index];
    const int32_t from = start_clock + line->href_clock;
    const int32_t to = view->start_clocks[index + 1] + line[1].href_clock;
    const unsigned field = ll_raster_field(raster, line->number);
    const unsigned field_lines = (unsigned)line->number - raster->field_line[field];
    const bool has_vref = field_lines < VREF_LINES_MIN + ll_get(&vpx->fp, VPX_VREF_WIDTH);
    ll_plane_raise(plane, clocks, from, to - VPX_HREF_PULSE_CLOCKS, LL_PIN_HSYNC);
    ll_plane_raise(plane, clocks, from, to,
                   (has_vref ? LL_PIN_VSYNC : 0) | (field == 0 ? LL_PIN_FID : 0));
    ll_plane_raise(plane, clocks, start_clock + line->vact_clock, start_clock + line->eav_clock,
                   (line->has_vact ? LL_PIN_AVID : 0) | (line->has_data_active ? LL_PIN_AUX : 0));
}

static ll_pins pin_if(const ll_registers *file, ll_field_id field, ll_pins pin) {
    return ll_is_set(file, field) ? pin : 0;
}

void ll_vpx_draw_pins(const ll_vpx *vpx, ll_pin_planes *planes) {
    const ll_registers *fp = &vpx->fp;
    const size_t clocks = ll_vpx_line_status(vpx)->clocks;
    draw_ports(vpx, planes, clocks);
    memset(planes->control, 0, clocks);
    ll_vpx_view view;
    ll_vpx_view_lines(vpx, &view);
    for (size_t i = 0; i + 1 < view.count; i++) {
        draw_references(vpx, &view, i, planes->control);
    }
    const ll_pins own_tdo = ll_is_set(fp, VPX_DATA_ACTIVE) ? 0 : LL_PIN_AUX;
    const uint8_t inverted = LL_CONTROL(
        pin_if(fp, VPX_HREF_LOW, LL_PIN_HSYNC) | pin_if(fp, VPX_VREF_LOW, LL_PIN_VSYNC) |
        pin_if(fp, VPX_FIELD_LOW, LL_PIN_FID) | pin_if(&vpx->direct, VPX_TDO_LEVEL, own_tdo));
    const uint8_t half_rate = LL_CONTROL(pin_if(&vpx->direct, VPX_LLC2_ON_TDO, own_tdo) |
                                         (is_16_bit(vpx) ? LL_PIN_CLK2 : 0));
    for (size_t i = 0; i < clocks; i += 2) {
        planes->control[i] ^= inverted;
        planes->control[i + 1] ^= inverted ^ half_rate;
    }
    const ll_content content = vpx->present.content;
    if (vpx->settings.pixel_periods == 2 &&
        (content == LL_CONTENT_PICTURE || content == LL_CONTENT_NONE)) {
        gate_pixel_clock(&vpx->present, planes->control, clocks);
    }
    ll_planes_finish(planes, (int32_t)clocks, LL_PIN_CLK | (is_16_bit(vpx) ? 0 : LL_PIN_CLK2));
}
