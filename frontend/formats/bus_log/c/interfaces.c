/* The I2C functions of vendors and of Linux, and those of a master that is written by hand. */
#include "frontend/formats/bus_log/c/machine.h"

#include "frontend/base/words.h"

/* A letter for each argument: d or D a device address of 7 or 8 bits, r the register, v the value
 * or a buffer, m a mask, n a count. */
static const struct {
    const char *name, *arguments;
    enum { WRITES, WRITES_AND_COUNTS, READS } kind;
} interfaces[] = {
    {"regmap_write", "-rv", WRITES},
    {"regmap_update_bits", "-rmv", WRITES},
    {"regmap_write_bits", "-rmv", WRITES},
    {"regmap_bulk_write", "-rvn", WRITES},
    {"regmap_read", "-rv", READS},
    {"i2c_smbus_write_byte_data", "-rv", WRITES},
    {"i2c_smbus_write_i2c_block_data", "-rnv", WRITES},
    {"i2c_smbus_read_byte_data", "-r", READS},
    {"i2c_master_send", "-vn", WRITES_AND_COUNTS},
    {"i2c_master_recv", "-vn", READS},
    {"HAL_I2C_Mem_Write", "-Dr-vn-", WRITES},
    {"HAL_I2C_Mem_Read", "-Dr-vn-", READS},
    {"HAL_I2C_Master_Transmit", "-Dvn-", WRITES},
    {"HAL_I2C_Master_Receive", "-Dvn-", READS},
    {"i2c_master_write_to_device", "-dvn-", WRITES},
    {"i2c_master_read_from_device", "-dvn-", READS},
    {"i2c_master_transmit", "-vn-", WRITES},
    {"i2c_write_blocking", "-dvn-", WRITES_AND_COUNTS},
    {"i2c_read_blocking", "-dvn-", READS},
    {"i2c_reg_write_byte", "-drv", WRITES},
    {"wiringPiI2CWriteReg8", "-rv", WRITES},
    {"wiringPiI2CReadReg8", "-r", READS},
    {"write_byte_data", "drv", WRITES},
    {"read_byte_data", "dr", READS},
};

static c_access access_by_letters(const c_call *call, const char *letters) {
    bus_role roles[C_ARGUMENTS_MAX];
    for (size_t i = 0; i < call->count; i++) {
        const char letter = letters[i];
        roles[i] = letter == 'd' || letter == 'D' ? BUS_ROLE_DEVICE
                   : letter == 'r'                ? BUS_ROLE_REGISTER
                   : letter == 'v'                ? BUS_ROLE_VALUE
                   : letter == 'm'                ? BUS_ROLE_MASK
                   : letter == 'n'                ? BUS_ROLE_COUNT
                                                  : BUS_ROLE_IGNORED;
    }
    c_access access = c_access_of(call->name, call->arguments, roles, call->count);
    access.address_bits = strchr(letters, 'D') ? 8 : 7;
    return access;
}

/* ---- Arduino's Wire ---- */

static c_access device_access(const c_call *call, c_value address, unsigned bits) {
    c_access access = c_access_of(call->name, &address, (const bus_role[]){BUS_ROLE_DEVICE}, 1);
    access.address_bits = bits;
    return access;
}

static bool call_wire(c_machine *m, const c_call *call, c_value *result) {
    const c_value *given = call->arguments;
    const c_access access = device_access(call, given[0], 7);
    *result = c_integer(0, NULL);
    if (c_is(call->name, "beginTransmission") && call->count == 1) {
        c_begin_message(m, &access, BUS_WRITE);
        m->transfer.is_open = true;
    } else if (c_is_among(call->name, " write send ") && m->transfer.is_open && call->count > 0 &&
               !c_name_has(call->receiver->text, " serial ")) {
        call->count == 1 ? c_send_byte(m, call->name, given[0])
                         : c_send_bytes(m, call->name, given[0], given[1]);
        *result = call->count == 1 ? c_integer(1, NULL) : given[1];
    } else if (c_is(call->name, "endTransmission")) {
        m->transfer = (c_transfer){.holds_bus = call->count == 1 && given[0].kind == C_INTEGER &&
                                                !given[0].number};
    } else if (c_is(call->name, "requestFrom") && call->count >= 2) {
        const c_value first =
            c_read_access(m, &access, given[1].kind == C_INTEGER ? (size_t)given[1].number : 0);
        m->transfer.unread = first.kind == C_READ_BACK ? (size_t)given[1].number : 0;
        m->transfer.read_entry = first.read_entry;
        *result = given[1];
    } else if (c_is(call->name, "available") && m->transfer.unread > 0) {
        *result = c_integer((int64_t)m->transfer.unread, NULL);
    } else if (c_is_among(call->name, " read receive ") && m->transfer.unread > 0) {
        *result = (c_value){m->transfer.read_entry ? C_READ_BACK : C_UNKNOWN, true, UINT8_MAX,
                            .read_entry = m->transfer.read_entry, .token = call->name};
        m->transfer.unread--;
        m->transfer.read_entry = 0;
    } else if (c_is(call->name, "write") && c_name_has(call->receiver->text, " wire ")) {
        c_fail(m, call->name, "this write has no beginTransmission() before it");
    } else {
        return false;
    }
    return true;
}

