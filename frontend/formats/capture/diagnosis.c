#include "frontend/formats/capture/diagnosis.h"

#include "frontend/formats/capture/evidence.h"

#include <stdio.h>
#include <string.h>

/* ---- Quick looks ---- */

static bool is_blanking(const uint8_t *bytes, size_t from, size_t to, size_t *index) {
    if (to >= from + 2 && bytes[from] == 0x80 && bytes[from + 1] == 0x10 &&
        memcmp(bytes + from, bytes + from + 2, to - from - 2) == 0) {
        return true;
    }
    *index = from;
    while (*index < to && bytes[*index] == ((*index - from) % 2 ? 0x10 : 0x80)) {
        ++*index;
    }
    return *index >= to;
}

/* A packet of odd length leaves the blanking after it in step with the line, or begins it anew. */
bool blanking_is_sound(const ll_stream_line *line, size_t *index) {
    if (line->eav.state == LL_CODE_ABSENT || line->sav.state == LL_CODE_ABSENT) {
        return true;
    }
    const size_t end = line->sav.start < line->length ? line->sav.start : line->length;
    size_t from = CODE_BYTES;
    for (size_t i = 0; i < line->packet_count && line->packets[i]->start < end; i++) {
        if (!is_blanking(line->bytes, from, line->packets[i]->start, index)) {
            return false;
        }
        from = line->packets[i]->start + line->packets[i]->length;
        from += from % 2 && from < end && line->bytes[from] == 0x10;
    }
    return is_blanking(line->bytes, from, end, index);
}

/* In a file that was written in text mode, every 0Ah follows 0Dh, and so the first does. */
static bool has_text_line_end(const uint8_t *bytes, size_t count) {
    const uint8_t *first = memchr(bytes, '\n', count);
    return first && first > bytes && first[-1] == '\r';
}

bool capture_is_plain(const uint8_t *bytes, size_t count) {
    const uint8_t *end = bytes + count, *last = NULL;
    size_t codes = 0;
    for (const uint8_t *at = bytes;
         (at = memchr(at, 0xFF, (size_t)(end - at))) && end - at >= CODE_BYTES; at++) {
        if (at[1] != 0 || at[2] != 0) {
            continue;
        }
        const bool follows_blanking =
            at - bytes < 2 || (at[-2] == 0x80 && at[-1] == 0x10) || at[-1] == 0;
        if (!is_timing_code(at[3]) || (!(at[3] & CODE_H) && !follows_blanking) ||
            (last && (!((last[3] ^ at[3]) & CODE_H) || (at - last) % 2 != 0))) {
            return false;
        }
        last = at;
        codes++;
    }
    return codes >= 2 && !has_text_line_end(bytes, count);
}

/* ---- Trials ---- */

typedef struct trial {
    repair how;
    size_t lines;
    uint64_t first_offset; /* of any line, plus 1 */
    size_t skipped_codes;  /* before it */
    size_t
        flaws; /* in codes, lengths and blanking, which any of these causes spoils on most lines */
    size_t faults; /* those, and in the order of F and V */
} trial;

static void on_line(void *user, const ll_stream_line *line) {
    trial *self = user;
    size_t index = 0;
    const bool is_odd_length = line->whole && line->sav.state != LL_CODE_ABSENT &&
                               line->frame_lines == 0 && line->nominal_length;
    self->first_offset = self->first_offset ? self->first_offset : line->place.offset + 1;
    self->lines += line->sav.state == LL_CODE_GOOD;
    self->flaws += is_odd_length || !blanking_is_sound(line, &index);
}

static void on_field(void *user, const ll_stream_field *field) {
    ((trial *)user)->faults +=
        (field->quirks & (LL_QUIRK_MOVED_V | LL_QUIRK_MOVED_F | LL_QUIRK_TASK_BIT)) != 0;
}

static void on_fault(void *user, const ll_stream_fault *fault) {
    trial *self = user;
    if (fault->kind <= LL_STREAM_UNEXPECTED_CODE || fault->kind == LL_STREAM_ACTIVE_LENGTH) {
        self->flaws++;
    } else {
        self->faults++;
    }
}

/* The reader begins at the first valid code, and passes over any others before it. */
static size_t count_preambles(const uint8_t *bytes, size_t count) {
    size_t found = 0;
    for (size_t i = CODE_BYTES; i < count; i++) {
        found += bytes[i - 3] == 0xFF && bytes[i - 2] == 0 && bytes[i - 1] == 0 && bytes[i] != 0;
    }
    return found;
}

