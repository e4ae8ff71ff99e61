#include "frontend/engine/inspect/audit.h"

#include "frontend/base/words.h"
#include "frontend/formats/capture/diagnosis.h"
#include "frontend/formats/capture/evidence.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    FULL_WIDTH_BYTES = 2 * LL_ACTIVE_PIXELS,
    MOST_OF_A_FIELD = 200, /* lines */
    BLANKING_LINES = 25,
    /* A scaler's sequence has up to 15 null fields in a row. Until a capture has shown that the
     * picture comes back, only this many are believed. */
    UNPROVEN_NULL_FIELDS = 3,
    FLOATS_MAX = 2,
    SLIP_LINES_MAX = 3,
};

/* By field, from 0. Lines are those of BT.656-4. */
typedef struct raster_facts {
    unsigned line_bytes;
    unsigned field_line[2], first_active[2], last_active[2];
} raster_facts;

static const raster_facts *raster_of(unsigned frame_lines) {
    static const raster_facts of_625 = {1728, {1, 313}, {23, 336}, {310, 623}};
    static const raster_facts of_525 = {1716, {4, 266}, {20, 283}, {263, 525}};
    return frame_lines == 525 ? &of_525 : &of_625;
}

const char *audit_fault_id(ll_quirk quirk) {
    switch (quirk) {
    case LL_QUIRK_TASK_BIT:
        return ll_stream_fault_id(LL_STREAM_BAD_CODE);
    case LL_QUIRK_CODELESS_LINES:
    case LL_QUIRK_NULL_FIELDS:
        return ll_stream_fault_id(LL_STREAM_MISSING_CODE);
    case LL_QUIRK_VARYING_LINES:
        return ll_stream_fault_id(LL_STREAM_LINE_LENGTH);
    case LL_QUIRK_OTHER_WIDTHS:
        return ll_stream_fault_id(LL_STREAM_ACTIVE_LENGTH);
    case LL_QUIRK_TWO_STREAMS:
        return "wiring";
    case LL_QUIRK_MOVED_F:
        return ll_stream_fault_id(LL_STREAM_FIELD_LENGTH);
    default:
        return ll_stream_fault_id(LL_STREAM_FLAG_ORDER);
    }
}

