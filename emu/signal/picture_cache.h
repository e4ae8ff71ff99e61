/* The last answer of a channel's picture callback. Not part of the state.
 *
 * A callback may keep a single frame and serve several channels, so its next answer can take away
 * planes that another channel is still showing. The caches of a board therefore form a ring: they
 * share one answer while they want the same frame, and one that is left behind takes a copy. */
#ifndef LL_PICTURE_CACHE_H
#define LL_PICTURE_CACHE_H

#include "emu/signal/patterns.h"

enum { LL_PICTURE_BYTES_MAX = 576 * 2 * LL_ACTIVE_PIXELS };

struct ll_source;

typedef struct ll_picture_cache {
    const struct ll_source *source; /* NULL when empty */
    uint64_t frame;
    ll_picture picture;            /* no rows for black */
    struct ll_picture_cache *next; /* in the ring; NULL for a cache that stands alone */
    uint8_t *copy;                 /* LL_PICTURE_BYTES_MAX, for a cache in a ring */
    ll_pattern_cache pattern;
} ll_picture_cache;

/* Puts `cache` into the ring that `member` is in. They may be the same. */
void ll_picture_cache_join(ll_picture_cache *cache, ll_picture_cache *member);

/* The picture of the source's present frame. Valid until the next call for any cache of the ring.
 */
const ll_picture *ll_picture_cache_fetch(ll_picture_cache *cache, const struct ll_source *source);

#endif
