/* Names for what the reader finds, and what any byte of a line is. */
#include "emu/bt656/reader/reader.h"

#include <stdio.h>
#include <string.h>

const char *ll_quirk_name(ll_quirk quirk) {
    static const char *const names[] = {"task-bit",     "codeless-lines", "null-fields",
                                        "flags-at-sav", "windows",        "varying-lines",
                                        "other-widths", "moved-v",        "moved-f",
                                        "progressive",  "two-streams"};
    for (size_t i = 0; i < LL_COUNT(names); i++) {
        if ((unsigned)quirk == 1U << i) {
            return names[i];
        }
    }
    return NULL;
}

const char *ll_stream_fault_id(ll_stream_fault_kind kind) {
    static const char *const ids[] = {
        [LL_STREAM_CORRECTABLE_CODE] = "correctable-code",
        [LL_STREAM_BAD_CODE] = "bad-code",
        [LL_STREAM_MISSING_CODE] = "missing-code",
        [LL_STREAM_UNEXPECTED_CODE] = "unexpected-code",
        [LL_STREAM_LINE_LENGTH] = "line-length",
        [LL_STREAM_ACTIVE_LENGTH] = "active-length",
        [LL_STREAM_FIELD_LENGTH] = "field-length",
        [LL_STREAM_FLAG_ORDER] = "flag-order",
        [LL_STREAM_PACKET_PARITY] = "packet-parity",
        [LL_STREAM_PACKET_CHECKSUM] = "packet-checksum",
        [LL_STREAM_PACKET_LAYOUT] = "packet-layout",
        [LL_STREAM_RESERVED_BYTE] = "reserved-byte",
    };
    return (size_t)kind < LL_COUNT(ids) ? ids[kind] : NULL;
}

const char *ll_packet_kind_name(ll_packet_kind kind) {
    static const char *const names[] = {"sliced", "samples", "marker", "unknown"};
    return (size_t)kind < LL_COUNT(names) ? names[kind] : NULL;
}

const char *ll_packet_noun(const ll_packet *packet) {
    static const char *const services[] = {
        [LL_SERVICE_TELETEXT_A] = "a teletext", [LL_SERVICE_TELETEXT_B] = "a teletext",
        [LL_SERVICE_NABTS] = "a NABTS",         [LL_SERVICE_TELETEXT_D] = "a teletext",
        [LL_SERVICE_CC] = "a caption",          [LL_SERVICE_WSS] = "a WSS",
        [LL_SERVICE_CGMS] = "a CGMS",           [LL_SERVICE_VPS] = "a VPS",
        [LL_SERVICE_VITC] = "a VITC",           [LL_SERVICE_GEMSTAR] = "a Gemstar",
    };
    static const char *const kinds[] = {"a sliced-data", "a raw-sample", "a marker",
                                        "an ancillary"};
    const size_t service = packet->data.service;
    return service < LL_COUNT(services) && services[service] ? services[service]
                                                             : kinds[packet->kind];
}

/* ---- Roles ---- */

static void paint(const ll_stream_line *line, uint8_t *roles, size_t from, size_t count,
                  ll_byte_role role) {
    if (from < line->length) {
        memset(roles + from, (int)role, count < line->length - from ? count : line->length - from);
    }
}

void ll_line_roles(const ll_stream_line *line, uint8_t *roles) {
    paint(line, roles, 0, line->active_start, LL_BYTE_BLANKING);
    paint(line, roles, line->active_start, line->active_length,
          line->blanked ? LL_BYTE_VERTICAL_BLANKING : LL_BYTE_VIDEO);
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        const size_t data = packet->start + packet->header_length;
        paint(line, roles, packet->start, packet->length, LL_BYTE_PACKET_FILL);
        paint(line, roles, packet->start, packet->header_length, LL_BYTE_PACKET_HEADER);
        paint(line, roles, data, packet->data_length, LL_BYTE_PACKET_DATA);
        paint(line, roles, data + packet->data_length, packet->has_checksum,
              LL_BYTE_PACKET_CHECKSUM);
    }
    paint(line, roles, 0, ll_code_arrived(&line->eav) ? LL_CODE_BYTES : 0, LL_BYTE_EAV);
    paint(line, roles, line->sav.start, ll_code_arrived(&line->sav) ? LL_CODE_BYTES : 0,
          LL_BYTE_SAV);
}

