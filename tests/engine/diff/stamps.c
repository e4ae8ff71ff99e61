/* What a receiver can do to the stamped pattern. */
#include "frontend/engine/diff/stamps.h"
#include "tests/support/synthetic.h"

#include <string.h>

enum { WIDTH = 720, ROWS = 576 };

typedef uint8_t luma_frame[ROWS][WIDTH];

static luma_frame frames[2];

/* Two frames in a row, woven here by the standard's line numbers. */
static void grab_frames(void) {
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find("tvp5150am1"), 0);
    ll_connect(chip, LL_ALL, LL_ALL,
               &(ll_signal){.size = sizeof(ll_signal), .pattern = LL_PATTERN_STAMP});
    ll_i2c_write(board, ll_chip_address(chip), 0x03, (const uint8_t[]){0x09}, 1);
    ll_board_run(board, (uint64_t)9 * PAL_FRAME);
    ll_status status = {.size = sizeof status};
    ll_channel_status(chip, 1, &status);
    ll_board_run(board, (uint64_t)(626 - status.place.line) * PAL_LINE - status.place.line_clock);
    uint8_t *bytes = io_alloc(PAL_FRAME, 1);
    for (size_t frame = 0; frame < 2; frame++) {
        ll_run(chip, bytes, PAL_FRAME);
        for (size_t i = 0; i < sizeof(luma_frame); i++) {
            const size_t row = i / WIDTH;
            const size_t line = row / 2 + (row % 2 ? 336 : 23);
            frames[frame][row][i % WIDTH] = bytes[line * PAL_LINE - ACTIVE + 2 * (i % WIDTH) + 1];
        }
    }
    free(bytes);
    ll_board_free(board);
}

static void swap_rows(uint8_t *a, uint8_t *b) {
    uint8_t spare[WIDTH];
    memcpy(spare, a, WIDTH);
    memcpy(a, b, WIDTH);
    memcpy(b, spare, WIDTH);
}

static void spoil(int how, luma_frame frame, luma_frame before) {
    for (size_t row = 0; row < ROWS; row++) {
        if ((how == 1 && row == 101) || (how == 2 && row % 2) || how == 3) {
            memcpy(frame[row], before[row], WIDTH);
        } else if (how == 4 && row % 2 == 0) {
            swap_rows(frame[row], frame[row + 1]);
        } else if (how == 5 && row == 100) {
            swap_rows(frame[100], frame[200]);
        } else if (how == 6 && row >= 100 && row % 2 == 0 && row + 2 < ROWS) {
            memcpy(frame[row], frame[row + 2], WIDTH);
        } else if (how == 7 && row == 100) {
            memset(frame[row], 16, WIDTH);
        } else if (how == 8 && row == 100) {
            memcpy(frame[row], frame[row - 2], WIDTH);
        }
    }
}

TEST_EACH(each_mistake_is_named_at_its_rows, 9) {
    static const struct {
        const char *id;
        unsigned count, row, rows;
    } expected[] = {
        {NULL, 0},
        {"stale", 1, 101, 1},
        {"stale", 1, 1, 288},
        {"stale", 1, 0, 288},
        {"swapped", 2, 0, 288},
        {"swapped", 2, 100, 1},
        {"missing", 1, 100, 237},
        {"unreadable", 1, 100, 1},
        {"repeated", 1, 100, 1},
    };
    stamp_check check = {.limit = 10};
    grab_frames();
    spoil(_i, frames[1], frames[0]);
    stamps_check_frame(&check, frames[0][0], WIDTH, WIDTH, ROWS);
    stamps_check_frame(&check, frames[1][0], WIDTH, WIDTH, ROWS);
    ck_assert_uint_eq(check.stamped_frames, 2);
    ck_assert_uint_eq(check.finding_count, expected[_i].count);
    if (expected[_i].id) {
        ck_assert_str_eq(check.findings.items->id, expected[_i].id);
        ck_assert_uint_eq(check.findings.items->first_row, expected[_i].row);
        ck_assert_uint_eq(check.findings.items->rows, expected[_i].rows);
    }
    free(check.findings.items);
}
