/* Cheap looks at a capture, which say what repairs are worth a trial. */
#include "frontend/formats/capture/diagnosis.h"
#include "frontend/formats/capture/evidence.h"

#include <string.h>

enum { BITS = 8, FITS_MAX = 48, CHANGES_MAX = 8192, GLANCE_BYTES = 1 << 15, LOST_BITS_MAX = 3 };

/* ---- Wires ---- */

/* Whatever the wires do, a code arrives as A B B X, where A and B differ in all but lost bits. */
typedef struct code_census {
    uint8_t ones, zeros;
    size_t count;
    size_t endings[256];
    uint8_t blanking[2]; /* as it follows a code; both 0 if it was not seen */
} code_census;

/* Blanking lies on one side of a code, which tells it from a picture that happens to match. */
static bool has_code_shape(const uint8_t *at, size_t stride, bool is_lossless) {
    const uint8_t differ = at[0] ^ at[stride];
    return at[stride] == at[2 * stride] &&
           (is_lossless ? differ == 0xFF : __builtin_popcount(differ) >= BITS - LOST_BITS_MAX) &&
           ((at[4 * stride] == at[6 * stride] && at[5 * stride] == at[7 * stride]) ||
            (*(at - stride) == *(at - 3 * stride) && *(at - 2 * stride) == *(at - 4 * stride)));
}

static code_census count_codes(const uint8_t *bytes, size_t count, size_t stride,
                               bool is_lossless) {
    uint32_t *pairs = io_alloc(1 << 16, sizeof *pairs);
    unsigned commonest = 0;
    for (size_t i = 4 * stride; i + 7 * stride < count; i += stride) {
        if (has_code_shape(bytes + i, stride, is_lossless)) {
            const unsigned pair = (unsigned)bytes[i] << BITS | bytes[i + stride];
            /* Ones that stay ones and zeros that stay zeros are the likelier. */
            pairs[pair] += is_lossless || (bytes[i + stride] & ~bytes[i]) == 0;
            commonest = pairs[pair] > pairs[commonest] ? pair : commonest;
        }
    }
    free(pairs);
    code_census found = {(uint8_t)(commonest >> BITS), (uint8_t)commonest};
    for (size_t i = 4 * stride; commonest != 0 && i + 7 * stride < count; i += stride) {
        if (bytes[i] == found.ones && bytes[i + stride] == found.zeros &&
            bytes[i + 2 * stride] == found.zeros) {
            found.count++;
            found.endings[bytes[i + 3 * stride]]++;
            const uint8_t chroma = bytes[i + 4 * stride], luma = bytes[i + 5 * stride];
            if (found.blanking[0] == found.blanking[1] && chroma == bytes[i + 6 * stride] &&
                luma == bytes[i + 7 * stride] &&
                is_blanking_pair(chroma ^ found.zeros, luma ^ found.zeros)) {
                memcpy(found.blanking, (uint8_t[]){chroma, luma}, sizeof found.blanking);
            }
        }
    }
    return found;
}

static uint8_t through_wires(const uint8_t wires[BITS], unsigned byte) {
    unsigned arrived = 0;
    for (unsigned bit = 0; bit < BITS; bit++) {
        arrived |= (byte >> bit & 1U) << wires[bit];
    }
    return (uint8_t)arrived;
}

/* A scaler's codes of task 0 may be among them, with either kind of protection; and a few bad ones.
 */
static bool explains_codes(const code_census *codes, const repair *how) {
    static const uint8_t task_bits[] = {0x00, 0x80, 0x8E};
    if (codes->blanking[0] != codes->blanking[1] &&
        (through_wires(how->wires, 0x90) != (codes->blanking[0] ^ codes->blanking[1]))) {
        return false;
    }
    size_t valid = 0;
    for (unsigned i = 0; i < 8 * IO_COUNT(task_bits); i++) {
        const uint8_t xy = timing_code(i & 4U, i & 2U, i & 1U) ^ task_bits[i / 8];
        valid += codes->endings[through_wires(how->wires, xy) ^ how->mask];
    }
    return valid >= codes->count - codes->count / 64;
}

