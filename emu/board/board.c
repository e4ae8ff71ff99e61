/* Building a board and plugging things into it. */
#include "emu/board/board.h"

#include "emu/support/cpu.h"

#include <stdlib.h>
#include <string.h>

ll_board *ll_board_new(void) {
    ll_board *board = calloc(1, sizeof *board);
    if (board) {
        ll_bus_init(&board->bus);
    }
    return board;
}

/* The C library of Windows has no aligned_alloc(). */
#ifdef _WIN32
#include <malloc.h>
#define ALIGNED_ALLOC(alignment, bytes) _aligned_malloc(bytes, alignment)
#define ALIGNED_FREE _aligned_free
#else
#define ALIGNED_ALLOC aligned_alloc
#define ALIGNED_FREE free
#endif

static void free_chip(ll_chip *chip) {
    ALIGNED_FREE(chip->state);
    free(chip->picture_copies);
    ALIGNED_FREE(chip->outputs);
    free(chip);
}

void ll_board_free(ll_board *board) {
    if (!board) {
        return;
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        free_chip(board->chips[i]);
    }
    free(board);
}

static void *allocate_aligned(size_t bytes) {
    const size_t whole_lines = (bytes / LL_CACHE_LINE_BYTES + 1) * LL_CACHE_LINE_BYTES;
    void *state = ALIGNED_ALLOC(LL_CACHE_LINE_BYTES, whole_lines);
    return state ? memset(state, 0, whole_lines) : NULL;
}

static ll_chip *allocate_chip(const ll_model *model) {
    ll_chip *chip = calloc(1, sizeof *chip);
    if (!chip) {
        return NULL;
    }
    chip->model = model;
    chip->outputs = allocate_aligned(model->info.channels * sizeof *chip->outputs);
    chip->state = allocate_aligned(model->state_bytes);
    chip->picture_copies = malloc((size_t)model->info.channels * LL_PICTURE_BYTES_MAX);
    if (!chip->outputs || !chip->state || !chip->picture_copies) {
        free_chip(chip);
        return NULL;
    }
    return chip;
}

static bool can_take(const ll_board *board, const ll_model *model, uint8_t address) {
    for (size_t i = 0; i < board->chip_count; i++) {
        if (board->chips[i]->slave.address == address) {
            return false;
        }
    }
    return memchr(model->info.addresses, address, model->info.address_count);
}

ll_chip *ll_board_add(ll_board *board, const ll_model *model, uint8_t address) {
    if (!board || !model || board->chip_count == LL_CHIPS_MAX) {
        return NULL;
    }
    address = address != 0 ? address : model->info.addresses[0];
    ll_chip *chip = can_take(board, model, address) ? allocate_chip(model) : NULL;
    if (!chip) {
        return NULL;
    }
    ll_board_settle(board);
    chip->board = board;
    chip->index = (uint8_t)board->chip_count;
    chip->wired_address = chip->slave.address = address;
    chip->inputs = LL_PINS_IDLE;
    board->chips[board->chip_count++] = chip;
    for (size_t i = 0; i < model->parameter_count; i++) {
        chip->parameters[i] = model->parameters[i].initial;
    }
    for (unsigned i = 0; i < model->info.channels; i++) {
        ll_output *output = &chip->outputs[i];
        output->channel.chip = chip;
        output->channel.number = i + 1;
        output->channel.event_clock = LL_NEVER;
        output->channel.line_start_clock = output->delivered_clock = board->clock;
        ll_input_stage_init(&output->channel.input_stage);
        output->channel.input_stage.cache.pattern.zone_plate = &board->zone_plate;
        board->outputs[board->output_count++] = output;
        ll_picture_cache *cache = &output->channel.input_stage.cache;
        cache->copy = chip->picture_copies + (size_t)i * LL_PICTURE_BYTES_MAX;
        ll_picture_cache_join(cache, &board->outputs[0]->channel.input_stage.cache);
    }
    model->ops->reset(chip);
    ll_chip_refresh(chip);
    for (unsigned i = 0; i < model->info.channels; i++) {
        ll_output_begin_line(&chip->outputs[i]);
    }
    return chip;
}

void ll_chip_redraw(ll_chip *chip) {
    for (unsigned i = 0; i < chip->model->info.channels; i++) {
        ll_output *output = &chip->outputs[i];
        output->drawn = LL_DRAWN_NOTHING;
        output->channel.input_stage.has_samples = false;
        output->fast_path_lines = 0;
    }
}

