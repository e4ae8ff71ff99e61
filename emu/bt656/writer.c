#include "emu/bt656/writer.h"

#include "emu/support/support.h"

#include <string.h>

#define PAIRS_4(a, b) a, b, a, b, a, b, a, b

void ll_put_blanking(ll_line_bytes line, int32_t from, int32_t to) {
    enum { CHUNK = 32 };
    static const uint8_t blanking[CHUNK + 1] = {
        PAIRS_4(LL_BLANK_CHROMA, LL_BLANK_LUMA), PAIRS_4(LL_BLANK_CHROMA, LL_BLANK_LUMA),
        PAIRS_4(LL_BLANK_CHROMA, LL_BLANK_LUMA), PAIRS_4(LL_BLANK_CHROMA, LL_BLANK_LUMA),
        LL_BLANK_CHROMA};
    const int32_t first = ll_max(from, 0);
    const int32_t end = ll_min(to, line.clocks);
    if (end - first < CHUNK) {
        for (int32_t at = first; at < end; at++) {
            line.bytes[at] = blanking[at & 1];
        }
        return;
    }
    /* Copies of a fixed size become plain stores; the last one overlaps. */
    uint8_t chunk[CHUNK];
    memcpy(chunk, blanking + (first & 1), CHUNK);
    int32_t at = first;
    for (; at + 4 * CHUNK <= end; at += 4 * CHUNK) {
        for (size_t i = 0; i < 4; i++) {
            memcpy(line.bytes + at + i * CHUNK, chunk, CHUNK);
        }
    }
    for (; at < end - CHUNK; at += CHUNK) {
        memcpy(line.bytes + at, chunk, CHUNK);
    }
    memcpy(line.bytes + end - CHUNK, blanking + (end & 1), CHUNK);
}

void ll_put_level(ll_line_bytes line, int32_t from, int32_t to, uint8_t level) {
    const int32_t first = ll_max(from, 0);
    const int32_t end = ll_min(to, line.clocks);
    if (first < end) {
        memset(line.bytes + first, level, (size_t)(end - first));
    }
}

void ll_put_bytes(ll_line_bytes line, int32_t at, const uint8_t *bytes, size_t count) {
    const int32_t first = ll_max(at, 0);
    const int32_t end = ll_min(at + (int32_t)count, line.clocks);
    if (first < end) {
        memcpy(line.bytes + first, bytes + (first - at), (size_t)(end - first));
    }
}
