/* Finds timing codes, and corrects what their protection bits allow. */
#include "emu/bt656/reader/reader.h"

#include <string.h>

static uint8_t code_in_family(ll_code_family family, unsigned fvh) {
    const uint8_t code = ll_timing_code(fvh & 4U, fvh & 2U, fvh & 1U);
    switch (family) {
    case LL_FAMILY_TASK_0:
        return ll_task_0_code(code);
    case LL_FAMILY_PLAIN_TASK_0:
        return code & (uint8_t)~LL_CODE_TASK;
    default:
        return code;
    }
}

static unsigned fvh_of(uint8_t xy) {
    return xy >> 4 & 7U;
}

ll_code_family ll_code_family_of(uint8_t xy) {
    for (ll_code_family family = LL_FAMILY_STANDARD; family <= LL_FAMILY_PLAIN_TASK_0; family++) {
        if (xy == code_in_family(family, fvh_of(xy))) {
            return family;
        }
    }
    return LL_FAMILY_NONE;
}

/* Data may hold FF 00 00, so the search goes on after the packet. A packet with a flaw may not be
 * as long as it says, and is searched. */
static size_t step_over_packet(ll_reader *reader, const uint8_t *preamble, size_t available) {
    ll_scanner *scanner = &reader->now.scanner;
    const ll_packet_bytes in = {preamble, available};
    ll_packet_reading reading;
    ll_packet_read(&in, reader->options.dialect, scanner->dialect, &reading);
    if (reading.flaw || !reading.packet.dialect) {
        return LL_PREAMBLE_BYTES;
    }
    if (!reading.unusual) {
        scanner->dialect = reading.packet.dialect;
    }
    return reading.packet.length;
}

/* Both preambles hold an FFh, which video never does. */
static bool find_mark(ll_reader *reader, ll_mark *mark) {
    ll_scanner *scanner = &reader->now.scanner;
    const uint8_t *end = ll_reader_at(reader, reader->now.end);
    const size_t margin = reader->now.finishing ? LL_CODE_BYTES - 1 : LL_PACKET_BYTES_MAX;
    while (scanner->position + margin < reader->now.end) {
        const uint8_t *from = ll_reader_at(reader, scanner->position);
        const size_t count = (size_t)(end - from) - margin;
        const uint8_t *at = memchr(from, 0xFF, count);
        scanner->position += at ? (size_t)(at - from) : count;
        if (!at) {
            break;
        }
        if (at[1] == 0x00 && at[2] == 0x00) {
            *mark = (ll_mark){scanner->position, at[3], ll_code_family_of(at[3])};
            scanner->position += LL_CODE_BYTES;
            return true;
        }
        if (at[1] == 0xFF && at > reader->bytes && at[-1] == 0x00) {
            /* The second FFh may begin a code that follows zeros and a stray FFh. */
            const size_t length = step_over_packet(reader, at - 1, (size_t)(end - at) + 1);
            scanner->position += length > LL_PREAMBLE_BYTES ? length - 1 : 1;
        } else {
            scanner->position++;
        }
    }
    return false;
}

const ll_mark *ll_scanner_peek(ll_reader *reader, unsigned index) {
    ll_scanner *scanner = &reader->now.scanner;
    while (scanner->count <= index) {
        ll_mark *next = &scanner->marks[(scanner->first + scanner->count) % LL_MARKS_AHEAD];
        if (scanner->count == LL_MARKS_AHEAD || !find_mark(reader, next)) {
            return NULL;
        }
        scanner->count++;
    }
    return &scanner->marks[(scanner->first + index) % LL_MARKS_AHEAD];
}

void ll_scanner_drop(ll_reader *reader) {
    reader->now.scanner.first++;
    reader->now.scanner.count--;
}

/* The code of that family and H that is at most one bit away, or -1. */
static int correct(uint8_t xy, ll_code_family family, bool h) {
    for (unsigned fvh = h; fvh < 8; fvh += 2) {
        const unsigned wrong_bits = xy ^ code_in_family(family, fvh);
        if ((wrong_bits & (wrong_bits - 1)) == 0) {
            return code_in_family(family, fvh);
        }
    }
    return -1;
}

/* One wrong bit can turn a code into one of another family, so a neighbour has to agree. */
static ll_code_family choose_family(ll_reader *reader, const ll_mark *mark, bool h) {
    const ll_code_family before = reader->now.scanner.family;
    if (mark->family == before && before != LL_FAMILY_NONE) {
        return before;
    }
    if (reader->options.dialect && !ll_reader_allows(reader, LL_QUIRK_TASK_BIT)) {
        return LL_FAMILY_STANDARD;
    }
    if (before == LL_FAMILY_NONE && mark->family != LL_FAMILY_NONE) {
        return mark->family; /* the first code may be the last of its kind */
    }
    const ll_mark *next = ll_scanner_peek(reader, 1);
    const ll_code_family after = next ? next->family : mark->family;
    const bool fits_before = before != LL_FAMILY_NONE && correct(mark->xy, before, h) >= 0;
    if (after != LL_FAMILY_NONE && (after == mark->family || !fits_before)) {
        return after;
    }
    return before != LL_FAMILY_NONE ? before : LL_FAMILY_STANDARD;
}

ll_code ll_scanner_take(ll_reader *reader, bool h, uint64_t line_position) {
    const ll_mark mark = *ll_scanner_peek(reader, 0);
    const ll_code_family family = choose_family(reader, &mark, h);
    const bool is_good = mark.family == family && (bool)(mark.xy & LL_CODE_H) == h;
    const int xy = is_good ? mark.xy : correct(mark.xy, family, h);
    reader->now.scanner.family = family;
    ll_scanner_drop(reader);
    return (ll_code){
        .state = is_good ? LL_CODE_GOOD : (xy >= 0 ? LL_CODE_CORRECTED : LL_CODE_BAD),
        .start = (uint32_t)(mark.position - line_position),
        .xy = mark.xy,
        .task = family == LL_FAMILY_STANDARD,
        .f = xy >= 0 && (xy & LL_CODE_F),
        .v = xy >= 0 && (xy & LL_CODE_V),
    };
}
