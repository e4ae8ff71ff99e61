/* Settles each line's F and V, gives it its number, and finds where fields begin. */
#include "emu/bt656/reader/reader.h"

enum {
    BLANKING_LINES_MIN = 8,
    BLANKING_LINES_MAX = 64,
    ANCHOR_LINES_MAX = 2 * LL_LINES_MAX,
    FIELD_LINES_MAX = 1024,
};

/* What a line's codes say, and what is wrong with that. */
typedef struct verdict {
    ll_flags flags;
    bool seen;
    const char *flaw;
    uint32_t flaw_index;
} verdict;

/* ---- F and V ---- */

static bool is_readable(const ll_code *code) {
    return code && (code->state == LL_CODE_GOOD || code->state == LL_CODE_CORRECTED);
}

/* The EAV that has the same flags as the slot's SAV. */
static const ll_code *partner_of(const ll_reader *reader, const ll_slot *slot) {
    if (!reader->now.flags_at_sav) {
        return &slot->eav;
    }
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    return next && slot->closed ? &next->eav : NULL;
}

static ll_flags expected_flags(const ll_reader *reader, const ll_slot *slot) {
    const ll_history *history = &reader->now.history;
    const ll_raster *raster = slot->format.raster;
    if (!raster || history->line == 0 || ll_reader_allows(reader, LL_QUIRK_WINDOWS)) {
        return history->flags;
    }
    const unsigned line = history->line % raster->lines + 1;
    const bool f_changes = ll_raster_starts_field(raster, line);
    const bool v_changes =
        ll_raster_is_blanked(raster, line) != ll_raster_is_blanked(raster, history->line);
    return (ll_flags){f_changes ? ll_raster_field(raster, line) : history->flags.f,
                      v_changes ? ll_raster_is_blanked(raster, line) : history->flags.v};
}

/* At either end of a short capture there is nothing to tell such a change from a wrong code. */
static bool may_be_first_change_at_sav(const ll_reader *reader, const ll_slot *slot) {
    return !reader->now.flags_order_seen &&
           (!reader->options.dialect || ll_reader_allows(reader, LL_QUIRK_FLAGS_AT_SAV)) &&
           (!reader->now.history.started || !ll_slot_after(reader, slot, 1));
}

static verdict read_codes(const ll_reader *reader, const ll_slot *slot) {
    const ll_code *sav = &slot->sav;
    const ll_code *eav = partner_of(reader, slot);
    if (!is_readable(sav) && !is_readable(eav)) {
        const bool is_due = sav->state != LL_CODE_ABSENT;
        return (verdict){is_due ? expected_flags(reader, slot) : reader->now.history.flags};
    }
    if (!is_readable(eav) || (is_readable(sav) && eav->state != LL_CODE_GOOD)) {
        return (verdict){ll_code_flags(sav), true};
    }
    if (sav->state != LL_CODE_GOOD || ll_same_flags(ll_code_flags(sav), ll_code_flags(eav))) {
        return (verdict){ll_code_flags(eav), true};
    }
    if (may_be_first_change_at_sav(reader, slot)) {
        return (verdict){ll_code_flags(sav), true};
    }
    const char *flaw = "EAV and SAV of one line disagree on F or V";
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    const ll_flags likely = reader->now.history.started || !next ? expected_flags(reader, slot)
                                                                 : ll_code_flags(&next->sav);
    if (ll_same_flags(ll_code_flags(eav), likely)) {
        return (verdict){ll_code_flags(eav), true, flaw, sav->start + 3};
    }
    return (verdict){ll_code_flags(sav), true, flaw, eav == &slot->eav ? 3 : slot->length + 3};
}

/* Flags that differ for one line only are put right, so that the field stays in one piece. */
static void smooth(const ll_reader *reader, const ll_slot *slot, verdict *found) {
    const ll_history *history = &reader->now.history;
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    if (!found->seen || !history->flags_seen || ll_same_flags(found->flags, history->flags) ||
        !next || next->sav.state != LL_CODE_GOOD) {
        return;
    }
    const ll_flags after = read_codes(reader, next).flags;
    const bool f_returns = found->flags.f != history->flags.f && after.f == history->flags.f;
    const bool v_returns = found->flags.v != history->flags.v && after.v == history->flags.v &&
                           (f_returns || !ll_reader_allows(reader, LL_QUIRK_WINDOWS));
    const ll_flags expected = expected_flags(reader, slot);
    if ((f_returns && found->flags.f != expected.f) ||
        (v_returns && found->flags.v != expected.v)) {
        if (!found->flaw && slot->sav.state == LL_CODE_GOOD) {
            found->flaw = f_returns ? "F changes for one line only" : "V changes for one line only";
            found->flaw_index = slot->sav.start + 3;
        }
        found->flags =
            (ll_flags){f_returns ? after.f : found->flags.f, v_returns ? after.v : found->flags.v};
    }
}

