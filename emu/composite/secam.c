#include "emu/composite/secam.h"

#include "emu/composite/levels.h"

/* Each de-emphasis is a shelf: the input after one pole, plus a part of what that left out. Poles
 * and parts are in 65536ths. */
enum {
    BELL_POLE = 3963, /* 134 kHz either side of the centre, at 13.5 MHz */
    BELL_PART = 3228,
    VIDEO_POLE = 4985, /* 85 kHz at 6.75 MHz */
    VIDEO_PART = 20140,
    BELL_BITS = 8,
};

enum {
    COLOUR_HZ = 6750000,
    LEAD = 4, /* colour samples before the picture */
    COUNT = LEAD + LL_COLOUR_SAMPLES,
    CARRIER_LEAST = 3 * LL_COLOUR_MV, /* after the bell, which leaves 80 mV of a nominal one */
};

enum {
    NEAR_LIMIT_HZ = 40000,
    STRONG_EDGE_HZ = 150000,
    RECOVERY_SAMPLES = 36,
    FLAT_REACH = 5,
    FLAT_HZ = 45000,
    HURRIED_POLE = 6 * VIDEO_POLE,
};

static int32_t shelf(int32_t *state, int32_t input, int32_t pole, int32_t part) {
    *state += (int32_t)(((int64_t)(input - *state) * pole) >> 16);
    return *state + (int32_t)(((int64_t)(input - *state) * part) >> 16);
}

/* Undoes the bell, and keeps the odd pixels: the turn between two belongs to the even one. */
static void undo_bell(const ll_line *line, ll_phasor carrier[COUNT + 1]) {
    enum { FIRST = LL_PLANE_LEAD - 2 * LEAD - 1 };
    ll_phasor state = {0};
    for (int32_t pixel = 0; pixel <= FIRST + 2 * COUNT; pixel++) {
        const int32_t u =
            shelf(&state.u, LL_PLANE(line->u)[pixel] * (1 << BELL_BITS), BELL_POLE, BELL_PART);
        const int32_t v =
            shelf(&state.v, LL_PLANE(line->v)[pixel] * (1 << BELL_BITS), BELL_POLE, BELL_PART);
        if (pixel >= FIRST && (pixel - FIRST) % 2 == 0) {
            carrier[(pixel - FIRST) / 2] =
                (ll_phasor){ll_clamp(u >> (BELL_BITS - 3), -INT16_MAX, INT16_MAX),
                            ll_clamp(v >> (BELL_BITS - 3), -INT16_MAX, INT16_MAX)};
        }
    }
}

/* The frequency at each colour sample, from the bell's centre. Returns how many had a carrier. */
static int32_t discriminate(const ll_phasor carrier[COUNT + 1], int32_t rest_hz,
                            int32_t hz[COUNT]) {
    int32_t present = 0;
    for (int32_t i = 0; i < COUNT; i++) {
        hz[i] = rest_hz;
        if (ll_phasor_power(carrier[i + 1]) >= 64 * CARRIER_LEAST * CARRIER_LEAST) {
            const int32_t turn =
                (int32_t)ll_phasor_angle(ll_phasor_turn(carrier[i + 1], carrier[i]));
            hz[i] = (int32_t)(((int64_t)turn * COLOUR_HZ) >> 32);
            present++;
        }
    }
    return present;
}

static bool is_limited(int32_t hz) {
    return hz < LL_SECAM_LEAST_HZ + NEAR_LIMIT_HZ || hz > LL_SECAM_MOST_HZ - NEAR_LIMIT_HZ;
}

static bool is_flat(const int32_t hz[COUNT], int32_t i) {
    return i >= FLAT_REACH && i + FLAT_REACH < COUNT &&
           ll_magnitude(hz[i - FLAT_REACH] - hz[i]) + ll_magnitude(hz[i + FLAT_REACH] - hz[i]) <
               FLAT_HZ;
}

void ll_secam_demodulate(ll_line *line) {
    const bool is_db = line->carrier.inverted;
    const int32_t rest_hz = ll_secam_rest_hz(is_db);
    ll_phasor carrier[COUNT + 1];
    int32_t hz[COUNT];
    undo_bell(line, carrier);
    line->has_carrier = discriminate(carrier, rest_hz, hz) > COUNT / 4;

    /* The encoder's limiter cuts the overshoot off a strong edge, which leaves the de-emphasis
     * short for microseconds. A frequency that has settled is the true one, so it then hurries. */
    const int32_t gain = (16 << 24) / ll_secam_hz_per_code(is_db);
    int32_t state = 0;
    int32_t recovering = 0;
    for (int32_t i = 0; i < COUNT; i++) {
        const bool hurries = recovering > 0 && !is_limited(hz[i]) && is_flat(hz, i);
        const bool is_edge = ll_magnitude(hz[i] - rest_hz - state) > STRONG_EDGE_HZ;
        recovering = is_edge ? RECOVERY_SAMPLES : recovering - 1;
        const int32_t plain_hz =
            shelf(&state, hz[i] - rest_hz, hurries ? HURRIED_POLE : VIDEO_POLE, VIDEO_PART);
        if (i >= LEAD) {
            line->secam[i - LEAD] = ll_saturate((int32_t)(((int64_t)plain_hz * gain) >> 24));
        }
    }
}
