/* What lies between a line's codes: packets, and bytes that should not be there. */
#include "emu/bt656/reader/reader.h"

#include <string.h>

enum { FILL_BYTES_MIN = 4 /* two pixels; a damaged code leaves fewer zeros */ };

typedef struct search {
    ll_reader *reader;
    const ll_slot *slot;
    ll_stream_line *line;
    size_t strays, first_stray;
    bool is_padded; /* the strays are zeros that run up to the EAV */
    bool has_flaw;  /* that explains any strays */
} search;

/* The first 00h or FFh in a range, or its end. Mostly there is none, which memchr() is quick to
 * see; where there are many, they are close together. */
static size_t find_reserved(const uint8_t *bytes, size_t from, size_t end) {
    for (const size_t near = from + 2; from < end && from < near; from++) {
        if (bytes[from] == 0x00 || bytes[from] == 0xFF) {
            return from;
        }
    }
    const uint8_t *zero = memchr(bytes + from, 0x00, end - from);
    end = zero ? (size_t)(zero - bytes) : end;
    const uint8_t *ones = memchr(bytes + from, 0xFF, end - from);
    return ones ? (size_t)(ones - bytes) : end;
}

static size_t skip_zeros(const uint8_t *bytes, size_t at, size_t end) {
    static const uint8_t zeros[16] = {0};
    while (at + sizeof zeros <= end && memcmp(bytes + at, zeros, sizeof zeros) == 0) {
        at += sizeof zeros;
    }
    while (at < end && bytes[at] == 0x00) {
        at++;
    }
    return at;
}

static bool is_preamble(const uint8_t *bytes, size_t at, size_t end) {
    return at + LL_PREAMBLE_BYTES < end && bytes[at] == 0x00 && bytes[at + 1] == 0xFF &&
           bytes[at + 2] == 0xFF;
}

static bool is_cut_at(const search *in, size_t end) {
    return end == in->line->length && in->slot->position + end == in->reader->now.end;
}

static size_t read_packet(search *in, size_t at, size_t end) {
    ll_reader *reader = in->reader;
    ll_stream_line *line = in->line;
    const ll_packet_bytes bytes = {line->bytes + at, end - at, line->frame_lines};
    ll_packet_reading reading;
    ll_packet_read(&bytes, reader->options.dialect, reader->now.scanner.dialect, &reading);
    ll_packet *packet = &reading.packet;
    if (reading.flaw && packet->length == bytes.count && is_cut_at(in, end)) {
        return end;
    }
    packet->start = (uint32_t)at;
    if (reading.flaw && !in->has_flaw) {
        ll_report(reader, reading.flaw_kind, line->place, at + reading.flaw_index,
                  "%s packet with DID %02Xh: %s", ll_packet_noun(packet), packet->did,
                  reading.flaw);
    }
    in->has_flaw |= !packet->intact;
    if (at >= line->active_start && packet->dialect) {
        packet->source_line = packet->source_line ? packet->source_line : line->place.line;
        line->content = packet->kind == LL_PACKET_SLICED ? LL_CONTENT_VBI_DATA : LL_CONTENT_RAW;
    }
    if (line->packet_count < LL_LINE_PACKETS_MAX) {
        reader->packets[line->packet_count++] = *packet;
    }
    return at + packet->length;
}

/* A scaler fills with 00h where it has nothing to send, and a floating port reads so. */
static bool is_fill(const search *in, size_t from, size_t to) {
    const ll_slot *slot = in->slot;
    const ll_stream_line *line = in->line;
    const bool at_gap = ll_borders_long_gap(in->reader, slot);
    if (from >= line->active_start) {
        return (slot->zeroed && ll_reader_allows(in->reader, LL_QUIRK_NULL_FIELDS)) ||
               (at_gap && to == line->length);
    }
    if (line->sav.state == LL_CODE_ABSENT || line->eav.state == LL_CODE_ABSENT) {
        return to - from >= FILL_BYTES_MIN || from == 0 || to == line->length;
    }
    /* The part of the blanking that a narrow line has added. */
    return to - from >= FILL_BYTES_MIN && line->sav.start > ll_nominal_sav_start(&slot->format);
}

static void add_strays(search *in, size_t from, size_t to) {
    if (in->strays == 0) {
        in->first_stray = from;
        in->is_padded = to - from >= FILL_BYTES_MIN && to == in->line->length;
    }
    in->strays += to - from;
}

static void search_range(search *in, size_t at, size_t end) {
    const uint8_t *bytes = in->line->bytes;
    while (at < end && (at = find_reserved(bytes, at, end)) < end) {
        if (is_preamble(bytes, at, end)) {
            at = read_packet(in, at, end);
            continue;
        }
        if (end - at < LL_CODE_BYTES && is_cut_at(in, end)) {
            return; /* the start of a code or a packet */
        }
        size_t after = bytes[at] == 0x00 ? skip_zeros(bytes, at, end) : at + 1;
        after -= is_preamble(bytes, after - 1, end);
        if (bytes[at] != 0x00 || !is_fill(in, at, after)) {
            add_strays(in, at, after);
        }
        at = after;
    }
}

static void report_strays(const search *in) {
    const ll_stream_line *line = in->line;
    if (in->is_padded) {
        ll_report(in->reader, LL_STREAM_RESERVED_BYTE, line->place, in->first_stray,
                  "the video is padded with %zu bytes of 00h, which is kept for timing codes",
                  in->strays);
        return;
    }
    const bool in_video = in->first_stray >= line->active_start && !line->blanked;
    ll_report(in->reader, LL_STREAM_RESERVED_BYTE, line->place, in->first_stray,
              "%02Xh in %s; it is kept for timing codes (%zu such byte%s on this line)",
              line->bytes[in->first_stray], in_video ? "video" : "blanking", in->strays,
              in->strays == 1 ? "" : "s");
}

void ll_read_contents(ll_reader *reader, const ll_slot *slot, ll_stream_line *line) {
    search in = {.reader = reader, .slot = slot, .line = line};
    const bool has_sav = line->sav.state != LL_CODE_ABSENT;
    search_range(&in, line->eav.state == LL_CODE_ABSENT ? 0 : LL_CODE_BYTES,
                 has_sav ? line->sav.start : line->length);
    search_range(&in, line->active_start, line->length);
    if (in.strays > 0 && !in.has_flaw && slot->extra_codes == 0 &&
        !reader->now.history.gap_reported) {
        report_strays(&in);
    }
}
