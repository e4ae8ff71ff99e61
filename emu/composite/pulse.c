#include "emu/composite/pulse.h"

#include "emu/composite/phasor.h"

/* In clocks from a pulse's leading edge. */
enum {
    SLICE_REACH = 10,   /* the slicer averages this far each way, which removes the subcarrier */
    SETTLING = 16,      /* after an edge, or before one */
    SHORT_TIP_END = 48, /* within an equalising pulse */
    WIDTH_MOST = LL_LINE_SYNC_MOST_CLOCKS + 10,
    PORCH_START = 140,
    PORCH_END = 236,
    PORCH_LEAST = 64,
    QUIET_START = 220, /* after the burst */
    QUIET_END = 244,
    PULSE_SPAN = WIDTH_MOST + SETTLING + PORCH_LEAST,
};

enum {
    SEARCH_CLOCKS = 1792, /* the longest line that can be pulled in */
    SEARCH_MARGIN = 176,
    TRACE_CLOCKS_MAX = SEARCH_MARGIN + SEARCH_CLOCKS + PULSE_SPAN + 56,
    LEVEL_ONE = 1 << LL_SYNC_LEVEL_BITS,
};

/* A run of samples at 27 MHz. */
typedef struct trace {
    _Alignas(32) int16_t room[TRACE_CLOCKS_MAX];
    const int16_t *at; /* time 0 */
} trace;

static void take_trace(trace *trace, const ll_stretch *stretch, int32_t before, int32_t after) {
    const size_t count = (size_t)(before + after + LL_LANES - 1) / LL_LANES * LL_LANES;
    ll_stretch_resample(stretch, stretch->luma, -before * LL_TIME_CLOCK, LL_PACE_STEADY, count,
                        trace->room);
    trace->at = trace->room + before;
}

static inline int32_t sum_of(const int16_t *at, int32_t from, int32_t to) {
    int32_t sum = 0;
    for (int32_t i = from; i < to; i++) {
        sum += at[i];
    }
    return sum;
}

/* Of up to 255 samples. */
static inline int32_t mean_of(const int16_t *at, int32_t from, int32_t to) {
    return sum_of(at, from, to) * LEVEL_ONE / (to - from);
}

static inline int32_t deviation_of(const int16_t *at, int32_t from, int32_t to) {
    const int32_t sum = sum_of(at, from, to);
    int32_t deviations = 0;
    for (int32_t i = from; i < to; i++) {
        const int32_t deviation = at[i] * (to - from) - sum;
        deviations += deviation < 0 ? -deviation : deviation;
    }
    return deviations / (to - from) * LEVEL_ONE / (to - from);
}

/* The level half a clock before `clock`, times 2 * SLICE_REACH. */
static inline int32_t sliced(const int16_t *at, int32_t clock) {
    return sum_of(at, clock - SLICE_REACH, clock + SLICE_REACH) * LEVEL_ONE;
}

/* To where it has risen two thirds of the way, which a pilot on the tip does not reach. */
static int32_t width_of(const int16_t *at, int32_t blanking, int32_t height) {
    enum { STRIDE = 16, PAST_HALF_HEIGHT = 4 };
    const int32_t threshold = 2 * SLICE_REACH * (blanking - height / 3);
    int32_t clock = SHORT_TIP_END;
    while (clock < WIDTH_MOST && sliced(at, clock) < threshold) {
        clock += STRIDE;
    }
    for (int32_t stride = STRIDE / 2; stride != 0; stride /= 2) {
        clock -= sliced(at, clock - stride) < threshold ? 0 : stride;
    }
    return ll_min(clock - PAST_HALF_HEIGHT, WIDTH_MOST);
}

/* A PAL LaserDisc has a pilot on its sync tips, and a capture may clip it. The tip's true level
 * then shows only at its two ends. */
static void allow_for_pilot(const int16_t *at, int32_t height, ll_pulse *pulse) {
    enum { GAP = 6, CLEAR = 12 };
    if (pulse->noise <= height / 10) {
        return;
    }
    const int32_t quiet = deviation_of(at, QUIET_START, QUIET_END);
    if (pulse->noise > 3 * quiet) {
        const int32_t end = pulse->width_clocks;
        pulse->tip = ll_min(mean_of(at, GAP, CLEAR), mean_of(at, end - CLEAR, end - GAP));
        pulse->noise = quiet;
    }
}

