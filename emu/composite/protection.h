/* Detecting copy protection. Its makers published no test, so this looks for what public
 * descriptions agree on: false syncs in the vertical interval, and short runs of bursts that are
 * partly turned over. */
#ifndef LL_COMPOSITE_PROTECTION_H
#define LL_COMPOSITE_PROTECTION_H

#include "emu/composite/line.h"

typedef struct ll_protection_detector {
    /* In the present frame: */
    uint8_t pulse_lines;
    uint8_t stripe_run;
    uint8_t stripe_runs[2];  /* of two lines, and of four */
    uint8_t contrary_frames; /* in a row that disagree with the verdict on pulses */
} ll_protection_detector;

/* Looks at the line that `now` describes, and keeps its `protection` current. */
void ll_protection_next_line(ll_protection_detector *detector, const ll_input_config *config,
                             const ll_line *line, ll_line_status *now);

void ll_protection_state(ll_state *state, ll_protection_detector *detector);

#endif
