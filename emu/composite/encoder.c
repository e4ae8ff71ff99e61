#include "emu/composite/encoder.h"

#include "emu/composite/levels.h"
#include "emu/signal/presets.h"

#include <string.h>

enum {
    CLOCKS_PER_COLOUR = 4,
    COLOUR_SAMPLES = 5 * LL_FILTER_BLOCK, /* from just before the burst to the end */
    FIRST_COLOUR = LL_DRAWN_PIXELS / 2 - COLOUR_SAMPLES,
    FRONT_PORCH_CLOCKS = 40,
    CARRIER_CLOCK = 151, /* 5.6 us after 0H: PAL's burst and SECAM's carrier begin */
    NTSC_BURST_CLOCK = 143,
    STRIPE_SAMPLES = 7, /* of a burst, that a colour stripe turns over */
};

/* The clocks between pixels. Luma is then flat to 5 MHz. */
static const ll_filter half_band = {7,
                                    0,
                                    {{0, 1, 20572},
                                     {0, 1, 20572},
                                     {-1, 2, -12032},
                                     {-2, 3, 5504},
                                     {-3, 4, -2504},
                                     {-4, 5, 1000},
                                     {-5, 6, -344}}};

/* A raised cosine, at a colour sample's own pixel and at the next: 3 dB down at 1.2 MHz. */
static const ll_filter colour_even = {2, 0, {{0, 0, 16384}, {-1, 1, 16384}}};
static const ll_filter colour_odd = {2, 0, {{0, 1, 27968}, {-1, 2, 4800}}};

/* How many pixels of a line can carry picture: a field may end in the middle of one. */
static unsigned picture_pixels(const ll_source *source) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    if (ll_raster_is_blanked(raster, source->line)) {
        return 0;
    }
    if (ll_source_pulse_clocks(source, 1) == 0) {
        return LL_ACTIVE_PIXELS;
    }
    const unsigned middle = raster->sync_clock + raster->line_clocks / 2U;
    return (middle - FRONT_PORCH_CLOCKS - raster->active_clock) / 2;
}

/* `gain` is the value of one code, in units of LL_ONE. */
static void put_codes(const ll_kernels *kernels, int16_t *out, const uint8_t *codes, size_t count,
                      int32_t gain, int32_t zero_code, int32_t zero) {
    const ll_scaling scaling = {gain, (int16_t)zero_code, (int16_t)zero, INT16_MIN, INT16_MAX};
    if (count != 0) {
        kernels->from_codes(out, codes, count, scaling);
    }
}

void ll_draw_luma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                  ll_drawing *drawing) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const int32_t black = ll_black_level(raster, ll_is_525(raster));
    put_codes(kernels, LL_DRAWING(*drawing) + raster->active_clock / 2, row.y,
              picture_pixels(source), (ll_white_level(raster) - black) * LL_ONE / LL_LUMA_CODES,
              LL_BLACK, black);
}

void ll_drawing_to_wave(const ll_kernels *kernels, const ll_drawing *drawing,
                        int16_t wave[LL_DRAWN_CLOCKS]) {
    _Alignas(32) int16_t odd[LL_DRAWN_PIXELS];
    kernels->filter(odd, LL_DRAWING(*drawing), LL_DRAWN_PIXELS, &half_band);
    kernels->merge(wave, LL_DRAWING(*drawing), odd, LL_DRAWN_PIXELS);
}

/* ---- PAL and NTSC ---- */

/* PAL leaves out the burst around each vertical sync so that the first and last of a field have
 * +V (BT.470 figure 5). */
static bool has_burst(const ll_source *source, bool inverted) {
    const ll_standard_facts *facts = &ll_standards[source->signal.standard];
    const ll_raster *raster = facts->raster;
    const unsigned line = source->line;
    if (facts->colour == LL_COLOUR_NTSC || ll_signal_console(&source->signal)) {
        return ll_source_pulse_clocks(source, 0) == ll_raster_pulse_clocks(raster, 100, 0);
    }
    static const uint16_t gaps[2][2][2] = {{{622, 6}, {310, 319}}, {{525, 11}, {262, 273}}};
    const uint16_t(*gap)[2] = gaps[ll_is_525(raster)];
    if (line == gap[0][0] || line == gap[0][1] || line == gap[1][0] || line == gap[1][1]) {
        return !inverted;
    }
    return line > gap[0][1] && line < gap[0][0] && (line < gap[1][0] || line > gap[1][1]);
}

/* One colour difference on its way to the modulator: a value every fourth clock. */
typedef struct colour_plane {
    _Alignas(32) int16_t values[LL_DRAWN_MARGIN + FIRST_COLOUR + COLOUR_SAMPLES + LL_DRAWN_MARGIN];
} colour_plane;

