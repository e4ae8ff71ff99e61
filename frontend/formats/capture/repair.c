#include "frontend/formats/capture/repair.h"

#include "frontend/formats/capture/evidence.h"

#include <string.h>

enum { LOOKAHEAD_BYTES = 16, BITS = 8, FLAT_BYTES_MAX = 1 << 16 };

bool repair_moves_bytes(const repair *self) {
    return self->kind >= REPAIR_STRAY_BYTES;
}

/* ---- Undoing ---- */

/* Each step takes some of `left` bytes, adds what they were to `repaired`, and gives how many it
 * took. */

static void put(repairer *self, uint8_t byte) {
    io_buffer *out = &self->repaired;
    if (out->size + 1 < out->capacity) {
        out->data[out->size++] = (char)byte;
    } else {
        io_buffer_add(out, &byte, 1);
    }
}

static size_t copy_byte(repairer *self, const uint8_t *bytes) {
    put(self, *bytes);
    return 1;
}

static size_t undo_late_bits(repairer *self, const uint8_t *bytes, size_t left) {
    if (left > 1) {
        put(self, (uint8_t)((bytes[0] & ~self->how.mask) | (bytes[1] & self->how.mask)));
    }
    return 1;
}

/* A word that the start or the end of the capture cuts becomes zeros, or is left out. */
static size_t undo_word_order(repairer *self, const uint8_t *bytes, size_t left) {
    const unsigned size = self->how.mask < 2 ? 2 : self->how.mask < 4 ? 4 : 8;
    if (self->position < self->how.place) {
        put(self, 0);
        return 1;
    }
    for (unsigned i = 0; i < size && left >= size; i++) {
        put(self, bytes[i ^ self->how.mask]);
    }
    return left >= size ? size : left;
}

static size_t undo_stray_bytes(repairer *self, const uint8_t *bytes, size_t left) {
    const unsigned place = self->how.place, count = self->how.count;
    uint8_t code[CODE_BYTES] = {0};
    for (unsigned i = 0; *bytes == 0xFF && left >= CODE_BYTES + count && i < CODE_BYTES; i++) {
        code[i] = bytes[i < place ? i : i + count];
    }
    if (code[1] != 0 || code[2] != 0 || !is_timing_code(code[3])) {
        return copy_byte(self, bytes);
    }
    io_buffer_add(&self->repaired, code, sizeof code);
    return CODE_BYTES + count;
}

static size_t undo_short_codes(repairer *self, const uint8_t *bytes, size_t left) {
    put(self, *bytes);
    if (left >= 3 && bytes[0] == 0xFF && bytes[1] == 0 && is_timing_code(bytes[2])) {
        put(self, 0);
    }
    return 1;
}

static size_t undo_text_mode(repairer *self, const uint8_t *bytes, size_t left) {
    return left >= 2 && bytes[0] == '\r' && bytes[1] == '\n' ? 1 : copy_byte(self, bytes);
}

static size_t undo_clock(repairer *self, const uint8_t *bytes, size_t left) {
    const bool is_due = (double)self->position - self->how.clock.edge > FLAT_BYTES_MAX;
    if (*bytes != self->last || self->position == 0 || left == 1 || is_due) {
        for (uint64_t i = clock_advance(&self->how.clock, (double)self->position); i > 0; i--) {
            put(self, self->last);
        }
    }
    self->last = *bytes;
    return 1;
}

