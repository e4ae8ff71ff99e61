/* Lists of steps, blocks and loops, and the steps that concern neither the bus nor the output. */
#include "frontend/engine/vector/parser.h"

#include <string.h>

static const char *const common_keys[] = {"note", "basis", "on", "channel", "at", NULL};

static void count_step(parser *p) {
    if (++p->steps_read > LIMIT_FILE_STEPS) {
        parse_fail(p, p->step.origin.node,
                   "with its blocks written out, the file has more than %d steps",
                   LIMIT_FILE_STEPS);
    }
}

vec_step *parse_add(parser *p, vec_action action) {
    if (p->step.continues) {
        count_step(p);
    }
    vec_step *added = IO_PUSH(&p->steps);
    *added = p->step;
    added->action = action;
    p->step.continues = true;
    return added;
}

bool parse_step_keys(parser *p, const cJSON *step, const char *const *keys) {
    return parse_object(p, step, keys, common_keys);
}

/* ---- The world outside the chip ---- */

static void parse_run(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("run"))) {
        parse_add(p, VEC_RUN)->duration = parse_duration(p, value, (vec_duration){0});
    }
}

static void parse_input_step(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("input", "connector"))) {
        return;
    }
    vec_step *added = parse_add(p, VEC_INPUT);
    added->input.signal = parse_input(p, value);
    added->input.connector = parse_connector(p, json_member(step, "connector"));
}

static void parse_pins(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("pins")) && (!cJSON_IsObject(value) || !value->child)) {
        parse_fail(p, value, "expected an object such as { \"resetb\": 0 }");
    }
    vec_pins *pins = &parse_add(p, VEC_PINS)->pins;
    for (const cJSON *member = value->child; member && !p->failed; member = member->next) {
        ll_pins bits, levels;
        if (io_same_word(member->string, "straps")) {
            unsigned count = ll_model_describe(parse_model(p))->address_count;
            bits = LL_STRAPS_DRIVEN | LL_PIN_STRAP1 | LL_PIN_STRAP0;
            levels = (ll_pins)parse_integer(p, member, 0, count - 1, 0) * LL_PIN_STRAP0 |
                     LL_STRAPS_DRIVEN;
        } else {
            bits = parse_input_pin(p, member, member->string);
            levels = parse_integer(p, member, 0, 1, 0) ? bits : 0;
        }
        if (pins->mask & bits) {
            parse_fail(p, member, "this pin is given twice");
        }
        pins->mask |= bits;
        pins->levels |= levels;
    }
}

static void parse_parameter_step(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("parameters"))) {
        parse_add(p, VEC_PARAMETERS)->parameters = parse_parameters(p, value, parse_model(p));
    }
}

static void parse_record(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("record"))) {
        return;
    }
    bool on = parse_flag(p, value, false);
    parse_add(p, VEC_RECORD)->record = on;
    p->vector->marks_recording |= on;
}

/* What <linelock/faults.h> allows. A usual amount of 0 within the limits means none is usual. */
static const struct {
    const char *keys[6];
    int32_t least, most, usual;
} faults[] = {
    [LL_FAULT_SIGNAL_LOSS] = {{"fault", "for"}, 0, 0, 0},
    [LL_FAULT_JITTER] = {{"fault", "for", "amount", "seed"}, 1, 64, 8},
    [LL_FAULT_NON_INTERLACED] = {{"fault", "for"}, 0, 0, 0},
    [LL_FAULT_LOCK_FLICKER] = {{"fault", "for", "amount", "seed"}, 1, 10000, 16},
    [LL_FAULT_LINE_LENGTH] = {{"fault", "count", "amount"}, -128, 128, 0},
    [LL_FAULT_FIELD_LENGTH] = {{"fault", "count", "amount"}, -100, 100, 0},
    [LL_FAULT_CODE_ERROR] = {{"fault", "count", "amount", "spacing", "seed"}, 1, 7, 1},
    [LL_FAULT_NACK_ADDRESS] = {{"fault", "count", "spacing"}, 0, 0, 0},
    [LL_FAULT_NACK_DATA] = {{"fault", "count", "spacing"}, 0, 0, 0},
    [LL_FAULT_STRETCH] = {{"fault", "count", "amount", "spacing"}, 1, 1000000, 1000},
};

