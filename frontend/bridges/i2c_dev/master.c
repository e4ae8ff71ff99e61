/* Error numbers are those of the kernel's Documentation/i2c/fault-codes.rst, and where that leaves
 * a choice, those of its bit-banging master. */
#include "frontend/bridges/i2c_dev/master.h"

#include <linelock/probe.h>

#include <errno.h>
#include <string.h>

/* ---- I2C ---- */

static bool clock_is_held(const ll_board *bus) {
    const ll_chip *chip;
    for (size_t i = 0; (chip = ll_board_chip(bus, i)); i++) {
        if (ll_next_pins(chip, 1) & LL_HOLDS_SCL) {
            return true;
        }
    }
    return false;
}

/* Without a time-out, the library's own master does the waiting. */
static int wait_for_clock(const bus_master *master) {
    enum { POLL_CLOCKS = 100 * LL_CLOCKS_PER_US };
    ll_board *bus = live_board(master->board);
    for (uint64_t waited = 0; master->timeout_clocks && clock_is_held(bus); waited += POLL_CLOCKS) {
        if (waited >= master->timeout_clocks) {
            return -ETIMEDOUT;
        }
        ll_board_run(bus, POLL_CLOCKS);
    }
    return 0;
}

static int receive(ll_rig *rig, struct i2c_msg *message) {
    size_t at = 0;
    if (message->flags & I2C_M_RECV_LEN) {
        /* The acknowledge is chosen before the length is known, so a bad one costs a byte more. */
        const uint8_t length = message->buf[at++] = ll_rig_receive(rig, true);
        if (length == 0 || length > I2C_SMBUS_BLOCK_MAX) {
            ll_rig_receive(rig, false);
            return -EPROTO;
        }
        message->len = (uint16_t)(message->len + length);
    }
    for (; at < message->len; at++) {
        message->buf[at] = ll_rig_receive(rig, at + 1 < message->len);
    }
    return 0;
}

static int send_message(const bus_master *master, struct i2c_msg *message, bool is_first) {
    ll_rig *rig = live_rig(master->board);
    const bool is_read = message->flags & I2C_M_RD;
    const bool needs_acknowledge = !(message->flags & I2C_M_IGNORE_NAK);
    if (is_first || !(message->flags & I2C_M_NOSTART)) {
        if (!ll_rig_start(rig, message->addr & 0x7F, is_read ? LL_I2C_READ : LL_I2C_WRITE) &&
            needs_acknowledge) {
            return -ENXIO;
        }
    }
    int result = wait_for_clock(master);
    if (is_read) {
        return result < 0 ? result : receive(rig, message);
    }
    for (size_t i = 0; i < message->len && result == 0; i++) {
        result =
            ll_rig_send(rig, message->buf[i]) || !needs_acknowledge ? wait_for_clock(master) : -EIO;
    }
    return result;
}

int master_transfer(bus_master *master, struct i2c_msg *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (messages[i].flags & I2C_M_TEN) {
            return -EAFNOSUPPORT;
        }
        if (messages[i].flags & (I2C_M_REV_DIR_ADDR | I2C_M_NO_RD_ACK)) {
            return -EOPNOTSUPP;
        }
    }
    int result = 0;
    bool is_first = true;
    for (size_t i = 0; i < count && result == 0; i++) {
        result = send_message(master, &messages[i], is_first);
        is_first = messages[i].flags & I2C_M_STOP;
        if (is_first && result == 0) {
            ll_rig_stop(live_rig(master->board));
        }
    }
    /* A caller that timed out does not wait for the STOP, which comes when SCL is let go. */
    master->lead_ns = live_lead_ns(master->board);
    ll_rig_stop(live_rig(master->board));
    if (result != -ETIMEDOUT) {
        master->lead_ns = live_lead_ns(master->board);
    }
    return result < 0 ? result : (int)count;
}

/* ---- SMBus. Every call is a write, a read, or one and then the other. ---- */

typedef enum payload {
    ABSENT, /* no such message */
    EMPTY,
    BYTE,
    WORD,
    BLOCK,     /* a length, then that many bytes */
    RAW_BLOCK, /* the same without the length on the bus */
} payload;

typedef struct shape {
    payload out, in;
} shape;