/* A line that had only its SAV gets the EAV that begins it, with the same F and V. */
static size_t undo_blanking(repairer *self, const uint8_t *bytes, size_t left) {
    if (left < CODE_BYTES || memcmp(bytes, "\xFF\0\0", 3) != 0 || !is_timing_code(bytes[3]) ||
        (self->how.mask == (REPAIR_KEPT_SAV | REPAIR_KEPT_EAV) && !(bytes[3] & CODE_H))) {
        return copy_byte(self, bytes);
    }
    const bool f = bytes[3] & CODE_F, v = bytes[3] & CODE_V;
    io_buffer_add(&self->repaired, (uint8_t[]){0xFF, 0, 0, timing_code(f, v, true)}, CODE_BYTES);
    for (unsigned i = self->how.count + 2 * CODE_BYTES;
         left > CODE_BYTES && i < self->how.line_bytes; i += 2) {
        io_buffer_add(&self->repaired, "\x80\x10", 2);
    }
    if (left > CODE_BYTES && self->how.mask != (REPAIR_KEPT_SAV | REPAIR_KEPT_EAV)) {
        io_buffer_add(&self->repaired, (uint8_t[]){0xFF, 0, 0, timing_code(f, v, false)},
                      CODE_BYTES);
    }
    return CODE_BYTES;
}

static void undo_wires(repairer *self, const uint8_t *bytes, size_t count) {
    uint8_t table[256] = {0};
    for (unsigned byte = 0; byte < sizeof table; byte++) {
        for (unsigned bit = 0; bit < BITS; bit++) {
            table[byte] |= (uint8_t)(((byte ^ self->how.mask) >> self->how.wires[bit] & 1U) << bit);
        }
    }
    io_buffer_add(&self->repaired, bytes, count);
    uint8_t *repaired = (uint8_t *)self->repaired.data;
    for (size_t i = 0; i < count; i++) {
        repaired[i] = table[repaired[i]];
    }
}

const uint8_t *repairer_run(repairer *self, const uint8_t *bytes, size_t *count, bool is_last) {
    static size_t (*const steps[])(repairer *, const uint8_t *, size_t) = {
        [REPAIR_LATE_BITS] = undo_late_bits,     [REPAIR_WORD_ORDER] = undo_word_order,
        [REPAIR_STRAY_BYTES] = undo_stray_bytes, [REPAIR_SHORT_CODES] = undo_short_codes,
        [REPAIR_TEXT_MODE] = undo_text_mode,     [REPAIR_CLOCK] = undo_clock,
        [REPAIR_BLANKING] = undo_blanking};
    if (self->how.kind == REPAIR_NONE) {
        return bytes;
    }
    io_buffer_clear(&self->repaired);
    if (self->how.kind == REPAIR_WIRES) {
        undo_wires(self, bytes, *count);
        return (const uint8_t *)self->repaired.data;
    }
    io_buffer *waiting = &self->waiting;
    io_buffer_add(waiting, bytes, *count);
    size_t at = 0;
    while (at + (is_last ? 0 : LOOKAHEAD_BYTES) < waiting->size) {
        const size_t taken =
            steps[self->how.kind](self, (uint8_t *)waiting->data + at, waiting->size - at);
        at += taken;
        self->position += taken;
    }
    waiting->size -= at;
    memmove(waiting->data, waiting->data + at, waiting->size);
    *count = self->repaired.size;
    return (const uint8_t *)self->repaired.data;
}

void repairer_free(repairer *self) {
    io_buffer_free(&self->waiting);
    io_buffer_free(&self->repaired);
}

/* ---- Words ---- */

static void add_wiring(ll_wiring wiring, io_buffer *text) {
    char words[160];
    ll_wiring_text(&wiring, words, sizeof words);
    io_buffer_print(text, "%s", words);
}

/* "data bit D3 is", or "data bits D3, D5 are". */
static void add_bits(uint8_t mask, io_buffer *text) {
    const bool is_one = !(mask & (mask - 1));
    const char *joint = is_one ? "data bit " : "data bits ";
    for (unsigned bit = 0; bit < BITS; bit++) {
        if (mask >> bit & 1) {
            io_buffer_print(text, "%sD%u", joint, bit);
            joint = ", ";
        }
    }
    io_buffer_print(text, is_one ? " is" : " are");
}

