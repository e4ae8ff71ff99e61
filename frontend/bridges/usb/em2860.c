/* The bridge's USB side: its registers and its I2C master. */
#include "frontend/bridges/usb/em2860.h"

#include "frontend/base/memory.h"
#include "frontend/bridges/usb/usb.h"

#include <inttypes.h>
#include <string.h>

enum { REQUEST_REGISTERS = 0, REQUEST_I2C = 2, REQUEST_I2C_NO_STOP = 3, I2C_BYTES_MAX = 64 };
enum { I2C_DONE = 0x00, I2C_NOT_ACKNOWLEDGED = 0x10 }; /* EM2860_I2C_STATUS */
enum { I2C_RATE_MASK = 0x03, I2C_WAITS = 0x40 };       /* EM2860_I2C_CLOCK */
/* Linux sleeps after each register write to an EM2860, and not to its successor. */
enum { EM2860_ID = 34, EM2882_ID = 36 };

/* In deterministic mode a transfer waits this long for a field, a few lines at a time. */
enum { FIELD_WAIT_CLOCKS = LL_CLOCK_HZ / 10, FIELD_POLL_CLOCKS = LL_CLOCK_HZ / 1000 };

typedef struct bridge {
    live *board;
    ll_chip *decoder;
    em2860_capture *capture;
    uint8_t chip_id;
    const char *name;
    bool capturing, warned_of_format;
    uint8_t registers[EM2860_REGISTERS];
} bridge;

/* The tap is there only during capture, so an idle stick costs nothing. */
static void follow_enables(bridge *self) {
    const bool enabled = self->registers[EM2860_USB_CONTROL] & EM2860_USB_STREAMING &&
                         self->registers[EM2860_INPUT_ENABLE] & EM2860_CAPTURING;
    if (enabled == self->capturing) {
        return;
    }
    em2860_capture_restart(self->capture);
    self->capturing = enabled;
    if (!enabled) {
        ll_tap_remove(self->decoder, 1, em2860_capture_span, self->capture);
    } else if (ll_tap_add(self->decoder, 1, LL_TAP_BYTES, em2860_capture_span, self->capture) !=
               LL_OK) {
        live_note(self->board, "%s: cannot capture, since channel 1 already has too many outputs",
                  self->name);
    }
}

static void reset(void *state) {
    bridge *self = state;
    ll_rig_stop(live_rig(self->board));
    memset(self->registers, 0, sizeof self->registers);
    self->registers[EM2860_CHIP_ID] = self->chip_id;
    self->registers[EM2860_LUMA_GAIN] = self->registers[EM2860_CHROMA_GAIN] = EM2860_UNIT_GAIN;
    follow_enables(self);
}

static void *open_bridge(live *board, uint8_t chip_id, const char *name) {
    bridge *self = io_alloc(1, sizeof *self);
    self->chip_id = chip_id;
    self->name = name;
    self->capture = em2860_capture_new(self->registers);
    self->board = board;
    self->decoder = ll_board_chip(live_board(board), 0);
    reset(self);
    return self;
}

static void *open_em2860(live *board) {
    return open_bridge(board, EM2860_ID, "em2860");
}

static void *open_em2882(live *board) {
    return open_bridge(board, EM2882_ID, "em2882");
}

static void close_bridge(void *state) {
    bridge *self = state;
    const em2860_counts counts = em2860_capture_counts(self->capture);
    if (counts.fields) {
        live_note(self->board,
                  "%s: %" PRIu64 " fields captured, %" PRIu64 " of them short, %" PRIu64
                  " not fetched in time",
                  self->name, counts.fields, counts.short_fields, counts.dropped);
    }
    reset(self);
    free(self->capture);
    free(self);
}

static void check_format(bridge *self, unsigned format) {
    if (format == EM2860_YUYV || format == EM2860_RGB565 || self->warned_of_format) {
        return;
    }
    self->warned_of_format = true;
    live_note(self->board, "%s: output format %02Xh is not modelled; sending YUYV", self->name,
              format);
}

