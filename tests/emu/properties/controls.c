/* The picture-control kernels, against each other and against the manual's formulas. */
#include "emu/pixels/controls.h"
#include "emu/signal/patterns.h"
#include "emu/support/cpu.h"
#include "emu/support/support.h"
#include "tests/emu/board/fixture.h"

#include <math.h>

TEST(all_kernels_agree_on_any_controls_and_any_bytes) {
    uint64_t dice = 1;
    for (int round = 0; round < 3000; round++) {
        ll_row_buffer row;
        ll_controls controls;
        test_random_bytes(&dice, &row, sizeof row);
        test_random_bytes(&dice, &controls, sizeof controls);
        controls.luma_least /= 2;
        controls.chroma_least /= 2;
        controls.luma_most |= 0x80;
        controls.chroma_most |= 0x80;
        ll_controls_set_chroma(&controls,
                               (int32_t)test_random_below(&dice, 2 * LL_CHROMA_UNITY + 1),
                               test_random(&dice));
        if (round % 4 == 0) { /* neutral controls have a kernel of their own */
            controls.luma_gain = LL_LUMA_UNITY;
            controls.luma_offset &= LL_LUMA_UNITY - 1;
            ll_controls_set_chroma(&controls, LL_CHROMA_UNITY, 0);
        }
        uint8_t scalar[LL_ACTIVE_CLOCKS];
        uint8_t vector[LL_ACTIVE_CLOCKS];
        ll_controls_apply(&controls, ll_row_planes_of(&row), LL_SCALAR, scalar);
        for (ll_kernel_width width = LL_256_BITS; width <= ll_cpu_kernel_width(); width++) {
            ll_controls_apply(&controls, ll_row_planes_of(&row), width, vector);
            ck_assert_bytes_eq(vector, scalar, sizeof scalar);
        }
    }
}
END_TEST

TEST(the_integer_sine_is_within_one_of_the_c_librarys) {
    for (uint64_t phase = 0; phase <= UINT32_MAX; phase += 1000003) {
        const double wanted = 32768 * sin((double)phase / 4294967296.0 * 2 * acos(-1));
        ck_assert_double_eq_tol(ll_sine((uint32_t)phase), wanted, 1.0);
    }
}
END_TEST

static bool give_row(void *user, uint64_t frame, ll_picture *picture) {
    (void)frame;
    const ll_row_buffer *row = user;
    *picture = (ll_picture){sizeof *picture, 576, row->y, row->cb, row->cr, 0, 0};
    return true;
}

static double limited(double code) {
    return fmin(fmax(code, 1), 254);
}

/* SLES209E pp.37, 38, in floating point. */
TEST(a_tvp5150_follows_the_manuals_formulas) {
    uint64_t dice = 2;
    ll_row_buffer row;
    test_random_bytes(&dice, &row, sizeof row);
    const fixture r =
        fixture_new("tvp5150am1", &(ll_signal){.picture = give_row, .picture_user = &row});
    fixture_write(r, 0x03, 0x09);
    fixture_lock(r);
    for (int round = 0; round < 100; round++) {
        uint8_t values[4]; /* brightness, saturation, hue, contrast */
        test_random_bytes(&dice, values, sizeof values);
        ck_assert_int_eq(ll_i2c_write(r.board, 0x5C, 0x09, values, sizeof values), LL_OK);
        uint8_t line[1728];
        fixture_run_to(r, 100, 0);
        ll_run(r.chip, line, sizeof line);
        const uint8_t *got = line + 288;
        const double angle = (int8_t)values[2] / 128.0 * acos(-1);
        const double cosine = cos(angle) * values[1] / 128;
        const double sine = sin(angle) * values[1] / 128;
        double luma_error = 0;
        double chroma_error = 0;
        for (size_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
            const size_t pair = x / 2;
            const double cb = row.cb[pair] - 128;
            const double cr = row.cr[pair] - 128;
            const double luma = 125.5 + (row.y[x] - 125.5) * values[3] / 128 + values[0] - 128;
            const double chroma =
                128 + (x % 2 == 0 ? cb * cosine - cr * sine : cb * sine + cr * cosine);
            luma_error = fmax(luma_error, fabs(got[2 * x + 1] - limited(luma)));
            chroma_error = fmax(chroma_error, fabs(got[2 * x] - limited(chroma)));
        }
        ck_assert_double_le(luma_error, 0.5);
        ck_assert_double_le(chroma_error, 0.6);
    }
    ll_board_free(r.board);
}
END_TEST
