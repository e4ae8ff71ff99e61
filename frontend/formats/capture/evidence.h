/* How much the values of eight wires look like a video port, without knowing their clock. */
#ifndef FORMATS_CAPTURE_EVIDENCE_H
#define FORMATS_CAPTURE_EVIDENCE_H

#include <stdbool.h>
#include <stdint.h>

enum { CODE_BYTES = 4, CODE_F = 0x40, CODE_V = 0x20, CODE_H = 0x10 };

/* The last byte of a timing code, by table 2 of BT.656. */
static inline uint8_t timing_code(bool f, bool v, bool h) {
    return (uint8_t)(0x80 ^ f * (CODE_F | 0x7) ^ v * (CODE_V | 0xB) ^ h * (CODE_H | 0xD));
}

static inline bool is_timing_code(uint8_t xy) {
    return xy == timing_code(xy & CODE_F, xy & CODE_V, xy & CODE_H);
}

/* Blanking is 80h and 10h by turns. However the wires are swapped or inverted, one then rises as
 * another falls, and the rest are all low or all high. */
static inline bool is_blanking_pair(uint8_t a, uint8_t b) {
    const unsigned rising = b & ~a & 0xFFU, falling = a & ~b & 0xFFU;
    return rising && falling && !(rising & (rising - 1)) && !(falling & (falling - 1)) &&
           ((a & b) == 0 || (a | b) == 0xFF);
}

/* Starts as zeros. */
typedef struct port_evidence {
    uint32_t recent; /* the last four values, the newest in the low byte */
    uint64_t changes;
    uint64_t codes;        /* FFh, 00h, XY */
    uint64_t preambles;    /* FFh, 00h */
    uint64_t blanks;       /* 10h, 80h, 10h */
    uint64_t alternations; /* of blanking under any wiring */
} port_evidence;

/* An analyser may catch the wires as they change, so one stray value may follow FFh. Gives whether
 * the value ends a code. */
static inline bool port_evidence_add(port_evidence *self, uint8_t value) {
    const uint8_t last = (uint8_t)self->recent, earlier = (uint8_t)(self->recent >> 8);
    if (value == last) {
        return false;
    }
    const bool is_code = last == 0 && is_timing_code(value) &&
                         (earlier == 0xFF || (uint8_t)(self->recent >> 16) == 0xFF);
    self->changes++;
    self->codes += is_code;
    self->preambles += value == 0 && last == 0xFF;
    self->blanks +=
        value == 0x10 && last == 0x80 && (earlier == 0x10 || (uint8_t)(self->recent >> 16) == 0x10);
    self->alternations += value == earlier && self->recent >> 16 == (self->recent & 0xFFFF) &&
                          is_blanking_pair(last, value);
    self->recent = self->recent << 8 | value;
    return is_code;
}

#endif