/* ---- Words ---- */

static bool is_in_code(const ll_code *code, size_t index) {
    return code->state != LL_CODE_ABSENT && index >= code->start &&
           index < code->start + LL_CODE_BYTES;
}

static int describe_code(const ll_stream_line *line, const ll_code *code, const char *where,
                         char *text, size_t capacity) {
    static const char *const states[] = {
        [LL_CODE_GOOD] = "protection good",
        [LL_CODE_CORRECTED] = "one wrong bit corrected",
        [LL_CODE_BAD] = "protection bad",
        [LL_CODE_MISSING] = "missing",
    };
    const bool h = code == &line->eav;
    return snprintf(text, capacity, "%s%s, %sF=%d V=%d H=%d, %s", h ? "EAV" : "SAV", where,
                    code->task ? "" : "T=0 ", code->f, code->v, h, states[code->state]);
}

static int describe_packet(const ll_packet *packet, size_t index, char *text, size_t capacity) {
    static const char *const header_bytes[] = {"preamble",     "preamble", "preamble",   "data ID",
                                               "secondary ID", "count",    "line number"};
    const char *noun = ll_packet_noun(packet);
    const char *state = packet->intact ? "" : ", which is damaged";
    if (index < packet->header_length) {
        return snprintf(text, capacity, "%s of %s packet%s",
                        index < LL_COUNT(header_bytes) ? header_bytes[index] : "flags", noun,
                        state);
    }
    index -= packet->header_length;
    if (index < packet->data_length) {
        return snprintf(text, capacity, "data byte %zu of %s packet%s", index + 1, noun, state);
    }
    if (index == packet->data_length && packet->has_checksum) {
        return snprintf(text, capacity, "checksum of %s packet%s", noun,
                        packet->intact ? ", good" : state);
    }
    return snprintf(text, capacity, "fill of %s packet%s", noun, state);
}

static int describe_sample(const ll_stream_line *line, size_t index, const char *where, char *text,
                           size_t capacity) {
    static const char *const components[] = {"Cb", "Y", "Cr", "Y"};
    if (index < line->active_start) {
        return snprintf(text, capacity, "%s%s",
                        line->sav.state == LL_CODE_ABSENT ? "blanking without timing codes"
                                                          : "horizontal blanking",
                        where);
    }
    const size_t sample = index - line->active_start;
    switch (line->content) {
    case LL_CONTENT_NONE:
    case LL_CONTENT_VBI_DATA:
        return snprintf(text, capacity, "%s%s", line->blanked ? "vertical blanking" : "fill",
                        where);
    case LL_CONTENT_RAW:
        return snprintf(text, capacity, "raw VBI byte %zu%s", sample, where);
    default:
        return snprintf(text, capacity, "%s of %spixel %zu%s", components[sample % 4],
                        line->content == LL_CONTENT_SCALED ? "scaled " : "",
                        sample % 2 ? sample / 2 : sample / 4 * 2, where);
    }
}

size_t ll_line_byte_text(const ll_stream_line *line, size_t index, char *text, size_t capacity) {
    char where[16] = "";
    if (line->place.line != 0) {
        snprintf(where, sizeof where, ", line %u", line->place.line);
    }
    if (index >= line->length) {
        return (size_t)snprintf(text, capacity, "%s", "");
    }
    if (is_in_code(&line->sav, index) || is_in_code(&line->eav, index)) {
        const ll_code *code = is_in_code(&line->sav, index) ? &line->sav : &line->eav;
        return (size_t)describe_code(line, code, where, text, capacity);
    }
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        if (index >= packet->start && index - packet->start < packet->length) {
            return (size_t)describe_packet(packet, index - packet->start, text, capacity);
        }
    }
    return (size_t)describe_sample(line, index, where, text, capacity);
}
