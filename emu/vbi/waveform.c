/* A waveform is two levels joined by raised-cosine edges. An edge as long as a cell makes each
 * cell a sine-squared pulse, whose spectrum ends at the cell rate. */
#include "emu/vbi/waveform.h"

#include "emu/support/support.h"
#include "emu/vbi/format.h"

#include <string.h>

enum {
    PHASE_BITS = 3, /* an edge is placed to an eighth of a clock */
    PHASES = 1 << PHASE_BITS,
    PHASE_SHIFT = LL_FINE_BITS - PHASE_BITS,
    ROW_CLOCKS = 16, /* no edge is longer */
    FIRST_FREE_NS = 6000,
    CELLS_MAX = 64 + 8 * LL_VBI_BYTES_MAX + 8,
    MARGIN_CLOCKS = 256, /* more than a row or the longest cell */
};

/* What follows a boundary between cells, by the cells on either side (earlier one in bit 0) and by
 * how far the first sample lies into the edge. */
typedef struct edge_rows {
    uint8_t samples[4][PHASES][ROW_CLOCKS];
} edge_rows;

/* The cells, first in bit 0 of the first word, and low after the last. */
typedef struct cell_train {
    uint32_t words[CELLS_MAX / 32 + 2];
    unsigned count;
} cell_train;

static void add_cells(cell_train *train, uint32_t cells, unsigned count) {
    const uint64_t placed = (cells & ((UINT64_C(1) << count) - 1)) << train->count % 32;
    train->words[train->count / 32] |= (uint32_t)placed;
    train->words[train->count / 32 + 1] |= (uint32_t)(placed >> 32);
    train->count += count;
}

static void add_payload(cell_train *train, const ll_payload_format *payload, const uint8_t *data) {
    if (payload->cells_per_bit == 1 && payload->packing == LL_PACKING_LSB_FIRST) {
        for (unsigned i = 0; i < payload->bits / 8U; i++) {
            if (payload->coding == LL_CODING_GROUPS && i > 0) {
                add_cells(train, 0x1, 2);
            }
            add_cells(train, data[i], 8);
        }
        return;
    }
    const unsigned cells = payload->cells_per_bit;
    const uint32_t one = payload->coding == LL_CODING_BIPHASE ? (1U << cells / 2) - 1 : UINT32_MAX;
    for (unsigned i = 0; i < payload->bits; i++) {
        const unsigned position = ll_packed_position(payload->packing, i);
        add_cells(train, (data[position / 8] >> position % 8 & 1) != 0 ? one : ~one, cells);
    }
}

/* The height of a raised cosine; half a turn takes it from 0 to `swing`. */
static int32_t raised_cosine(uint32_t phase, int32_t swing) {
    return (swing * (32768 - ll_cosine(phase)) + 32768) >> 16;
}

static void shape_edges(edge_rows *rows, int32_t edge, int32_t swing) {
    const int32_t high = LL_LEVEL_BLANKING + swing;
    const int32_t steps = edge >> PHASE_SHIFT;
    const uint32_t turn_per_step = (UINT32_C(1) << 31) / (uint32_t)steps;
    memset(rows->samples[0], LL_LEVEL_BLANKING, 2 * sizeof rows->samples[0]);
    memset(rows->samples[2], high, 2 * sizeof rows->samples[0]);
    for (int32_t step = 0; 2 * step < steps; step++) {
        const int32_t rise =
            raised_cosine((uint32_t)step * turn_per_step + turn_per_step / 2, swing);
        const int32_t mirror = steps - 1 - step;
        rows->samples[2][step % PHASES][step / PHASES] = (uint8_t)(LL_LEVEL_BLANKING + rise);
        rows->samples[1][step % PHASES][step / PHASES] = (uint8_t)(high - rise);
        rows->samples[2][mirror % PHASES][mirror / PHASES] = (uint8_t)(high - rise);
        rows->samples[1][mirror % PHASES][mirror / PHASES] = (uint8_t)(LL_LEVEL_BLANKING + rise);
    }
}

