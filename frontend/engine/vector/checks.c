/* Steps that look at the output: waits and checks. */
#include "frontend/engine/vector/parser.h"

#include "frontend/base/number.h"

#include <string.h>

enum { STATUS_KEYS_MAX = 32, PIXELS_MAX = LL_LINE_CLOCKS_MAX / 2 };

static const vec_duration usual_timeout = {.clocks = 2.0 * LL_CLOCK_HZ};

/* ---- What waits and checks share ---- */

static bool is_floating(const cJSON *node) {
    return cJSON_IsString(node) && io_same_word(node->valuestring, "z");
}

static int parse_level(parser *p, const cJSON *node, int otherwise) {
    if (is_floating(node)) {
        return VEC_FLOATING;
    }
    if (node && !cJSON_IsNumber(node)) {
        parse_fail(p, node, "a level is 0, 1 or \"z\"");
    }
    return (int)parse_integer(p, node, VEC_LOW, VEC_HIGH, otherwise);
}

static bool parse_lane(parser *p, const cJSON *step) {
    return parse_integer(p, json_member(step, "lane"), 1, 2, 1) == 2;
}

static bool has_members(parser *p, const cJSON *node, const char *example) {
    if (node && (!cJSON_IsObject(node) || !node->child)) {
        parse_fail(p, node, "expected an object such as %s", example);
    }
    return node && !p->failed;
}

static void add_pin(parser *p, const cJSON *member, bool second_lane, vec_pins *pins) {
    ll_pins bits, floats, high;
    bool port_b = io_same_word(member->string, "data_b");
    if (port_b || io_same_word(member->string, "data")) {
        unsigned shift = port_b || second_lane ? 8 : 0;
        bits = (ll_pins)UINT8_MAX << shift;
        floats = port_b ? LL_DATA_B_FLOATS : LL_DATA_FLOATS;
        high = is_floating(member) ? 0 : (ll_pins)parse_hex(p, member, UINT8_MAX, 0) << shift;
    } else {
        ll_pins pin = parse_output_pin(p, member, member->string);
        bool on_bus = pin & (LL_PIN_SCL | LL_PIN_SDA);
        if (on_bus && is_floating(member)) {
            parse_fail(p, member, "a bus line is 0 or 1");
        }
        bits = second_lane && !on_bus ? LL_SECOND_HALF(pin) : pin;
        floats = on_bus ? 0 : LL_FLOATS(pin);
        high = parse_level(p, member, VEC_LOW) == VEC_HIGH ? bits : 0;
    }
    if (pins->mask & bits) {
        parse_fail(p, member, "this pin is given twice");
    }
    pins->mask |= bits | floats;
    pins->levels |= is_floating(member) ? floats : high;
}

static vec_pins parse_pin_levels(parser *p, const cJSON *node, bool second_lane) {
    vec_pins pins = {0};
    if (has_members(p, node, "{ \"hsync\": 1 }")) {
        for (const cJSON *member = node->child; member && !p->failed; member = member->next) {
            add_pin(p, member, second_lane, &pins);
        }
    }
    return pins;
}

static vec_range exactly(uint64_t value) {
    return (vec_range){true, value, value};
}

static size_t status_names(const char *names[STATUS_KEYS_MAX + 1]) {
    size_t count = 0;
    for (; count < STATUS_KEYS_MAX && vec_status_key_at(count); count++) {
        names[count] = vec_status_key_at(count)->name;
    }
    names[count] = NULL;
    return count;
}

static vec_status parse_status(parser *p, const cJSON *node) {
    const char *names[STATUS_KEYS_MAX + 1];
    size_t count = status_names(names);
    vec_range *ranges = parse_alloc(p, count, sizeof *ranges);
    if (!has_members(p, node, "{ \"locked\": true }") || !parse_object(p, node, names, NULL)) {
        return (vec_status){ranges};
    }
    for (size_t i = 0; i < count; i++) {
        const cJSON *member = json_member(node, names[i]);
        if (member && vec_status_key_at(i)->type == VEC_FLAG) {
            ranges[i] = exactly(parse_flag(p, member, false));
        } else if (member && vec_status_key_at(i)->type == VEC_STANDARD) {
            ranges[i] = exactly(parse_standard(p, member));
        } else {
            ranges[i] = parse_range(p, member);
        }
    }
    return (vec_status){ranges};
}

