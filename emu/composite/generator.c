#include "emu/composite/generator.h"

#include "emu/composite/encoder.h"
#include "emu/composite/filters.h"
#include "emu/composite/levels.h"
#include "emu/signal/patterns.h"
#include "emu/vbi/waveform.h"

#include <linelock/composite.h>
#include <string.h>

enum {
    MASK = LL_GENERATOR_CLOCKS - 1,
    TAIL_CLOCKS = 16, /* of the filters, past the end of the picture */
    DRAWN_CLOCKS = 1744,
    EDGE_REACH = 4,
    LEAD_CLOCKS = LL_LINE_CLOCKS_MAX, /* lines that start this long before a read can reach it */
};

/* Edges are raised cosines that take 175 ns from 10 to 90 %. */
static void add_sync(const ll_raster *raster, unsigned line, int16_t *wave) {
    static const int32_t edge[2 * EDGE_REACH] = {0, 10, 37, 79, 128, 177, 219, 246};
    const int32_t height = ll_sync_height(raster);
    for (unsigned half = 0; half < 2; half++) {
        const int32_t clocks = (int32_t)ll_raster_pulse_clocks(raster, line, half);
        int16_t *pulse = wave + raster->sync_clock + half * raster->line_clocks / 2U - EDGE_REACH;
        for (int32_t i = 0; clocks != 0 && i < clocks + 2 * EDGE_REACH; i++) {
            const int32_t depth = i < 2 * EDGE_REACH ? edge[i]
                                  : i >= clocks      ? 256 - edge[i - clocks]
                                                     : 256;
            pulse[i] = (int16_t)(-height * depth / 256);
        }
    }
}

static void draw_luma(const ll_kernels *kernels, const ll_source *source, const uint8_t *codes,
                      int16_t *wave) {
    enum { MARGIN = 2 * TAIL_CLOCKS };
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const int32_t black = ll_black_level(raster, ll_is_525(raster));
    const int32_t gain = (ll_white_level(raster) - black) * 256 / LL_LUMA_CODES;
    const size_t pixels = ll_picture_pixels(raster, source->line);
    /* Doubled, since the filter fills in every second sample. */
    int16_t sparse[MARGIN + LL_ACTIVE_CLOCKS + MARGIN] = {0};
    for (size_t x = 0; x < pixels; x++) {
        sparse[MARGIN + 2 * x] = (int16_t)(2 * black + (((codes[x] - LL_BLACK) * gain + 64) >> 7));
    }
    kernels->filter(wave + raster->active_clock - TAIL_CLOCKS, sparse + MARGIN - TAIL_CLOCKS,
                    LL_ACTIVE_CLOCKS + 2 * TAIL_CLOCKS, &ll_half_band);
}

static void draw_data(const ll_vbi_line *data, const ll_raster *raster, bool vector,
                      int16_t *wave) {
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    memset(samples, LL_LEVEL_BLANKING, sizeof samples);
    ll_vbi_draw(data, raster, vector, samples);
    for (size_t i = 0; i < DRAWN_CLOCKS; i++) {
        wave[i] = (int16_t)((samples[i] - LL_LEVEL_BLANKING) * LL_LEVEL_STEP_MV * LL_MV);
    }
}

/* From LL_MV to LL_SAMPLES_VOLT. Samples before `first` are left out: their places are reused. */
static void add_to_ring(const ll_kernels *kernels, int16_t *ring, uint64_t clock, int16_t *wave,
                        size_t first, size_t count) {
    const ll_scaling scaling = {
        .gain = LL_SAMPLES_VOLT * LL_ONE / (1000 * LL_MV), .least = INT16_MIN, .most = INT16_MAX};
    kernels->scale(wave, wave, DRAWN_CLOCKS, scaling);
    for (size_t done = first; done < count;) {
        int16_t *to = ring + ((clock + done) & MASK);
        const size_t room = (size_t)(ring + LL_GENERATOR_CLOCKS - to);
        const size_t run = count - done < room ? count - done : room;
        for (size_t i = 0; i < run; i++) {
            to[i] = ll_saturate(to[i] + wave[done + i]);
        }
        done += run;
    }
}

static void draw_line(ll_generator *generator, ll_picture_cache *cache, bool vector,
                      uint64_t read_clock) {
    const ll_kernels *kernels = ll_kernels_for(vector);
    const ll_source *source = &generator->ahead;
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    int16_t luma[LL_LINE_CLOCKS_MAX] = {0};
    ll_row_buffer scratch;
    ll_row_planes row;
    ll_vbi_line data;
    if (ll_source_vbi(source, &data)) {
        draw_data(&data, raster, vector, luma);
        row = ll_row_black(&scratch);
    } else {
        row = ll_source_picture(source, cache, &scratch);
        draw_luma(kernels, source, row.y, luma);
    }
    add_sync(raster, source->line, luma);

    /* A line that is cut short must not spill into the next one's sync. */
    const int32_t clocks = source->clocks + source->next_skew_clocks - source->skew_clocks;
    const size_t count = (size_t)ll_min(clocks + TAIL_CLOCKS, DRAWN_CLOCKS);
    const uint64_t clock = source->start_clock + (uint64_t)(int64_t)source->skew_clocks;
    const int64_t past = (int64_t)(read_clock - clock);
    const size_t first = past < 0 ? 0 : past < DRAWN_CLOCKS ? (size_t)past : DRAWN_CLOCKS;
    if (source->signal.s_video) {
        int16_t chroma[LL_LINE_CLOCKS_MAX] = {0};
        ll_add_chroma(kernels, source, row, chroma);
        add_to_ring(kernels, generator->chroma, clock, chroma, first, count);
    } else {
        ll_add_chroma(kernels, source, row, luma);
    }
    add_to_ring(kernels, generator->luma, clock, luma, first, count);
}

