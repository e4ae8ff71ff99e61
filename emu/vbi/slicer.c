/* The slicer works in four steps:
 *
 *   1. smooths the line over about half a cell;
 *   2. correlates it with the lead-in at every clock of the window, and takes the peak as phase;
 *   3. sets the threshold half way between the lead-in's levels, and compares the lead-in;
 *   4. reads the payload, following the phase of its edges.
 *
 * Its loops run over blocks of fixed length, so that compilers turn them into vector code. */
#include "emu/vbi/slicer.h"

#include "emu/support/support.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 32,
    WINDOW_MAX = 1024,
    SMOOTH_CLOCKS = LL_LINE_CLOCKS_MAX - 2 * BLOCK, /* the part of a line that is looked at */
    PAYLOAD_END_MAX = SMOOTH_CLOCKS - 128,          /* leaves room to follow a slow sender */
    SWING_MIN = 100 / LL_LEVEL_STEP_MV,
    WEAK_CELLS = 16, /* a lead-in with fewer asks more of the signal */
    QUIET_CELLS = 2, /* of blanking, asked for before a lead-in that has no run-in */
};

typedef struct slicing {
    const ll_slicer_setup *setup;
    const uint8_t *levels; /* the smoothed line */
    int32_t cell;          /* fine clocks, as are the next two */
    int32_t delay;         /* by which a level lies before the samples that made it */
    int32_t at;            /* the middle of the next cell, plus half a clock for rounding */
    int32_t threshold, swing;
    bool is_weak;     /* the lead-in is so short that picture or noise often holds one */
    unsigned unclear; /* bits that were near the threshold */
    int32_t astray;   /* how far cells were from their two levels, in all */
} slicing;

static void average(uint8_t *restrict to, const uint8_t *restrict from, size_t distance,
                    size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = (uint8_t)((from[i] + from[i + distance] + 1) >> 1);
    }
}

/* [1 2 1] / 4, which each further pass widens to a box twice as long. */
static void smooth(slicing *s, const uint8_t *samples, uint8_t buffers[2][LL_LINE_CLOCKS_MAX]) {
    enum { COUNT = LL_LINE_CLOCKS_MAX - BLOCK };
    memset(buffers[0] + COUNT, LL_LEVEL_BLANKING, BLOCK);
    memset(buffers[1] + COUNT, LL_LEVEL_BLANKING, BLOCK);
    average(buffers[0], samples, 1, COUNT);
    average(buffers[1], buffers[0], 1, COUNT);
    unsigned latest = 1;
    s->delay = LL_FINE_CLOCK;
    for (int32_t width = 2; width < BLOCK && 3 * width * LL_FINE_CLOCK <= s->cell; width *= 2) {
        average(buffers[latest ^ 1], buffers[latest], (size_t)width, COUNT);
        latest ^= 1;
        s->delay += width * LL_FINE_CLOCK / 2;
    }
    s->levels = buffers[latest];
}

static int32_t level_at(const slicing *s, int32_t at) {
    return s->levels[at >> LL_FINE_BITS];
}

/* From the clock on which a lead-in begins to the level of its first cell. */
static int32_t first_middle(const slicing *s) {
    return s->cell / 2 - s->delay + LL_FINE_CLOCK / 2;
}

/* The compared cells of the lead-in, by their value, as clocks from its start. */
typedef struct taps {
    int32_t count[2];
    uint16_t clocks[2][64];
} taps;

static void place_taps(const slicing *s, taps *t) {
    int32_t lows = 0;
    int32_t highs = 0;
    int32_t at = first_middle(s);
    for (unsigned i = 0; i < s->setup->pattern_cells; i++, at += s->cell) {
        if ((s->setup->mask >> i & 1) == 0) {
            continue;
        }
        if ((s->setup->pattern >> i & 1) != 0) {
            t->clocks[1][highs++] = (uint16_t)(at >> LL_FINE_BITS);
        } else {
            t->clocks[0][lows++] = (uint16_t)(at >> LL_FINE_BITS);
        }
    }
    t->count[0] = lows;
    t->count[1] = highs;
}

