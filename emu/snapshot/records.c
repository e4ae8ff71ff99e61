#include "emu/snapshot/records.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { COUNT_BYTES = 4, RECORDS_MAX = 65536 };

typedef struct record {
    const uint8_t *name;
    size_t name_length, width, count;
    const uint8_t *values;
} record;

void ll_pack_bytes(ll_packer *packer, const void *bytes, size_t count) {
    if (count != 0 && packer->length + count <= packer->capacity) {
        memcpy(packer->bytes + packer->length, bytes, count);
    }
    packer->length += count;
}

void ll_pack_integer(ll_packer *packer, uint64_t value, size_t width) {
    for (size_t i = 0; i < width && packer->length + i < packer->capacity; i++) {
        packer->bytes[packer->length + i] = (uint8_t)(value >> 8 * i);
    }
    packer->length += width;
}

const uint8_t *ll_unpack_bytes(ll_unpacker *unpacker, uint64_t count) {
    if (count > (uint64_t)(unpacker->end - unpacker->next)) {
        unpacker->overran = true;
        return NULL;
    }
    unpacker->next += count;
    return unpacker->next - count;
}

static uint64_t little_endian(const uint8_t *bytes, size_t width) {
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value |= (uint64_t)bytes[i] << 8 * i;
    }
    return value;
}

uint64_t ll_unpack_integer(ll_unpacker *unpacker, size_t width) {
    const uint8_t *bytes = ll_unpack_bytes(unpacker, width);
    return bytes ? little_endian(bytes, width) : 0;
}

static bool next_record(ll_unpacker *records, record *out) {
    out->name_length = (size_t)ll_unpack_integer(records, 1);
    out->name = ll_unpack_bytes(records, out->name_length);
    out->width = (size_t)ll_unpack_integer(records, 1);
    out->count = (size_t)ll_unpack_integer(records, COUNT_BYTES);
    out->values = ll_unpack_bytes(records, (uint64_t)out->width * out->count);
    return !records->overran && out->name && out->width >= 1 && out->width <= 8;
}

bool ll_records_count(ll_unpacker records, size_t *count) {
    record ignored;
    for (*count = 0; records.next != records.end; (*count)++) {
        if (*count == RECORDS_MAX || !next_record(&records, &ignored)) {
            return false;
        }
    }
    return true;
}

static bool find_record(ll_state *state, const char *name, record *out) {
    const size_t length = strlen(name);
    ll_unpacker records = {state->cursor, state->records.end, false};
    do {
        if (records.next == records.end) {
            records.next = state->records.next;
            continue;
        }
        if (!next_record(&records, out)) {
            return false;
        }
        if (out->name_length == length && memcmp(out->name, name, length) == 0) {
            state->cursor = records.next;
            state->found++;
            return true;
        }
    } while (records.next != state->cursor);
    return false;
}

void ll_state_enter(ll_state *state, const char *name, unsigned index) {
    assert(state->depth < LL_STATE_DEPTH_MAX);
    const size_t length = strlen(state->path);
    state->path_lengths[state->depth++] = length;
    (void)snprintf(state->path + length, sizeof state->path - length, "%s%u/", name, index);
}

void ll_state_leave(ll_state *state) {
    state->path[state->path_lengths[--state->depth]] = '\0';
}

static uint64_t get_member(const uint8_t *member, size_t width) {
    uint16_t narrow = 0;
    uint32_t middle = 0;
    uint64_t wide = 0;
    switch (width) {
    case sizeof narrow:
        memcpy(&narrow, member, width);
        return narrow;
    case sizeof middle:
        memcpy(&middle, member, width);
        return middle;
    case sizeof wide:
        memcpy(&wide, member, width);
        return wide;
    default:
        return *member;
    }
}

static void set_member(uint8_t *member, size_t width, uint64_t value) {
    const uint16_t narrow = (uint16_t)value;
    const uint32_t middle = (uint32_t)value;
    switch (width) {
    case sizeof narrow:
        memcpy(member, &narrow, width);
        break;
    case sizeof middle:
        memcpy(member, &middle, width);
        break;
    case sizeof value:
        memcpy(member, &value, width);
        break;
    default:
        *member = (uint8_t)value;
    }
}

/* What a value may be, and what it is when a snapshot lacks it. */
typedef struct bounds {
    int64_t least;
    uint64_t most, absent;
} bounds;

static uint64_t stored_value(const record *stored, size_t index, bounds allowed) {
    if (index >= stored->count) {
        return allowed.absent;
    }
    const uint64_t value = little_endian(stored->values + index * stored->width, stored->width);
    const uint64_t sign = UINT64_C(1) << (8 * stored->width - 1);
    return allowed.least < 0 ? (value ^ sign) - sign : value;
}

static bool is_within(uint64_t value, int64_t least, uint64_t most) {
    const bool is_negative = least < 0 && value >> 63 != 0;
    return is_negative ? value >= (uint64_t)least
                       : value <= most && (least < 0 || value >= (uint64_t)least);
}

/* Returns the first value, as the snapshot has it. */
static uint64_t list_integers(ll_state *state, const char *name, uint8_t *values, size_t width,
                              size_t count, bounds allowed) {
    char full_name[LL_RECORD_NAME_MAX + 1];
    const size_t length = (size_t)snprintf(full_name, sizeof full_name, "%s%s", state->path, name);
    assert(length < sizeof full_name);
    if (state->mode == LL_STATE_SAVE) {
        ll_pack_integer(state->packer, length, 1);
        ll_pack_bytes(state->packer, full_name, length);
        ll_pack_integer(state->packer, width, 1);
        ll_pack_integer(state->packer, count, COUNT_BYTES);
        for (size_t i = 0; i < count; i++) {
            ll_pack_integer(state->packer, get_member(values + i * width, width), width);
        }
        return count != 0 ? get_member(values, width) : 0;
    }
    record stored;
    if (!find_record(state, full_name, &stored)) {
        stored = (record){0};
    }
    state->is_damaged |= stored.count > count;
    for (size_t i = 0; i < count; i++) {
        const uint64_t value = stored_value(&stored, i, allowed);
        state->is_damaged |= !is_within(value, allowed.least, allowed.most);
        if (state->mode == LL_STATE_RESTORE) {
            set_member(values + i * width, width, value);
        }
    }
    return stored_value(&stored, 0, allowed);
}

void ll_state_integers(ll_state *state, const char *name, void *values, size_t width, size_t count,
                       int64_t least, uint64_t most) {
    (void)list_integers(state, name, values, width, count, (bounds){least, most, 0});
}

bool ll_state_former(ll_state *state, const char *name, void *values, size_t width, size_t count) {
    const size_t found = state->found;
    if (state->mode != LL_STATE_SAVE) {
        ll_state_integers(state, name, values, width, count, 0, UINT64_MAX);
    }
    return state->mode == LL_STATE_RESTORE && state->found != found;
}

void ll_state_parameter(ll_state *state, const ll_parameter *parameter, int32_t *value) {
    const bounds allowed = {parameter->least, (uint64_t)parameter->most,
                            (uint64_t)parameter->initial};
    (void)list_integers(state, parameter->name, (uint8_t *)value, sizeof *value, 1, allowed);
}

bool ll_state_optional(ll_state *state, const char *name, bool *in_use) {
    return list_integers(state, name, (uint8_t *)in_use, sizeof *in_use, 1, (bounds){0, 1, 0}) != 0;
}