static void put_burst(colour_plane *plane, const ll_source *source, int32_t value) {
    const ll_standard_facts *facts = &ll_standards[source->signal.standard];
    const bool is_525 = ll_is_525(facts->raster);
    const unsigned cycles = facts->subcarrier_step > LL_STEP_OF_KHZ(4000) ? 10 + is_525 : 9;
    const unsigned clocks = (unsigned)(((uint64_t)cycles << 32) / facts->subcarrier_step);
    const unsigned start =
        facts->raster->sync_clock + (unsigned)(is_525 ? NTSC_BURST_CLOCK : CARRIER_CLOCK);
    int16_t *first = LL_DRAWING(*plane) + (start + CLOCKS_PER_COLOUR / 2) / CLOCKS_PER_COLOUR;
    const unsigned turned = ll_source_has_stripe(source) ? STRIPE_SAMPLES : 0;
    for (unsigned i = 0; i < (clocks + CLOCKS_PER_COLOUR / 2) / CLOCKS_PER_COLOUR; i++) {
        first[i] = (int16_t)(i < turned ? -value : value);
    }
}

static void put_colour(const ll_kernels *kernels, colour_plane *plane, const ll_source *source,
                       const uint8_t *codes, int32_t gain) {
    const unsigned first = ll_raster_of(source->signal.standard)->active_clock / CLOCKS_PER_COLOUR;
    put_codes(kernels, LL_DRAWING(*plane) + first, codes, picture_pixels(source) / 2, gain,
              LL_NO_COLOUR, 0);
}

static void add_modulated(const ll_kernels *kernels, const colour_plane *plane,
                          const int16_t *carrier, ll_drawing *drawing) {
    _Alignas(32) int16_t even[COLOUR_SAMPLES];
    _Alignas(32) int16_t odd[COLOUR_SAMPLES];
    kernels->filter(even, LL_DRAWING(*plane) + FIRST_COLOUR, COLOUR_SAMPLES, &colour_even);
    kernels->filter(odd, LL_DRAWING(*plane) + FIRST_COLOUR, COLOUR_SAMPLES, &colour_odd);
    kernels->modulate(LL_DRAWING(*drawing) + 2 * FIRST_COLOUR, even, odd, carrier, COLOUR_SAMPLES);
}

static void add_quadrature(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                           ll_drawing *drawing) {
    const ll_standard standard = source->signal.standard;
    const ll_raster *raster = ll_raster_of(standard);
    const bool is_pal = ll_standards[standard].colour == LL_COLOUR_PAL;
    const bool inverted = is_pal && source->lines_sent % 2 != 0;

    colour_plane u = {{0}};
    colour_plane v = {{0}};
    if (has_burst(source, inverted)) {
        const int32_t amplitude = ll_burst_amplitude(standard) * LL_COLOUR_MV / LL_MV;
        const int32_t diagonal = amplitude * 181 / 256;
        put_burst(&u, source, is_pal ? -diagonal : -amplitude);
        put_burst(&v, source, is_pal ? diagonal : 0);
    }
    const int32_t span =
        (ll_white_level(raster) - ll_black_level(raster, ll_is_525(raster))) * LL_COLOUR_MV / LL_MV;
    put_colour(kernels, &u, source, row.cb, span * LL_ONE / LL_CB_CODES);
    put_colour(kernels, &v, source, row.cr, span * LL_ONE / LL_CR_CODES);

    /* As from a tape player, the subcarrier stays steady while the lines wander. */
    const uint32_t step = ll_signal_step(&source->signal, ll_standards[standard].subcarrier_step);
    const uint32_t phase =
        step *
        ((uint32_t)source->lines_sent * raster->line_clocks +
         (uint32_t)(source->skew_clocks - raster->sync_clock + FIRST_COLOUR * CLOCKS_PER_COLOUR));
    /* A quarter turn back, the cosine is the sine and the sine is the inverted cosine. */
    _Alignas(32) int16_t carriers[2][2 * COLOUR_SAMPLES];
    kernels->oscillate(carriers[0], carriers[1], 2 * COLOUR_SAMPLES,
                       inverted ? phase - LL_QUARTER_TURN : phase, 2 * step);
    add_modulated(kernels, &u, carriers[inverted], drawing);
    add_modulated(kernels, &v, carriers[!inverted], drawing);
}

/* ---- SECAM ---- */

enum {
    VIDEO_POLE = 870,   /* 255 kHz at 6.75 MHz, in 4096ths */
    SECAM_UNIT_HZ = 64, /* of the deviation in a colour_plane */
    SECAM_RISE_PIXELS = 4,
};

/* BT.470's bell, (1 + j 16 F) / (1 + j 1.26 F), within 0.6 % over the carrier's range. It brings a
 * half sine at its centre to 23 % of white, peak to peak. */
