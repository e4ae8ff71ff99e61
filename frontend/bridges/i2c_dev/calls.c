#include "frontend/bridges/i2c_dev/calls.h"

#include "frontend/base/memory.h"
#include "frontend/bridges/i2c_dev/master.h"

#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <string.h>

enum { MESSAGE_BYTES_MAX = 8192, TIMEOUT_UNIT_MS = 10 };

/* The board is locked only for the transfer itself, never while we wait for the caller's memory:
 * a program that is stopped in the middle of a call must not stop the board. */
typedef struct adapter {
    GMutex mutex;
    live *board; /* NULL once unplugged */
} adapter;

typedef struct call {
    adapter *adapter;
    smbus_client *client;
    UMockdevIoctlData *argument;
} call;

static const char state_key[] = "linelock";

static live *take_board(adapter *self) {
    g_mutex_lock(&self->mutex);
    if (self->board) {
        live_lock(self->board);
    }
    return self->board;
}

static void give_back_board(adapter *self) {
    uint64_t lead_ns = 0;
    if (self->board) {
        lead_ns = live_lead_ns(self->board);
        live_unlock(self->board);
    }
    g_mutex_unlock(&self->mutex);
    if (lead_ns > 0) {
        g_usleep((gulong)(lead_ns / 1000));
    }
}

static int transfer(adapter *self, struct i2c_msg *messages, size_t count) {
    live *board = take_board(self);
    const int result = board ? master_transfer(board, messages, count) : -ENODEV;
    give_back_board(self);
    return result;
}

/* What a pointer in the caller's memory points to, or NULL. Its parent keeps it alive, and what we
 * change in it is copied back when the call completes. */
static UMockdevIoctlData *follow(UMockdevIoctlData *parent, size_t offset, size_t bytes) {
    UMockdevIoctlData *child = umockdev_ioctl_data_resolve(parent, offset, bytes, NULL);
    if (child) {
        g_object_unref(child);
    }
    return child;
}

static int report_functionality(const call *self) {
    const unsigned long functionality = MASTER_FUNCTIONALITY;
    UMockdevIoctlData *place = follow(self->argument, 0, sizeof functionality);
    if (!place) {
        return -EFAULT;
    }
    memcpy(place->data, &functionality, sizeof functionality);
    return 0;
}

/* ---- I2C_RDWR ---- */