/* ---- Waits ---- */

void parse_timeout(parser *p, const cJSON *step, vec_step *added) {
    added->duration = parse_duration(p, json_member(step, "timeout"), usual_timeout);
    added->optional = parse_flag(p, json_member(step, "optional"), false);
}

static vec_step *add_wait(parser *p, vec_wait wait) {
    const vec_wait *kept = parse_keep(p, &wait, sizeof wait);
    vec_step *added = parse_add(p, VEC_WAIT);
    added->wait = kept;
    added->duration = usual_timeout;
    return added;
}

static vec_wait place_wait(vec_place place) {
    if (place.line == VEC_ANY && place.clock == VEC_ANY) {
        return (vec_wait){.kind = VEC_WAIT_FIELD, .what = "that field", .place = place};
    }
    if (place.clock == VEC_ANY) {
        place.clock = 0;
    }
    return (vec_wait){.kind = VEC_WAIT_PLACE, .what = "that place", .place = place};
}

void parse_add_place_wait(parser *p, vec_place place) {
    add_wait(p, place_wait(place));
}

static vec_wait flag_wait(parser *p, const char *what, const char *key, bool value) {
    const char *names[STATUS_KEYS_MAX + 1];
    vec_range *ranges = parse_alloc(p, status_names(names), sizeof *ranges);
    ranges[io_find_word(key, names)] = exactly(value);
    return (vec_wait){.kind = VEC_WAIT_STATUS, .what = what, .status = {ranges}};
}

static vec_wait named_wait(parser *p, const cJSON *step, const cJSON *value) {
    enum { FRAME, FIELD, LINE, LOCK, UNLOCK, INTERRUPT, PINS, STATUS, END };
    int kind = parse_word(
        p, value, "wait",
        KEYS("frame", "field", "line", "lock", "unlock", "interrupt", "pins", "status", "end"),
        FRAME);
    switch (kind) {
    case FIELD:
        return place_wait((vec_place){VEC_ANY, VEC_ANY, VEC_ANY});
    case LINE:
        return place_wait((vec_place){VEC_ANY, VEC_ANY, 0});
    case LOCK:
        return flag_wait(p, "lock", "locked", true);
    case UNLOCK:
        return flag_wait(p, "the loss of lock", "locked", false);
    case INTERRUPT:
        return flag_wait(p, "an interrupt", "interrupt", true);
    case PINS:
        return (vec_wait){
            .kind = VEC_WAIT_PINS,
            .what = "those pins",
            .pins = parse_pin_levels(p, parse_need(p, step, "until"), parse_lane(p, step))};
    case STATUS:
        return (vec_wait){.kind = VEC_WAIT_STATUS,
                          .what = "that status",
                          .status = parse_status(p, parse_need(p, step, "until"))};
    case END:
        return (vec_wait){.kind = VEC_WAIT_END, .what = "the end of the input"};
    default:
        return place_wait((vec_place){VEC_ANY, 1, 0});
    }
}

void parse_wait(parser *p, const cJSON *step, const cJSON *value) {
    const char *name = cJSON_IsString(value) ? value->valuestring : "";
    bool pins = io_same_word(name, "pins"), status = io_same_word(name, "status");
    const char *keys[] = {
        "wait", "timeout", "optional", pins || status ? "until" : NULL, pins ? "lane" : NULL, NULL};
    vec_wait wait = *name ? named_wait(p, step, value) : place_wait(parse_place(p, value));
    if (!parse_step_keys(p, step, keys)) {
        return;
    }
    vec_step *added = add_wait(p, wait);
    parse_timeout(p, step, added);
    if (wait.kind == VEC_WAIT_END && !json_member(step, "timeout")) {
        added->duration.clocks = (double)LIMIT_RUN_CLOCKS;
    }
}

/* ---- Checks. Each reader fills in `check` from the step and its `expect`. ---- */

typedef void check_reader(parser *p, const cJSON *step, const cJSON *expect, vec_check *check);

