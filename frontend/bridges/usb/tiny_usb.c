/* The i2c-tiny-usb adapter, as Linux's driver of that name uses it. */
#include "frontend/bridges/usb/usb.h"

#include "frontend/base/memory.h"

enum { ECHO, GET_FUNCTIONALITY, SET_DELAY, GET_STATUS, MESSAGE };
enum { MESSAGE_FIRST = 1, MESSAGE_LAST = 2 };
enum { STATUS_IDLE, STATUS_ACKNOWLEDGED, STATUS_NOT_ACKNOWLEDGED };

/* Linux's I2C_FUNC_I2C and I2C_FUNC_SMBUS_EMUL. */
enum { FUNCTIONALITY = 0x0EFF0009 };

/* These keep the longest message to a few seconds. i2c-dev sends none that is longer. */
enum { MESSAGE_BYTES_MAX = 8192, BIT_US_MAX = 100 };

typedef struct adapter {
    live *board;
    uint8_t status;
} adapter;

static void *open_adapter(live *board) {
    adapter *self = io_alloc(1, sizeof *self);
    self->board = board;
    return self;
}

static void reset(void *state) {
    adapter *self = state;
    ll_rig_stop(live_rig(self->board));
    self->status = STATUS_IDLE;
}

static void set_delay(adapter *self, unsigned bit_us) {
    bit_us = bit_us < 1 ? 1 : bit_us > BIT_US_MAX ? BIT_US_MAX : bit_us;
    ll_rig_configure_bus(live_rig(self->board), 1000000 / bit_us, true);
}

/* The protocol has one status for any missing acknowledge, so the driver gives ENXIO for both. */
static int send_message(adapter *self, const usb_setup *setup, uint8_t *data) {
    if (setup->length > MESSAGE_BYTES_MAX) {
        return USB_STALL;
    }
    if (setup->request & MESSAGE_FIRST) {
        ll_rig_stop(live_rig(self->board));
    }
    const ll_result result = live_i2c_message(self->board, setup->index & 0x7F,
                                              usb_direction(setup), data, setup->length);
    if (result != LL_OK || setup->request & MESSAGE_LAST) {
        ll_rig_stop(live_rig(self->board));
    }
    self->status = result == LL_OK ? STATUS_ACKNOWLEDGED : STATUS_NOT_ACKNOWLEDGED;
    return setup->length;
}

static int answer_number(const usb_setup *setup, uint8_t *data, uint32_t number, size_t bytes) {
    const uint8_t answer[] = {(uint8_t)number, (uint8_t)(number >> 8), (uint8_t)(number >> 16),
                              (uint8_t)(number >> 24)};
    return usb_answer(setup, data, answer, bytes);
}

static int vendor_request(void *state, const usb_setup *setup, uint8_t *data) {
    adapter *self = state;
    switch (setup->request) {
    case ECHO:
        return answer_number(setup, data, setup->value, 2);
    case GET_FUNCTIONALITY:
        return answer_number(setup, data, FUNCTIONALITY, 4);
    case SET_DELAY:
        set_delay(self, setup->value);
        return 0;
    case GET_STATUS:
        return answer_number(setup, data, self->status, 1);
    case MESSAGE:
    case MESSAGE | MESSAGE_FIRST:
    case MESSAGE | MESSAGE_LAST:
    case MESSAGE | MESSAGE_FIRST | MESSAGE_LAST:
        return send_message(self, setup, data);
    default:
        return USB_STALL;
    }
}

const usb_device_type tiny_usb_type = {
    .product = "i2c-tiny-usb adapter",
    .vendor_id = 0x0403,
    .product_id = 0xC631,
    .open = open_adapter,
    .close = free,
    .reset = reset,
    .vendor_request = vendor_request,
};
