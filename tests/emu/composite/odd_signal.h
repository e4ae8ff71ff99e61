/* 75 % bars with any timing, made in floating point and without our encoder. */
#ifndef TESTS_EMU_COMPOSITE_ODD_SIGNAL_H
#define TESTS_EMU_COMPOSITE_ODD_SIGNAL_H

#include "tests/emu/composite/fixture.h"

enum { ODD_RATE_HZ = 16000000 };

typedef enum field_sync { STANDARD_PULSES, ONE_PULSE_A_LINE, ONE_BLOCK, NO_FIELD_SYNC } field_sync;

/* Zeros give the standard's own values. */
typedef struct odd_signal {
    ll_standard standard; /* LL_PAL or LL_NTSC */
    double line_us, field_lines, sync_us;
    field_sync field_sync;
    double subcarrier_ppm;
    double pilot_mv;        /* 3.75 MHz on the sync tips, clipped just below them */
    double head_switch_us;  /* by which every second field comes late, from seven lines before it */
    double splice_line;     /* from which PAL's V switch is the other way round */
    double first_half_line; /* at which the vertical sync begins */
    unsigned fields;
    uint32_t rate_hz;
} odd_signal;

recording record_odd_signal(odd_signal given);

/* A chip that has taken the whole recording but for its last lines. It has no pedestal. */
fixture *play_odd_signal(const odd_signal *given, recording *samples);

/* The greatest error in the middles of the bars, over the picture's lines from `first` to `last`.
 */
double odd_bars_error(const fixture *bench, const odd_signal *given, unsigned first, unsigned last);

#endif
