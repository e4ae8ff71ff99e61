/* Cuts the stream into lines. The SAV keeps time, since chips that narrow a line move its EAV.
 * Where a code does not come when it is due, a flywheel stands in. Nothing is judged here. */
#include "emu/bt656/reader/reader.h"

#include <string.h>

enum { HORIZON_BYTES = 1 << 16, EXTRA_CODES_MAX = 4, FLAT_CHANGES_MAX = 16 };

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* How far a position is from another, or from the same place on any other line. */
static uint64_t phase_distance(uint64_t a, uint64_t b, uint32_t period) {
    const uint64_t phase = (a > b ? a - b : b - a) % period;
    return least(phase, period - phase);
}

/* A code's place counts for more than its H bit if it is exactly where one is due, or if the code
 * is damaged. */
static bool is_eav(const ll_framer *framer, const ll_mark *mark, uint64_t sav_due,
                   uint64_t eav_due) {
    if (mark->position == sav_due || mark->position == eav_due) {
        return mark->position == eav_due;
    }
    if (mark->family != LL_FAMILY_NONE) {
        return mark->xy & LL_CODE_H;
    }
    const uint32_t period = framer->format.period;
    return phase_distance(mark->position, eav_due, period) <
           phase_distance(mark->position, sav_due, period);
}

/* If the code that is due comes on time, any before it do not belong. */
static const ll_mark *next_code(ll_reader *reader, ll_slot *slot, uint64_t due, bool h) {
    unsigned extra = 0;
    const ll_mark *mark = ll_scanner_peek(reader, 0);
    while (mark && mark->position < due && extra < EXTRA_CODES_MAX) {
        mark = ll_scanner_peek(reader, ++extra);
    }
    if (extra > 0 && mark && mark->position == due && (bool)(mark->xy & LL_CODE_H) == h) {
        if (slot->extra_codes == 0) {
            slot->first_extra_code =
                (uint32_t)(ll_scanner_peek(reader, 0)->position - slot->position);
        }
        slot->extra_codes += extra;
        while (extra-- > 0) {
            ll_scanner_drop(reader);
        }
    }
    return ll_scanner_peek(reader, 0);
}

/* Ends the slot at `end`, or where the stream does. */
static void end_slot(ll_reader *reader, ll_slot *slot, uint64_t end, ll_code next_eav) {
    if (end > reader->now.end) {
        end = reader->now.end;
        slot->whole = false;
    }
    slot->length = (uint32_t)(end - slot->position);
    reader->now.framer.position = end;
    reader->now.framer.eav = next_eav;
}

static void end_at_eav(ll_reader *reader, ll_slot *slot, uint64_t position) {
    slot->closed = true;
    end_slot(reader, slot, position, ll_scanner_take(reader, true, position));
}

/* The middle of the place where content would be holds a byte or a pair of bytes, repeated, but
 * for an edge or a packet. */
static bool is_flat(const ll_reader *reader, const ll_slot *slot, uint64_t sav_due) {
    const uint64_t from = sav_due + slot->format.active / 4;
    const uint64_t to = least(from + slot->format.active / 2, slot->position + slot->length);
    const uint8_t *bytes = ll_reader_at(reader, least(from, to));
    unsigned changes = 0;
    for (size_t i = 2; from + i < to; i++) {
        changes += bytes[i] != bytes[i - 2];
    }
    return changes <= FLAT_CHANGES_MAX;
}

static void frame_active_part(ll_reader *reader, ll_slot *slot, uint64_t sav) {
    ll_framer *framer = &reader->now.framer;
    const uint32_t period = framer->format.period;
    const uint64_t first = sav + LL_CODE_BYTES;
    const uint64_t due = first + framer->width;
    const uint64_t too_late = first + framer->format.active + period * 3 / 4;
    const ll_mark *mark = next_code(reader, slot, due, true);
    if (mark && mark->position < too_late && is_eav(framer, mark, sav + period, due)) {
        framer->width = (uint32_t)least(mark->position - first, period - 2 * LL_CODE_BYTES);
        end_at_eav(reader, slot, mark->position);
    } else if (!mark && reader->now.end < first + framer->format.active + LL_CODE_BYTES) {
        /* The stream ends before the EAV of a full line would. */
        end_slot(reader, slot, reader->now.end, (ll_code){.state = LL_CODE_ABSENT});
        slot->whole &= reader->now.end >= due;
    } else {
        const uint64_t end = mark ? least(due, mark->position) : due;
        end_slot(reader, slot, end, (ll_code){.state = LL_CODE_MISSING});
    }
    const size_t count = (size_t)(framer->position - first);
    const uint8_t *active = ll_reader_at(reader, first);
    slot->zeroed =
        count >= LL_CODE_BYTES && active[0] == 0 && memcmp(active, active + 1, count - 1) == 0;
}

static void take_sav(ll_reader *reader, ll_slot *slot, uint64_t sav) {
    ll_framer *framer = &reader->now.framer;
    slot->sav_error = (int32_t)((int64_t)sav - (int64_t)framer->sav_due);

    if (slot->sav_error != 0 || !framer->format.raster || framer->format.approximate) {
        ll_format_follow(reader, &framer->format);
        slot->format = framer->format;
    }
    slot->sav = ll_scanner_take(reader, false, slot->position);
    framer->sav_due = sav + framer->format.period;
    frame_active_part(reader, slot, sav);
}

/* The next code is a late SAV whose EAV is in the usual place, and so keeps time for it. */
static bool opens_short_line(ll_reader *reader, uint64_t sav_due, uint64_t nominal_end) {
    const uint32_t period = reader->now.framer.format.period;
    const ll_mark *sav = ll_scanner_peek(reader, 0);
    const ll_mark *eav = sav->position > sav_due + period / 4 ? ll_scanner_peek(reader, 1) : NULL;
    return eav && (eav->xy & LL_CODE_H) && eav->position + period / 16 > nominal_end &&
           eav->position < nominal_end + period / 16;
}

