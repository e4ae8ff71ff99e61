#include "models/tvp515x/decoder/decoder.h"

#include "models/tvp515x/core/messages.h"
#include "models/tvp515x/core/sync.h"

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
static const ll_row rows[] = {
#include "models/tvp515x/decoder/registers.def"
};

const ll_table ll_tvp_decoder_table = {rows, LL_COUNT(rows)};

enum { LAST_VDP_ADDRESS = 0xFC };

static bool is_vdp_address(uint8_t address) {
    return address >= TVP_FIRST_FAST_ADDRESS && address <= LAST_VDP_ADDRESS &&
           (address < TVP_INTERRUPT_STATUS_A || address > TVP_INTERRUPT_CONFIG_A);
}

static void derive_interrupt(ll_tvp_core *core) {
    const uint16_t *active = core->registers.active;
    core->interrupt_a = (active[TVP_INTERRUPT_STATUS_A] & active[TVP_INTERRUPT_ENABLE_A]) != 0;
    core->port_is_shut = !ll_is_set(&core->registers, TVP_VDPOE);
    ll_tvp_refresh_port(core);
}

/* Latches bits of C0h, after anything that may have moved the VDP. */
static void take_events(ll_tvp_decoder *decoder, unsigned events) {
    ll_tvp_core *core = &decoder->core;
    const unsigned latched = core->registers.active[TVP_INTERRUPT_STATUS_A];
    core->channel->event_clock = ll_vdp_event_clock(&decoder->vdp);
    if ((events & ~latched) != 0) {
        ll_set(&core->registers, LL_FIELD_ID(TVP_INTERRUPT_STATUS_A, 7, 0), latched | events);
        derive_interrupt(core);
    }
}

void ll_tvp_decoder_reset(ll_tvp_decoder *decoder, ll_channel *channel) {
    ll_tvp_reset(&decoder->core, channel);
    ll_vdp_reset(&decoder->vdp, channel, &decoder->core.registers,
                 ll_chip_model(channel->chip)->part);
}

void ll_tvp_decoder_refresh(ll_tvp_decoder *decoder) {
    derive_interrupt(&decoder->core);
    ll_tvp_refresh(&decoder->core);
    take_events(decoder, 0);
}

void ll_tvp_decoder_begin_line(ll_tvp_decoder *decoder) {
    ll_tvp_core *core = &decoder->core;
    const unsigned lock_event = ll_tvp_begin_line(core) ? ll_field_mask(TVP_EVENT_LOCK) : 0;
    /* Only full-field slicing asks. */
    const bool in_vblk = ll_is_set(&core->registers, VDP_FULL_FIELD_ENABLE) &&
                         ll_tvp_line_in_vblk(core, core->lines[TVP_PRESENT].number);
    take_events(decoder, lock_event | ll_vdp_begin_line(&decoder->vdp, in_vblk));
}

void ll_tvp_decoder_event(ll_tvp_decoder *decoder) {
    take_events(decoder, ll_vdp_event(&decoder->vdp));
}

void ll_tvp_decoder_write(ll_tvp_decoder *decoder, uint8_t address, uint8_t value) {
    ll_tvp_core *core = &decoder->core;
    if (is_vdp_address(address)) {
        take_events(decoder, ll_vdp_write(&decoder->vdp, address, value));
        return;
    }
    (void)ll_tvp_write(core, address, value);
    derive_interrupt(core);
    if (address == TVP_INTERRUPT_STATUS_A) {
        ll_tvp_check_polling(core, false);
    }
}

uint8_t ll_tvp_decoder_peek(const ll_tvp_decoder *decoder, uint8_t address) {
    const ll_tvp_core *core = &decoder->core;
    if (is_vdp_address(address)) {
        return ll_vdp_peek(&decoder->vdp, address);
    }
    unsigned live = 0;
    if (address == TVP_INTERRUPT_STATUS_A && ll_tvp_is_locked(core)) {
        live = ll_field_mask(TVP_LOCK_STATE);
    } else if (address == TVP_INTERRUPT_CONFIG_A && core->interrupt_a) {
        live = ll_field_mask(TVP_ACTIVE_A);
    }
    return (uint8_t)(ll_tvp_peek(core, address) | live);
}

uint8_t ll_tvp_decoder_read(ll_tvp_decoder *decoder, uint8_t address) {
    const uint8_t value = is_vdp_address(address) ? ll_vdp_read(&decoder->vdp, address)
                                                  : ll_tvp_decoder_peek(decoder, address);
    ll_registers_read(&decoder->core.registers, address, value);
    if (address == TVP_INTERRUPT_STATUS_A) {
        ll_tvp_check_polling(&decoder->core, ll_field_of(value, TVP_EVENT_LOCK) != 0);
    }
    return value;
}

void ll_tvp_decoder_status(const ll_tvp_decoder *decoder, ll_status *status) {
    ll_tvp_status(&decoder->core, status);
    ll_vdp_status(&decoder->vdp, status);
}

void ll_tvp_decoder_review(ll_tvp_decoder *decoder) {
    ll_tvp_review(&decoder->core, ll_is_set(&decoder->core.registers, TVP_POLARITY_A));
    ll_vdp_review(&decoder->vdp);
}

void ll_tvp_decoder_state(ll_state *state, ll_tvp_decoder *decoder) {
    ll_state_enter(state, "decoder", decoder->core.channel->number);
    ll_tvp_state(state, &decoder->core);
    ll_vdp_state(state, &decoder->vdp);
    ll_state_leave(state);
}

static ll_tvp_packet packet_of(const ll_tvp_decoder *decoder, ll_tvp_when when) {
    ll_tvp_packet packet;
    packet.bytes = ll_vdp_packet(&decoder->vdp, when == TVP_PREVIOUS, &packet.count);
    return packet;
}

void ll_tvp_decoder_draw_bytes(const ll_tvp_decoder *decoder, uint8_t *bytes) {
    ll_tvp_draw_bytes(&decoder->core, packet_of(decoder, TVP_PREVIOUS),
                      packet_of(decoder, TVP_PRESENT), bytes);
}

void ll_tvp_decoder_framing(const ll_tvp_decoder *decoder, ll_tvp_framing *framing) {
    ll_tvp_plan_framing(&decoder->core, packet_of(decoder, TVP_PREVIOUS),
                        packet_of(decoder, TVP_PRESENT), framing);
}