static void consider(const code_census *codes, const repair *how, repair_list *list) {
    if (explains_codes(codes, how)) {
        *IO_PUSH(list) = *how;
    }
}

static void swap_wires(repair *how, unsigned a, unsigned b) {
    const uint8_t kept = how->wires[a];
    how->wires[a] = how->wires[b];
    how->wires[b] = kept;
}

/* Every order of the wires from `first` on. Only one that leaves no code invalid is kept. */
static void consider_all_orders(const code_census *codes, repair *how, unsigned first,
                                repair_list *list) {
    size_t valid = 0;
    for (unsigned fvh = 0; first == BITS && fvh < 8; fvh++) {
        valid +=
            codes->endings[through_wires(how->wires, timing_code(fvh & 4U, fvh & 2U, fvh & 1U)) ^
                           how->mask];
    }
    if (valid == codes->count && list->count < FITS_MAX) {
        *IO_PUSH(list) = *how;
    }
    for (unsigned bit = first; bit < BITS; bit++) {
        swap_wires(how, first, bit);
        consider_all_orders(codes, how, first + 1, list);
        swap_wires(how, first, bit);
    }
}

void suspect_wires(const uint8_t *bytes, size_t count, ll_wiring lanes, repair_list *list) {
    const size_t stride = (lanes.repeats + 1U) * (lanes.interleaved ? 2U : 1U);
    const code_census codes = count_codes(bytes, count, stride, true);
    const repair straight = {REPAIR_WIRES, {0, 1, 2, 3, 4, 5, 6, 7}, codes.zeros, .lanes = lanes};
    if (codes.count < 2) {
        return;
    }
    repair how = straight;
    if (straight.mask != 0) {
        consider(&codes, &straight, list);
    }
    for (unsigned turn = 0; turn < BITS; turn++) {
        for (unsigned bit = 0; bit < BITS; bit++) {
            how.wires[bit] = (uint8_t)(turn == 0 ? BITS - 1 - bit : (bit + turn) % BITS);
        }
        consider(&codes, &how, list);
    }
    for (unsigned apart = 1; apart < BITS; apart++) {
        for (unsigned bit = apart; bit < BITS; bit++) {
            how = straight;
            swap_wires(&how, bit - apart, bit);
            consider(&codes, &how, list);
        }
    }
    /* It takes all eight codes to tell any order from every other. */
    unsigned kinds = 0;
    for (size_t xy = 0; xy < IO_COUNT(codes.endings); xy++) {
        kinds += codes.endings[xy] > 0;
    }
    if (kinds == 8) {
        how = straight;
        repair_list orders = {0};
        consider_all_orders(&codes, &how, 0, &orders);
        for (size_t i = 0; i < orders.count; i++) {
            if (memcmp(orders.items[i].wires, straight.wires, BITS) != 0) {
                *IO_PUSH(list) = orders.items[i];
            }
        }
        free(orders.items);
    }
}

/* ---- Lost bits ---- */

static size_t count_explained(const code_census *codes, int shift, uint8_t lost) {
    bool is_counted[256] = {false};
    size_t explained = 0;
    for (unsigned fvh = 0; fvh < 8; fvh++) {
        const unsigned xy = timing_code(fvh & 4U, fvh & 2U, fvh & 1U);
        const uint8_t arrived =
            (uint8_t)(((shift < 0 ? xy >> -shift : xy << shift) & ~lost) | (codes->zeros & lost));
        explained += is_counted[arrived] ? 0 : codes->endings[arrived];
        is_counted[arrived] = true;
    }
    return explained;
}

static void describe_stuck_bits(uint8_t lost, uint8_t levels, io_buffer *text) {
    for (uint8_t bit = 0; bit < (uint8_t)BITS; bit++) {
        if (lost >> bit & 1) {
            char words[80];
            ll_wiring_text(&(ll_wiring){LL_WIRING_STUCK, bit, 0, levels >> bit & 1U}, words,
                           sizeof words);
            io_buffer_print(text, "%s%s", lost & ((1U << bit) - 1) ? " and " : "", words);
        }
    }
}

