#include "frontend/video/resize.h"

#include "frontend/base/memory.h"

#include <string.h>

enum { WEIGHT_BITS = 14, WEIGHT_ONE = 1 << WEIGHT_BITS };

/* For each output, `taps` weights for the inputs from `first` on. */
typedef struct filter {
    unsigned taps;
    unsigned *first;
    uint16_t *weights;
} filter;

struct resizer {
    resize_shape shape;
    unsigned fields; /* 1 or 2 */
    filter across, down;
    uint16_t *rows; /* already at the new width */
};

/* Positions are in units of 1 / (2 * to) of an input sample. */
static int64_t triangle(int64_t input, int64_t centre, int64_t unit, int64_t radius) {
    int64_t distance = llabs(input * unit - centre);
    return distance < radius ? radius - distance : 0;
}

static filter make_filter(unsigned from, unsigned to, bool co_sited) {
    int64_t unit = 2 * (int64_t)to, radius = 2 * (int64_t)(from > to ? from : to);
    unsigned taps = from == to ? 1 : (unsigned)(2 * radius / unit) + 2;
    filter made = {.taps = taps < from ? taps : from};
    made.first = io_alloc(to, sizeof *made.first);
    made.weights = io_alloc((size_t)to * made.taps, sizeof *made.weights);
    for (unsigned out = 0; out < to; out++) {
        int64_t centre = 2 * (int64_t)out * from + (co_sited ? 0 : (int64_t)from - to);
        int64_t first = centre < radius ? 0 : (centre - radius) / unit + 1;
        if (first > from - made.taps) {
            first = from - made.taps;
        }
        made.first[out] = (unsigned)first;
        int64_t total = 0, sum = 0, given = 0;
        for (unsigned tap = 0; tap < made.taps; tap++) {
            total += triangle(first + tap, centre, unit, radius);
        }
        /* Rounding the running sum keeps the weights' total exact, and so flat areas flat. */
        for (unsigned tap = 0; tap < made.taps && total; tap++) {
            sum += triangle(first + tap, centre, unit, radius);
            int64_t share = sum * WEIGHT_ONE / total;
            made.weights[(size_t)out * made.taps + tap] = (uint16_t)(share - given);
            given = share;
        }
    }
    return made;
}

resizer *resize_new(resize_shape shape) {
    resizer *resize = io_alloc(1, sizeof *resize);
    resize->shape = shape;
    resize->fields = shape.by_field && shape.from_rows % 2 == 0 && shape.to_rows % 2 == 0 ? 2 : 1;
    resize->across = make_filter(shape.from_width, shape.to_width, shape.co_sited);
    resize->down =
        make_filter(shape.from_rows / resize->fields, shape.to_rows / resize->fields, false);
    resize->rows = io_alloc((size_t)shape.from_rows * shape.to_width, sizeof *resize->rows);
    return resize;
}

void resize_free(resizer *resize) {
    if (!resize) {
        return;
    }
    free(resize->across.first);
    free(resize->across.weights);
    free(resize->down.first);
    free(resize->down.weights);
    free(resize->rows);
    free(resize);
}

void resize_put_row(resizer *resize, unsigned row, const uint16_t *samples) {
    const filter *across = &resize->across;
    unsigned width = resize->shape.to_width;
    uint16_t *out = resize->rows + (size_t)row * width;
    if (width == resize->shape.from_width) {
        memcpy(out, samples, width * sizeof *out);
        return;
    }
    for (unsigned x = 0; x < width; x++) {
        const uint16_t *weights = across->weights + (size_t)x * across->taps;
        uint32_t sum = WEIGHT_ONE / 2;
        for (unsigned tap = 0; tap < across->taps; tap++) {
            sum += (uint32_t)weights[tap] * samples[across->first[x] + tap];
        }
        out[x] = (uint16_t)(sum >> WEIGHT_BITS);
    }
}

void resize_take(const resizer *resize, uint8_t *plane) {
    enum { SHIFT = WEIGHT_BITS + RESIZE_FRACTION_BITS };
    const filter *down = &resize->down;
    size_t width = resize->shape.to_width;
    uint32_t *sums = io_alloc(width, sizeof *sums);
    for (unsigned row = 0; row < resize->shape.to_rows; row++, plane += width) {
        unsigned in_field = row / resize->fields, field = row % resize->fields;
        memset(sums, 0, width * sizeof *sums);
        for (unsigned tap = 0; tap < down->taps; tap++) {
            uint32_t weight = down->weights[(size_t)in_field * down->taps + tap];
            const uint16_t *in =
                resize->rows + ((down->first[in_field] + tap) * resize->fields + field) * width;
            for (size_t x = 0; x < width; x++) {
                sums[x] += weight * in[x];
            }
        }
        for (size_t x = 0; x < width; x++) {
            uint32_t code = (sums[x] + (1U << (SHIFT - 1))) >> SHIFT;
            plane[x] = (uint8_t)(code > UINT8_MAX ? UINT8_MAX : code);
        }
    }
    free(sums);
}