/* The capture's first and last lines have one neighbour, but F never changes within the picture. */
static void smooth_at_ends(const ll_reader *reader, const ll_slot *slot, verdict *found) {
    const ll_history *history = &reader->now.history;
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    const bool is_first = !history->started && next && next->sav.state == LL_CODE_GOOD &&
                          ll_both_good(next, ll_slot_after(reader, next, 1)) &&
                          next->sav.f == next[1].sav.f;
    if (!found->seen || !(is_first || (!next && history->flags_seen)) ||
        ll_reader_allows(reader, LL_QUIRK_WINDOWS)) {
        return;
    }
    const ll_flags other = is_first ? ll_code_flags(&next->sav) : history->flags;
    if (found->flags.f != other.f && !found->flags.v && !other.v) {
        found->flaw = found->flaw ? found->flaw : "F changes outside vertical blanking";
        found->flags.f = other.f;
    }
}

/* ---- Line numbers ---- */

typedef enum anchor { NO_ANCHOR, GAP_END, V_FALL, V_RISE, F_EDGE } anchor;

/* The line that a slot must be, by how it differs from the one before. */
static anchor find_anchor(const ll_reader *reader, const ll_slot *slot, unsigned *line) {
    const ll_raster *raster = slot->format.raster;
    const ll_code *sav = &slot->sav;
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    if (sav->state != LL_CODE_GOOD) {
        return NO_ANCHOR;
    }
    if (slot[-1].sav.state == LL_CODE_ABSENT) {
        *line = sav->v ? raster->field_line[sav->f] : raster->first_active_line[sav->f];
        return slot - reader->slots >= BLANKING_LINES_MIN &&
                       slot[-BLANKING_LINES_MIN].gap_ahead == BLANKING_LINES_MIN
                   ? GAP_END
                   : NO_ANCHOR;
    }
    const bool lasts = !ll_both_good(slot, next) || next->sav.f == sav->f;
    const bool lasted = slot - reader->slots < 2 || slot[-2].sav.f == slot[-1].sav.f ||
                        slot[-2].sav.state != LL_CODE_GOOD;
    if (!ll_both_good(slot - 1, slot) || !lasts || !lasted) {
        return NO_ANCHOR;
    }
    if (slot[-1].sav.f != sav->f) {
        *line = raster->field_line[sav->f];
        return sav->v || ll_reader_allows(reader, LL_QUIRK_WINDOWS) ? F_EDGE : NO_ANCHOR;
    }
    if (slot[-1].sav.v == sav->v || (ll_both_good(slot, next) && next->sav.v != sav->v)) {
        return NO_ANCHOR;
    }
    *line = sav->v ? raster->last_active_line[sav->f] + 1U : raster->first_active_line[sav->f];
    return sav->v && !ll_reader_allows(reader, LL_QUIRK_WINDOWS) ? V_RISE : V_FALL;
}

/* Counts back from the best landmark ahead. */
static uint16_t number_by_hindsight(const ll_reader *reader, const ll_slot *slot) {
    const ll_raster *raster = slot->format.raster;
    anchor best = NO_ANCHOR;
    unsigned number = 0;
    for (unsigned distance = 1; distance < ANCHOR_LINES_MAX && best != F_EDGE; distance++) {
        const ll_slot *ahead = ll_slot_after(reader, slot, distance);
        if (!raster || !ahead || ahead->format.raster != raster) {
            break;
        }
        unsigned line = 0;
        const anchor found = find_anchor(reader, ahead, &line);
        if (found > best) {
            best = found;
            number = (line - 1 + 3U * raster->lines - distance) % raster->lines + 1;
        }
    }
    return (uint16_t)number;
}

/* ---- Fields ---- */

typedef enum boundary {
    NO_BOUNDARY,
    AT_START,    /* of the stream */
    AT_EDGE,     /* F changes here */
    AFTER_GAP,   /* F has changed unseen, and not when it was due */
    BY_FLYWHEEL, /* F is due to change, but there are no codes */
    BY_V,        /* F is not going to change */
} boundary;

/* V has just risen. The lines until it falls again with the same F; 0 if it does not. */
static unsigned blanking_without_f_change(const ll_reader *reader, const ll_slot *slot, bool f) {
    for (unsigned distance = 1; distance < BLANKING_LINES_MAX; distance++) {
        const ll_slot *ahead = ll_slot_after(reader, slot, distance);
        if (!ahead || ahead->sav.state == LL_CODE_ABSENT) {
            break;
        }
        const verdict found = read_codes(reader, ahead);
        const ll_slot *next = ll_slot_after(reader, ahead, 1);
        const bool is_glitch = !found.flags.v && ll_both_good(ahead, next) && next->sav.v;
        if (found.seen && !found.flaw && !is_glitch && ahead->sav.state == LL_CODE_GOOD &&
            (found.flags.f != f || !found.flags.v)) {
            return found.flags.f == f ? distance : 0;
        }
    }
    return 0;
}

