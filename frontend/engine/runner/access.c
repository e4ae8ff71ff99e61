/* Steps that reach registers: over I2C, over a host port, or by peeking. */
#include "frontend/engine/runner/internal.h"

#include "frontend/engine/runner/words.h"

#include <inttypes.h>

enum { DRAINED_KEPT = 1 << 20, REGISTER_TEXT_BYTES = 400 };

ll_location run_locate(const ll_chip *chip, ll_space space, unsigned address) {
    return space == LL_SPACE_DIRECT ? ll_locate(chip, (uint8_t)address)
                                    : (ll_location){space, address};
}

static uint8_t bus_address(const runner *run, const vec_step *step, const vec_access *access) {
    return access->bus_address == VEC_ANY ? ll_chip_address(run_chip(run, step))
                                          : (uint8_t)access->bus_address;
}

static bool by_address(const vec_step *step) {
    return step->access->space != LL_SPACE_DIRECT || step->channel;
}

/* The address after this one in a burst. */
static unsigned next_address(const ll_model *model, ll_space space, unsigned address) {
    ll_register reg = {.size = sizeof reg};
    if (ll_model_register(model, space, address, &reg) && reg.is_port) {
        return address;
    }
    return space == LL_SPACE_DIRECT ? (uint8_t)(address + 1) : address + 1;
}

/* ---- Moving values ---- */

static ll_result write_burst(runner *run, const vec_step *step, const uint16_t *values,
                             size_t count) {
    uint8_t *bytes = io_alloc(count + 1, 1);
    bytes[0] = (uint8_t)step->access->address;
    for (size_t i = 0; i < count; i++) {
        bytes[i + 1] = (uint8_t)values[i];
    }
    ll_result result = ll_i2c_transfer(run->board, bus_address(run, step, step->access), bytes,
                                       count + 1, NULL, 0);
    free(bytes);
    return result;
}

static ll_result read_burst(runner *run, uint8_t device, unsigned subaddress, uint16_t *values,
                            size_t count) {
    uint8_t *bytes = io_alloc(count, 1);
    ll_result result = ll_i2c_read(run->board, device, (uint8_t)subaddress, bytes, count);
    for (size_t i = 0; i < count; i++) {
        values[i] = bytes[i];
    }
    free(bytes);
    return result;
}

static ll_result write_values(runner *run, const vec_step *step, const uint16_t *values,
                              size_t count) {
    const vec_access *access = step->access;
    if ((step->action == VEC_WRITE || step->action == VEC_MODIFY) && !by_address(step)) {
        return write_burst(run, step, values, count);
    }
    ll_chip *chip = run_chip(run, step);
    ll_result result = LL_OK;
    unsigned address = access->address;
    for (size_t i = 0; i < count && (result == LL_OK || step->action == VEC_SEND); i++) {
        if (step->action == VEC_SEND) {
            result = ll_i2c_send(run->board, (uint8_t)values[i]) ? result : LL_NACK_DATA;
        } else if (step->action == VEC_HOST_WRITE) {
            result = ll_host_port_write(chip, address, (uint8_t)values[i]);
        } else {
            result = ll_write_register(chip, step->channel, access->space, address, values[i]);
            address = next_address(ll_chip_model(chip), access->space, address);
        }
    }
    return result;
}

static ll_result read_values(runner *run, const vec_step *step, uint16_t *values) {
    const vec_access *access = step->access;
    if ((step->action == VEC_READ || step->action == VEC_MODIFY) && !by_address(step)) {
        return read_burst(run, bus_address(run, step, access), access->address, values,
                          access->count);
    }
    ll_chip *chip = run_chip(run, step);
    ll_result result = LL_OK;
    unsigned address = access->address;
    for (size_t i = 0; i < access->count && result == LL_OK; i++) {
        if (step->action == VEC_RECEIVE) {
            values[i] = ll_i2c_receive(run->board, access->more || i + 1 < access->count);
        } else if (step->action == VEC_HOST_READ) {
            uint8_t byte = 0;
            result = ll_host_port_read(chip, access->address, &byte);
            values[i] = byte;
        } else if (step->action == VEC_PEEK) {
            const ll_location at = run_locate(chip, access->space, address);
            values[i] = ll_peek_register(chip, run_channel(step), at.space, at.address);
        } else {
            result = ll_read_register(chip, step->channel, access->space, address, &values[i]);
        }
        address = next_address(ll_chip_model(chip), access->space, address);
    }
    return result;
}

/* ---- Judging ---- */

