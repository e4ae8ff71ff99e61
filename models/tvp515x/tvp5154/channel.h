/* One of the TVP5154's four channels, which the manual calls cores.
 *
 *   decoder -+------------+-> multiplexer -> codes, packets -> bit swap -> data port
 *            `-> scaler --'        ^
 *                     output mode, sequencer
 */
#ifndef LL_QUAD_CHANNEL_H
#define LL_QUAD_CHANNEL_H

#include "models/tvp515x/decoder/decoder.h"
#include "models/tvp515x/tvp5154/scaler.h"
#include "models/tvp515x/tvp5154/sequencer.h"

typedef struct ll_quad_channel {
    ll_tvp_decoder decoder;
    ll_registers indirect;
    ll_quad_scaler scaler;
    ll_quad_sequencer sequencer;
    bool is_started;
    uint64_t start_clock;
    uint8_t check_wait;      /* fields until changed settings are checked */
    uint16_t reported_traps; /* a bit for each that held at the last check */

    /* Not part of the state: */
    ll_quad_mode mode;
    ll_tvp_window scaled_window;
} ll_quad_channel;

/* ---- channel.c. These follow ll_model_ops. ---- */

void ll_quad_reset(ll_quad_channel *self, ll_channel *channel);
void ll_quad_refresh(ll_quad_channel *self);
bool ll_quad_begin_line(ll_quad_channel *self); /* true if a field ends with this line */
void ll_quad_fast_path_line(ll_quad_channel *self);
void ll_quad_write(ll_quad_channel *self, uint8_t address, uint8_t value);
uint8_t ll_quad_read(ll_quad_channel *self, uint8_t address);
void ll_quad_status(const ll_quad_channel *self, ll_status *status);
void ll_quad_state(ll_state *state, ll_quad_channel *self);

static inline const ll_registers *ll_quad_direct(const ll_quad_channel *self) {
    return &self->decoder.core.registers;
}

static inline bool ll_quad_is_doubled(const ll_quad_channel *self) {
    return self->mode == QUAD_MODE_TWO_CLOCKS || self->mode == QUAD_MODE_FAST_CLOCK;
}

/* ---- indirect.c ---- */

/* The access that a write of `code` to 24h asks for. */
void ll_quad_strobe(ll_quad_channel *self, unsigned code);

/* The code for 24h; 0 if no strobe reaches that address. */
uint8_t ll_quad_strobe_code(unsigned address, ll_direction direction);

uint16_t ll_quad_peek_indirect(const ll_quad_channel *self, unsigned address);

static inline bool ll_quad_is_unlocked(const ll_quad_channel *self) {
    return ll_get(&self->indirect, QUAD_PASSWORD) == QUAD_UNLOCKED;
}

/* ---- multiplexer.c ---- */

void ll_quad_draw_bytes(const ll_quad_channel *self, uint8_t *bytes, uint8_t *second);
void ll_quad_draw_pins(const ll_quad_channel *self, ll_pin_planes *planes);
void ll_quad_layout(const ll_quad_channel *self, ll_layout *first, ll_layout *second);

/* ---- checks.c: the mistakes that drivers make ---- */

/* A set-up takes many writes and is wrong between them, so it is checked once it has settled. */
enum { QUAD_CHECK_WAIT_FIELDS = 2 };

void ll_quad_check_field(ll_quad_channel *self);
void ll_quad_review(ll_quad_channel *self);

#define QUAD_SAY(self, name, ...) \
    ll_diagnose((self)->indirect.chip, (self)->indirect.channel, QUAD_DIAGNOSTIC(name), __VA_ARGS__)

#endif
