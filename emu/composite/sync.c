#include "emu/composite/sync.h"

#include "emu/composite/phasor.h"

enum {
    BROAD_START = 400, /* clocks from 0H */
    BROAD_CLOCKS = 96,
    NEAR_CLOCKS = 22,
    STEP_LEAST = 48 * LL_TIME_CLOCK,
    REACH = LL_SYNC_REACH_CLOCKS * LL_TIME_CLOCK,
    PERIOD_LEAST = LL_PERIOD_LEAST_CLOCKS * LL_TIME_CLOCK,
    PERIOD_MOST = LL_PERIOD_MOST_CLOCKS * LL_TIME_CLOCK,
    LEVEL_MOST = 32768 << LL_SYNC_LEVEL_BITS,
    STREAK_LINES = 8,
    CONFIDENCE_FULL = 64,
    CONFIDENCE_MISS = 2,
    SETTLED_LINES = 128,
    AGE_LINES_MAX = 1024,
    UNSTEADY_HOLD_LINES = 1250,
};

/* The least time that is the same as `time` a whole number of lines away. */
static int32_t within_half_a_line(int32_t time, int32_t line) {
    const int32_t rest = time % line;
    return rest > line / 2 ? rest - line : rest < -line / 2 ? rest + line : rest;
}

static void take_levels(ll_sync *sync, const ll_pulse *found, int32_t lines) {
    sync->blanking = ll_average(sync->blanking, found->porch, ll_min(lines, 8));
    sync->height = ll_average(sync->height, ll_max(found->porch - found->tip, LL_SYNC_HEIGHT_LEAST),
                              ll_min(lines, 128));
    sync->noise = ll_average(sync->noise, found->noise, ll_min(lines, 64));
}

static ll_sync_line search(ll_sync *sync, const ll_stretch *stretch, int32_t free_period) {
    ll_sync_line line = {.advance = free_period};
    ll_pulse found = {0};
    line.is_flat = ll_pulse_search(stretch, &found) == LL_FOUND_FLAT;
    line.width_clocks = found.width_clocks;
    if (!found.is_line_sync) {
        const int32_t level = ll_stretch_mean(stretch, 0, PERIOD_LEAST) * (1 << LL_SYNC_LEVEL_BITS);
        sync->streak = 0;
        sync->blanking = ll_average(sync->blanking, level, 8);
        return line;
    }
    const int32_t period =
        free_period + within_half_a_line(found.edge - sync->last_edge, free_period);
    line.spacing = sync->streak != 0 ? period : 0;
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
        sync->last_edge = 0;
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

/* A pilot can raise a broad pulse's mean level to about half height. */
static bool is_broad(const ll_sync *sync, const ll_stretch *stretch, int32_t start) {
    const int32_t level =
        ll_stretch_mean(stretch, start + BROAD_START * LL_TIME_CLOCK, BROAD_CLOCKS * LL_TIME_CLOCK);
    return level * (1 << LL_SYNC_LEVEL_BITS) < sync->blanking - sync->height * 2 / 5;
}

/* One sync far from the last is ignored. If the next is as far out, the lines have stepped, and the
 * PLL goes there at once. Returns that step. */
static int32_t follow(ll_sync *sync, const ll_pulse *pulse, ll_sync_line *line) {
    const bool is_far = ll_magnitude(pulse->edge) > STEP_LEAST;
    const bool is_sudden = is_far && ll_magnitude(pulse->edge - sync->last_edge) > STEP_LEAST;
    const bool steps = is_far && (sync->has_stepped || ll_magnitude(pulse->edge) > REACH);
    sync->last_edge = pulse->edge;
    sync->has_stepped = is_sudden;
    if (is_sudden) {
        return 0;
    }
    sync->age_lines = (uint16_t)ll_min(sync->age_lines + 1, AGE_LINES_MAX);
    judge_timing(sync, pulse->edge);
    line->found = true;
    line->width_clocks = pulse->width_clocks;
    line->edge = ll_clamp(pulse->edge, -REACH, REACH);
    line->is_line_sync = pulse->is_line_sync && line->edge == pulse->edge;
    line->start = steps ? line->edge : steer(sync, pulse->edge);
    line->advance += steps ? pulse->edge : line->start;
    sync->last_edge -= steps ? pulse->edge : line->start;
    return steps ? pulse->edge : 0;
}

static ll_sync_line track(ll_sync *sync, const ll_stretch *stretch) {
    ll_sync_line line = {0};
    ll_pulse found;
    int32_t step = 0;
    sync->unsteady_lines = (uint16_t)ll_max(sync->unsteady_lines - 1, 0);
    if (ll_pulse_find(stretch, NEAR_CLOCKS, sync->blanking, sync->height, &found) ||
        ll_pulse_find(stretch, LL_PULSE_REACH_CLOCKS, sync->blanking, sync->height, &found)) {
        step = follow(sync, &found, &line);
    }
    if (line.is_line_sync) {
        take_levels(sync, &found, sync->age_lines);
    }
    line.broad[0] = is_broad(sync, stretch, 0);
    line.broad[1] = is_broad(sync, stretch, sync->period / 2);
    line.advance += sync->period;
    sync->mean_period =
        ll_clamp(ll_average(sync->mean_period, line.advance - step, 1 + sync->age_lines / 2),
                 PERIOD_LEAST, PERIOD_MOST);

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
    LL_STATE_BOOL(state, "has_stepped", sync->has_stepped);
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
