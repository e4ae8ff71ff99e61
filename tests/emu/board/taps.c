/* When taps are called, and how much they are shown. */
#include "tests/emu/board/fixture.h"

#include <string.h>

enum { LINE_CLOCKS = 1728, FRAME_CLOCKS = 625 * LINE_CLOCKS };

typedef struct tally {
    size_t spans, clocks;
} tally;

static void count_span(void *user, const ll_span *span) {
    tally *count = user;
    count->spans++;
    count->clocks += span->clocks;
}

static fixture locked(const char *model) {
    fixture r = fixture_new(model, &(ll_signal){.pattern = LL_PATTERN_MOVING});
    if (strcmp(model, "tvp5154") == 0) {
        fixture_write(r, 0x7F, 0x00);
    }
    fixture_write(r, 0x03, 0x09);
    fixture_lock(r);
    fixture_run_to(r, 100, 0);
    return r;
}

TEST(each_tick_reaches_a_tap_before_it_returns) {
    fixture r = locked("tvp5150am1");
    tally count = {0};
    ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_BYTES, count_span, &count), LL_OK);
    for (size_t tick = 1; tick <= LINE_CLOCKS + 50; tick++) {
        (void)ll_tick(r.chip, LL_PINS_IDLE);
        ck_assert_uint_eq(count.clocks, tick);
    }
    ll_tap_remove(r.chip, 1, count_span, &count);
    (void)ll_tick(r.chip, LL_PINS_IDLE);
    ck_assert_uint_eq(count.clocks, LINE_CLOCKS + 50);
    ll_board_free(r.board);
}

TEST(batched_ticks_come_by_the_end_of_the_line_or_of_the_tap) {
    fixture r = locked("tvp5150am1");
    tally count = {0};
    ll_board_batch_taps(r.board, true);
    ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_BYTES, count_span, &count), LL_OK);
    for (size_t tick = 0; tick < LINE_CLOCKS + 50; tick++) {
        (void)ll_tick(r.chip, LL_PINS_IDLE);
    }
    ck_assert_uint_eq(count.clocks, LINE_CLOCKS);
    ck_assert_uint_le(count.spans, 3);
    ll_tap_remove(r.chip, 1, count_span, &count);
    ck_assert_uint_eq(count.clocks, LINE_CLOCKS + 50);
    ll_board_free(r.board);
}

static void keep_bytes(void *user, const ll_span *span) {
    uint8_t **next = user;
    memcpy(*next, span->bytes, span->clocks);
    *next += span->clocks;
}

TEST_EACH(a_timing_tap_sees_the_codes_and_hides_no_picture_from_others, 2) {
    static uint8_t whole[FRAME_CLOCKS], timing[FRAME_CLOCKS], beside[FRAME_CLOCKS];
    const char *model = _i == 0 ? "tvp5150am1" : "tvp5154";
    fixture plain = locked(model);
    fixture tapped = locked(model);
    uint8_t *next = timing;
    ck_assert_int_eq(ll_tap_add(tapped.chip, 1, LL_TAP_TIMING, keep_bytes, (void *)&next), LL_OK);
    ll_run(plain.chip, whole, FRAME_CLOCKS);
    ll_board_run(tapped.board, FRAME_CLOCKS);
    for (size_t line = 0; line < FRAME_CLOCKS; line += LINE_CLOCKS) {
        ck_assert_bytes_eq(timing + line, whole + line, LINE_CLOCKS - 2 * LL_ACTIVE_PIXELS);
    }

    /* The first line has been drawn without its picture when ll_run() comes to want it. */
    next = timing;
    ll_board_run(plain.board, 1);
    ll_board_run(tapped.board, 1);
    ll_run(plain.chip, whole, FRAME_CLOCKS - 1);
    ll_run(tapped.chip, beside, FRAME_CLOCKS - 1);
    ck_assert_bytes_eq(beside, whole, FRAME_CLOCKS - 1);
    ll_board_free(plain.board);
    ll_board_free(tapped.board);
}