static void judge_answer(runner *run, const vec_step *step, const vec_access *access,
                         ll_result result) {
    static const char *const wanted[] = {
        [VEC_ACK] = "an acknowledge",
        [VEC_NACK_ANY] = "a NACK",
        [VEC_NACK_ADDRESS] = "a NACK of the address",
        [VEC_NACK_DATA] = "a NACK of data",
    };
    vec_nack got = result == LL_NACK_ADDRESS ? VEC_NACK_ADDRESS
                   : result == LL_NACK_DATA  ? VEC_NACK_DATA
                                             : VEC_ACK;
    run->at.expectations += access->nack != VEC_ACK;
    if (got == VEC_ACK && result != LL_OK) {
        run_fail(run, step, NULL, "the access failed: %s", ll_result_text(result));
    } else if (got != access->nack && (access->nack != VEC_NACK_ANY || got == VEC_ACK)) {
        run_fail(run, step, NULL, "I2C address %02Xh: wanted %s, got %s",
                 bus_address(run, step, access), wanted[access->nack], wanted[got]);
    }
}

/* Names the fields in which one value of a burst differs. */
static void add_fields(io_buffer *text, const ll_chip *chip, const vec_access *access, size_t index,
                       uint16_t got) {
    const ll_model *model = ll_chip_model(chip);
    unsigned address = access->address;
    for (size_t i = 0; i < index; i++) {
        address = next_address(model, access->space, address);
    }
    const ll_location at = run_locate(chip, access->space, address);
    ll_register reg = {.size = sizeof reg};
    if (!ll_model_register(model, at.space, at.address, &reg)) {
        io_buffer_print(text, "\n%02Xh is a reserved address", address);
        return;
    }
    uint16_t mask = access->values.masks[index];
    uint16_t wanted = (uint16_t)((access->values.items[index] & mask) | (got & ~mask));
    ll_field field = {.size = sizeof field};
    for (size_t i = 0; ll_model_field(model, at.space, at.address, i, &field); i++) {
        if (!((unsigned)(wanted ^ got) >> field.shift & ((1U << field.bits) - 1))) {
            continue;
        }
        char wanted_text[REGISTER_TEXT_BYTES], got_text[REGISTER_TEXT_BYTES];
        ll_field_text(&field, wanted, wanted_text, sizeof wanted_text);
        ll_field_text(&field, got, got_text, sizeof got_text);
        io_buffer_print(text, "\n%02Xh (%s) %s: wanted %s, got %s", address, reg.name, field.name,
                        wanted_text, got_text);
    }
    if ((wanted ^ got) & reg.reserved_bits) {
        io_buffer_print(text, "\n%02Xh (%s) differs in reserved bits", address, reg.name);
    }
}

static void add_difference(io_buffer *text, vec_values wanted, vec_values got, size_t index,
                           unsigned bits) {
    io_buffer_print(text, "wanted ");
    words_values(text, wanted, index, bits);
    if (wanted.masks[index] != (1U << bits) - 1 && wanted.masks[index]) {
        io_buffer_print(text, " under mask %0*X", (int)bits / 4, wanted.masks[index]);
    }
    io_buffer_print(text, ", got ");
    words_values(text, got, index, bits);
    if (wanted.count > 1) {
        io_buffer_print(text, "; the first difference is at offset %zu", index);
    }
}

static void judge_values(runner *run, const vec_step *step, const uint16_t *got) {
    const vec_access *access = step->access;
    size_t index = values_differ(access->values, got, access->count);
    run->at.expectations += access->values.count > 0;
    if (index == SIZE_MAX || step->optional) {
        return;
    }
    io_buffer text = {0};
    io_buffer_print(&text, "%s", access->polls ? "timed out: " : "");
    add_difference(&text, access->values, (vec_values){access->count, got, NULL}, index,
                   vec_value_bits(ll_chip_model(run_chip(run, step)), access->space));
    if ((step->action == VEC_READ || step->action == VEC_PEEK) && access->bus_address == VEC_ANY) {
        add_fields(&text, run_chip(run, step), access, index, got[index]);
    }
    run_fail(run, step, NULL, "%s", text.data);
    io_buffer_free(&text);
}

static void announce_read(runner *run, const vec_step *step, const uint16_t *values, size_t count) {
    run_read read = {step, run_status(run, step).place, values, count};
    RUN_CALL_HOOKS(run, read, &read);
}

/* ---- Steps ---- */

/* Sets the time of the next look. False if there is none before the step's end. */
static bool sleep_for(runner *run, vec_duration every) {
    run_walk *at = &run->at.walk;
    uint64_t next = run_now(run) + runner_clocks(run, every);
    at->poll_clock = next < at->end_clock ? next : at->end_clock;
    return run_now(run) < at->end_clock;
}

