/* One chip on a board, for tests of the library. */
#ifndef TESTS_EMU_BOARD_FIXTURE_H
#define TESTS_EMU_BOARD_FIXTURE_H

#include "tests/support/test.h"

#include <linelock/probe.h>

typedef struct fixture {
    ll_board *board;
    ll_chip *chip;
} fixture;

/* `signal` needs no size; NULL leaves the chip unplugged. */
static inline fixture fixture_new(const char *model, ll_signal *signal) {
    fixture r = {.board = ll_board_new()};
    r.chip = ll_board_add(r.board, ll_model_find(model), 0);
    ck_assert_ptr_nonnull(r.chip);
    if (signal) {
        signal->size = sizeof *signal;
        ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, signal), LL_OK);
    }
    return r;
}

static inline void fixture_write(fixture r, uint8_t subaddress, uint8_t value) {
    ck_assert_int_eq(ll_i2c_write(r.board, ll_chip_address(r.chip), subaddress, &value, 1), LL_OK);
}

static inline ll_status fixture_status(fixture r) {
    ll_status status = {.size = sizeof status};
    ck_assert_int_eq(ll_channel_status(r.chip, 1, &status), LL_OK);
    return status;
}

/* Eight frames, within which a clean signal is promised to lock. */
static inline void fixture_lock(fixture r) {
    ll_board_run(r.board, UINT64_C(8) * 900900);
    ck_assert(fixture_status(r).colour_lock);
}

/* On a steady raster. */
static inline void fixture_run_to(fixture r, unsigned line, unsigned line_clock) {
    const ll_status now = fixture_status(r);
    const uint32_t frame_clocks = ll_standard_lines(now.standard) * now.line_clocks;
    const uint32_t from = (now.place.line - 1U) * now.line_clocks + now.place.line_clock;
    const uint32_t to = (line - 1) * now.line_clocks + line_clock;
    ll_board_run(r.board, (to + frame_clocks - from) % frame_clocks);
}

#endif