static void read_bytes(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->bytes = parse_expected(p, expect, json_member(step, "mask"), 8);
}

static void read_pins(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->pins = parse_pin_levels(p, expect, parse_lane(p, step));
}

static ll_pins parse_watched_pin(parser *p, const cJSON *step) {
    const cJSON *node = parse_need(p, step, "pin");
    return parse_output_pin(p, node, parse_text(p, node, NULL));
}

static void read_edges(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->pin = parse_watched_pin(p, step);
    check->count = parse_list(p, expect);
    vec_edge *edge = parse_alloc(p, check->count, sizeof *edge);
    check->edges = edge;
    for (const cJSON *item = expect->child;
         item && parse_object(p, item, KEYS("to", "line", "clock"), NULL); item = item->next) {
        edge->to = parse_level(p, json_member(item, "to"), VEC_ANY);
        edge->line = parse_range(p, json_member(item, "line"));
        edge++->clock = parse_range(p, json_member(item, "clock"));
    }
}

static void read_pulses(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->pin = parse_watched_pin(p, step);
    check->pulses.level = (vec_level)parse_level(p, json_member(step, "level"), VEC_HIGH);
    if (!has_members(p, expect, "{ \"width\": 128 }") ||
        !parse_object(p, expect, KEYS("count", "width", "line", "clock"), NULL)) {
        return;
    }
    check->pulses.count = parse_range(p, json_member(expect, "count"));
    if (!check->pulses.count.given) {
        check->pulses.count = (vec_range){true, 1, UINT64_MAX};
    }
    check->pulses.width = parse_range(p, json_member(expect, "width"));
    check->pulses.line = parse_range(p, json_member(expect, "line"));
    check->pulses.clock = parse_range(p, json_member(expect, "clock"));
}

static size_t parse_full_list(parser *p, const cJSON *node) {
    size_t count = parse_list(p, node);
    if (count == 0) {
        parse_fail(p, node, "there is nothing in this expectation");
    }
    return count;
}

static void read_pixels(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    static const char *const components[] = {"y", "cb", "cr", NULL};
    check->pixels.tolerance =
        (unsigned)parse_integer(p, json_member(step, "tolerance"), 0, UINT8_MAX, 0);
    if (check->pixels.tolerance == UINT8_MAX) {
        parse_warn(p, json_member(step, "tolerance"), "this cannot fail: any value is that near");
    }
    check->count = parse_full_list(p, expect);
    vec_pixels *run = parse_alloc(p, check->count, sizeof *run);
    check->pixels.runs = run;
    for (const cJSON *item = expect->child;
         item && parse_object(p, item, KEYS("x", "count"), components); item = item->next, run++) {
        run->x = (unsigned)parse_integer(p, parse_need(p, item, "x"), 0, PIXELS_MAX - 1, 0);
        run->count = (unsigned)parse_integer(p, json_member(item, "count"), 1, PIXELS_MAX, 1);
        for (size_t i = 0; i < 3; i++) {
            const cJSON *node = json_member(item, components[i]);
            run->colour[i] = node ? (int)parse_hex(p, node, UINT8_MAX, 0) : VEC_ANY;
        }
        if (run->colour[0] == VEC_ANY && run->colour[1] == VEC_ANY && run->colour[2] == VEC_ANY) {
            parse_warn(p, item, "this cannot fail: it gives no \"y\", \"cb\" or \"cr\"");
        }
    }
    const cJSON *line = parse_need(p, step, "line");
    int number = (int)parse_integer(p, line, 1, ll_standard_lines(LL_PAL), 1);
    parse_add_place_wait(p, (vec_place){VEC_ANY, number, 0});
}