/* Checks a message and gives it a copy of its buffer, since a failed transfer changes nothing. */
static int fetch_message(UMockdevIoctlData *list, size_t index, struct i2c_msg *message,
                         uint8_t **original) {
    const size_t offset = index * sizeof *message;
    struct i2c_msg given;
    memcpy(&given, list->data + offset, sizeof given);
    *message = (struct i2c_msg){.addr = given.addr, .flags = given.flags, .len = given.len};
    if (message->len > MESSAGE_BYTES_MAX) {
        return -EINVAL;
    }
    if (message->len > 0) {
        UMockdevIoctlData *buffer =
            follow(list, offset + offsetof(struct i2c_msg, buf), message->len);
        if (!buffer) {
            return -EFAULT;
        }
        *original = buffer->data;
        message->buf = io_copy(buffer->data, message->len);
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

static int transfer_messages(const call *self) {
    struct i2c_rdwr_ioctl_data request;
    UMockdevIoctlData *header = follow(self->argument, 0, sizeof request);
    if (!header) {
        return -EFAULT;
    }
    memcpy(&request, header->data, sizeof request);
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
        return -EINVAL;
    }
    UMockdevIoctlData *list = follow(header, offsetof(struct i2c_rdwr_ioctl_data, msgs),
                                     request.nmsgs * sizeof(struct i2c_msg));
    if (!list) {
        return -EFAULT;
    }

    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    uint8_t *originals[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    int result = 0;
    for (size_t i = 0; i < request.nmsgs && result == 0; i++) {
        result = fetch_message(list, i, &messages[i], &originals[i]);
    }
    if (result == 0) {
        result = transfer(self->adapter, messages, request.nmsgs);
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

static int transfer_smbus(const call *self) {
    struct i2c_smbus_ioctl_data request;
    UMockdevIoctlData *header = follow(self->argument, 0, sizeof request);
    if (!header) {
        return -EFAULT;
    }
    memcpy(&request, header->data, sizeof request);
    const bool is_read = request.read_write == I2C_SMBUS_READ;
    if (request.size > I2C_SMBUS_I2C_BLOCK_DATA ||
        (!is_read && request.read_write != I2C_SMBUS_WRITE)) {
        return -EINVAL;
    }

    union i2c_smbus_data data = {.block = {0}};
    const size_t bytes = smbus_data_bytes(request.size, is_read);
    UMockdevIoctlData *original = NULL;
    if (bytes > 0) {
        if (!(original = follow(header, offsetof(struct i2c_smbus_ioctl_data, data), bytes))) {
            return request.data ? -EFAULT : -EINVAL;
        }
        memcpy(&data, original->data, bytes);
    }
    if (request.size == I2C_SMBUS_I2C_BLOCK_BROKEN) { /* the older call, which always reads 32 */
        request.size = I2C_SMBUS_I2C_BLOCK_DATA;
        if (is_read) {
            data.block[0] = I2C_SMBUS_BLOCK_MAX;
        }
    }

    live *board = take_board(self->adapter);
    const int result =
        board ? smbus_call(board, self->client, is_read, request.command, request.size, &data)
              : -ENODEV;
    give_back_board(self->adapter);
    if (result == 0 && original) {
        memcpy(original->data, &data, bytes);
    }
    return result;
}

/* ---- The system calls ---- */

static int control(const call *self, unsigned request) {
    unsigned long value;
    memcpy(&value, self->argument->data, sizeof value);
    switch (request) {
    case I2C_SLAVE: /* no kernel driver can hold an address, so there is never EBUSY */
    case I2C_SLAVE_FORCE:
        if (value > (self->client->ten_bit ? 0x3FFU : 0x7FU)) {
            return -EINVAL;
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
        return value > INT_MAX / TIMEOUT_UNIT_MS ? -EINVAL : 0;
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

static int transfer_plain(const call *self, uint16_t flags) {
    const UMockdevIoctlData *buffer = self->argument;
    if (buffer->data_len > 0 && buffer->client_addr == 0) {
        return -EFAULT;
    }
    struct i2c_msg message = {.addr = self->client->address,
                              .flags = self->client->ten_bit ? flags | I2C_M_TEN : flags,
                              .len = (uint16_t)MIN(buffer->data_len, MESSAGE_BYTES_MAX),
                              .buf = buffer->data};
    const int result = transfer(self->adapter, &message, 1);
    return result < 0 ? result : message.len;
}

/* Each open() of the node is a libumockdev client, with its own address and flags. */
static call begin_call(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    smbus_client *client = g_object_get_data(G_OBJECT(caller), state_key);
    if (!client) {
        client = g_new0(smbus_client, 1);
        g_object_set_data_full(G_OBJECT(caller), state_key, client, g_free);
    }
    return (call){g_object_get_data(G_OBJECT(handler), state_key), client,
                  umockdev_ioctl_client_get_arg(caller)};
}

static gboolean end_call(UMockdevIoctlClient *caller, int result) {
    umockdev_ioctl_client_complete(caller, result < 0 ? -1 : result, result < 0 ? -result : 0);
    return TRUE;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    const call self = begin_call(handler, caller);
    return end_call(caller, control(&self, (unsigned)umockdev_ioctl_client_get_request(caller)));
}

static gboolean on_read(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    const call self = begin_call(handler, caller);
    return end_call(caller, transfer_plain(&self, I2C_M_RD));
}

static gboolean on_write(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    const call self = begin_call(handler, caller);
    return end_call(caller, transfer_plain(&self, 0));
}

static void free_adapter(void *user) {
    adapter *self = user;
    g_mutex_clear(&self->mutex);
    g_free(self);
}

UMockdevIoctlBase *i2c_calls_new(live *board) {
    adapter *self = g_new0(adapter, 1);
    g_mutex_init(&self->mutex);
    self->board = board;
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_object_set_data_full(G_OBJECT(handler), state_key, self, free_adapter);
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    g_signal_connect(handler, "handle-read", G_CALLBACK(on_read), NULL);
    g_signal_connect(handler, "handle-write", G_CALLBACK(on_write), NULL);
    return handler;
}

void i2c_calls_unplug(UMockdevIoctlBase *handler) {
    adapter *self = g_object_get_data(G_OBJECT(handler), state_key);
    g_mutex_lock(&self->mutex);
    self->board = NULL;
    g_mutex_unlock(&self->mutex);
}