static const ll_filter bell = {12,
                               6,
                               {{3, 3, 727},
                                {2, 2, -76},
                                {1, 1, 2728},
                                {0, 0, 19412},
                                {-1, -1, 8125},
                                {-2, -2, 9963},
                                {-3, -3, -6483},
                                {-4, -4, 1511},
                                {-5, -5, 533},
                                {-6, -6, 946},
                                {-7, -7, -91},
                                {-8, -8, 466}}};

/* The carrier's phase at each pixel. The video pre-emphasis is three times the deviation, less
 * twice what one pole leaves of it; then comes the limiter. */
static void modulate_frequency(const ll_source *source, const int16_t *deviation, bool is_db,
                               int16_t *phases) {
    const int64_t step_of_hz = ll_signal_step(&source->signal, LL_STEP_OF_KHZ(2000)) / 31250;
    const uint32_t centre = 2 * ll_signal_step(&source->signal, LL_STEP_OF_KHZ(LL_SECAM_BELL_KHZ));
    const bool turned = (source->lines_sent % 3 == 2) != (source->frame % 2 != 0);
    const int32_t rest_hz = ll_secam_rest_hz(is_db);
    uint32_t phase = turned ? LL_HALF_TURN : 0;
    int32_t slow = 0;
    for (size_t i = 0; i < COLOUR_SAMPLES; i++) {
        const int32_t plain_hz = deviation[i] * SECAM_UNIT_HZ;
        const int32_t before = slow;
        slow += ((plain_hz - slow) * VIDEO_POLE) >> 12;
        const int32_t hz =
            ll_clamp(rest_hz + 3 * plain_hz - before - slow, LL_SECAM_LEAST_HZ, LL_SECAM_MOST_HZ);
        const uint32_t step = centre + (uint32_t)((hz * step_of_hz) >> 5);
        phases[2 * i] = (int16_t)((phase + step) >> 16);
        phase += 2 * step;
        phases[2 * i + 1] = (int16_t)(phase >> 16);
    }
}

static void add_samples(int16_t *restrict sum, const int16_t *restrict samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sum[i] = (int16_t)(sum[i] + samples[i]);
    }
}

static void add_secam(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                      ll_drawing *drawing) {
    const ll_raster *raster = &ll_raster_625;
    const unsigned pixels = picture_pixels(source);
    if (pixels == 0) {
        return;
    }
    const bool is_db = source->lines_sent % 2 != 0;
    /* Dr's frequency falls as it rises, and gains are positive, so its filter turns it over. */
    static const ll_filter inverting = {2, 1, {{0, 0, -16384}, {-1, 1, -16384}}};
    colour_plane plane = {{0}};
    int16_t deviation[COLOUR_SAMPLES];
    put_colour(kernels, &plane, source, is_db ? row.cb : row.cr,
               ll_secam_hz_per_code(is_db) * (is_db ? 1 : -1) * (LL_ONE / SECAM_UNIT_HZ));
    kernels->filter(deviation, LL_DRAWING(plane) + FIRST_COLOUR, COLOUR_SAMPLES,
                    is_db ? &colour_even : &inverting);

    enum { FIRST_PIXEL = 2 * FIRST_COLOUR, PIXELS = 2 * COLOUR_SAMPLES };
    ll_drawing carrier = {{0}};
    int16_t shaped[PIXELS];
    modulate_frequency(source, deviation, is_db, LL_DRAWING(carrier));
    kernels->half_sines(LL_DRAWING(carrier), LL_DRAWING(carrier), PIXELS);
    kernels->filter(shaped, LL_DRAWING(carrier), PIXELS, &bell);

    const size_t first = (raster->sync_clock + CARRIER_CLOCK + 1U) / 2 - FIRST_PIXEL;
    const size_t end = raster->active_clock / 2U + pixels + SECAM_RISE_PIXELS - FIRST_PIXEL;
    for (int32_t i = 0; i < SECAM_RISE_PIXELS; i++) {
        int16_t *last = shaped + end - 1 - i;
        shaped[first + (size_t)i] =
            (int16_t)(shaped[first + (size_t)i] * (i + 1) / SECAM_RISE_PIXELS);
        *last = (int16_t)(*last * (i + 1) / SECAM_RISE_PIXELS);
    }
    add_samples(LL_DRAWING(*drawing) + FIRST_PIXEL + first, shaped + first, end - first);
}

void ll_add_chroma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                   ll_drawing *drawing) {
    if (source->signal.monochrome) {
        return;
    }
    if (ll_standards[source->signal.standard].colour == LL_COLOUR_SECAM) {
        add_secam(kernels, source, row, drawing);
    } else {
        add_quadrature(kernels, source, row, drawing);
    }
}
