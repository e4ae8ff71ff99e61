/* What a signal's present line carries: picture, data, and the waveform that they make. */
#include "emu/signal/patterns.h"
#include "emu/signal/source.h"
#include "emu/support/support.h"
#include "emu/vbi/waveform.h"

#include <string.h>

bool ll_source_vbi(const ll_source *source, ll_vbi_line *data) {
    if (!source->signal.vbi) {
        return false;
    }
    *data = (ll_vbi_line){.size = sizeof *data};
    return source->signal.vbi(source->signal.vbi_user, source->frame, source->line, data) &&
           data->service != LL_SERVICE_NONE;
}

static ll_row_planes pattern_row(const ll_source *source, const ll_raster *raster,
                                 ll_pattern_cache *cache) {
    const unsigned field = ll_raster_field(raster, source->line);
    const ll_pattern_place place = {
        .frame = source->frame,
        .field = field,
        .line = source->line,
        .row = 2 * (source->line - raster->first_active_line[field]) + (int32_t)field,
        .rows = raster->lines == 625 ? 576 : 487,
    };
    return ll_pattern_row(&source->signal, &place, cache);
}

ll_row_planes ll_source_picture(const ll_source *source, ll_picture_cache *cache,
                                ll_row_buffer *scratch) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    if (ll_raster_is_blanked(raster, source->line)) {
        return ll_row_black(scratch);
    }
    if (!source->signal.picture) {
        return pattern_row(source, raster, &cache->pattern);
    }
    const ll_picture *picture = ll_picture_cache_fetch(cache, source);
    const int row = ll_picture_row(picture->rows, source->line);
    if (row < 0) {
        return ll_row_black(scratch);
    }
    return (ll_row_planes){picture->y + (size_t)row * picture->y_stride,
                           picture->cb + (size_t)row * picture->chroma_stride,
                           picture->cr + (size_t)row * picture->chroma_stride};
}

static void draw_sync(const ll_raster *raster, unsigned line, uint8_t *samples) {
    const int32_t depth = (raster->lines == 625 ? 300 : 286) / LL_LEVEL_STEP_MV;
    for (unsigned half = 0; half < 2; half++) {
        const size_t clocks = ll_raster_pulse_clocks(raster, line, half);
        uint8_t *pulse = samples + raster->sync_clock + half * raster->line_clocks / 2U;
        if (clocks == 0) {
            continue;
        }
        memset(pulse, LL_LEVEL_BLANKING - depth, clocks);
        /* Edges of about 150 ns, with their middles on the nominal clocks. */
        for (int32_t i = -2; i <= 2; i++) {
            pulse[i] = (uint8_t)(LL_LEVEL_BLANKING - depth * (i + 3) / 6);
            (pulse + clocks)[-i] = pulse[i];
        }
    }
}

/* The level of the sum of two luma codes. */
static uint8_t level_of(unsigned twice_luma) {
    enum {
        GAIN = 128 * (LL_LEVEL_WHITE - LL_LEVEL_BLANKING) / (LL_WHITE - LL_BLACK) + 1,
        OFFSET = 256 * LL_LEVEL_BLANKING - 2 * LL_BLACK * GAIN + 128,
    };
    return (uint8_t)((uint16_t)(twice_luma * GAIN + OFFSET) >> 8);
}

static void draw_luma(const uint8_t *restrict luma, uint8_t *restrict samples) {
    for (size_t x = 0; x + 1 < LL_ACTIVE_PIXELS; x++) {
        samples[2 * x] = level_of(2U * luma[x]);
        samples[2 * x + 1] = level_of((unsigned)luma[x] + luma[x + 1]);
    }
    samples[LL_ACTIVE_CLOCKS - 2] = level_of(2U * luma[LL_ACTIVE_PIXELS - 1]);
    samples[LL_ACTIVE_CLOCKS - 1] = level_of(luma[LL_ACTIVE_PIXELS - 1] + (unsigned)LL_BLACK);
}

/* Nearly Gaussian: each sample is the sum of four random bytes, whose deviation is 147.8. */
static void add_noise(const ll_source *source, uint8_t *samples) {
    enum { MEAN = 510, DEVIATION_TENTHS = 1478 };
    const int32_t gain =
        (int32_t)(source->signal.noise_mv * 65536U * 10 / (DEVIATION_TENTHS * LL_LEVEL_STEP_MV));
    const uint64_t seed = ll_random(source->signal.seed, source->lines_sent);
    for (size_t i = 0; i < LL_LINE_CLOCKS_MAX; i += 2) {
        uint64_t bytes = ll_random(seed, i);
        for (size_t j = i; j < i + 2; j++, bytes >>= 32) {
            const int32_t sum = (int32_t)((bytes & 255) + (bytes >> 8 & 255) + (bytes >> 16 & 255) +
                                          (bytes >> 24 & 255));
            samples[j] =
                (uint8_t)ll_clamp(samples[j] + (((sum - MEAN) * gain + 32768) >> 16), 0, 255);
        }
    }
}

void ll_source_samples(const ll_source *source, ll_picture_cache *cache, bool vector,
                       uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    memset(samples, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX);
    ll_vbi_line data;
    if (ll_source_vbi(source, &data)) {
        ll_vbi_draw(&data, raster, vector, samples);
    } else if (!ll_raster_is_blanked(raster, source->line)) {
        ll_row_buffer scratch;
        draw_luma(ll_source_picture(source, cache, &scratch).y, samples + raster->active_clock);
    }
    draw_sync(raster, source->line, samples);
    if (source->signal.noise_mv != 0) {
        add_noise(source, samples);
    }
}
