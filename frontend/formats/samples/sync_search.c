#include "frontend/formats/samples/sync_search.h"

#include "frontend/base/memory.h"
#include "frontend/formats/samples/samples.h"

#include <math.h>

enum {
    SEARCH_SAMPLES = READ_BUFFER_SPAN_BYTES / 4,
    PULSES_MAX = 4096,
    LINES_LEAST = 24,
    LINE_SAMPLES_LEAST = 200,
};

/* The decoder pulls in from a little further than this. */
static const double lock_range = 0.03;

typedef struct line_structure {
    double line_samples; /* 0 if nothing repeats */
    bool has_sync;       /* what repeats is as wide as a line sync */
    bool may_have_sync;  /* or is of an odd width that the decoder still takes */
} line_structure;

typedef struct pulse_train {
    int32_t intervals[PULSES_MAX], widths[PULSES_MAX];
    size_t count;
} pulse_train;

static int compare_numbers(const void *a, const void *b) {
    const int32_t x = *(const int32_t *)a;
    const int32_t y = *(const int32_t *)b;
    return (x > y) - (x < y);
}

static int32_t percentile(int32_t *values, size_t count, size_t percent) {
    qsort(values, count, sizeof *values, compare_numbers);
    return values[count * percent / 100];
}

static void find_pulses(const int32_t *smooth, size_t count, int32_t threshold, int32_t margin,
                        pulse_train *train) {
    size_t fell = 0;
    size_t rose = 0;
    bool low = true;
    train->count = 0;
    for (size_t i = 0; i < count && train->count < PULSES_MAX; i++) {
        if (low && smooth[i] > threshold + margin) {
            low = false;
            rose = i;
        } else if (!low && smooth[i] < threshold - margin) {
            if (fell != 0) {
                train->intervals[train->count] = (int32_t)(i - fell);
                train->widths[train->count++] = (int32_t)(rose - fell);
            }
            low = true;
            fell = i;
        }
    }
}

static line_structure judge_pulses(pulse_train *train, size_t samples) {
    if (train->count < LINES_LEAST) {
        return (line_structure){0};
    }
    const int32_t typical = percentile(train->intervals, train->count, 60);
    double total = 0;
    unsigned lines = 0;
    for (size_t i = 0; i < train->count; i++) {
        if (abs(train->intervals[i] - typical) <= typical / 50) {
            total += train->intervals[i];
            lines++;
        }
    }
    if (lines < LINES_LEAST || typical < LINE_SAMPLES_LEAST || total < 0.6 * (double)samples) {
        return (line_structure){0};
    }
    const double duty = percentile(train->widths, train->count, 50) / (double)typical;
    return (line_structure){total / lines, duty > 0.055 && duty<0.09, duty> 0.043 && duty < 0.112};
}

/* Slices at several heights, since the picture's own height is not known. */
static line_structure find_lines(const int32_t *smooth, size_t count) {
    int32_t some[PULSES_MAX];
    for (size_t i = 0; i < PULSES_MAX; i++) {
        some[i] = smooth[(size_t)(fmod((double)i * 0.6180339887, 1) * (double)count)];
    }
    const int32_t bottom = percentile(some, PULSES_MAX, 3);
    const int32_t range = percentile(some, PULSES_MAX, 98) - bottom;
    static const int32_t percents[] = {15, 28, 50, 85};
    line_structure best = {0};
    for (size_t i = 0; i < IO_COUNT(percents) && !best.has_sync; i++) {
        pulse_train train;
        find_pulses(smooth, count, bottom + range * percents[i] / 100, range / 20, &train);
        const line_structure found = judge_pulses(&train, count);
        if (found.has_sync || best.line_samples == 0) {
            best = found;
        }
    }
    return best;
}