static void parse_fault(parser *p, const cJSON *step, const cJSON *value) {
    const char *names[IO_COUNT(faults) + 1] = {0};
    for (size_t i = 0; i < IO_COUNT(faults); i++) {
        names[i] = ll_fault_name((ll_fault_kind)i);
    }
    ll_fault_kind kind = (ll_fault_kind)parse_word(p, value, "fault", names, 0);
    if (!parse_step_keys(p, step, faults[kind].keys)) {
        return;
    }
    ll_fault *fault = parse_alloc(p, 1, sizeof *fault);
    fault->size = sizeof *fault;
    fault->kind = kind;
    fault->count = (uint32_t)parse_integer(p, json_member(step, "count"), 0, UINT32_MAX, 1);
    fault->spacing = (uint32_t)parse_integer(p, json_member(step, "spacing"), 0, INT32_MAX, 0);
    fault->seed = (uint32_t)parse_integer(p, json_member(step, "seed"), 0, UINT32_MAX, 0);
    bool needs_amount = faults[kind].most && !faults[kind].usual && fault->count;
    const cJSON *amount =
        needs_amount ? parse_need(p, step, "amount") : json_member(step, "amount");
    fault->amount = (int32_t)parse_integer(p, amount, faults[kind].least, faults[kind].most,
                                           faults[kind].usual);
    if (kind == LL_FAULT_LINE_LENGTH && fault->amount % 2) {
        parse_fail(p, amount, "a line's length changes by an even number of clocks");
    }
    vec_step *added = parse_add(p, VEC_FAULT);
    added->fault = fault;
    added->duration = parse_duration(p, json_member(step, "for"),
                                     (vec_duration){.clocks = (double)LIMIT_RUN_CLOCKS});
}

/* ---- Blocks and loops ---- */

static void parse_inner(parser *p, const cJSON *from, const cJSON *list, vec_source source) {
    for (size_t i = 0; i < p->depth; i++) {
        if (p->open[i] == list) {
            parse_fail(p, from, "this block uses itself");
        }
    }
    if (p->depth == LIMIT_BLOCK_DEPTH) {
        parse_fail(p, from, "blocks and loops are more than %d deep", LIMIT_BLOCK_DEPTH);
    }
    if (p->failed) {
        return;
    }
    vec_source outer = p->source;
    p->source = source;
    p->open[p->depth++] = list;
    parse_steps(p, list);
    p->depth--;
    p->source = outer;
}

static void parse_use(parser *p, const cJSON *step, const cJSON *value) {
    parse_text(p, value, "");
    vec_source source;
    const cJSON *block =
        parse_step_keys(p, step, KEYS("use")) ? parse_find_block(p, value, &source) : NULL;
    if (block) {
        parse_inner(p, value, block, source);
    }
}

static void parse_repeat(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("repeat", "steps"))) {
        return;
    }
    uint64_t count = (uint64_t)parse_integer(p, value, 0, LIMIT_STEPS, 0);
    if (count == 0 && parse_expects(step)) {
        parse_warn(p, value, "the expectations of this loop are ignored: it runs 0 times");
    }
    size_t first = p->steps.count;
    parse_add(p, VEC_LOOP)->loop.count = count;
    parse_inner(p, step, parse_need(p, step, "steps"), p->source);
    p->steps.items[first].loop.partner = p->steps.count;
    parse_add(p, VEC_LOOP_END)->loop.partner = first;
}

/* ---- Steps ---- */

static const struct {
    const char *key;
    parse_action *parse;
} actions[] = {
    {"write", parse_write},
    {"writes", parse_writes},
    {"read", parse_read},
    {"modify", parse_modify},
    {"peek", parse_peek},
    {"drain", parse_drain},
    {"host_write", parse_host_write},
    {"host_read", parse_host_read},
    {"start", parse_start},
    {"send", parse_send},
    {"receive", parse_receive},
    {"stop", parse_stop},
    {"bus", parse_bus},
    {"run", parse_run},
    {"wait", parse_wait},
    {"check", parse_check},
    {"input", parse_input_step},
    {"pins", parse_pins},
    {"parameters", parse_parameter_step},
    {"fault", parse_fault},
    {"record", parse_record},
    {"lesson", parse_lesson},
    {"use", parse_use},
    {"repeat", parse_repeat},
};

