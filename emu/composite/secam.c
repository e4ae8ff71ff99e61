#include "emu/composite/secam.h"

#include "emu/composite/levels.h"

#include <string.h>

enum {
    LEAD = 4, /* colour samples before the picture */
    FIRST = LL_BAND_LEAD - LEAD,
    COUNT = LEAD + LL_COLOUR_SAMPLES,
    HISTORY = 48, /* samples that the bell's filters look back */
    PLANE = HISTORY + LL_BAND_SAMPLES,
    /* After the bell, which leaves 80 mV of a nominal carrier, its gain of 4.5 and the angles'. */
    CARRIER_LEAST = 3 * LL_COLOUR_MV * 45 * 165 / 1000,
};

/* A frequency is the carrier's turn over two samples, where a whole turn is 2^16. */
#define TURN_OF_HZ(hz) ((int32_t)((hz)*INT64_C(131072) / 6750000))

enum {
    LEAST_UNLIMITED = TURN_OF_HZ(LL_SECAM_LEAST_HZ + 40000),
    MOST_UNLIMITED = TURN_OF_HZ(LL_SECAM_MOST_HZ - 40000),
    STRONG_EDGE = TURN_OF_HZ(150000),
    FLAT = TURN_OF_HZ(45000),
    FLAT_REACH = 5,
    RECOVERY_SAMPLES = 36,
};

/* Each de-emphasis is a shelf: the input after one pole, and a part of the input itself. */
enum {
    POLE_BITS = 12,
    FINE_BITS = 3,
    VIDEO_POLE = 312, /* 85 kHz at 6.75 MHz */
    VIDEO_PART = 1259,
    HURRIED_POLE = 6 * VIDEO_POLE,
};

/* The bell's pole lies 134 kHz either side of its centre. Its decay over 64 samples is the product
 * of three short filters, whose taps lie 1, 4 and 16 apart. The last adds the part, from a plane
 * before. */
static const ll_filter bell[] = {
    {4, 2, {{0, 0, 29343}, {-1, -1, 25904}, {-2, -2, 22869}, {-3, -3, 20189}}},
    {4, 2, {{0, 0, 22338}, {-4, -4, 13568}, {-8, -8, 8241}, {-12, -12, 5006}}},
    {5,
     2,
     {{0, 0, 27820}, {-16, -16, 3787}, {-32, -32, 515}, {-48, -48, 70}, {-PLANE, -PLANE, 2592}}},
};

static void undo_bell(const ll_kernels *kernels, const ll_band *band, int16_t *out) {
    int16_t planes[3 * PLANE];
    int16_t *input = planes + HISTORY;
    int16_t *second = input + PLANE;
    int16_t *first = second + PLANE;
    memset(second - HISTORY, 0, HISTORY * sizeof *planes);
    memset(first - HISTORY, 0, HISTORY * sizeof *planes);
    memcpy(input, LL_BAND(*band), LL_BAND_SAMPLES * sizeof *input);
    kernels->filter(first, LL_BAND(*band), LL_BAND_SAMPLES, &bell[0]);
    kernels->filter(second, first, LL_BAND_SAMPLES, &bell[1]);
    kernels->filter(out, second, LL_BAND_SAMPLES, &bell[2]);
}

/* Each sample's frequency, above the rest frequency. Returns how many had a carrier. */
static int32_t discriminate(const int16_t *restrict angles, const int16_t *restrict sizes,
                            int32_t rest, int16_t *restrict deviations) {
    int16_t present = 0;
    for (int32_t i = 0; i < COUNT; i++) {
        const int16_t deviation = (int16_t)(angles[i + 1] - angles[i - 1] - rest);
        const bool has_carrier = sizes[i] >= CARRIER_LEAST;
        deviations[i] = (int16_t)(has_carrier ? deviation : 0);
        present = (int16_t)(present + has_carrier);
    }
    return present;
}

static bool has_settled(const int16_t *deviations, int32_t rest, int32_t i) {
    const int32_t here = deviations[i];
    return rest + here >= LEAST_UNLIMITED && rest + here <= MOST_UNLIMITED && i >= FLAT_REACH &&
           i + FLAT_REACH < COUNT &&
           ll_magnitude(deviations[i - FLAT_REACH] - here) +
                   ll_magnitude(deviations[i + FLAT_REACH] - here) <
               FLAT;
}

/* The encoder's limiter cuts the overshoot off a strong edge, which leaves the pole short for
 * microseconds. A frequency that has settled is the true one, so the pole then hurries. */
static void apply_video_pole(const int16_t *restrict deviations, int32_t rest,
                             int16_t *restrict slow) {
    enum { EDGE = STRONG_EDGE << FINE_BITS };
    int32_t state = 0;
    int32_t hurries_until = 0;
    for (int32_t i = 0; i < COUNT; i++) {
        const int32_t gap = deviations[i] * (1 << FINE_BITS) - state;
        const bool hurries = i <= hurries_until && has_settled(deviations, rest, i);
        if ((uint32_t)(gap + EDGE) > 2 * EDGE) {
            hurries_until = i + RECOVERY_SAMPLES;
        }
        state +=
            (gap * (hurries ? HURRIED_POLE : VIDEO_POLE) + (1 << (POLE_BITS - 1))) >> POLE_BITS;
        slow[i] = (int16_t)(state >> FINE_BITS);
    }
}

void ll_secam_demodulate(const ll_kernels *kernels, ll_line *line) {
    const bool is_db = line->carrier.inverted;
    const int32_t rest = TURN_OF_HZ(ll_secam_rest_hz(is_db));
    _Alignas(32) int16_t parts[4][LL_BAND_SAMPLES];
    undo_bell(kernels, &line->u, parts[0]);
    undo_bell(kernels, &line->v, parts[1]);
    kernels->angles(parts[2], parts[3], (ll_quadrature){parts[0], parts[1]}, LL_BAND_SAMPLES);

    enum { SLOW = LEAD + LL_BAND_SAMPLES };
    int16_t deviations[2 * SLOW] = {0};
    line->has_carrier =
        discriminate(parts[2] + FIRST, parts[3] + FIRST, rest, deviations) > COUNT / 4;
    apply_video_pole(deviations, rest, deviations + SLOW);

    /* In sixteenths of a code. A term counts its sample twice. */
    const int32_t gain = 16 * 32768 * 64 / TURN_OF_HZ(64 * ll_secam_hz_per_code(is_db));
    const int32_t part = gain * VIDEO_PART / (1 << POLE_BITS);
    const ll_filter shelf = {2, 1, {{0, 0, (int16_t)part}, {SLOW, SLOW, (int16_t)(gain - part)}}};
    kernels->filter(parts[0], deviations + LEAD, LL_BAND_SAMPLES, &shelf);
    memcpy(line->secam, parts[0], sizeof line->secam);
}
