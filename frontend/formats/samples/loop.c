#include "frontend/formats/samples/loop.h"

#include "frontend/base/memory.h"

#include <math.h>

enum {
    LOOK_LINES = 700, /* enough for two vertical syncs */
    PARTS = 16,       /* of a line, over each of which the level is averaged */
    BROAD_PARTS = 5,  /* at sync level make a broad pulse, and no other pulse is that long */
    FIELD_LINES_LEAST = 240,
    FIELD_LINES_MOST = 335,
};

static double mean_of(const int16_t *samples, size_t count) {
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += samples[i];
    }
    return (double)sum / (double)count;
}

/* From the first vertical sync to the second, to the nearest half line; 0 if two are not seen. */
static double measure_field(rate_change_source *source, void *user, double line_samples) {
    const size_t count = (size_t)(line_samples * BROAD_PARTS / PARTS);
    int16_t *samples = io_alloc(count, sizeof *samples);
    double *levels = io_alloc(LOOK_LINES * PARTS, sizeof *levels);
    size_t parts = 0;
    double lowest = INT16_MAX;
    for (; parts < LOOK_LINES * PARTS &&
           source(user, (uint64_t)((double)parts * line_samples / PARTS), count, samples) == count;
         parts++) {
        levels[parts] = mean_of(samples, count);
        lowest = fmin(lowest, levels[parts]);
    }
    /* The lines that follow the lowest by four to six are blank, or nearly. */
    double blanking = INT16_MIN;
    for (size_t i = 0; i + 5 * PARTS < parts; i++) {
        for (size_t j = 4 * PARTS; levels[i] == lowest && j < 5 * PARTS; j++) {
            blanking = fmax(blanking, levels[i + j]);
        }
    }
    const double threshold = lowest + (blanking - lowest) / 4;
    size_t starts[2] = {0};
    size_t found = 0;
    size_t quiet = 0; /* parts since the last broad pulse; one at the very start may be cut */
    for (size_t i = 0; i < parts && found < 2; i++) {
        if (levels[i] < threshold && quiet > PARTS) {
            starts[found++] = i;
        }
        quiet = levels[i] < threshold ? 0 : quiet + 1;
    }
    free(samples);
    free(levels);
    const double lines = found == 2 ? round((double)(starts[1] - starts[0]) * 2 / PARTS) / 2 : 0;
    return lines >= FIELD_LINES_LEAST && lines <= FIELD_LINES_MOST ? lines : 0;
}

/* The length near `guess` after which the samples are most like the first. Over a few cycles of the
 * subcarrier they are averaged, so that its phase does not count. */
static uint64_t refine(rate_change_source *source, void *user, uint64_t guess,
                       double line_samples) {
    const size_t reach = (size_t)(line_samples / 4);
    const size_t smoothing = (size_t)(line_samples / 64) + 1;
    const size_t count = (size_t)(2 * line_samples);
    int16_t *first = io_alloc(2 * count + 2 * reach, sizeof *first);
    int16_t *later = first + count;
    uint64_t best = guess;
    if (source(user, 0, count, first) == count &&
        source(user, guess - reach, count + 2 * reach, later) == count + 2 * reach) {
        double least = INFINITY;
        for (size_t shift = 0; shift < 2 * reach; shift++) {
            double cost = 0;
            for (size_t i = 0; i + smoothing <= count; i += smoothing) {
                cost += fabs(mean_of(first + i, smoothing) - mean_of(later + shift + i, smoothing));
            }
            best = cost < least ? guess - reach + shift : best;
            least = fmin(least, cost);
        }
    }
    free(first);
    return best;
}

uint64_t loop_length(rate_change_source *source, void *user, uint64_t total, double line_samples,
                     bool is_525) {
    const double measured = measure_field(source, user, line_samples);
    const double field_lines = measured != 0 ? measured : is_525 ? 262.5 : 312.5;
    const double frame_lines = field_lines == floor(field_lines) ? field_lines : 2 * field_lines;
    const double held_lines = (double)total / line_samples;
    const double slack_lines = 0.1;
    const double frames = floor((held_lines + slack_lines) / frame_lines);
    const double lines = frames != 0 ? frames * frame_lines : floor(field_lines);
    if (lines > held_lines + slack_lines) {
        return 0;
    }
    return held_lines - lines < slack_lines
               ? total
               : refine(source, user, (uint64_t)llround(lines * line_samples), line_samples);
}