static void write_register(bridge *self, size_t address, uint8_t value) {
    /* The last code asks for 1.5 MHz, which is past the fastest bus of the library. */
    static const uint32_t rates_hz[] = {100000, 400000, 25000, 1000000};
    if (address == EM2860_CHIP_ID || address == EM2860_I2C_STATUS) {
        return;
    }
    self->registers[address] = value;
    if (address == EM2860_I2C_CLOCK) {
        ll_rig_configure_bus(live_rig(self->board), rates_hz[value & I2C_RATE_MASK],
                             value & I2C_WAITS);
    }
    if (address == EM2860_FORMAT) {
        check_format(self, value & EM2860_FORMAT_MASK);
    }
    follow_enables(self);
}

static int access_registers(bridge *self, const usb_setup *setup, uint8_t *data) {
    if (setup->index + setup->length > EM2860_REGISTERS) {
        return USB_STALL;
    }
    if (setup->type & USB_IN) {
        return usb_answer(setup, data, self->registers + setup->index, setup->length);
    }
    for (size_t i = 0; i < setup->length; i++) {
        write_register(self, setup->index + i, data[i]);
    }
    return setup->length;
}

static int send_message(bridge *self, const usb_setup *setup, uint8_t *data) {
    if (setup->length > I2C_BYTES_MAX) {
        return USB_STALL;
    }
    const ll_result result = live_i2c_message(self->board, setup->index >> 1 & 0x7F,
                                              usb_direction(setup), data, setup->length);
    if (result != LL_OK || setup->request == REQUEST_I2C) {
        ll_rig_stop(live_rig(self->board));
    }
    self->registers[EM2860_I2C_STATUS] = result == LL_OK ? I2C_DONE : I2C_NOT_ACKNOWLEDGED;
    return setup->length;
}

static int vendor_request(void *state, const usb_setup *setup, uint8_t *data) {
    switch (setup->request) {
    case REQUEST_REGISTERS:
        return access_registers(state, setup, data);
    case REQUEST_I2C:
    case REQUEST_I2C_NO_STOP:
        return send_message(state, setup, data);
    default:
        return USB_STALL;
    }
}

static bool port_is_driven(const bridge *self) {
    return !(ll_next_pins(self->decoder, 1) & (LL_DATA_FLOATS | LL_FLOATS(LL_PIN_CLK)));
}

/* In deterministic mode, asking for video is what moves time, so no field is ever dropped. */
static size_t bulk_in(void *state, size_t most, uint8_t **data) {
    bridge *self = state;
    size_t bytes = em2860_capture_take(self->capture, most, data);
    if (!live_is_deterministic(self->board) || !self->capturing || !port_is_driven(self)) {
        return bytes;
    }
    for (unsigned clocks = 0; !bytes && clocks < FIELD_WAIT_CLOCKS; clocks += FIELD_POLL_CLOCKS) {
        live_advance(self->board, FIELD_POLL_CLOCKS);
        bytes = em2860_capture_take(self->capture, most, data);
    }
    return bytes;
}

/* The id is that of Empia's reference design, in which Linux expects a decoder at 5Ch or 5Dh. */
const usb_device_type em2860_type = {
    .product = "EM2860 capture stick",
    .vendor_id = 0xEB1A,
    .product_id = 0x5051,
    .bulk_endpoint = USB_IN | 2,
    .open = open_em2860,
    .close = close_bridge,
    .reset = reset,
    .vendor_request = vendor_request,
    .bulk_in = bulk_in,
};

const usb_device_type em2882_type = {
    .product = "EM2882 capture stick",
    .vendor_id = 0xEB1A,
    .product_id = 0x5051,
    .bulk_endpoint = USB_IN | 2,
    .open = open_em2882,
    .close = close_bridge,
    .reset = reset,
    .vendor_request = vendor_request,
    .bulk_in = bulk_in,
};
