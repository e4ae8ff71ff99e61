#include "emu/composite/sync.h"

#include "emu/composite/phasor.h"

/* In clocks from 0H. */
enum {
    SLICE_REACH = 10, /* the slicer averages this far each way, which removes the subcarrier */
    TIP_START = 16,
    SHORT_TIP_END = 48, /* within an equalising pulse */
    LONG_TIP_START = 80,
    TIP_END = 112,
    PORCH_START = 140,
    PORCH_END = 236,
    BROAD_START = 400,
    BROAD_CLOCKS = 96,
};

enum {
    MARGIN_CLOCKS = 176,
    TRACK_CLOCKS = 576,
    NEAR_CLOCKS = 24,
    SEARCH_CLOCKS = 1792, /* the longest line that can be pulled in */
    SEARCH_SPAN_CLOCKS = 2240,
    PERIOD_LEAST = 1660 * LL_TIME_CLOCK,
    PERIOD_MOST = 1788 * LL_TIME_CLOCK,
    HEIGHT_LEAST = 8 << LL_SYNC_LEVEL_BITS,
    LEVEL_MOST = 32768 << LL_SYNC_LEVEL_BITS,
    STREAK_LINES = 8,
    CONFIDENCE_FULL = 64,
    CONFIDENCE_MISS = 2,
    SETTLED_LINES = 128,
    AGE_LINES_MAX = 1024,
    UNSTEADY_HOLD_LINES = 1250,
};

/* A run of samples at 27 MHz from -MARGIN_CLOCKS, with running sums for quick means. */
typedef struct trace {
    int16_t samples[SEARCH_SPAN_CLOCKS];
    int32_t sums[SEARCH_SPAN_CLOCKS + 1];
} trace;

typedef struct pulse {
    int32_t edge;
    int32_t tip, porch, noise;
    bool is_line_sync;
} pulse;

static void take_trace(trace *trace, const ll_stretch *stretch, size_t clocks) {
    ll_stretch_resample(stretch, stretch->luma, -MARGIN_CLOCKS * LL_TIME_CLOCK, LL_PACE_STEADY,
                        clocks, trace->samples);
    int32_t sum = 0;
    trace->sums[0] = 0;
    for (size_t i = 0; i < clocks; i++) {
        sum += trace->samples[i];
        trace->sums[i + 1] = sum;
    }
}

static int32_t sum_of(const trace *trace, int32_t from, int32_t to) {
    return trace->sums[MARGIN_CLOCKS + to] - trace->sums[MARGIN_CLOCKS + from];
}

static inline int32_t mean_of(const trace *trace, int32_t clock, int32_t from, int32_t to) {
    const int64_t sum = sum_of(trace, clock + from, clock + to);
    return (int32_t)(sum * (1 << LL_SYNC_LEVEL_BITS) / (to - from));
}

/* The level half a clock before `clock`, times 2 * SLICE_REACH. */
static int32_t sliced(const trace *trace, int32_t clock) {
    return sum_of(trace, clock - SLICE_REACH, clock + SLICE_REACH) * (1 << LL_SYNC_LEVEL_BITS);
}

static pulse measure_pulse(const trace *trace, int32_t clock, int32_t threshold) {
    pulse found = {.tip = mean_of(trace, clock, TIP_START, SHORT_TIP_END),
                   .porch = mean_of(trace, clock, PORCH_START, PORCH_END)};
    for (int32_t i = TIP_START; i < SHORT_TIP_END; i++) {
        const int32_t level = trace->samples[MARGIN_CLOCKS + clock + i] * (1 << LL_SYNC_LEVEL_BITS);
        found.noise += ll_magnitude(level - found.tip);
    }
    found.noise /= SHORT_TIP_END - TIP_START;
    found.is_line_sync =
        mean_of(trace, clock, LONG_TIP_START, TIP_END) < threshold && found.porch > threshold;
    if (found.is_line_sync) {
        found.tip = mean_of(trace, clock, TIP_START, TIP_END);
    }
    return found;
}

