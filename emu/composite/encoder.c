#include "emu/composite/encoder.h"

#include "emu/composite/levels.h"

enum {
    MARGIN = LL_LANES, /* for the filter to read */
    CLOCKS = 1744,     /* the longest steady line and the filter's tail */
    CLOCKS_PER_COLOUR = 4,
    FRONT_PORCH_CLOCKS = 40,
    CARRIER_CLOCK = 151, /* 5.6 us after 0H: PAL's burst and SECAM's carrier begin */
    NTSC_BURST_CLOCK = 143,
};

/* A raised cosine that fills in three samples of every four: 3 dB down at 1.2 MHz. */
static const ll_filter colour_filter = {
    16,
    {0, 312, 1200, 2529, 4096, 5663, 6992, 7880, 8192, 7880, 6992, 5663, 4096, 2529, 1200, 312}};

unsigned ll_picture_pixels(const ll_raster *raster, unsigned line) {
    if (ll_raster_is_blanked(raster, line)) {
        return 0;
    }
    if (ll_raster_pulse_clocks(raster, line, 1) == 0) {
        return LL_ACTIVE_PIXELS;
    }
    const unsigned middle = raster->sync_clock + raster->line_clocks / 2U;
    return (middle - FRONT_PORCH_CLOCKS - raster->active_clock) / 2;
}

/* PAL leaves out the burst around each vertical sync so that the first and last of a field have
 * +V (BT.470 figure 5). */
static bool has_burst(const ll_standard_facts *facts, unsigned line, bool inverted) {
    const ll_raster *raster = facts->raster;
    if (facts->colour == LL_COLOUR_NTSC) {
        return ll_raster_pulse_clocks(raster, line, 0) == ll_raster_pulse_clocks(raster, 100, 0);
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
    int16_t sparse[MARGIN + CLOCKS + MARGIN];
} colour_plane;

static void put_burst(colour_plane *plane, ll_standard standard, int32_t value) {
    const ll_standard_facts *facts = &ll_standards[standard];
    const bool is_525 = ll_is_525(facts->raster);
    const unsigned cycles = facts->subcarrier_step > LL_STEP_OF_KHZ(4000) ? 10 + is_525 : 9;
    const unsigned clocks = (unsigned)(((uint64_t)cycles << 32) / facts->subcarrier_step);
    int16_t *first = plane->sparse + MARGIN + facts->raster->sync_clock +
                     (is_525 ? NTSC_BURST_CLOCK : CARRIER_CLOCK);
    for (unsigned clock = CLOCKS_PER_COLOUR / 2; clock <= clocks; clock += CLOCKS_PER_COLOUR) {
        first[clock] = (int16_t)value;
    }
}

static void put_picture(colour_plane *plane, const ll_source *source, const uint8_t *codes,
                        int32_t gain) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const size_t count = ll_picture_pixels(raster, source->line) / 2;
    int16_t *first = plane->sparse + MARGIN + raster->active_clock;
    for (size_t i = 0; i < count; i++) {
        first[CLOCKS_PER_COLOUR * i] = (int16_t)(((codes[i] - LL_NO_COLOUR) * gain + 128) >> 8);
    }
}

static void add_modulated(const ll_kernels *kernels, const colour_plane *plane, uint32_t phase,
                          uint32_t step, int16_t *wave) {
    int16_t smooth[CLOCKS];
    int16_t carrier[CLOCKS];
    kernels->filter(smooth, plane->sparse + MARGIN, CLOCKS, &colour_filter);
    kernels->oscillate(carrier, CLOCKS, phase, step);
    kernels->modulate(wave, smooth, carrier, CLOCKS);
}

static void add_quadrature(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                           int16_t *wave) {
    const ll_standard standard = source->signal.standard;
    const ll_standard_facts *facts = &ll_standards[standard];
    const ll_raster *raster = facts->raster;
    const bool is_pal = facts->colour == LL_COLOUR_PAL;
    const bool inverted = is_pal && source->lines_sent % 2 != 0;

    colour_plane u = {{0}};
    colour_plane v = {{0}};
    if (has_burst(facts, source->line, inverted)) {
        const int32_t amplitude = ll_burst_amplitude(standard) * LL_COLOUR_MV / LL_MV;
        const int32_t diagonal = amplitude * 181 / 256;
        put_burst(&u, standard, is_pal ? -diagonal : -amplitude);
        put_burst(&v, standard, is_pal ? diagonal : 0);
    }
    const int32_t span = ll_white_level(raster) - ll_black_level(raster, ll_is_525(raster));
    put_picture(&u, source, row.cb, span * LL_COLOUR_MV / LL_MV * 256 / LL_CB_CODES);
    put_picture(&v, source, row.cr, span * LL_COLOUR_MV / LL_MV * 256 / LL_CR_CODES);

    /* As from a tape player, the subcarrier stays steady while the lines wander. */
    const uint32_t step = facts->subcarrier_step;
    const uint32_t phase = step * ((uint32_t)source->lines_sent * raster->line_clocks +
                                   (uint32_t)(source->skew_clocks - raster->sync_clock));
    add_modulated(kernels, &u, phase, step, wave);
    add_modulated(kernels, &v, inverted ? phase - LL_QUARTER_TURN : phase + LL_QUARTER_TURN, step,
                  wave);
}

