/* Looking at a chip without changing it. */
#include "emu/board/board.h"

ll_result ll_channel_status(const ll_chip *chip, unsigned channel, ll_status *status) {
    const ll_output *output = ll_chip_output(chip, channel);
    if (!output) {
        return LL_BAD_ARGUMENT;
    }
    const ll_input_stage *input_stage = &output->channel.input_stage;
    const ll_line_status *now = &input_stage->now;
    ll_status ours = {
        .size = sizeof ours,
        .place = ll_output_place(output, ll_chip_clock(chip)),
        .line_clocks = now->clocks,
        .standard = now->standard,
        .connector = input_stage->config.connector + 1U,
        .running = input_stage->config.running,
        .has_signal = now->has_signal,
        .horizontal_lock = now->horizontal_lock,
        .vertical_lock = now->vertical_lock,
        .colour_lock = now->colour_lock,
        .interrupt = output->interrupt,
        .measured_lines = now->measured_lines,
        .measured_line_hz = now->measured_line_hz,
        .signal_frame = input_stage->sources[input_stage->connector].frame,
    };
    chip->model->ops->status(&output->channel, &ours);
    return ll_struct_export(status, &ours, sizeof ours) ? LL_OK : LL_BAD_ARGUMENT;
}

size_t ll_input_waveform(const ll_chip *chip, unsigned channel,
                         int16_t millivolts[LL_LINE_CLOCKS_MAX]) {
    ll_output *output = ll_chip_output(chip, channel);
    if (!output) {
        return 0;
    }
    ll_input_stage_waveform(&output->channel.input_stage, millivolts);
    return output->channel.input_stage.now.clocks;
}

uint16_t ll_peek_register(const ll_chip *chip, unsigned channel, ll_space space, unsigned address) {
    const ll_output *output = ll_chip_output(chip, channel);
    if (!output || address >= ll_model_space_size(chip->model, space)) {
        return 0;
    }
    return chip->model->ops->peek(&output->channel, space, address);
}

ll_location ll_locate(const ll_chip *chip, uint8_t subaddress) {
    const ll_page *pages = chip->model->spaces[LL_SPACE_INDIRECT].pages;
    for (const ll_page *page = pages; page < pages + LL_PAGES_MAX && page->selector != 0; page++) {
        const unsigned selection =
            ll_peek_register(chip, 1, LL_SPACE_DIRECT, ll_field_address(page->selector));
        if (subaddress >= page->first && ll_field_of(selection, page->selector) != 0) {
            return (ll_location){LL_SPACE_INDIRECT, (unsigned)page->base + subaddress};
        }
    }
    return (ll_location){LL_SPACE_DIRECT, subaddress};
}

bool ll_refuses(const ll_chip *chip, const uint8_t *bytes, size_t count) {
    const ll_model_ops *ops = chip->model->ops;
    return ops->answer && count != 0 &&
           (ops->answer(chip, bytes[0], NULL) != LL_ANSWER_ACKNOWLEDGE ||
            (count > 1 && ops->answer(chip, bytes[0], &bytes[1]) != LL_ANSWER_ACKNOWLEDGE));
}

uint8_t ll_peek(const ll_chip *chip, unsigned channel, uint8_t subaddress) {
    const ll_location at = ll_locate(chip, subaddress);
    return (uint8_t)ll_peek_register(chip, channel, at.space, at.address);
}
