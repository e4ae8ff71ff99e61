/* The stamped pattern. For machines, the left of each line has 40 cells of 12 pixels, white for 1:
 *
 *   1 0 1 0 | frame (16 bits) | field - 1 | line (10 bits) | CRC-8 of those 27 bits | 1
 *
 * For people, the right shows the frame number, and a box that is lit in each field. */
#include "emu/signal/patterns.h"

#include "emu/support/support.h"

enum {
    CELLS = 40,
    CELL_PIXELS = 12,
    FIRST_PIXEL = 12,
    LINE_BITS = 10,
    PAYLOAD_BITS = 27,
    CRC_BITS = 8,
    GUARD = 0xA,
    DIGITS = 4,
    DOT_PIXELS = 12, /* a digit is 3 by 5 dots */
    DOT_ROWS = 24,
    DIGITS_PIXEL = 516,
};

static const uint8_t white[3] = {LL_WHITE, LL_NO_COLOUR, LL_NO_COLOUR};

static uint64_t cells_of(uint32_t payload) {
    unsigned crc = 0xFF;
    for (int bit = PAYLOAD_BITS - 1; bit >= 0; bit--) {
        crc = (crc << 1 ^ ((crc >> 7 ^ payload >> bit) & 1U) * 0x07U) & 0xFFU;
    }
    return (((uint64_t)GUARD << PAYLOAD_BITS | payload) << CRC_BITS | crc) << 1 | 1U;
}

static void draw_number(unsigned number, int32_t dot_row, ll_row_buffer *row) {
    /* An octal digit is a row of dots. */
    static const uint16_t glyphs[10] = {075557, 026227, 071747, 071717, 055711,
                                        074717, 074757, 071111, 075757, 075717};
    for (size_t digit = DIGITS; digit-- != 0; number /= 10) {
        const unsigned dots = (unsigned)glyphs[number % 10] >> 3 * (4 - dot_row);
        for (size_t dot = 0; dot < 3; dot++) {
            const size_t x = DIGITS_PIXEL + (4 * digit + dot) * DOT_PIXELS;
            if ((dots >> (2 - dot) & 1U) != 0) {
                ll_row_fill(row, x, x + DOT_PIXELS, white);
            }
        }
    }
}

void ll_stamp_draw(const ll_pattern_place *place, ll_row_buffer *row) {
    static const uint8_t panel[3] = {60, 150, 118};
    (void)ll_row_black(row);
    const uint32_t frame = (uint16_t)place->frame;
    const uint64_t cells = cells_of((frame << 1 | place->field) << LINE_BITS | place->line);
    for (size_t cell = 0; cell < CELLS; cell++) {
        const size_t x = FIRST_PIXEL + cell * CELL_PIXELS;
        if ((cells >> (CELLS - 1 - cell) & 1U) != 0) {
            ll_row_fill(row, x, x + CELL_PIXELS, white);
        }
    }
    ll_row_fill(row, DIGITS_PIXEL - DOT_PIXELS, LL_ACTIVE_PIXELS, panel);
    const int32_t dot_row = place->row / DOT_ROWS - 6;
    if (dot_row >= 0 && dot_row < 5) {
        draw_number(frame, dot_row, row);
    } else if (dot_row == 6 || dot_row == 7) {
        const size_t x = DIGITS_PIXEL + (size_t)place->field * 8 * DOT_PIXELS;
        ll_row_fill(row, x, x + (size_t)7 * DOT_PIXELS, white);
    }
}

static int32_t cell_level(const uint8_t *luma, size_t step, size_t pixels, size_t cell) {
    const size_t centre = FIRST_PIXEL + cell * CELL_PIXELS + CELL_PIXELS / 2;
    return luma[centre * pixels / LL_ACTIVE_PIXELS * step];
}

bool ll_stamp_read(const uint8_t *luma, size_t step, size_t pixels, ll_stamp *stamp) {
    enum { CONTRAST_MIN = 16 };
    if (pixels < LL_ACTIVE_PIXELS / 4) {
        return false;
    }
    /* The guard gives the levels, so that picture controls do no harm. */
    const int32_t high = cell_level(luma, step, pixels, 0);
    const int32_t low = cell_level(luma, step, pixels, 1);
    uint64_t cells = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        cells = cells << 1 | (2 * cell_level(luma, step, pixels, cell) > high + low);
    }
    const uint32_t payload = (uint32_t)(cells >> (CRC_BITS + 1)) & ((1U << PAYLOAD_BITS) - 1);
    if (high - low < CONTRAST_MIN || cells != cells_of(payload)) {
        return false;
    }
    *stamp = (ll_stamp){
        .frame = (uint16_t)(payload >> (LINE_BITS + 1)),
        .field = (uint16_t)((payload >> LINE_BITS & 1U) + 1),
        .line = (uint16_t)(payload & ((1U << LINE_BITS) - 1)),
    };
    return true;
}
