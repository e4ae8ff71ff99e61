// SPDX-License-Identifier: GPL-2.0
/* The virtio I2C adapter, as bus 0. */
#include "board.h"

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/virtio_i2c.h>
#include <linux/virtio_ids.h>

struct bus {
    struct i2c_adapter adapter;
    struct virtqueue *queue;
    struct virtio_i2c_out_hdr header;
    struct virtio_i2c_in_hdr result;
    u8 data[U16_MAX]; /* a message's own buffer may be on the stack, where the host cannot go */
};

static int send_message(struct bus *bus, struct i2c_msg *message, bool is_last) {
    const bool is_read = message->flags & I2C_M_RD;
    struct scatterlist header, data, result;
    struct scatterlist *pieces[] = {&header, message->len ? &data : &result, &result};
    const unsigned int has_data = message->len > 0;
    int error;

    bus->header.addr = cpu_to_le16(message->addr << 1);
    bus->header.flags = cpu_to_le32((is_read ? VIRTIO_I2C_FLAGS_M_RD : 0) |
                                    (is_last ? 0 : VIRTIO_I2C_FLAGS_FAIL_NEXT));
    if (!is_read) {
        memcpy(bus->data, message->buf, message->len);
    }
    sg_init_one(&header, &bus->header, sizeof(bus->header));
    sg_init_one(&data, bus->data, message->len);
    sg_init_one(&result, &bus->result, sizeof(bus->result));
    error = board_call(bus->queue, pieces, 1 + (has_data && !is_read), 1 + (has_data && is_read));
    if (error || bus->result.status != VIRTIO_I2C_MSG_OK) {
        return error ?: -EREMOTEIO;
    }
    if (is_read) {
        memcpy(message->buf, bus->data, message->len);
    }
    return 0;
}

/* After a failure the host fails the rest of the transfer, so all of it is sent. */
static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count) {
    int i, error = 0;

    for (i = 0; i < count; i++) {
        if (messages[i].flags & ~(I2C_M_RD | I2C_M_DMA_SAFE)) {
            return -EOPNOTSUPP;
        }
    }
    for (i = 0; i < count; i++) {
        error = send_message(i2c_get_adapdata(adapter), &messages[i], i + 1 == count) ?: error;
    }
    return error ?: count;
}

static u32 functionality(struct i2c_adapter *adapter) {
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {.master_xfer = transfer,
                                               .functionality = functionality};

static int probe(struct virtio_device *device) {
    struct bus *bus = devm_kzalloc(&device->dev, sizeof(*bus), GFP_KERNEL);

    if (!bus) {
        return -ENOMEM;
    }
    bus->queue = virtio_find_single_vq(device, board_call_done, "messages");
    if (IS_ERR(bus->queue)) {
        return PTR_ERR(bus->queue);
    }
    virtio_device_ready(device);

    strscpy(bus->adapter.name, "linelock", sizeof(bus->adapter.name));
    bus->adapter.owner = THIS_MODULE;
    bus->adapter.algo = &algorithm;
    bus->adapter.dev.parent = &device->dev;
    bus->adapter.dev.of_node = device->dev.of_node;
    i2c_set_adapdata(&bus->adapter, bus);
    return i2c_add_adapter(&bus->adapter);
}

static const struct virtio_device_id ids[] = {{VIRTIO_ID_I2C_ADAPTER, VIRTIO_DEV_ANY_ID}, {}};
static const unsigned int features[] = {VIRTIO_I2C_F_ZERO_LENGTH_REQUEST};

struct virtio_driver board_i2c_driver = {
    .driver = {.name = "linelock-i2c", .owner = THIS_MODULE, .suppress_bind_attrs = true},
    .id_table = ids,
    .feature_table = features,
    .feature_table_size = ARRAY_SIZE(features),
    .probe = probe,
};
