/* Works out the line period from the distances between timing codes. */
#include "emu/bt656/reader/reader.h"

/* BT.601 sampling, then square pixels. */
static const ll_line_format standard_formats[] = {
    {1728, 1440, &ll_raster_625, true},
    {1716, 1440, &ll_raster_525, true},
    {1888, 1536, &ll_raster_625, true},
    {1560, 1280, &ll_raster_525, true},
};

enum { PERIOD_MIN = 256, PERIOD_MAX = 4096, STEADY_DISTANCES = 6 };

typedef struct distances {
    uint32_t of[LL_MARKS_AHEAD];
    unsigned count;
} distances;

/* From each code to the next but one, where both are of a kind. */
static distances measure(ll_reader *reader, unsigned marks) {
    distances found = {.count = 0};
    for (unsigned i = 2; i < marks && ll_scanner_peek(reader, i); i++) {
        const ll_mark *first = ll_scanner_peek(reader, i - 2);
        const ll_mark *second = ll_scanner_peek(reader, i);
        if (((first->xy ^ second->xy) & LL_CODE_H) == 0) {
            found.of[found.count++] = (uint32_t)(second->position - first->position);
        }
    }
    return found;
}

static const ll_line_format *find_exact(const distances *found) {
    for (size_t i = 0; i < LL_COUNT(standard_formats); i++) {
        unsigned hits = 0;
        for (unsigned k = 0; k < found->count; k++) {
            hits += found->of[k] % standard_formats[i].period == 0;
        }
        if (2 * hits > found->count) {
            return &standard_formats[i];
        }
    }
    return NULL;
}

static bool is_near(uint32_t value, uint32_t to, uint32_t within) {
    return value + within >= to && value <= to + within;
}

/* The mean of the largest cluster. */
static uint32_t typical(const distances *found) {
    unsigned best_count = 0;
    uint32_t best = 0;
    for (unsigned i = 0; i < found->count; i++) {
        unsigned count = 0;
        uint32_t sum = 0;
        for (unsigned k = 0; k < found->count && found->of[i] <= PERIOD_MAX; k++) {
            if (is_near(found->of[k], found->of[i], found->of[i] / 12)) {
                count++;
                sum += found->of[k];
            }
        }
        if (count > best_count) {
            best_count = count;
            best = sum / count;
        }
    }
    return best;
}

static const ll_line_format *find_nearest(uint32_t period) {
    enum { TOLERANCE = 32 };
    for (uint32_t within = 0; within <= TOLERANCE; within++) {
        for (size_t i = 0; i < LL_COUNT(standard_formats); i++) {
            if (is_near(period, standard_formats[i].period, within)) {
                return &standard_formats[i];
            }
        }
    }
    return NULL;
}

/* Less than a line still shows its standard by the length of the blanking. */
static ll_line_format guess_from_blanking(ll_reader *reader) {
    const ll_mark *eav = ll_scanner_peek(reader, 0);
    const ll_mark *sav = ll_scanner_peek(reader, 1);
    for (size_t i = 0; sav && i < LL_COUNT(standard_formats); i++) {
        const ll_line_format *format = &standard_formats[i];
        if (sav->position - eav->position == ll_nominal_sav_start(format)) {
            return *format;
        }
    }
    return (ll_line_format){standard_formats[0].period, standard_formats[0].active, NULL, false};
}

ll_line_format ll_format_guess(ll_reader *reader) {
    const distances found = measure(reader, LL_MARKS_AHEAD);
    const uint32_t period = typical(&found);
    const ll_line_format *standard = find_exact(&found);
    if (standard) {
        return *standard;
    }
    if ((standard = find_nearest(period))) {
        return (ll_line_format){standard->period, standard->active, standard->raster, true, true};
    }
    if (period < PERIOD_MIN || period > PERIOD_MAX) {
        return guess_from_blanking(reader);
    }
    return (ll_line_format){period, period * 5 / 24 * 4, NULL, true};
}

void ll_format_follow(ll_reader *reader, ll_line_format *format) {
    const distances found = measure(reader, STEADY_DISTANCES + 2);
    for (unsigned i = 1; i < found.count; i++) {
        if (found.of[i] != found.of[0]) {
            return;
        }
    }
    for (size_t i = 0; found.count == STEADY_DISTANCES && i < LL_COUNT(standard_formats); i++) {
        if (found.of[0] == standard_formats[i].period) {
            *format = standard_formats[i];
        }
    }
}
