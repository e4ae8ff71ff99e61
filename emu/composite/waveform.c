#include "emu/composite/waveform.h"

#include "emu/composite/levels.h"
#include "emu/signal/patterns.h"
#include "emu/signal/presets.h"
#include "emu/vbi/waveform.h"

#include <string.h>

enum { EDGE_REACH = 4 };

/* Adds a pulse whose edges are raised cosines that take 175 ns from 10 to 90 %. */
static void add_pulse(int16_t *start, int32_t clocks, int32_t level) {
    static const int32_t edge[2 * EDGE_REACH] = {0, 10, 37, 79, 128, 177, 219, 246};
    int16_t *rise = start - EDGE_REACH;
    for (int32_t i = 0; i < 2 * EDGE_REACH; i++) {
        rise[i] = (int16_t)(rise[i] + level * edge[i] / 256);
        rise[clocks + i] = (int16_t)(rise[clocks + i] + level * (256 - edge[i]) / 256);
    }
    for (int32_t i = 2 * EDGE_REACH; i < clocks; i++) {
        rise[i] = (int16_t)(rise[i] + level);
    }
}

static void add_syncs(const ll_source *source, const ll_raster *raster, int16_t *wave) {
    for (unsigned half = 0; half < 2; half++) {
        const int32_t clocks = (int32_t)ll_source_pulse_clocks(source, half);
        int16_t *start = wave + raster->sync_clock + half * raster->line_clocks / 2U;
        if (clocks != 0) {
            /* Data that was put among the field syncs gives way to them. */
            memset(start - EDGE_REACH, 0, (size_t)(clocks + 2 * EDGE_REACH) * sizeof *start);
            add_pulse(start, clocks, -ll_sync_height(raster));
        }
    }
}

static void add_data(const ll_vbi_line *data, const ll_raster *raster, bool vector, int16_t *wave) {
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    memset(samples, LL_LEVEL_BLANKING, sizeof samples);
    ll_vbi_draw(data, raster, vector, samples);
    for (size_t i = 0; i < LL_DRAWN_CLOCKS; i++) {
        wave[i] = (int16_t)(wave[i] + (samples[i] - LL_LEVEL_BLANKING) * LL_LEVEL_STEP_MV * LL_MV);
    }
}

/* False syncs, each followed by a pulse above white where a recorder looks for black. */
static void add_agc_pulses(const ll_raster *raster, int16_t *wave) {
    enum { PAIRS = 4, FIRST = 300, SPACING = 216, SYNC_CLOCKS = 60, PULSE_CLOCKS = 80 };
    for (int32_t i = 0; i < PAIRS; i++) {
        int16_t *start = wave + raster->sync_clock + FIRST + i * SPACING;
        add_pulse(start, SYNC_CLOCKS, -ll_sync_height(raster));
        add_pulse(start + SYNC_CLOCKS, PULSE_CLOCKS, ll_white_level(raster) * 9 / 8);
    }
}

static void soften(const ll_kernels *kernels, ll_drawing *drawing) {
    static const ll_filter low_pass = {3, 0, {{0, 0, 12288}, {-1, 1, 16384}, {-2, 2, 4096}}};
    const ll_drawing sharp = *drawing;
    kernels->filter(LL_DRAWING(*drawing), LL_DRAWING(sharp), LL_DRAWN_PIXELS, &low_pass);
}

static void add_dropout(const ll_source *source, const ll_raster *raster, int16_t *wave) {
    enum { CLOCKS_LEAST = 16, CLOCKS_MOST = 200 };
    const uint64_t dice = ll_random(~(uint64_t)source->signal.seed, source->lines_sent);
    if (dice % ll_presets[source->signal.preset].dropout_lines != 0 ||
        ll_raster_is_blanked(raster, source->line) || ll_source_pulse_clocks(source, 1) != 0) {
        return;
    }
    int16_t *start = wave + raster->active_clock + (dice >> 16) % (LL_ACTIVE_CLOCKS - CLOCKS_MOST);
    const size_t clocks = CLOCKS_LEAST + (size_t)((dice >> 40) % (CLOCKS_MOST - CLOCKS_LEAST));
    for (size_t i = 0; i < clocks; i++) {
        start[i] = (int16_t)ll_white_level(raster);
    }
}

/* A ghost a sixth as strong and 0.6 us late, and a level that swings by a fifth every 8192 lines.
 */
static void add_multipath(const ll_kernels *kernels, const ll_source *source, int16_t *wave) {
    enum { DELAY_CLOCKS = 16 };
    const int32_t level = 22000 + ((ll_sine((uint32_t)source->lines_sent << 19) * 4400) >> 15);
    const ll_filter paths = {
        2, 1, {{0, 0, (int16_t)level}, {-DELAY_CLOCKS, -DELAY_CLOCKS, (int16_t)(level / 6)}}};
    int16_t direct[DELAY_CLOCKS + LL_DRAWN_CLOCKS] = {0};
    memcpy(direct + DELAY_CLOCKS, wave, LL_DRAWN_CLOCKS * sizeof *wave);
    kernels->filter(wave, direct + DELAY_CLOCKS, LL_DRAWN_CLOCKS, &paths);
}

void ll_draw_waveform(const ll_source *source, ll_picture_cache *cache, bool vector,
                      int16_t luma[LL_DRAWN_CLOCKS], int16_t chroma[LL_DRAWN_CLOCKS]) {
    const ll_kernels *kernels = ll_kernels_for(vector);
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const ll_preset_facts *preset = &ll_presets[source->signal.preset];
    ll_row_buffer scratch;
    ll_vbi_line data;
    const bool has_data = ll_source_vbi(source, &data);
    const ll_row_planes row =
        has_data ? ll_row_black(&scratch) : ll_source_picture(source, cache, &scratch);

    ll_drawing drawing = {{0}};
    if (!has_data) {
        ll_draw_luma(kernels, source, row, &drawing);
    }
    if (preset->soft_luma) {
        soften(kernels, &drawing);
    }
    if (chroma) {
        ll_drawing apart = {{0}};
        ll_add_chroma(kernels, source, row, &apart);
        ll_drawing_to_wave(kernels, &apart, chroma);
    } else {
        ll_add_chroma(kernels, source, row, &drawing);
    }
    ll_drawing_to_wave(kernels, &drawing, luma);

    if (has_data) {
        add_data(&data, raster, vector, luma);
    } else if (preset->agc_pulses && ll_source_has_agc_pulses(source)) {
        add_agc_pulses(raster, luma);
    }
    add_syncs(source, raster, luma);
    if (preset->dropout_lines != 0) {
        add_dropout(source, raster, luma);
    }
    if (preset->multipath) {
        add_multipath(kernels, source, luma);
    }
    if (preset->multipath && chroma) {
        add_multipath(kernels, source, chroma);
    }
}
