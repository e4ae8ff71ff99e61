/* The composite decoder, pulled a line at a time.
 *
 * Two lines ahead:  input -> sync separator -> resampler -> clamp, gain -> burst lock -> mix down
 * The present line: field detector -> standard -> comb or trap -> row
 *
 * Working ahead lets the comb see the lines on both sides, so the picture is not delayed. */
#ifndef LL_COMPOSITE_DECODER_H
#define LL_COMPOSITE_DECODER_H

#include "emu/composite/finding.h"
#include "emu/composite/gain.h"
#include "emu/composite/input.h"
#include "emu/composite/protection.h"
#include "emu/composite/separation.h"

typedef struct ll_decoder {
    ll_input input;
    ll_sync sync;
    ll_gain gain;
    ll_burst burst;
    ll_fields fields;
    ll_protection_detector protection;
    ll_findings findings;

    ll_line lines[LL_COMB_LINES]; /* a ring */
    uint8_t present;
    int32_t owed; /* input time that the output's lines have yet to make up */

    bool is_625;     /* the input, as far as is known */
    bool has_colour; /* of standard `colour` */
    ll_standard colour;
    uint16_t colour_lines; /* in a row that disagree with those two */

    ll_row_buffer row; /* the present line's picture */

    ll_filter_bank filters; /* not part of the state */
} ll_decoder;

/* Starts afresh, ready for the line that begins on `clock`. */
void ll_decoder_start(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                      uint64_t clock, const ll_line_status *now);

/* When the next 0H that the decoder will look for is due, if the next line begins on `clock`. */
uint64_t ll_decoder_due_clock(const ll_line_status *now, uint64_t clock);

/* Works out the line that starts on `clock`, from the one before it in `now`. */
void ll_decoder_next_line(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                          uint64_t clock, ll_line_status *now);

/* What the signal seems to be, once there is horizontal lock, whether or not that is allowed. */
ll_standard ll_decoder_standard(const ll_decoder *decoder);

/* The present line after clamp and gain: LL_WAVE_CLOCKS samples in units of LL_MV. */
const int16_t *ll_decoder_wave(const ll_decoder *decoder);

void ll_decoder_state(ll_state *state, ll_decoder *decoder);

#endif
