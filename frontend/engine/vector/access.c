/* Steps that reach the chip's registers, or drive the bus. */
#include "frontend/engine/vector/parser.h"

#include <ctype.h>
#include <string.h>

enum {
    BUS_ADDRESS_MAX = 0x7F,
    BUS_RATE_HZ = 400000,
    BUS_RATE_HZ_MIN = 1000,
    BUS_RATE_HZ_MAX = 1000000,
    HOST_PORT_MAX = 3,
    DRAIN_UNIT_MAX = 256,
};

static const vec_duration one_ms = {.clocks = 1000 * LL_CLOCKS_PER_US};

static unsigned bits_of(const parser *p, const vec_access *access) {
    return vec_value_bits(parse_model(p), access->space);
}

static vec_nack parse_nack(parser *p, const cJSON *node) {
    if (!cJSON_IsString(node)) {
        return parse_flag(p, node, false) ? VEC_NACK_ANY : VEC_ACK;
    }
    return parse_word(p, node, "kind of NACK", KEYS("address", "data"), 0) ? VEC_NACK_DATA
                                                                           : VEC_NACK_ADDRESS;
}

static void check_bus_address(parser *p, const cJSON *step, const vec_access *access) {
    if (access->bus_address != VEC_ANY && (access->space != LL_SPACE_DIRECT || p->step.channel)) {
        parse_fail(p, json_member(step, "address"),
                   "an access by \"space\" or \"channel\" goes to the chip's address");
    }
}

/* Adds a step with what all accesses have. The caller has checked the keys. */
static vec_access *add_access(parser *p, vec_action action, const cJSON *step) {
    vec_access *access = parse_alloc(p, 1, sizeof *access);
    const cJSON *address = json_member(step, "address");
    access->space = parse_space(p, json_member(step, "space"));
    access->nack = parse_nack(p, json_member(step, "nack"));
    access->bus_address = address ? (int)parse_hex(p, address, UINT8_MAX, 0) : VEC_ANY;
    if (access->bus_address > BUS_ADDRESS_MAX) {
        parse_fail(p, address, "addresses have 7 bits: for %02Xh, write \"%02X\"",
                   access->bus_address, access->bus_address >> 1);
    }
    if (action != VEC_START) {
        check_bus_address(p, step, access);
    }
    parse_add(p, action)->access = access;
    return access;
}

static void check_length(parser *p, const cJSON *node, const vec_access *access, size_t count) {
    if (count > LIMIT_TRANSFER_BYTES) {
        parse_fail(p, node, "%zu bytes are more than the limit of %d for a transfer", count,
                   LIMIT_TRANSFER_BYTES);
    }
    if (access->space != LL_SPACE_DIRECT &&
        access->address + count > ll_model_space_size(parse_model(p), access->space)) {
        parse_fail(p, node, "these words run past the last address");
    }
}

static void set_data(parser *p, const cJSON *node, vec_access *access, vec_values data) {
    access->values = data;
    check_length(p, node, access, data.count);
}

static void need_data(parser *p, const cJSON *node, const vec_access *access) {
    if (access->values.count == 0) {
        parse_fail(p, node, "there is nothing to write");
    }
}

static void set_expected(parser *p, const cJSON *step, const cJSON *count, vec_access *access) {
    const cJSON *until = json_member(step, "until"), *expect = json_member(step, "expect");
    if (until && expect) {
        parse_fail(p, until, "give \"until\" or \"expect\", not both");
    }
    access->polls = until;
    access->values =
        parse_expected(p, until ? until : expect, json_member(step, "mask"), bits_of(p, access));
    size_t expected = access->values.count;
    access->count =
        (size_t)parse_integer(p, count, 1, LIMIT_TRANSFER_BYTES, expected ? (int64_t)expected : 1);
    if (access->count < expected) {
        parse_fail(p, count, "%zu values are expected, but only %zu read", expected, access->count);
    }
    check_length(p, step, access, access->count);
}

static vec_duration parse_interval(parser *p, const cJSON *step, vec_duration otherwise) {
    const cJSON *node = json_member(step, "every");
    vec_duration every = parse_duration(p, node, otherwise);
    if (vec_clocks(every, LL_NTSC) == 0) {
        parse_fail(p, node, "this must be at least one clock");
    }
    return every;
}

