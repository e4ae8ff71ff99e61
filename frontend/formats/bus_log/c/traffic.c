/* From values with roles to entries of the log. */
#include "frontend/formats/bus_log/c/machine.h"

#include "frontend/base/limits.h"
#include "frontend/base/words.h"

/* ---- Roles ---- */

bool c_name_has(const char *name, const char *parts) {
    char part[32];
    for (const char *at = parts + 1; *at; at += strlen(part) + 1) {
        snprintf(part, sizeof part, "%.*s", (int)strcspn(at, " "), at);
        if (strcasestr(name, part)) {
            return true;
        }
    }
    return false;
}

/* An "address" is the device's beside a register, and otherwise the register's. */
static bus_role role_of(const char *name, bool *is_address) {
    static const struct {
        bus_role role;
        const char *parts;
    } hints[] = {
        {BUS_ROLE_MASK, " mask msk "},
        {BUS_ROLE_DELAY, " delay wait sleep "},
        {BUS_ROLE_IGNORED, " retr tries timeout client handle "},
        {BUS_ROLE_COUNT, " len size count cnt "},
        {BUS_ROLE_VALUE, " val dat buf para "},
        {BUS_ROLE_DEVICE, " slave slv dev chip i2c_ad iic_ad i2cad "},
        {BUS_ROLE_REGISTER, " reg sub offset index cmd command "},
        {BUS_ROLE_OPERATION, " token opcode operation "},
    };
    static const char *const words[] = {"r", "v", "d", "on", "enable", "op", "ms", NULL};
    static const bus_role word_roles[] = {BUS_ROLE_REGISTER, BUS_ROLE_VALUE, BUS_ROLE_VALUE,
                                          BUS_ROLE_ON,       BUS_ROLE_ON,    BUS_ROLE_OPERATION,
                                          BUS_ROLE_DELAY};
    for (size_t i = 0; i < IO_COUNT(hints); i++) {
        if (c_name_has(name, hints[i].parts)) {
            return hints[i].role;
        }
    }
    *is_address = c_name_has(name, " addr adr add ");
    const int word = io_find_word(name, words);
    return word < 0 ? BUS_ROLE_UNKNOWN : word_roles[word];
}

bool c_roles_by_name(const char *const *names, size_t count, bus_role *roles) {
    bool is_address[C_ARGUMENTS_MAX] = {false};
    size_t counts[BUS_ROLES] = {0};
    for (size_t i = 0; i < count; i++) {
        roles[i] = role_of(names[i] ? names[i] : "", &is_address[i]);
        counts[roles[i]]++;
    }
    for (size_t i = count; i-- > 0;) {
        if (is_address[i]) {
            roles[i] = counts[BUS_ROLE_REGISTER] ? BUS_ROLE_DEVICE : BUS_ROLE_REGISTER;
            counts[roles[i]]++;
        }
    }
    return counts[BUS_ROLE_REGISTER] == 1 && counts[BUS_ROLE_VALUE] <= 1;
}

bool c_roles_by_flag(const c_machine *m, size_t count, bus_role *roles) {
    const bus_reading *reading = &m->parser->reading;
    if (reading->column_count != count) {
        return false;
    }
    memcpy(roles, reading->columns, count * sizeof *roles);
    return true;
}

c_access c_access_of(const c_token *at, const c_value *values, const bus_role *roles,
                     size_t count) {
    c_access access = {at};
    for (size_t i = 0; i < count; i++) {
        /* A handle takes no number's place. */
        const bool is_handle = values[i].kind != C_INTEGER &&
                               (roles[i] == BUS_ROLE_DEVICE || roles[i] == BUS_ROLE_UNKNOWN);
        if (!is_handle) {
            access.has[roles[i]] = true;
            access.of[roles[i]] = values[i];
        }
    }
    return access;
}

unsigned c_chip_address_bits(const c_machine *m, c_value value) {
    return value.kind == C_INTEGER ? bus_chip_address_bits(m->parser, value.number) : 0;
}

/* ---- Messages ---- */

static uint8_t address_of(const c_machine *m, const c_access *access) {
    if (!access->has[BUS_ROLE_DEVICE]) {
        return BUS_ANY_ADDRESS;
    }
    const int64_t number = access->of[BUS_ROLE_DEVICE].number;
    unsigned bits =
        access->address_bits ? access->address_bits : bus_chip_address_bits(m->parser, number);
    bits = bits ? bits : number > 0x7F ? 8 : 7;
    return (uint8_t)((bits == 8 ? number >> 1 : number) & 0x7F);
}

bus_entry *c_begin_message(c_machine *m, const c_access *access, bus_action action) {
    m->parser->line = access->at->line;
    bus_entry *entry = bus_add(m->parser, action, address_of(m, access));
    entry->follows = m->transfer.holds_bus && action != BUS_SLEEP;
    m->transfer = (c_transfer){0};
    return entry;
}

static void refuse(c_machine *m, const c_token *at, c_value value) {
    if (value.kind == C_INTEGER) {
        c_fail(m, at, "0x%jX is not a byte", (uintmax_t)value.number);
    } else {
        c_fail_unknown(m, at, value, false);
    }
}

