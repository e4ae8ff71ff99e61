/* Which input is on which connector. An input's files are open while it is plugged in anywhere. */
#include "frontend/engine/runner/internal.h"

static open_source *find(const runner *run, const vec_input *input) {
    for (size_t i = 0; i < run->sources.count; i++) {
        if (run->sources.items[i].input == input) {
            return &run->sources.items[i];
        }
    }
    return NULL;
}

static input_source *open_input(runner *run, const vec_input *input, io_error *error) {
    const open_source *open = find(run, input);
    input_source *source = open ? open->source : source_open(input, run->notes, error);
    if (source && !open) {
        *IO_PUSH(&run->sources) = (open_source){input, source, input_reads_pipe(input)};
    }
    return source;
}

static bool is_plugged(const runner *run, const vec_input *input) {
    for (size_t chip = 0; chip < run->vector->chip_count; chip++) {
        for (size_t channel = 0; channel < LL_CHANNELS_MAX; channel++) {
            for (size_t connector = 0; connector < RUN_CONNECTORS_MAX; connector++) {
                if (run->at.plugged[chip][channel][connector] == input) {
                    return true;
                }
            }
        }
    }
    return false;
}

void connectors_close_unused(runner *run) {
    for (size_t i = run->sources.count; i-- > 0;) {
        open_source *open = &run->sources.items[i];
        if (open->stays_open || is_plugged(run, open->input)) {
            continue;
        }
        source_close(open->source);
        *open = run->sources.items[--run->sources.count];
    }
}

void connectors_free(runner *run) {
    for (size_t i = 0; i < run->sources.count; i++) {
        source_close(run->sources.items[i].source);
    }
    free(run->sources.items);
}

bool connectors_try_files(runner *run, io_error *error) {
    for (size_t i = 0; i < run->vector->step_count; i++) {
        const vec_step *step = &run->vector->steps[i];
        if (step->action != VEC_INPUT || !step->input.signal) {
            continue;
        }
        if (!open_input(run, step->input.signal, error)) {
            return false;
        }
        connectors_close_unused(run);
    }
    return true;
}

bool connectors_ok(const runner *run, io_error *error) {
    for (size_t i = 0; i < run->sources.count; i++) {
        if (!source_ok(run->sources.items[i].source, error)) {
            return false;
        }
    }
    return true;
}

bool connectors_set(runner *run, unsigned chip, unsigned channel, unsigned connector,
                    const vec_input *input, io_error *error) {
    input_source *source = input ? open_input(run, input, error) : NULL;
    if (input && !source) {
        return false;
    }
    ll_signal signal = source ? source_signal(source, chip, channel) : (ll_signal){0};
    ll_result result =
        ll_connect(ll_board_chip(run->board, chip), channel, connector, source ? &signal : NULL);
    if (result != LL_OK) {
        return io_fail(error, "the input cannot be connected: %s", ll_result_text(result));
    }
    run->at.plugged[chip][channel - 1][connector - 1] = input;
    return true;
}

bool connectors_connect(runner *run, const vec_step *step, io_error *error) {
    const ll_model_info *info = ll_model_describe(run->vector->chips[step->chip].model);
    const vec_input *input = step->input.signal;
    bool done = true;
    for (unsigned channel = 1; channel <= info->channels; channel++) {
        for (unsigned connector = 1; connector <= info->connector_count && done; connector++) {
            if ((step->channel == LL_ALL || step->channel == channel) &&
                (step->input.connector == LL_ALL || step->input.connector == connector)) {
                done = connectors_set(run, step->chip, channel, connector, input, error);
            }
        }
    }
    if (done && input && input->gives_standard && step->chip == 0 && run_channel(step) == 1) {
        run->at.timing = input;
    }
    connectors_close_unused(run);
    return done;
}

bool runner_connect(runner *run, unsigned chip, unsigned channel, unsigned connector,
                    const vec_input *input, io_error *error) {
    vec_step step = {
        .action = VEC_INPUT, .chip = chip, .channel = channel, .input = {input, connector}};
    if (input && !open_input(run, input, error)) {
        return false;
    }
    RUN_CALL_HOOKS(run, outside, &step, run_now(run));
    return connectors_connect(run, &step, error);
}

const vec_input *runner_input(const runner *run, unsigned chip, unsigned channel,
                              unsigned connector) {
    if (chip >= LL_CHIPS_MAX || channel - 1 >= LL_CHANNELS_MAX ||
        connector - 1 >= RUN_CONNECTORS_MAX) {
        return NULL;
    }
    return run->at.plugged[chip][channel - 1][connector - 1];
}

input_source *connectors_selected(const runner *run, unsigned chip, unsigned channel) {
    ll_status status = run_status(run, &(vec_step){.chip = chip, .channel = channel});
    const open_source *open = find(run, runner_input(run, chip, channel, status.connector));
    return open ? open->source : NULL;
}

vbi_time_base runner_time_base(const runner *run, unsigned chip, unsigned channel) {
    return source_time_base(connectors_selected(run, chip, channel));
}