static shape shape_of(uint32_t protocol, bool is_read) {
    static const shape shapes[][2] = {
        [I2C_SMBUS_QUICK] = {{EMPTY, ABSENT}, {ABSENT, EMPTY}},
        [I2C_SMBUS_BYTE] = {{EMPTY, ABSENT}, {ABSENT, BYTE}},
        [I2C_SMBUS_BYTE_DATA] = {{BYTE, ABSENT}, {EMPTY, BYTE}},
        [I2C_SMBUS_WORD_DATA] = {{WORD, ABSENT}, {EMPTY, WORD}},
        [I2C_SMBUS_PROC_CALL] = {{WORD, WORD}, {WORD, WORD}},
        [I2C_SMBUS_BLOCK_DATA] = {{BLOCK, ABSENT}, {EMPTY, BLOCK}},
        [I2C_SMBUS_BLOCK_PROC_CALL] = {{BLOCK, BLOCK}, {BLOCK, BLOCK}},
        [I2C_SMBUS_I2C_BLOCK_DATA] = {{RAW_BLOCK, ABSENT}, {EMPTY, RAW_BLOCK}},
    };
    return shapes[protocol][is_read];
}

/* A block that is to be read counts as its length byte alone. */
static uint16_t payload_bytes(payload kind, const union i2c_smbus_data *data) {
    return kind == BYTE || kind == BLOCK ? 1
           : kind == WORD                ? 2
           : kind == RAW_BLOCK           ? data->block[0]
                                         : 0;
}

static uint16_t pack(payload kind, const union i2c_smbus_data *data, uint8_t *bytes) {
    const uint16_t count =
        (uint16_t)(payload_bytes(kind, data) + (kind == BLOCK ? data->block[0] : 0));
    if (kind == WORD) {
        bytes[0] = (uint8_t)data->word;
        bytes[1] = (uint8_t)(data->word >> 8);
    } else {
        memcpy(bytes, data->block + (kind == RAW_BLOCK), count);
    }
    return count;
}

static void unpack(payload kind, const uint8_t *bytes, size_t count, union i2c_smbus_data *data) {
    if (kind == WORD) {
        data->word = (uint16_t)(bytes[0] | bytes[1] << 8);
    } else {
        memcpy(data->block + (kind == RAW_BLOCK), bytes, count);
    }
}

static uint8_t add_to_crc(uint8_t crc, uint8_t byte) {
    enum { POLYNOMIAL = 0x07 };
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++) {
        crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? POLYNOMIAL : 0));
    }
    return crc;
}

/* A CRC-8 of every byte on the bus. It is 0 over bytes that end with their own code. */
static uint8_t packet_error_code(const struct i2c_msg *messages, size_t count) {
    uint8_t crc = 0;
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        crc = add_to_crc(crc, (uint8_t)(message->addr << 1 | (message->flags & I2C_M_RD)));
        for (size_t i = 0; i < message->len; i++) {
            crc = add_to_crc(crc, message->buf[i]);
        }
    }
    return crc;
}

int smbus_call(bus_master *master, const smbus_client *client, bool is_read, uint8_t command,
               uint32_t protocol, union i2c_smbus_data *data) {
    const shape call = shape_of(protocol, is_read);
    const bool is_raw = protocol == I2C_SMBUS_I2C_BLOCK_DATA;
    if ((is_raw || call.out == BLOCK) &&
        (data->block[0] == 0 || data->block[0] > I2C_SMBUS_BLOCK_MAX)) {
        return -EINVAL;
    }
    const bool is_checked = client->checks_packets && !is_raw && protocol != I2C_SMBUS_QUICK;
    const uint16_t flags = client->ten_bit ? I2C_M_TEN : 0;

    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3] = {command}, in[I2C_SMBUS_BLOCK_MAX + 2] = {0};
    struct i2c_msg messages[2] = {0};
    size_t count = 0;
    if (call.out != ABSENT) {
        const uint16_t bytes =
            (uint16_t)((protocol != I2C_SMBUS_QUICK) + pack(call.out, data, out + 1));
        messages[count++] = (struct i2c_msg){client->address, flags, bytes, out};
    }
    if (call.in != ABSENT) {
        const uint16_t read_flags = flags | I2C_M_RD | (call.in == BLOCK ? I2C_M_RECV_LEN : 0);
        const uint16_t bytes = (uint16_t)(payload_bytes(call.in, data) + is_checked);
        messages[count++] = (struct i2c_msg){client->address, read_flags, bytes, in};
    } else if (is_checked) {
        out[messages[0].len] = packet_error_code(messages, count);
        messages[0].len++;
    }

    const int result = master_transfer(master, messages, count);
    if (result < 0 || call.in == ABSENT) {
        return result < 0 ? result : 0;
    }
    if (is_checked && packet_error_code(messages, count) != 0) {
        return -EBADMSG;
    }
    unpack(call.in, in, (size_t)(messages[count - 1].len - is_checked), data);
    return 0;
}
