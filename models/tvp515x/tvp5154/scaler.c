#include "models/tvp515x/tvp5154/scaler.h"

#include "models/tvp515x/core/formatter.h"
#include "models/tvp515x/tvp5154/registers.h"

#include <string.h>

enum { TAPS = 7, HALF_BAND = 128 };

static uint16_t limited(const uint16_t *words, ll_field_id field, int32_t least, int32_t most) {
    return (uint16_t)ll_clamp((int32_t)ll_field_in(words, field), least, most);
}

ll_quad_ratios ll_quad_ratios_of(const uint16_t *words) {
    return (ll_quad_ratios){
        .is_enabled = ll_field_in(words, QUAD_SCALER_ENABLE) != 0,
        .pixels = limited(words, QUAD_SCAL_PIXEL, 0, LL_ACTIVE_PIXELS) & 0xFFFEU,
        .horizontal = limited(words, QUAD_HORZ_COEF, QUAD_HORZ_UNITY, INT16_MAX),
        .vertical = limited(words, QUAD_VERT_COEF, 0, LL_AVERAGE_UNITY),
        .starts = {limited(words, QUAD_V_FIELD_1, 0, LL_AVERAGE_UNITY),
                   limited(words, QUAD_V_FIELD_2, 0, LL_AVERAGE_UNITY)},
    };
}

/* The manual's start values suit 525 lines if field 2 lies above field 1, as line 283 does above
 * line 21. So line 20 comes one step before the start value. Both fields go back by whole steps
 * until that line has output, which keeps field 1 on top at every ratio, as it is unscaled. */
unsigned ll_quad_first_phase(const ll_quad_ratios *ratios, const ll_raster *raster,
                             unsigned field) {
    unsigned steps = 0;
    if (raster->lines == 525 && ratios->vertical != 0) {
        steps = (unsigned)ratios->starts[0] / ratios->vertical + (field == 0 ? 1 : 0);
    }
    return (2 * LL_AVERAGE_UNITY + (unsigned)ratios->starts[field] - steps * ratios->vertical) %
           LL_AVERAGE_UNITY;
}

void ll_quad_scaler_refresh(ll_quad_scaler *scaler, const ll_registers *indirect) {
    const ll_quad_ratios ratios = ll_quad_ratios_of(indirect->active);
    scaler->ratios = ratios;
    ll_row_pad(&scaler->row);
    if (scaler->planned_pixels == ratios.pixels && scaler->planned_ratio == ratios.horizontal) {
        return;
    }
    scaler->planned_pixels = ratios.pixels;
    scaler->planned_ratio = ratios.horizontal;
    ll_polyphase filter;
    ll_polyphase_low_pass(&filter, TAPS, HALF_BAND);
    const int32_t step = ratios.horizontal * (LL_RESAMPLER_PIXEL / QUAD_HORZ_UNITY);
    ll_resampler_plan(&scaler->plan, &(ll_resampling){.luma = &filter,
                                                      .chroma = &filter,
                                                      .start = ll_resampling_aligned_start(step),
                                                      .step = step,
                                                      .pixels = ratios.pixels});
}

/* Each line of picture adds VERT_COEF to a phase. The line on which the phase wraps has output. */
static void plan_next_line(ll_quad_scaler *scaler, const ll_tvp_core *core, bool is_wanted) {
    const ll_raster *raster = ll_tvp_raster(core);
    const ll_tvp_line *line = &core->lines[TVP_NEXT];
    const unsigned field = ll_raster_field(raster, line->number);
    const bool is_input = !line->v && !ll_raster_is_blanked(raster, line->number);
    const unsigned from = line->number == raster->first_active_line[field]
                              ? ll_quad_first_phase(&scaler->ratios, raster, field)
                              : scaler->next.to % LL_AVERAGE_UNITY;
    scaler->next.from = (uint16_t)from;
    scaler->next.to = (uint16_t)(from + (is_input ? scaler->ratios.vertical : 0));
    scaler->has_output[TVP_NEXT] = is_wanted && scaler->next.to >= LL_AVERAGE_UNITY;
}

/* An output line is the mean of the input lines that it spans, each weighted by its share. */
static void average_line(ll_quad_scaler *scaler, const ll_tvp_core *core, ll_quad_stride stride) {
    ll_row_buffer buffer;
    const ll_row_planes row = ll_tvp_picture(core, &buffer);
    const ll_kernel_width width = core->channel->input_stage.kernel_width;
    if (!scaler->is_averaging) {
        /* The first line stands in for those above it. */
        memset(&scaler->sums, 0, sizeof scaler->sums);
        scaler->is_averaging = true;
        stride.from = 0;
    }
    if (stride.to < LL_AVERAGE_UNITY) {
        ll_average_add(&scaler->sums, &row, (unsigned)(stride.to - stride.from), width);
    } else {
        ll_average_finish(&scaler->sums, &row, LL_AVERAGE_UNITY - (unsigned)stride.from,
                          stride.to % LL_AVERAGE_UNITY, width, &scaler->row);
    }
}

void ll_quad_scaler_begin_line(ll_quad_scaler *scaler, const ll_tvp_core *core, bool is_wanted) {
    const ll_quad_stride stride = scaler->next;
    const bool takes_line = is_wanted && stride.to > stride.from;
    scaler->has_output[TVP_PREVIOUS] = scaler->has_output[TVP_PRESENT];
    scaler->has_output[TVP_PRESENT] = takes_line && stride.to >= LL_AVERAGE_UNITY;
    if (takes_line) {
        average_line(scaler, core, stride);
    } else {
        scaler->is_averaging = false;
    }
    plan_next_line(scaler, core, is_wanted);
}

void ll_quad_scaler_draw(const ll_quad_scaler *scaler, const ll_tvp_core *core, uint8_t *bytes) {
    ll_resample(&scaler->plan, &scaler->row, &core->settings.controls,
                core->channel->input_stage.kernel_width, bytes);
}

void ll_quad_scaler_state(ll_state *state, ll_quad_scaler *scaler) {
    ll_state_enter(state, "scaler", 0);
    LL_STATE_RANGE(state, "from", scaler->next.from, 0, LL_AVERAGE_UNITY - 1);
    LL_STATE_RANGE(state, "to", scaler->next.to, 0, 2 * LL_AVERAGE_UNITY - 1);
    LL_STATE_ARRAY_RANGE(state, "has_output", scaler->has_output, 0, 1);
    if (ll_state_optional(state, "is_averaging", &scaler->is_averaging)) {
        LL_STATE_ARRAY(state, "sums.y", scaler->sums.y);
        LL_STATE_ARRAY(state, "sums.cb", scaler->sums.cb);
        LL_STATE_ARRAY(state, "sums.cr", scaler->sums.cr);
    }
    bool has_row = scaler->has_output[TVP_PRESENT];
    if (ll_state_optional(state, "has_row", &has_row)) {
        LL_STATE_ARRAY(state, "y", scaler->row.y);
        LL_STATE_ARRAY(state, "cb", scaler->row.cb);
        LL_STATE_ARRAY(state, "cr", scaler->row.cr);
    }
    ll_state_leave(state);
}
