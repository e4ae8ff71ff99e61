/* The slicer works in four steps:
 *
 *   1. smooths the line over about half a cell;
 *   2. correlates it with the lead-in at every clock of the window, and takes the peak as phase;
 *   3. sets the threshold half way between the lead-in's levels, and compares the lead-in;
 *   4. reads the payload, following the phase of its edges. */
#include "emu/vbi/slicer.h"

#include "emu/vbi/kernels.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = LL_SLICER_BLOCK,
    WINDOW_MAX = 1024,
    SMOOTH_CLOCKS = LL_LINE_CLOCKS_MAX - 2 * BLOCK, /* the part of a line that can be looked at */
    SLACK_CLOCKS = 4 * BLOCK, /* after the payload: for the window's rounding and a slow sender */
    SWING_MIN = 100 / LL_LEVEL_STEP_MV,
    WEAK_CELLS = 12, /* a lead-in with fewer often turns up in picture or noise */
    QUIET_CELLS = 2, /* of blanking, asked for before a lead-in that has no run-in */
};

typedef struct slicing {
    const ll_slicer_setup *setup;
    const ll_slicer_kernels *kernels;
    const uint8_t *levels; /* the smoothed line, from `first_clock` to `end_clock` */
    int32_t first_clock, end_clock;
    int32_t cell;  /* fine clocks, as are the next two */
    int32_t delay; /* by which a level lies before the samples that made it */
    int32_t at;    /* the middle of the next cell, plus half a clock for rounding */
    int32_t threshold, swing;
    bool is_weak;
} slicing;

/* [1 2 1] / 4, which each further pass widens to a box twice as long. */
static void smooth(slicing *s, const uint8_t *samples, uint8_t *levels) {
    const size_t first = (size_t)s->first_clock / BLOCK * BLOCK;
    const size_t count = (size_t)s->end_clock - first;
    memset(levels + s->end_clock, LL_LEVEL_BLANKING, BLOCK);
    s->kernels->average(levels + first, samples + first, 1, count);
    s->kernels->average(levels + first, levels + first, 1, count);
    s->delay = LL_FINE_CLOCK;
    for (int32_t width = 2; width < BLOCK && 3 * width * LL_FINE_CLOCK <= s->cell; width *= 2) {
        s->kernels->average(levels + first, levels + first, (size_t)width, count);
        s->delay += width * LL_FINE_CLOCK / 2;
    }
    s->levels = levels;
}

/* From the clock on which a lead-in begins to the level of its first cell. */
static int32_t first_middle(const slicing *s) {
    return s->cell / 2 - s->delay + LL_FINE_CLOCK / 2;
}

