/* Judges a line's timing codes and its lengths. */
#include "emu/bt656/reader/reader.h"

#include <stdlib.h>
#include <string.h>

enum { VARIATION_BYTES_MAX = 256, NEIGHBOUR_LINES_MAX = 4 };

/* ---- Codes ---- */

bool ll_borders_long_gap(const ll_reader *reader, const ll_slot *slot) {
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    const uint32_t ahead = next ? next->gap_ahead : slot->gap_ahead;
    if (ahead == LL_GAP_ENDLESS) {
        return true;
    }
    return ll_reader_allows(reader, LL_QUIRK_NULL_FIELDS) &&
           reader->now.history.gap + ahead >= LL_MOST_OF_A_FIELD;
}

static void check_code(const ll_reader *reader, const ll_stream_line *line, const ll_code *code) {
    const bool h = code == &line->eav;
    const char *name = h ? "EAV" : "SAV";
    const size_t xy_index = code->start + LL_CODE_BYTES - 1;
    switch (code->state) {
    case LL_CODE_CORRECTED:
        ll_report(reader, LL_STREAM_CORRECTABLE_CODE, line->place, xy_index,
                  "%s ends in %02Xh: one bit is wrong, and F=%d V=%d was meant", name, code->xy,
                  code->f, code->v);
        break;
    case LL_CODE_BAD:
        ll_report(reader, LL_STREAM_BAD_CODE, line->place, xy_index,
                  "%s ends in %02Xh: more bits are wrong than its protection can correct", name,
                  code->xy);
        break;
    case LL_CODE_MISSING:
        ll_report(reader, LL_STREAM_MISSING_CODE, line->place, code->start, "%s is missing", name);
        break;
    default:
        break;
    }
}

/* A capture that opens on video has to have the code that is due before its first one. One that
 * opens on a floating port, or long before the codes, does not. */
static void check_opening(const ll_reader *reader, const ll_slot *slot,
                          const ll_stream_line *line) {
    const ll_line_format *format = &slot->format;
    const bool lacks_eav = slot->eav.state == LL_CODE_ABSENT;
    const uint32_t back = lacks_eav ? ll_nominal_sav_start(format) : format->active + LL_CODE_BYTES;
    if (!format->raster || slot->position < back || slot->position >= 2ULL * format->period ||
        reader->now.base != 0 || !ll_code_arrived(&slot->sav) || !slot->closed ||
        ll_slot_width(slot) != format->active ||
        (!lacks_eav && slot->sav.start != ll_nominal_sav_start(format)) ||
        ll_reader_allows(reader, LL_QUIRK_CODELESS_LINES)) {
        return;
    }
    const size_t due = (size_t)slot->position - back;
    if (memcmp(reader->bytes, reader->bytes + 1, due + 1) == 0 ||
        (due > 0 && reader->bytes[due] == 0 && reader->bytes[due - 1] == 0)) {
        return;
    }
    ll_stream_place place = line->place;
    place.offset -= (uint64_t)back * reader->stride;
    if (!lacks_eav && place.line != 0) {
        place.line = place.line > 1 ? place.line - 1 : format->raster->lines;
        place.field = (uint8_t)(ll_raster_field(format->raster, place.line) + 1);
    }
    ll_report(reader, LL_STREAM_MISSING_CODE, place, 0, "%s is missing", lacks_eav ? "EAV" : "SAV");
}

/* The capture's last line goes on past the place of its SAV, and the port does not float. */
static bool lacks_last_sav(const ll_reader *reader, const ll_slot *slot,
                           const ll_stream_line *line) {
    const ll_history *history = &reader->now.history;
    return !ll_slot_after(reader, slot, 1) && history->gap == 0 &&
           history->width == slot->format.active &&
           line->length >= ll_nominal_sav_start(&slot->format) + 2 * LL_CODE_BYTES &&
           line->bytes[line->length - 1] != line->bytes[line->length - 2] &&
           !ll_reader_allows(reader, LL_QUIRK_CODELESS_LINES) &&
           !ll_reader_allows(reader, LL_QUIRK_VARYING_LINES);
}