/* Adds the mean of the taps of one value, in quarters of a step and times `sign`, to the scores. */
static void add_means(int16_t *restrict scores, const uint8_t *restrict levels, const taps *t,
                      unsigned value, int sign) {
    uint16_t sums[BLOCK] = {0};
    for (int32_t tap = 0; tap < t->count[value]; tap++) {
        const uint8_t *from = levels + t->clocks[value][tap];
        for (size_t i = 0; i < BLOCK; i++) {
            sums[i] = (uint16_t)(sums[i] + from[i]);
        }
    }
    const uint16_t share = (uint16_t)(UINT16_MAX / t->count[value]);
    for (size_t i = 0; i < BLOCK; i++) {
        const uint16_t mean = (uint16_t)((uint32_t)(uint16_t)(sums[i] * 4) * share >> 16);
        scores[i] = (int16_t)(scores[i] + sign * mean);
    }
}

/* Scores are the swing that the lead-in would have, in quarters of a step. Gives the highest. */
static int32_t correlate(const slicing *s, const taps *t, int32_t first, int32_t count,
                         int16_t *scores) {
    for (int32_t done = 0; done < count; done += BLOCK) {
        memset(scores + done, 0, BLOCK * sizeof scores[0]);
        add_means(scores + done, s->levels + first + done, t, 1, 1);
        add_means(scores + done, s->levels + first + done, t, 0, -1);
    }
    int16_t best = 0;
    for (int32_t i = 0; i < count; i++) {
        best = (int16_t)(scores[i] > best ? scores[i] : best);
    }
    return best;
}

/* The centre of the first peak that is nearly the highest, in fine clocks. A short lead-in can come
 * again in the payload, and a slow one has a flat top. */
static int32_t find_peak(const int16_t *scores, int32_t count, int32_t best, int32_t reach) {
    int32_t peak = 0;
    while (scores[peak] < best - best / 8) {
        peak++;
    }
    int32_t from = peak;
    while (from > 0 && from > peak - reach && 2 * scores[from - 1] > best) {
        from--;
    }
    int64_t moment = 0;
    int64_t weight = 0;
    for (int32_t i = from; i < count && i <= peak + reach && 2 * scores[i] > best; i++) {
        moment += (int64_t)i * (2 * scores[i] - best);
        weight += 2 * scores[i] - best;
    }
    return weight > 0 ? (int32_t)(moment * LL_FINE_CLOCK / weight) : peak * LL_FINE_CLOCK;
}

/* Data stands on blanking level. Noise swings about it, and most picture lies well above it. */
static bool measure_levels(slicing *s, const taps *t, int32_t clock) {
    int32_t mean[2];
    for (unsigned value = 0; value < 2; value++) {
        int32_t sum = 0;
        for (int32_t tap = 0; tap < t->count[value]; tap++) {
            sum += s->levels[clock + t->clocks[value][tap]];
        }
        mean[value] = 4 * sum / t->count[value];
    }
    s->swing = (mean[1] - mean[0]) / 4;
    s->threshold = (mean[0] + mean[1]) / 8; /* a level above this is high */
    const int32_t height = s->threshold - LL_LEVEL_BLANKING;
    s->is_weak = t->count[0] + t->count[1] < WEAK_CELLS;
    return s->swing >= (s->is_weak ? 2 : 1) * SWING_MIN && 4 * height >= s->swing &&
           height <= 2 * s->swing;
}

static unsigned count_bits(uint64_t bits) {
    unsigned count = 0;
    for (; bits != 0; bits &= bits - 1) {
        count++;
    }
    return count;
}