/* ---- Registers ---- */

void parse_write(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("write", "data", "space", "address", "nack"))) {
        return;
    }
    vec_access *access = add_access(p, VEC_WRITE, step);
    access->address = parse_register(p, value, NULL, access->space);
    set_data(p, step, access, parse_data(p, json_member(step, "data"), bits_of(p, access)));
    if (access->space != LL_SPACE_DIRECT || p->step.channel) {
        need_data(p, step, access);
    }
}

static bool is_separator(char c) {
    return isspace((unsigned char)c) || c == ',' || c == ';';
}

/* Where the word before an '=' begins. */
static char *address_before(const char *text, char *equals) {
    while (equals > text && isspace((unsigned char)equals[-1])) {
        equals--;
    }
    while (equals > text && !is_separator(equals[-1])) {
        equals--;
    }
    return equals;
}

static void parse_write_list(parser *p, const cJSON *step, const cJSON *node) {
    char *text = io_copy_text(parse_text(p, node, "")), *address = text;
    char *equals = strchr(text, '=');
    if (!equals) {
        parse_fail(p, node, "expected pairs such as \"03=09 0D=47\"");
    }
    while (equals && !p->failed) {
        *equals = '\0';
        char *data = equals + 1;
        equals = strchr(data, '=');
        char *next_address = equals ? address_before(data, equals) : NULL;
        if (next_address == data) {
            parse_fail(p, node, "\"%.40s=\" has no value", io_trim(address));
        } else if (next_address) {
            next_address[-1] = '\0';
        }
        vec_access *access = add_access(p, VEC_WRITE, step);
        if (strchr(address, ':')) {
            access->space = parse_space_name(p, node, io_next_field(&address, ":"));
            check_bus_address(p, step, access);
        }
        access->address = parse_register(p, node, address, access->space);
        set_data(p, node, access, parse_data_text(p, node, data, bits_of(p, access)));
        if (access->values.count == 0) {
            parse_fail(p, node, "\"%.40s=\" has no value", io_trim(address));
        }
        address = next_address;
    }
    free(text);
}

void parse_writes(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("writes", "space", "address", "nack"))) {
        return;
    }
    if (!cJSON_IsArray(value)) {
        parse_write_list(p, step, value);
    }
    for (const cJSON *item = value->child; item && !p->failed; item = item->next) {
        parse_write_list(p, step, item);
    }
}

static void parse_reading(parser *p, const cJSON *step, const cJSON *value, vec_action action) {
    vec_access *access = add_access(p, action, step);
    access->address = parse_register(p, value, NULL, access->space);
    set_expected(p, step, json_member(step, "count"), access);
    access->every =
        parse_interval(p, step, action == VEC_PEEK ? (vec_duration){.lines = 1} : one_ms);
    parse_timeout(p, step, &p->steps.items[p->steps.count - 1]);
    for (const char *const *key = KEYS("every", "timeout", "optional"); *key; key++) {
        if (!access->polls && json_member(step, *key)) {
            parse_fail(p, json_member(step, *key), "this goes with \"until\"");
        }
    }
    if (access->nack != VEC_ACK && access->values.count) {
        parse_fail(p, json_member(step, "nack"), "a read that is refused gives nothing to expect");
    }
}

#define READING_KEYS "count", "expect", "mask", "space", "until", "every", "timeout", "optional"

void parse_read(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("read", READING_KEYS, "address", "nack"))) {
        parse_reading(p, step, value, VEC_READ);
    }
}

void parse_peek(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("peek", READING_KEYS))) {
        parse_reading(p, step, value, VEC_PEEK);
    }
}

void parse_modify(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("modify", "data", "mask", "space", "address"))) {
        return;
    }
    vec_access *access = add_access(p, VEC_MODIFY, step);
    access->address = parse_register(p, value, NULL, access->space);
    const cJSON *data = parse_need(p, step, "data");
    access->values = parse_masked(p, data, parse_need(p, step, "mask"), bits_of(p, access));
    access->count = access->values.count;
    check_length(p, step, access, access->count);
}