/* The lost bits must be the same in every byte, but for a floating port's. */
void describe_lost_bits(const uint8_t *bytes, size_t count, io_buffer *text) {
    const code_census codes = count_codes(bytes, count, 1, false);
    const uint8_t lost = (uint8_t) ~(codes.ones ^ codes.zeros);
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        others += bytes[i] != 0 && ((bytes[i] ^ codes.zeros) & lost) != 0;
    }
    if (codes.count < 2 || lost == 0 || others > 0) {
        return;
    }
    const int places = __builtin_popcount(lost);
    const int shift = lost == (1U << places) - 1             ? places
                      : lost == (uint8_t)(0xFF00U >> places) ? -places
                                                             : 0;
    const size_t needed = codes.count - codes.count / 16;
    if (count_explained(&codes, 0, lost) >= needed) {
        describe_stuck_bits(lost, codes.zeros, text);
    }
    if (shift != 0 && count_explained(&codes, shift, lost) >= needed) {
        char words[80];
        ll_wiring_text(&(ll_wiring){shift > 0 ? LL_WIRING_SHIFTED_UP : LL_WIRING_SHIFTED_DOWN,
                                    (uint8_t)places},
                       words, sizeof words);
        io_buffer_print(text, "%s%s", text->size > 0 ? ", or " : "", words);
    }
}

/* In the eight codes, no two bits are always alike; a picture has more values still. */
void describe_tied_bits(const uint8_t *bytes, size_t count, io_buffer *text) {
    enum { VALUES_MIN = 32 };
    bool is_seen[256] = {false};
    unsigned values = 0;
    for (size_t i = 0; i < count; i++) {
        values += !is_seen[bytes[i]];
        is_seen[bytes[i]] = true;
    }
    for (unsigned a = 0; a < BITS && values >= VALUES_MIN; a++) {
        for (unsigned b = a + 1; b < BITS; b++) {
            unsigned pairs = 0; /* a bit for each of their four levels */
            for (unsigned byte = 0; byte < 256; byte++) {
                pairs |= (unsigned)is_seen[byte] << (2 * (byte >> a & 1U) + (byte >> b & 1U));
            }
            if (pairs == 9) {
                io_buffer_print(text, "%sdata bits D%u and D%u have the same level in every byte",
                                text->size > 0 ? ", and " : "", a, b);
            }
        }
    }
}

/* ---- Bytes ---- */

/* Those that follow one of the other kind, as EAV and SAV do. */
static size_t count_plain_codes(const uint8_t *bytes, size_t count) {
    size_t codes = 0;
    uint8_t last = 0;
    const uint8_t *end = bytes + count;
    for (const uint8_t *at = bytes;
         (at = memchr(at, 0xFF, (size_t)(end - at))) && end - at >= CODE_BYTES; at++) {
        if (at[1] == 0 && at[2] == 0 && is_timing_code(at[3])) {
            codes += !last || ((last ^ at[3]) & CODE_H);
            last = at[3];
        }
    }
    return codes;
}

/* Keeps a repair that makes more codes of a few lines than they had, or finds strays in all of
 * them. */
static void glance(const uint8_t *bytes, size_t count, repair how, repair_list *list) {
    repairer trial = {how};
    size_t repaired_count = count;
    const uint8_t *repaired = repairer_run(&trial, bytes, &repaired_count, true);
    const size_t codes = count_plain_codes(repaired, repaired_count);
    const bool has_removed = how.kind == REPAIR_STRAY_BYTES && codes >= 2 &&
                             4 * (count - repaired_count) > 3 * codes * how.count;
    if (has_removed || codes > count_plain_codes(bytes, count) + 1) {
        *IO_PUSH(list) = how;
    }
    repairer_free(&trial);
}

/* With some bits late, FF 00 00 arrives as their opposite, those bits, and 00h. */
static uint8_t find_late_bits(const uint8_t *bytes, size_t count) {
    size_t votes[256] = {0};
    uint8_t likeliest = 0;
    for (size_t i = 2; i < count; i++) {
        const uint8_t late = bytes[i - 1];
        votes[late] += late != 0 && late != 0xFF && bytes[i] == 0 && (bytes[i - 2] | late) == 0xFF;
        likeliest = votes[late] > votes[likeliest] ? late : likeliest;
    }
    return likeliest;
}