void ll_chip_refresh(ll_chip *chip) {
    const ll_kernel_width width = (ll_kernel_width)ll_min(
        chip->parameters[LL_PARAMETER_VECTOR_KERNELS], (int32_t)ll_cpu_kernel_width());
    for (unsigned i = 0; i < chip->model->info.channels; i++) {
        ll_input_stage *input_stage = &chip->outputs[i].channel.input_stage;
        input_stage->vector = width != LL_SCALAR;
        input_stage->kernel_width = width;
        input_stage->delays = (ll_lock_delays){
            .horizontal_lines = chip->parameters[LL_PARAMETER_HORIZONTAL_LOCK_LINES],
            .vertical_fields = chip->parameters[LL_PARAMETER_VERTICAL_LOCK_FIELDS],
            .colour_fields = chip->parameters[LL_PARAMETER_COLOUR_LOCK_FIELDS],
            .loss_lines = chip->parameters[LL_PARAMETER_LOCK_LOSS_LINES],
            .crystal = {chip->parameters[LL_PARAMETER_CRYSTAL_PPM],
                        chip->parameters[LL_PARAMETER_COLOUR_RANGE_PPM]},
        };
        const uint16_t quick_lines = (uint16_t)chip->parameters[LL_PARAMETER_QUICK_LOCK_LINES];
        if (input_stage->quick_lock.lines != quick_lines) {
            ll_quick_lock_restart(&input_stage->quick_lock, quick_lines);
        }
    }
    chip->model->ops->refresh(chip);
    for (unsigned i = 0; i < chip->model->info.channels && !ll_chip_is_on(chip); i++) {
        ll_channel *channel = &chip->outputs[i].channel;
        channel->input_stage.config.running = false;
        channel->event_clock = LL_NEVER;
        if ((ll_chip_held_off_by(chip) & LL_PIN_PDN) != 0) {
            channel->port = LL_ALL_FLOAT;
        }
    }
    ll_chip_redraw(chip);
}

ll_result ll_connect(ll_chip *chip, unsigned channel, unsigned connector, const ll_signal *signal) {
    const ll_model_info *info = &chip->model->info;
    ll_signal copy;
    if (channel > info->channels || connector > info->connector_count ||
        (signal && !(ll_struct_import(&copy, sizeof copy, signal) && ll_signal_is_valid(&copy)))) {
        return LL_BAD_ARGUMENT;
    }
    ll_board_settle(chip->board);
    for (unsigned i = 1; i <= info->channels; i++) {
        ll_channel *target = ll_chip_channel(chip, i);
        /* Lines start on a grid of four clocks, so that a pixel pair is never split. */
        const uint64_t start_clock =
            target->line_start_clock + ((uint64_t)ll_channel_line_clock(target) + 3) / 4 * 4;
        for (unsigned j = 1; j <= info->connector_count; j++) {
            if ((channel == LL_ALL || channel == i) && (connector == LL_ALL || connector == j)) {
                ll_input_stage_connect(&target->input_stage, j - 1, signal ? &copy : NULL,
                                       chip->board->clock, start_clock);
            }
        }
    }
    ll_chip_redraw(chip);
    return LL_OK;
}

ll_result ll_set_parameter(ll_chip *chip, const char *name, int32_t value) {
    for (size_t i = 0; i < chip->model->parameter_count && name; i++) {
        const ll_parameter *parameter = &chip->model->parameters[i];
        if (strcmp(parameter->name, name) != 0) {
            continue;
        }
        if (value < parameter->least || value > parameter->most) {
            return LL_BAD_ARGUMENT;
        }
        ll_board_settle(chip->board);
        chip->parameters[i] = value;
        ll_chip_refresh(chip);
        return LL_OK;
    }
    return LL_NOT_FOUND;
}

ll_chip *ll_board_chip(const ll_board *board, size_t index) {
    return index < board->chip_count ? board->chips[index] : NULL;
}

ll_board *ll_chip_board(const ll_chip *chip) {
    return chip->board;
}

const ll_model *ll_chip_model(const ll_chip *chip) {
    return chip->model;
}

uint8_t ll_chip_address(const ll_chip *chip) {
    return chip->slave.address;
}

void *ll_chip_state(const ll_chip *chip) {
    return chip->state;
}

ll_channel *ll_chip_channel(const ll_chip *chip, unsigned number) {
    return &chip->outputs[number - 1].channel;
}

int32_t ll_chip_parameter(const ll_chip *chip, unsigned index) {
    return chip->parameters[index];
}
