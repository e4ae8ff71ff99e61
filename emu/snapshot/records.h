/* The named records that make up most of a snapshot, and the walk over a board's state. */
#ifndef LL_RECORDS_H
#define LL_RECORDS_H

#include "emu/snapshot/state.h"

enum { LL_RECORD_NAME_MAX = 255, LL_STATE_DEPTH_MAX = 12 };

/* Little-endian output that goes on counting when the buffer is full. */
typedef struct ll_packer {
    uint8_t *bytes;
    size_t capacity, length;
} ll_packer;

void ll_pack_integer(ll_packer *packer, uint64_t value, size_t width);
void ll_pack_bytes(ll_packer *packer, const void *bytes, size_t count);

typedef struct ll_unpacker {
    const uint8_t *next, *end;
    bool overran;
} ll_unpacker;

uint64_t ll_unpack_integer(ll_unpacker *unpacker, size_t width);
const uint8_t *ll_unpack_bytes(ll_unpacker *unpacker, uint64_t count); /* NULL on overrun */

typedef enum ll_state_mode { LL_STATE_SAVE, LL_STATE_CHECK, LL_STATE_RESTORE } ll_state_mode;

struct ll_state {
    ll_state_mode mode;
    ll_packer *packer;     /* when saving */
    ll_unpacker records;   /* otherwise: all of them */
    const uint8_t *cursor; /* the record after the last one found, which is usually the next */
    size_t found;
    bool is_damaged;
    char path[LL_RECORD_NAME_MAX + 1];
    size_t depth;
    size_t path_lengths[LL_STATE_DEPTH_MAX];
};

/* False unless the bytes are whole, well-formed records. */
bool ll_records_count(ll_unpacker records, size_t *count);

#endif