/* The first fall through half height within `reach` of `centre` that leads to a flat tip. */
static bool find_pulse(const trace *trace, int32_t centre, int32_t reach, int32_t blanking,
                       int32_t height, pulse *found) {
    const int32_t threshold = blanking - height / 2;
    int32_t before = sliced(trace, centre - reach) - 2 * SLICE_REACH * threshold;
    for (int32_t clock = centre - reach + 1; clock <= centre + reach; clock++) {
        const int32_t after = sliced(trace, clock) - 2 * SLICE_REACH * threshold;
        if (before >= 0 && after < 0) {
            *found = measure_pulse(trace, clock, threshold);
            found->edge = clock * LL_TIME_CLOCK - 3 * LL_TIME_CLOCK / 2 +
                          (int32_t)((int64_t)before * LL_TIME_CLOCK / (before - after));
            if (found->tip < threshold - height / 8 && found->noise < height / 2) {
                return true;
            }
        }
        before = after;
    }
    return false;
}

/* With no levels to go by: a line sync is the lowest stretch of its length in the line. */
static bool search_pulse(const trace *trace, pulse *found) {
    enum { INSET = 8 };
    int32_t lowest = 0;
    int32_t lowest_sum = INT32_MAX;
    for (int32_t clock = 0; clock < SEARCH_CLOCKS; clock++) {
        const int32_t sum = sum_of(trace, clock + INSET, clock + TIP_END + INSET);
        if (sum < lowest_sum) {
            lowest_sum = sum;
            lowest = clock;
        }
    }
    const int32_t blanking = mean_of(trace, lowest, PORCH_START + INSET, PORCH_END - INSET);
    const int32_t height = blanking - mean_of(trace, lowest, TIP_START, TIP_END);
    return height >= HEIGHT_LEAST &&
           find_pulse(trace, lowest, NEAR_CLOCKS, blanking, height, found) && found->is_line_sync;
}

/* The least time that is the same as `time` a whole number of lines away. */
static int32_t within_half_a_line(int32_t time, int32_t line) {
    const int32_t rest = time % line;
    return rest > line / 2 ? rest - line : rest < -line / 2 ? rest + line : rest;
}

static void take_levels(ll_sync *sync, const pulse *found, int32_t lines) {
    sync->blanking = ll_average(sync->blanking, found->porch, ll_min(lines, 8));
    sync->height = ll_average(sync->height, ll_max(found->porch - found->tip, HEIGHT_LEAST),
                              ll_min(lines, 128));
    sync->noise = ll_average(sync->noise, found->noise, ll_min(lines, 64));
}

static ll_sync_line search(ll_sync *sync, const ll_stretch *stretch, int32_t free_period) {
    ll_sync_line line = {.advance = free_period};
    trace trace;
    take_trace(&trace, stretch, SEARCH_SPAN_CLOCKS);
    pulse found;
    if (!search_pulse(&trace, &found)) {
        sync->streak = 0;
        sync->blanking = ll_average(sync->blanking, mean_of(&trace, 0, 0, SEARCH_CLOCKS), 8);
        return line;
    }
    const int32_t period =
        free_period + within_half_a_line(found.edge - sync->last_edge, free_period);
    sync->last_edge = found.edge;
    if (sync->streak == 0 || period < PERIOD_LEAST || period > PERIOD_MOST) {
        sync->streak = 1;
    } else {
        sync->period = ll_average(sync->period, period, sync->streak++);
    }
    take_levels(sync, &found, sync->streak);
    if (sync->streak >= STREAK_LINES) {
        sync->tracking = true;
        sync->confidence = 4 * STREAK_LINES;
        sync->age_lines = STREAK_LINES;
        sync->mean_period = sync->period;
        line.jump = within_half_a_line(found.edge, sync->period);
        line.advance = sync->period + line.jump;
    }
    return line;
}

int32_t ll_sync_noise_ratio(const ll_sync *sync) {
    return (int32_t)((int64_t)ll_min(sync->noise, sync->height) * 256 / ll_max(sync->height, 1));
}

/* Timing is unsteady if it wanders, or jumps, by more than the noise explains. */
static void judge_timing(ll_sync *sync, int32_t error) {
    if (sync->age_lines < SETTLED_LINES) {
        return;
    }
    const int32_t allowed = LL_TIME_CLOCK * 3 / 4 + ll_sync_noise_ratio(sync) * LL_TIME_CLOCK / 20;
    sync->wander = ll_average(sync->wander, ll_magnitude(error), 64);
    if (sync->wander > allowed || ll_magnitude(error) > 8 * allowed) {
        sync->unsteady_lines = UNSTEADY_HOLD_LINES;
    }
}

