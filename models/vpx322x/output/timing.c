/* Plans each line: what it sends, and where HREF, VACT and the data lie. pp.19-21, 26, 27.
 *
 *   | EAV       HREF inactive |                                          | EAV
 *   |       `- 64 pixels -----^ href_clock    SAV| VACT: the valid data  |
 *   0                         |<---------- 720 pixels, or the widest --->| clocks
 */
#include "emu/bt656/codes.h"
#include "models/vpx322x/vpx.h"

/* Lines are planned in place: a struct that is built and then copied stalls the processor. */
static void plan_blank(const ll_vpx *vpx, bool is_625, uint16_t number, uint16_t clocks,
                       ll_vpx_line *line) {
    /* A pulse that begins in the line before cannot wait to see how long this one is. */
    const int32_t end_clocks = 2 * vpx->settings.line_end_pixels;
    const int32_t nominal = ll_vpx_raster(is_625)->line_clocks - end_clocks;
    const int32_t href_clock = nominal < VPX_HREF_PULSE_CLOCKS
                                   ? ll_max(nominal, VPX_VACT_GUARD_CLOCKS)
                                   : ll_max(clocks - end_clocks, VPX_HREF_PULSE_CLOCKS);
    *line = (ll_vpx_line){
        .number = number,
        .clocks = clocks,
        .is_625 = is_625,
        .flags_at_eav = vpx->settings.flags_at_eav,
        .href_clock = (int16_t)href_clock,
        .data_clocks = (int16_t)(2 * vpx->settings.blank_pixels),
    };
}

static void plan_vbi(const ll_vpx *vpx, bool has_data, ll_vpx_line *line) {
    const ll_registers *fp = &vpx->fp;
    const bool is_sliced = ll_is_set(fp, VPX_VBI_SLICED);
    line->is_task_0 = ll_is_set(fp, VPX_VBI_TASK);
    if (!has_data || (is_sliced && !vpx->variant->has_slicer) ||
        (ll_is_set(fp, VPX_VBI_WITHOUT_VACT) && !vpx->settings.is_ancillary)) {
        return;
    }
    line->content = is_sliced ? LL_CONTENT_VBI_DATA : LL_CONTENT_RAW;
    line->data_clocks = (int16_t)(is_sliced ? 2 * vpx->settings.packet_bytes : VPX_RAW_SAMPLES);
    line->is_ancillary = vpx->settings.is_ancillary;
    line->has_data_active = ll_is_set(fp, VPX_DATA_ACTIVE) && !ll_is_set(fp, VPX_VBI_WITHOUT_VACT);
    line->has_vact = !line->is_ancillary && !line->has_data_active;
}

/* A line belongs to the VBI window if that covers it, or else to the first video window that
 * does. */
static void plan_content(const ll_vpx *vpx, bool has_vbi_data, ll_vpx_line *line) {
    const ll_raster *raster = ll_vpx_raster(line->is_625);
    const unsigned late = line->number > 1 ? line->number - 1U : raster->lines;
    const unsigned number = line->flags_at_eav ? late : line->number;
    if (ll_vpx_vbi_covers(vpx, number)) {
        plan_vbi(vpx, has_vbi_data, line);
        return;
    }
    for (size_t i = 0; i < VPX_WINDOWS; i++) {
        const ll_vpx_window *window = &vpx->settings.windows[i];
        if (ll_vpx_window_covers(window, raster, number)) {
            line->window = (uint8_t)i;
            line->data_clocks = (int16_t)(2 * window->pixels * vpx->settings.pixel_periods);
            line->has_vact = window->pixels != 0 && !(window->decimates && vpx->drops_frame) &&
                             ll_vpx_window_keeps(window, raster, number);
            line->content = line->has_vact ? LL_CONTENT_PICTURE : LL_CONTENT_NONE;
            return;
        }
    }
}

/* With codes suppressed, an empty line has them only among the first three lines of a field. */
static bool keeps_codes(const ll_vpx *vpx, const ll_vpx_line *line) {
    enum { KEPT_LINES = 3 };
    const ll_raster *raster = ll_vpx_raster(line->is_625);
    const unsigned field_line = raster->field_line[ll_raster_field(raster, line->number)];
    return !ll_is_set(&vpx->fp, VPX_SUPPRESS_CODES) || line->content != LL_CONTENT_NONE ||
           line->number - field_line < KEPT_LINES;
}

/* Data ends at a fixed place and grows toward the line's start. VACT frames it exactly, unless
 * its edges are programmed. An ancillary packet also needs room for fill and its header. */
