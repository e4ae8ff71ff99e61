/* Telling the colour systems apart.
 *
 * A probe for each standard listens to the back porch at that standard's frequency. It averages
 * the turn of the burst from one line to the next, which is steady only if the standard is right.
 */
#ifndef LL_COMPOSITE_PROBES_H
#define LL_COMPOSITE_PROBES_H

#include "emu/composite/phasor.h"
#include "emu/composite/sync.h"
#include "emu/lock/line_status.h"

enum { LL_DEGREE = 11930465 };

typedef struct ll_probe {
    uint32_t phase;  /* of its own oscillator, where 0H is expected */
    ll_phasor last;  /* the line before's burst; zero if it had none */
    ll_phasor turn;  /* the average, with the sign changed on odd lines if the system alternates */
    int32_t power;   /* the average of the burst's square */
    uint8_t missing; /* lines in a row without a burst */
    uint8_t contrary_lines; /* in a row that turned against the average, as after a splice */
} ll_probe;

typedef struct ll_probes {
    ll_probe of[LL_STANDARD_COUNT];
    bool odd_line;
    int32_t roughness; /* how far the present standard's turn strays from its average */
} ll_probes;

/* A line's samples, as the colour loops need them. */
typedef struct ll_burst_input {
    const ll_kernels *kernels;
    const int16_t *wave; /* on the output clock, from the line's clock 0 */
    ll_standard standard;
    uint32_t pace;
    const ll_sync *sync;
    const ll_sync_line *timing;
    bool is_vcr;
    uint32_t bandwidth_hz; /* as in ll_signal */
} ll_burst_input;

/* What the burst gate heard of one frequency. Phases are those at `time`, the gate's middle. */
typedef struct ll_heard {
    int32_t time;
    ll_phasor whole, early, late;
} ll_heard;

enum {
    LL_GATE_SPACING_CLOCKS = 21,  /* from the middle of `early` to that of `late` */
    LL_SECAM_SPACING_CLOCKS = 40, /* over which its two rest frequencies turn 42 degrees each way */
    LL_SECAM_MIDDLE_KHZ = 4328,
};

static inline uint32_t ll_phase_after(uint32_t step, int32_t time) {
    return (uint32_t)(((int64_t)step * time) >> LL_TIME_BITS);
}

/* From a step per input clock to one per output clock. */
static inline uint32_t ll_paced(uint32_t step, uint32_t pace) {
    return (uint32_t)(((uint64_t)step * pace) >> LL_PACE_BITS);
}

/* `step` is per input clock. */
ll_heard ll_hear_burst(const ll_burst_input *input, uint32_t step);
ll_heard ll_hear_secam(const ll_burst_input *input);

/* Whether the burst's first part is turned over, as copy protection does. */
bool ll_heard_has_stripe(const ll_heard *heard, const ll_probe *probe);

/* `own` is what was heard at the present standard's frequency, or NULL if the line has no burst to
 * go by. Unless `all`, the other standards' probes rest. */
void ll_probes_next_line(ll_probes *probes, const ll_burst_input *input, const ll_heard *own,
                         bool all);

/* Of the last line. A burst has faded once it has been far below its average for longer than a
 * vertical interval. */
typedef enum ll_burst_presence {
    LL_BURST_PRESENT,
    LL_BURST_IN_GAP,
    LL_BURST_FADED
} ll_burst_presence;

ll_burst_presence ll_probe_presence(const ll_probe *probe);

/* The standard whose colour the signal has, among those of its raster. False if there is none. */
bool ll_probes_identify(const ll_probes *probes, const ll_raster *raster, ll_standard *standard);

void ll_probes_state(ll_state *state, ll_probes *probes);

#endif
