/* Notes, as quirks of the field, where its codes are sound but not where BT.656 has them. */
#include "emu/bt656/reader/reader.h"

/* In 525 lines, V falls ten lines sooner by BT.656-3 than by -4, and either is right. */
static bool is_optional(const ll_raster *raster, unsigned line) {
    const unsigned first = raster->first_active_line[ll_raster_field(raster, line)];
    return raster->lines == 525 && line < first && line + LL_REVISION_3_LINES >= first;
}

/* A capture that shows no change of F or V has no line numbers, but V may not last too long. */
static bool has_standard_v(ll_field_tally *tally, const ll_raster *raster,
                           const ll_stream_line *line) {
    const unsigned number = line->place.line;
    const unsigned picture_lines = raster->last_active_line[0] + 1U - raster->first_active_line[0];
    if (number == 0) {
        return tally->v_run <= (line->blanked ? raster->lines / 2U + 1 - picture_lines
                                              : picture_lines + LL_REVISION_3_LINES);
    }
    if (is_optional(raster, number)) {
        tally->optional_vs |= 1U << line->blanked;
        return tally->optional_vs != 3;
    }
    return line->blanked == ll_raster_is_blanked(raster, number);
}

void ll_departures_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    ll_field_tally *tally = &reader->now.tally;
    const ll_raster *raster = slot->format.raster;
    tally->v_run = line->blanked == tally->last_blanked ? tally->v_run + 1 : 1;
    if (raster && !has_standard_v(tally, raster, line)) {
        tally->field.quirks |= LL_QUIRK_MOVED_V;
    }
    if (raster && ll_slot_has_width(slot) && ll_slot_width(slot) != slot->format.active) {
        tally->field.quirks |= LL_QUIRK_OTHER_WIDTHS;
    }
}

void ll_departures_end(ll_reader *reader) {
    ll_stream_field *field = &reader->now.tally.field;
    if ((field->lines == field->frame_lines / 2U) != (field->place.field == 1)) {
        field->quirks |= LL_QUIRK_MOVED_F;
    }
}