void parse_drain(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step,
                         KEYS("drain", "level", "level_mask", "unit", "burst", "every", "for",
                              "expect", "mask", "count"))) {
        return;
    }
    vec_drain *drain = parse_alloc(p, 1, sizeof *drain);
    drain->port = parse_register(p, value, NULL, LL_SPACE_DIRECT);
    drain->level_address = parse_register(p, parse_need(p, step, "level"), NULL, LL_SPACE_DIRECT);
    drain->level_mask = parse_hex(p, json_member(step, "level_mask"), UINT8_MAX, UINT8_MAX);
    drain->unit_bytes = (unsigned)parse_integer(p, json_member(step, "unit"), 1, DRAIN_UNIT_MAX, 1);
    drain->burst_bytes = (unsigned)parse_integer(p, json_member(step, "burst"), 1,
                                                 LIMIT_TRANSFER_BYTES, LIMIT_TRANSFER_BYTES);
    drain->every = parse_interval(p, step, one_ms);
    drain->expect = parse_expected(p, json_member(step, "expect"), json_member(step, "mask"), 8);
    drain->count = parse_range(p, json_member(step, "count"));
    vec_step *added = parse_add(p, VEC_DRAIN);
    added->drain = drain;
    added->duration = parse_duration(p, json_member(step, "for"), (vec_duration){0});
}

/* ---- The parallel host port ---- */

static vec_access *add_host_access(parser *p, vec_action action, const cJSON *step,
                                   const cJSON *port) {
    const ll_model_info *info = ll_model_describe(parse_model(p));
    if (!info->has_host_port) {
        parse_fail(p, port, "the %s has no parallel host port", info->name);
    }
    vec_access *access = add_access(p, action, step);
    access->address = parse_hex(p, port, HOST_PORT_MAX, 0);
    return access;
}

void parse_host_write(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("host_write", "data"))) {
        return;
    }
    vec_access *access = add_host_access(p, VEC_HOST_WRITE, step, value);
    set_data(p, step, access, parse_data(p, parse_need(p, step, "data"), 8));
    need_data(p, step, access);
}

void parse_host_read(parser *p, const cJSON *step, const cJSON *value) {
    if (parse_step_keys(p, step, KEYS("host_read", "count", "expect", "mask"))) {
        set_expected(p, step, json_member(step, "count"),
                     add_host_access(p, VEC_HOST_READ, step, value));
    }
}

/* ---- Bus events ---- */

void parse_start(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("start", "address", "nack"))) {
        return;
    }
    int direction = parse_word(p, value, "direction", KEYS("write", "read"), LL_I2C_WRITE);
    add_access(p, VEC_START, step)->direction = (ll_direction)direction;
}

void parse_send(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("send", "nack"))) {
        return;
    }
    vec_access *access = add_access(p, VEC_SEND, step);
    set_data(p, value, access, parse_data(p, value, 8));
    need_data(p, value, access);
}

void parse_receive(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("receive", "expect", "mask", "more"))) {
        return;
    }
    vec_access *access = add_access(p, VEC_RECEIVE, step);
    set_expected(p, step, value, access);
    access->more = parse_flag(p, json_member(step, "more"), false);
}

void parse_stop(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("stop"))) {
        return;
    }
    if (!cJSON_IsTrue(value)) {
        parse_fail(p, value, "expected true");
    }
    add_access(p, VEC_STOP, step);
}

void parse_bus(parser *p, const cJSON *step, const cJSON *value) {
    if (!parse_step_keys(p, step, KEYS("bus")) ||
        !parse_object(p, value, KEYS("rate", "stretch"), NULL)) {
        return;
    }
    vec_step *added = parse_add(p, VEC_BUS);
    added->bus.rate_hz = (uint32_t)parse_integer(p, json_member(value, "rate"), BUS_RATE_HZ_MIN,
                                                 BUS_RATE_HZ_MAX, BUS_RATE_HZ);
    added->bus.waits_for_stretch =
        parse_word(p, json_member(value, "stretch"), "behaviour", KEYS("ignore", "wait"), 1);
}
