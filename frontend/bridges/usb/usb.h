/* A USB device with one vendor-specific interface, apart from how its requests reach it.
 * Its functions are called with the live board locked. */
#ifndef BRIDGES_USB_USB_H
#define BRIDGES_USB_USB_H

#include "frontend/bridges/live/live.h"

enum {
    USB_IN = 0x80, /* in a request type or an endpoint address */
    USB_CLASS_VENDOR = 0xFF,
    USB_CONFIGURATION = 1, /* the only one */
    USB_RELEASE = 0x0100,  /* of the device, in BCD */
    USB_CONTROL_PACKET_BYTES = 64,
    USB_BULK_PACKET_BYTES = 512,
    USB_STALL = -1,
};

/* The SETUP stage of a control transfer (USB 2.0, 9.3). */
typedef struct usb_setup {
    uint8_t type, request;
    uint16_t value, index, length;
} usb_setup;

typedef struct usb_device_type {
    const char *product;
    uint16_t vendor_id, product_id;
    uint8_t bulk_endpoint; /* IN; 0 for none */

    void *(*open)(live *board);
    void (*close)(void *state);
    void (*reset)(void *state);

    /* `data` has the request's length. Returns the number of bytes moved, or USB_STALL. */
    int (*vendor_request)(void *state, const usb_setup *setup, uint8_t *data);

    /* One bulk transfer of up to `most` bytes, valid until the board next moves. Returns its
     * length, or 0 while there is nothing to send. */
    size_t (*bulk_in)(void *state, size_t most, uint8_t **data);
} usb_device_type;

typedef struct usb_device {
    const usb_device_type *type;
    void *state;
} usb_device;

extern const usb_device_type tiny_usb_type, em2860_type, em2882_type;

/* Any control transfer; as `vendor_request`. */
int usb_control(const usb_device *device, const usb_setup *setup, uint8_t *data);

/* Stores as much of an answer as the request has room for, and returns how much that is. */
int usb_answer(const usb_setup *setup, uint8_t *data, const uint8_t *answer, size_t bytes);

static inline ll_direction usb_direction(const usb_setup *setup) {
    return setup->type & USB_IN ? LL_I2C_READ : LL_I2C_WRITE;
}

#endif