/* Nearly Gaussian: the sum of four random bytes, whose deviation is 147.8. */
static int16_t noise_of(uint32_t bytes, int32_t gain) {
    const uint32_t pairs = (bytes & 0x00FF00FFU) + (bytes >> 8 & 0x00FF00FFU);
    const int32_t sum = (int32_t)((pairs & 0xFFFFU) + (pairs >> 16));
    return ll_saturate((sum - 510) * gain / 1024);
}

static void fill_rings(ll_generator *generator, const ll_signal *signal, uint64_t end_clock) {
    const int32_t gain = (int32_t)((int64_t)signal->noise_mv * LL_SAMPLES_VOLT * 1024 / 147800);
    while (generator->filled_clock < end_clock) {
        const uint64_t clock = generator->filled_clock;
        const size_t first = (size_t)(clock & MASK);
        const size_t count =
            (size_t)ll_min((int32_t)(end_clock - clock), (int32_t)(LL_GENERATOR_CLOCKS - first));
        memset(generator->luma + first, 0, count * sizeof(int16_t));
        memset(generator->chroma + first, 0, count * sizeof(int16_t));
        for (size_t i = 0; gain != 0 && i < count; i++) {
            const uint64_t bytes = ll_random(signal->seed, clock + i);
            generator->luma[first + i] = noise_of((uint32_t)bytes, gain);
            generator->chroma[first + i] = noise_of((uint32_t)(bytes >> 32), gain);
        }
        generator->filled_clock += count;
    }
}

static void copy_from_ring(const int16_t *ring, uint64_t first, size_t count, int16_t *out) {
    const size_t room = LL_GENERATOR_CLOCKS - (size_t)(first & MASK);
    const size_t run = count < room ? count : room;
    memcpy(out, ring + (first & MASK), run * sizeof *out);
    memcpy(out + run, ring, (count - run) * sizeof *out);
}

void ll_generator_read(ll_generator *generator, const ll_source *source, ll_picture_cache *cache,
                       bool vector, uint64_t first, size_t count, int16_t *luma, int16_t *chroma) {
    if (generator->filled_clock <= first || generator->filled_clock - first > LL_GENERATOR_CLOCKS ||
        generator->line_clock + LEAD_CLOCKS < first) {
        generator->filled_clock = first;
        generator->line_clock = first > LEAD_CLOCKS ? first - LEAD_CLOCKS : 0;
    }
    const uint64_t end_clock = first + count + LL_JITTER_CLOCKS_MAX;
    fill_rings(generator, &source->signal, end_clock + DRAWN_CLOCKS + LL_JITTER_CLOCKS_MAX);
    generator->ahead = *source;
    while (generator->line_clock < end_clock) {
        /* The nearest line, since a new fault may have moved those that are already drawn. */
        const uint64_t middle = generator->line_clock + LL_LINE_CLOCKS_MIN / 2;
        ll_source_seek(&generator->ahead, middle);
        if (generator->ahead.start_clock >= end_clock) {
            break;
        }
        draw_line(generator, cache, vector, first);
        generator->line_clock = generator->ahead.start_clock + generator->ahead.clocks;
    }
    copy_from_ring(generator->luma, first, count, luma);
    if (chroma && source->signal.s_video) {
        copy_from_ring(generator->chroma, first, count, chroma);
    }
}

void ll_generator_state(ll_state *state, ll_generator *generator) {
    LL_STATE_CLOCK(state, "line_clock", generator->line_clock);
    LL_STATE_CLOCK(state, "filled_clock", generator->filled_clock);
    LL_STATE_ARRAY_RANGE(state, "luma", generator->luma, INT16_MIN, INT16_MAX);
    LL_STATE_ARRAY_RANGE(state, "chroma", generator->chroma, INT16_MIN, INT16_MAX);
}

ll_result ll_encode(const ll_signal *signal, uint64_t first, size_t count, int16_t *luma,
                    int16_t *chroma) {
    ll_signal ours;
    if (!ll_struct_import(&ours, sizeof ours, signal) || !ll_signal_is_valid(&ours) ||
        ours.path == LL_SIGNAL_SAMPLED || !luma || (ours.s_video && !chroma) || first >> 60 != 0) {
        return LL_BAD_ARGUMENT;
    }
    ll_source source = {0};
    ll_source_connect(&source, &ours, 0, 0);
    ll_generator generator = {0};
    ll_picture_cache cache = {0};
    for (size_t done = 0; done < count; done += LL_GENERATOR_READ_MAX) {
        const uint64_t clock = first + done;
        ll_source_seek(&source, clock > LEAD_CLOCKS ? clock - LEAD_CLOCKS : 0);
        ll_generator_read(&generator, &source, &cache, ll_cpu_has_avx2(), clock,
                          count - done < LL_GENERATOR_READ_MAX ? count - done
                                                               : LL_GENERATOR_READ_MAX,
                          luma + done, ours.s_video ? chroma + done : NULL);
    }
    return LL_OK;
}