static void read_fields(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    (void)step;
    const char *measures[VEC_MEASURES + 1] = {0}, *contents[LL_CONTENT_VBI_DATA + 2] = {0};
    for (int i = 0; i < VEC_MEASURES; i++) {
        measures[i] = vec_measure_name((vec_measure)i);
    }
    for (int i = 0; i <= LL_CONTENT_VBI_DATA; i++) {
        contents[i] = vec_content_name((ll_content)i);
    }
    check->count = parse_full_list(p, expect);
    vec_field *field = parse_alloc(p, check->count, sizeof *field);
    check->fields = field;
    for (const cJSON *item = expect->child;
         item && parse_object(p, item, measures, KEYS("content")); item = item->next, field++) {
        for (int i = 0; i < VEC_MEASURES; i++) {
            field->measures[i] = parse_range(p, json_member(item, measures[i]));
        }
        if (!item->child && check->count == 1) {
            parse_warn(p, item, "this cannot fail: any field fits it");
        }
        parse_integer(p, json_member(item, "field"), 1, 2, 0);
        field->content = parse_word(p, json_member(item, "content"), "content", contents, VEC_ANY);
    }
    int first = (int)parse_integer(p, json_member(expect->child, "field"), 1, 2, VEC_ANY);
    parse_add_place_wait(p, (vec_place){first, VEC_ANY, VEC_ANY});
}

static void read_packets(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->packets.service = parse_service(p, json_member(step, "service"));
    check->packets.total = parse_range(p, json_member(step, "count"));
    check->count = parse_list(p, expect);
    if (check->count == 0 && !check->packets.total.given) {
        parse_fail(p, step, "give packets to \"expect\", or their \"count\"");
    }
    vec_packet *packet = parse_alloc(p, check->count, sizeof *packet);
    check->packets.list = packet;
    const char *const *keys = KEYS("service", "line", "data", "mask", "bytes", "text", "error");
    for (const cJSON *item = expect ? expect->child : NULL;
         item && parse_object(p, item, keys, NULL); item = item->next, packet++) {
        const cJSON *error = json_member(item, "error");
        packet->service = parse_service(p, json_member(item, "service"));
        packet->line = parse_range(p, json_member(item, "line"));
        packet->data = parse_expected(p, json_member(item, "data"), json_member(item, "mask"), 8);
        packet->bytes = parse_expected(p, json_member(item, "bytes"), NULL, 8);
        packet->text = parse_text(p, json_member(item, "text"), NULL);
        packet->error = error ? parse_flag(p, error, false) : VEC_ANY;
    }
}

static void read_stream(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    (void)step;
    if (!has_members(p, expect, "{ \"faults\": 0 }") ||
        !parse_object(p, expect, KEYS("faults", "lines"), NULL)) {
        return;
    }
    check->stream.faults = parse_range(p, json_member(expect, "faults"));
    check->stream.lines = parse_range(p, json_member(expect, "lines"));
    if (!check->stream.lines.given) {
        check->stream.lines = (vec_range){true, 1, UINT64_MAX};
    }
}

static void read_hash(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    check->hash.of_pins = parse_word(p, json_member(step, "of"), "data", KEYS("bytes", "pins"), 0);
    check->hash.node = expect;
    const char *text = parse_text(p, expect, "");
    check->hash.recorded = *text != '\0';
    if (*text && !p->failed && !io_parse_hex(text, UINT64_MAX, &check->hash.value, p->error)) {
        parse_blame(p, expect);
    }
}

static void read_status(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    (void)step;
    check->status = parse_status(p, expect);
}

static bool can_be_raised(const vec_vector *vector, const char *name) {
    bool can = false;
    for (int kind = LL_DRIVER_ERROR; kind <= LL_ASSUMED; kind++) {
        can |= strcmp(ll_diagnostic_kind_name((ll_diagnostic_kind)kind), name) == 0;
    }
    for (size_t chip = 0; chip < vector->chip_count; chip++) {
        const ll_diagnostic_type *type;
        for (size_t i = 0; (type = ll_model_diagnostic(vector->chips[chip].model, i)); i++) {
            can |= strcmp(type->id, name) == 0;
        }
    }
    return can;
}