/* A run of lines without codes is one fault at most. */
static void check_gap(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    ll_history *history = &reader->now.history;
    if (slot->sav.state != LL_CODE_ABSENT) {
        if (history->gap > 0 && !history->gap_reported &&
            !ll_reader_allows(reader, LL_QUIRK_CODELESS_LINES)) {
            ll_report(reader, LL_STREAM_MISSING_CODE, line->place, 0,
                      "the timing codes resume after %u lines", (unsigned)history->gap);
        }
        history->gap_reported = false;
        return;
    }
    const bool is_last = slot->gap_ahead == LL_GAP_ENDLESS;
    if (is_last && lacks_last_sav(reader, slot, line)) {
        history->gap_reported = true;
        ll_report(reader, LL_STREAM_MISSING_CODE, line->place, ll_nominal_sav_start(&slot->format),
                  "SAV is missing");
        return;
    }
    const bool is_allowed = is_last || ll_reader_allows(reader, LL_QUIRK_CODELESS_LINES);
    if ((slot->flat && is_allowed) || history->gap_reported) {
        return;
    }
    history->gap_reported = true;
    const uint32_t tail = slot->format.active + LL_CODE_BYTES;
    const size_t due = slot->length > tail ? slot->length - tail : 0;
    if (is_last || slot->gap_ahead >= LL_MOST_OF_A_FIELD) {
        ll_report(reader, LL_STREAM_MISSING_CODE, line->place, due, "the timing codes stop here");
    } else {
        ll_report(reader, LL_STREAM_MISSING_CODE, line->place, due,
                  "SAV and the EAV after it are missing on %u line%s", (unsigned)slot->gap_ahead,
                  slot->gap_ahead == 1 ? "" : "s");
    }
}

static void check_codes(ll_reader *reader, const ll_slot *slot, ll_stream_line *line) {
    if (ll_borders_long_gap(reader, slot)) {
        if (line->eav.state == LL_CODE_MISSING && slot->gap_ahead > 0) {
            line->eav.state = LL_CODE_ABSENT;
        }
        if (line->sav.state == LL_CODE_MISSING && reader->now.history.gap > 0) {
            line->sav.state = LL_CODE_ABSENT;
            line->active_start = line->length;
            line->active_length = 0;
        }
    }
    if (!reader->now.history.started) {
        check_opening(reader, slot, line);
    }
    check_code(reader, line, &line->eav);
    check_code(reader, line, &line->sav);
    check_gap(reader, slot, line);
    if (slot->extra_codes > 0) {
        ll_report(reader, LL_STREAM_UNEXPECTED_CODE, line->place, slot->first_extra_code,
                  "FF 00 00 %02X comes where no timing code belongs",
                  line->bytes[slot->first_extra_code + LL_CODE_BYTES - 1]);
    }
}

/* ---- Lengths ---- */

/* How many bytes too long the line is. One whose EAV moves while its SAVs keep time is not. */
static int32_t length_error(const ll_reader *reader, const ll_slot *slot) {
    if (!slot->whole || !slot->format.measured || slot->sav.state == LL_CODE_ABSENT) {
        return 0;
    }
    if (slot->eav.state == LL_CODE_ABSENT) {
        return slot->sav_error;
    }
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    if (!next || (!slot->closed && next->gap_ahead > 0)) {
        return slot->closed || next || reader->now.history.length_reported ? 0 : slot->sav_error;
    }
    const bool keeps_time =
        slot->sav_error == 0 && next->sav_error == 0 && ll_code_arrived(&slot->sav);
    return keeps_time ? 0 : (int32_t)slot->length - (int32_t)slot->format.period;
}

