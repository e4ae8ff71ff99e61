/* The kernels against their plain C reference, and that against the C library. */
#include "tests/emu/composite/kernel_cases.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>

TEST_EACH(the_kernels_agree_with_the_reference_on_any_operands, 2) {
    const ll_kernels *kernels = ll_kernels_for(_i == 1 && ll_cpu_has_avx2());
    for (uint64_t seed = 0; seed < 600; seed++) {
        ck_assert_int_eq(first_difference(kernels, seed), -1);
    }
}

TEST(the_oscillator_and_the_angles_are_true) {
    enum { SAMPLES = LL_OSCILLATOR_COUNT_MAX, STEP = 0x2A098ACB, PHASE = 0x12345678 };
    int16_t sines[SAMPLES];
    int16_t cosines[SAMPLES];
    ll_plain_kernels()->oscillate(sines, cosines, SAMPLES, PHASE, STEP);
    double worst = 0;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        const double angle = 2 * M_PI * (PHASE + i * STEP) / 0x1p32;
        worst = fmax(worst, hypot(sines[i] - 32768 * sin(angle), cosines[i] - 32768 * cos(angle)));
        sines[i] /= 4;
        cosines[i] /= 4;
    }
    ck_assert_double_le(worst, 40);

    int16_t angles[SAMPLES];
    int16_t sizes[SAMPLES];
    ll_plain_kernels()->angles(angles, sizes, (ll_quadrature){cosines, sines}, SAMPLES);
    for (uint32_t i = 0; i < SAMPLES; i++) {
        ck_assert_int_le(abs((int16_t)((uint32_t)angles[i] - ((PHASE + i * STEP) >> 16))), 20);
        ck_assert_double_eq_tol(sizes[i], 8192 * 1.647, 30);
    }
}
