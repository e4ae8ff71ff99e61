/* Watches each channel for the troubles that any decoder can have, and explains them. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_floating(const ll_channel *channel) {
    const ll_pins both = LL_DATA_FLOATS | LL_DATA_B_FLOATS;
    return (channel->port & both) == both;
}

void ll_chip_write(ll_chip *chip, uint8_t subaddress, uint8_t value) {
    const unsigned channels = chip->model->info.channels;
    bool was_floating[LL_CHANNELS_MAX];
    for (unsigned i = 0; i < channels; i++) {
        was_floating[i] = is_floating(&chip->outputs[i].channel);
    }
    ll_gather_diagnostics(chip);
    chip->model->ops->write(chip, subaddress, value);
    ll_release_diagnostics(chip);
    ll_chip_redraw(chip);
    for (unsigned i = 0; i < channels; i++) {
        ll_history *history = &chip->outputs[i].history;
        ll_quick_lock_see_write(&chip->outputs[i].channel.input_stage.quick_lock,
                                chip->board->clock, !was_floating[i]);
        if (!was_floating[i] && is_floating(&chip->outputs[i].channel)) {
            history->was_switched_off = true;
            history->off_subaddress = subaddress;
            history->off_value = value;
            history->off_clock = chip->board->clock;
        }
    }
}

static void tell_early_fields(ll_output *output) {
    const ll_history *history = &output->history;
    char list[LL_EARLY_FIELDS_MAX * sizeof ", 65535"] = "";
    size_t length = 0;
    for (size_t i = 0; i < history->early_field_count; i++) {
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%u", i != 0 ? ", " : "",
                                   history->early_field_lines[i]);
    }
    ll_diagnose(output->channel.chip, output->channel.number, LL_DIAGNOSTIC(OUTPUTS_BEFORE_LOCK),
                "the port was on before lock and sent fields of %s lines; enable it after lock, or "
                "have the receiver drop the first frames",
                list);
}

static void end_field(ll_output *output) {
    ll_channel *channel = &output->channel;
    ll_history *history = &output->history;
    ll_announce(channel->chip, channel->number,
                (ll_event){.kind = LL_EVENT_FIELD, .value = history->field_lines});
    ll_input_stage_record_assumptions(&channel->input_stage, channel->chip);
    if (is_floating(channel) || !channel->input_stage.now.has_signal) {
        history->early_field_count = 0;
    } else if (history->is_locked) {
        ll_assume(channel->chip, LL_ASSUMES(NO_DELAY));
    } else if (history->early_field_count < LL_EARLY_FIELDS_MAX) {
        history->early_field_lines[history->early_field_count++] = history->field_lines;
    }
    history->field_lines = 0;
}

void ll_history_begin_line(ll_output *output) {
    ll_history *history = &output->history;
    const ll_line_status *now = &output->channel.input_stage.now;
    if (ll_raster_starts_field(ll_raster_of(now->standard), now->line) &&
        history->field_lines != 0) {
        end_field(output);
    }
    history->field_lines++;
    if (history->is_locked != ll_output_is_locked(output)) {
        history->is_locked = !history->is_locked;
        ll_announce(output->channel.chip, output->channel.number,
                    (ll_event){.kind = LL_EVENT_LOCK, .value = history->is_locked});
        const ll_quick_lock *quick = &output->channel.input_stage.quick_lock;
        if (history->is_locked && quick->has_jumped) {
            ll_diagnose(output->channel.chip, output->channel.number, LL_DIAGNOSTIC(QUICK_LOCK),
                        "quick lock is on, which is not the chip's behaviour: it locks at once, "
                        "and each write of the set-up starts the frame again");
        }
        if (history->early_field_count != 0) {
            tell_early_fields(output);
        }
        history->early_field_count = 0;
    }
}

static void review_port(ll_output *output, const ll_status *status, bool has_any_signal) {
    ll_chip *chip = output->channel.chip;
    const ll_history *history = &output->history;
    if (!is_floating(&output->channel)) {
        if (!status->timing_codes) {
            ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(NO_TIMING_CODES),
                        "the stream has no SAV or EAV, so a BT.656 receiver waits forever; %s",
                        status->running ? chip->model->codes_hint : "the decoder is not running");
        }
        return;
    }
    if (!has_any_signal) {
        return;
    }
    char since[sizeof "the write FFh=FFh at clock 18446744073709551615"] = "reset";
    if (history->was_switched_off) {
        (void)snprintf(since, sizeof since, "the write %02Xh=%02Xh at clock %" PRIu64,
                       history->off_subaddress, history->off_value, history->off_clock);
    }
    if ((chip->inputs & LL_PIN_PDN) == 0 && !status->running) {
        ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(OUTPUTS_DISABLED),
                    "the data port floats because %s is low; raise it", chip->model->pins->pdn);
        return;
    }
    ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(OUTPUTS_DISABLED),
                "%s, but the data port has been floating since %s; %s",
                history->is_locked ? "the decoder is locked" : "a signal is connected", since,
                chip->model->enable_hint);
}

/* Says which test a signal that the registers allow has failed. */
static void review_lock(ll_output *output) {
    const ll_input_stage *input_stage = &output->channel.input_stage;
    const ll_finding finding = ll_input_stage_finding(input_stage);
    if (finding.test != LL_FAILED_NONE) {
        char text[LL_DIAGNOSTIC_BYTES_MAX];
        const bool is_of_colour =
            ll_finding_text(finding, input_stage->delays.crystal, text, sizeof text);
        ll_diagnose(output->channel.chip, output->channel.number,
                    is_of_colour ? LL_DIAGNOSTIC(NO_COLOUR_LOCK) : LL_DIAGNOSTIC(NO_LOCK), "%s",
                    text);
    }
}