/* Draws `boundaries` edges, each with the level after it; `at` is where the first begins. */
static void draw_cells(const cell_train *train, unsigned boundaries, const edge_rows *rows,
                       int32_t at, int32_t cell, uint8_t *canvas) {
    const bool is_slow = cell > (ROW_CLOCKS - 1) * LL_FINE_CLOCK;
    uint32_t ahead = (uint32_t)at + LL_FINE_CLOCK - 1; /* so that shifts round up */
    uint64_t cells = 0;
    for (unsigned done = 0; done < boundaries; done += 32) {
        cells |= (uint64_t)train->words[done / 32] << 1;
        const unsigned count = boundaries - done < 32 ? boundaries - done : 32;
        for (unsigned i = 0; i < count; i++, cells >>= 1, ahead += (uint32_t)cell) {
            const uint8_t *row = rows->samples[cells & 3][~ahead >> PHASE_SHIFT & (PHASES - 1)];
            uint8_t *to = canvas + (ahead >> LL_FINE_BITS);
            if (is_slow) {
                memset(to, row[ROW_CLOCKS - 1], (size_t)(cell >> LL_FINE_BITS) + 1);
            }
            memcpy(to, row, ROW_CLOCKS);
        }
    }
}

/* A run-in of whole cycles, which crosses half height where its cells begin and end. */
static void draw_sine(unsigned cells, int32_t start, int32_t cell, int32_t swing, int32_t end_clock,
                      uint8_t *canvas) {
    const int32_t from = start - cell / 2;
    const int32_t last = ll_min((from + ((int32_t)cells + 1) * cell) >> LL_FINE_BITS, end_clock);
    const uint32_t step = (uint32_t)((UINT64_C(1) << (31 + LL_FINE_BITS)) / (uint32_t)cell);
    int32_t clock = (from >> LL_FINE_BITS) + 1;
    uint32_t phase =
        (uint32_t)((uint64_t)step * (uint32_t)(clock * LL_FINE_CLOCK - from) >> LL_FINE_BITS);
    for (; clock <= last; clock++, phase += step) {
        canvas[clock] = (uint8_t)(LL_LEVEL_BLANKING + raised_cosine(phase, swing));
    }
}

static int32_t first_free_clock(const ll_raster *raster) {
    return raster->sync_clock + FIRST_FREE_NS * LL_CLOCKS_PER_US / 1000;
}

static int32_t start_of(const ll_vbi_line *data, uint32_t start_ns, const ll_raster *raster) {
    return raster->sync_clock * LL_FINE_CLOCK +
           ll_fine_from_ns((int32_t)start_ns + ll_clamp(data->timing_error_ns, -4000, 4000));
}

static int32_t level_percent(const ll_vbi_line *data) {
    return 100 + ll_clamp(data->level_error_percent, -100, 100);
}

static uint32_t rate_of(const ll_vbi_line *data, uint32_t nominal_hz) {
    const int64_t ppm = ll_clamp(data->rate_error_ppm, -100000, 100000);
    return (uint32_t)(nominal_hz + nominal_hz * ppm / 1000000);
}