static void read_diagnostics(parser *p, const cJSON *step, const cJSON *expect, vec_check *check) {
    (void)step;
    if (!has_members(p, expect, "{ \"driver-error\": false }")) {
        return;
    }
    check->count = (size_t)cJSON_GetArraySize(expect);
    vec_diagnostic *wanted = parse_alloc(p, check->count, sizeof *wanted);
    check->diagnostics = wanted;
    for (const cJSON *item = expect->child; item && !p->failed; item = item->next, wanted++) {
        wanted->name = parse_diagnostic_name(p, item);
        if (cJSON_IsBool(item)) {
            wanted->count = cJSON_IsTrue(item) ? (vec_range){true, 1, UINT64_MAX} : exactly(0);
        } else {
            wanted->count = parse_range(p, item);
        }
        /* A block may be shared among chips, and so may name a diagnostic of any. */
        if (wanted->count.min == 0 && p->depth == 0 && !can_be_raised(p->vector, wanted->name)) {
            parse_warn(p, item, "this cannot fail: no chip on the board raises it");
        }
    }
}

const vec_check *parse_diagnostics(parser *p, const cJSON *node) {
    vec_check *check = parse_alloc(p, 1, sizeof *check);
    check->kind = VEC_CHECK_DIAGNOSTICS;
    read_diagnostics(p, NULL, node, check);
    return check;
}

#define CHECK_KEYS(...) \
    { "check", "expect", __VA_ARGS__ }

static const struct {
    const char *name;
    check_reader *read;
    const char *keys[7];
    vec_duration usual_span;
} kinds[] = {
    [VEC_CHECK_BYTES] = {"bytes", read_bytes, CHECK_KEYS("mask", "lane"), {0, 0, 0}},
    [VEC_CHECK_PINS] = {"pins", read_pins, CHECK_KEYS("for", "lane"), {0, 0, 0}},
    [VEC_CHECK_EDGES] = {"edges", read_edges, CHECK_KEYS("pin", "for", "lane"), {.lines = 1}},
    [VEC_CHECK_PULSES] = {"pulses",
                          read_pulses,
                          CHECK_KEYS("pin", "level", "for", "lane"),
                          {.frames = 1}},
    [VEC_CHECK_PIXELS] = {"pixels",
                          read_pixels,
                          CHECK_KEYS("line", "tolerance", "lane"),
                          {0, 0, 0}},
    [VEC_CHECK_FIELDS] = {"fields", read_fields, CHECK_KEYS("lane"), {0, 0, 0}},
    [VEC_CHECK_PACKETS] = {"packets",
                           read_packets,
                           CHECK_KEYS("service", "count", "for", "lane"),
                           {.frames = 1}},
    [VEC_CHECK_STREAM] = {"stream", read_stream, CHECK_KEYS("for", "lane"), {.frames = 1}},
    [VEC_CHECK_HASH] = {"hash", read_hash, CHECK_KEYS("of", "for"), {.frames = 1}},
    [VEC_CHECK_STATUS] = {"status", read_status, CHECK_KEYS(NULL), {0, 0, 0}},
    [VEC_CHECK_DIAGNOSTICS] = {"diagnostics", read_diagnostics, CHECK_KEYS(NULL), {0, 0, 0}},
};

void parse_check(parser *p, const cJSON *step, const cJSON *value) {
    const char *names[IO_COUNT(kinds) + 1] = {0};
    for (size_t i = 0; i < IO_COUNT(kinds); i++) {
        names[i] = kinds[i].name;
    }
    vec_check_kind kind = (vec_check_kind)parse_word(p, value, "check", names, 0);
    if (!parse_step_keys(p, step, kinds[kind].keys)) {
        return;
    }
    const cJSON *expect =
        kind == VEC_CHECK_PACKETS ? json_member(step, "expect") : parse_need(p, step, "expect");
    if (p->failed) {
        return;
    }
    vec_check *check = parse_alloc(p, 1, sizeof *check);
    check->kind = kind;
    check->second_lane = parse_lane(p, step);
    kinds[kind].read(p, step, expect, check);
    vec_step *added = parse_add(p, VEC_CHECK);
    added->check = check;
    added->duration = parse_duration(p, json_member(step, "for"), kinds[kind].usual_span);
    if (vec_clocks(kinds[kind].usual_span, LL_PAL) > 0 &&
        vec_clocks(added->duration, LL_PAL) == 0) {
        parse_warn(p, json_member(step, "for"), "this check looks at no clock");
    }
    if (kind == VEC_CHECK_BYTES) {
        added->duration.clocks = (double)check->bytes.count;
    }
}
