/* Program RAM behind 7Eh and 8Eh. What goes in can be read back; it never runs. */
#ifndef LL_TVP_PATCH_H
#define LL_TVP_PATCH_H

#include "emu/board/model.h"

enum { TVP_PATCH_BYTES = 16384 };

typedef struct ll_tvp_patch {
    bool is_loaded;
    uint16_t pointer; /* one past the end once a download has run over */
    uint8_t bytes[TVP_PATCH_BYTES];
} ll_tvp_patch;

void ll_tvp_patch_write(ll_tvp_patch *patch, ll_chip *chip, uint8_t byte);
uint8_t ll_tvp_patch_peek(const ll_tvp_patch *patch);

/* After a read. */
void ll_tvp_patch_advance(ll_tvp_patch *patch);

void ll_tvp_patch_state(ll_state *state, ll_tvp_patch *patch);

#endif