static bool read_lead_in(slicing *s, ll_sliced *sliced) {
    const ll_slicer_setup *setup = s->setup;
    uint64_t cells = 0;
    for (unsigned i = 0; i < setup->pattern_cells; i++, s->at += s->cell) {
        cells |= (uint64_t)(level_at(s, s->at) > s->threshold) << i;
    }
    sliced->lead_in = cells;
    uint64_t wrong = (cells ^ setup->pattern) & setup->mask;
    wrong &= UINT64_MAX >> (64 - setup->pattern_cells);
    for (size_t i = 0; i < LL_TOLERANCES_MAX; i++) {
        if (count_bits(wrong & setup->tolerances[i].cells) <= setup->tolerances[i].errors) {
            wrong &= ~setup->tolerances[i].cells;
        }
    }
    return wrong == 0;
}

static bool find_lead_in(slicing *s, int32_t first, int32_t count, ll_sliced *sliced) {
    taps t;
    place_taps(s, &t);
    if (t.count[0] == 0 || t.count[1] == 0) {
        return false;
    }
    int16_t scores[WINDOW_MAX];
    const int32_t best = correlate(s, &t, first, count, scores);
    if (best < 4 * SWING_MIN) {
        return false;
    }
    const int32_t start =
        first * LL_FINE_CLOCK + find_peak(scores, count, best, (s->cell >> LL_FINE_BITS) + 1);
    sliced->first_clock = (uint16_t)((start + LL_FINE_CLOCK / 2) >> LL_FINE_BITS);
    s->at = start + first_middle(s);
    return measure_levels(s, &t, sliced->first_clock) && read_lead_in(s, sliced);
}

static bool is_unclear(const slicing *s, int32_t level) {
    return (uint32_t)(level - s->threshold + s->swing / 8) <= (uint32_t)s->swing / 4;
}

static unsigned read_byte(const uint8_t *levels, int32_t at, int32_t cell, int32_t threshold) {
    unsigned byte = 0;
    for (int32_t bit = 7; bit >= 0; bit--) {
        byte = 2 * byte + (levels[(at + bit * cell) >> LL_FINE_BITS] > threshold);
    }
    return byte;
}

/* A cell a bit. The level at one edge of each byte tells whether the phase is early or late. The
 * correction acts a byte later, so that the processor need not wait for it. */
static void read_plain(slicing *s, size_t bytes, uint8_t *data) {
    /* The first of four boundaries that has an edge, by a bit for each. */
    static const uint8_t first_edge[16] = {0, 0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0};
    const uint8_t *levels = s->levels;
    const int32_t cell = s->cell;
    const int32_t threshold = s->threshold;
    const int32_t gain = ll_min(cell, 8 * LL_FINE_CLOCK) / (8 * s->swing);
    const int32_t limit = s->swing / 2;
    int32_t at = s->at;
    int32_t correction = 0;
    unsigned unclear = 0;
    for (size_t i = 0; i < bytes; i++) {
        const unsigned byte = read_byte(levels, at, cell, threshold);
        const unsigned edges = (byte ^ byte >> 1) & 15;
        const int32_t before = first_edge[edges];
        const int32_t level = levels[(at + before * cell + cell / 2) >> LL_FINE_BITS];
        const int32_t direction =
            (int32_t)(byte >> before & 1) - (int32_t)(byte >> before >> 1 & 1);
        unclear += is_unclear(s, levels[(at + 7 * cell) >> LL_FINE_BITS]);
        data[i] = (uint8_t)byte;
        at += 8 * cell + correction;
        correction = direction * ll_clamp(level - threshold, -limit, limit) * gain;
    }
    s->at = at;
    s->unclear = 8 * unclear;
}

/* Moves the phase to the falling edge between the next two cells. False if there is none. */
static bool follow_sync_pair(slicing *s) {
    const int32_t from = s->at >> LL_FINE_BITS;
    const int32_t to = (s->at + s->cell) >> LL_FINE_BITS;
    const bool found = s->levels[from] > s->threshold && s->levels[to] <= s->threshold;
    int32_t high = 0;
    for (int32_t clock = from; clock < to; clock++) {
        high += s->levels[clock] > s->threshold;
    }
    if (found) {
        s->at = (from + high) * LL_FINE_CLOCK - s->cell / 2;
    }
    s->at += 2 * s->cell;
    return found;
}

