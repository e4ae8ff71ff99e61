/* One whole decoder, of which a TVP5150 has one and a TVP5154 four: core, VDP and interrupt A. */
#ifndef LL_TVP_DECODER_H
#define LL_TVP_DECODER_H

#include "models/tvp515x/core/formatter.h"
#include "models/tvp515x/vdp/vdp.h"

#define REGISTER(id, at, ...) TVP_##id = (at),
#define FIELD(reg, id, high, low, ...) TVP_##id = LL_FIELD_ID(TVP_##reg, high, low),
enum {
#include "models/tvp515x/decoder/registers.def"
};
#undef REGISTER
#undef FIELD

typedef struct ll_tvp_decoder {
    ll_tvp_core core;
    ll_vdp vdp;
} ll_tvp_decoder;

extern const ll_table ll_tvp_decoder_table;

/* These follow ll_model_ops, for one channel. */
void ll_tvp_decoder_reset(ll_tvp_decoder *decoder, ll_channel *channel);
void ll_tvp_decoder_refresh(ll_tvp_decoder *decoder);
void ll_tvp_decoder_begin_line(ll_tvp_decoder *decoder);
void ll_tvp_decoder_event(ll_tvp_decoder *decoder);
void ll_tvp_decoder_draw_bytes(const ll_tvp_decoder *decoder, uint8_t *bytes);
void ll_tvp_decoder_write(ll_tvp_decoder *decoder, uint8_t address, uint8_t value);
uint8_t ll_tvp_decoder_read(ll_tvp_decoder *decoder, uint8_t address);
uint8_t ll_tvp_decoder_peek(const ll_tvp_decoder *decoder, uint8_t address);
void ll_tvp_decoder_status(const ll_tvp_decoder *decoder, ll_status *status);
void ll_tvp_decoder_review(ll_tvp_decoder *decoder);
void ll_tvp_decoder_state(ll_state *state, ll_tvp_decoder *decoder);

static inline bool ll_tvp_decoder_allows_fast_path(const ll_tvp_decoder *decoder) {
    return ll_tvp_allows_fast_path(&decoder->core) && ll_vdp_is_done_with_field(&decoder->vdp);
}

/* The core's framing, with the VDP's packets. */
void ll_tvp_decoder_framing(const ll_tvp_decoder *decoder, ll_tvp_framing *framing);

#endif