/* `sign` is -1 to turn the signal over. */
static line_structure measure_smoothed(read_buffer *buffer, uint64_t offset, sample_format format,
                                       int32_t sign, size_t smoothing) {
    const uint8_t *bytes = NULL;
    const size_t size = sample_bytes(format);
    const size_t count = read_buffer_at(buffer, offset, SEARCH_SAMPLES * size, &bytes) / size;
    if (count < (size_t)LINES_LEAST * LINE_SAMPLES_LEAST) {
        return (line_structure){0};
    }
    int16_t *samples = io_alloc(count, sizeof *samples);
    int32_t *smooth = io_alloc(count, sizeof *smooth);
    sample_convert(format, format == SAMPLE_F32 ? sample_full_scale(bytes, count) : 1, bytes, count,
                   samples);
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += samples[i] - (i < smoothing ? 0 : samples[i - smoothing]);
        smooth[i] = sign * sum;
    }
    const line_structure found = find_lines(smooth + smoothing, count - smoothing);
    free(samples);
    free(smooth);
    return found;
}

/* The rate is in doubt, so it tries runs that remove the subcarrier at middling, high and low ones.
 */
static line_structure measure(read_buffer *buffer, uint64_t offset, sample_format format,
                              int32_t sign) {
    static const struct {
        size_t smoothing;
        double line_least, line_most;
    } tries[] = {{16, 0, INFINITY}, {64, 3000, INFINITY}, {6, 0, 800}};
    line_structure best = {0};
    for (size_t i = 0; i < IO_COUNT(tries) && !best.has_sync; i++) {
        const line_structure found =
            measure_smoothed(buffer, offset, format, sign, tries[i].smoothing);
        const bool suits =
            found.line_samples >= tries[i].line_least && found.line_samples <= tries[i].line_most;
        best = suits && (found.has_sync || best.line_samples == 0) ? found : best;
    }
    return best;
}

bool sync_is_525(double line_samples, uint32_t rate_hz) {
    return rate_hz / line_samples > (LINE_HZ_625 + LINE_HZ_525) / 2;
}

double sync_rate_error(double line_samples, uint32_t rate_hz) {
    const double standard_hz = sync_is_525(line_samples, rate_hz) ? LINE_HZ_525 : LINE_HZ_625;
    return fabs(rate_hz / line_samples / standard_hz - 1);
}

static bool can_lock(line_structure found, uint32_t rate_hz) {
    return found.has_sync &&
           (rate_hz == 0 || sync_rate_error(found.line_samples, rate_hz) <= lock_range);
}

/* A rate in common use if one is close, or else the nearest kHz. */
static double likely_rate_hz(double hz) {
    static const double subcarrier_rates_hz[] = {14318182, 17734475, 28636364, 35468950};
    for (size_t i = 0; i < IO_COUNT(subcarrier_rates_hz); i++) {
        if (fabs(hz / subcarrier_rates_hz[i] - 1) < 0.0005) {
            return subcarrier_rates_hz[i];
        }
    }
    const double round_hz = round(hz / 250e3) * 250e3;
    return fabs(hz / round_hz - 1) < 0.0005 ? round_hz : round(hz / 1e3) * 1e3;
}

void sync_suggest_rates(double line_samples, io_error *error) {
    const double for_625 = likely_rate_hz(line_samples * LINE_HZ_625);
    const double for_525 = likely_rate_hz(line_samples * LINE_HZ_525);
    io_error_append(error, "try a rate of %.0f for 625 lines or %.0f for 525", for_625, for_525);
    if (for_525 < SAMPLES_RATE_MIN_HZ || for_625 > SAMPLES_RATE_MAX_HZ) {
        io_error_append(error, ", after resampling to between 8 and 100 MHz");
    }
}

void sync_explain_rate(double line_samples, uint32_t rate_hz, io_error *error) {
    io_error_append(error,
                    "at %u samples a second the line rate measures %.0f Hz, not 15625 or 15734; ",
                    rate_hz, rate_hz / line_samples);
    sync_suggest_rates(line_samples, error);
}

