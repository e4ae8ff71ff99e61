#include "frontend/formats/samples/rate_change.h"

#include <linelock/signal.h>
#include <math.h>

enum { TAP_BITS = 14, PIECE = 1024, DOWN_MOST = 3 };

/* A windowed sinc whose middle lies `shift` after tap count / 2 - 1. The cutoff is a part of the
 * rate.
 */
static void design(rate_change *change, size_t count, double cutoff, double shift) {
    const size_t middle = count / 2 - 1;
    double weights[RATE_CHANGE_TAPS_MAX];
    double total = 0;
    for (size_t k = 0; k < count; k++) {
        const double x = M_PI * ((double)k - (double)middle - shift);
        const double window = pow(cos(x / (double)count), 2);
        weights[k] = window * (x == 0 ? 2 * cutoff : sin(2 * cutoff * x) / x);
        total += weights[k];
    }
    long left = 1 << TAP_BITS;
    for (size_t k = 0; k < count; k++) {
        change->taps[k] = (int16_t)lround(weights[k] / total * (1 << TAP_BITS));
        left -= change->taps[k];
    }
    change->taps[middle] = (int16_t)(change->taps[middle] + left);
    change->tap_count = count;
}

uint32_t rate_change_init(rate_change *change, uint32_t rate_hz) {
    *change = (rate_change){.up = rate_hz < LL_SAMPLE_RATE_MIN_HZ ? 2 : 1,
                            .down = (rate_hz + LL_SAMPLE_RATE_MAX_HZ - 1) / LL_SAMPLE_RATE_MAX_HZ};
    if (change->up != 1) {
        /* Long, since the subcarrier then lies close to half the rate. */
        design(change, RATE_CHANGE_TAPS_MAX, 0.5, 0.5);
    } else if (change->down != 1) {
        design(change, 16 * change->down, 10e6 / rate_hz, 0);
    }
    return (rate_hz * change->up + change->down / 2) / change->down;
}

static int16_t convolve(const rate_change *change, const int16_t *samples) {
    int32_t sum = 0;
    for (size_t k = 0; k < change->tap_count; k++) {
        sum += samples[k] * change->taps[k];
    }
    sum = (sum + (1 << (TAP_BITS - 1))) >> TAP_BITS;
    return (int16_t)(sum < INT16_MIN ? INT16_MIN : sum > INT16_MAX ? INT16_MAX : sum);
}

/* Beyond each end of the source, its nearest sample stands in. */
static size_t read_piece(const rate_change *change, rate_change_source *source, void *user,
                         uint64_t first, size_t count, int16_t *samples) {
    int16_t old[PIECE * DOWN_MOST + RATE_CHANGE_TAPS_MAX + 1];
    const size_t lead = change->tap_count / 2 - 1;
    const uint64_t start = first * change->down / change->up;
    const size_t missing = start < lead ? lead - (size_t)start : 0;
    const size_t span = count * change->down / change->up + change->tap_count + 1;
    const size_t end =
        missing + source(user, start + missing - lead, span - missing, old + missing);
    if (end <= lead) {
        return 0;
    }
    for (size_t i = 0; i < missing; i++) {
        old[i] = old[missing];
    }
    for (size_t i = end; i < span; i++) {
        old[i] = old[end - 1];
    }
    for (size_t i = 0; i < count; i++) {
        const size_t at = (size_t)((first + i) * change->down / change->up - start);
        if (at + lead >= end) {
            return i;
        }
        const int16_t *near = old + at;
        samples[i] = (int16_t)(change->up != 1 && (first + i) % 2 == 0 ? near[lead]
                                                                       : convolve(change, near));
    }
    return count;
}

size_t rate_change_read(const rate_change *change, rate_change_source *source, void *user,
                        uint64_t first, size_t count, int16_t *samples) {
    if (change->tap_count == 0) {
        return source(user, first, count, samples);
    }
    size_t done = 0;
    for (size_t got = PIECE; got == PIECE && done < count; done += got) {
        got = read_piece(change, source, user, first + done,
                         count - done < PIECE ? count - done : PIECE, samples + done);
    }
    return done;
}