static bool flywheel_starts_field(const ll_reader *reader, const ll_slot *slot, unsigned line) {
    const ll_raster *raster = slot->format.raster;
    if (line == 0 || !ll_raster_starts_field(raster, line) ||
        ll_raster_field(raster, line) == reader->now.history.flags.f) {
        return false;
    }
    const ll_slot *coded = ll_slot_after(reader, slot, slot->gap_ahead);
    return slot->gap_ahead >= LL_MOST_OF_A_FIELD || !coded || !is_readable(&coded->sav) ||
           coded->sav.f != reader->now.history.flags.f;
}

static boundary find_boundary(const ll_reader *reader, const ll_slot *slot, unsigned line,
                              verdict *found) {
    const ll_history *history = &reader->now.history;
    const unsigned field_lines = reader->now.tally.field.lines;
    const bool has_windows = ll_reader_allows(reader, LL_QUIRK_WINDOWS);
    if (!history->started) {
        return AT_START;
    }
    if (found->flags.f != history->flags.f) {
        if (!history->flags_seen && history->gap > 0) {
            const bool is_due = line != 0 && ll_raster_starts_field(slot->format.raster, line);
            return is_due ? BY_FLYWHEEL : AFTER_GAP;
        }
        if (!has_windows && !found->flaw && !(found->flags.v && history->flags.v)) {
            found->flaw = "F changes outside vertical blanking";
        }
        return AT_EDGE;
    }
    if (!found->seen && flywheel_starts_field(reader, slot, line)) {
        found->flags = (ll_flags){!history->flags.f, true};
        return BY_FLYWHEEL;
    }
    if (found->flags.v && !history->flags.v && !found->flaw) {
        const unsigned blanking = blanking_without_f_change(reader, slot, found->flags.f);
        if (blanking >= BLANKING_LINES_MIN && reader->now.is_progressive) {
            return BY_V;
        }
        /* Between two windows, V falls again before the field's time is up. */
        const unsigned least_lines = has_windows && slot->format.raster
                                         ? slot->format.raster->lines / 2U + 2 - blanking
                                         : LL_MOST_OF_A_FIELD;
        if (blanking >= BLANKING_LINES_MIN && field_lines >= least_lines) {
            found->flaw = "F stays the same for the next field, as with a non-interlaced source";
            return BY_V;
        }
        found->flaw =
            blanking > 0 && !has_windows ? "V rises and falls again within a field" : NULL;
    }
    return field_lines >= FIELD_LINES_MAX ? BY_V : NO_BOUNDARY;
}

static uint16_t renumber(const ll_reader *reader, const ll_slot *slot, boundary kind, bool f,
                         uint16_t line) {
    const ll_raster *raster = slot->format.raster;
    if (!raster || kind == NO_BOUNDARY || kind == BY_FLYWHEEL) {
        return line;
    }
    /* With no change of F to count from, the picture begins on its usual line. */
    const unsigned blanking = kind == BY_V ? blanking_without_f_change(reader, slot, f) : 0;
    if (blanking > 0 && reader->now.is_progressive) {
        return (uint16_t)((raster->first_active_line[f] + raster->lines - 1U - blanking) %
                              raster->lines +
                          1);
    }
    if (kind == AT_EDGE || kind == BY_V) {
        return raster->field_line[f];
    }
    return number_by_hindsight(reader, slot);
}

/* Codes that could not be read show the flags that were settled on. */
static void fill_in(ll_code *code, ll_flags flags) {
    if (code->state == LL_CODE_BAD || code->state == LL_CODE_MISSING) {
        code->task |= code->state == LL_CODE_MISSING;
        code->f = flags.f;
        code->v = flags.v;
    }
}

void ll_flags_place(ll_reader *reader, const ll_slot *slot, ll_stream_line *line) {
    ll_history *history = &reader->now.history;
    const ll_raster *raster = slot->format.raster;
    verdict found = read_codes(reader, slot);
    smooth(reader, slot, &found);
    smooth_at_ends(reader, slot, &found);

    uint16_t number = raster && history->line ? (uint16_t)(history->line % raster->lines + 1) : 0;
    const boundary kind = find_boundary(reader, slot, number, &found);
    number = renumber(reader, slot, kind, found.flags.f, number);
    line->place.field = found.flags.f + 1;
    line->place.line = number;
    line->place.field_index = reader->now.tally.field.place.field_index + (kind > AT_START);
    if (kind == AT_START) {
        const bool is_whole = slot->whole && !reader->now.is_progressive && number != 0 &&
                              ll_raster_starts_field(raster, number);
        ll_field_begin(reader, slot, line->place, is_whole, false);
    } else if (kind != NO_BOUNDARY) {
        ll_field_end(reader, true, kind == AT_EDGE);
        ll_field_begin(reader, slot, line->place, true, kind == AT_EDGE);
    }
    if (found.flaw) {
        ll_report(reader, LL_STREAM_FLAG_ORDER, line->place,
                  found.flaw_index ? found.flaw_index : 3, "%s", found.flaw);
    }
    line->blanked = found.flags.v;
    fill_in(&line->eav, found.flags);
    fill_in(&line->sav, found.flags);
    history->flags = found.flags;
    history->flags_seen = found.seen;
    history->line = number;
}