static void frame_line(ll_reader *reader, ll_slot *slot) {
    ll_framer *framer = &reader->now.framer;
    const ll_line_format *format = &framer->format;
    *slot = (ll_slot){
        .position = framer->position, .format = *format, .eav = framer->eav, .whole = true};
    const bool has_eav = framer->eav.state != LL_CODE_ABSENT;
    const bool is_overdue = has_eav && framer->sav_due < slot->position + LL_CODE_BYTES;
    const uint64_t due =
        is_overdue ? slot->position + ll_nominal_sav_start(format) : framer->sav_due;
    const uint64_t nominal_end = due + LL_CODE_BYTES + format->active;

    const ll_mark *mark = next_code(reader, slot, due, false);
    const bool eav_is_next = mark && is_eav(framer, mark, due, due + LL_CODE_BYTES + framer->width);
    const bool is_short = mark && !eav_is_next && opens_short_line(reader, due, nominal_end);
    if (mark && !eav_is_next &&
        (is_short || mark->position < due + format->period * (has_eav ? 3 : 2) / 4)) {
        slot->whole = has_eav || !framer->is_first;
        take_sav(reader, slot, mark->position);
        if (is_short) {
            slot->sav_error = 0;
            framer->sav_due = framer->position + ll_nominal_sav_start(format);
        }
        return;
    }
    framer->sav_due = due + format->period;
    if (eav_is_next && mark->position < nominal_end + format->period / 2) {
        const uint64_t sav = least(due, mark->position);
        slot->sav = (ll_code){.state = LL_CODE_MISSING, .start = (uint32_t)(sav - slot->position)};
        if (mark->position < due) {
            framer->sav_due = mark->position + ll_nominal_sav_start(format);
        }
        end_at_eav(reader, slot, mark->position);
    } else {
        const uint64_t end = mark ? least(nominal_end, mark->position) : nominal_end;
        end_slot(reader, slot, end, (ll_code){.state = LL_CODE_ABSENT});
    }
    slot->flat = is_flat(reader, slot, due);
}

/* Random bytes hold FF 00 00 now and then. A stream begins with a valid code that has another
 * within a few lines, unless it is too short for that. */
static bool begins_stream(ll_reader *reader, const ll_mark *mark) {
    enum { NEIGHBOUR_BYTES = 4096 };
    const ll_mark *next = ll_scanner_peek(reader, 1);
    if (next && next->position - mark->position < NEIGHBOUR_BYTES) {
        return mark->family != LL_FAMILY_NONE || next->family != LL_FAMILY_NONE;
    }
    return reader->now.end < NEIGHBOUR_BYTES && mark->family == LL_FAMILY_STANDARD;
}

static bool is_in_sight(const ll_reader *reader, uint64_t position) {
    return position + (reader->now.finishing ? 0 : HORIZON_BYTES) < reader->now.end;
}

/* What the first line's blanking has gained because the line before it was narrow. A few bytes that
 * the next line's has not gained are a fault instead. */
static uint64_t spare_blanking(ll_reader *reader) {
    enum { SLIP_BYTES_MAX = 16 };
    const ll_line_format *format = &reader->now.framer.format;
    const uint32_t nominal = ll_nominal_sav_start(format);
    const ll_mark *eav = ll_scanner_peek(reader, 0);
    const ll_mark *sav = ll_scanner_peek(reader, 1);
    if (!sav || sav->family == LL_FAMILY_NONE || (sav->xy & LL_CODE_H) ||
        sav->position <= eav->position + nominal) {
        return 0;
    }
    const uint64_t spare = (sav->position - eav->position - nominal) % format->period;
    const ll_mark *next_sav = ll_scanner_peek(reader, 3);
    const bool is_slip = spare <= SLIP_BYTES_MAX && next_sav &&
                         next_sav->position - ll_scanner_peek(reader, 2)->position == nominal;
    return is_slip ? 0 : spare;
}

/* Skips to the first code. */
static bool start(ll_reader *reader) {
    ll_framer *framer = &reader->now.framer;
    const ll_mark *mark = NULL;
    while ((mark = ll_scanner_peek(reader, 0)) && is_in_sight(reader, mark->position) &&
           !begins_stream(reader, mark)) {
        ll_scanner_drop(reader);
    }
    framer->position = mark ? mark->position : least(reader->now.scanner.position, reader->now.end);
    if (!mark || !is_in_sight(reader, mark->position)) {
        return false;
    }
    const ll_mark *next = ll_scanner_peek(reader, 1);
    const bool h =
        mark->family != LL_FAMILY_NONE || !next ? mark->xy & LL_CODE_H : !(next->xy & LL_CODE_H);
    framer->started = framer->is_first = true;
    framer->format = ll_format_guess(reader);
    framer->width = framer->format.active;
    framer->sav_due = framer->position;
    if (h) {
        framer->sav_due += ll_nominal_sav_start(&framer->format) + spare_blanking(reader);
        framer->eav = ll_scanner_take(reader, true, framer->position);
    }
    return true;
}

bool ll_framer_run(ll_reader *reader) {
    ll_framer *framer = &reader->now.framer;
    if (!framer->started && !start(reader)) {
        return true;
    }
    while (is_in_sight(reader, framer->position)) {
        if (reader->now.slot_count == LL_BATCH_SLOTS) {
            return false;
        }
        frame_line(reader, &reader->slots[reader->now.slot_count++]);
        framer->is_first = false;
    }
    return true;
}