IO_PRINTF(4, 5)
static void report(stream_audit *self, const char *id, ll_stream_place place, const char *format,
                   ...) {
    char text[AUDIT_TEXT_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    self->has_fault = true;
    self->report(self->user, id, place, text);
}

IO_PRINTF(4, 5)
static void sight(quirk_record *record, ll_quirk quirk, ll_stream_place place, const char *format,
                  ...) {
    if (record->quirks & quirk) {
        return;
    }
    sighting *first = &record->first[__builtin_ctz(quirk)];
    record->quirks |= quirk;
    first->place = place;
    va_list values;
    va_start(values, format);
    vsnprintf(first->text, sizeof first->text, format, values);
    va_end(values);
}

void audit_fault(stream_audit *self, const ll_stream_fault *fault) {
    self->has_fault |= fault->kind <= LL_STREAM_FLAG_ORDER;
    self->gap.has_fault |= self->gap.lines > 0 && fault->kind == LL_STREAM_MISSING_CODE;
    self->was_unsound = true;
}

/* ---- Lines without codes ---- */

static bool is_blanked_by_number(const ll_stream_line *line) {
    const raster_facts *raster = raster_of(line->frame_lines);
    const unsigned number = line->place.line, field = number >= raster->field_line[1];
    return number != 0 &&
           (number < raster->first_active[field] || number > raster->last_active[field]);
}

/* The last blanked line before a null field has no EAV, so the gap may begin a line off. */
static bool begins_field(const ll_stream_line *line) {
    const raster_facts *raster = raster_of(line->frame_lines);
    for (size_t field = 0; field < 2 && line->place.line != 0 && line->frame_lines != 0; field++) {
        if ((line->place.line + 1U + line->frame_lines - raster->field_line[field]) %
                line->frame_lines <=
            2) {
            return true;
        }
    }
    return false;
}

static void extend_gap(stream_audit *self, const ll_stream_line *line) {
    code_gap *gap = &self->gap;
    if (gap->lines++ == 0) {
        *gap = (code_gap){line->place,
                          1,
                          0,
                          begins_field(line),
                          is_blanked_by_number(line),
                          self->was_narrow,
                          self->was_unsound};
    }
    gap->lacks_eav |= gap->lines == 1 && line->length >= CODE_BYTES && line->bytes[0] != 0 &&
                      line->bytes[0] != 0xFF;
    const bool floats =
        line->length < 2 ||
        (line->bytes[0] == 0 && memcmp(line->bytes, line->bytes + 1, line->length - 1) == 0);
    gap->floating_lines += floats;
    self->lines_without_picture -= floats;
    self->zeroed_lines -= floats && gap->lines == 1 && self->was_zeroed;
    if (!floats && is_blanked_by_number(line) && line->whole && self->blanked_gap_lines++ == 0) {
        self->first_blanked_gap = line->place;
    }
}

/* The port may begin and cease to float in mid-line. */
static bool is_float(const code_gap *gap) {
    return gap->floating_lines > 0 && gap->floating_lines + 2 >= gap->lines;
}

static void note_float(stream_audit *self) {
    self->first_float = self->floats == 0 ? self->gap.place : self->first_float;
    if (++self->floats == FLOATS_MAX + 1) {
        report(self, ll_stream_fault_id(LL_STREAM_MISSING_CODE), self->gap.place,
               "the port is all 00h again, for %" PRIu64 " lines", self->gap.lines);
    }
}

/* A scaler may drop all but one line of a field, but keeps the codes of its blanked lines. */
static void end_gap(stream_audit *self) {
    const code_gap *gap = &self->gap;
    const bool is_long = gap->lines + 2 >= self->frame_lines / 2;
    if (gap->has_fault) {
        return;
    }
    if (is_float(gap)) {
        note_float(self);
    } else if (gap->begins_field && gap->lines >= MOST_OF_A_FIELD) {
        sight(&self->shown, LL_QUIRK_NULL_FIELDS, gap->place, "the field has no timing codes");
    } else if (is_long && gap->place.line != 0) {
        report(self, ll_stream_fault_id(LL_STREAM_MISSING_CODE), gap->place,
               "the timing codes stop in mid-field, for %" PRIu64 " lines", gap->lines);
    } else {
        sight(&self->shown, LL_QUIRK_CODELESS_LINES, gap->place,
              "SAV and the EAV after it are missing on %" PRIu64 " line%s", gap->lines,
              io_plural(gap->lines));
    }
}

/* Codes that do not come back are a quirk only where the capture gives reason to think so. */
static bool end_last_gap(stream_audit *self) {
    const code_gap *gap = &self->gap;
    const bool is_short = gap->lines + 2 < self->frame_lines / 2;
    const bool drops_lines = (self->shown.quirks & LL_QUIRK_CODELESS_LINES) ||
                             gap->follows_narrow_line ||
                             (gap->in_blanking && gap->lines <= BLANKING_LINES);
    const uint64_t null_lines = (self->has_resumed ? LL_SEQUENCE_MAX : UNPROVEN_NULL_FIELDS) *
                                (self->frame_lines / 2 + 1ULL);
    if (!gap->has_fault && gap->lines == 1 && gap->lacks_eav) {
        sight(&self->shown, LL_QUIRK_CODELESS_LINES, gap->place, "the last EAV is missing");
    }
    if (gap->has_fault || gap->lines <= 1) {
        return gap->has_fault;
    }
    if (is_float(gap)) {
        note_float(self);
    } else if (gap->begins_field && gap->lines <= null_lines) {
        sight(&self->shown, LL_QUIRK_NULL_FIELDS, gap->place, "the timing codes stop here");
    } else if (is_short && drops_lines) {
        sight(&self->shown, LL_QUIRK_CODELESS_LINES, gap->place, "the timing codes stop here");
    } else {
        report(self, ll_stream_fault_id(LL_STREAM_MISSING_CODE), gap->place,
               "the timing codes stop here, %" PRIu64 " lines before the end", gap->lines);
    }
    return true;
}

/* ---- Lines ---- */

static void note_packets(stream_audit *self, const ll_stream_line *line) {
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        for (size_t k = 0; packet->intact && k < 64 && ll_dialect_at(k); k++) {
            if (!(self->silent_senders >> k & 1) && ll_dialect_at(k) != packet->dialect &&
                !ll_dialect_sends(ll_dialect_at(k), line, packet)) {
                self->silent_senders |= UINT64_C(1) << k;
            }
        }
    }
}

