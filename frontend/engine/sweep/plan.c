#include "frontend/engine/sweep/plan.h"

#include "frontend/base/words.h"
#include "frontend/engine/sweep/vary.h"

#include <inttypes.h>
#include <linelock/faults.h>
#include <linelock/registers.h>
#include <string.h>

enum {
    USUAL_SEEDS = 2,
    USUAL_DOUBLINGS = 2,
    SHORTEST_FRAME_CLOCKS = 525 * 1716,
    PHASES = 4,
    WIDE_PHASES = 16,
    PHASE_STEP_CLOCKS = 4, /* a delay must be a multiple of it */
};

enum { PARAMETERS, FAULTS, BOTH };

static const char *part_names(size_t index) {
    return index == PARAMETERS ? "parameters" : index == FAULTS ? "faults" : NULL;
}

const flag_spec sweep_plan_flags[] = {
    {"only", 0, FLAG_CHOICE, "PART", "sweep one of the two parts", .choices = part_names},
    {"wide", .help = "go on doubling each parameter up to its limit, and try more raster phases"},
    {"seeds", 0, FLAG_NUMBER, "N", "how often to try each fault (2)", .min = 1, .max = 1000},
    {0},
};

/* Takes the text over. */
static void add(sweep_plan *plan, char *change) {
    for (size_t i = 0; i < plan->count; i++) {
        if (strcmp(plan->items[i], change) == 0) {
            free(change);
            return;
        }
    }
    *IO_PUSH(plan) = change;
}

static void add_value(sweep_plan *plan, const ll_parameter *parameter, int64_t value) {
    value = value < parameter->least ? parameter->least : value;
    value = value > parameter->most ? parameter->most : value;
    if (value != parameter->initial) {
        add(plan, io_format("%s=%" PRId64, parameter->name, value));
    }
}

/* A parameter's upper limit is often far past anything that a chip would do, so the usual sweep
 * stops at four times the default. */
static void add_parameter(sweep_plan *plan, const ll_parameter *parameter, bool is_wide) {
    /* These describe the user's machine, board or test bench, and are no guess about the chip. */
    static const char *const settings[] = {"vector-kernels", "quick-lock-lines", "crystal-ppm",
                                           NULL};
    if (io_find_word(parameter->name, settings) >= 0) {
        return;
    }
    add_value(plan, parameter, parameter->least);
    add_value(plan, parameter, parameter->initial / 2);
    int64_t value = parameter->initial > 0 ? parameter->initial : parameter->most;
    for (int i = 0; i == 0 || (value < parameter->most && (is_wide || i < USUAL_DOUBLINGS)); i++) {
        add_value(plan, parameter, value *= 2);
    }
}

static void add_phases(sweep_plan *plan, unsigned count) {
    for (unsigned i = 1; i <= count; i++) {
        const unsigned clocks = i * (SHORTEST_FRAME_CLOCKS / (count + 1)) + i * 101;
        add(plan, io_format(VARY_DELAY "=%u", clocks - clocks % PHASE_STEP_CLOCKS));
    }
}

/* The first try strikes the first transfer, and the others are spread over the run. */
static uint64_t spacing_of(uint64_t transfers, unsigned seed) {
    const uint64_t golden_fraction = (uint32_t)((seed - 1) * UINT32_C(0x9E3779B9));
    return (transfers < UINT16_MAX ? transfers : UINT16_MAX) * golden_fraction >> 32;
}

static char *fault_for(ll_fault_kind kind, const sweep_subject *subject, unsigned seed) {
    const char *name = ll_fault_name(kind);
    const uint64_t spacing = spacing_of(subject->transfers, seed);
    const uint64_t frames = subject->clocks / SHORTEST_FRAME_CLOCKS + 1;
    const int sign = seed % 2 != 0 ? 1 : -1;
    switch (kind) {
    case LL_FAULT_SIGNAL_LOSS:
        return io_format("%s,frames=%u", name, 2 * seed - 1);
    case LL_FAULT_JITTER:
        return io_format("%s,amount=8,seed=%u", name, seed);
    case LL_FAULT_NON_INTERLACED:
        return io_copy_text(name);
    case LL_FAULT_LOCK_FLICKER:
        return io_format("%s,amount=12,seed=%u,frames=%" PRIu64, name, seed, frames);
    case LL_FAULT_FIELD_LENGTH:
        return io_format("%s,amount=%d,count=%" PRIu64, name, sign * (int)((seed + 1) / 2 % 100),
                         2 * frames);
    case LL_FAULT_CODE_ERROR:
        return io_format("%s,amount=1,count=%" PRIu64 ",spacing=500,seed=%u", name, frames, seed);
    case LL_FAULT_NACK_ADDRESS:
    case LL_FAULT_NACK_DATA:
        return io_format("%s,count=1,spacing=%" PRIu64, name, spacing);
    case LL_FAULT_STRETCH:
        return io_format("%s,amount=2000,count=1,spacing=%" PRIu64, name, spacing);
    default:
        return NULL;
    }
}

sweep_plan sweep_make_plan(const sweep_subject *subject, const flag_set *arguments) {
    const int64_t part = flag_number(arguments, "only", BOTH);
    const bool is_wide = flag_given(arguments, "wide");
    sweep_plan plan = {0};
    const ll_parameter *parameter;
    for (size_t chip = 0; part != FAULTS && chip < subject->model_count; chip++) {
        for (size_t i = 0; (parameter = ll_model_parameter(subject->models[chip], i)); i++) {
            add_parameter(&plan, parameter, is_wide);
        }
    }
    if (part != FAULTS && subject->can_delay) {
        add_phases(&plan, is_wide ? WIDE_PHASES : PHASES);
    }
    for (ll_fault_kind kind = 0; part != PARAMETERS && ll_fault_name(kind); kind++) {
        for (unsigned seed = 1; seed <= flag_number(arguments, "seeds", USUAL_SEEDS); seed++) {
            char *change = fault_for(kind, subject, seed);
            if (change) {
                add(&plan, change);
            }
        }
    }
    return plan;
}

void sweep_free_plan(sweep_plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->items[i]);
    }
    free(plan->items);
    *plan = (sweep_plan){0};
}