void c_send_byte(c_machine *m, const c_token *at, c_value byte) {
    if (byte.kind != C_INTEGER || byte.number < -UINT8_MAX - 1 || byte.number > UINT8_MAX) {
        refuse(m, at, byte);
    } else if (c_step(m) && !bus_add_byte(m->parser, (uint8_t)byte.number)) {
        c_fail(m, at, "a transfer may have %d bytes at most", LIMIT_TRANSFER_BYTES);
    }
}

void c_send_bytes(c_machine *m, const c_token *at, c_value buffer, c_value count) {
    if (count.kind != C_INTEGER || !buffer.object) {
        refuse(m, at, buffer.object ? count : buffer);
    }
    for (int64_t i = 0; i < count.number && c_step(m); i++) {
        const c_cell *cell = c_cell_at(buffer, i);
        if (cell) {
            c_send_byte(m, at, cell->value);
        } else {
            c_fail(m, at, "this sends more bytes than its buffer has");
        }
    }
}

/* Whether the value came from this register, which has not been written since. */
static bool is_read_back(const c_machine *m, c_value value, c_value subaddress) {
    const bus_log *log = m->parser->log;
    if (value.kind != C_READ_BACK || subaddress.kind != C_INTEGER ||
        value.read_entry >= log->entries.count || value.read_entry == 0) {
        return false;
    }
    const bus_entry *asking = &log->entries.items[value.read_entry - 1];
    bool is = asking->action == BUS_WRITE && asking->count == 1 &&
              *bus_entry_bytes(log, asking) == subaddress.number;
    for (size_t i = value.read_entry + 1; is && i < log->entries.count; i++) {
        const bus_entry *later = &log->entries.items[i];
        is = later->action == BUS_READ || later->count < 2 ||
             *bus_entry_bytes(log, later) != subaddress.number;
    }
    return is;
}

void c_send_access(c_machine *m, const c_access *access) {
    const c_token *at = access->at;
    const c_value subaddress = access->of[BUS_ROLE_REGISTER], count = access->of[BUS_ROLE_COUNT];
    c_value value = access->of[BUS_ROLE_VALUE], mask = access->of[BUS_ROLE_MASK];
    bool is_masked = access->has[BUS_ROLE_MASK];
    if (value.object && count.kind == C_INTEGER && count.number == 1 && c_cell_at(value, 0)) {
        value = c_cell_at(value, 0)->value;
    }
    if (access->has[BUS_ROLE_ON]) {
        value = access->of[BUS_ROLE_ON];
        value.number = value.number ? UINT8_MAX : 0;
    }
    if (!is_masked && access->has[BUS_ROLE_REGISTER] && is_read_back(m, value, subaddress)) {
        mask = c_integer((uint8_t)~value.keep, NULL);
        value = c_integer(value.number, NULL);
        is_masked = true;
    }
    c_begin_message(m, access, is_masked ? BUS_MODIFY : BUS_WRITE);
    if (access->has[BUS_ROLE_REGISTER]) {
        c_send_byte(m, at, subaddress);
    }
    if (is_masked) {
        c_send_byte(m, at, mask);
    }
    if (value.object && !is_masked) {
        c_send_bytes(m, at, value, count);
    } else {
        c_send_byte(m, at, value);
    }
    if (access->has[BUS_ROLE_DELAY] && access->of[BUS_ROLE_DELAY].number != 0) {
        c_sleep(m, at, access->of[BUS_ROLE_DELAY], 1e-3);
    }
}

c_value c_read_access(c_machine *m, const c_access *access, size_t count) {
    const c_value subaddress = access->of[BUS_ROLE_REGISTER];
    if ((access->has[BUS_ROLE_REGISTER] &&
         (subaddress.kind != C_INTEGER || (uint64_t)subaddress.number > UINT8_MAX)) ||
        count == 0 || count > LIMIT_TRANSFER_BYTES) {
        c_skip(m, access->at, false, "a read whose register or length is not known");
        return (c_value){C_UNKNOWN, true, .token = access->at};
    }
    if (access->has[BUS_ROLE_REGISTER]) {
        c_begin_message(m, access, BUS_WRITE);
        c_send_byte(m, access->at, subaddress);
        m->transfer.holds_bus = true;
    }
    c_begin_message(m, access, BUS_READ)->count = count;
    return (c_value){C_READ_BACK, true, UINT8_MAX, .read_entry = m->parser->log->entries.count - 1,
                     .token = access->at};
}

void c_sleep(c_machine *m, const c_token *at, c_value amount, double unit_seconds) {
    const bool is_fraction =
        amount.kind == C_UNKNOWN && amount.token && amount.token->kind == C_NUMBER;
    if (m->transfer.is_open || m->transfer.awaits_address) {
        return; /* the time between the bits of a transfer */
    }
    if (!is_fraction && (amount.kind != C_INTEGER || amount.number < 0)) {
        c_skip(m, at, false, "a delay whose length is not known");
        return;
    }
    c_begin_message(m, &(c_access){at}, BUS_SLEEP)->seconds =
        unit_seconds * (is_fraction ? strtod(amount.token->text, NULL) : (double)amount.number);
}
