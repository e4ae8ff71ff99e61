#include "emu/composite/gain.h"

#include "emu/composite/phasor.h"

enum {
    UNITY = 1000 * LL_MV * LL_ONE / LL_SAMPLES_VOLT,
    GAIN_LEAST = UNITY / 8,
    GAIN_MOST = UNITY * 2048,
    PEAK_SAMPLES = 32, /* in a line: more than noise gives */
    PEAK_MEMORY_LINES = LL_LINES_MAX,
    CUT_ATTACK = 32,
    CUT_MOST = LL_ONE / 2,
};

static int32_t automatic_gain(const ll_gain *gain, const ll_input_config *config,
                              const ll_sync *sync, const ll_raster *raster, int32_t burst) {
    int64_t wanted = ((int64_t)ll_sync_height(raster) << (LL_FRACTION_BITS + LL_SYNC_LEVEL_BITS)) /
                     ll_max(sync->height, 1);
    if (config->gain_from_burst && burst > 0) {
        /* Half way to the gain that would make the burst nominal, within 6 dB. */
        const int64_t for_burst = (int64_t)gain->gain * LL_ONE / burst;
        const int64_t most = 2 * wanted;
        wanted = (wanted + (for_burst < most ? for_burst : most)) / 2;
    }
    wanted = wanted * (LL_ONE - gain->cut) / LL_ONE;
    const int32_t bounded = ll_max((int32_t)(wanted < GAIN_MOST ? wanted : GAIN_MOST), GAIN_LEAST);
    /* The burst is measured after the gain, so that loop must be the slower one. */
    return config->gain_from_burst && sync->locked ? ll_average(gain->gain, bounded, 64) : bounded;
}

ll_scaling ll_gain_next_line(ll_gain *gain, const ll_input_config *config, const ll_sync *sync,
                             const ll_raster *raster, int32_t burst) {
    if (config->gain == LL_GAIN_AUTO && sync->tracking) {
        gain->gain = automatic_gain(gain, config, sync, raster, burst);
    } else if (config->gain != LL_GAIN_HOLD || gain->gain == 0) {
        gain->gain = UNITY;
    }
    if (config->offset == LL_GAIN_AUTO) {
        gain->blanking =
            ll_saturate((sync->blanking + (1 << (LL_SYNC_LEVEL_BITS - 1))) >> LL_SYNC_LEVEL_BITS);
    } else if (config->offset == LL_GAIN_FIXED) {
        gain->blanking = 0;
    }
    return (ll_scaling){.gain = gain->gain,
                        .from = gain->blanking,
                        .least = LL_CONVERTER_LEAST,
                        .most = LL_CONVERTER_MOST};
}

void ll_gain_watch_peaks(ll_gain *gain, const ll_input_config *config, const int16_t *wave,
                         size_t count, int16_t greatest) {
    uint16_t clipped = 0;
    for (size_t i = 0; greatest == LL_CONVERTER_MOST && i < count; i++) {
        clipped = (uint16_t)(clipped + (wave[i] == LL_CONVERTER_MOST));
    }
    const bool is_peak = clipped >= PEAK_SAMPLES;
    gain->peak_lines = (uint16_t)(is_peak ? PEAK_MEMORY_LINES : ll_max(gain->peak_lines - 1, 0));
    if (!config->limit_peaks) {
        gain->cut = 0;
    } else if (is_peak && config->gain == LL_GAIN_AUTO) {
        gain->cut = (uint16_t)ll_min(gain->cut + CUT_ATTACK, CUT_MOST);
    } else if (gain->peak_lines < PEAK_MEMORY_LINES / 2) {
        gain->cut = (uint16_t)ll_max(gain->cut - 1, 0);
    }
}

uint16_t ll_gain_reading(const ll_gain *gain) {
    const int64_t reading =
        gain->gain == 0 ? LL_GAIN_UNITY : (int64_t)gain->gain * LL_GAIN_UNITY / UNITY;
    return (uint16_t)(reading < UINT16_MAX ? reading : UINT16_MAX);
}

void ll_gain_state(ll_state *state, ll_gain *gain) {
    LL_STATE_RANGE(state, "gain", gain->gain, 0, GAIN_MOST);
    LL_STATE_RANGE(state, "blanking", gain->blanking, INT16_MIN, INT16_MAX);
    LL_STATE_RANGE(state, "cut", gain->cut, 0, CUT_MOST);
    LL_STATE_RANGE(state, "peak_lines", gain->peak_lines, 0, PEAK_MEMORY_LINES);
}
