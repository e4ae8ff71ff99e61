/* What a snapshot holds of the board itself. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

static void history_state(ll_state *state, ll_history *history) {
    ll_state_enter(state, "history", 0);
    LL_STATE_BOOL(state, "is_locked", history->is_locked);
    LL_STATE(state, "field_lines", history->field_lines);
    LL_STATE_RANGE(state, "early_field_count", history->early_field_count, 0, LL_EARLY_FIELDS_MAX);
    LL_STATE_ARRAY(state, "early_field_lines", history->early_field_lines);
    LL_STATE_BOOL(state, "was_switched_off", history->was_switched_off);
    LL_STATE(state, "off_subaddress", history->off_subaddress);
    LL_STATE(state, "off_value", history->off_value);
    LL_STATE(state, "off_clock", history->off_clock);
    ll_state_leave(state);
}

static void output_state(ll_state *state, ll_output *output) {
    ll_channel *channel = &output->channel;
    ll_state_enter(state, "channel", channel->number);
    LL_STATE_CLOCK(state, "line_start_clock", channel->line_start_clock);
    LL_STATE(state, "frame", channel->frame);
    LL_STATE_BOOL(state, "interrupt", output->interrupt);
    LL_STATE(state, "code_fault.count", output->code_fault.count);
    LL_STATE(state, "code_fault.spacing", output->code_fault.spacing);
    LL_STATE(state, "code_fault.seed", output->code_fault.seed);
    LL_STATE_RANGE(state, "code_fault.bits", output->code_fault.bits, 0, 7);
    LL_STATE_BOOL(state, "code_fault.strikes", output->code_fault.strikes);
    history_state(state, &output->history);
    ll_input_stage_state(state, &channel->input_stage);
    ll_state_leave(state);
}

static void chip_state(ll_state *state, ll_chip *chip) {
    const ll_model *model = chip->model;
    ll_state_enter(state, "chip", chip->index);
    LL_STATE_RANGE(state, "wired_address", chip->wired_address, 0, 0x7F);
    LL_STATE(state, "inputs", chip->inputs);
    LL_STATE_CLOCK(state, "reset_clock", chip->reset_clock);
    LL_STATE_CLOCK(state, "ready_clock", chip->ready_clock);
    ll_slave_state(state, &chip->slave);
    for (size_t i = 0; i < model->parameter_count; i++) {
        ll_state_parameter(state, &model->parameters[i], &chip->parameters[i]);
    }
    for (unsigned i = 0; i < model->info.channels; i++) {
        output_state(state, &chip->outputs[i]);
    }
    ll_state_enter(state, "model", 0);
    model->ops->state(state, chip);
    ll_state_leave(state);
    ll_state_leave(state);
}

void ll_board_state(ll_state *state, ll_board *board) {
    ll_bus_state(state, &board->bus);
    for (size_t i = 0; i < board->chip_count; i++) {
        chip_state(state, board->chips[i]);
    }
}

static void report_missing(const ll_channel *channel, const char *const *missing) {
    const ll_model_info *info = &channel->chip->model->info;
    for (unsigned i = 0; i < info->connector_count; i++) {
        if (missing[i]) {
            ll_diagnose(channel->chip, channel->number, LL_DIAGNOSTIC(INPUT_MISSING),
                        "%s has lost the snapshot's source of %s; connect the same signals, then "
                        "restore",
                        info->connector_names[i], missing[i]);
        }
    }
}

/* Ranges check one member at a time, so the rules that span several are enforced here. */
void ll_board_restored(ll_board *board) {
    const char *missing[LL_COUNT(board->outputs)][LL_CONNECTORS_MAX] = {0};
    if (board->bus.release_clock > board->clock + LL_STRETCH_CLOCKS_MAX) {
        board->bus.release_clock = board->clock;
    }
    for (size_t i = 0; i < board->output_count; i++) {
        ll_output *output = board->outputs[i];
        ll_channel *channel = &output->channel;

        if (board->clock - channel->line_start_clock >= channel->input_stage.now.clocks) {
            channel->line_start_clock = board->clock;
        }
        output->delivered_clock = board->clock;
        ll_input_stage_restored(&channel->input_stage, missing[i]);
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        ll_chip_refresh(board->chips[i]);
    }
    for (size_t i = 0; i < board->output_count; i++) {
        report_missing(&board->outputs[i]->channel, missing[i]);
    }
}