static unsigned parse_on(parser *p, const cJSON *node) {
    const vec_vector *vector = p->vector;
    if (!cJSON_IsString(node)) {
        return (unsigned)parse_integer(p, node, 1, (int64_t)vector->chip_count, p->step.chip + 1) -
               1;
    }
    const char *names[LL_CHIPS_MAX + 1] = {0};
    for (size_t i = 0; i < vector->chip_count; i++) {
        names[i] = vector->chips[i].name ? vector->chips[i].name
                                         : ll_model_describe(vector->chips[i].model)->name;
    }
    return (unsigned)parse_word(p, node, "chip", names, 0);
}

static void parse_common(parser *p, const cJSON *step) {
    p->step.origin = (vec_origin){p->source.document, step};
    p->step.continues = false;
    p->step.note = parse_text(p, json_member(step, "note"), p->step.note);
    p->step.basis = parse_text(p, json_member(step, "basis"), p->step.basis);
    p->step.chip = parse_on(p, json_member(step, "on"));
    unsigned channels = ll_model_describe(parse_model(p))->channels;
    p->step.channel =
        (unsigned)parse_integer(p, json_member(step, "channel"), 1, channels, p->step.channel);
    if (p->step.channel > channels) {
        parse_fail(p, step, "this chip has no channel %u", p->step.channel);
    }
    const cJSON *at = json_member(step, "at");
    if (at) {
        parse_add_place_wait(p, parse_place(p, at));
    }
}

/* Of the keys of a step without an action, blames the one that looks most like a slip. */
static void parse_no_action(parser *p, const cJSON *step, const char *const *action_keys) {
    const char *const *modifiers = KEYS("data", "expect", "mask", "count", "steps", "for", "text");
    for (const cJSON *member = step->child; member; member = member->next) {
        if (io_find_word(member->string, common_keys) < 0 &&
            io_find_word(member->string, modifiers) < 0) {
            parse_unknown(p, member, "key", member->string,
                          io_nearest_word(member->string, action_keys) ||
                                  !io_nearest_word(member->string, common_keys)
                              ? action_keys
                              : common_keys);
        }
    }
    bool idle = step->child;
    for (const cJSON *member = step->child; member; member = member->next) {
        idle &= io_find_word(member->string, common_keys) >= 0;
    }
    if (!idle) {
        parse_fail(p, step, "this step has no action, such as \"write\", \"read\" or \"run\"");
    }
    if (parse_object(p, step, common_keys, NULL)) {
        parse_add(p, VEC_NOTE);
    }
}

static void parse_step(parser *p, const cJSON *step) {
    if (!cJSON_IsObject(step)) {
        parse_fail(p, step, "expected a step, such as { \"write\": \"03\", \"data\": \"09\" }");
        return;
    }
    const char *keys[IO_COUNT(actions) + 1] = {0};
    for (size_t i = 0; i < IO_COUNT(actions); i++) {
        keys[i] = actions[i].key;
    }
    const cJSON *value = NULL;
    int action = -1;
    for (const cJSON *member = step->child; member && !p->failed; member = member->next) {
        int index = io_find_word(member->string, keys);
        if (index >= 0 && value && index != action) {
            parse_fail(p, member, "a step has one action, and this one already has \"%s\"",
                       keys[action]);
        }
        if (index >= 0) {
            value = member;
            action = index;
        }
    }
    parse_common(p, step);
    count_step(p);
    if (value && !p->failed) {
        actions[action].parse(p, step, value);
    } else if (!p->failed) {
        parse_no_action(p, step, keys);
    }
}

void parse_steps(parser *p, const cJSON *list) {
    if (parse_list(p, list) == 0) {
        return;
    }
    vec_step outer = p->step;
    for (const cJSON *step = list->child; step && !p->failed; step = step->next) {
        parse_step(p, step);
        p->step = outer;
    }
}