/* Of two interleaved streams, the one that fares better. */
static trial try_repair(const uint8_t *bytes, size_t count, const repair *how) {
    repairer mender = {*how};
    const uint8_t *repaired = repairer_run(&mender, bytes, &count, true);
    trial best = {*how};
    for (unsigned lane = 0; lane <= (unsigned)how->lanes.interleaved; lane++) {
        trial found = {*how};
        ll_reader *reader =
            ll_reader_new(&(ll_reader_options){sizeof(ll_reader_options), NULL, how->lanes, lane,
                                               on_line, on_field, on_fault, &found});
        if (!reader) {
            io_out_of_memory();
        }
        ll_reader_push(reader, repaired, count);
        ll_reader_finish(reader);
        ll_reader_free(reader);
        found.skipped_codes =
            found.first_offset ? count_preambles(repaired, (size_t)found.first_offset - 1) : 0;
        found.flaws += found.skipped_codes;
        found.faults += found.flaws;
        best = lane == 0 || found.lines + best.flaws > best.lines + found.flaws ? found : best;
    }
    repairer_free(&mender);
    return best;
}

/* A capture may have a real fault or two as well as a cause that spoils all of it. */
static bool is_cured(const trial *found, const trial *before) {
    enum { LINES_PER_FLAW = 64, GAIN = 4 };
    if (found->lines == 0 || LINES_PER_FLAW * found->flaws > found->lines) {
        return false;
    }
    const size_t sound_before = before->lines > before->flaws ? before->lines - before->flaws : 0;
    return found->lines > 2 * sound_before + 1 || (before->lines == 0 && found->faults == 0) ||
           (before->faults >= GAIN * found->faults + 2 && 2 * found->lines > sound_before);
}

/* ---- The whole ---- */

/* Adds a cause, unless it is there in the same words. */
static void add_cause(const repair *how, io_buffer *text, size_t *count) {
    io_buffer words = {0};
    repair_describe(how, &words);
    if (!text->data || !strstr(text->data, words.data)) {
        io_buffer_print(text, "%s%s", ++*count == 1 ? "" : "; or ", words.data);
    }
    io_buffer_free(&words);
}

/* Of the repairs that cure the capture, those that leave the fewest faults. */
static bool find_cures(const uint8_t *bytes, size_t count, const repair_list *suspects,
                       const trial *before, diagnosis *found, io_buffer *text) {
    size_t fewest = SIZE_MAX, causes = 0;
    for (size_t i = 0; i < suspects->count; i++) {
        const trial after = try_repair(bytes, count, &suspects->items[i]);
        if (!is_cured(&after, before) || after.faults > fewest) {
            continue;
        }
        if (after.faults < fewest) {
            fewest = after.faults;
            found->how = after.how;
            causes = 0;
            io_buffer_clear(text);
        }
        /* Every byte twice is also a clock that is twice too fast. */
        if (causes == 0 || after.how.kind != REPAIR_CLOCK) {
            add_cause(&after.how, text, &causes);
        }
    }
    if (causes > 1) {
        io_buffer_print(text, ". Each of these fits, and the report takes the first");
    }
    return causes > 0;
}

/* Wrong wires spoil some kinds of code, and most other causes spoil every line. */
static repair_list list_suspects(const uint8_t *bytes, size_t count, ll_wiring lanes,
                                 const trial *before) {
    const bool is_ruined = before->lines < 2 || 2 * before->faults >= before->lines;
    repair_list suspects = {0};
    if (lanes.repeats > 0) {
        *IO_PUSH(&suspects) = (repair){.lanes = lanes};
    }
    if (is_ruined || before->flaws >= 2) {
        suspect_wires(bytes, count, (ll_wiring){0}, &suspects);
    }
    if ((is_ruined || before->flaws >= 2) && (lanes.repeats > 0 || lanes.interleaved)) {
        suspect_wires(bytes, count, lanes, &suspects);
    }
    if (is_ruined) {
        suspect_bytes(bytes, count, &suspects);
    }
    if (before->faults >= 2 && has_text_line_end(bytes, count)) {
        *IO_PUSH(&suspects) = (repair){REPAIR_TEXT_MODE};
    }
    return suspects;
}

diagnosis diagnose(const uint8_t *bytes, size_t count) {
    diagnosis found = {.has_lines = true};
    ll_wiring wiring;
    ll_wiring_find(bytes, count, &wiring);
    const ll_wiring lanes = {.repeats = wiring.repeats, .interleaved = wiring.interleaved};
    trial before = try_repair(bytes, count, &found.how);
    if (lanes.interleaved) {
        const trial paired = try_repair(bytes, count, &(repair){.lanes = lanes});
        before = paired.lines > before.lines && 4 * paired.flaws < paired.lines ? paired : before;
        found.how = before.how;
    }
    repair_list suspects = list_suspects(bytes, count, lanes, &before);
    io_buffer text = {0};
    io_buffer_clear(&text);
    if (!find_cures(bytes, count, &suspects, &before, &found, &text)) {
        if (2 * before.faults >= before.lines) {
            describe_lost_bits(bytes, count, &text);
        }
        found.loses_bits = text.size > 0;
        found.skipped_codes = before.skipped_codes;
        if (!found.loses_bits && 2 * before.flaws > before.lines && before.flaws > 0) {
            describe_tied_bits(bytes, count, &text);
        }
        found.has_lines = !found.loses_bits && before.lines + before.faults > 0;
    }
    snprintf(found.cause, sizeof found.cause, "%s", text.data);
    io_buffer_free(&text);
    free(suspects.items);
    return found;
}