static void review_input(ll_output *output, unsigned connected) {
    ll_chip *chip = output->channel.chip;
    const ll_input_stage *input_stage = &output->channel.input_stage;
    const ll_source *source = &input_stage->sources[input_stage->config.connector];
    const char *const *names = chip->model->info.connector_names;
    if (!source->connected) {
        ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(WRONG_CONNECTOR),
                    "%s is selected, but the signal is on %s; select that",
                    names[input_stage->config.connector], names[connected]);
        return;
    }
    if (input_stage->decoding && source->signal.s_video && !input_stage->config.s_video) {
        ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(S_VIDEO_NOT_SELECTED),
                    "the signal is S-video, but the registers select composite video, so its "
                    "chroma is ignored; select S-video");
        return;
    }
    const bool is_sampled = source->signal.path == LL_SIGNAL_SAMPLED;
    const bool is_known = is_sampled ? input_stage->decoding && input_stage->now.horizontal_lock
                                     : input_stage->now.has_signal;
    const ll_standard sent =
        is_sampled ? ll_decoder_standard(&input_stage->decoder) : source->signal.standard;
    if (is_known && (input_stage->config.candidates >> sent & 1U) == 0) {
        ll_diagnose(chip, output->channel.number, LL_DIAGNOSTIC(WRONG_STANDARD),
                    "the signal is %s, but the registers shut that out and the decoder is in %s; "
                    "select or unmask it",
                    ll_standard_name(sent), ll_standard_name(input_stage->now.standard));
    } else {
        review_lock(output);
    }
}

static void review_channel(ll_output *output) {
    ll_channel *channel = &output->channel;
    const ll_model *model = channel->chip->model;
    ll_status status = {.size = sizeof status};
    (void)ll_channel_status(channel->chip, channel->number, &status);
    unsigned connected = 0;
    while (connected < LL_CONNECTORS_MAX && !channel->input_stage.sources[connected].connected) {
        connected++;
    }
    const bool has_any_signal = connected < model->info.connector_count;
    review_port(output, &status, has_any_signal);
    if (has_any_signal) {
        review_input(output, connected);
    }
    if (model->ops->review) {
        model->ops->review(channel);
    }
}

void ll_board_review(ll_board *board) {
    ll_board_settle(board);
    for (size_t i = 0; i < board->chip_count; i++) {
        ll_chip *chip = board->chips[i];
        ll_gather_diagnostics(chip);
        for (unsigned channel = 1; channel <= chip->model->info.channels; channel++) {
            review_channel(ll_chip_output(chip, channel));
        }
        ll_release_diagnostics(chip);
    }
}
