#include "tests/emu/composite/responses.h"

#include "tests/emu/composite/fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_LINE = 30, FRAMES = 9 };

/* As high as the codes allow, so that deep nulls show. */
static const double tone_steps[CURVES] = {6000, 6000, 8500, 3000};

size_t read_plots(plot_point points[PLOT_POINTS_MAX]) {
    static const char *const names[CURVES] = {"ntsc-trap ", "pal-trap ", "chroma ", "peaking "};
    FILE *stream = fopen(LINELOCK_SOURCE "/tests/emu/composite/plots.txt", "r");
    ck_assert_ptr_nonnull(stream);
    size_t count = 0;
    for (char line[200]; count < PLOT_POINTS_MAX && fgets(line, sizeof line, stream);) {
        for (curve each = 0; each < CURVES; each++) {
            if (strncmp(line, names[each], strlen(names[each])) == 0) {
                char *at = line + strlen(names[each]);
                plot_point *point = &points[count++];
                *point = (plot_point){each, (unsigned)strtoul(at, &at, 10),
                                      .is_null = strstr(line, "null")};
                point->mhz = strtod(at, &at);
                point->db = strtod(at, NULL);
            }
        }
    }
    fclose(stream);
    return count;
}

/* The tones are added to the encoder's grey, so that no filter of the encoder's touches them.
 * Chroma's ride on the subcarrier. */
static recording record_tones(ll_standard standard, curve curve, const double mhz[TONES]) {
    ll_signal grey = encoded_signal(standard, LL_PATTERN_FLAT);
    memset(grey.colour, 128, sizeof grey.colour);
    recording samples = record_encoder(grey, FRAMES);
    const size_t clocks = ll_standard_line_clocks(standard);
    const double height = tone_steps[curve];
    for (size_t tone = 0; tone < TONES; tone++) {
        for (size_t clock = 300; clock < clocks - 20; clock++) {
            const double us = (double)clock / LL_CLOCKS_PER_US;
            const double carrier = curve == CHROMA ? sin(2 * M_PI * 315 / 88 * us) : 1;
            const long value = lround(height * carrier * sin(2 * M_PI * mhz[tone] * us));
            for (size_t frame = 0; frame < FRAMES; frame++) {
                int16_t *sample =
                    samples.luma +
                    (frame * ll_standard_lines(standard) + FIRST_LINE - 1 + tone) * clocks + clock;
                *sample = (int16_t)(*sample + value);
            }
        }
    }
    return samples;
}

/* In codes, under a Hann window. */
static double amplitude(const fixture *bench, unsigned line, component which, double mhz) {
    enum { FIRST = 60, PIXELS = 600 };
    double sums[2] = {0};
    double weights = 0;
    for (unsigned x = 0; x < PIXELS; x += which == Y ? 1 : 2) {
        const double weight = pow(sin(M_PI * x / PIXELS), 2);
        const double value = weight * (fixture_pixel(bench, line, FIRST + x, which) - 128);
        sums[0] += value * sin(2 * M_PI * mhz * x / 13.5);
        sums[1] += value * cos(2 * M_PI * mhz * x / 13.5);
        weights += weight;
    }
    return 2 * hypot(sums[0], sums[1]) / weights;
}

void measure_responses(curve curve, bool wideband, responses *out) {
    const ll_standard standard = curve == PAL_TRAP || curve == PEAKING ? LL_PAL : LL_NTSC;
    for (size_t tone = 0; tone < TONES; tone++) {
        out->mhz[tone] = (double)(tone + 4) * (curve == CHROMA ? 0.014 : 0.03);
    }
    recording samples = record_tones(standard, curve, out->mhz);
    ll_signal signal = recording_signal(&samples, LL_CLOCK_HZ);
    signal.standard = standard;
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 4);
    fixture_write(bench, 0x00, curve == PEAKING); /* S-video, which leaves luma whole */
    fixture_write(bench, 0x1A, 0x00);
    /* BT.470: 700 mV from black to white, or 92.5 IRE. Cb and Cr have 256 and 182 codes to that. */
    const double tone_part = tone_steps[curve] / 32.768 / (standard == LL_PAL ? 700 : 660.7);
    for (unsigned choice = 0; choice < CHOICES; choice++) {
        fixture_write(bench, 0x08, (uint8_t)(curve == PEAKING ? choice << 2 : 0x40));
        fixture_write(bench, 0x0E, (uint8_t)choice);
        fixture_write(bench, 0x1B, (uint8_t)(0x10U | (unsigned)wideband << 2 | choice));
        fixture_run(bench, 1.01);
        for (unsigned tone = 0; tone < TONES; tone++) {
            const unsigned line = FIRST_LINE + tone;
            const double mhz = out->mhz[tone];
            const double part = curve == CHROMA ? hypot(amplitude(bench, line, CB, mhz) / 256,
                                                        amplitude(bench, line, CR, mhz) / 182)
                                                : amplitude(bench, line, Y, mhz) / 219;
            out->db[choice][tone] = 20 * log10(part / tone_part + 1e-4);
        }
    }
    fixture_free(bench);
    recording_free(&samples);
}

double response_at(const responses *measured, unsigned choice, double mhz) {
    size_t i = 0;
    while (i + 2 < TONES && measured->mhz[i + 1] < mhz) {
        i++;
    }
    const double *db = measured->db[choice] + i;
    return db[0] +
           (db[1] - db[0]) * (mhz - measured->mhz[i]) / (measured->mhz[i + 1] - measured->mhz[i]);
}
