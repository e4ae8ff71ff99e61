/* The mistakes that drivers make with windows and latches, and the assumptions in play. */
#include "models/vpx322x/vpx.h"

#include <string.h>

void ll_vpx_check_table(ll_vpx *vpx, unsigned window) {
    const ll_vpx_window legal = ll_vpx_window_of(vpx, window);
    const int lines_out = (int)ll_vpx_table_get(vpx, window, VPX_LINES_OUT);
    const int first_pixel = (int)ll_vpx_table_get(vpx, window, VPX_FIRST_PIXEL);
    const int pixels = (int)ll_vpx_table_get(vpx, window, VPX_PIXELS_OUT);
    const int scaled_pixels = (int)ll_vpx_table_get(vpx, window, VPX_SCALED_PIXELS);
    if (legal.fields == 0) {
        return;
    }
    if (lines_out != legal.lines_out) {
        ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(LINE_DROPPING));
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(TOO_MANY_LINES),
                    "window %u asks for %d lines out of %d, but lines can only be dropped, so it "
                    "sends them all once; make FP %03Xh no more than FP %03Xh",
                    window + 1, lines_out, (int)legal.lines_in,
                    VPX_VLINESOUT + window * VPX_TABLE_STEP,
                    VPX_VLINESIN + window * VPX_TABLE_STEP);
    }
    if (first_pixel != legal.first_pixel || pixels != legal.pixels ||
        scaled_pixels != legal.scaled_pixels) {
        ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(RESIZER));
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(BAD_WIDTH),
                    "window %u has HBeg %d, HLen %d and NPix %d, so it sends %d pixels of %d; make "
                    "HLen and NPix even, NPix 32 to 864, and HBeg + HLen at most NPix%s",
                    window + 1, first_pixel, pixels, scaled_pixels, (int)legal.pixels,
                    (int)legal.scaled_pixels,
                    vpx->settings.pixel_periods == 2 ? "; half clock mode has room for 400" : "");
    }
}

void ll_vpx_check_overlaps(ll_vpx *vpx, bool video_has_changed) {
    const ll_raster *raster = ll_raster_of(ll_vpx_line_status(vpx)->standard);
    unsigned video_line = 0;
    unsigned vbi_line = 0;
    for (unsigned line = raster->lines; line > 0; line--) {
        const bool in_first = ll_vpx_window_covers(&vpx->settings.windows[0], raster, line);
        const bool in_second = ll_vpx_window_covers(&vpx->settings.windows[1], raster, line);
        video_line = in_first && in_second ? line : video_line;
        vbi_line = (in_first || in_second) && ll_vpx_vbi_covers(vpx, line) ? line : vbi_line;
    }
    if (video_line != 0 && video_has_changed) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(WINDOWS_OVERLAP),
                    "the video windows overlap from frame line %u, where window 1 is sent; move "
                    "one, or turn it off with C00h in FP 121h or 12Bh",
                    video_line);
    }
    /* A video window that waits for the next frame may yet make room. */
    if (vbi_line != 0 && !ll_is_set(&vpx->fp, VPX_LATCH_WINDOW_1) &&
        !ll_is_set(&vpx->fp, VPX_LATCH_WINDOW_2)) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(VBI_OVERLAP),
                    "the VBI window takes lines of a video window, from frame line %u; end it "
                    "before the video starts",
                    vbi_line);
    }
}

static void assume_if(ll_vpx *vpx, bool condition, const ll_assumption *assumption) {
    if (condition) {
        ll_assume(ll_vpx_chip(vpx), assumption);
    }
}

