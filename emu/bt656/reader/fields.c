/* Sums up each field, and judges its line counts. */
#include "emu/bt656/reader/reader.h"

/* Without a task bit, a scaled field shows itself by lines that are dropped, or narrower than those
 * of other fields. */
static bool looks_scaled(const ll_reader *reader, const ll_slot *slot, bool f) {
    if (!ll_reader_allows(reader, LL_QUIRK_CODELESS_LINES) || reader->now.has_task_0 ||
        ll_reader_allows(reader, LL_QUIRK_WINDOWS)) {
        return false;
    }
    unsigned active = 0;
    unsigned narrow = 0;
    for (unsigned i = 0; slot && i < LL_LINES_MAX / 2; i++, slot = ll_slot_after(reader, slot, 1)) {
        if (slot->sav.state != LL_CODE_GOOD || slot->sav.v || !slot->closed) {
            continue;
        }
        if (slot->sav.f != f) {
            break;
        }
        if (active++ > 0 && slot[-1].sav.state == LL_CODE_ABSENT && slot[-1].flat) {
            return true;
        }
        narrow += ll_slot_width(slot) < reader->now.widest;
    }
    return 2 * narrow > active;
}

void ll_field_begin(ll_reader *reader, const ll_slot *slot, ll_stream_place place, bool whole,
                    bool at_edge) {
    ll_field_tally *tally = &reader->now.tally;
    *tally = (ll_field_tally){
        .field = {.place = place, .whole = whole},
        .begins_at_edge = at_edge,
        .looks_scaled = looks_scaled(reader, slot, place.field == 2),
        .last_lines = tally->last_lines,
        .v_run = tally->v_run,
        .last_blanked = tally->last_blanked,
        .v_placements = {tally->v_placements[0], tally->v_placements[1]},
    };
}

static void add_active_line(ll_field_tally *tally, const ll_stream_line *line) {
    ll_stream_field *field = &tally->field;
    if (field->active_lines++ == 0) {
        field->first_active_line = line->place.line;
    }
    tally->scaled_lines += line->content == LL_CONTENT_SCALED;
    /* Boyer and Moore's majority vote. */
    const unsigned pixels = line->active_length / 2;
    if (tally->votes == 0 || (line->whole && pixels == field->pixels)) {
        field->pixels = pixels;
        tally->votes += line->whole;
    } else if (line->whole) {
        tally->votes--;
    }
}

void ll_field_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line) {
    ll_field_tally *tally = &reader->now.tally;
    ll_stream_field *field = &tally->field;
    if (line->sav.state != LL_CODE_ABSENT) {
        ll_departures_add(reader, slot, line);
    }
    ll_blanking_add(reader, slot, line);
    tally->raster = slot->format.raster;
    field->frame_lines = line->frame_lines;
    field->lines++;
    field->packets += (unsigned)line->packet_count;
    if (line->sav.state == LL_CODE_ABSENT) {
        field->codeless_lines += line->whole;
        if (slot->flat && slot->gap_ahead != LL_GAP_ENDLESS) {
            field->quirks |= reader->now.quirks & LL_QUIRK_CODELESS_LINES;
        }
        return;
    }
    field->quirks |= line->sav.task ? 0U : LL_QUIRK_TASK_BIT;
    tally->unblanked_lines += !line->blanked;
    if (line->content == LL_CONTENT_PICTURE || line->content == LL_CONTENT_SCALED) {
        add_active_line(tally, line);
    }
    /* A change of width moves an EAV, but takes no time. */
    const bool keeps_time = slot->sav_error == 0 && slot->closed &&
                            ll_slot_after(reader, slot, 1) && slot[1].sav_error == 0;
    if (line->whole && line->eav.state != LL_CODE_ABSENT && slot->closed) {
        const uint32_t length = keeps_time ? slot->format.period : line->length;
        if (field->shortest_line == 0 || length < field->shortest_line) {
            field->shortest_line = length;
        }
        if (length > field->longest_line) {
            field->longest_line = length;
        }
    }
}

