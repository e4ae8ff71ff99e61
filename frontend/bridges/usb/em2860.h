/* The Empia EM2860, a USB bridge that captures from a video decoder's BT.656 port.
 *
 * There is no public manual. Register numbers and meanings are those that Linux's em28xx driver
 * relies on; docs/linux-kernel.md lists what is assumed beyond that.
 *
 *   pins -> em2860_capture.c (timing codes, window) -> em2860_pixels.c (scaler, levels, format)
 *        -> a queue of fields -> em2860.c (USB requests, registers, I2C master) */
#ifndef BRIDGES_USB_EM2860_H
#define BRIDGES_USB_EM2860_H

#include <linelock/probe.h>

typedef enum em2860_register {
    EM2860_I2C_STATUS = 0x05,
    EM2860_I2C_CLOCK = 0x06,
    EM2860_CHIP_ID = 0x0A,
    EM2860_USB_CONTROL = 0x0C,
    EM2860_INPUT_CONTROL = 0x11,
    EM2860_INPUT_ENABLE = 0x12,
    EM2860_SIZE_HIGH = 0x1B, /* the ninth bits of width (0) and height (1) */
    EM2860_LEFT = 0x1C,
    EM2860_TOP = 0x1D,
    EM2860_WIDTH = 0x1E,  /* in fours of pixels */
    EM2860_HEIGHT = 0x1F, /* in fours of frame lines */
    EM2860_LUMA_GAIN = 0x20,
    EM2860_LUMA_OFFSET = 0x21,
    EM2860_CHROMA_GAIN = 0x22,
    EM2860_CB_OFFSET = 0x23,
    EM2860_CR_OFFSET = 0x24,
    EM2860_SCALER_ENABLE = 0x26,
    EM2860_FORMAT = 0x27,
    EM2860_HORIZONTAL_SCALE = 0x30, /* 16 bits, low byte first */
    EM2860_VERTICAL_SCALE = 0x32,
    EM2860_VBI_LEFT = 0x34,
    EM2860_VBI_TOP = 0x35,
    EM2860_VBI_WIDTH = 0x36, /* in fours of samples */
    EM2860_VBI_HEIGHT = 0x37,
    EM2860_REGISTERS = 0x100,
} em2860_register;

enum {
    EM2860_USB_STREAMING = 0x10, /* EM2860_USB_CONTROL */
    EM2860_TIMING_CODES = 0x10,
    EM2860_RAW_VBI = 0x40,   /* EM2860_INPUT_CONTROL */
    EM2860_CAPTURING = 0x40, /* EM2860_INPUT_ENABLE */
    EM2860_SCALE_ACROSS = 0x10,
    EM2860_SCALE_DOWN = 0x20, /* EM2860_SCALER_ENABLE */
    EM2860_FORMAT_MASK = 0x1F,
    EM2860_RGB565 = 0x04,
    EM2860_YUYV = 0x14, /* EM2860_FORMAT */
    EM2860_UNIT_GAIN = 16,
    EM2860_SCALE_BITS = 12, /* a scale register holds the step between pixels, less one */
    EM2860_PIXELS_MAX = LL_LINE_CLOCKS_MAX / 2,
};

/* ---- One line of pixels ---- */

typedef struct em2860_pixels {
    unsigned width; /* going out; even */
    uint32_t step;  /* input pixels to each of those, with EM2860_SCALE_BITS of fraction */
    bool rgb;
    uint8_t luma[256], cb[256], cr[256];
} em2860_pixels;

void em2860_pixels_set_up(em2860_pixels *self, const uint8_t *registers, unsigned input_width);

/* From Cb Y Cr Y to two bytes a pixel in the output format. */
void em2860_pixels_convert(const em2860_pixels *self, const uint8_t *in, uint8_t *out);

/* The step of the scale register at `address`, if `enable` is set in EM2860_SCALER_ENABLE. */
uint32_t em2860_scale_step(const uint8_t *registers, em2860_register address, uint8_t enable);

/* ---- From the decoder's pins to fields ---- */

typedef struct em2860_capture em2860_capture;

/* It looks at `registers` as each field begins. free() frees it. */
em2860_capture *em2860_capture_new(const uint8_t *registers);

/* Forgets the fields in hand, and waits for the next vertical blanking. */
void em2860_capture_restart(em2860_capture *self);

ll_tap_fn em2860_capture_span;

/* The next bytes of the oldest field, never past its end. 0 if no field is complete. */
size_t em2860_capture_take(em2860_capture *self, size_t most, uint8_t **data);

typedef struct em2860_counts {
    uint64_t fields;       /* captured */
    uint64_t short_fields; /* of those, ended by the next before the window was full */
    uint64_t dropped;      /* of those, lost because the guest did not fetch them in time */
} em2860_counts;

em2860_counts em2860_capture_counts(const em2860_capture *self);

#endif
