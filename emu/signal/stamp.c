/* The stamped pattern. For machines, the left of each line has 40 cells of 12 pixels, white for 1:
 *
 *   1 0 1 0 | frame (16 bits) | field - 1 | line (10 bits) | CRC-8 of those 27 bits | 1
 *
 * For people, the right shows the frame number, and a box that is lit in each field. */
#include "emu/signal/patterns.h"

#include "emu/support/cpu.h"
#include "emu/support/support.h"

#include <string.h>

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

/* A bit at a time up to a whole nibble, and then by what each nibble leaves behind. */
static uint64_t cells_of(uint32_t payload) {
    static const uint8_t remainders[16] = {0x00, 0x07, 0x0E, 0x09, 0x1C, 0x1B, 0x12, 0x15,
                                           0x38, 0x3F, 0x36, 0x31, 0x24, 0x23, 0x2A, 0x2D};
    unsigned crc = 0xFF;
    int left = PAYLOAD_BITS;
    for (; left % 4 != 0; left--) {
        crc = (crc << 1 ^ ((crc >> 7 ^ payload >> (left - 1)) & 1U) * 0x07U) & 0xFFU;
    }
    for (; left != 0; left -= 4) {
        crc = (crc << 4 ^ remainders[(crc >> 4 ^ payload >> (left - 4)) & 0xFU]) & 0xFFU;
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

static inline void draw_cells(uint64_t cells, size_t first, size_t end, uint8_t *luma) {
    const uint64_t each_byte = UINT64_MAX / UINT8_MAX;
    LL_UNROLL
    for (size_t cell = first; cell < end; cell++) {
        const uint64_t level =
            each_byte * ((cells >> (CELLS - 1 - cell) & 1U) != 0 ? LL_WHITE : LL_BLACK);
        uint8_t *pixels = luma + FIRST_PIXEL + cell * CELL_PIXELS;
        memcpy(pixels, &level, sizeof level);
        memcpy(pixels + sizeof level, &level, CELL_PIXELS - sizeof level);
    }
}

uint64_t ll_stamp_draw_cells(const ll_pattern_place *place, uint64_t shown, ll_row_buffer *row) {
    const uint32_t frame = (uint16_t)place->frame;
    const uint64_t cells = cells_of((frame << 1 | place->field) << LINE_BITS | place->line);
    /* From line to line, only the last cells change. */
    enum { LINE_CELLS = LINE_BITS + CRC_BITS + 1 };
    if ((cells ^ shown) >> LINE_CELLS != 0) {
        draw_cells(cells, 0, CELLS - LINE_CELLS, row->y);
    }
    draw_cells(cells, CELLS - LINE_CELLS, CELLS, row->y);
    return cells;
}

int32_t ll_stamp_band(const ll_pattern_place *place) {
    return place->row / DOT_ROWS;
}

void ll_stamp_draw_panel(const ll_pattern_place *place, ll_row_buffer *row) {
    static const uint8_t panel[3] = {60, 150, 118};
    (void)ll_row_black(row);
    ll_row_fill(row, DIGITS_PIXEL - DOT_PIXELS, LL_ACTIVE_PIXELS, panel);
    const int32_t dot_row = ll_stamp_band(place) - 6;
    if (dot_row >= 0 && dot_row < 5) {
        draw_number((uint16_t)place->frame, dot_row, row);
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
