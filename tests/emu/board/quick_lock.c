/* Quick lock on every chip. The yardstick is the same chip's frame after an ordinary lock. */
#include "tests/emu/board/fixture.h"

#include <linelock/snapshot.h>
#include <stdlib.h>
#include <string.h>

static const ll_standard standards[] = {LL_PAL, LL_NTSC};
static const int32_t lead_lines[] = {3, 14, 17, 30, 250};

enum { LEADS = sizeof lead_lines / sizeof *lead_lines };

static unsigned first_picture_line(ll_standard standard) {
    return standard == LL_PAL ? 23 : 20; /* BT.656-4 table 1 */
}

/* Makes the writes of text such as "03=09 37=01,50". */
static void quick_start(fixture r) {
    char *at = (char *)ll_model_describe(ll_chip_model(r.chip))->quick_start;
    while (*at) {
        uint8_t bytes[8];
        size_t count = 0;
        do {
            bytes[count++] = (uint8_t)strtoul(at + (*at == '=' || *at == ','), &at, 16);
        } while (*at == '=' || *at == ',');
        ck_assert_int_eq(ll_i2c_transfer(r.board, ll_chip_address(r.chip), bytes, count, NULL, 0),
                         LL_OK);
    }
}

static fixture reset_chip(const char *model, ll_standard standard, int32_t lines) {
    ll_signal signal = {.standard = standard, .pattern = LL_PATTERN_ZONE_PLATE};
    const fixture r = fixture_new(model, &signal);
    ck_assert_int_eq(ll_set_parameter(r.chip, "quick-lock-lines", lines), LL_OK);
    ll_board_run(r.board, 123456);
    ll_set_pins(r.chip, LL_PINS_IDLE & ~LL_PIN_RESETB);
    ll_board_run(r.board, 6000 * LL_CLOCKS_PER_US);
    ll_set_pins(r.chip, LL_PINS_IDLE);
    ll_board_run(r.board, 6000 * LL_CLOCKS_PER_US);
    return r;
}

static unsigned lines_to(fixture r, unsigned line) {
    for (unsigned lines = 1;; lines++) {
        const ll_status now = fixture_status(r);
        ll_board_run(r.board, now.line_clocks - now.place.line_clock);
        if (fixture_status(r).place.line == line) {
            return lines;
        }
    }
}

static void compare_frames(const char *model, ll_standard standard, int32_t lines) {
    static uint8_t slow_bytes[625 * 1728], quick_bytes[625 * 1728];
    const size_t clocks = (size_t)ll_standard_lines(standard) * ll_standard_line_clocks(standard);
    const fixture slow = reset_chip(model, standard, 0), quick = reset_chip(model, standard, lines);
    quick_start(slow);
    ll_board_run(slow.board, 20 * clocks);
    fixture_run_to(slow, first_picture_line(standard), 0);
    ll_run(slow.chip, slow_bytes, clocks);

    quick_start(quick);
    /* The last write's STOP, and a stretch before it, may take two of the lines. */
    const unsigned waited = lines_to(quick, first_picture_line(standard));
    ck_assert_msg(waited <= (unsigned)lines + 1 && waited + 2 >= (unsigned)lines,
                  "%s waited %u lines, not %d", model, waited, lines);
    const ll_status status = fixture_status(quick);
    ck_assert(status.horizontal_lock && status.vertical_lock && status.colour_lock);
    ck_assert_uint_eq(status.signal_frame, 0);
    ll_run(quick.chip, quick_bytes, clocks);
    ck_assert_msg(memcmp(quick_bytes, slow_bytes, clocks) == 0, "%s sends another frame", model);
    ll_board_free(slow.board);
    ll_board_free(quick.board);
}

TEST_EACH(the_first_frame_comes_after_the_chosen_lines_and_is_an_ordinary_one, 2 * LEADS) {
    for (size_t i = 0; ll_model_at(i); i++) {
        compare_frames(ll_model_describe(ll_model_at(i))->name, standards[_i % 2],
                       lead_lines[_i / 2]);
    }
}

TEST(a_write_after_the_set_up_leaves_the_raster_alone) {
    const fixture r = reset_chip("tvp5150am1", LL_PAL, 4);
    fixture_write(r, 0x03, 0x09);
    (void)lines_to(r, 60);
    fixture_write(r, 0x09, 0x80);
    ck_assert_uint_le(lines_to(r, 23), 5);
    (void)lines_to(r, 200);

    const size_t size = ll_snapshot_save(r.board, NULL, 0, NULL, 0);
    void *snapshot = malloc(size);
    ll_snapshot_save(r.board, NULL, 0, snapshot, size);
    const fixture restored = fixture_new("tvp5150am1", NULL);
    ck_assert_int_eq(ll_snapshot_restore(restored.board, snapshot, size), LL_OK);
    fixture_write(restored, 0x09, 0x80);
    ck_assert_uint_le(lines_to(restored, 205), 5);
    free(snapshot);
    ll_board_free(restored.board);
    ll_board_free(r.board);
}
