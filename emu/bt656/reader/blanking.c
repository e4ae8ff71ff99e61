/* Judges where V changes. This also finds a lost or doubled line in a field that the capture cuts,
 * whose length says nothing. A chip may put V elsewhere than BT.656, if it does in every frame. */
#include "emu/bt656/reader/reader.h"

#include <stdlib.h>

void ll_blanking_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    ll_field_tally *tally = &reader->now.tally;
    if (tally->field.lines > 0 && line->blanked != tally->last_blanked) {
        ll_v_edge *edge = line->blanked ? &tally->rise : &tally->fall;
        const ll_slot *later =
            line->frame_lines ? ll_slot_after(reader, slot, line->frame_lines) : NULL;
        const bool recurs =
            later && later->sav.v == line->blanked && later[-1].sav.v != later->sav.v;
        *edge = (ll_v_edge){.count = edge->count + 1,
                            .lines_before = tally->field.lines,
                            .before = tally->last_place,
                            .after = line->place,
                            .recurs = recurs,
                            .moves = later && !recurs};
    }
    tally->last_place = line->place;
    tally->last_blanked = line->blanked;
}

/* By how many lines each part of a field is longer than in BT.656; 0 if it was not seen whole. */
typedef struct excess {
    int top, picture, bottom;
} excess;

static excess measure(const ll_field_tally *tally, bool ends_at_edge) {
    const ll_raster *raster = tally->raster;
    const unsigned f = tally->field.place.field - 1U;
    const int first = raster->first_active_line[f];
    const int end = raster->last_active_line[f] + 1;
    const int fall = (int)tally->fall.lines_before;
    const int rise = (int)tally->rise.lines_before;
    const bool has_top = tally->fall.count && tally->begins_at_edge;
    const bool has_picture = tally->fall.count && tally->rise.count;
    excess found = {0, 0, 0};
    if (has_top) {
        found.top = fall - (first - raster->field_line[f]);
    }
    if (has_picture) {
        found.picture = rise - fall - (end - first);
    }
    if (tally->rise.count && ends_at_edge) {
        const int due = (raster->field_line[!f] + raster->lines - end) % raster->lines;
        found.bottom = (int)tally->field.lines - rise - due;
    }
    if (raster->lines == 525 && 2 * (has_top ? -found.top : found.picture) > LL_REVISION_3_LINES) {
        found.top += has_top ? LL_REVISION_3_LINES : 0;
        found.picture -= has_picture ? LL_REVISION_3_LINES : 0;
    }
    return found;
}

/* On the line whose V is wrong, if only one's is. */
static void report(const ll_reader *reader, excess found) {
    const ll_field_tally *tally = &reader->now.tally;
    const bool blames_fall = found.top != 0 || (found.bottom == 0 && !tally->begins_at_edge);
    const ll_v_edge *edge = blames_fall ? &tally->fall : &tally->rise;
    const int late = blames_fall ? (found.top ? found.top : -found.picture)
                                 : (found.picture ? found.picture : -found.bottom);
    ll_report(reader, LL_STREAM_FLAG_ORDER, late > 0 ? edge->before : edge->after, 3,
              "V %s %d line%s %s for BT.656, or this field has lost or gained lines",
              blames_fall ? "falls" : "rises", abs(late), abs(late) == 1 ? "" : "s",
              late > 0 ? "late" : "early");
}

bool ll_blanking_check(ll_reader *reader, bool ends_at_edge) {
    ll_field_tally *tally = &reader->now.tally;
    const ll_v_edge *fall = &tally->fall;
    const ll_v_edge *rise = &tally->rise;
    /* V that rises and falls again has been reported. */
    if (!tally->raster || fall->count > 1 || rise->count > 1 ||
        (fall->count && rise->count && rise->lines_before < fall->lines_before) ||
        tally->field.codeless_lines > 0 || ll_reader_allows(reader, LL_QUIRK_WINDOWS) ||
        ll_reader_allows(reader, LL_QUIRK_NULL_FIELDS)) {
        return true;
    }
    const excess found = measure(tally, ends_at_edge);
    const int most = abs(found.top) | abs(found.picture) | abs(found.bottom);
    ll_v_placement *habit = &tally->v_placements[tally->field.place.field - 1];
    /* With no other frame to go by, a slip of one line is likelier than a setting, unless
     * the chip is known to have one. */
    const ll_dialect *dialect = reader->options.dialect;
    const bool has_setting = dialect && (ll_dialect_quirks(dialect) & LL_QUIRK_MOVED_V) != 0;
    const bool is_lone =
        fall->moves || rise->moves || (!has_setting && !fall->recurs && !rise->recurs && most == 1);
    const bool is_fault =
        most != 0 && (*habit == LL_V_STANDARD || (*habit == LL_V_UNKNOWN && is_lone));
    if (is_fault) {
        report(reader, found);
    }
    if (most != 0 || (fall->count && rise->count)) {
        *habit = most == 0 ? LL_V_STANDARD : LL_V_OTHER;
    }
    return !is_fault;
}