/* SECAM's two pre-emphases are shelves: gain * input - (gain - 1) * the input after one pole. */
enum {
    VIDEO_POLE = 3776, /* 255 kHz at 27 MHz, in 65536ths */
    VIDEO_GAIN = 3,
    BELL_POLE = 21405, /* 1.70 MHz either side of the centre */
    BELL_GAIN = 3932,  /* in 256ths; puts the zero at 134 kHz */
    BELL_AMPLITUDE = 700 * LL_MV * 23 / 200,
    SECAM_UNIT_HZ = 64, /* of the deviation in a colour_plane */
    SECAM_RISE_CLOCKS = 8,
};

/* With 16 fraction bits. */
#define STEP_OF_HZ ((INT64_C(1) << 48) / LL_CLOCK_HZ)

static int32_t follow(int32_t *state, int32_t input, int32_t pole) {
    *state += (int32_t)(((int64_t)(input - *state) * pole) >> 16);
    return *state;
}

static int32_t bell(int32_t *state, int32_t input) {
    const int32_t slow = follow(state, input, BELL_POLE);
    return slow + (((input - slow) * BELL_GAIN) >> 8);
}

/* The carrier's phase against the bell's centre, from each clock's deviation. */
static void modulate_frequency(const int16_t *deviation, size_t count, bool is_db, uint32_t phase,
                               uint32_t *phases) {
    int32_t video = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t plain_hz = deviation[i] * SECAM_UNIT_HZ;
        const int32_t hz = ll_secam_rest_hz(is_db) + VIDEO_GAIN * plain_hz -
                           (VIDEO_GAIN - 1) * follow(&video, plain_hz, VIDEO_POLE);
        phase += (uint32_t)((ll_clamp(hz, LL_SECAM_LEAST_HZ, LL_SECAM_MOST_HZ) * STEP_OF_HZ) >> 16);
        phases[i] = phase;
    }
}

/* The sine of each phase plus `offset`, through the bell, at half the carrier's amplitude. */
static void shape_part(const uint32_t *restrict phases, size_t count, uint32_t offset,
                       int16_t *restrict part) {
    for (size_t i = 0; i < count; i++) {
        part[i] = ll_fast_sine(phases[i] + offset);
    }
    int32_t state = part[0];
    for (size_t i = 0; i < count; i++) {
        part[i] = (int16_t)((bell(&state, part[i]) * (BELL_AMPLITUDE / 2)) >> 15);
    }
    for (int32_t i = 0; i < SECAM_RISE_CLOCKS; i++) {
        int16_t *last = part + count - 1 - i;
        part[i] = (int16_t)(part[i] * (i + 1) / SECAM_RISE_CLOCKS);
        *last = (int16_t)(*last * (i + 1) / SECAM_RISE_CLOCKS);
    }
}

static void add_secam(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                      int16_t *wave) {
    const ll_raster *raster = &ll_raster_625;
    const unsigned pixels = ll_picture_pixels(raster, source->line);
    if (pixels == 0) {
        return;
    }
    const bool is_db = source->lines_sent % 2 != 0;
    colour_plane plane = {{0}};
    int16_t deviation[CLOCKS];
    put_picture(&plane, source, is_db ? row.cb : row.cr,
                ll_secam_hz_per_code(is_db) * 256 / SECAM_UNIT_HZ);
    kernels->filter(deviation, plane.sparse + MARGIN, CLOCKS, &colour_filter);

    const size_t first = raster->sync_clock + (size_t)CARRIER_CLOCK;
    const size_t count = raster->active_clock + 2 * pixels + SECAM_RISE_CLOCKS - first;
    const bool turned = (source->lines_sent % 3 == 2) != (source->frame % 2 != 0);
    uint32_t phases[CLOCKS];
    modulate_frequency(deviation + first, count, is_db, turned ? LL_HALF_TURN : 0, phases);
    for (uint32_t turn = 0; turn <= LL_QUARTER_TURN; turn += LL_QUARTER_TURN) {
        int16_t part[CLOCKS] = {0};
        int16_t centre[CLOCKS];
        shape_part(phases, count, LL_QUARTER_TURN - turn, part);
        kernels->oscillate(centre, CLOCKS, turn, LL_STEP_OF_KHZ(LL_SECAM_BELL_KHZ));
        kernels->modulate(wave + first, part, centre, CLOCKS);
    }
}

void ll_add_chroma(const ll_kernels *kernels, const ll_source *source, ll_row_planes row,
                   int16_t wave[LL_LINE_CLOCKS_MAX]) {
    if (source->signal.monochrome) {
        return;
    }
    if (ll_standards[source->signal.standard].colour == LL_COLOUR_SECAM) {
        add_secam(kernels, source, row, wave);
    } else {
        add_quadrature(kernels, source, row, wave);
    }
}