bool c_call_known_interface(c_machine *m, const c_call *call, c_value *result) {
    if (call->receiver && call_wire(m, call, result)) {
        return true;
    }
    for (size_t i = 0; i < IO_COUNT(interfaces); i++) {
        if (!c_is(call->name, interfaces[i].name) ||
            call->count != strlen(interfaces[i].arguments)) {
            continue;
        }
        const c_access access = access_by_letters(call, interfaces[i].arguments);
        const c_value count =
            access.has[BUS_ROLE_COUNT] ? access.of[BUS_ROLE_COUNT] : c_integer(1, NULL);
        *result = interfaces[i].kind == WRITES_AND_COUNTS ? count : c_integer(0, NULL);
        if (interfaces[i].kind != READS) {
            c_send_access(m, &access);
            return true;
        }
        const c_value first =
            c_read_access(m, &access, count.kind == C_INTEGER ? (size_t)count.number : 0);
        c_forget(m, access.of[BUS_ROLE_VALUE], call->name);
        c_store(m, c_cell_at(access.of[BUS_ROLE_VALUE], 0), first);
        *result =
            access.has[BUS_ROLE_VALUE] ? (c_value){C_STATUS, true, .token = call->name} : first;
        return true;
    }
    return false;
}

/* ---- A transfer made of a start, bytes and a stop ---- */

static void send_event_byte(c_machine *m, const c_call *call, c_value byte) {
    if (!m->transfer.awaits_address) {
        c_send_byte(m, call->name, byte);
        return;
    }
    if (byte.kind != C_INTEGER) {
        c_fail(m, call->name, "the address \"%s\" is not known; give -D NAME=VALUE",
               c_spelling(byte));
    }
    const c_access access = device_access(call, byte, 8);
    c_begin_message(m, &access, byte.number & 1 ? BUS_READ : BUS_WRITE)->count =
        (size_t)(byte.number & 1);
    m->transfer.is_open = !(byte.number & 1);
}

bool c_call_bus_event(c_machine *m, const c_call *call, c_value *result) {
    const char *name = call->name->text;
    /* ESP-IDF's functions take the list of commands first. */
    const size_t first = io_starts_with(name, "i2c_master_") && call->count > 0 &&
                         call->arguments[0].kind != C_INTEGER;
    const size_t count = call->count - first;
    const bool is_under_way = m->transfer.is_open || m->transfer.awaits_address;
    if (!c_name_has(name, " i2c iic sccb twi ")) {
        return false;
    }
    if (io_ends_with(name, "start") && count <= 1) {
        m->transfer = (c_transfer){.awaits_address = true, .holds_bus = m->transfer.is_open};
        if (count == 1 && call->arguments[first].kind == C_INTEGER) {
            send_event_byte(m, call, call->arguments[first]);
        }
    } else if (io_ends_with(name, "stop") && count <= 1) {
        m->transfer = (c_transfer){0};
    } else if (first && m->transfer.is_open && count == 3 && c_is(call->name, "i2c_master_write")) {
        c_send_bytes(m, call->name, call->arguments[1], call->arguments[2]);
    } else if (is_under_way && count == 1 + first && c_name_has(name, " write send wr tx put ") &&
               !c_name_has(name, " ack bit ")) {
        send_event_byte(m, call, call->arguments[first]);
    } else {
        return false;
    }
    *result = (c_value){C_STATUS, true, .token = call->name};
    return true;
}