/* A narrow line leaves the rest of its time to the blanking, which chips fill as they like. */
static void check_blanking(stream_audit *self, const ll_stream_line *line) {
    size_t index = 0;
    const bool is_after_narrow =
        line->sav.start + FULL_WIDTH_BYTES + CODE_BYTES > line->nominal_length;
    const bool has_traded_places =
        line->active_length >= CODE_BYTES &&
        line->active_length + FULL_WIDTH_BYTES + 2 * CODE_BYTES == line->nominal_length &&
        memcmp(line->bytes + line->active_start, line->bytes + line->active_start + 2,
               line->active_length - 2) == 0;
    if (self->has_discrete_syncs || self->was_unsound || line->frame_lines == 0 ||
        (is_after_narrow && !has_traded_places) || blanking_is_sound(line, &index)) {
        return;
    }
    if (has_traded_places) {
        report(self, ll_stream_fault_id(LL_STREAM_BAD_CODE), line->place,
               "H is inverted: the picture follows EAV, and the blanking follows SAV");
        return;
    }
    ll_stream_place place = line->place;
    place.offset += index;
    report(self, "blanking", place, "blanking has %02Xh where %02Xh belongs", line->bytes[index],
           index % 2 ? 0x10 : 0x80);
}

/* An unsteady source changes a chip's blanking, never the bytes between SAV and EAV. */
static void check_lengths(stream_audit *self, const ll_stream_line *line) {
    const unsigned due = raster_of(line->frame_lines)->line_bytes;
    if (!line->whole || line->frame_lines == 0 || line->eav.state == LL_CODE_ABSENT ||
        self->was_unsound) {
        self->cut_lines = 0;
        return;
    }
    if (line->nominal_length != due && self->line_bytes != line->nominal_length) {
        report(self, ll_stream_fault_id(LL_STREAM_LINE_LENGTH), line->place,
               "lines are %" PRIu32 " bytes long, as for square pixels; BT.656 has %u",
               line->nominal_length, due);
    }
    self->line_bytes = line->nominal_length;
    const bool has_usual_blanking = line->sav.start + FULL_WIDTH_BYTES + CODE_BYTES == due;
    const bool is_cut = has_usual_blanking && line->active_length != FULL_WIDTH_BYTES;
    if (self->cut_lines == 1 && has_usual_blanking && !is_cut && !self->has_discrete_syncs) {
        report(self, ll_stream_fault_id(LL_STREAM_ACTIVE_LENGTH), self->first_cut,
               "the line has lost or gained bytes between SAV and EAV");
    }
    self->cut_lines = is_cut && line->nominal_length == due ? self->cut_lines + 1 : 0;
    self->first_cut = self->cut_lines == 1 ? line->place : self->first_cut;
    if (self->cut_lines == BLANKING_LINES && !self->has_discrete_syncs) {
        report(self, ll_stream_fault_id(LL_STREAM_ACTIVE_LENGTH), self->first_cut,
               "line after line has %" PRIu32
               " bytes between SAV and EAV, not %d, and the blanking does not make up for it",
               line->active_length, FULL_WIDTH_BYTES);
    }
}

