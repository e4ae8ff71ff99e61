#include "emu/composite/resampler.h"

static int64_t in_samples(int64_t clocks, uint32_t rate_hz) {
    return clocks * rate_hz / LL_CLOCK_HZ;
}

void ll_stretch_place(ll_stretch *stretch, ll_cursor cursor, uint32_t rate_hz) {
    const uint32_t before =
        (uint32_t)in_samples(LL_STRETCH_BEFORE_CLOCKS, rate_hz) + LL_RESAMPLER_TAPS;
    stretch->rate_hz = rate_hz;
    stretch->first = cursor.sample - before;
    stretch->count =
        before + (size_t)in_samples(LL_STRETCH_AFTER_CLOCKS, rate_hz) + LL_RESAMPLER_TAPS;
    stretch->origin = (before << LL_POSITION_BITS) +
                      ((uint32_t)cursor.fraction << (LL_POSITION_BITS - LL_TIME_BITS));
}

void ll_stretch_resample(const ll_stretch *stretch, const int16_t *plane, int32_t from,
                         uint32_t pace, size_t count, int16_t *out) {
    enum {
        HALF_A_PHASE = 1 << (LL_POSITION_BITS - LL_RESAMPLER_PHASE_BITS - 1),
        PACE_SHIFT = LL_PACE_BITS - LL_POSITION_BITS,
    };
    const int64_t offset =
        in_samples(from * (INT64_C(1) << (LL_POSITION_BITS - LL_TIME_BITS)), stretch->rate_hz);
    const int64_t step =
        (in_samples(pace, stretch->rate_hz) + (1 << (PACE_SHIFT - 1))) >> PACE_SHIFT;
    stretch->kernels->resample(out, plane, count,
                               (uint32_t)(stretch->origin + offset + HALF_A_PHASE), (uint32_t)step,
                               stretch->taps);
}

int32_t ll_stretch_mean(const ll_stretch *stretch, int32_t from, int32_t time) {
    const int16_t *first = stretch->luma + (stretch->origin >> LL_POSITION_BITS) +
                           (in_samples(from, stretch->rate_hz) >> LL_TIME_BITS);
    const int32_t count = (int32_t)(in_samples(time, stretch->rate_hz) >> LL_TIME_BITS);
    int32_t sum = 0;
    for (int32_t i = 0; i < count; i++) {
        sum += first[i];
    }
    return sum / count;
}

void ll_cursor_advance(ll_cursor *cursor, uint32_t rate_hz, int32_t time) {
    const int64_t moved = cursor->fraction + in_samples(time, rate_hz);
    cursor->sample += (uint64_t)(moved >> LL_TIME_BITS);
    cursor->fraction = (uint16_t)moved;
}

ll_cursor ll_cursor_after(uint64_t clocks, uint32_t rate_hz) {
    const uint64_t rest = clocks % LL_CLOCK_HZ * rate_hz;
    return (ll_cursor){clocks / LL_CLOCK_HZ * rate_hz + rest / LL_CLOCK_HZ,
                       (uint16_t)((rest % LL_CLOCK_HZ << LL_TIME_BITS) / LL_CLOCK_HZ)};
}