static void suspect_clock(const uint8_t *bytes, size_t count, repair_list *list) {
    const double least_ratio = 1.05;
    data_change *changes = io_alloc(CHANGES_MAX, sizeof *changes);
    size_t found = 0;
    for (size_t i = 1; i < count && found < CHANGES_MAX; i++) {
        if (bytes[i] != bytes[i - 1]) {
            changes[found++] = (data_change){(double)i, bytes[i]};
        }
    }
    const recovered_clock clock = clock_recover(changes, found);
    if (clock.period > least_ratio) {
        *IO_PUSH(list) = (repair){REPAIR_CLOCK, .clock = clock};
    }
    free(changes);
}

/* From the first three codes, which are of one kind or have nothing between EAV and SAV. */
static void suspect_blanking(const uint8_t *bytes, size_t count, repair_list *list) {
    static const unsigned line_bytes[] = {1728, 1716};
    const uint8_t *codes[3] = {NULL}, *at = bytes;
    for (size_t i = 0; i < IO_COUNT(codes); i++) {
        at = codes[i] = memmem(at, count - (size_t)(at - bytes), "\xFF\0\0", 3);
        if (!at || (at += CODE_BYTES) > bytes + count) {
            return;
        }
    }
    const size_t gaps[] = {(size_t)(codes[1] - codes[0]) - CODE_BYTES,
                           (size_t)(codes[2] - codes[1]) - CODE_BYTES};
    const bool has_both = gaps[0] == 0 || gaps[1] == 0;
    const size_t width = gaps[0] > gaps[1] ? gaps[0] : gaps[1];
    if (width % 4 != 0 || width > 2 * LL_ACTIVE_PIXELS ||
        (!has_both && (codes[0][3] ^ codes[1][3]) & CODE_H)) {
        return;
    }
    const uint8_t kept = has_both               ? REPAIR_KEPT_SAV | REPAIR_KEPT_EAV
                         : codes[0][3] & CODE_H ? REPAIR_KEPT_EAV
                                                : REPAIR_KEPT_SAV;
    for (size_t i = 0; i < IO_COUNT(line_bytes); i++) {
        *IO_PUSH(list) = (repair){REPAIR_BLANKING, .mask = kept, .count = (unsigned)width,
                                  .line_bytes = line_bytes[i]};
    }
}

void suspect_bytes(const uint8_t *bytes, size_t count, repair_list *list) {
    static const uint8_t word_orders[][2] = {
        {1, 2}, {3, 4}, {2, 4}, {7, 8}, {4, 8}}; /* mask, bytes */
    enum { STRAY_BYTES_MAX = 4, ALIGNMENT = 8 };
    size_t first = 0;
    while (first + ALIGNMENT < count && memcmp(bytes + first, bytes + first + 1, ALIGNMENT) == 0) {
        first += ALIGNMENT;
    }
    const uint8_t *start = bytes + first;
    const size_t few = count - first < GLANCE_BYTES ? count - first : GLANCE_BYTES;
    for (size_t i = 0; i < IO_COUNT(word_orders); i++) {
        for (unsigned place = 0; place < word_orders[i][1]; place++) {
            glance(start, few,
                   (repair){REPAIR_WORD_ORDER, .mask = word_orders[i][0], .place = place}, list);
        }
    }
    for (unsigned strays = 1; strays <= STRAY_BYTES_MAX; strays++) {
        for (unsigned place = 1; place < CODE_BYTES; place++) {
            glance(start, few, (repair){REPAIR_STRAY_BYTES, .place = place, .count = strays}, list);
        }
    }
    glance(start, few, (repair){REPAIR_SHORT_CODES}, list);
    glance(start, few, (repair){REPAIR_LATE_BITS, .mask = find_late_bits(start, few)}, list);
    suspect_clock(bytes, count, list);
    suspect_blanking(bytes, count, list);
}
