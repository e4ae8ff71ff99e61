#include "models/tvp515x/tvp5154/sequencer.h"

unsigned ll_quad_sequence_length(const uint16_t *words) {
    return ll_field_in(words, QUAD_FIELD_COUNT) + 1;
}

ll_quad_stream ll_quad_sequence_entry(const uint16_t *words, unsigned step) {
    const unsigned word = words[QUAD_INTERLEAVE_2 + step / QUAD_ENTRIES_PER_WORD];
    const unsigned code = ll_field_of(word >> step % QUAD_ENTRIES_PER_WORD * 2, QUAD_FIELD_MODE_0);
    return code <= QUAD_SCALED ? (ll_quad_stream)code : QUAD_NULL;
}

/* The sequence advances once a field. It restarts at its end, and whenever its mode is selected. */
void ll_quad_sequencer_step(ll_quad_sequencer *sequencer, const uint16_t *words, bool is_selected) {
    unsigned step = sequencer->steps[TVP_PRESENT] + 1U;
    if (!is_selected || !sequencer->is_stepping || step >= ll_quad_sequence_length(words)) {
        step = 0;
    }
    sequencer->is_stepping = is_selected;
    sequencer->steps[TVP_NEXT] = (uint8_t)step;
    sequencer->streams[TVP_NEXT] = (uint8_t)ll_quad_sequence_entry(words, step);
}

void ll_quad_sequencer_status(const ll_quad_sequencer *sequencer, const uint16_t *words,
                              ll_status *status) {
    static const ll_content contents[] = {[QUAD_UNSCALED] = LL_CONTENT_PICTURE,
                                          [QUAD_NULL] = LL_CONTENT_NONE,
                                          [QUAD_SCALED] = LL_CONTENT_SCALED};
    const unsigned length = ll_quad_sequence_length(words);
    status->sequence_length = length;
    /* On the last line before a shorter sequence, the step can lie beyond its end. */
    status->sequence_step = (unsigned)ll_min(sequencer->steps[TVP_PRESENT], (int32_t)length - 1);
    for (unsigned step = 0; step < length; step++) {
        status->sequence[step] = contents[ll_quad_sequence_entry(words, step)];
    }
}

void ll_quad_sequencer_state(ll_state *state, ll_quad_sequencer *sequencer) {
    ll_state_enter(state, "sequencer", 0);
    LL_STATE_BOOL(state, "is_stepping", sequencer->is_stepping);
    LL_STATE_ARRAY_RANGE(state, "steps", sequencer->steps, 0, LL_SEQUENCE_MAX - 1);
    LL_STATE_ARRAY_RANGE(state, "streams", sequencer->streams, 0, QUAD_SCALED);
    ll_state_leave(state);
}