static bool is_zeroed(const ll_stream_line *line) {
    return line->sav.state != LL_CODE_ABSENT && !line->blanked &&
           line->content == LL_CONTENT_NONE && line->active_length >= CODE_BYTES && line->whole;
}

static void note_picture(stream_audit *self, const ll_stream_line *line) {
    const bool has_codes = line->sav.state != LL_CODE_ABSENT;
    if (has_codes && !line->blanked && line->content != LL_CONTENT_NONE) {
        self->has_resumed |=
            self->lines_without_picture >= MOST_OF_A_FIELD && self->picture_lines > 0;
        self->picture_lines++;
        self->lines_without_picture = 0;
        return;
    }
    if (self->lines_without_picture++ == 0) {
        self->picture_end = line->place;
    }
    if (is_zeroed(line) && self->zeroed_lines++ == 0) {
        self->first_zeroed = line->place;
    }
}

void audit_line(stream_audit *self, const ll_stream_line *line) {
    self->first_place = self->lines++ == 0 ? line->place : self->first_place;
    self->frame_lines = line->frame_lines ? line->frame_lines : self->frame_lines;
    note_picture(self, line);
    note_packets(self, line);
    if (line->sav.state == LL_CODE_ABSENT) {
        extend_gap(self, line);
    } else {
        if (self->gap.lines > 0) {
            end_gap(self);
            self->cut_lines = 0;
            self->gap = (code_gap){.lines = 0};
        }
        self->blanked_lines += line->blanked;
        if (self->was_blanked && !line->blanked) {
            self->falls++;
            self->last_fall = line->place;
        }
        self->was_blanked = line->blanked;
        self->was_narrow = line->whole && line->active_length < FULL_WIDTH_BYTES;
        check_blanking(self, line);
        check_lengths(self, line);
    }
    self->was_unsound = false;
    self->was_zeroed = is_zeroed(line) && self->zeroed_lines > 0;
}

/* ---- Fields ---- */

/* F is inverted if field 1 has field 2's length and its lines of picture. */
static bool has_inverted_f(const ll_stream_field *field) {
    const raster_facts *raster = raster_of(field->frame_lines);
    const unsigned own = field->place.field - 1U, other = !own;
    const unsigned early =
        field->active_lines - (raster->last_active[other] + 1 - raster->first_active[other]);
    return own == 0 && (field->quirks & LL_QUIRK_MOVED_F) &&
           (early == 0 || (early == 10 && field->frame_lines == 525)) &&
           field->first_active_line + early - raster->field_line[own] ==
               raster->first_active[other] - raster->field_line[other];
}

/* A setting holds for frame after frame. A field that is a line or two off those of the frames
 * before and after it is damaged. */
static void check_regularity(stream_audit *self, const ll_stream_field *field) {
    ll_stream_field *earlier = self->earlier[field->place.field - 1];
    const unsigned between = earlier[1].active_lines;
    const unsigned slip = between > field->active_lines ? between - field->active_lines
                                                        : field->active_lines - between;
    if (earlier[0].whole && earlier[0].place.field_index + 4 == field->place.field_index &&
        earlier[0].active_lines == field->active_lines && earlier[1].pixels == field->pixels &&
        earlier[1].content == field->content && slip > 0 && slip <= SLIP_LINES_MAX) {
        report(self, ll_stream_fault_id(LL_STREAM_FLAG_ORDER), earlier[1].place,
               "the field has %u lines of picture, but %u in the frames before and after it",
               between, field->active_lines);
    }
    earlier[0] = earlier[1];
    earlier[1] = *field;
}

/* Progressive fields are all as long. They run from one rise of V to the next, but a change of F
 * cuts one elsewhere, so a field is judged only once the next has shown the same F. */