/* 3 or 4 if V is 0 for as many lines as that revision has; else 0. */
static uint16_t find_revision(const ll_field_tally *tally) {
    const ll_raster *raster = tally->raster;
    if (!raster) {
        return 0;
    }
    const unsigned f = tally->field.place.field - 1U;
    const unsigned lines = raster->last_active_line[f] + 1U - raster->first_active_line[f];
    if (tally->unblanked_lines == lines) {
        return 4;
    }
    return raster->lines == 525 && tally->unblanked_lines == lines + LL_REVISION_3_LINES ? 3 : 0;
}

/* Chips differ in which field gets the odd line, but two in a row must make a frame. */
static bool check_length(const ll_reader *reader) {
    const ll_field_tally *tally = &reader->now.tally;
    const ll_stream_field *field = &tally->field;
    const unsigned half = field->frame_lines / 2U;
    if (field->lines != half && field->lines != half + 1) {
        ll_report(reader, LL_STREAM_FIELD_LENGTH, field->place, 0,
                  "the field has %u line%s, not %u or %u", field->lines,
                  field->lines == 1 ? "" : "s", half, half + 1);
        return false;
    }
    if (tally->last_lines == field->lines) {
        ll_report(reader, LL_STREAM_FIELD_LENGTH, field->place, 0,
                  "the field has %u lines like the one before, which makes a frame of %u, not %u",
                  field->lines, 2 * field->lines, field->frame_lines);
        return false;
    }
    return true;
}

static ll_content content_of(const ll_reader *reader) {
    const ll_field_tally *tally = &reader->now.tally;
    if (tally->field.active_lines == 0) {
        return LL_CONTENT_NONE;
    }
    return 2 * tally->scaled_lines > tally->field.active_lines ? LL_CONTENT_SCALED
                                                               : LL_CONTENT_PICTURE;
}

void ll_field_end(ll_reader *reader, bool whole, bool at_edge) {
    ll_field_tally *tally = &reader->now.tally;
    ll_stream_field *field = &tally->field;
    const uint16_t revision = find_revision(tally);
    field->whole &= whole;
    field->content = content_of(reader);
    field->revision = field->whole && field->frame_lines == 525 ? revision : 0;
    if (field->whole && field->content == LL_CONTENT_NONE) {
        field->quirks &= ~(unsigned)LL_QUIRK_CODELESS_LINES;
        field->quirks |= reader->now.quirks & LL_QUIRK_NULL_FIELDS;
    }
    if (field->whole && revision == 0 && field->content != LL_CONTENT_NONE) {
        field->quirks |= reader->now.quirks & LL_QUIRK_WINDOWS;
    }
    /* Such a field has no F of its own to count lines from. */
    const bool is_progressive = reader->now.is_progressive && !(tally->begins_at_edge && at_edge);
    if (is_progressive) {
        field->quirks = (field->quirks & ~(unsigned)LL_QUIRK_MOVED_V) | LL_QUIRK_PROGRESSIVE;
    }
    field->quirks |= reader->now.flags_at_sav ? LL_QUIRK_FLAGS_AT_SAV : 0U;

    const bool is_measured = tally->raster && tally->begins_at_edge && at_edge;
    const bool is_sound = is_measured && check_length(reader);
    if (is_sound) {
        ll_departures_end(reader);
    }
    const bool has_sound_v =
        (is_sound || !is_measured) && !is_progressive && ll_blanking_check(reader, at_edge);
    const bool is_whole_first =
        field->whole && field->codeless_lines == 0 && field->place.field_index == 0;
    tally->last_lines = has_sound_v && (is_sound || is_whole_first) ? field->lines : 0;
    if (reader->options.on_field) {
        reader->options.on_field(reader->options.user, field);
    }
}
