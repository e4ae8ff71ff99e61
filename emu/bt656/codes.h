/* The protected bytes of a BT.656 stream. */
#ifndef LL_CODES_H
#define LL_CODES_H

#include <linelock/types.h>

enum {
    LL_CODE_BYTES = 4, /* FF 00 00 XY */
    LL_CODE_TASK = 0x80,
    LL_CODE_F = 0x40,
    LL_CODE_V = 0x20,
    LL_CODE_H = 0x10,
    LL_BLANK_CHROMA = 0x80,
    LL_BLANK_LUMA = 0x10,
    LL_VIDEO_LEAST = 1, /* 00h and FFh are kept for synchronisation */
    LL_VIDEO_MOST = 254,
};

/* XY. Each flag flips its own bit and the protection bits that it enters:
 * P3 = V ^ H, P2 = F ^ H, P1 = F ^ V, P0 = F ^ V ^ H. */
static inline uint8_t ll_timing_code(bool f, bool v, bool h) {
    return (uint8_t)(LL_CODE_TASK ^ f * (LL_CODE_F | 0x7) ^ v * (LL_CODE_V | 0xB) ^
                     h * (LL_CODE_H | 0xD));
}

/* The same code for task 0 of VESA VIP: the top bit is clear, and P3 to P1 take it in. */
static inline uint8_t ll_task_0_code(uint8_t code) {
    return code ^ 0x8EU;
}

/* A word of an 8-bit ancillary packet: six bits, their even parity, and its inverse. */
static inline uint8_t ll_parity_word(unsigned value) {
    const unsigned bits = value & 0x3FU;
    const unsigned is_odd = 0x6996U >> ((bits ^ bits >> 4) & 15U) & 1U;
    return (uint8_t)(bits | (is_odd ? 0x40U : 0x80U));
}

#endif