static void place_taps(const slicing *s, ll_taps *taps) {
    uint32_t lows = 0;
    uint32_t highs = 0;
    uint64_t low = s->setup->mask & ~s->setup->pattern;
    uint64_t high = s->setup->mask & s->setup->pattern;
    int32_t at = first_middle(s);
    for (unsigned left = s->setup->pattern_cells; left > 0; left--, at += s->cell) {
        taps->clocks[0][lows] = taps->clocks[1][highs] = (uint16_t)(at >> LL_FINE_BITS);
        lows += (uint32_t)low & 1;
        highs += (uint32_t)high & 1;
        low >>= 1;
        high >>= 1;
    }
    taps->count[0] = lows;
    taps->count[1] = highs;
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
static bool measure_levels(slicing *s, const ll_taps *taps, int32_t clock) {
    int32_t mean[2];
    for (unsigned value = 0; value < 2; value++) {
        uint32_t sum = 0;
        for (uint32_t tap = 0; tap < taps->count[value]; tap++) {
            sum += s->levels[clock + taps->clocks[value][tap]];
        }
        mean[value] = (int32_t)((4 * sum * ll_tap_share(taps->count[value]) + 0x8000) >> 16);
    }
    s->swing = (mean[1] - mean[0]) / 4;
    s->threshold = (mean[0] + mean[1]) / 8; /* a level above this is high */
    s->is_weak = taps->count[0] + taps->count[1] < WEAK_CELLS;
    const int32_t height = s->threshold - LL_LEVEL_BLANKING;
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
    for (int32_t i = setup->pattern_cells - 1; i >= 0; i--) {
        cells = 2 * cells + (s->levels[(s->at + i * s->cell) >> LL_FINE_BITS] > s->threshold);
    }
    s->at += setup->pattern_cells * s->cell;
    sliced->lead_in = cells;
    uint64_t wrong = (cells ^ setup->pattern) & setup->mask;
    if (setup->pattern_cells < 64) {
        wrong &= (UINT64_C(1) << setup->pattern_cells) - 1;
    }
    for (size_t i = 0; i < LL_TOLERANCES_MAX; i++) {
        if (count_bits(wrong & setup->tolerances[i].cells) <= setup->tolerances[i].errors) {
            wrong &= ~setup->tolerances[i].cells;
        }
    }
    return wrong == 0;
}

static bool find_lead_in(slicing *s, int32_t window, ll_sliced *sliced) {
    ll_taps taps;
    place_taps(s, &taps);
    if (taps.count[0] == 0 || taps.count[1] == 0) {
        return false;
    }
    int16_t scores[WINDOW_MAX];
    const int32_t best =
        s->kernels->correlate(s->levels + s->first_clock, &taps, (size_t)window, scores);
    if (best < 4 * SWING_MIN) {
        return false;
    }
    const int32_t start = s->first_clock * LL_FINE_CLOCK +
                          find_peak(scores, window, best, (s->cell >> LL_FINE_BITS) + 1);
    sliced->first_clock = (uint16_t)((start + LL_FINE_CLOCK / 2) >> LL_FINE_BITS);
    s->at = start + first_middle(s);
    return measure_levels(s, &taps, sliced->first_clock) && read_lead_in(s, sliced);
}

/* The phase moves by at most half a clock a byte. */
static ll_byte_run start_run(const slicing *s) {
    return (ll_byte_run){s->levels,    s->at,
                         s->cell,      s->threshold,
                         s->swing / 2, ll_min(s->cell, 8 * LL_FINE_CLOCK) / (8 * s->swing)};
}

/* If the edges are as far from the threshold as the cells, the rate is another service's. */
static bool read_plain(slicing *s, ll_sliced *sliced) {
    ll_byte_run run = start_run(s);
    s->kernels->read_bytes(&run, sliced->data, sliced->count);
    s->at = run.at;
    return 3 * run.at_edges <= 2 * run.eye + s->swing;
}

/* Moves the phase to the falling edge between the next two cells. False if there is none. */
static bool follow_sync_pair(ll_byte_run *run) {
    const int32_t from = run->at >> LL_FINE_BITS;
    const int32_t to = (run->at + run->cell) >> LL_FINE_BITS;
    const bool found = run->levels[from] > run->threshold && run->levels[to] <= run->threshold;
    int32_t high = 0;
    for (int32_t clock = from; clock < to; clock++) {
        high += run->levels[clock] > run->threshold;
    }
    if (found) {
        run->at = (from + high) * LL_FINE_CLOCK - run->cell / 2;
    }
    run->at += 2 * run->cell;
    return found;
}

static bool read_groups(slicing *s, ll_sliced *sliced) {
    ll_byte_run run = start_run(s);
    size_t missed = 0;
    for (size_t i = 0; i < sliced->count; i++, run.at += 8 * run.cell) {
        if (run.at + 11 * run.cell > s->end_clock * LL_FINE_CLOCK) {
            return false;
        }
        missed += i > 0 && !follow_sync_pair(&run);
        sliced->data[i] = (uint8_t)ll_byte_run_read(&run);
    }
    s->at = run.at;
    sliced->miscoded = missed != 0;
    return missed <= 1;
}

/* Above the threshold, in all. */
static inline int32_t sum_of_cells(ll_byte_run *run, unsigned cells) {
    int32_t sum = 0;
    for (unsigned i = 0; i < cells; i++, run->at += run->cell) {
        sum += run->levels[(uint32_t)run->at >> LL_FINE_BITS] - run->threshold;
    }
    return sum;
}

/* Bytes from bits in their order of sending. */
static void pack(const ll_payload_format *payload, uint8_t *data) {
    if (payload->packing == LL_PACKING_LSB_FIRST) {
        return;
    }
    for (unsigned i = ll_payload_bytes(payload); i-- > 0;) {
        if (payload->packing == LL_PACKING_MSB_FIRST) {
            data[i] = ll_reversed_byte(data[i]);
        } else {
            data[i] = (uint8_t)(i == 0 ? data[0] & 0x3F : data[i] << 2 | data[i - 1] >> 6);
        }
    }
}

/* Gives the number of bits whose halves are alike. */
static inline unsigned read_halves(ll_byte_run *run, unsigned cells, unsigned bits, uint8_t *data) {
    unsigned alike = 0;
    for (unsigned done = 0; done < bits; done += 8) {
        const unsigned count = bits - done < 8 ? bits - done : 8;
        uint32_t byte = 0;
        for (unsigned i = 0; i < count; i++) {
            const int32_t first = sum_of_cells(run, cells);
            const int32_t found = sum_of_cells(run, cells);
            /* Some senders, libzvbi among them, stop short of the last half. */
            const int32_t second = done + i + 1 < bits ? found : ~first;
            alike += (uint32_t) ~(first ^ second) >> 31;
            byte = byte >> 1 | ((uint32_t)(second - first) & UINT32_C(1) << 31);
        }
        data[done / 8] = (uint8_t)(byte >> (32 - count));
    }
    return alike;
}

static bool read_biphase(slicing *s, const ll_payload_format *payload, ll_sliced *sliced) {
    ll_byte_run run = start_run(s);
    const unsigned cells = payload->cells_per_bit / 2U;
    const unsigned alike = cells == 1 ? read_halves(&run, 1, payload->bits, sliced->data)
                                      : read_halves(&run, cells, payload->bits, sliced->data);
    s->at = run.at;
    sliced->miscoded = alike != 0;
    return alike <= payload->bits / 4U;
}

/* Nothing in the coding can fail, so the cells must keep near the level of their bit. */
static bool read_slow(slicing *s, const ll_payload_format *payload, ll_sliced *sliced) {
    ll_byte_run run = start_run(s);
    int32_t astray = 0;
    for (unsigned i = 0; i < payload->bits; i++) {
        ll_byte_run again = run;
        const bool is_one = sum_of_cells(&run, payload->cells_per_bit) > 0;
        const int32_t ideal = (2 * is_one - 1) * (s->swing / 2);
        for (unsigned cell = 0; cell < payload->cells_per_bit; cell++) {
            astray += abs(sum_of_cells(&again, 1) - ideal);
        }
        sliced->data[i / 8] |= (uint8_t)(is_one << i % 8);
    }
    s->at = run.at;
    return astray <= s->swing * (int32_t)ll_payload_cells(payload) / (s->is_weak ? 8 : 4);
}

static bool read_payload(slicing *s, ll_sliced *sliced) {
    const ll_payload_format *payload = &s->setup->payload;
    sliced->count = ll_payload_bytes(payload);
    switch (payload->coding) {
    case LL_CODING_GROUPS:
        return read_groups(s, sliced);
    case LL_CODING_BIPHASE:
        return read_biphase(s, payload, sliced);
    default:
        return payload->cells_per_bit == 1 && payload->bits % 8 == 0
                   ? read_plain(s, sliced)
                   : read_slow(s, payload, sliced);
    }
}

static bool is_sensible(const ll_slicer_setup *setup) {
    const ll_payload_format *payload = &setup->payload;
    return setup->cell_hz >= LL_VBI_RATE_MIN_HZ && setup->cell_hz <= LL_VBI_RATE_MAX_HZ &&
           setup->pattern_cells >= 2 && setup->pattern_cells <= 64 &&
           payload->bits <= 8 * LL_VBI_BYTES_MAX && payload->cells_per_bit >= 1 &&
           payload->cells_per_bit <= 8 &&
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
    const int32_t length = length_clocks(setup) + SLACK_CLOCKS;
    const int32_t last =
        ll_min(ll_min(setup->latest_clock, SMOOTH_CLOCKS - length), first + WINDOW_MAX - 1);
    if (last < first) {
        return false;
    }
    slicing s = {setup, &ll_slicer_plain_kernels, .first_clock = first,
                 .end_clock = (last + length + BLOCK - 1) / BLOCK * BLOCK,
                 .cell = ll_fine_period(setup->cell_hz)};
#if LL_HAVE_AVX2
    s.kernels = setup->vector ? &ll_slicer_avx2_kernels : s.kernels;
#endif
    _Alignas(BLOCK) uint8_t levels[LL_LINE_CLOCKS_MAX];
    smooth(&s, samples, levels);
    memset(sliced->data, 0, sizeof sliced->data);
    sliced->miscoded = false;
    if (!find_lead_in(&s, (last - first) / BLOCK * BLOCK + BLOCK, sliced) ||
        !read_payload(&s, sliced)) {
        return false;
    }
    pack(&setup->payload, sliced->data);
    sliced->end_clock = (uint16_t)((s.at - first_middle(&s)) >> LL_FINE_BITS);
    sliced->threshold = (uint8_t)s.threshold;
    sliced->swing = (uint8_t)s.swing;
    return true;
}

void ll_slicer_open_window(ll_slicer_setup *setup, const ll_raster *raster) {
    enum { EARLIEST_NS = 7500, LATEST_NS = 14500, OVERRUN_CLOCKS = 32 };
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
    if (!format) {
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
