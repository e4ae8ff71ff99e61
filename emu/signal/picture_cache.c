#include "emu/signal/picture_cache.h"

#include "emu/signal/source.h"

#include <string.h>

void ll_picture_cache_join(ll_picture_cache *cache, ll_picture_cache *member) {
    cache->next = member->next ? member->next : member;
    member->next = cache;
}

/* Whether `other` holds planes that the signal's callback may take away. */
static bool borrows_from(const ll_picture_cache *other, const ll_signal *signal) {
    return other->source && other->picture.rows != 0 && other->picture.y != other->copy &&
           other->source->signal.picture == signal->picture &&
           other->source->signal.picture_user == signal->picture_user;
}

static uint8_t *copy_plane(uint8_t *to, const uint8_t **plane, size_t stride, size_t width,
                           unsigned rows) {
    for (size_t row = 0; row < rows; row++) {
        memcpy(to + row * width, *plane + row * stride, width);
    }
    *plane = to;
    return to + rows * width;
}

static void stop_borrowing(ll_picture_cache *cache) {
    if (cache->frame != cache->source->frame) {
        cache->source = NULL;
        return;
    }
    enum { CHROMA_PIXELS = LL_ACTIVE_PIXELS / 2 };
    ll_picture *picture = &cache->picture;
    uint8_t *to = cache->copy;
    to = copy_plane(to, &picture->y, picture->y_stride, LL_ACTIVE_PIXELS, picture->rows);
    to = copy_plane(to, &picture->cb, picture->chroma_stride, CHROMA_PIXELS, picture->rows);
    (void)copy_plane(to, &picture->cr, picture->chroma_stride, CHROMA_PIXELS, picture->rows);
    picture->y_stride = LL_ACTIVE_PIXELS;
    picture->chroma_stride = CHROMA_PIXELS;
}

static ll_picture ask(ll_picture_cache *cache, const ll_source *source) {
    const ll_signal *signal = &source->signal;
    for (const ll_picture_cache *other = cache->next; other && other != cache;
         other = other->next) {
        if (borrows_from(other, signal) && other->frame == source->frame) {
            return other->picture;
        }
    }
    for (ll_picture_cache *other = cache->next; other && other != cache; other = other->next) {
        if (borrows_from(other, signal)) {
            stop_borrowing(other);
        }
    }
    ll_picture picture = {.size = sizeof picture};
    const bool has_planes = signal->picture(signal->picture_user, source->frame, &picture) &&
                            picture.y && picture.cb && picture.cr;
    return has_planes ? picture : (ll_picture){0};
}

const ll_picture *ll_picture_cache_fetch(ll_picture_cache *cache, const ll_source *source) {
    if (cache->source != source || cache->frame != source->frame) {
        cache->picture = ask(cache, source);
        cache->source = source;
        cache->frame = source->frame;
        const unsigned rows = cache->picture.rows;
        const bool fits = ll_standard_lines(source->signal.standard) == 625
                              ? rows == 576
                              : rows == 480 || rows == 486;
        cache->picture.rows = fits ? rows : 0;
    }
    return &cache->picture;
}
