/* The standard requests and descriptors of USB 2.0, chapter 9. */
#include "frontend/bridges/usb/usb.h"

#include <string.h>

enum { KIND_MASK = 0x60, KIND_STANDARD = 0x00, KIND_VENDOR = 0x40 };
enum { GET_STATUS = 0, CLEAR_FEATURE = 1, GET_DESCRIPTOR = 6 };
enum { DEVICE = 1, CONFIGURATION, STRING, INTERFACE, ENDPOINT, QUALIFIER };
enum { LANGUAGES, MANUFACTURER, PRODUCT };
enum { BUS_POWERED = 0x80, POWER_200_MA = 100, BULK = 2, ENGLISH = 0x0409, USB_2_0 = 0x0200 };
enum { CONFIGURATION_BYTES = 9, INTERFACE_BYTES = 9, ENDPOINT_BYTES = 7 };

#define WORD(value) (uint8_t)(0xFF & (value)), (uint8_t)((value) >> 8)

int usb_answer(const usb_setup *setup, uint8_t *data, const uint8_t *answer, size_t bytes) {
    if (!(setup->type & USB_IN)) {
        return USB_STALL;
    }
    if (bytes > setup->length) {
        bytes = setup->length;
    }
    memcpy(data, answer, bytes);
    return (int)bytes;
}

static int describe_string(const char *text, const usb_setup *setup, uint8_t *data) {
    uint8_t answer[UINT8_MAX] = {0, STRING};
    size_t bytes = 2;
    for (; *text && bytes + 2 <= sizeof answer; bytes += 2) {
        answer[bytes] = (uint8_t)*text++;
    }
    answer[0] = (uint8_t)bytes;
    return usb_answer(setup, data, answer, bytes);
}

static int describe(const usb_device_type *type, const usb_setup *setup, uint8_t *data) {
    const uint8_t endpoints = type->bulk_endpoint != 0;
    const size_t total = CONFIGURATION_BYTES + INTERFACE_BYTES + (size_t)endpoints * ENDPOINT_BYTES;
    /* clang-format off */
    const uint8_t device[] = {
        18, DEVICE, WORD(USB_2_0), 0, 0, 0, USB_CONTROL_PACKET_BYTES,
        WORD(type->vendor_id), WORD(type->product_id), WORD(USB_RELEASE), MANUFACTURER, PRODUCT, 0, 1,
    };
    const uint8_t qualifier[] = {10, QUALIFIER, WORD(USB_2_0), 0, 0, 0, USB_CONTROL_PACKET_BYTES, 0, 0};
    const uint8_t configuration[] = {
        CONFIGURATION_BYTES, CONFIGURATION, WORD(total), 1, USB_CONFIGURATION, 0, BUS_POWERED, POWER_200_MA,
        INTERFACE_BYTES, INTERFACE, 0, 0, endpoints, USB_CLASS_VENDOR, 0, 0, 0,
        ENDPOINT_BYTES, ENDPOINT, type->bulk_endpoint, BULK, WORD(USB_BULK_PACKET_BYTES), 0,
    };
    /* clang-format on */
    const uint8_t languages[] = {4, STRING, WORD(ENGLISH)};

    switch (setup->value) {
    case DEVICE << 8:
        return usb_answer(setup, data, device, sizeof device);
    case QUALIFIER << 8:
        return usb_answer(setup, data, qualifier, sizeof qualifier);
    case CONFIGURATION << 8:
        return usb_answer(setup, data, configuration, total);
    case STRING << 8 | LANGUAGES:
        return usb_answer(setup, data, languages, sizeof languages);
    case STRING << 8 | MANUFACTURER:
        return describe_string("linelock", setup, data);
    case STRING << 8 | PRODUCT:
        return describe_string(type->product, setup, data);
    default:
        return USB_STALL;
    }
}

static int standard_request(const usb_device_type *type, const usb_setup *setup, uint8_t *data) {
    static const uint8_t nothing_set[2] = {0};
    switch (setup->request) {
    case GET_STATUS:
        return usb_answer(setup, data, nothing_set, sizeof nothing_set);
    case CLEAR_FEATURE: /* no endpoint is ever halted */
        return 0;
    case GET_DESCRIPTOR:
        return describe(type, setup, data);
    default:
        return USB_STALL;
    }
}

int usb_control(const usb_device *device, const usb_setup *setup, uint8_t *data) {
    switch (setup->type & KIND_MASK) {
    case KIND_STANDARD:
        return standard_request(device->type, setup, data);
    case KIND_VENDOR:
        return device->type->vendor_request(device->state, setup, data);
    default:
        return USB_STALL;
    }
}
