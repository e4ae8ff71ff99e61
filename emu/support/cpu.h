/* The choice between scalar and vector kernels. Both give the same bits. */
#ifndef LL_CPU_H
#define LL_CPU_H

#include <stdbool.h>

/* With LL_HAVE_AVX2, a function marked LL_AVX2 may use <immintrin.h>; call it only when the
 * `vector` flag that came from ll_cpu_has_avx2() is set. */
#if defined(__GNUC__) && defined(__x86_64__) && !defined(LL_PORTABLE)
#define LL_HAVE_AVX2 1
#define LL_AVX2 __attribute__((target("avx2")))
#else
#define LL_HAVE_AVX2 0
#endif

static inline bool ll_cpu_has_avx2(void) {
#if LL_HAVE_AVX2
    return __builtin_cpu_supports("avx2") != 0;
#else
    return false;
#endif
}

#endif