static void check_progression(stream_audit *self, const ll_stream_field *field) {
    const ll_stream_field *last = &self->last_field;
    const bool goes_on = (field->quirks & LL_QUIRK_PROGRESSIVE) != 0 &&
                         (last->quirks & LL_QUIRK_PROGRESSIVE) != 0 &&
                         last->place.field == field->place.field;
    const unsigned lines = goes_on && self->last_began_at_v && last->whole ? last->lines : 0;
    if (lines > 0 && self->progressive_lines > 0 && lines != self->progressive_lines) {
        report(self, ll_stream_fault_id(LL_STREAM_FIELD_LENGTH), last->place,
               "the field has %u lines, and the last had %u", lines, self->progressive_lines);
    }
    self->progressive_lines = lines;
    self->last_began_at_v = goes_on;
    self->last_field = *field;
}

static void check_field(stream_audit *self, const ll_stream_field *field) {
    const bool is_progressive = field->quirks & LL_QUIRK_PROGRESSIVE;
    check_progression(self, field);
    if (field->frame_lines != 0 && field->codeless_lines == 0 &&
        field->lines > field->frame_lines / 2U + (is_progressive ? 2 * BLANKING_LINES : 1)) {
        report(self, ll_stream_fault_id(LL_STREAM_FIELD_LENGTH), field->place,
               "F does not change for %u lines; a field has %u or %u", field->lines,
               field->frame_lines / 2, field->frame_lines / 2 + 1);
    } else if (has_inverted_f(field)) {
        report(self, ll_stream_fault_id(LL_STREAM_FLAG_ORDER), field->place,
               "F is inverted: this field has the lines of field 2");
    } else if (self->zeroed_lines > 0 && field->active_lines > 0) {
        report(self, ll_stream_fault_id(LL_STREAM_RESERVED_BYTE), self->first_zeroed,
               "the picture is all 00h, which is kept for timing codes, on %u line%s of this field",
               self->zeroed_lines, io_plural(self->zeroed_lines));
    } else if (field->whole && self->blanked_gap_lines > 0 &&
               self->blanked_gap_lines <= SLIP_LINES_MAX &&
               self->blanked_lines > BLANKING_LINES / 2 &&
               field->codeless_lines < MOST_OF_A_FIELD && self->gap.lines <= SLIP_LINES_MAX) {
        report(self, ll_stream_fault_id(LL_STREAM_MISSING_CODE), self->first_blanked_gap,
               "SAV and the EAV after it are missing here, but not on the other blanked lines");
    } else if (field->whole) {
        check_regularity(self, field);
    }
}