static bool work_read(runner *run, const vec_step *step, uint64_t limit) {
    const vec_access *access = step->access;
    uint16_t *got = io_alloc(access->count, sizeof *got);
    bool done = false;
    while (!done && run_until(run, run->at.walk.poll_clock, limit)) {
        ll_result result = read_values(run, step, got);
        bool holds =
            result == LL_OK && values_differ(access->values, got, access->count) == SIZE_MAX;
        done = holds || !access->polls || !sleep_for(run, access->every);
        if (!done) {
            continue;
        }
        announce_read(run, step, got, result == LL_OK ? access->count : 0);
        if (!step->optional) {
            judge_answer(run, step, access, result);
        }
        if (result == LL_OK) {
            judge_values(run, step, got);
        }
    }
    free(got);
    return done;
}

static ll_result modify(runner *run, const vec_step *step) {
    vec_values change = step->access->values;
    uint16_t *values = io_alloc(change.count, sizeof *values);
    ll_result result = read_values(run, step, values);
    for (size_t i = 0; i < change.count; i++) {
        values[i] =
            (uint16_t)((values[i] & ~change.masks[i]) | (change.items[i] & change.masks[i]));
    }
    if (result == LL_OK) {
        result = write_values(run, step, values, change.count);
    }
    free(values);
    return result;
}

bool work_access(runner *run, const vec_step *step, uint64_t limit) {
    const vec_access *access = step->access;
    ll_result result = LL_OK;
    switch (step->action) {
    case VEC_WRITE:
    case VEC_HOST_WRITE:
    case VEC_SEND:
        result = write_values(run, step, access->values.items, access->values.count);
        break;
    case VEC_MODIFY:
        result = modify(run, step);
        break;
    case VEC_START:
        if (!ll_i2c_start(run->board, bus_address(run, step, access), access->direction)) {
            result = LL_NACK_ADDRESS;
        }
        break;
    case VEC_STOP:
        ll_i2c_stop(run->board);
        break;
    default:
        return work_read(run, step, limit);
    }
    judge_answer(run, step, access, result);
    return true;
}

static ll_result drain_once(runner *run, const vec_step *step) {
    const vec_drain *drain = step->drain;
    ll_chip *chip = run_chip(run, step);
    uint16_t level = 0;
    ll_result result =
        ll_read_register(chip, step->channel, LL_SPACE_DIRECT, drain->level_address, &level);
    unsigned lowest_bit = drain->level_mask & -drain->level_mask;
    size_t left = lowest_bit ? (level & drain->level_mask) / lowest_bit * drain->unit_bytes : 0;
    uint16_t *values = io_alloc(left + 1, sizeof *values);
    while (result == LL_OK && left > 0) {
        size_t count = left < drain->burst_bytes ? left : drain->burst_bytes;
        result = read_burst(run, ll_chip_address(chip), drain->port, values, count);
        for (size_t i = 0; i < count && result == LL_OK; i++) {
            if (run->drained.count++ < DRAINED_KEPT) {
                *IO_PUSH(&run->drained.first) = values[i];
            }
        }
        left -= count;
    }
    free(values);
    return result;
}

static void judge_drain(runner *run, const vec_step *step) {
    const vec_drain *drain = step->drain;
    vec_values got = {run->drained.first.count, run->drained.first.items, NULL};
    announce_read(run, step, got.items, got.count);
    run->at.expectations += drain->expect.count || drain->count.given;
    size_t index = values_differ(drain->expect, got.items, got.count);
    io_buffer text = {0};
    if (!vec_within(drain->count, run->drained.count)) {
        words_range(&text, drain->count);
        run_fail(run, step, NULL, "wanted %s bytes, got %" PRIu64, text.data, run->drained.count);
    } else if (index != SIZE_MAX) {
        add_difference(&text, drain->expect, got, index, 8);
        run_fail(run, step, NULL, "%s, of %" PRIu64 " bytes", text.data, run->drained.count);
    }
    io_buffer_free(&text);
}

bool work_drain(runner *run, const vec_step *step, uint64_t limit) {
    if (run_now(run) == run->at.walk.begin_clock) {
        run->drained.count = run->drained.first.count = 0;
    }
    ll_result result;
    do {
        if (!run_until(run, run->at.walk.poll_clock, limit)) {
            return false;
        }
        result = drain_once(run, step);
    } while (result == LL_OK && sleep_for(run, step->drain->every));
    judge_answer(run, step, &(vec_access){.bus_address = VEC_ANY}, result);
    judge_drain(run, step);
    return true;
}
