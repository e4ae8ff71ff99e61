/* The composite video encoder, on its own. docs/composite.md describes its signal. */
#ifndef LINELOCK_COMPOSITE_H
#define LINELOCK_COMPOSITE_H

#include <linelock/signal.h>

LL_BEGIN_DECLS

/* Stores samples of `signal` as LL_SIGNAL_ENCODED would send it, from number `first` on: 27 million
 * a second, with blanking at 0 and 32768 to the volt. Sample 0 is the first clock of line 1.
 * `chroma` is needed only for S-video. Any split gives the same samples, but each call takes a few
 * microseconds to find its place, so ask for a field or more at a time. */
LL_API ll_result ll_encode(const ll_signal *signal, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma);

LL_END_DECLS

#endif
