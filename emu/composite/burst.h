/* The colour system's identification, and the loop that locks to its burst.
 *
 * A probe for each standard listens to the back porch at that standard's frequency. It averages
 * the turn of the burst from one line to the next, which is steady only if the standard is right,
 * and whose angle is the error in frequency. The oscillator runs in input time, since a tape
 * player's subcarrier stays steady while its lines wander. */
#ifndef LL_COMPOSITE_BURST_H
#define LL_COMPOSITE_BURST_H

#include "emu/composite/phasor.h"
#include "emu/composite/sync.h"
#include "emu/lock/line_status.h"

typedef struct ll_probe {
    uint32_t phase;  /* of its own oscillator, where 0H is expected */
    ll_phasor last;  /* the line before's burst; zero if it had none */
    ll_phasor turn;  /* the average, with the sign changed on odd lines if the system alternates */
    int32_t power;   /* the average of the burst's square */
    uint8_t missing; /* lines in a row without a burst */
} ll_probe;

typedef struct ll_burst {
    ll_probe probes[LL_STANDARD_COUNT];
    bool odd_line;
    bool follows_lines; /* the line rate is so far out that the subcarrier must be out with it */

    uint32_t phase, step; /* of the oscillator: where 0H is expected, and per input clock */
    int32_t roughness;    /* how far the burst's turn strays from its average */
    uint8_t good_lines;
    bool locked;
    int32_t
        level; /* the burst against nominal, in units of LL_ONE; 0 without lock, and for SECAM */
    uint16_t chroma_gain; /* in units of LL_GAIN_UNITY; 0 until it is first set */
} ll_burst;

/* A line's samples, as the colour loops need them. */
typedef struct ll_burst_input {
    const ll_kernels *kernels;
    const int16_t *wave; /* on the output clock, from the line's clock 0 */
    ll_standard standard;
    uint32_t pace;
    const ll_sync *sync;
    const ll_sync_line *timing;
    bool is_vcr;
} ll_burst_input;

/* The oscillator for one line, on the output clock. */
typedef struct ll_carrier {
    uint32_t phase; /* of U, at the line's clock 0 */
    uint32_t step;
    bool inverted; /* PAL's V, or SECAM's Db */
} ll_carrier;

ll_carrier ll_burst_next_line(ll_burst *burst, const ll_input_config *config,
                              const ll_burst_input *input);

/* The standard whose colour the signal has, among those of its raster. False if there is none. */
bool ll_burst_identify(const ll_burst *burst, const ll_raster *raster, ll_standard *standard);

bool ll_burst_is_too_weak(const ll_burst *burst, ll_standard standard, unsigned killer_db);

void ll_burst_state(ll_state *state, ll_burst *burst);

#endif
