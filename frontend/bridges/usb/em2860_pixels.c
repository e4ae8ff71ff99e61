#include "frontend/bridges/usb/em2860.h"

enum { BLACK = 16, NO_COLOUR = 128, UNIT_STEP = 1 << EM2860_SCALE_BITS };

static uint8_t clip(int value) {
    return (uint8_t)(value < 0 ? 0 : value > UINT8_MAX ? UINT8_MAX : value);
}

static void set_levels(uint8_t table[256], int pivot, uint8_t gain, uint8_t offset) {
    const int signed_offset = offset < 128 ? offset : offset - 256;
    for (int code = 0; code < 256; code++) {
        table[code] =
            clip(pivot + (code - pivot) * (gain & 0x1F) / EM2860_UNIT_GAIN + signed_offset);
    }
}

uint32_t em2860_scale_step(const uint8_t *registers, em2860_register address, uint8_t enable) {
    if (!(registers[EM2860_SCALER_ENABLE] & enable)) {
        return UNIT_STEP;
    }
    return UNIT_STEP + (registers[address] | (uint32_t)(registers[address + 1] & 0x3F) << 8);
}

void em2860_pixels_set_up(em2860_pixels *self, const uint8_t *registers, unsigned input_width) {
    self->step = em2860_scale_step(registers, EM2860_HORIZONTAL_SCALE, EM2860_SCALE_ACROSS);
    self->width = (input_width << EM2860_SCALE_BITS) / self->step & ~1U;
    self->rgb = (registers[EM2860_FORMAT] & EM2860_FORMAT_MASK) == EM2860_RGB565;
    set_levels(self->luma, BLACK, registers[EM2860_LUMA_GAIN], registers[EM2860_LUMA_OFFSET]);
    set_levels(self->cb, NO_COLOUR, registers[EM2860_CHROMA_GAIN], registers[EM2860_CB_OFFSET]);
    set_levels(self->cr, NO_COLOUR, registers[EM2860_CHROMA_GAIN], registers[EM2860_CR_OFFSET]);
}

/* The mean of the input samples, `stride` bytes apart, that make output sample `index`. */
static uint8_t scaled(const uint8_t *samples, size_t stride, unsigned index, uint32_t step) {
    const unsigned first = index * step >> EM2860_SCALE_BITS;
    const unsigned count = ((index + 1) * step >> EM2860_SCALE_BITS) - first;
    unsigned sum = samples[first * stride];
    if (count <= 1) {
        return (uint8_t)sum;
    }
    for (unsigned i = 1; i < count; i++) {
        sum += samples[(first + i) * stride];
    }
    return (uint8_t)((sum + count / 2) / count);
}

/* BT.601's matrix, in 256ths. */
static void store_rgb565(uint8_t *out, uint8_t y, uint8_t cb, uint8_t cr) {
    const int grey = 298 * (y - BLACK) + 128, u = cb - NO_COLOUR, v = cr - NO_COLOUR;
    const unsigned red = clip((grey + 409 * v) / 256);
    const unsigned green = clip((grey - 100 * u - 208 * v) / 256);
    const unsigned blue = clip((grey + 516 * u) / 256);
    const unsigned word = red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
    out[0] = (uint8_t)word;
    out[1] = (uint8_t)(word >> 8);
}

void em2860_pixels_convert(const em2860_pixels *self, const uint8_t *in, uint8_t *out) {
    const uint32_t step = self->step;
    for (unsigned pair = 0; pair < self->width / 2; pair++, out += 4) {
        const uint8_t left = self->luma[scaled(in + 1, 2, 2 * pair, step)];
        const uint8_t right = self->luma[scaled(in + 1, 2, 2 * pair + 1, step)];
        const uint8_t cb = self->cb[scaled(in, 4, pair, step)];
        const uint8_t cr = self->cr[scaled(in + 2, 4, pair, step)];
        if (self->rgb) {
            store_rgb565(out, left, cb, cr);
            store_rgb565(out + 2, right, cb, cr);
        } else {
            out[0] = left;
            out[1] = cb;
            out[2] = right;
            out[3] = cr;
        }
    }
}
