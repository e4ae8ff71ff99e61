/* The choice between scalar and vector kernels. All give the same bits. */
#ifndef LL_CPU_H
#define LL_CPU_H

#include <stdbool.h>

/* With LL_HAVE_AVX2, a function marked LL_AVX2 may use <immintrin.h>; call it only when the
 * `vector` flag that came from ll_cpu_has_avx2() is set. */
#if defined(__GNUC__) && defined(__x86_64__) && !defined(LL_PORTABLE)
#define LL_HAVE_AVX2 1
#define LL_AVX2 __attribute__((target("avx2")))
#define LL_AVX512 __attribute__((target("avx512f,avx512bw,avx512vbmi")))
#else
#define LL_HAVE_AVX2 0
#endif

/* Before a short loop in a kernel, whose counting would cost as much as its work. */
#if defined(__GNUC__)
#define LL_UNROLL _Pragma("GCC unroll 48")
#else
#define LL_UNROLL
#endif

/* A wide store that straddles two cache lines costs double. A model's state begins on one. */
enum { LL_CACHE_LINE_BYTES = 64 };

static inline bool ll_cpu_has_avx2(void) {
#if LL_HAVE_AVX2
    return __builtin_cpu_supports("avx2") != 0;
#else
    return false;
#endif
}

/* Only the picture controls and the scaler have AVX-512 kernels, marked LL_AVX512. */
typedef enum ll_kernel_width { LL_SCALAR, LL_256_BITS, LL_512_BITS } ll_kernel_width;

static inline ll_kernel_width ll_cpu_kernel_width(void) {
#if LL_HAVE_AVX2
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi")) {
        return LL_512_BITS;
    }
#endif
    return ll_cpu_has_avx2() ? LL_256_BITS : LL_SCALAR;
}

#endif