static bool check_length(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    ll_history *history = &reader->now.history;
    if (slot->format.measured && !slot->format.raster && !history->odd_period_reported) {
        history->odd_period_reported = true;
        ll_report(reader, LL_STREAM_LINE_LENGTH, line->place, 0,
                  "lines are %u bytes long, which fits neither 525 nor 625 lines",
                  (unsigned)slot->format.period);
    }
    const int32_t error = length_error(reader, slot);
    if (error == 0) {
        return true;
    }
    const bool follows_gap = slot->eav.state == LL_CODE_ABSENT;
    const int32_t size = abs(error);
    if (ll_reader_allows(reader, LL_QUIRK_VARYING_LINES) && size % 2 == 0 &&
        (follows_gap || abs(slot->sav_error) <= VARIATION_BYTES_MAX)) {
        reader->now.tally.field.quirks |= LL_QUIRK_VARYING_LINES;
        return true;
    }
    if (follows_gap) {
        ll_report(reader, LL_STREAM_LINE_LENGTH, line->place, slot->sav.start,
                  "after lines without codes, SAV comes %d byte%s %s", (int)size,
                  size == 1 ? "" : "s", error < 0 ? "early" : "late");
    } else {
        ll_report(reader, LL_STREAM_LINE_LENGTH, line->place, 0,
                  "the line is %d bytes long, not %u", (int)slot->format.period + (int)error,
                  (unsigned)slot->format.period);
    }
    return false;
}

/* Chips change the width for a window or a field, never for one line of picture. */
static bool is_lone_width(const ll_reader *reader, const ll_slot *slot,
                          const ll_stream_line *line) {
    const ll_history *history = &reader->now.history;
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    if (ll_slot_width(slot) == history->width || !next) {
        return false;
    }
    if (next->gap_ahead <= NEIGHBOUR_LINES_MAX) {
        next = ll_slot_after(reader, next, next->gap_ahead);
    }
    if (!next || !ll_slot_has_width(next) || ll_slot_width(next) != history->width) {
        return false;
    }
    return !ll_reader_allows(reader, LL_QUIRK_WINDOWS) ||
           (history->width_is_picture && line->content == LL_CONTENT_PICTURE && !next->sav.v);
}

static void check_width(const ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    const unsigned width = ll_slot_width(slot);
    if (is_lone_width(reader, slot, line)) {
        ll_report(reader, LL_STREAM_ACTIVE_LENGTH, line->place, slot->sav.start,
                  "%u bytes lie between SAV and EAV, but %u on the lines around it", width,
                  (unsigned)reader->now.history.width);
    } else if (width % 4 != 0 &&
               (line->content == LL_CONTENT_PICTURE || line->content == LL_CONTENT_SCALED)) {
        ll_report(reader, LL_STREAM_ACTIVE_LENGTH, line->place, slot->sav.start,
                  "%u bytes lie between SAV and EAV; unless that is a multiple of 4, a receiver "
                  "swaps Cb and Cr",
                  width);
    }
}

static ll_content content_of(const ll_reader *reader, const ll_slot *slot,
                             const ll_stream_line *line) {
    if (line->sav.state == LL_CODE_ABSENT || line->blanked || line->active_length == 0 ||
        (slot->zeroed && ll_reader_allows(reader, LL_QUIRK_NULL_FIELDS))) {
        return LL_CONTENT_NONE;
    }
    if (line->sav.task) {
        return reader->now.tally.looks_scaled ? LL_CONTENT_SCALED : LL_CONTENT_PICTURE;
    }
    /* Where there are windows, task 0 is the one for VBI data. */
    return ll_reader_allows(reader, LL_QUIRK_WINDOWS) ? LL_CONTENT_RAW : LL_CONTENT_SCALED;
}

void ll_check_line(ll_reader *reader, const ll_slot *slot, ll_stream_line *line) {
    check_codes(reader, slot, line);
    line->content = content_of(reader, slot, line);
    ll_read_contents(reader, slot, line);
    const bool is_legal = line->sav.state == LL_CODE_ABSENT || check_length(reader, slot, line);
    reader->now.history.length_reported = !is_legal;
    if (is_legal && ll_slot_has_width(slot)) {
        check_width(reader, slot, line);
        reader->now.history.width = ll_slot_width(slot);
        reader->now.history.width_is_picture = line->content == LL_CONTENT_PICTURE;
    }
}