static void place(const ll_vpx *vpx, ll_vpx_line *line) {
    enum { FILL_BYTES_MIN = 4 };
    const ll_registers *fp = &vpx->fp;
    int32_t data_end = 2 * vpx->settings.data_end_pixels;
    int32_t start = data_end - line->data_clocks;
    int32_t end = data_end;
    if (line->is_ancillary || ll_is_set(fp, VPX_PROGRAMMED_VACT)) {
        start = 2 * ll_min((int32_t)ll_get(fp, VPX_VACT_START), VPX_PIXELS_MAX);
        end = ll_clamp(2 * (int32_t)ll_get(fp, VPX_VACT_END), start, 2 * VPX_PIXELS_MAX);
    }
    const int32_t room = line->clocks - line->href_clock;
    if (line->is_ancillary) {
        const int32_t needed = FILL_BYTES_MIN + VPX_ANCILLARY_HEADER_BYTES + line->data_clocks;
        end = ll_max(end, needed);
        data_end = ll_min(end, room);
        start = ll_clamp(start, 0, ll_max(data_end - needed, 0));
    }
    line->data_clock = (int16_t)(line->href_clock + data_end - line->data_clocks);
    line->vact_clock = (int16_t)(line->href_clock + ll_min(start, room));
    line->eav_clock = (int16_t)(line->href_clock + end);
    line->has_codes = vpx->settings.format == VPX_ITU_656 && keeps_codes(vpx, line);
}

static void plan_line(const ll_vpx *vpx, uint16_t number, uint16_t clocks, bool has_vbi_data,
                      ll_vpx_line *line) {
    const bool is_625 = ll_raster_of(ll_vpx_line_status(vpx)->standard) == &ll_raster_625;
    plan_blank(vpx, is_625, number, clocks, line);
    plan_content(vpx, has_vbi_data, line);
    place(vpx, line);
}

/* p.27: a new line standard applies from the next frame. */
static ll_vpx_free_line free_line_after(const ll_vpx *vpx, ll_vpx_free_line line) {
    const ll_raster *raster = ll_vpx_raster(line.is_625);
    line.start_clock = (int16_t)(line.start_clock + raster->line_clocks);
    if (line.number++ >= raster->lines) {
        line.number = 1;
        line.is_625 = ll_raster_of(ll_vpx_line_status(vpx)->standard) == &ll_raster_625;
    }
    return line;
}

static ll_vpx_line plan_free_line(const ll_vpx *vpx, ll_vpx_free_line at) {
    ll_vpx_line line;
    plan_blank(vpx, at.is_625, at.number, ll_vpx_raster(at.is_625)->line_clocks, &line);
    place(vpx, &line);
    return line;
}

/* What the next line follows if Scan mode ends there: an EAV at once, if an SAV is open. */
static ll_vpx_line closing_line(const ll_vpx *vpx, uint16_t clocks) {
    ll_vpx_free_line at = vpx->free_line;
    while (at.start_clock + ll_vpx_raster(at.is_625)->line_clocks < clocks) {
        at = free_line_after(vpx, at);
    }
    ll_vpx_line line = plan_free_line(vpx, at);
    line.has_codes = line.has_codes && at.start_clock + line.vact_clock <= clocks &&
                     at.start_clock + line.eav_clock >= clocks;
    line.clocks = clocks;
    line.vact_clock = line.href_clock;
    line.eav_clock = (int16_t)clocks;
    return line;
}

static void run_free(ll_vpx *vpx) {
    ll_vpx_free_line *line = &vpx->free_line;
    line->start_clock = (int16_t)(line->start_clock - vpx->present.clocks);
    while (line->start_clock + ll_vpx_raster(line->is_625)->line_clocks <= 0) {
        vpx->previous = plan_free_line(vpx, *line);
        *line = free_line_after(vpx, *line);
    }
    vpx->present = closing_line(vpx, ll_vpx_line_status(vpx)->clocks);
}

/* Whether the EAV with the present line's flags went out before that line could be sliced. */
static bool is_announced(const ll_vpx *vpx) {
    const ll_vpx_line *previous = &vpx->previous;
    return previous->has_codes && previous->flags_at_eav && !vpx->present.is_ancillary &&
           previous->eav_clock + LL_CODE_BYTES <= previous->clocks;
}

void ll_vpx_begin_line(ll_vpx *vpx) {
    const ll_line_status *now = ll_vpx_line_status(vpx);
    vpx->next.number = 0;
    if (vpx->timing_mode != 0) {
        run_free(vpx);
        return;
    }
    vpx->previous = vpx->present;
    plan_line(vpx, now->line, now->clocks, true, &vpx->present);
    vpx->free_line = (ll_vpx_free_line){now->line, vpx->present.is_625, 0};
    if (vpx->present.content == LL_CONTENT_VBI_DATA && !ll_vpx_slice(vpx) &&
        ll_is_set(&vpx->direct, VPX_DATA_LINES_ONLY) && !is_announced(vpx)) {
        plan_line(vpx, now->line, now->clocks, false, &vpx->present);
    }
}

static void plan_next_line(const ll_vpx *vpx, ll_vpx_line *line) {
    const ll_line_status *now = ll_vpx_line_status(vpx);
    plan_line(vpx, now->next_line, ll_raster_of(now->standard)->line_clocks, true, line);
}

