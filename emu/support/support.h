/* Small helpers that the whole library uses. */
#ifndef LL_SUPPORT_H
#define LL_SUPPORT_H

#include <linelock/types.h>

#define LL_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define LL_NEVER UINT64_MAX

#if defined(__GNUC__)
#define LL_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define LL_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define LL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define LL_NOINLINE __attribute__((noinline))
#else
#define LL_PRINTF(format_index)
#define LL_LIKELY(condition) (condition)
#define LL_UNLIKELY(condition) (condition)
#define LL_NOINLINE
#endif

static inline int32_t ll_min(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t ll_max(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline int32_t ll_clamp(int32_t value, int32_t least, int32_t most) {
    return ll_min(ll_max(value, least), most);
}

/* The low `bits` of `value` as two's complement. */
static inline int32_t ll_signed(uint32_t value, unsigned bits) {
    const uint32_t sign = 1U << (bits - 1);
    return (int32_t)((value & (2 * sign - 1)) ^ sign) - (int32_t)sign;
}

/* Seeded noise without state, so that it is the same however a run is split (SplitMix64). */
static inline uint64_t ll_random(uint64_t seed, uint64_t index) {
    uint64_t x = seed * UINT64_C(0xD1342543DE82EF95) + (index + 1) * UINT64_C(0x9E3779B97F4A7C15);
    x = (x ^ (x >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94D049BB133111EB);
    return x ^ (x >> 31);
}

/* Sine and cosine times 32768, good to 1; a full turn is 2^32. */
int32_t ll_sine(uint32_t phase);
int32_t ll_cosine(uint32_t phase);

/* For public structs that begin with `size`, which may be older or newer than ours. Both are false
 * if the caller's `size` is not set. Members that the other side lacks are zero. */
bool ll_struct_import(void *ours, size_t our_size, const void *theirs);
bool ll_struct_export(void *theirs, const void *ours, size_t our_size);

#endif