static void draw_format(const ll_vbi_line *data, const ll_vbi_format *format,
                        const ll_raster *raster, uint8_t *samples) {
    const int32_t cell = ll_fine_period(rate_of(data, format->cell_hz));
    const int32_t edge = ll_min(cell, ll_fine_from_ns(format->edge_ns));
    const int32_t swing = ll_min((format->level_mv * level_percent(data) + 50 * LL_LEVEL_STEP_MV) /
                                     (100 * LL_LEVEL_STEP_MV),
                                 UINT8_MAX - 1 - LL_LEVEL_BLANKING);
    const int32_t start = ll_max(start_of(data, format->start_ns, raster), edge);
    const int32_t at = start - edge / 2;
    const int32_t room = raster->line_clocks * LL_FINE_CLOCK - at;
    if (room <= 0) {
        return;
    }

    cell_train train = {0};
    const unsigned lead_in = format->lead_in_cells;
    add_cells(&train, (uint32_t)format->lead_in, lead_in < 32 ? lead_in : 32);
    add_cells(&train, (uint32_t)(format->lead_in >> 32), lead_in < 32 ? 0 : lead_in - 32);
    add_payload(&train, &format->payload, data->data);
    edge_rows rows;
    shape_edges(&rows, edge, swing);

    uint8_t canvas[LL_LINE_CLOCKS_MAX + MARGIN_CLOCKS];
    const int32_t boundaries = ll_min((int32_t)train.count, room / cell) + 1;
    draw_cells(&train, (unsigned)boundaries, &rows, at, cell, canvas);
    int32_t first = (at + LL_FINE_CLOCK - 1) >> LL_FINE_BITS;
    const int32_t end = ll_min((at + boundaries * cell) >> LL_FINE_BITS, raster->line_clocks);
    if (format->sine_cells != 0) {
        draw_sine(format->sine_cells, start, cell, swing, end, canvas);
        first = ((start - cell / 2) >> LL_FINE_BITS) + 1;
    }
    first = ll_max(first, first_free_clock(raster));
    if (first < end) {
        memcpy(samples + first, canvas + first, (size_t)(end - first));
    }
}

/* Catmull-Rom interpolation between `values[index]` and the next, in 256ths of a step. */
static int32_t interpolate(const ll_vbi_samples *raw, size_t index, int32_t fraction) {
    const int32_t b = raw->values[index];
    const int32_t c = raw->values[index + 1];
    const int32_t a = index > 0 ? raw->values[index - 1] : b;
    const int32_t d = index + 2 < raw->count ? raw->values[index + 2] : c;
    const int32_t cubic = (3 * (b - c) + d - a) * fraction;
    const int32_t square = (cubic + 256 * (2 * a - 5 * b + 4 * c - d)) * fraction / 256;
    return 256 * b + (square + 256 * (c - a)) * fraction / 512;
}

static void draw_raw(const ll_vbi_line *data, const ll_raster *raster, uint8_t *samples) {
    const ll_vbi_samples *raw = &data->samples;
    const int32_t start = start_of(data, raw->start_ns, raster);
    const int64_t step = ((int64_t)rate_of(data, raw->rate_hz) << 24) / LL_CLOCK_HZ;
    const int64_t gain = INT64_C(65536) * (LL_LEVEL_WHITE - LL_LEVEL_BLANKING) *
                         level_percent(data) / (100 * (raw->white - raw->blanking));
    int32_t clock = ll_max((start + LL_FINE_CLOCK - 1) / LL_FINE_CLOCK, first_free_clock(raster));
    int64_t position = (clock * LL_FINE_CLOCK - start) * step / LL_FINE_CLOCK;
    for (; clock < raster->line_clocks; clock++, position += step) {
        const size_t index = (size_t)(position >> 24);
        if (index + 1 >= raw->count) {
            break;
        }
        const int32_t value = interpolate(raw, index, (int32_t)(position >> 16 & 255));
        const int64_t level =
            (value - 256 * raw->blanking) * gain + ((int64_t)LL_LEVEL_BLANKING << 24) + (1 << 23);
        samples[clock] = (uint8_t)ll_clamp((int32_t)(level / (1 << 24)), 1, UINT8_MAX - 1);
    }
}

void ll_vbi_draw(const ll_vbi_line *data, const ll_raster *raster, bool vector,
                 uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    (void)vector; /* a cell is one 16-byte copy, which every processor does well */
    ll_vbi_format format;
    if (ll_vbi_line_format(data, raster->lines, &format)) {
        draw_format(data, &format, raster, samples);
    } else if (data->service == LL_SERVICE_RAW && ll_vbi_samples_are_valid(&data->samples)) {
        draw_raw(data, raster, samples);
    }
}
