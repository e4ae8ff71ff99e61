/* Tells quirks from faults when no dialect is given: a quirk is regular, a fault is isolated. Once
 * a stream has shown a quirk, it may keep it. */
#include "emu/bt656/reader/reader.h"

enum {
    REGULAR_GAP_LINES = 8,
    REGULAR_FILL_LINES = 8,
    REGULAR_VARIATIONS = 16,
    FIELD_SLACK_LINES = 3
};

/* Which code is the first to show a change of F or V. */
static void detect_flag_order(ll_reader *reader) {
    int at_sav = 0;
    for (size_t i = 1; i < reader->now.slot_count; i++) {
        const ll_slot *slot = &reader->slots[i];
        const ll_flags before = ll_code_flags(&slot[-1].sav);
        const ll_flags after = ll_code_flags(&slot->sav);
        /* The change must last, or it is one wrong SAV. */
        const ll_slot *next = ll_slot_after(reader, slot, 1);
        if (ll_both_good(slot - 1, slot) && !ll_same_flags(before, after) && next &&
            slot->eav.state == LL_CODE_GOOD) {
            const ll_flags eav = ll_code_flags(&slot->eav);
            at_sav += ll_same_flags(eav, before) && ll_same_flags(ll_code_flags(&next->eav), after);
            at_sav -=
                ll_same_flags(eav, after) && ll_same_flags(ll_code_flags(&slot[-1].eav), before);
        }
    }
    if (at_sav != 0) {
        reader->now.flags_order_seen = true;
        reader->now.flags_at_sav = at_sav > 0 && (!reader->options.dialect ||
                                                  ll_reader_allows(reader, LL_QUIRK_FLAGS_AT_SAV));
    }
}

/* An EAV on either side has the flags of the slot's SAV. */
static bool is_confirmed(const ll_reader *reader, const ll_slot *slot) {
    const ll_slot *next = ll_slot_after(reader, slot, 1);
    const ll_flags flags = ll_code_flags(&slot->sav);
    return slot->sav.state == LL_CODE_GOOD &&
           ((slot->eav.state == LL_CODE_GOOD && ll_same_flags(ll_code_flags(&slot->eav), flags)) ||
            (next && next->eav.state == LL_CODE_GOOD &&
             ll_same_flags(ll_code_flags(&next->eav), flags)));
}

/* V falls more than once in most fields. */
static bool shows_windows(const ll_reader *reader) {
    unsigned fields = 1;
    unsigned with_windows = 0;
    unsigned falls = 0;
    size_t first_fall = 0;
    const ll_code *before = NULL;
    for (size_t i = 0; i < reader->now.slot_count; i++) {
        const ll_slot *slot = &reader->slots[i];
        if (slot->gap_ahead == LL_MOST_OF_A_FIELD ||
            (before && is_confirmed(reader, slot) && slot->sav.f != before->f)) {
            fields++;
            falls = 0;
        }
        if (is_confirmed(reader, slot)) {
            if (before && before->v && !slot->sav.v) {
                /* A field later, it is the next field's fall, even if F has not changed. */
                const bool is_next_field =
                    falls > 0 && slot->format.raster &&
                    i - first_fall + FIELD_SLACK_LINES >= slot->format.raster->lines / 2U;
                fields += is_next_field;
                falls = is_next_field ? 1 : falls + 1;
                first_fall = falls == 1 ? i : first_fall;
                with_windows += falls == 2;
            }
            before = &slot->sav;
        }
    }
    return with_windows >= 2 && 2 * with_windows >= fields;
}

/* V rises three times with the same F, a field apart and as far each time. Interlaced video whose F
 * is stuck has fields of two lengths. */
static bool shows_progressive(const ll_reader *reader) {
    size_t rises[2] = {0, 0};
    for (size_t i = 1; i < reader->now.slot_count; i++) {
        const ll_slot *slot = &reader->slots[i];
        if (!ll_both_good(slot - 1, slot) || !slot->format.raster) {
            continue;
        }
        if (slot->sav.f != slot[-1].sav.f) {
            rises[0] = rises[1] = 0;
        } else if (slot->sav.v && !slot[-1].sav.v) {
            const size_t lines = i - rises[1], half = slot->format.raster->lines / 2U;
            if (rises[0] > 0 && lines == rises[1] - rises[0] && lines + FIELD_SLACK_LINES >= half &&
                lines <= half + FIELD_SLACK_LINES) {
                return true;
            }
            rises[0] = rises[1];
            rises[1] = i;
        }
    }
    return false;
}

