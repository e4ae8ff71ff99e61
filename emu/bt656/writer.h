/* Writing into one line of a stream. Whatever falls outside the line is left out, so that codes
 * and packets can straddle two lines and be written from both. */
#ifndef LL_WRITER_H
#define LL_WRITER_H

#include "emu/bt656/codes.h"

typedef struct ll_line_bytes {
    uint8_t *bytes;
    int32_t clocks;
} ll_line_bytes;

/* 80h on even clocks and 10h on odd ones, from `from` up to `to`. */
void ll_put_blanking(ll_line_bytes line, int32_t from, int32_t to);

void ll_put_level(ll_line_bytes line, int32_t from, int32_t to, uint8_t level);
void ll_put_bytes(ll_line_bytes line, int32_t at, const uint8_t *bytes, size_t count);

/* FF 00 00 `code`. */
static inline void ll_put_code(ll_line_bytes line, int32_t at, uint8_t code) {
    if (at >= 0 && at + LL_CODE_BYTES <= line.clocks) {
        line.bytes[at] = 0xFF;
        line.bytes[at + 1] = line.bytes[at + 2] = 0;
        line.bytes[at + 3] = code;
    } else if (at > -LL_CODE_BYTES && at < line.clocks) {
        ll_put_bytes(line, at, (const uint8_t[]){0xFF, 0, 0, code}, LL_CODE_BYTES);
    }
}

#endif
