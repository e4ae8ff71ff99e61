/* The encoder's waveform, measured against the standards' own figures. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/fixture.h"

#include <complex.h>
#include <linelock/composite.h>
#include <math.h>

enum { LINE = 100 };

static const double volt = 32768;
static const double ntsc_ire = 32768.0 / 140;

/* BT.470 table 2. */
static const double subcarriers_hz[STANDARDS] = {
    [LL_PAL] = 4433618.75,    [LL_NTSC] = 3579545.45,     [LL_PAL_M] = 3575611.89,
    [LL_PAL_NC] = 3582056.25, [LL_NTSC_443] = 4433618.75,
};

static size_t sample_at(ll_standard standard, unsigned line, double us) {
    const size_t sync_clock = ll_standard_lines(standard) == 525 ? 32 : 24;
    return (line - 1) * ll_standard_line_clocks(standard) + sync_clock + (size_t)(us * 27);
}

/* The phasor at a frequency, under a Hann window: A sin(wt + p) gives A at angle p. */
static double complex tone(const int16_t *samples, size_t first, size_t count, double hz) {
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double window = 1 - cos(2 * M_PI * (double)i / (double)count);
        const double phase = 2 * M_PI * hz * (double)(first + i) / LL_CLOCK_HZ;
        sum += window * samples[first + i] * (sin(phase) + I * cos(phase));
    }
    return 2 * sum / (double)count;
}

static double level(const int16_t *samples, size_t first, size_t count) {
    return cimag(tone(samples, first, count, 0)) / 2;
}

static double degrees(double complex phasor) {
    return fmod(carg(phasor) * 180 / M_PI + 360, 360);
}

TEST(ntsc_colours_have_the_levels_and_phases_of_smpte_170m) {
    /* 100 % yellow, cyan, green and magenta. */
    static const struct {
        uint8_t codes[3];
        double luma_ire, chroma_ire, degrees;
    } colours[] = {{{210, 16, 146}, 89.46, 82.76, 167.1},
                   {{170, 166, 16}, 72.34, 116.98, 283.5},
                   {{145, 54, 34}, 61.80, 109.23, 240.7},
                   {{106, 202, 222}, 45.70, 109.23, 60.7}};
    for (size_t i = 0; i < IO_COUNT(colours); i++) {
        ll_signal signal = encoded_signal(LL_NTSC, LL_PATTERN_FLAT);
        for (size_t j = 0; j < 3; j++) {
            signal.colour[j] = colours[i].codes[j];
        }
        recording samples = record_encoder(signal, 1);
        const double hz = subcarriers_hz[LL_NTSC];
        const size_t picture = sample_at(LL_NTSC, LINE, 20);
        const double complex burst = tone(samples.luma, sample_at(LL_NTSC, LINE, 5.6), 52, hz);
        const double complex chroma = tone(samples.luma, picture, 512, hz);
        ck_assert_double_eq_tol(level(samples.luma, picture, 512) / ntsc_ire, colours[i].luma_ire,
                                0.3);
        ck_assert_double_eq_tol(2 * cabs(chroma) / ntsc_ire, colours[i].chroma_ire, 0.6);
        ck_assert_double_eq_tol(degrees(-chroma / burst), colours[i].degrees, 0.6);
        ck_assert_double_eq_tol(2 * cabs(burst) / ntsc_ire, 40, 0.5);
        ck_assert_double_eq_tol(level(samples.luma, sample_at(LL_NTSC, LINE, 1), 64) / ntsc_ire,
                                -40, 0.1);
        recording_free(&samples);
    }
}

