/* Looking at a board from its callbacks, and between ticks. */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>

enum { CLOCKS = 20000 };

static void look(void *user, const ll_event *event) {
    (void)event;
    (void)ll_next_pins(user, 1);
}

TEST(an_observer_that_looks_at_the_pins_does_not_change_them) {
    static uint8_t bytes[2][CLOCKS];
    for (size_t looks = 0; looks < 2; looks++) {
        const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
        fixture_write(r, 0x03, 0x09);
        fixture_lock(r);
        fixture_run_to(r, 18, 5);
        if (looks != 0) {
            ck_assert_int_eq(ll_observer_add(r.board, look, r.chip), LL_OK);
        }
        const ll_fault fault = {
            .size = sizeof fault, .kind = LL_FAULT_CODE_ERROR, .amount = 1, .count = 100};
        ck_assert_int_eq(ll_inject(r.chip, &fault), LL_OK);
        for (size_t i = 0; i < CLOCKS; i++) {
            bytes[looks][i] = LL_DATA(ll_tick(r.chip, LL_PINS_IDLE));
        }
        ll_board_free(r.board);
    }
    ck_assert_bytes_eq(bytes[1], bytes[0], CLOCKS);
}
END_TEST

static void look_past_the_line(void *user, const ll_span *span) {
    if (span->place.line_clock + span->clocks == span->line_clocks) {
        const ll_pins last = span->pins[span->clocks - 1];
        ck_assert_uint_eq(ll_next_pins(user, 1), last);
        ck_assert_uint_eq(ll_clocks_to_pins(user, 1, UINT64_MAX, last), 0);
    }
}

TEST(a_tap_at_the_end_of_a_line_sees_its_last_clock) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    fixture_write(r, 0x03, 0x0D);
    ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_PINS, look_past_the_line, r.chip), LL_OK);
    ll_board_run(r.board, CLOCKS);
    ll_board_free(r.board);
}
END_TEST
