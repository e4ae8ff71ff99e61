/* Ancillary packets: what all dialects share, and the choice between them. */
#include "emu/bt656/codes.h"
#include "emu/bt656/dialect.h"

#include <string.h>

const char *ll_dialect_name(const ll_dialect *dialect) {
    return dialect ? dialect->name : NULL;
}

const ll_dialect *ll_dialect_find(const char *name) {
    const ll_dialect *dialect = NULL;
    for (size_t i = 0; name && (dialect = ll_dialect_at(i)); i++) {
        if (strcmp(name, dialect->name) == 0) {
            return dialect;
        }
        for (const char *const *chip = dialect->chips; *chip; chip++) {
            if (strcmp(name, *chip) == 0) {
                return dialect;
            }
        }
    }
    return NULL;
}

unsigned ll_dialect_quirks(const ll_dialect *dialect) {
    return dialect ? dialect->quirks : 0;
}

const ll_dialect *ll_dialect_standard(void) {
    static const ll_dialect standard = {.name = "bt656"};
    return &standard;
}

/* The index of the first header byte with wrong parity, or 0. */
static size_t find_bad_parity(const ll_packet_bytes *in) {
    for (size_t i = LL_DID_INDEX; i < LL_SHORT_HEADER_BYTES && i < in->count; i++) {
        if (in->bytes[i] != ll_parity_word(in->bytes[i])) {
            return i;
        }
    }
    return 0;
}

bool ll_packet_has_header(const ll_packet_bytes *in) {
    return in->count >= LL_SHORT_HEADER_BYTES && find_bad_parity(in) == 0;
}

void ll_packet_set_flaw(ll_packet_reading *reading, ll_stream_fault_kind kind, size_t index,
                        const char *flaw) {
    if (!reading->flaw) {
        reading->flaw = flaw;
        reading->flaw_kind = kind;
        reading->flaw_index = (uint32_t)index;
    }
}

bool ll_packet_claim(const ll_packet_bytes *in, ll_packet_reading *reading, uint32_t length) {
    ll_packet *packet = &reading->packet;
    if (length <= in->count) {
        packet->length = length;
        return true;
    }
    packet->length = (uint32_t)in->count;
    if (packet->header_length > packet->length) {
        packet->header_length = packet->length;
    }
    packet->data_length = packet->length - packet->header_length;
    ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, 0, "it runs into a timing code");
    return false;
}

uint8_t ll_packet_sum(const uint8_t *bytes, size_t first, size_t end) {
    unsigned sum = 0;
    for (size_t i = first; i < end; i++) {
        sum += bytes[i];
    }
    return ll_parity_word(sum);
}

void ll_packet_check_tail(const ll_packet_bytes *in, ll_packet_reading *reading, size_t sum_from,
                          uint8_t fill) {
    ll_packet *packet = &reading->packet;
    const size_t at = packet->header_length + packet->data_length;
    const uint8_t wrong_bits = in->bytes[at] ^ ll_packet_sum(in->bytes, sum_from, at);
    packet->has_checksum = true;
    if (wrong_bits & 0x3FU) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_CHECKSUM, at, "its checksum is wrong");
    } else if (wrong_bits) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_PARITY, at, "its checksum has wrong parity");
    }
    for (size_t i = at + 1; i < packet->length; i++) {
        if (in->bytes[i] != fill) {
            ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, i, "a fill byte is wrong");
        }
    }
}

void ll_packet_set_data(ll_packet *packet, ll_service service, const uint8_t *data, size_t count) {
    packet->data.service = service;
    packet->data.count = count < LL_VBI_BYTES_MAX ? count : LL_VBI_BYTES_MAX;
    memcpy(packet->data.data, data, packet->data.count);
}

/* BT.1364 on eight bits: the count is of four-byte groups, and a checksum follows. Makers disagree
 * on that checksum, so it goes unchecked. */
static void read_unknown(const ll_packet_bytes *in, bool is_legal, ll_packet_reading *reading) {
    static const char *const flaws[] = {"its DID has wrong parity", "its SDID has wrong parity",
                                        "its count has wrong parity"};
    *reading = (ll_packet_reading){
        .packet = {.kind = LL_PACKET_UNKNOWN, .header_length = LL_SHORT_HEADER_BYTES}};
    const size_t bad = find_bad_parity(in);
    if (bad) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_PARITY, bad, flaws[bad - LL_DID_INDEX]);
    }
    uint32_t rest = 0;
    if (in->count > LL_COUNT_INDEX &&
        in->bytes[LL_COUNT_INDEX] == ll_parity_word(in->bytes[LL_COUNT_INDEX])) {
        rest = 4 * (in->bytes[LL_COUNT_INDEX] & 0x3FU) + 1;
    }
    reading->packet.data_length = rest;
    ll_packet_claim(in, reading, LL_SHORT_HEADER_BYTES + rest);
    if (!is_legal) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, LL_DID_INDEX,
                           "this chip sends no such header");
    }
}

enum { MISFIT_UNCLAIMED = 4 };

/* Keeps the dialect's reading if it fits better than `misfit`, and returns the better misfit. */
static unsigned try_dialect(const ll_packet_bytes *in, const ll_dialect *dialect, unsigned misfit,
                            ll_packet_reading *best) {
    ll_packet_reading reading = {.packet.dialect = dialect};
    if (misfit == 0 || !dialect->read_packet(in, &reading)) {
        return misfit;
    }
    const unsigned own = 2U * reading.unusual + (reading.flaw ? 1U : 0U);
    if (own >= misfit) {
        return misfit;
    }
    *best = reading;
    return own;
}

void ll_packet_read(const ll_packet_bytes *in, const ll_dialect *only, const ll_dialect *likely,
                    ll_packet_reading *reading) {
    only = only && only->read_packet ? only : NULL;
    const ll_dialect *first = only ? only : likely;
    unsigned misfit = first ? try_dialect(in, first, MISFIT_UNCLAIMED, reading) : MISFIT_UNCLAIMED;
    for (size_t i = 0; !only && misfit > 0 && ll_dialect_at(i); i++) {
        misfit = try_dialect(in, ll_dialect_at(i), misfit, reading);
    }
    if (misfit == MISFIT_UNCLAIMED) {
        read_unknown(in, !only, reading);
    }
    reading->packet.did = in->bytes[LL_DID_INDEX];
    reading->packet.intact = !reading->flaw;
    reading->packet.data.size = sizeof reading->packet.data;
}

bool ll_dialect_sends(const ll_dialect *dialect, const ll_stream_line *line,
                      const ll_packet *packet) {
    const ll_packet_bytes in = {line->bytes + packet->start, line->length - packet->start,
                                line->frame_lines};
    ll_packet_reading reading;
    ll_packet_read(&in, dialect, NULL, &reading);
    return reading.packet.intact;
}
