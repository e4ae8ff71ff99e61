/* Recognises wiring mistakes by what they do to the timing codes. */
#include "emu/bt656/reader/reader.h"

#include <stdio.h>

enum { SHIFT_MAX = 3, REPEATS_MAX = 3, CANDIDATES_MAX = 2048, WIRINGS_MAX = 72 };

static uint8_t move_bit(uint8_t byte, unsigned from, unsigned to) {
    return (uint8_t)((byte >> from & 1U) << to);
}

/* What arrives when `byte` is sent. */
static uint8_t through(const ll_wiring *wiring, uint8_t byte) {
    const unsigned bit = wiring->bit & 7U;
    const unsigned other = wiring->other_bit & 7U;
    const unsigned open = wiring->level ? 0xFFU : 0U;
    uint8_t reversed = 0;
    switch (wiring->kind) {
    case LL_WIRING_REVERSED:
        for (unsigned i = 0; i < 8; i++) {
            reversed |= move_bit(byte, i, 7 - i);
        }
        return reversed;
    case LL_WIRING_INVERTED:
        return (uint8_t)~byte;
    case LL_WIRING_SHIFTED_UP:
        return (uint8_t)((unsigned)byte << bit | open >> (8 - bit));
    case LL_WIRING_SHIFTED_DOWN:
        return (uint8_t)(byte >> bit | open << (8 - bit));
    case LL_WIRING_STUCK:
        return (uint8_t)((byte & ~(1U << bit)) | (open & 1U << bit));
    case LL_WIRING_SWAPPED:
        return (uint8_t)((byte & ~(1U << bit | 1U << other)) | move_bit(byte, bit, other) |
                         move_bit(byte, other, bit));
    case LL_WIRING_ROTATED:
        return (uint8_t)((unsigned)byte << bit | (unsigned)byte >> (8 - bit));
    default:
        return byte;
    }
}

bool ll_wiring_loses_bits(const ll_wiring *wiring) {
    return wiring->kind == LL_WIRING_SHIFTED_UP || wiring->kind == LL_WIRING_SHIFTED_DOWN ||
           wiring->kind == LL_WIRING_STUCK;
}

void ll_wiring_invert(const ll_wiring *wiring, uint8_t undo[256]) {
    const bool is_lossy = ll_wiring_loses_bits(wiring);
    for (unsigned byte = 0; byte < 256; byte++) {
        undo[is_lossy ? byte : through(wiring, (uint8_t)byte)] = (uint8_t)byte;
    }
}

/* The likeliest first. */
static size_t list_wirings(ll_wiring *list) {
    size_t count = 0;
    list[count++] = (ll_wiring){.kind = LL_WIRING_STRAIGHT};
    list[count++] = (ll_wiring){.kind = LL_WIRING_REVERSED};
    list[count++] = (ll_wiring){.kind = LL_WIRING_INVERTED};
    for (uint8_t level = 0; level < 2; level++) {
        for (uint8_t bit = 1; bit <= (uint8_t)SHIFT_MAX; bit++) {
            list[count++] = (ll_wiring){LL_WIRING_SHIFTED_UP, bit, 0, level};
            list[count++] = (ll_wiring){LL_WIRING_SHIFTED_DOWN, bit, 0, level};
        }
        for (uint8_t bit = 0; bit < 8; bit++) {
            list[count++] = (ll_wiring){LL_WIRING_STUCK, bit, 0, level};
        }
    }
    for (uint8_t apart = 1; apart < 8; apart++) {
        for (uint8_t bit = apart; bit < 8; bit++) {
            list[count++] = (ll_wiring){LL_WIRING_SWAPPED, (uint8_t)(bit - apart), bit};
        }
    }
    for (uint8_t bit = 1; bit < 8; bit++) {
        list[count++] = (ll_wiring){LL_WIRING_ROTATED, bit};
    }
    return count;
}

/* Under any of these wirings a code is A B B X, where A and B differ in most bits. */
typedef struct candidate {
    size_t index;
    uint8_t ones, zeros, xy;
} candidate;

typedef struct candidates {
    candidate of[CANDIDATES_MAX];
    size_t count;
} candidates;

static bool is_preamble_pair(uint8_t ones, uint8_t zeros) {
    unsigned same = 0;
    for (unsigned bits = (uint8_t) ~(ones ^ zeros); bits; bits &= bits - 1) {
        same++;
    }
    return same <= SHIFT_MAX && ((zeros & ~ones) == 0 || ones == 0x00);
}

static void collect(const uint8_t *bytes, size_t count, size_t stride, candidates *found) {
    found->count = 0;
    for (size_t i = 0; i + 3 * stride < count && found->count < CANDIDATES_MAX; i += stride) {
        const uint8_t zeros = bytes[i + stride];
        if (zeros == bytes[i + 2 * stride] && zeros != bytes[i] &&
            is_preamble_pair(bytes[i], zeros)) {
            found->of[found->count++] =
                (candidate){i / stride, bytes[i], zeros, bytes[i + 3 * stride]};
        }
    }
}

/* How many valid codes follow one of the other kind within a line. Codes of task 0 count for less,
 * since a lost top bit makes them too. */