static bool read_groups(slicing *s, size_t bytes, ll_sliced *sliced) {
    const int32_t last_start = SMOOTH_CLOCKS * LL_FINE_CLOCK - 11 * s->cell;
    size_t missed = 0;
    for (size_t i = 0; i < bytes; i++) {
        if (s->at > last_start) {
            return false;
        }
        missed += i > 0 && !follow_sync_pair(s);
        sliced->data[i] = (uint8_t)read_byte(s->levels, s->at, s->cell, s->threshold);
        for (unsigned bit = 0; bit < 8; bit++, s->at += s->cell) {
            s->unclear += is_unclear(s, level_at(s, s->at));
        }
    }
    sliced->miscoded = missed != 0;
    return missed <= 1;
}

static int32_t mean_of_cells(slicing *s, int32_t cells) {
    int32_t sum = 0;
    for (int32_t i = 0; i < cells; i++, s->at += s->cell) {
        const int32_t level = level_at(s, s->at);
        s->astray += abs(abs(level - s->threshold) - s->swing / 2);
        sum += level;
    }
    return sum / cells;
}

static bool read_bits(slicing *s, const ll_payload_format *payload, ll_sliced *sliced) {
    const bool is_biphase = payload->coding == LL_CODING_BIPHASE;
    const int32_t cells = is_biphase ? payload->cells_per_bit / 2 : payload->cells_per_bit;
    unsigned miscoded = 0;
    for (unsigned i = 0; i < payload->bits; i++) {
        const int32_t level = mean_of_cells(s, cells);
        const int32_t against = is_biphase ? mean_of_cells(s, cells) : s->threshold;
        miscoded += is_biphase && (level > s->threshold) == (against > s->threshold);
        s->unclear += is_unclear(s, level);
        const unsigned position = ll_packed_position(payload->packing, i);
        /* The first half counts for a little more, so it decides if both halves are alike. */
        const bool is_one = 4 * (level - s->threshold) > 3 * (against - s->threshold);
        sliced->data[position / 8] |= (uint8_t)(is_one << position % 8);
    }
    sliced->miscoded = miscoded != 0;
    const int32_t allowed = s->swing * (int32_t)ll_payload_cells(payload) / (s->is_weak ? 8 : 2);
    return miscoded <= payload->bits / 4U && s->astray <= allowed;
}

static bool read_payload(slicing *s, ll_sliced *sliced) {
    const ll_payload_format *payload = &s->setup->payload;
    sliced->count = ll_payload_bytes(payload);
    if (payload->coding == LL_CODING_GROUPS) {
        return read_groups(s, sliced->count, sliced);
    }
    if (payload->cells_per_bit == 1 && payload->packing == LL_PACKING_LSB_FIRST &&
        payload->bits % 8 == 0) {
        read_plain(s, sliced->count, sliced->data);
        return true;
    }
    return read_bits(s, payload, sliced);
}

static bool is_sensible(const ll_slicer_setup *setup) {
    const ll_payload_format *payload = &setup->payload;
    const unsigned bits_max = 8 * LL_VBI_BYTES_MAX - (payload->packing == LL_PACKING_CGMS ? 2 : 0);
    return setup->cell_hz >= LL_VBI_RATE_MIN_HZ && setup->cell_hz <= LL_VBI_RATE_MAX_HZ &&
           setup->pattern_cells >= 2 && setup->pattern_cells <= 64 && payload->bits <= bits_max &&
           payload->cells_per_bit >= 1 && payload->cells_per_bit <= 8 &&
           (payload->coding != LL_CODING_BIPHASE || payload->cells_per_bit % 2 == 0);
}

