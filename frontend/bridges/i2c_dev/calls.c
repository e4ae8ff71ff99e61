#include "frontend/bridges/i2c_dev/calls.h"

#include "frontend/base/memory.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

enum { TIMEOUT_UNIT_MS = 10 };

/* The board is locked only for the transfer itself, never while we wait for the caller's memory:
 * a program that is stopped in the middle of a call must not stop the board. */
static bus_master *take_bus(const i2c_call *self) {
    bus_master *master = &self->adapter->master;
    pthread_mutex_lock(&self->adapter->mutex);
    master->lead_ns = 0;
    if (master->board) {
        live_lock(master->board);
    }
    return master->board ? master : NULL;
}

static void give_back_bus(i2c_call *self) {
    const bus_master *master = &self->adapter->master;
    if (master->board) {
        live_unlock(master->board);
    }
    self->lead_ns = master->lead_ns;
    pthread_mutex_unlock(&self->adapter->mutex);
}

void i2c_adapter_unplug(i2c_adapter *self) {
    pthread_mutex_lock(&self->mutex);
    self->master.board = NULL;
    pthread_mutex_unlock(&self->mutex);
}

static int transfer(i2c_call *self, struct i2c_msg *messages, size_t count) {
    bus_master *master = take_bus(self);
    const int result = master ? master_transfer(master, messages, count) : -ENODEV;
    give_back_bus(self);
    return result;
}

/* As in Linux, it holds for the adapter, whoever set it. */
static int set_timeout(i2c_call *self, unsigned long units) {
    if (units > INT_MAX / TIMEOUT_UNIT_MS) {
        return -EINVAL;
    }
    pthread_mutex_lock(&self->adapter->mutex);
    self->adapter->master.timeout_clocks =
        (uint64_t)(units ? units : 1) * TIMEOUT_UNIT_MS * 1000 * LL_CLOCKS_PER_US;
    pthread_mutex_unlock(&self->adapter->mutex);
    return 0;
}

static uint8_t *follow(const i2c_call *self, const uint8_t *parent, size_t offset, size_t bytes) {
    return self->caller->follow(self->caller, parent, offset, bytes);
}

static int report_functionality(i2c_call *self) {
    const unsigned long functionality = MASTER_FUNCTIONALITY;
    uint8_t *place = follow(self, NULL, 0, sizeof functionality);
    if (!place) {
        return -EFAULT;
    }
    memcpy(place, &functionality, sizeof functionality);
    return 0;
}

/* ---- I2C_RDWR ---- */

/* Checks a message and gives it a copy of its buffer, since a failed transfer changes nothing. */
static int fetch_message(const i2c_call *self, const uint8_t *list, size_t index,
                         struct i2c_msg *message, uint8_t **original) {
    const size_t offset = index * sizeof *message;
    struct i2c_msg given;
    memcpy(&given, list + offset, sizeof given);
    *message = (struct i2c_msg){.addr = given.addr, .flags = given.flags, .len = given.len};
    if (message->len > I2C_MESSAGE_BYTES_MAX) {
        return -EINVAL;
    }
    if (message->len > 0) {
        uint8_t *buffer = follow(self, list, offset + offsetof(struct i2c_msg, buf), message->len);
        if (!buffer) {
            return -EFAULT;
        }
        *original = buffer;
        message->buf = io_copy(buffer, message->len);
    }
    if (message->flags & I2C_M_RECV_LEN) {
        /* The first byte says how many bytes come besides the block itself. */
        if (!(message->flags & I2C_M_RD) || !message->buf || message->buf[0] == 0 ||
            message->len < message->buf[0] + I2C_SMBUS_BLOCK_MAX) {
            return -EINVAL;
        }
        message->len = message->buf[0];
    }
    return 0;
}

