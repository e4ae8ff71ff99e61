/* Brings a sample rate into the library's range, by doubling it or by dividing it. */
#ifndef FORMATS_SAMPLES_RATE_CHANGE_H
#define FORMATS_SAMPLES_RATE_CHANGE_H

#include <stddef.h>
#include <stdint.h>

enum { RATE_CHANGE_TAPS_MAX = 64 };

typedef struct rate_change {
    unsigned up, down; /* at least one of them is 1 */
    size_t tap_count;
    int16_t taps[RATE_CHANGE_TAPS_MAX]; /* in 16384ths; when doubling, of the samples in between */
} rate_change;

/* Returns the new rate. */
uint32_t rate_change_init(rate_change *change, uint32_t rate_hz);

/* Stores up to `count` samples from number `first` on, and returns how many. */
typedef size_t rate_change_source(void *user, uint64_t first, size_t count, int16_t *samples);

/* The same at the new rate, from a source at the old. */
size_t rate_change_read(const rate_change *change, rate_change_source *source, void *user,
                        uint64_t first, size_t count, int16_t *samples);

#endif
