/* Injecting faults, and the one that strikes the finished line: bit errors in timing codes. */
#include "emu/board/board.h"
#include "emu/bt656/codes.h"

#include <linelock/faults.h>

typedef struct fault_rule {
    const char *name;
    int32_t least, most; /* of `amount` */
} fault_rule;

static const fault_rule rules[] = {
    [LL_FAULT_SIGNAL_LOSS] = {"signal-loss", INT32_MIN, INT32_MAX},
    [LL_FAULT_JITTER] = {"jitter", 1, LL_JITTER_CLOCKS_MAX},
    [LL_FAULT_NON_INTERLACED] = {"non-interlaced", INT32_MIN, INT32_MAX},
    [LL_FAULT_LOCK_FLICKER] = {"lock-flicker", 1, UINT16_MAX},
    [LL_FAULT_LINE_LENGTH] = {"line-length", -LL_LINE_EXTRA_CLOCKS_MAX, LL_LINE_EXTRA_CLOCKS_MAX},
    [LL_FAULT_FIELD_LENGTH] = {"field-length", -LL_FIELD_EXTRA_LINES_MAX, LL_FIELD_EXTRA_LINES_MAX},
    [LL_FAULT_CODE_ERROR] = {"code-error", 1, 7},
    [LL_FAULT_NACK_ADDRESS] = {"nack-address", INT32_MIN, INT32_MAX},
    [LL_FAULT_NACK_DATA] = {"nack-data", INT32_MIN, INT32_MAX},
    [LL_FAULT_STRETCH] = {"stretch", 1, 1000000},
};

const char *ll_fault_name(ll_fault_kind kind) {
    return (unsigned)kind < LL_COUNT(rules) ? rules[kind].name : NULL;
}

static bool is_valid(const ll_chip *chip, const ll_fault *fault) {
    if (!ll_fault_name(fault->kind) || fault->channel > chip->model->info.channels ||
        fault->clocks > UINT64_C(1) << 60) {
        return false;
    }
    if (fault->amount == 0 && fault->count == 0 && fault->clocks == 0) {
        return true;
    }
    return fault->amount >= rules[fault->kind].least && fault->amount <= rules[fault->kind].most &&
           (fault->kind != LL_FAULT_LINE_LENGTH || fault->amount % 2 == 0);
}

static void inject_into_channel(ll_output *output, const ll_fault *fault) {
    ll_channel *channel = &output->channel;
    if (fault->kind == LL_FAULT_CODE_ERROR) {
        ll_code_fault *code = &output->code_fault;
        *code = (ll_code_fault){fault->count, fault->spacing, fault->seed, (uint8_t)fault->amount,
                                false};
        return;
    }
    for (size_t i = 0; i < LL_CONNECTORS_MAX; i++) {
        ll_source_inject(&channel->input_stage.sources[i], fault, ll_chip_clock(channel->chip));
    }
    if (fault->count != 0 || fault->clocks != 0) {
        ll_announce(channel->chip, channel->number,
                    (ll_event){.kind = LL_EVENT_FAULT, .value = fault->kind});
    }
}

ll_result ll_inject(ll_chip *chip, const ll_fault *fault) {
    ll_fault ours;
    if (!ll_struct_import(&ours, sizeof ours, fault) || !is_valid(chip, &ours)) {
        return LL_BAD_ARGUMENT;
    }
    ll_board_settle(chip->board);
    const ll_bus_fault on_bus = {.count = ours.count, .spacing = ours.spacing};
    if (ours.kind == LL_FAULT_NACK_ADDRESS) {
        chip->slave.nack_address = on_bus;
    } else if (ours.kind == LL_FAULT_NACK_DATA) {
        chip->slave.nack_data = on_bus;
    } else if (ours.kind == LL_FAULT_STRETCH) {
        chip->slave.stretch = on_bus;
        chip->slave.stretch_us = (uint32_t)ours.amount;
    } else {
        for (unsigned i = 1; i <= chip->model->info.channels; i++) {
            if (ours.channel == LL_ALL || ours.channel == i) {
                inject_into_channel(ll_chip_output(chip, i), &ours);
            }
        }
        ll_chip_redraw(chip);
    }
    return LL_OK;
}

void ll_code_fault_begin_line(ll_output *output) {
    ll_code_fault *fault = &output->code_fault;
    const uint64_t dice = ll_random(fault->seed, output->channel.line_start_clock);
    fault->strikes = fault->count != 0 && (fault->spacing < 2 || dice % fault->spacing == 0);
    if (fault->strikes) {
        fault->count--;
        ll_announce(output->channel.chip, output->channel.number,
                    (ll_event){.kind = LL_EVENT_FAULT, .value = LL_FAULT_CODE_ERROR});
    }
}

void ll_code_fault_apply(const ll_output *output, uint8_t *bytes) {
    const ll_code_fault *fault = &output->code_fault;
    const uint64_t seed = ll_random(~(uint64_t)fault->seed, output->channel.line_start_clock);
    uint8_t *victim = NULL;
    unsigned codes = 0;
    for (size_t i = 0; i + LL_CODE_BYTES <= output->channel.input_stage.now.clocks; i++) {
        if (bytes[i] == 0xFF && bytes[i + 1] == 0 && bytes[i + 2] == 0) {
            codes++;
            victim = ll_random(seed, codes) % codes == 0 ? &bytes[i + 3] : victim;
        }
    }
    if (!victim) {
        return;
    }
    /* Seven is prime, so any stride visits seven different bits. */
    const unsigned first = (unsigned)(seed % 7);
    const unsigned stride = 1 + (unsigned)((seed >> 32) % 6);
    for (unsigned i = 0; i < fault->bits; i++) {
        *victim ^= (uint8_t)(1U << (first + i * stride) % 7);
    }
}
