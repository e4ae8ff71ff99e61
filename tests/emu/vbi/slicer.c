/* Waveforms and the slicer, line by line. */
#include "emu/support/cpu.h"
#include "tests/emu/vbi/fixture.h"
#include "tests/emu/vbi/noise.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>

/* The two RAM tables, and the slicer's own description of the format's service. */
enum { SETUPS = 3 };

static ll_slicer_setup setup_for(unsigned format, unsigned which) {
    ll_slicer_setup setup = fixture_setup((fixture_table)(which % 2), format);
    ck_assert(which < 2 || ll_slicer_for_service(ll_vdp_formats[format].service,
                                                 fixture_raster(format), &setup));
    return setup;
}

TEST_EACH(every_service_survives_level_timing_and_rate_errors, FIXTURE_FORMATS) {
    const unsigned format = (unsigned)_i;
    const int32_t ppm = ll_vdp_formats[format].service == LL_SERVICE_VITC ? 20000 : 1000;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    for (unsigned which = 0; which < SETUPS; which++) {
        const ll_slicer_setup setup = setup_for(format, which);
        for (int32_t n = 0; n <= 200; n++) {
            ll_vbi_line data = fixture_format_payload(format, (uint64_t)n);
            if (n % 50 == 0) {
                memset(data.data, 0, sizeof data.data);
            }
            data.timing_error_ns = 6 * n - 600;
            data.level_error_percent = n * 7 % 101 - 50;
            data.rate_error_ppm = (n % 3 - 1) * ppm;
            fixture_draw(&data, fixture_raster(format), samples);
            ck_assert_msg(fixture_slices(&setup, samples, &data), "set-up %u, line %d", which, n);
        }
    }
}

/* Formats that differ only in their line system are so alike that one slices the other. Prints a
 * figure of docs/vbi.md. */
TEST(a_format_finds_next_to_nothing_in_another_service) {
    unsigned lines = 0;
    unsigned found = 0;
    for (unsigned format = 0; format < FIXTURE_FORMATS; format++) {
        const ll_slicer_setup setup = fixture_setup(FIXTURE_CURRENT_TABLE, format);
        for (unsigned n = 0; n < 200 * FIXTURE_FORMATS; n++) {
            const unsigned other = n % FIXTURE_FORMATS;
            const ll_service service = ll_vdp_formats[other].service;
            if (other == format ||
                (service == ll_vdp_formats[format].service && service != LL_SERVICE_TELETEXT_B)) {
                continue;
            }
            const ll_vbi_line data = fixture_format_payload(other, n);
            uint8_t samples[LL_LINE_CLOCKS_MAX];
            fixture_draw(&data, fixture_raster(other), samples);
            lines++;
            found += ll_slice(&setup, samples, &(ll_sliced){0});
        }
    }
    printf("false packets in %u lines of other services: %u\n", lines, found);
    ck_assert_uint_le(found, lines / 5000);
}

/* Stripes of random level and width, from a clock to 10 us: harder than any real picture. */
static void draw_stripes(uint8_t *samples, uint64_t *state) {
    const uint32_t widest = 2U << test_random_below(state, 8);
    for (unsigned clock = 288; clock < 1716;) {
        const uint8_t level = (uint8_t)(LL_LEVEL_BLANKING + test_random_below(state, 141));
        for (uint32_t left = 1 + test_random_below(state, widest); left > 0 && clock < 1716;
             left--) {
            samples[clock++] = level;
        }
    }
}

/* Prints the figures of docs/vbi.md. */
TEST(false_packets_are_rare) {
    enum { LINES = 10000 };
    ll_slicer_setup setups[FIXTURE_FORMATS];
    for (unsigned format = 0; format < FIXTURE_FORMATS; format++) {
        setups[format] = fixture_setup(FIXTURE_CURRENT_TABLE, format);
    }
    uint64_t state = 1;
    for (int is_picture = 0; is_picture < 2; is_picture++) {
        unsigned found[FIXTURE_FORMATS] = {0};
        for (unsigned n = 0; n < LINES; n++) {
            uint8_t samples[LL_LINE_CLOCKS_MAX];
            memset(samples, LL_LEVEL_BLANKING, sizeof samples);
            if (is_picture) {
                draw_stripes(samples, &state);
            } else {
                add_noise(samples, sizeof samples, (int)(n % 500), n % 2 == 0 ? 1 : 3, n);
            }
            for (unsigned format = 0; format < FIXTURE_FORMATS; format++) {
                found[format] += ll_slice(&setups[format], samples, &(ll_sliced){0});
            }
        }
        printf("false packets in %d lines of %s, by format:", LINES,
               is_picture ? "stripes" : "noise");
        for (unsigned format = 0; format < FIXTURE_FORMATS; format++) {
            printf(" %u", found[format]);
            ck_assert_uint_le(found[format], LINES / 1000);
        }
        printf("\n");
    }
}

static unsigned half_height_clock(const uint8_t *samples, unsigned from, int height) {
    while (2 * (samples[from] - LL_LEVEL_BLANKING) < height) {
        from++;
    }
    return from;
}

