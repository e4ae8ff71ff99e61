#include "frontend/formats/capture/clock_recovery.h"

#include "frontend/formats/capture/evidence.h"

#include <math.h>

enum { CHANGES_MIN = 16, CHANGES_MAX = 8192 };

/* Blanking changes with every byte. Sets `first` to where there is some, or leaves it. */
static double rough_period(const data_change *changes, size_t count, size_t *first) {
    double sum = 0, shortest = INFINITY;
    size_t pairs = 0, run = 0, longest_run = 0;
    for (size_t i = 2; i < count; i++) {
        const double span = changes[i].time - changes[i - 2].time;
        const bool is_blanking = changes[i].value == changes[i - 2].value &&
                                 is_blanking_pair(changes[i].value, changes[i - 1].value);
        shortest = span > 0 && span < shortest ? span : shortest;
        sum += is_blanking ? span : 0;
        pairs += is_blanking;
        run = is_blanking ? run + 1 : 0;
        if (run > longest_run && longest_run < CHANGES_MIN) {
            longest_run = run;
            *first = i - run;
        }
    }
    return pairs >= CHANGES_MIN ? sum / (double)pairs / 2 : shortest / 2;
}

/* How nearly the changes fall at one phase of that period, from 0 to 1; and that phase. */
static double coherence(const data_change *changes, size_t count, double period, double *edge) {
    double x = 0, y = 0;
    for (size_t i = 0; i < count; i++) {
        const double angle = 2 * M_PI * (changes[i].time - changes[0].time) / period;
        x += cos(angle);
        y += sin(angle);
    }
    *edge = changes[0].time + atan2(y, x) / (2 * M_PI) * period;
    return hypot(x, y) / (double)count;
}

/* Each round looks at four times as long a stretch, and so finds the period four times as well. */
recovered_clock clock_recover(const data_change *changes, size_t count) {
    enum { STEPS = 12, FIRST_BYTES = 24 };
    const double least_coherence = 0.25;
    size_t first = 0, used = 0;
    recovered_clock clock = {rough_period(changes, count, &first)};
    if (!isfinite(clock.period) || clock.period <= 0) {
        return (recovered_clock){0};
    }
    changes += first;
    count = count - first < CHANGES_MAX ? count - first : CHANGES_MAX;
    double best = 0;
    for (uint64_t bytes = FIRST_BYTES; used < count && bytes < UINT32_MAX; bytes *= 4) {
        while (used < count &&
               changes[used].time - changes[0].time <= (double)bytes * clock.period) {
            used++;
        }
        const double middle = clock.period;
        best = 0;
        for (int i = 0; i <= 2 * STEPS; i++) {
            const int step = i % 2 ? -(i + 1) / 2 : i / 2;
            const double period = middle * (1 + step / (8.0 * (double)bytes));
            double edge = 0;
            const double fit = coherence(changes, used, period, &edge);
            if (fit > best + 1e-9) {
                best = fit;
                clock = (recovered_clock){period, edge};
            }
        }
    }
    return best >= least_coherence ? clock : (recovered_clock){0};
}

uint64_t clock_advance(recovered_clock *clock, double time) {
    const double phase_gain = 1.0 / 16, period_gain = 1.0 / 65536, most_bytes = 1e15;
    const double bytes = floor((time - clock->edge) / clock->period + 0.5);
    if (!clock->has_begun) {
        clock->has_begun = true;
        clock->edge += bytes * clock->period;
        return 0;
    }
    if (!(bytes >= 1 && bytes < most_bytes)) {
        return 0;
    }
    const double late = time - clock->edge - bytes * clock->period;
    clock->edge += bytes * clock->period + late * phase_gain;
    clock->period += late * period_gain;
    return (uint64_t)bytes;
}
