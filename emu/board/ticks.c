/* One clock at a time. Between two stops nothing changes, so a run of ticks only hands out words
 * that are already drawn. The board books those clocks when the run ends. */
#include "emu/board/board.h"

uint64_t ll_board_clock(const ll_board *board) {
    const ll_chip *chip = board->ticking;
    return board->clock + (chip ? (uint64_t)(chip->tick_next - board->tick_first) : 0);
}

uint64_t ll_chip_clock(const ll_chip *chip) {
    return ll_board_clock(chip->board);
}

void ll_board_settle(ll_board *board) {
    ll_chip *chip = board->ticking;
    if (!chip) {
        return;
    }
    board->clock = ll_board_clock(board);
    board->ticking = NULL;
    chip->tick_stop = chip->tick_next = chip->tick_end = NULL;
    for (size_t i = 0; i < board->output_count; i++) {
        board->outputs[i]->tick_words = NULL;
    }
    for (size_t i = 0; i < board->output_count; i++) {
        ll_output *output = board->outputs[i];
        if (board->batches_taps) {
            ll_output_deliver(output, board->clock);
        }
        output->delivered_clock = board->clock;
    }
}

void ll_board_batch_taps(ll_board *board, bool batches) {
    ll_board_settle(board);
    board->batches_taps = batches;
}

/* Whether a run of ticks is open on this chip, with these inputs. */
static bool runs_on(const ll_chip *chip, ll_pins in) {
    return chip->tick_next && in == chip->tick_in;
}

LL_NOINLINE static void change_pins(ll_chip *chip, ll_pins in) {
    ll_board_settle(chip->board);
    ll_chip_set_inputs(chip, in);
}

void ll_set_pins(ll_chip *chip, ll_pins in) {
    if (LL_UNLIKELY(!runs_on(chip, in))) {
        change_pins(chip, in);
    }
}

/* A callback can find a line at its end and the next not yet begun. It is shown the last clock. */
static const uint32_t *next_word(ll_output *output) {
    const ll_channel *channel = &output->channel;
    return ll_output_words(output) +
           ll_min(ll_channel_line_clock(channel), channel->input_stage.now.clocks - 1);
}

static ptrdiff_t ticks_so_far(const ll_board *board) {
    return board->ticking->tick_next - board->tick_first;
}

LL_NOINLINE static ll_pins draw_next_pins(ll_output *output) {
    const ll_board *board = output->channel.chip->board;
    const uint32_t *word = next_word(output);
    output->tick_high = ll_output_high(output);
    output->tick_words = board->ticking ? word - ticks_so_far(board) : NULL;
    return output->tick_high | *word;
}

ll_pins ll_next_pins(const ll_chip *chip, unsigned channel) {
    ll_output *output = ll_chip_output(chip, channel);
    if (!output) {
        return LL_ALL_FLOAT;
    }
    if (LL_LIKELY(output->tick_words)) {
        return output->tick_high | output->tick_words[ticks_so_far(chip->board)];
    }
    return draw_next_pins(output);
}

unsigned ll_clocks_to_pins(const ll_chip *chip, unsigned channel, ll_pins mask, ll_pins levels) {
    ll_output *output = ll_chip_output(chip, channel);
    if (!output) {
        return (LL_ALL_FLOAT & mask) != levels;
    }
    const ll_pins high = ll_output_high(output);
    const uint32_t *words = next_word(output);
    const uint64_t ahead = ll_board_next_stop(chip->board) - ll_board_clock(chip->board);
    unsigned clocks = 0;
    while (clocks < ahead && ((high | words[clocks]) & mask) != levels) {
        clocks++;
    }
    return clocks;
}

/* Describes each tap's next clock once. Later ticks only move that description on. */
static void prepare_taps(ll_board *board) {
    ll_tick_tap *next = board->tick_taps;
    for (size_t i = 0; i < board->output_count && !board->batches_taps; i++) {
        ll_output *output = board->outputs[i];
        for (const ll_tap *tap = output->taps; tap < output->taps + output->tap_count; tap++) {
            next->callback = tap->callback;
            next->user = tap->user;
            ll_output_describe(output, 1, &next->span);
            next->word = tap->detail == LL_TAP_PINS ? next_word(output) : NULL;
            next->span.pins = next->word ? &next->pins : NULL;
            next++;
        }
    }
    board->tick_taps_end = next;
}

/* Lets ll_tick() hand out words up to the clock that reaches the next stop. */
static void open_ticks(ll_chip *chip, ll_pins in) {
    ll_board *board = chip->board;
    ll_output *output = &chip->outputs[0];
    chip->tick_next = board->tick_first = next_word(output);
    chip->tick_stop = board->tick_first + (ll_board_next_stop(board) - board->clock - 1);
    prepare_taps(board);
    chip->tick_end = board->tick_taps_end == board->tick_taps ? chip->tick_stop : chip->tick_next;
    chip->tick_in = in;
    chip->tick_high = ll_output_high(output);
    board->ticking = chip;
}

LL_NOINLINE static ll_pins tick_slowly(ll_chip *chip, ll_pins in) {
    ll_set_pins(chip, in);
    const ll_pins pins = ll_next_pins(chip, 1);
    ll_board_run(chip->board, 1);
    open_ticks(chip, in);
    return pins;
}

LL_NOINLINE static ll_pins tick_with_taps(ll_chip *chip) {
    ll_board *board = chip->board;
    const ll_pins pins = chip->tick_high | *chip->tick_next++;
    ll_tick_tap *tap = board->tick_taps;
    do {
        ll_span *span = &tap->span;
        if (LL_UNLIKELY(tap->word)) {
            tap->pins = span->port | *tap->word++;
        }
        tap->callback(tap->user, span);
        span->place.clock++;
        span->place.line_clock++;
        span->bytes++;
        if (LL_UNLIKELY(span->second_bytes)) {
            span->second_bytes++;
        }
    } while (LL_UNLIKELY(++tap != board->tick_taps_end));
    return pins;
}

ll_pins ll_tick(ll_chip *chip, ll_pins in) {
    if (LL_LIKELY(in == chip->tick_in)) {
        /* As numbers, since all three are NULL while no run is open. */
        if (LL_LIKELY((uintptr_t)chip->tick_next < (uintptr_t)chip->tick_end)) {
            return chip->tick_high | *chip->tick_next++;
        }
        if (LL_LIKELY(chip->tick_next != chip->tick_stop)) {
            return tick_with_taps(chip);
        }
    }
    return tick_slowly(chip, in);
}
