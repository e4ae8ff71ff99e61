/* What a snapshot holds of the decoder. */
#include "emu/composite/decoder.h"

#define SAMPLES(state, key, member) LL_STATE_ARRAY_RANGE(state, key, member, INT16_MIN, INT16_MAX)

#define BLOCK(state, name, list, block) \
    (ll_state_enter(state, name, 0), list(state, block), ll_state_leave(state))

enum { TIME_MOST = 4096 * LL_TIME_CLOCK };

/* Format 1 had a value for every pixel. */
static void band_state(ll_state *state, const char *key, const char *former_key, ll_band *band) {
    SAMPLES(state, key, band->values);
    ll_plane former;
    if (ll_state_former(state, former_key, former.values, sizeof *former.values,
                        LL_COUNT(former.values))) {
        for (size_t i = 0; i < LL_BAND_SAMPLES; i++) {
            LL_BAND(*band)[i] = LL_PLANE(former)[2 * i];
        }
    }
}

static void line_state(ll_state *state, ll_line *line) {
    LL_STATE_BOOL(state, "has_picture", line->has_picture);
    LL_STATE_BOOL(state, "has_carrier", line->has_carrier);
    LL_STATE_ARRAY_RANGE(state, "broad", line->broad, 0, 1);
    LL_STATE_BOOL(state, "has_stripe", line->has_stripe);
    LL_STATE_RANGE(state, "late", line->late, -TIME_MOST, TIME_MOST);
    LL_STATE(state, "carrier.phase", line->carrier.phase);
    LL_STATE(state, "carrier.step", line->carrier.step);
    LL_STATE_BOOL(state, "carrier.inverted", line->carrier.inverted);
    SAMPLES(state, "wave", line->wave);
    SAMPLES(state, "composite.values", line->composite.values);
    band_state(state, "u_band", "u.values", &line->u);
    band_state(state, "v_band", "v.values", &line->v);
    SAMPLES(state, "secam", line->secam);
}

void ll_decoder_state(ll_state *state, ll_decoder *decoder) {
    BLOCK(state, "input", ll_input_state, &decoder->input);
    BLOCK(state, "sync", ll_sync_state, &decoder->sync);
    BLOCK(state, "gain", ll_gain_state, &decoder->gain);
    BLOCK(state, "burst", ll_burst_state, &decoder->burst);
    BLOCK(state, "fields", ll_fields_state, &decoder->fields);
    BLOCK(state, "protection", ll_protection_state, &decoder->protection);
    BLOCK(state, "findings", ll_findings_state, &decoder->findings);
    for (unsigned i = 0; i < LL_COMB_LINES; i++) {
        ll_state_enter(state, "line", i);
        line_state(state, &decoder->lines[i]);
        ll_state_leave(state);
    }
    LL_STATE_RANGE(state, "present", decoder->present, 0, LL_COMB_LINES - 1);
    LL_STATE_RANGE(state, "owed", decoder->owed, -TIME_MOST, TIME_MOST);
    LL_STATE_BOOL(state, "is_625", decoder->is_625);
    LL_STATE_BOOL(state, "has_colour", decoder->has_colour);
    LL_STATE_RANGE(state, "colour", decoder->colour, 0, LL_STANDARD_COUNT - 1);
    LL_STATE(state, "colour_lines", decoder->colour_lines);
    LL_STATE_ARRAY(state, "row.y", decoder->row.y);
    LL_STATE_ARRAY(state, "row.cb", decoder->row.cb);
    LL_STATE_ARRAY(state, "row.cr", decoder->row.cr);
}