static ll_pulse measure(const int16_t *at, int32_t blanking, int32_t height) {
    const int32_t width = width_of(at, blanking, height);
    const int32_t porch_start = ll_max(PORCH_START, width + SETTLING - 3);
    ll_pulse pulse = {
        .width_clocks = width,
        .tip = mean_of(at, SETTLING, ll_max(width - SETTLING, SHORT_TIP_END)),
        .porch = mean_of(at, porch_start, ll_max(PORCH_END, porch_start + PORCH_LEAST)),
        .noise = deviation_of(at, SETTLING, SHORT_TIP_END),
    };
    pulse.is_line_sync = width >= LL_LINE_SYNC_LEAST_CLOCKS && width <= LL_LINE_SYNC_MOST_CLOCKS &&
                         pulse.porch > blanking - height / 2;
    allow_for_pilot(at, height, &pulse);
    return pulse;
}

/* The first fall through half height between two clocks that leads to a flat tip. */
static bool find_between(const int16_t *at, int32_t first, int32_t last, int32_t blanking,
                         int32_t height, ll_pulse *pulse) {
    const int32_t threshold = blanking - height / 2;
    int32_t before = sliced(at, first) - 2 * SLICE_REACH * threshold;
    for (int32_t clock = first + 1; clock <= last; clock++) {
        const int32_t after =
            before + (at[clock + SLICE_REACH - 1] - at[clock - SLICE_REACH - 1]) * LEVEL_ONE;
        if (before >= 0 && after < 0) {
            *pulse = measure(at + clock, blanking, height);
            pulse->edge = clock * LL_TIME_CLOCK - 3 * LL_TIME_CLOCK / 2 +
                          (int32_t)((int64_t)before * LL_TIME_CLOCK / (before - after));
            if (pulse->tip < threshold - height / 8 && pulse->noise < height / 2) {
                return true;
            }
        }
        before = after;
    }
    return false;
}

bool ll_pulse_find(const ll_stretch *stretch, int32_t reach, int32_t blanking, int32_t height,
                   ll_pulse *pulse) {
    trace trace;
    take_trace(&trace, stretch, reach + SLICE_REACH, reach + PULSE_SPAN);
    return find_between(trace.at, -reach, reach, blanking, height, pulse);
}

/* Where the lowest run begins that is too long to be an equalising pulse. */
static int32_t lowest_run(const int16_t *at) {
    enum { RUN = LL_LINE_SYNC_LEAST_CLOCKS - 4 };
    int32_t sum = sum_of(at, 0, RUN);
    int32_t least = sum;
    int32_t lowest = 0;
    for (int32_t clock = 1; clock < SEARCH_CLOCKS; clock++) {
        sum += at[clock + RUN - 1] - at[clock - 1];
        if (sum < least) {
            least = sum;
            lowest = clock;
        }
    }
    return lowest;
}

ll_search_result ll_pulse_search(const ll_stretch *stretch, ll_pulse *pulse) {
    enum { EARLIEST = 150, LATEST = 24 };
    trace trace;
    take_trace(&trace, stretch, SEARCH_MARGIN, SEARCH_CLOCKS + LATEST + PULSE_SPAN);
    const int32_t lowest = lowest_run(trace.at);
    const int32_t tip = mean_of(trace.at + lowest, SETTLING, LL_LINE_SYNC_LEAST_CLOCKS - SETTLING);

    /* The run may lie anywhere in the pulse, so the back porch is wherever the level next rises.
     * Each later stretch is tried as the porch, until one gives a pulse that agrees with it. */
    ll_search_result result = LL_FOUND_FLAT;
    for (int32_t porch = LL_LINE_SYNC_LEAST_CLOCKS + 24; porch < PULSE_SPAN - PORCH_LEAST;
         porch += 48) {
        const int32_t blanking = mean_of(trace.at + lowest, porch, porch + PORCH_LEAST);
        const int32_t height = blanking - tip;
        if (height < LL_SYNC_HEIGHT_LEAST) {
            continue;
        }
        result = result == LL_FOUND_FLAT ? LL_FOUND_NO_PULSE : result;
        ll_pulse rough;
        if (find_between(trace.at, lowest - EARLIEST, lowest + LATEST, blanking, height, &rough)) {
            const int32_t true_height = rough.porch - rough.tip;
            const bool agrees = true_height >= LL_SYNC_HEIGHT_LEAST &&
                                find_between(trace.at, lowest - EARLIEST, lowest + LATEST,
                                             rough.porch, true_height, pulse);
            *pulse = agrees ? *pulse : (ll_pulse){.width_clocks = rough.width_clocks};
            return LL_FOUND_PULSE;
        }
    }
    return result;
}