static size_t score(const candidates *found, const ll_wiring *wiring) {
    enum { SAV = 1, EAV = 2, LINE_BYTES_MAX = 4096, BLANKING_BYTES_MIN = 8 };
    uint8_t kinds[256] = {0};
    uint8_t weights[256] = {0};
    for (unsigned xy = 0; xy < 256; xy++) {
        const ll_code_family family = ll_code_family_of((uint8_t)xy);
        const bool is_standard = family == LL_FAMILY_STANDARD;
        if (is_standard || (family != LL_FAMILY_NONE && wiring->kind <= LL_WIRING_REVERSED)) {
            kinds[through(wiring, (uint8_t)xy)] |= xy & LL_CODE_H ? EAV : SAV;
            weights[through(wiring, (uint8_t)xy)] = is_standard ? 2 : 1;
        }
    }
    const uint8_t ones = through(wiring, 0xFF);
    const uint8_t zeros = through(wiring, 0x00);
    const candidate *last = NULL;
    size_t points = 0;
    for (const candidate *next = found->of; next < found->of + found->count; next++) {
        if (next->ones == ones && next->zeros == zeros && kinds[next->xy]) {
            const size_t distance = last ? next->index - last->index : 0;
            if (last && (kinds[last->xy] | kinds[next->xy]) == (SAV | EAV) &&
                distance >= BLANKING_BYTES_MIN && distance < LINE_BYTES_MAX) {
                points += weights[next->xy];
            }
            last = next;
        }
    }
    return points;
}

/* Nearly every byte equals its neighbour, at one phase or the other. */
static bool is_doubled(const uint8_t *bytes, size_t count) {
    size_t changes[2] = {0, 0};
    for (size_t i = 1; i < count; i++) {
        changes[i % 2] += bytes[i] != bytes[i - 1];
    }
    return changes[0] <= changes[1] / 1024 || changes[1] <= changes[0] / 1024;
}

bool ll_wiring_find(const uint8_t *bytes, size_t count, ll_wiring *wiring) {
    ll_wiring list[WIRINGS_MAX];
    const size_t wirings = list_wirings(list);
    size_t best = 0;
    *wiring = list[0];
    for (size_t stride = 1; stride <= REPEATS_MAX + 1; stride++) {
        for (size_t lane = 0; lane < (stride == 2 ? 2U : 1U) && lane < count; lane++) {
            candidates found;
            collect(bytes + lane, count - lane, stride, &found);
            for (size_t i = 0; i < wirings && found.count > 0; i++) {
                const size_t points = score(&found, &list[i]);
                /* A less likely wiring has to explain clearly more than a few damaged codes. */
                if (points > best + best / 16 + (best > 0 ? 4 : 0) &&
                    (points > 4 || (stride == 1 && i == 0))) {
                    best = points;
                    *wiring = list[i];
                    wiring->repeats = (uint8_t)(stride - 1);
                }
            }
        }
        if (best > 0 && wiring->repeats == 0 && best > count / 1024) {
            break; /* a code or more in every line */
        }
    }
    if (wiring->repeats == 1 && !is_doubled(bytes, count)) {
        wiring->repeats = 0;
        wiring->interleaved = true;
    }
    return best > 0;
}

static int describe_bits(const ll_wiring *wiring, char *text, size_t capacity) {
    switch (wiring->kind) {
    case LL_WIRING_REVERSED:
        return snprintf(text, capacity, "the data bits are reversed: D0 arrives as D7");
    case LL_WIRING_INVERTED:
        return snprintf(text, capacity, "the data bits are inverted");
    case LL_WIRING_SHIFTED_UP:
        return snprintf(text, capacity, "the data bits are shifted up by %u: D0 arrives as D%u",
                        wiring->bit, wiring->bit);
    case LL_WIRING_SHIFTED_DOWN:
        return snprintf(text, capacity, "the data bits are shifted down by %u: D%u arrives as D0",
                        wiring->bit, wiring->bit);
    case LL_WIRING_STUCK:
        return snprintf(text, capacity, "data bit D%u is stuck at %u", wiring->bit, wiring->level);
    case LL_WIRING_SWAPPED:
        return snprintf(text, capacity, "data bits D%u and D%u are swapped", wiring->bit,
                        wiring->other_bit);
    case LL_WIRING_ROTATED:
        return snprintf(text, capacity, "the data bits are shifted round: D0 arrives as D%u",
                        wiring->bit);
    default:
        return snprintf(text, capacity, "%s", "");
    }
}

size_t ll_wiring_text(const ll_wiring *wiring, char *text, size_t capacity) {
    char bits[80];
    const char *joint = describe_bits(wiring, bits, sizeof bits) > 0 ? ", and " : "";
    if (wiring->repeats == 0) {
        return (size_t)snprintf(text, capacity, "%s", bits);
    }
    if (wiring->repeats == 1) {
        return (size_t)snprintf(text, capacity,
                                "%s%severy byte is doubled, as when both clock edges are sampled",
                                bits, joint);
    }
    return (size_t)snprintf(text, capacity,
                            "%s%severy byte comes %u times: the capture clock is "
                            "too fast",
                            bits, joint, wiring->repeats + 1U);
}