static int transfer_messages(i2c_call *self) {
    struct i2c_rdwr_ioctl_data request;
    uint8_t *header = follow(self, NULL, 0, sizeof request);
    if (!header) {
        return -EFAULT;
    }
    memcpy(&request, header, sizeof request);
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
        return -EINVAL;
    }
    uint8_t *list = follow(self, header, offsetof(struct i2c_rdwr_ioctl_data, msgs),
                           request.nmsgs * sizeof(struct i2c_msg));
    if (!list) {
        return -EFAULT;
    }

    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    uint8_t *originals[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    int result = 0;
    for (size_t i = 0; i < request.nmsgs && result == 0; i++) {
        result = fetch_message(self, list, i, &messages[i], &originals[i]);
    }
    if (result == 0) {
        result = transfer(self, messages, request.nmsgs);
    }
    for (size_t i = 0; i < request.nmsgs; i++) {
        if (result >= 0 && messages[i].flags & I2C_M_RD && originals[i]) {
            memcpy(originals[i], messages[i].buf, messages[i].len);
        }
        free(messages[i].buf);
    }
    return result;
}

/* ---- I2C_SMBUS ---- */

/* How much of the caller's i2c_smbus_data a call uses. */
static size_t smbus_data_bytes(uint32_t protocol, bool is_read) {
    switch (protocol) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return is_read;
    case I2C_SMBUS_BYTE_DATA:
        return 1;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        return 2;
    default:
        return sizeof(union i2c_smbus_data);
    }
}

static int transfer_smbus(i2c_call *self) {
    struct i2c_smbus_ioctl_data request;
    uint8_t *header = follow(self, NULL, 0, sizeof request);
    if (!header) {
        return -EFAULT;
    }
    memcpy(&request, header, sizeof request);
    const bool is_read = request.read_write == I2C_SMBUS_READ;
    if (request.size > I2C_SMBUS_I2C_BLOCK_DATA ||
        (!is_read && request.read_write != I2C_SMBUS_WRITE)) {
        return -EINVAL;
    }

    union i2c_smbus_data data = {.block = {0}};
    const size_t bytes = smbus_data_bytes(request.size, is_read);
    uint8_t *original = NULL;
    if (bytes > 0) {
        if (!(original =
                  follow(self, header, offsetof(struct i2c_smbus_ioctl_data, data), bytes))) {
            return request.data ? -EFAULT : -EINVAL;
        }
        memcpy(&data, original, bytes);
    }
    if (request.size == I2C_SMBUS_I2C_BLOCK_BROKEN) { /* the older call, which always reads 32 */
        request.size = I2C_SMBUS_I2C_BLOCK_DATA;
        if (is_read) {
            data.block[0] = I2C_SMBUS_BLOCK_MAX;
        }
    }

    bus_master *master = take_bus(self);
    const int result =
        master ? smbus_call(master, self->client, is_read, request.command, request.size, &data)
               : -ENODEV;
    give_back_bus(self);
    if (result == 0 && original) {
        memcpy(original, &data, bytes);
    }
    return result;
}

/* ---- The system calls ---- */

int i2c_call_control(i2c_call *self, unsigned request) {
    const unsigned long value = self->caller->argument;
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (self->client->ten_bit ? 0x3FFU : 0x7FU)) {
            return -EINVAL;
        }
        if (request == I2C_SLAVE && value != 0 && value == self->adapter->claimed_address) {
            return -EBUSY;
        }
        self->client->address = (uint16_t)value;
        return 0;
    case I2C_TENBIT:
        self->client->ten_bit = value != 0;
        return 0;
    case I2C_PEC:
        self->client->checks_packets = value != 0;
        return 0;
    case I2C_RETRIES:
        return value > INT_MAX ? -EINVAL : 0;
    case I2C_TIMEOUT:
        return set_timeout(self, value);
    case I2C_FUNCS:
        return report_functionality(self);
    case I2C_RDWR:
        return transfer_messages(self);
    case I2C_SMBUS:
        return transfer_smbus(self);
    default:
        return -ENOTTY;
    }
}

int i2c_call_transfer(i2c_call *self, bool is_read, uint8_t *bytes, size_t count) {
    struct i2c_msg message = {
        .addr = self->client->address,
        .flags = (uint16_t)((is_read ? I2C_M_RD : 0) | (self->client->ten_bit ? I2C_M_TEN : 0)),
        .len = (uint16_t)(count < I2C_MESSAGE_BYTES_MAX ? count : I2C_MESSAGE_BYTES_MAX),
        .buf = bytes};
    const int result = transfer(self, &message, 1);
    return result < 0 ? result : message.len;
}