TEST_EACH(the_burst_keeps_its_frequency_and_swings_only_in_pal, STANDARDS) {
    const ll_standard standard = (ll_standard)_i;
    recording samples = record_encoder(encoded_signal(standard, LL_PATTERN_BARS), 1);
    if (standard == LL_SECAM) {
        /* The rest frequencies, by turns: each holds its phase across the porch. */
        for (unsigned line = LINE; line < LINE + 4; line++) {
            const double hz = line % 2 != 0 ? 4406250 : 4250000;
            const double complex early = tone(samples.luma, sample_at(standard, line, 6.2), 40, hz);
            const double complex late = tone(samples.luma, sample_at(standard, line, 7.8), 40, hz);
            ck_assert_double_eq_tol(degrees(-late / early), 180, 2);
            /* BT.470's bell makes them 214 and 167 mV from peak to peak. */
            ck_assert_double_eq_tol(2 * cabs(late) / volt, line % 2 != 0 ? 0.214 : 0.167, 0.005);
        }
    } else {
        const bool swings = standard != LL_NTSC && standard != LL_NTSC_443;
        const double hz = subcarriers_hz[standard];
        const double complex first = tone(samples.luma, sample_at(standard, LINE, 5.9), 44, hz);
        for (unsigned line = LINE + 1; line < LINE + 100; line += 7) {
            const double complex burst = tone(samples.luma, sample_at(standard, line, 5.9), 44, hz);
            const double turn = fabs(carg(burst / first)) * 180 / M_PI;
            ck_assert_double_eq_tol(turn, swings && (line - LINE) % 2 != 0 ? 90 : 0, 1);
        }
    }
    recording_free(&samples);
}

TEST(pal_leaves_out_the_bursts_that_bt470_does) {
    recording samples = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 3);
    /* Before fields 2, 3, 4 and 5, in lines from the start. */
    static const unsigned gaps[][2] = {
        {310, 318}, {622, 625 + 5}, {625 + 311, 625 + 319}, {625 + 623, 1250 + 6}};
    for (size_t i = 0; i < IO_COUNT(gaps); i++) {
        for (unsigned line = gaps[i][0] - 2; line <= gaps[i][1] + 2; line++) {
            const double complex burst =
                tone(samples.luma, sample_at(LL_PAL, line, 5.9), 44, subcarriers_hz[LL_PAL]);
            const bool is_gap = line >= gaps[i][0] && line <= gaps[i][1];
            ck_assert_double_eq_tol(2 * cabs(burst) / volt, is_gap ? 0 : 0.3, 0.01);
        }
    }
    recording_free(&samples);
}

TEST(noise_has_the_level_asked_for) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_FLAT);
    recording quiet = record_encoder(signal, 1);
    signal.noise_mv = 70;
    recording noisy = record_encoder(signal, 1);
    double power = 0;
    for (size_t i = 0; i < quiet.count; i++) {
        power += pow(noisy.luma[i] - quiet.luma[i], 2);
    }
    ck_assert_double_eq_tol(sqrt(power / (double)quiet.count) / volt, 0.070, 0.001);
    recording_free(&quiet);
    recording_free(&noisy);
}

TEST(any_split_gives_the_same_samples) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_MOVING);
    signal.s_video = true;
    signal.noise_mv = 10;
    signal.jitter_clocks = 64;
    signal.delay_clocks = 5000;
    recording whole = record_encoder(signal, 4);
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        enum { MOST = 9000 };
        int16_t luma[MOST];
        int16_t chroma[MOST];
        const size_t first = test_random_below(&seed, i < 20 ? MOST : (uint32_t)whole.count - MOST);
        const size_t count = test_random_below(&seed, MOST);
        ck_assert_int_eq(ll_encode(&signal, first, count, luma, chroma), LL_OK);
        ck_assert_bytes_eq(luma, whole.luma + first, count * sizeof *luma);
        ck_assert_bytes_eq(chroma, whole.chroma + first, count * sizeof *chroma);
    }
    recording_free(&whole);
}

TEST(the_encoder_refuses_what_it_cannot_encode) {
    int16_t luma[1];
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    ck_assert_int_eq(ll_encode(NULL, 0, 1, luma, NULL), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_encode(&signal, 0, 1, NULL, NULL), LL_BAD_ARGUMENT);
    ck_assert_int_eq(ll_encode(&signal, UINT64_MAX, 1, luma, NULL), LL_BAD_ARGUMENT);
    signal.s_video = true;
    ck_assert_int_eq(ll_encode(&signal, 0, 1, luma, NULL), LL_BAD_ARGUMENT);
    signal = recording_signal(&(recording){0}, LL_CLOCK_HZ);
    ck_assert_int_eq(ll_encode(&signal, 0, 1, luma, NULL), LL_BAD_ARGUMENT);
}