/* Of lead-in and payload. */
static int32_t length_clocks(const ll_slicer_setup *setup) {
    const int64_t cells = setup->pattern_cells + ll_payload_cells(&setup->payload);
    return (int32_t)(cells * ll_fine_period(setup->cell_hz) >> LL_FINE_BITS);
}

bool ll_slice(const ll_slicer_setup *setup, const uint8_t samples[LL_LINE_CLOCKS_MAX],
              ll_sliced *sliced) {
    if (!is_sensible(setup)) {
        return false;
    }
    const int32_t first = setup->earliest_clock;
    const int32_t last = ll_min(setup->latest_clock, PAYLOAD_END_MAX - length_clocks(setup));
    if (last < first) {
        return false;
    }
    slicing s = {.setup = setup, .cell = ll_fine_period(setup->cell_hz)};
    uint8_t buffers[2][LL_LINE_CLOCKS_MAX];
    smooth(&s, samples, buffers);
    *sliced = (ll_sliced){0};
    if (!find_lead_in(&s, first, ll_min(last - first + 1, WINDOW_MAX), sliced) ||
        !read_payload(&s, sliced)) {
        return false;
    }
    sliced->end_clock = (uint16_t)((s.at - first_middle(&s)) >> LL_FINE_BITS);
    sliced->threshold = (uint8_t)s.threshold;
    sliced->swing = (uint8_t)s.swing;
    return s.unclear <= setup->payload.bits / 2U;
}

void ll_slicer_open_window(ll_slicer_setup *setup, const ll_raster *raster) {
    enum { EARLIEST_NS = 6000, LATEST_NS = 16000, OVERRUN_CLOCKS = 48 };
    setup->earliest_clock = (uint16_t)(raster->sync_clock + EARLIEST_NS * LL_CLOCKS_PER_US / 1000);
    const int32_t room =
        is_sensible(setup) ? raster->line_clocks + OVERRUN_CLOCKS - length_clocks(setup) : 0;
    setup->latest_clock =
        (uint16_t)ll_clamp(room, 0, raster->sync_clock + LATEST_NS * LL_CLOCKS_PER_US / 1000);
}

void ll_slicer_ask_for_quiet(ll_slicer_setup *setup, unsigned cells) {
    setup->pattern <<= cells;
    setup->mask = setup->mask << cells | ((UINT64_C(1) << cells) - 1);
    setup->pattern_cells = (uint8_t)(setup->pattern_cells + cells);
    for (size_t i = 0; i < LL_TOLERANCES_MAX; i++) {
        setup->tolerances[i].cells <<= cells;
    }
}

/* Looks at each cell of a slow service in `parts` places, which tells it from picture. */
static void divide_cells(ll_slicer_setup *setup, unsigned parts) {
    uint64_t pattern = 0;
    for (unsigned i = 0; i < setup->pattern_cells * parts; i++) {
        pattern |= (setup->pattern >> i / parts & 1) << i;
    }
    setup->pattern = pattern;
    setup->pattern_cells = (uint8_t)(setup->pattern_cells * parts);
    setup->cell_hz *= parts;
    setup->payload.cells_per_bit = (uint8_t)(setup->payload.cells_per_bit * parts);
}

bool ll_slicer_for_service(ll_service service, const ll_raster *raster, ll_slicer_setup *setup) {
    const ll_vbi_format *format = ll_service_format(service, raster->lines);
    if (format == NULL) {
        return false;
    }
    *setup = (ll_slicer_setup){
        .cell_hz = format->cell_hz,
        .pattern = format->lead_in,
        .mask = UINT64_MAX,
        .pattern_cells = format->lead_in_cells,
        .tolerances = {{(UINT64_C(1) << format->run_in_cells) - 1, format->run_in_cells / 6}},
        .payload = format->payload,
    };
    if (service == LL_SERVICE_CGMS) {
        divide_cells(setup, 4);
    }
    if (format->run_in_cells == 0) {
        ll_slicer_ask_for_quiet(setup, QUIET_CELLS);
    }
    ll_slicer_open_window(setup, raster);
    return true;
}