TEST(waveforms_have_their_standard_place_and_height) {
    /* CTA-608-E table 2; EN 300 706 section 6; EN 300 294; EN 300 231; IEC 61880. */
    static const struct {
        unsigned format, start_ns;
        int level_mv;
    } facts[] = {
        {7, 10500, 357}, {1, 10200, 462}, {8, 11000, 500}, {12, 12500, 500}, {9, 11200, 500}};
    for (size_t i = 0; i < LL_COUNT(facts); i++) {
        const ll_raster *raster = fixture_raster(facts[i].format);
        const ll_vbi_line data = fixture_format_payload(facts[i].format, 1);
        uint8_t samples[LL_LINE_CLOCKS_MAX];
        fixture_draw(&data, raster, samples);
        int height = 0;
        for (size_t clock = 0; clock < sizeof samples; clock++) {
            height = ll_max(height, samples[clock] - LL_LEVEL_BLANKING);
        }
        ck_assert_int_le(abs(height * LL_LEVEL_STEP_MV - facts[i].level_mv), LL_LEVEL_STEP_MV);
        ck_assert_double_eq_tol(half_height_clock(samples, 0, height) - raster->sync_clock,
                                facts[i].start_ns * 0.027 + 0.5, 0.75);
    }
}

TEST_EACH(waveforms_keep_below_7_mhz, FIXTURE_FORMATS) {
    enum { FIRST = 200, COUNT = 1540 };
    const ll_vbi_line data = fixture_format_payload((unsigned)_i, 3);
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    fixture_draw(&data, fixture_raster((unsigned)_i), samples);
    double all = 0;
    double above = 0;
    for (unsigned bin = 1; bin < COUNT / 2; bin++) {
        /* Goertzel's recurrence. */
        const double factor = 2 * cos(2 * M_PI * bin / COUNT);
        double last = 0;
        double before = 0;
        for (unsigned i = 0; i < COUNT; i++) {
            const double next = samples[FIRST + i] + factor * last - before;
            before = last;
            last = next;
        }
        const double power = last * last + before * before - factor * last * before;
        all += power;
        above += bin * 27 > 7 * COUNT ? power : 0;
    }
    ck_assert_double_lt(above, all / 500);
}

TEST(sampled_lines_of_any_rate_and_level_are_sliced) {
    static const uint32_t rates_hz[] = {17734475, 27000000, 28636363, 35468950};
    const ll_vbi_line sent = fixture_format_payload(1, 5);
    const ll_slicer_setup setup = fixture_setup(FIXTURE_CURRENT_TABLE, 1);
    for (size_t r = 0; r < LL_COUNT(rates_hz); r++) {
        /* The waveform from first principles: sine-squared pulses, a card's levels. */
        uint8_t values[2048];
        for (size_t i = 0; i < sizeof values; i++) {
            const double at = (7e-6 + (double)i / rates_hz[r] - 10.3e-6) * 6937500 - 0.5;
            double level = 0;
            for (int bit = ll_max((int)floor(at), 0); bit <= at + 1 && bit < 360; bit++) {
                const int byte = bit < 16 ? 0x55 : bit < 24 ? 0x27 : sent.data[bit / 8 - 3];
                level += (byte >> bit % 8 & 1) * pow(cos(M_PI / 2 * (at - bit)), 2);
            }
            values[i] = (uint8_t)(30 + 0.66 * 200 * level);
        }
        const ll_vbi_line raw = {sizeof raw, LL_SERVICE_RAW,
                                 .samples = {values, sizeof values, rates_hz[r], 7000, 30, 230}};
        uint8_t samples[LL_LINE_CLOCKS_MAX];
        fixture_draw(&raw, &ll_raster_625, samples);
        ck_assert(fixture_slices(&setup, samples, &sent));
    }
}

static bool slice_both_ways(ll_slicer_setup setup, const uint8_t *samples) {
    ll_sliced plain = {0};
    ll_sliced vector = {0};
    const bool found = ll_slice(&setup, samples, &plain);
    setup.vector = ll_cpu_has_avx2();
    ck_assert(ll_slice(&setup, samples, &vector) == found);
    ck_assert(plain.first_clock == vector.first_clock && plain.end_clock == vector.end_clock);
    ck_assert_bytes_eq(vector.data, plain.data, sizeof plain.data);
    return found;
}

TEST(any_line_and_any_slot_are_safe_and_the_kernels_agree) {
    uint64_t state = 7;
    ll_vdp vdp = {0};
    unsigned found = 0;
    for (unsigned n = 0; n < 5000; n++) {
        const unsigned format = n % FIXTURE_FORMATS;
        const ll_raster *raster = fixture_raster(format);
        ll_vbi_line data;
        test_random_bytes(&state, &data, sizeof data);
        data.service = n % 3 == 0 ? LL_SERVICE_CUSTOM : ll_vdp_formats[format].service;
        data.count %= 70;
        data.custom = (ll_vbi_custom){data.custom.rate_hz % 9500000, data.custom.start_ns % 70000,
                                      data.custom.lead_in, data.custom.lead_in_bits % 34};
        data.rate_error_ppm /= 1 << n % 31;
        data.timing_error_ns /= 1 << n % 29;
        uint8_t samples[LL_LINE_CLOCKS_MAX];
        fixture_draw(&data, raster, samples);
        ck_assert_uint_eq(samples[raster->sync_clock + 126], 4);
        ck_assert_uint_eq(samples[raster->line_clocks], LL_LEVEL_BLANKING);

        if (n % 50 == 0) {
            fixture_read_table(FIXTURE_CURRENT_TABLE, vdp.cram);
        }
        test_random_bytes(&state,
                          vdp.cram + vdp_slot_address(format) + test_random_below(&state, 11), 1);
        vdp_slot slot;
        if (ll_vdp_cram_slot(&vdp, format, raster, &slot)) {
            add_noise(samples, sizeof samples, (int)(n % 100), 1, n);
            found += slice_both_ways(slot.setup, samples);
        }
    }
    ck_assert_uint_gt(found, 100);
}