static void note_quirks(stream_audit *self, const ll_stream_field *field) {
    const raster_facts *raster = raster_of(field->frame_lines);
    const unsigned f = field->place.field - 1U;
    quirk_record *shown = &self->shown;
    if (field->quirks & LL_QUIRK_TASK_BIT) {
        sight(shown, LL_QUIRK_TASK_BIT, field->place, "bit 7 of the codes is 0");
    }
    if (field->quirks & LL_QUIRK_FLAGS_AT_SAV) {
        sight(shown, LL_QUIRK_FLAGS_AT_SAV, field->place, "F and V change at SAV, not at EAV");
    }
    if (field->quirks & LL_QUIRK_VARYING_LINES) {
        sight(shown, LL_QUIRK_VARYING_LINES, field->place,
              "lines are %" PRIu32 " to %" PRIu32 " bytes long, not %u", field->shortest_line,
              field->longest_line, raster->line_bytes);
    }
    if (field->quirks & LL_QUIRK_OTHER_WIDTHS) {
        sight(shown, LL_QUIRK_OTHER_WIDTHS, field->place,
              field->pixels && field->pixels != LL_ACTIVE_PIXELS
                  ? "lines have %u pixels, not 720"
                  : "some lines do not have 720 pixels",
              field->pixels);
    }
    if (field->quirks & LL_QUIRK_PROGRESSIVE) {
        sight(shown, LL_QUIRK_PROGRESSIVE, field->place,
              "F does not change, as with a non-interlaced source");
    }
    if (field->quirks & LL_QUIRK_MOVED_F) {
        sight(shown, LL_QUIRK_MOVED_F, field->place,
              "field %u has %u lines, which BT.656 gives to the other", f + 1, field->lines);
    }
    if ((field->quirks & LL_QUIRK_MOVED_V) && field->first_active_line != 0) {
        sight(shown, LL_QUIRK_MOVED_V, field->place,
              "the picture has %u lines from line %u on; BT.656 has V=0 on lines %u to %u",
              field->active_lines, field->first_active_line, raster->first_active[f],
              raster->last_active[f]);
    } else if (field->quirks & LL_QUIRK_MOVED_V) {
        sight(shown, LL_QUIRK_MOVED_V, field->place, "V does not change where BT.656 has it");
    }
    if (self->zeroed_lines > 1) {
        sight(shown, LL_QUIRK_NULL_FIELDS, self->first_zeroed, "the field's picture is all 00h");
    }
    if ((field->quirks & LL_QUIRK_WINDOWS) && (field->quirks & LL_QUIRK_MOVED_V) &&
        field->quirks & (LL_QUIRK_FLAGS_AT_SAV | LL_QUIRK_CODELESS_LINES)) {
        sight(shown, LL_QUIRK_WINDOWS, field->place, "V follows windows");
    }
    /* Only a chip that has windows leaves out the codes of blanked lines in a field with picture.
     */
    if (self->blanked_gap_lines > SLIP_LINES_MAX && field->active_lines > 0 && field->whole) {
        sight(shown, LL_QUIRK_WINDOWS, self->first_blanked_gap, "blanked lines have no codes");
    }
}

void audit_field(stream_audit *self, const ll_stream_field *field) {
    if (!self->has_fault) {
        check_field(self, field);
    }
    if (!self->has_fault) {
        note_quirks(self, field);
        self->whole_fields += field->whole;
        if (self->falls > 1 && self->split_fields++ == 0 && field->whole) {
            self->first_split = self->last_fall;
        }
    }
    self->falls = 0;
    self->has_fault = false;
    self->was_zeroed = false;
    self->zeroed_lines = self->blanked_lines = self->blanked_gap_lines = 0;
}

void audit_forget(stream_audit *self) {
    self->shown.quirks = 0;
    self->floats = 0;
    self->split_fields = self->first_split.offset = 0;
}

void audit_finish(stream_audit *self, bool has_second_stream) {
    if (has_second_stream) {
        sight(&self->shown, LL_QUIRK_TWO_STREAMS, self->first_place, "two streams take turns");
    }
    const uint64_t field_lines = (self->frame_lines ? self->frame_lines : 625) / 2 + 1;
    const bool has_null_fields = self->shown.quirks & LL_QUIRK_NULL_FIELDS;
    const bool ends_in_gap = self->gap.lines > 0 && end_last_gap(self);
    if (self->split_fields == 1 && self->first_split.offset > 0 && self->whole_fields >= 4) {
        report(self, ll_stream_fault_id(LL_STREAM_FLAG_ORDER), self->first_split,
               "V falls a second time in this field, and in no other");
    }
    if (self->picture_lines == 0 &&
        self->lines - self->gap.lines >
            field_lines * (has_null_fields ? 2 : 1) + 2 * BLANKING_LINES) {
        report(self, "no-picture", self->first_place,
               "there is no picture on any of %" PRIu64 " lines", self->lines);
    } else if (!ends_in_gap && !self->has_resumed && self->picture_lines > 0 &&
               self->lines_without_picture > UNPROVEN_NULL_FIELDS * field_lines + BLANKING_LINES) {
        report(self, "no-picture", self->picture_end,
               "the picture stops here, %" PRIu64 " lines before the end",
               self->lines_without_picture);
    }
}