/* The other format that shows line syncs, at the right rate if any does. */
static line_structure try_other_formats(read_buffer *buffer, uint64_t offset, sample_format given,
                                        uint32_t rate_hz, sample_format *other) {
    static const sample_format formats[] = {SAMPLE_S16, SAMPLE_U16, SAMPLE_F32,
                                            SAMPLE_U8,  SAMPLE_S8,  SAMPLE_S32};
    line_structure best = {0};
    for (size_t i = 0; i < IO_COUNT(formats) && !can_lock(best, rate_hz); i++) {
        const line_structure found =
            formats[i] == given ? (line_structure){0} : measure(buffer, offset, formats[i], 1);
        if (can_lock(found, rate_hz) || (found.has_sync && !best.has_sync)) {
            best = found;
            *other = formats[i];
        }
    }
    return best;
}

static void explain_missing_sync(sample_format format, line_structure found, uint32_t rate_hz,
                                 io_error *error) {
    io_error_append(error, "read as %s it has no line syncs", samples_format_names[format]);
    if (found.line_samples != 0 && rate_hz != 0) {
        io_error_append(error, " (a line rate of %.0f Hz was measured, but not their shape)",
                        rate_hz / found.line_samples);
    }
}

/* Explains why a stretch cannot be locked to. False if it holds no video at all. */
static bool explain(read_buffer *buffer, uint64_t offset, sample_format format, uint32_t rate_hz,
                    line_structure found, io_error *error) {
    sample_format other = format;
    const line_structure as_other = try_other_formats(buffer, offset, format, rate_hz, &other);
    error->message[0] = '\0';
    if (found.has_sync) {
        sync_explain_rate(found.line_samples, rate_hz, error);
        if (can_lock(as_other, rate_hz)) {
            io_error_append(error, ", or else format %s", samples_format_names[other]);
        }
        return true;
    }
    explain_missing_sync(format, found, rate_hz, error);
    const line_structure inverted = measure(buffer, offset, format, -1);
    if (as_other.has_sync && (can_lock(as_other, rate_hz) || !can_lock(inverted, rate_hz))) {
        io_error_append(error, "; try format %s", samples_format_names[other]);
        if (!can_lock(as_other, rate_hz)) {
            io_error_append(error, ", and another rate: ");
            sync_explain_rate(as_other.line_samples, rate_hz, error);
        } else if (rate_hz != 0) {
            io_error_append(error, ", in which the line rate measures %.0f Hz",
                            rate_hz / as_other.line_samples);
        }
        return true;
    }
    io_error_append(error, "; its syncs point up, so try inverting the samples");
    return inverted.has_sync;
}

bool sync_search(read_buffer *buffer, sample_format format, uint32_t rate_hz, double *line_samples,
                 io_error *error) {
    /* A recording may begin with silence, or with a tape coming up to speed. */
    const uint64_t middle =
        buffer->seekable ? read_buffer_size(buffer) / 24 * 12 : READ_BUFFER_KEPT_BYTES / 24 * 12;
    const uint64_t offsets[] = {0, READ_BUFFER_SPAN_BYTES / 12 * 12, middle};
    line_structure found[IO_COUNT(offsets)];
    *line_samples = 0;
    for (size_t i = 0; i < IO_COUNT(offsets); i++) {
        found[i] = measure(buffer, offsets[i], format, 1);
        if (can_lock(found[i], rate_hz)) {
            *line_samples = found[i].line_samples;
            return true;
        }
    }
    for (size_t i = 0; i < IO_COUNT(offsets); i++) {
        if (explain(buffer, offsets[i], format, rate_hz, found[i], error)) {
            return false;
        }
    }
    /* No other reading has syncs of the usual width, so odd ones will do. */
    for (size_t i = 0; i < IO_COUNT(offsets) && *line_samples == 0; i++) {
        found[i].has_sync = found[i].may_have_sync;
        *line_samples = can_lock(found[i], rate_hz) ? found[i].line_samples : 0;
    }
    return true;
}
