#include "frontend/engine/runner/meter.h"

bool field_follows(const ll_place *last, const ll_place *next) {
    /* Without interlace, 625 lines keep F at 0, and only the line number shows a new field. In 525
     * lines F is 1 on lines 1 to 3, which then still belong to the field before. */
    if (last->field == 1 && next->line < last->line) {
        return next->field == 1 || next->line >= 4;
    }
    return next->field != last->field;
}

static void count(field_meter *meter, vec_measure measure) {
    vec_range *range = &meter->measures[measure];
    *range = (vec_range){true, range->max + 1, range->max + 1};
}

static void widen(field_meter *meter, vec_measure measure, uint64_t value) {
    vec_range *range = &meter->measures[measure];
    range->min = range->given && range->min < value ? range->min : value;
    range->max = range->max > value ? range->max : value;
    range->given = true;
}

void meter_add_line(field_meter *meter, const ll_span *span, bool second_lane) {
    if (!meter->measures[VEC_FIELD_LINES].given) {
        meter->start = span->place;
        widen(meter, VEC_FIELD_NUMBER, span->place.field);
    }
    count(meter, VEC_FIELD_LINES);
    widen(meter, VEC_FIELD_LINE_CLOCKS, span->line_clocks);
    const ll_layout *layout = second_lane ? &span->second_layout : &span->layout;
    if (layout->content == LL_CONTENT_PICTURE || layout->content == LL_CONTENT_SCALED) {
        meter->content = layout->content;
        count(meter, VEC_FIELD_PICTURE_LINES);
        widen(meter, VEC_FIELD_PICTURE_WIDTH, layout->clocks / 2U);
    } else if (meter->content == LL_CONTENT_NONE) {
        meter->content = layout->content;
    }
}

void meter_add_coded_line(field_meter *meter, bool blanked, unsigned pixels) {
    count(meter, VEC_FIELD_CODED_LINES);
    if (blanked) {
        return;
    }
    count(meter, VEC_FIELD_ACTIVE_LINES);
    widen(meter, VEC_FIELD_WIDTH, pixels);
}
