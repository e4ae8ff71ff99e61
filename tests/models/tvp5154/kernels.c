/* The scaler's kernels, beyond the settings that this chip gives them. */
#include "emu/pixels/average.h"
#include "emu/pixels/resampler.h"
#include "emu/support/cpu.h"
#include "tests/support/test.h"

static ll_resampler plan;
static ll_padded_row row;

static bool suits_the_vector_kernel(const int16_t *weights) {
    int sum = 0;
    int negative = 0;
    bool fits = true;
    for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
        sum += weights[tap];
        negative -= weights[tap] < 0 ? weights[tap] : 0;
        fits &= weights[tap] <= LL_POLYPHASE_UNITY &&
                weights[tap] + weights[tap ^ 4] <= LL_POLYPHASE_UNITY;
    }
    return fits && sum == LL_POLYPHASE_UNITY && negative <= 48;
}

TEST(every_low_pass_has_unit_gain_and_no_more_taps_than_asked) {
    for (unsigned taps = 2; taps <= LL_POLYPHASE_TAPS; taps++) {
        for (unsigned band = 1; band <= 256; band++) {
            ll_polyphase filter;
            ll_polyphase_low_pass(&filter, taps, band);
            for (size_t phase = 0; phase < LL_POLYPHASE_PHASES; phase++) {
                unsigned used = 0;
                for (size_t tap = 0; tap < LL_POLYPHASE_TAPS; tap++) {
                    used += filter.weights[phase][tap] != 0;
                }
                if (used > taps || !suits_the_vector_kernel(filter.weights[phase])) {
                    ck_abort_msg("%u taps, band %u, phase %zu", taps, band, phase);
                }
            }
        }
    }
}

TEST(the_full_band_at_whole_steps_only_shifts) {
    uint64_t seed = 1;
    test_random_bytes(&seed, &row, sizeof row);
    ll_row_pad(&row);
    ll_polyphase filter;
    ll_polyphase_low_pass(&filter, 8, 256);
    ll_resampler_plan(&plan, &(ll_resampling){&filter, &filter, -2 * LL_RESAMPLER_PIXEL,
                                              LL_RESAMPLER_PIXEL, 720});
    uint8_t got[1440];
    uint8_t wanted[1440];
    ll_resample(&plan, &row, &(ll_controls){.luma_most = 255, .chroma_most = 255},
                ll_cpu_kernel_width(), got);
    for (size_t x = 0; x < 720; x++) {
        const size_t from = x < 2 ? 0 : x - 2;
        wanted[2 * x] = (x % 2 == 0 ? row.cb : row.cr)[from / 2];
        wanted[2 * x + 1] = row.y[from];
    }
    ck_assert_bytes_eq(got, wanted, sizeof got);
}

/* Every other row is all 00h and FFh, which drives the sums to their limits. */
static void fill_harshly(uint64_t *seed, uint8_t *bytes, size_t count) {
    test_random_bytes(seed, bytes, count);
    for (size_t i = test_random_below(seed, 2) * count; i < count; i++) {
        bytes[i] = bytes[i] < 128 ? 0 : 255;
    }
}

TEST(the_resamplers_agree_at_any_ratio_and_offset) {
    uint64_t seed = 2;
    for (int i = 0; i < 500; i++) {
        fill_harshly(&seed, (uint8_t *)&row, sizeof row);
        ll_row_pad(&row);
        ll_polyphase filter;
        ll_polyphase_low_pass(&filter, 2 + test_random_below(&seed, 7),
                              1 + test_random_below(&seed, 400));
        const int32_t start = (int32_t)test_random_below(&seed, 1U << 21) - (1 << 20);
        const int32_t step = i % 3 == 0 ? 2 * LL_RESAMPLER_PIXEL
                                        : (int32_t)test_random_below(&seed, 1U << (17 + i % 5));
        ll_resampler_plan(&plan,
                          &(ll_resampling){&filter, &filter, start, step,
                                           test_random_below(&seed, i % 3 == 0 ? 370 : 900)});
        const ll_controls limits = {.luma_least = 1,
                                    .luma_most = 254,
                                    .chroma_least = 16,
                                    .chroma_most = 240,
                                    .chroma_flip = (uint8_t)(i % 2 * 0x80)};
        uint8_t bytes[LL_512_BITS + 1][2 * LL_RESAMPLER_PIXELS_MAX] = {{0}};
        for (ll_kernel_width width = LL_SCALAR; width <= ll_cpu_kernel_width(); width++) {
            ll_resample(&plan, &row, &limits, width, bytes[width]);
            ck_assert_bytes_eq(bytes[width], bytes[LL_SCALAR], sizeof bytes[0]);
        }
    }
}

TEST_EACH(an_average_is_the_rounded_weighted_mean, (size_t)ll_cpu_kernel_width() + 1) {
    uint64_t seed = 3;
    const ll_kernel_width width = (ll_kernel_width)_i;
    for (int round = 0; round < 100; round++) {
        ll_row_buffer in[3];
        ll_row_planes rows[3];
        for (size_t i = 0; i < 3; i++) {
            fill_harshly(&seed, (uint8_t *)&in[i], sizeof in[i]);
            rows[i] = (ll_row_planes){in[i].y, in[i].cb, in[i].cr};
        }
        unsigned weights[3] = {test_random_below(&seed, 256)};
        weights[1] = test_random_below(&seed, 256 - weights[0]);
        weights[2] = 256 - weights[0] - weights[1];
        ll_row_sums sums = {0};
        ll_average_finish(&sums, &rows[0], 256, weights[0], width, &row);
        ll_average_add(&sums, &rows[1], weights[1], width);
        ll_average_finish(&sums, &rows[2], weights[2], 0, width, &row);
        ll_row_buffer wanted;
        for (size_t i = 0; i < sizeof wanted; i++) {
            unsigned sum = 128;
            for (size_t k = 0; k < 3; k++) {
                sum += ((const uint8_t *)&in[k])[i] * weights[k];
            }
            ((uint8_t *)&wanted)[i] = (uint8_t)(sum / 256);
        }
        ll_padded_row padded;
        ll_row_pad_copy(&padded, (ll_row_planes){wanted.y, wanted.cb, wanted.cr});
        ck_assert_bytes_eq(&row, &padded, sizeof row);
    }
}