static void describe_order(const uint8_t wires[BITS], io_buffer *text) {
    uint8_t moved[BITS];
    unsigned count = 0, reversed = 0, rotated = 0;
    for (uint8_t bit = 0; bit < (uint8_t)BITS; bit++) {
        moved[count] = bit;
        count += wires[bit] != bit;
        reversed += wires[bit] == BITS - 1 - bit;
        rotated += wires[bit] == (bit + wires[0]) % BITS;
    }
    if (count == 2) {
        add_wiring((ll_wiring){LL_WIRING_SWAPPED, moved[0], moved[1]}, text);
    } else if (count > 0 && (reversed == BITS || rotated == BITS)) {
        add_wiring((ll_wiring){reversed == BITS ? LL_WIRING_REVERSED : LL_WIRING_ROTATED, wires[0]},
                   text);
    }
    for (unsigned i = 0; count > 2 && reversed < BITS && rotated < BITS && i < count; i++) {
        io_buffer_print(text,
                        i == 0 ? "the data bits are mixed up: D%u arrives as D%u" : ", D%u as D%u",
                        moved[i], wires[moved[i]]);
    }
}

static void describe_wires(const repair *self, io_buffer *text) {
    const size_t before = text->size;
    describe_order(self->wires, text);
    io_buffer_print(text, "%s", self->mask && text->size > before ? ", and " : "");
    if (self->mask == 0xFF) {
        add_wiring((ll_wiring){LL_WIRING_INVERTED}, text);
    } else if (self->mask) {
        add_bits(self->mask, text);
        io_buffer_print(text, " inverted");
    }
}

static void describe_word_order(const repair *self, io_buffer *text) {
    static const char *const words[] = {[1] = "the bytes are swapped in 16-bit words",
                                        [2] = "the halves of 32-bit words are swapped",
                                        [3] = "the bytes are reversed in 32-bit words",
                                        [4] = "the halves of 64-bit words are swapped",
                                        [7] = "the bytes are reversed in 64-bit words"};
    io_buffer_print(text, "%s", words[self->mask]);
}

static void describe_blanking(const repair *self, io_buffer *text) {
    const bool has_both = self->mask == (REPAIR_KEPT_SAV | REPAIR_KEPT_EAV);
    io_buffer_print(text, "the lines have %u bytes, without %sblanking",
                    self->count + (has_both ? 2U : 1U) * CODE_BYTES,
                    has_both                        ? ""
                    : self->mask == REPAIR_KEPT_EAV ? "SAV or "
                                                    : "EAV or ");
}

void repair_describe(const repair *self, io_buffer *text) {
    const size_t before = text->size;
    switch (self->kind) {
    case REPAIR_WIRES:
        describe_wires(self, text);
        break;
    case REPAIR_LATE_BITS:
        add_bits(self->mask, text);
        io_buffer_print(text, " a byte late, as when data is taken at the wrong clock edge");
        break;
    case REPAIR_WORD_ORDER:
        describe_word_order(self, text);
        break;
    case REPAIR_STRAY_BYTES:
        io_buffer_print(text,
                        self->count == 1 ? "there is a stray byte" : "there are %u stray bytes",
                        self->count);
        io_buffer_print(text, " inside each timing code, after its byte %u", self->place);
        break;
    case REPAIR_SHORT_CODES:
        io_buffer_print(text, "each timing code lacks one of its two 00h");
        break;
    case REPAIR_TEXT_MODE:
        io_buffer_print(
            text, "there is a stray 0Dh before each 0Ah, as when a file is written in text mode");
        break;
    case REPAIR_CLOCK:
        io_buffer_print(
            text,
            "the bytes were not sampled on the decoder's clock, but %.3f times as fast (%.1f MHz)",
            self->clock.period, 27 * self->clock.period);
        break;
    case REPAIR_BLANKING:
        describe_blanking(self, text);
        break;
    case REPAIR_NONE:
        break;
    }
    io_buffer_print(text, "%s", self->lanes.repeats > 0 && text->size > before ? ", and " : "");
    add_wiring((ll_wiring){.repeats = self->lanes.repeats}, text);
}