/* Drawing a line needs the next one's plan, so that is kept for when it begins. */
void ll_vpx_fast_path_line(ll_vpx *vpx) {
    const ll_line_status *now = ll_vpx_line_status(vpx);
    if (vpx->next.number == now->line && vpx->next.clocks == now->clocks) {
        vpx->previous = vpx->present;
        vpx->present = vpx->next;
        vpx->free_line.number = now->line;
    } else {
        ll_vpx_begin_line(vpx);
    }
    if (vpx->timing_mode == 0) {
        plan_next_line(vpx, &vpx->next);
    }
}

/* Takes in the line that has been put after the view's last. */
static void add_line(ll_vpx_view *view, int32_t start_clock) {
    if (view->count != 0) {
        /* p.26: VACT ends four pixels before the next trailing edge of HREF at the latest. */
        ll_vpx_line *before = &view->lines[view->count - 1];
        before->eav_clock = (int16_t)ll_min(
            before->eav_clock, before->clocks + before[1].href_clock - VPX_VACT_GUARD_CLOCKS);
    }
    view->start_clocks[view->count++] = start_clock;
}

void ll_vpx_view_lines(const ll_vpx *vpx, ll_vpx_view *view) {
    const ll_line_status *now = ll_vpx_line_status(vpx);
    view->count = 0;
    view->lines[0] = vpx->previous;
    add_line(view, vpx->free_line.start_clock - vpx->previous.clocks);
    if (vpx->timing_mode == 0) {
        view->lines[1] = vpx->present;
        add_line(view, 0);
        if (vpx->next.number != 0) {
            view->lines[2] = vpx->next;
        } else {
            plan_next_line(vpx, &view->lines[2]);
        }
        add_line(view, now->clocks);
        return;
    }
    for (ll_vpx_free_line at = vpx->free_line; view->count < VPX_VIEW_LINES_MAX;
         at = free_line_after(vpx, at)) {
        view->lines[view->count] = plan_free_line(vpx, at);
        add_line(view, at.start_clock);
    }
}

ll_layout ll_vpx_layout(const ll_vpx *vpx) {
    const ll_vpx_line *line = &vpx->present;
    const int32_t first = ll_max(line->data_clock, line->vact_clock);
    const int32_t end = ll_min(ll_min(line->data_clock + line->data_clocks, line->eav_clock),
                               ll_vpx_line_status(vpx)->clocks);
    if (line->content == LL_CONTENT_NONE || end <= first) {
        return (ll_layout){LL_CONTENT_NONE, 0, 0};
    }
    return (ll_layout){line->content, (uint16_t)first, (uint16_t)(end - first)};
}

static void line_state(ll_state *state, const char *name, ll_vpx_line *line) {
    enum { CLOCK_MAX = 2 * LL_LINE_CLOCKS_MAX };
    ll_state_enter(state, name, 0);
    LL_STATE_RANGE(state, "number", line->number, 0, LL_LINES_MAX);
    LL_STATE_RANGE(state, "clocks", line->clocks, 0, LL_LINE_CLOCKS_MAX);
    LL_STATE_BOOL(state, "is_625", line->is_625);
    LL_STATE_RANGE(state, "content", line->content, 0, LL_CONTENT_VBI_DATA);
    LL_STATE_RANGE(state, "window", line->window, 0, VPX_WINDOWS - 1);
    LL_STATE_BOOL(state, "has_vact", line->has_vact);
    LL_STATE_BOOL(state, "has_data_active", line->has_data_active);
    LL_STATE_BOOL(state, "has_codes", line->has_codes);
    LL_STATE_BOOL(state, "is_ancillary", line->is_ancillary);
    LL_STATE_BOOL(state, "flags_at_eav", line->flags_at_eav);
    LL_STATE_BOOL(state, "is_task_0", line->is_task_0);
    LL_STATE_RANGE(state, "href_clock", line->href_clock, 0, CLOCK_MAX);
    LL_STATE_RANGE(state, "vact_clock", line->vact_clock, 0, CLOCK_MAX);
    LL_STATE_RANGE(state, "eav_clock", line->eav_clock, 0, CLOCK_MAX);
    LL_STATE_RANGE(state, "data_clock", line->data_clock, 0, CLOCK_MAX);
    LL_STATE_RANGE(state, "data_clocks", line->data_clocks, 0, 2 * VPX_PIXELS_MAX);
    ll_state_leave(state);
}

void ll_vpx_timing_state(ll_state *state, ll_vpx *vpx) {
    line_state(state, "previous", &vpx->previous);
    line_state(state, "present", &vpx->present);
    ll_state_enter(state, "free_line", 0);
    LL_STATE_RANGE(state, "number", vpx->free_line.number, 0, LL_LINES_MAX);
    LL_STATE_BOOL(state, "is_625", vpx->free_line.is_625);
    LL_STATE_RANGE(state, "start_clock", vpx->free_line.start_clock, -LL_LINE_CLOCKS_MAX, 0);
    ll_state_leave(state);
}