/* A second-order loop, which starts wide and narrows to a time constant of 16 lines. */
static int32_t steer(ll_sync *sync, int32_t error) {
    const int32_t span = ll_clamp(sync->age_lines / 6, 1, 16);
    sync->period = ll_clamp(sync->period + error / (4 * span * span), PERIOD_LEAST, PERIOD_MOST);
    return error / span;
}

static bool is_broad(const ll_sync *sync, const ll_stretch *stretch, int32_t from) {
    int16_t samples[BROAD_CLOCKS];
    ll_stretch_resample(stretch, stretch->luma, from + BROAD_START * LL_TIME_CLOCK, LL_PACE_STEADY,
                        BROAD_CLOCKS, samples);
    int32_t sum = 0;
    for (size_t i = 0; i < BROAD_CLOCKS; i++) {
        sum += samples[i];
    }
    return sum / BROAD_CLOCKS * (1 << LL_SYNC_LEVEL_BITS) < sync->blanking - sync->height / 2;
}

static ll_sync_line track(ll_sync *sync, const ll_stretch *stretch) {
    ll_sync_line line = {0};
    trace trace;
    take_trace(&trace, stretch, TRACK_CLOCKS);
    pulse found;
    line.found = find_pulse(&trace, 0, NEAR_CLOCKS, sync->blanking, sync->height, &found) ||
                 find_pulse(&trace, 0, LL_SYNC_REACH_CLOCKS, sync->blanking, sync->height, &found);
    sync->unsteady_lines = (uint16_t)ll_max(sync->unsteady_lines - 1, 0);
    if (line.found) {
        sync->age_lines = (uint16_t)ll_min(sync->age_lines + 1, AGE_LINES_MAX);
        line.is_line_sync = found.is_line_sync;
        line.edge = found.edge;
        line.start = steer(sync, found.edge);
        judge_timing(sync, found.edge);
    }
    if (line.is_line_sync) {
        take_levels(sync, &found, sync->age_lines);
    }
    line.broad[0] = is_broad(sync, stretch, 0);
    line.broad[1] = is_broad(sync, stretch, sync->period / 2);
    line.advance = sync->period + line.start;
    sync->mean_period =
        ll_clamp(ll_average(sync->mean_period, line.advance, 1 + sync->age_lines / 2), PERIOD_LEAST,
                 PERIOD_MOST);

    sync->confidence = (uint8_t)ll_clamp(sync->confidence + (line.found ? 1 : -CONFIDENCE_MISS), 0,
                                         CONFIDENCE_FULL);
    sync->locked |= sync->confidence == CONFIDENCE_FULL;
    if (sync->confidence == 0) {
        *sync = (ll_sync){.blanking = sync->blanking};
    }
    return line;
}

ll_sync_line ll_sync_next_line(ll_sync *sync, const ll_stretch *stretch, int32_t free_clocks) {
    sync->period = ll_clamp(sync->period, PERIOD_LEAST, PERIOD_MOST);
    return sync->tracking ? track(sync, stretch)
                          : search(sync, stretch, free_clocks * LL_TIME_CLOCK);
}

void ll_sync_state(ll_state *state, ll_sync *sync) {
    LL_STATE_BOOL(state, "tracking", sync->tracking);
    LL_STATE_BOOL(state, "locked", sync->locked);
    LL_STATE_RANGE(state, "streak", sync->streak, 0, STREAK_LINES);
    LL_STATE_RANGE(state, "last_edge", sync->last_edge, -PERIOD_MOST, 2 * PERIOD_MOST);
    LL_STATE_RANGE(state, "confidence", sync->confidence, 0, CONFIDENCE_FULL);
    LL_STATE_RANGE(state, "age_lines", sync->age_lines, 0, AGE_LINES_MAX);
    LL_STATE_RANGE(state, "period", sync->period, 0, PERIOD_MOST);
    LL_STATE_RANGE(state, "mean_period", sync->mean_period, 0, PERIOD_MOST);
    LL_STATE_RANGE(state, "blanking", sync->blanking, -LEVEL_MOST, LEVEL_MOST);
    LL_STATE_RANGE(state, "height", sync->height, 0, 2 * LEVEL_MOST);
    LL_STATE_RANGE(state, "noise", sync->noise, 0, 2 * LEVEL_MOST);
    LL_STATE_RANGE(state, "wander", sync->wander, 0, PERIOD_MOST);
    LL_STATE_RANGE(state, "unsteady_lines", sync->unsteady_lines, 0, UNSTEADY_HOLD_LINES);
}
