/* The loop that locks to the colour burst.
 *
 * The oscillator runs in input time, since a tape player's subcarrier stays steady while its lines
 * wander, and a console's is exact whatever the length of its lines. The burst's turn from line to
 * line gives the frequency finely, but only to within a multiple of the line rate. Its turn within
 * one burst gives it coarsely, and that decides. */
#ifndef LL_COMPOSITE_BURST_H
#define LL_COMPOSITE_BURST_H

#include "emu/composite/probes.h"

/* Why the loop does not lock, if the burst is that of its standard. */
typedef enum ll_burst_trouble {
    LL_BURST_FINE,
    LL_BURST_OUT_OF_RANGE,  /* of the crystal, by `offset_ppm` */
    LL_BURST_OFF_FREQUENCY, /* by `coarse_offset`, though its turn between lines would do */
} ll_burst_trouble;

typedef struct ll_burst {
    ll_probes probes;
    bool follows_lines; /* the subcarrier is out by as much as the line rate: a wrong sample rate */
    int32_t coarse_offset; /* from the standard's step, as the turn within a burst has it */
    uint16_t coarse_lines; /* that have gone into that average */

    uint32_t phase, step;  /* of the oscillator: where 0H is expected, and per input clock */
    uint8_t striped_lines; /* in a row, whose bursts are partly turned over */
    uint8_t good_lines;
    bool locked;
    int32_t
        level; /* the burst against nominal, in units of LL_ONE; 0 without lock, and for SECAM */
    uint16_t chroma_gain; /* in units of LL_GAIN_UNITY; 0 until it is first set */

    /* Of the last line; not part of the state: */
    bool has_stripe;
    ll_burst_trouble trouble;
    int32_t offset_ppm;
} ll_burst;

/* The oscillator for one line, on the output clock. */
typedef struct ll_carrier {
    uint32_t phase; /* of U, at the line's clock 0 */
    uint32_t step;
    bool inverted; /* PAL's V, or SECAM's Db */
} ll_carrier;

ll_carrier ll_burst_next_line(ll_burst *burst, const ll_input_config *config, ll_crystal crystal,
                              const ll_burst_input *input);

/* Drops lock, for a change of standard. */
void ll_burst_restart(ll_burst *burst);

bool ll_burst_is_too_weak(const ll_burst *burst, ll_standard standard, unsigned killer_db);

void ll_burst_state(ll_state *state, ll_burst *burst);

#endif
