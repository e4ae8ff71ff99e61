/* The field sequencer of output mode 4. SLES163A pp.62, 63, 66. */
#ifndef LL_QUAD_SEQUENCER_H
#define LL_QUAD_SEQUENCER_H

#include "models/tvp515x/core/core.h"
#include "models/tvp515x/tvp5154/registers.h"

typedef struct ll_quad_sequencer {
    bool is_stepping;                /* mode 4 was set when the last field was planned */
    uint8_t steps[TVP_WHEN_COUNT];   /* of each line's field */
    uint8_t streams[TVP_WHEN_COUNT]; /* ll_quad_stream */
} ll_quad_sequencer;

/* `words` are the indirect registers. */
unsigned ll_quad_sequence_length(const uint16_t *words);
ll_quad_stream ll_quad_sequence_entry(const uint16_t *words, unsigned step);

/* Moves on by a line; the next line stays in the present one's field. */
static inline void ll_quad_sequencer_begin_line(ll_quad_sequencer *sequencer) {
    for (size_t i = 0; i < TVP_NEXT; i++) {
        sequencer->steps[i] = sequencer->steps[i + 1];
        sequencer->streams[i] = sequencer->streams[i + 1];
    }
}

/* After that, if the next line begins a field. */
void ll_quad_sequencer_step(ll_quad_sequencer *sequencer, const uint16_t *words, bool is_selected);

void ll_quad_sequencer_status(const ll_quad_sequencer *sequencer, const uint16_t *words,
                              ll_status *status);
void ll_quad_sequencer_state(ll_state *state, ll_quad_sequencer *sequencer);

#endif
