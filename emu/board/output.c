/* A channel's present line: drawn when someone looks, and handed out in slices. */
#include "emu/board/board.h"

#include <string.h>

static const ll_pins both_ports_float = LL_DATA_FLOATS | LL_DATA_B_FLOATS;

static void draw_bytes(ll_output *output, uint8_t *bytes) {
    ll_channel *channel = &output->channel;
    if ((channel->port & both_ports_float) == both_ports_float) {
        memset(bytes, 0, channel->input_stage.now.clocks);
        memset(output->second, 0, channel->input_stage.now.clocks);
        return;
    }
    channel->chip->model->ops->draw_bytes(channel, bytes, output->second);
    if (output->code_fault.strikes) {
        ll_code_fault_apply(output, bytes);
    }
}

static const uint8_t *line_bytes(ll_output *output, ll_drawn wanted) {
    if (output->drawn < wanted) {
        output->channel.skips_picture = wanted == LL_DRAWN_TIMING;
        draw_bytes(output, output->bytes);
        output->channel.skips_picture = false;
        output->drawn = wanted;
    }
    return output->bytes;
}

static uint32_t driven_bits(ll_pins port) {
    const uint32_t control = (uint8_t) ~(port >> 32);
    return ((port & LL_DATA_FLOATS) != 0 ? 0 : 0xFFU) |
           ((port & LL_DATA_B_FLOATS) != 0 ? 0 : 0xFF00U) | control << 16 | control << 24;
}

static void weave_words(uint32_t *restrict words, const ll_pin_planes *restrict planes,
                        size_t clocks, uint32_t driven) {
    for (size_t i = 0; i < clocks; i++) {
        const uint16_t ports = (uint16_t)(planes->port[i] | planes->port_b[i] << 8);
        const uint16_t controls = (uint16_t)(planes->control[i] | planes->second_half[i] << 8);
        words[i] = (ports | (uint32_t)controls << 16) & driven;
    }
}

const uint32_t *ll_output_words(ll_output *output) {
    if (output->drawn != LL_DRAWN_WORDS) {
        ll_channel *channel = &output->channel;
        ll_pin_planes *planes = &channel->chip->board->planes;
        const size_t clocks = channel->input_stage.now.clocks;
        const uint8_t *bytes = line_bytes(output, LL_DRAWN_BYTES);
        memcpy(planes->port, bytes, clocks);
        memcpy(planes->port_b, (channel->port & LL_PORT_54_MHZ) != 0 ? output->second : bytes,
               clocks);
        channel->chip->model->ops->draw_pins(channel, planes);
        weave_words(output->words, planes, clocks, driven_bits(channel->port));
        output->drawn = LL_DRAWN_WORDS;
    }
    return output->words;
}

ll_pins ll_output_high(const ll_output *output) {
    const ll_chip *chip = output->channel.chip;
    return output->channel.port | (chip->inputs & ~(LL_PIN_SCL | LL_PIN_SDA)) |
           ll_bus_levels(&chip->board->bus);
}

ll_place ll_output_place(const ll_output *output, uint64_t clock) {
    const ll_channel *channel = &output->channel;
    const ll_line_status *now = &channel->input_stage.now;
    return (ll_place){
        .clock = clock,
        .frame = channel->frame,
        .field = (uint16_t)(ll_raster_field(ll_raster_of(now->standard), now->line) + 1),
        .line = now->line,
        .line_clock = (uint32_t)(clock - channel->line_start_clock),
    };
}

static void spell_out_pins(ll_output *output, const ll_span *span, ll_pins *pins) {
    const uint32_t *words = ll_output_words(output) + span->place.line_clock;
    for (size_t i = 0; i < span->clocks; i++) {
        pins[i] = span->port | words[i];
    }
}

static inline void describe(ll_output *output, size_t clocks, ll_span *span) {
    const ll_channel *channel = &output->channel;
    span->size = sizeof *span;
    span->place = ll_output_place(output, output->delivered_clock);
    span->clocks = clocks;
    span->line_clocks = channel->input_stage.now.clocks;
    span->standard = channel->input_stage.now.standard;
    span->locked = ll_output_is_locked(output);
    span->port = ll_output_high(output);
    span->second_layout = (ll_layout){LL_CONTENT_NONE, 0, 0};
    channel->chip->model->ops->layout(channel, &span->layout, &span->second_layout);
    const size_t first = span->place.line_clock;
    span->second_bytes = (channel->port & LL_PORT_54_MHZ) != 0 ? output->second + first : NULL;
    span->bytes =
        line_bytes(output, output->taps_want_picture ? LL_DRAWN_BYTES : LL_DRAWN_TIMING) + first;
}

void ll_output_describe(ll_output *output, size_t clocks, ll_span *span) {
    describe(output, clocks, span);
}

static void call_taps(ll_output *output, size_t clocks) {
    const ll_channel *channel = &output->channel;
    ll_span span;
    describe(output, clocks, &span);
    ll_pins *pins = channel->chip->board->span_pins;
    bool has_pins = false;
    for (size_t i = 0; i < output->tap_count; i++) {
        const ll_tap *tap = &output->taps[i];
        if (tap->detail == LL_TAP_PINS && !has_pins) {
            spell_out_pins(output, &span, pins);
            has_pins = true;
        }
        span.pins = tap->detail == LL_TAP_PINS ? pins : NULL;
        tap->callback(tap->user, &span);
    }
}

void ll_output_hand_out(ll_output *output, size_t clocks) {
    const ll_channel *channel = &output->channel;
    const size_t first = (size_t)(output->delivered_clock - channel->line_start_clock);
    if (output->store) {
        if (clocks == channel->input_stage.now.clocks && output->tap_count == 0) {
            draw_bytes(output, output->store);
        } else {
            memcpy(output->store, line_bytes(output, LL_DRAWN_BYTES) + first, clocks);
        }
        output->store += clocks;
    }
    if (output->tap_count != 0) {
        call_taps(output, clocks);
    }
}

ll_result ll_tap_add(ll_chip *chip, unsigned channel, ll_tap_detail detail, ll_tap_fn *callback,
                     void *user) {
    ll_output *output = ll_chip_output(chip, channel);
    if (!output || !callback || (unsigned)detail > LL_TAP_TIMING) {
        return LL_BAD_ARGUMENT;
    }
    if (output->tap_count == LL_TAPS_MAX) {
        return LL_NO_ROOM;
    }
    ll_board_settle(chip->board);
    output->taps[output->tap_count++] = (ll_tap){callback, user, detail};
    output->taps_want_picture |= detail != LL_TAP_TIMING;
    return LL_OK;
}

void ll_tap_remove(ll_chip *chip, unsigned channel, ll_tap_fn *callback, void *user) {
    ll_output *output = ll_chip_output(chip, channel);
    if (!output) {
        return;
    }
    ll_board_settle(chip->board);
    size_t kept = 0;
    output->taps_want_picture = false;
    for (size_t i = 0; i < output->tap_count; i++) {
        if (output->taps[i].callback != callback || output->taps[i].user != user) {
            output->taps_want_picture |= output->taps[i].detail != LL_TAP_TIMING;
            output->taps[kept++] = output->taps[i];
        }
    }
    output->tap_count = kept;
}
