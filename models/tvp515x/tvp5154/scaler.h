/* One core's scaler: a running average down the field, then a polyphase filter along each line that
 * comes of it. There is no frame store, so a line leaves in the time slot that completes it.
 * SLES163A pp.63-65. */
#ifndef LL_QUAD_SCALER_H
#define LL_QUAD_SCALER_H

#include "emu/pixels/average.h"
#include "emu/pixels/resampler.h"
#include "models/tvp515x/core/core.h"

/* What the indirect registers ask for, brought into range. */
typedef struct ll_quad_ratios {
    bool is_enabled;
    uint16_t pixels, horizontal, vertical;
    uint16_t starts[2];
} ll_quad_ratios;

/* The accumulator before an input line and after it. Past LL_AVERAGE_UNITY, a line is complete. */
typedef struct ll_quad_stride {
    uint16_t from, to;
} ll_quad_stride;

typedef struct ll_quad_scaler {
    /* Lines are planned one ahead, as the core's are, since a moved SAV can come early. */
    ll_quad_stride next;
    bool has_output[TVP_WHEN_COUNT];
    bool is_averaging; /* `sums` holds the lines since the last output */
    ll_row_sums sums;
    ll_padded_row row; /* the present line's output, before horizontal scaling */

    /* Not part of the state: */
    ll_quad_ratios ratios;
    uint16_t planned_pixels, planned_ratio;
    ll_resampler plan;
} ll_quad_scaler;

/* `words` are the indirect registers. */
ll_quad_ratios ll_quad_ratios_of(const uint16_t *words);

/* The accumulator before a field's first active line. */
unsigned ll_quad_first_phase(const ll_quad_ratios *ratios, const ll_raster *raster, unsigned field);

void ll_quad_scaler_refresh(ll_quad_scaler *scaler, const ll_registers *indirect);

/* A disabled scaler with no line in hand need not hear of new ones. */
static inline bool ll_quad_scaler_is_idle(const ll_quad_scaler *scaler) {
    return !scaler->ratios.is_enabled && scaler->next.to == scaler->next.from &&
           !scaler->has_output[TVP_PREVIOUS] && !scaler->has_output[TVP_PRESENT];
}

/* After the core has begun the line. The line is dropped unless the scaler `is_wanted`. */
void ll_quad_scaler_begin_line(ll_quad_scaler *scaler, const ll_tvp_core *core, bool is_wanted);

/* Stores the present line's `ratios.pixels` pixels, if it has output. */
void ll_quad_scaler_draw(const ll_quad_scaler *scaler, const ll_tvp_core *core, uint8_t *bytes);

void ll_quad_scaler_state(ll_state *state, ll_quad_scaler *scaler);

#endif