void ll_vpx_record_assumptions(ll_vpx *vpx) {
    const ll_vpx_settings *settings = &vpx->settings;
    const bool has_vbi = ll_is_set(&vpx->fp, VPX_VBI_ON);
    const bool is_sliced = ll_is_set(&vpx->fp, VPX_VBI_SLICED);
    assume_if(vpx, ll_vpx_recognises(vpx), VPX_ASSUMES(RECOGNITION));
    if ((vpx->channel->port & LL_ALL_FLOAT) == LL_ALL_FLOAT) {
        return;
    }
    ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(LINE_LAYOUT));
    assume_if(vpx, vpx->variant->has_comb, VPX_ASSUMES(COMB));
    assume_if(vpx, settings->format == VPX_ITU_656, VPX_ASSUMES(TASK_BIT));
    assume_if(vpx, settings->format == VPX_BSTREAM, VPX_ASSUMES(BSTREAM));
    assume_if(vpx, settings->format == VPX_BSTREAM || has_vbi, VPX_ASSUMES(LIMITS));
    assume_if(vpx, has_vbi && !is_sliced, VPX_ASSUMES(RAW_LINES));
    assume_if(vpx, has_vbi && is_sliced, VPX_ASSUMES(SLICED_PACKET));
    assume_if(vpx, has_vbi && is_sliced, VPX_ASSUMES(SLICER));
    for (size_t i = 0; i < VPX_WINDOWS; i++) {
        const ll_vpx_window *window = &settings->windows[i];
        assume_if(vpx, window->fields != 0, VPX_ASSUMES(WINDOW_LINES));
        assume_if(vpx, window->fields != 0 && window->lines_out != window->lines_in,
                  VPX_ASSUMES(LINE_DROPPING));
    }
}

static void review_latch(ll_vpx *vpx, unsigned first, unsigned last, ll_field_id latch) {
    const ll_registers *fp = &vpx->fp;
    if (ll_field_of(fp->written[ll_field_address(latch)], latch) == 0 &&
        memcmp(&fp->written[first], &fp->active[first],
               (last - first + 1) * sizeof fp->active[0]) != 0) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(NOT_LATCHED),
                    "writes to FP %03Xh-%03Xh have had no effect; set FP %03Xh bit %u after them",
                    first, last, ll_field_address(latch), ll_field_shift(latch));
    }
}

static void review_vact(ll_vpx *vpx) {
    const int start = (int)ll_get(&vpx->fp, VPX_VACT_START);
    const int end = (int)ll_get(&vpx->fp, VPX_VACT_END);
    const int data_end = (int)vpx->settings.data_end_pixels;
    for (unsigned i = 0; i < VPX_WINDOWS; i++) {
        const ll_vpx_window *window = &vpx->settings.windows[i];
        const int data_start = (int)ll_vpx_data_delay(&vpx->settings, i);
        if (window->fields != 0 && (start > data_start || end < data_end)) {
            ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(VACT_CUTS),
                        "window %u has its data from pixel %d to %d after HREF, but VACT is "
                        "programmed from %d to %d; widen FP 151h and 152h",
                        i + 1, data_start, data_end, start, end);
        }
    }
}

void ll_vpx_review(ll_vpx *vpx) {
    const ll_registers *fp = &vpx->fp;
    review_latch(vpx, VPX_VBEGIN, VPX_LUMA, VPX_LATCH_WINDOW_1);
    review_latch(vpx, VPX_VBEGIN + VPX_TABLE_STEP, VPX_LUMA + VPX_TABLE_STEP, VPX_LATCH_WINDOW_2);
    review_latch(vpx, VPX_START_EVEN, VPX_VBI_CONTROL, VPX_LATCH_VBI);
    if (ll_get(fp, VPX_TIMING_MODE) != vpx->timing_mode && !ll_is_set(fp, VPX_LATCH_TIMING)) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(NOT_LATCHED),
                    "the timing mode in FP 140h has had no effect; set bit 11 with it");
    }
    if (fp->written[VPX_SDT] != fp->active[VPX_SDT]) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(NOT_LATCHED),
                    "the last write to FP 20h has had no effect; bit 11 reads 1, but must be "
                    "written as 0");
    }
    if (ll_vpx_misses_chroma(vpx)) {
        const bool takes_cin = ll_is_set(fp, VPX_CHROMA_INPUT);
        ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(CHROMA_INPUT));
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(WRONG_CHROMA_INPUT),
                    "S-video takes its chroma from %s, which has none, so the picture is grey; %s "
                    "FP 21h bit 2, or wire the board the other way with chroma-on-vin1=%d",
                    takes_cin ? "CIN" : "VIN1", takes_cin ? "clear" : "set", !takes_cin);
    }
    if (ll_is_set(fp, VPX_PROGRAMMED_VACT)) {
        review_vact(vpx);
    }
}
