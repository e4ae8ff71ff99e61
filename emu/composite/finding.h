/* Why composite video gives no lock: the test that has been failing, and what it measured. */
#ifndef LL_COMPOSITE_FINDING_H
#define LL_COMPOSITE_FINDING_H

#include "emu/composite/burst.h"
#include "emu/composite/field.h"

typedef enum ll_failed_test {
    LL_FAILED_NONE,
    LL_FAILED_SIGNAL,
    LL_FAILED_PULSES,
    LL_FAILED_WIDTH,       /* the value is in clocks */
    LL_FAILED_LINE_LENGTH, /* likewise */
    LL_FAILED_FIELD_SYNC,
    LL_FAILED_FIELD_LENGTH,     /* in lines */
    LL_FAILED_COLOUR_RANGE,     /* in ppm */
    LL_FAILED_COLOUR_FREQUENCY, /* in Hz */
} ll_failed_test;

typedef struct ll_finding {
    ll_failed_test test;
    int32_t value;
} ll_finding;

/* A finding is kept once it has lasted, so that it outlives the end of a file. */
typedef struct ll_findings {
    ll_finding present, kept;
    uint16_t lines; /* up for each that fails the present test, and down for each that does not */
    bool has_had_signal;
} ll_findings;

void ll_findings_next_line(ll_findings *findings, const ll_sync *sync, const ll_sync_line *timing,
                           const ll_fields *fields, const ll_burst *burst);

/* What was measured and what was wanted, in a sentence. Returns whether it concerns only colour. */
bool ll_finding_text(ll_finding finding, ll_crystal crystal, char *text, size_t capacity);

void ll_findings_state(ll_state *state, ll_findings *findings);

#endif
