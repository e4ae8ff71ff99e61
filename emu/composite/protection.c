#include "emu/composite/protection.h"

#include "emu/composite/levels.h"

enum {
    RUN_CLOCKS = 16,
    PULSES_LEAST = 2,      /* in a line */
    PULSE_LINES_LEAST = 4, /* in a frame */
    STRIPE_RUNS_LEAST = 8, /* likewise */
};

/* Counts the dips to sync level where the picture would be. */
static bool has_false_syncs(const ll_line *line, const ll_raster *raster) {
    const int32_t threshold = -ll_sync_height(raster) / 2 * RUN_CLOCKS;
    unsigned pulses = 0;
    bool was_low = false;
    for (size_t clock = raster->active_clock; clock < raster->line_clocks * 3U / 4;
         clock += RUN_CLOCKS) {
        int32_t sum = 0;
        for (size_t i = clock; i < clock + RUN_CLOCKS; i++) {
            sum += line->wave[i];
        }
        pulses += sum < threshold && !was_low;
        was_low = sum < threshold;
    }
    return pulses >= PULSES_LEAST;
}

static uint8_t one_more(uint8_t count) {
    return (uint8_t)ll_min(count + 1, UINT8_MAX);
}

static void judge_frame(ll_protection_detector *detector, const ll_input_config *config,
                        ll_protection *verdict) {
    const bool has_pulses = detector->pulse_lines >= PULSE_LINES_LEAST;
    detector->contrary_frames =
        has_pulses != verdict->agc_pulses ? one_more(detector->contrary_frames) : 0;
    const uint8_t needed =
        has_pulses ? config->protection_on_frames : config->protection_off_frames;
    if (detector->contrary_frames >= needed) {
        verdict->agc_pulses = has_pulses;
        detector->contrary_frames = 0;
    }
    verdict->stripe_lines = detector->stripe_runs[1] >= STRIPE_RUNS_LEAST   ? 4
                            : detector->stripe_runs[0] >= STRIPE_RUNS_LEAST ? 2
                                                                            : 0;
    *detector = (ll_protection_detector){.contrary_frames = detector->contrary_frames};
}

void ll_protection_next_line(ll_protection_detector *detector, const ll_input_config *config,
                             const ll_line *line, ll_line_status *now) {
    const ll_raster *raster = ll_raster_of(now->standard);
    if (!now->vertical_lock) {
        *detector = (ll_protection_detector){0};
        now->protection = (ll_protection){0};
        return;
    }
    if (now->line == 1) {
        judge_frame(detector, config, &now->protection);
    }
    const bool is_field_sync = line->broad[0] || line->broad[1];
    if (ll_raster_is_blanked(raster, now->line) && !is_field_sync &&
        has_false_syncs(line, raster)) {
        detector->pulse_lines = one_more(detector->pulse_lines);
    }
    if (!line->has_stripe && (detector->stripe_run == 2 || detector->stripe_run == 4)) {
        uint8_t *runs = &detector->stripe_runs[detector->stripe_run == 4];
        *runs = one_more(*runs);
    }
    detector->stripe_run = line->has_stripe ? one_more(detector->stripe_run) : 0;
}

void ll_protection_state(ll_state *state, ll_protection_detector *detector) {
    LL_STATE(state, "pulse_lines", detector->pulse_lines);
    LL_STATE(state, "stripe_run", detector->stripe_run);
    LL_STATE_ARRAY(state, "stripe_runs", detector->stripe_runs);
    LL_STATE(state, "contrary_frames", detector->contrary_frames);
}
