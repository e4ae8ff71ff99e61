/* Which lines the two video windows and the VBI window take. pp.29, 30, 34. */
#include "models/vpx322x/vpx.h"

/* Figures 2-34 and 2-35: a field runs from its line 4 to 266 or 265, or from 1 to 313 or 312. */
ll_vpx_field_line ll_vpx_field_line_of(const ll_raster *raster, unsigned line) {
    const unsigned first_field_lines = raster->lines / 2U + 1;
    const unsigned counted = line < raster->field_line[0] ? line + raster->lines : line;
    const unsigned field = counted >= raster->field_line[0] + first_field_lines;
    return (ll_vpx_field_line){field, (int32_t)(counted - field * first_field_lines)};
}

ll_vpx_window ll_vpx_window_of(const ll_vpx *vpx, unsigned window) {
    static const uint8_t fields[] = {3, 1, 2, 0};
    ll_vpx_window legal = {
        .fields = fields[ll_vpx_table_get(vpx, window, VPX_FIELDS_OFF)],
        .decimates = ll_vpx_table_get(vpx, window, VPX_DECIMATE) != 0,
        .is_late = vpx->settings.flags_at_eav,
        .first_line = (int32_t)ll_vpx_table_get(vpx, window, VPX_FIRST_LINE),
        .lines_in = (int32_t)ll_vpx_table_get(vpx, window, VPX_LINES_IN),
        .lines_out = (int32_t)ll_vpx_table_get(vpx, window, VPX_LINES_OUT),
        .first_pixel = (int32_t)ll_vpx_table_get(vpx, window, VPX_FIRST_PIXEL),
        .pixels = (int32_t)ll_vpx_table_get(vpx, window, VPX_PIXELS_OUT),
        .scaled_pixels = (int32_t)ll_vpx_table_get(vpx, window, VPX_SCALED_PIXELS),
    };
    legal.lines_out = ll_min(legal.lines_out, legal.lines_in);
    legal.scaled_pixels = ll_clamp(legal.scaled_pixels, VPX_PIXELS_MIN, VPX_PIXELS_MAX) & ~1;
    legal.first_pixel = ll_min(legal.first_pixel, legal.scaled_pixels);
    legal.pixels = ll_min(legal.pixels, legal.scaled_pixels - legal.first_pixel) & ~1;
    if (vpx->settings.pixel_periods == 2) {
        legal.pixels = ll_min(legal.pixels, VPX_HALF_CLOCK_PIXELS_MAX);
    }
    return legal;
}

bool ll_vpx_window_covers(const ll_vpx_window *window, const ll_raster *raster, unsigned line) {
    const ll_vpx_field_line at = ll_vpx_field_line_of(raster, line);
    const int32_t last = window->first_line + window->lines_in - 1;
    if ((window->fields >> at.field & 1U) == 0 || at.number < window->first_line ||
        at.number > last) {
        return false;
    }
    const bool overruns = last > raster->field_line[1];
    return !overruns || at.number + window->is_late <=
                            ll_vpx_field_line_of(raster, raster->last_active_line[at.field]).number;
}

/* For a line that the window covers. */
bool ll_vpx_window_keeps(const ll_vpx_window *window, const ll_raster *raster, unsigned line) {
    if (window->lines_out == window->lines_in) {
        return true;
    }
    const int32_t index = ll_vpx_field_line_of(raster, line).number - window->first_line;
    return index * window->lines_out % window->lines_in < window->lines_out;
}

bool ll_vpx_vbi_covers(const ll_vpx *vpx, unsigned line) {
    enum { FIRST_POSSIBLE_LINE = 3 };
    const ll_registers *fp = &vpx->fp;
    return ll_is_set(fp, VPX_VBI_ON) && line >= FIRST_POSSIBLE_LINE &&
           ((line >= ll_get(fp, VPX_ODD_FIRST) && line <= ll_get(fp, VPX_ODD_LAST)) ||
            (line >= ll_get(fp, VPX_EVEN_FIRST) && line <= ll_get(fp, VPX_EVEN_LAST)));
}
