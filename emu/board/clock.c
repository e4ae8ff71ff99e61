/* Moving time. What is due on a clock is done as soon as the board reaches it, so the state always
 * describes the next clock to go out. */
#include "emu/board/board.h"

static bool allows_fast_path(const ll_output *output) {
    const ll_channel *channel = &output->channel;
    const ll_model_ops *ops = channel->chip->model->ops;
    return ops->allows_fast_path && ll_chip_is_on(channel->chip) &&
           channel->event_clock == LL_NEVER && output->code_fault.count == 0 &&
           !output->code_fault.strikes && ops->allows_fast_path(channel);
}

void ll_output_begin_line(ll_output *output) {
    ll_channel *channel = &output->channel;
    const ll_chip *chip = channel->chip;
    const unsigned last_line = channel->input_stage.now.line;
    channel->line_start_clock = chip->board->clock;
    const unsigned fast_path_lines =
        ll_input_stage_next_line(&channel->input_stage, channel->line_start_clock);
    if (channel->input_stage.now.line == 1 && last_line != 0) {
        channel->frame++;
    }
    output->drawn = LL_DRAWN_NOTHING;
    if (output->code_fault.count != 0 || output->code_fault.strikes) {
        ll_code_fault_begin_line(output);
    }
    if (ll_chip_is_on(chip)) {
        chip->model->ops->begin_line(channel);
    }
    /* Again, because a callback may have looked while the line was only half begun. */
    output->drawn = LL_DRAWN_NOTHING;
    ll_history_begin_line(output);
    output->fast_path_lines =
        fast_path_lines != 0 && allows_fast_path(output) ? fast_path_lines : 0;
}

static void begin_fast_path_line(ll_output *output, uint64_t clock) {
    ll_channel *channel = &output->channel;
    output->fast_path_lines--;
    output->drawn = LL_DRAWN_NOTHING;
    output->history.field_lines++;
    channel->line_start_clock = clock;
    ll_input_stage_fast_path_line(&channel->input_stage);
    channel->chip->model->ops->fast_path_line(channel);
}

void ll_channel_leave_fast_path(ll_channel *channel) {
    ll_output *output = ll_chip_output(channel->chip, channel->number);
    output->fast_path_lines = 0;
    channel->chip->model->ops->begin_line(channel);
    output->drawn = LL_DRAWN_NOTHING;
}

static uint64_t earlier(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t line_end_clock(const ll_channel *channel) {
    return channel->line_start_clock + channel->input_stage.now.clocks;
}

static uint64_t due_clock(const ll_channel *channel) {
    return earlier(channel->event_clock, line_end_clock(channel));
}

/* The next clock on which anything but drawing happens, given the channels' earliest. */
static uint64_t stop_by(const ll_board *board, uint64_t due) {
    const uint64_t stop = board->bus.holds_scl ? earlier(board->bus.release_clock, due) : due;
    return stop > board->clock ? stop : board->clock + 1;
}

uint64_t ll_board_next_stop(const ll_board *board) {
    uint64_t due = LL_NEVER;
    for (size_t i = 0; i < board->output_count; i++) {
        due = earlier(due, due_clock(&board->outputs[i]->channel));
    }
    return stop_by(board, due);
}

LL_NOINLINE static void serve_fully(ll_output *output, uint64_t clock) {
    ll_channel *channel = &output->channel;
    if (clock >= line_end_clock(channel)) {
        ll_output_begin_line(output);
    }
    if (channel->event_clock <= clock) {
        channel->event_clock = LL_NEVER;
        channel->chip->model->ops->event(channel);
        output->drawn = LL_DRAWN_NOTHING;
    }
}

/* Returns when the next of its channels is due. */
static uint64_t serve_chip(ll_chip *chip, uint64_t clock) {
    ll_output *const end = chip->outputs + chip->model->info.channels;
    uint64_t due = LL_NEVER;
    ll_gather_diagnostics(chip);
    for (ll_output *output = chip->outputs; output < end; output++) {
        if (due_clock(&output->channel) <= clock) {
            ll_output_deliver(output, clock);
            if (LL_LIKELY(output->fast_path_lines != 0)) {
                begin_fast_path_line(output, clock);
            } else {
                serve_fully(output, clock);
            }
        }
        due = earlier(due, due_clock(&output->channel));
    }
    ll_release_diagnostics(chip);
    return due;
}

static void deliver_all(ll_board *board) {
    for (size_t i = 0; i < board->output_count; i++) {
        ll_output_deliver(board->outputs[i], board->clock);
    }
}

void ll_board_run(ll_board *board, uint64_t clocks) {
    ll_board_settle(board);
    const uint64_t end_clock =
        clocks < LL_NEVER - board->clock ? board->clock + clocks : LL_NEVER - 1;
    for (uint64_t clock = ll_board_next_stop(board); clock <= end_clock;) {
        uint64_t due = LL_NEVER;
        board->clock = clock;
        for (size_t i = 0; i < board->chip_count; i++) {
            due = earlier(due, serve_chip(board->chips[i], clock));
        }
        clock = stop_by(board, due);
        if (board->bus.holds_scl && board->bus.release_clock <= board->clock) {
            deliver_all(board);
            board->bus.holds_scl = false;
            ll_bus_update(board);
            clock = ll_board_next_stop(board);
        }
    }
    board->clock = end_clock;
    deliver_all(board);
}

void ll_run(ll_chip *chip, uint8_t *bytes, size_t clocks) {
    ll_board_settle(chip->board);
    chip->outputs[0].store = bytes;
    ll_board_run(chip->board, clocks);
    chip->outputs[0].store = NULL;
}