static unsigned detect_gap_quirks(const ll_reader *reader) {
    unsigned quirks = 0;
    unsigned gaps = 0;
    unsigned zeroed = 0;
    for (size_t i = 1; i < reader->now.slot_count; i++) {
        const ll_slot *slot = &reader->slots[i];
        zeroed = slot->zeroed ? zeroed + 1 : 0;
        if (zeroed == REGULAR_FILL_LINES) {
            quirks |= LL_QUIRK_NULL_FIELDS;
        }
        const bool ends_gap = slot->gap_ahead == 1 && slot->flat;
        const bool is_long = slot->gap_ahead >= REGULAR_GAP_LINES && slot->flat;
        gaps += ends_gap;
        if (gaps >= 2 || (is_long && slot->gap_ahead != LL_GAP_ENDLESS)) {
            quirks |= LL_QUIRK_CODELESS_LINES | LL_QUIRK_NULL_FIELDS;
        }
    }
    return quirks;
}

static unsigned detect_line_quirks(ll_reader *reader) {
    unsigned task_0 = 0;
    size_t coded = 0;
    size_t varied = 0;
    for (size_t i = 1; i < reader->now.slot_count; i++) {
        const ll_slot *slot = &reader->slots[i];
        task_0 += slot->sav.state == LL_CODE_GOOD && !slot->sav.task;
        if (ll_both_good(slot - 1, slot) && slot->closed) {
            const uint32_t width = ll_slot_width(slot);
            const bool same_width = width == ll_slot_width(slot - 1);
            if (same_width && !slot->sav.v && width > reader->now.widest) {
                reader->now.widest = width;
            }
            coded++;
            varied += same_width && slot->sav_error != 0 && slot->sav_error % 2 == 0;
        }
    }
    reader->now.has_task_0 |= task_0 >= 2;
    return (task_0 >= 2 ? LL_QUIRK_TASK_BIT : 0U) |
           (varied >= REGULAR_VARIATIONS && varied >= coded / 16 ? LL_QUIRK_VARYING_LINES : 0U);
}

/* Lines that are off length may be nearer to the other standard's. A field's count settles it. */
static const ll_raster *find_raster(const ll_reader *reader) {
    const ll_raster *const rasters[] = {&ll_raster_525, &ll_raster_625};
    size_t edge = 0;
    for (size_t i = 1; i < reader->now.slot_count && reader->slots[edge].format.approximate; i++) {
        const ll_slot *slot = &reader->slots[i];
        if (!ll_both_good(slot - 1, slot) || slot[-1].sav.f == slot->sav.f) {
            continue;
        }
        for (size_t k = 0; edge > 0 && k < LL_COUNT(rasters); k++) {
            if (i - edge == rasters[k]->lines / 2U || i - edge == rasters[k]->lines / 2U + 1) {
                return rasters[k];
            }
        }
        edge = i;
    }
    return NULL;
}

static void detect_raster_quirks(ll_reader *reader) {
    const ll_raster *raster = find_raster(reader);
    for (size_t i = 0; raster && i <= reader->now.slot_count; i++) {
        ll_line_format *format =
            i < reader->now.slot_count ? &reader->slots[i].format : &reader->now.framer.format;
        format->raster = format->approximate ? raster : format->raster;
    }
}

void ll_detect_quirks(ll_reader *reader) {
    detect_raster_quirks(reader);
    detect_flag_order(reader);
    const unsigned shown_by_lines = detect_line_quirks(reader);
    if (reader->options.dialect) {
        return;
    }
    reader->now.is_progressive |= shows_progressive(reader);
    const unsigned shown = detect_gap_quirks(reader) | shown_by_lines |
                           (reader->now.flags_at_sav ? LL_QUIRK_FLAGS_AT_SAV : 0U) |
                           (shows_windows(reader) ? LL_QUIRK_WINDOWS : 0U);
    /* Packets name the chip, and jitter is a fault of one that keeps its lines steady. */
    const ll_dialect *sender = reader->now.scanner.dialect;
    reader->now.quirks |= shown & ~(sender ? LL_QUIRK_VARYING_LINES & ~sender->quirks : 0U);
    const ll_dialect *dialect = NULL;
    for (size_t i = 0; (dialect = ll_dialect_at(i)); i++) {
        if ((shown & dialect->telltales) || dialect == sender) {
            reader->now.quirks |= dialect->quirks;
        }
    }
}
