/* A chip that sees only joined wires. Masters here either wait for SCL or do not, so the right
 * verdict is known whatever the timing. */
#include "tests/emu/board/fixture.h"

#include <linelock/wires.h>
#include <stdio.h>
#include <string.h>

typedef struct bench {
    fixture r;
    ll_pins driven; /* by the master and the board */
    ll_pins pins;   /* of the last clock */
    unsigned quarter_clocks, clock_ps;
    bool waits, rests_low, is_answered;
    char ids[512];
} bench;

static void note(void *user, const ll_diagnostic *diagnostic) {
    char *ids = ((bench *)user)->ids;
    (void)snprintf(ids + strlen(ids), sizeof((bench *)0)->ids - strlen(ids), "%s ", diagnostic->id);
}

static void bench_start(bench *b, ll_pins driven) {
    *b = (bench){fixture_new("tvp5150am1", NULL), driven, 0, 17, 37037, .waits = true};
    ll_on_diagnostic(b->r.board, note, b);
}

static void pass(bench *b, unsigned clocks) {
    for (unsigned i = 0; i < clocks; i++) {
        const ll_pins held =
            (b->pins & LL_HOLDS_SCL ? LL_PIN_SCL : 0) | (b->pins & LL_HOLDS_SDA ? LL_PIN_SDA : 0);
        const uint64_t time_ns = ll_board_clock(b->r.board) * b->clock_ps / 1000;
        b->pins = ll_tick(b->r.chip, ll_wires_sense(b->r.chip, b->driven & ~held, time_ns));
    }
}

static void drive(bench *b, ll_pins pin, bool level) {
    b->driven = level ? b->driven | pin : b->driven & ~pin;
    while (b->waits && (b->driven & LL_PIN_SCL) && (b->pins & LL_HOLDS_SCL)) {
        pass(b, 1);
    }
    pass(b, b->quarter_clocks);
}

static bool transfer(bench *b, const uint8_t *bytes, size_t count) {
    bool acknowledged = true;
    drive(b, LL_PIN_SDA, false);
    drive(b, LL_PIN_SCL, false);
    for (size_t i = 0; i < 9 * count; i++) {
        const bool is_acknowledge = i % 9 == 8;
        if (b->rests_low && i % 9 == 0) {
            drive(b, LL_PIN_SDA, false);
        }
        drive(b, LL_PIN_SDA, is_acknowledge ? !b->is_answered : bytes[i / 9] << i % 9 & 0x80);
        drive(b, LL_PIN_SCL, true);
        acknowledged &= !is_acknowledge || !(b->pins & LL_PIN_SDA);
        drive(b, LL_PIN_SCL, true);
        drive(b, LL_PIN_SCL, false);
    }
    drive(b, LL_PIN_SDA, false);
    drive(b, LL_PIN_SCL, true);
    drive(b, LL_PIN_SDA, true);
    return acknowledged;
}

static void expect_ids(bench *b, const char *ids) {
    ck_assert_str_eq(b->ids, ids);
    ll_board_free(b->r.board);
}

TEST(straps_count_with_reset_tied_high) {
    bench b;
    bench_start(&b, LL_PINS_IDLE | LL_STRAPS_DRIVEN | LL_PIN_STRAP0);
    pass(&b, 100);
    b.driven &= ~LL_PIN_STRAP0;
    ck_assert(transfer(&b, (const uint8_t[]){0xBA, 0x03, 0x09}, 3));
    expect_ids(&b, "");
}

TEST_EACH(a_short_low_from_the_start_is_no_reset_only_where_it_may_be_unset, 3) {
    bench b;
    bench_start(&b, LL_PIN_SCL | LL_PIN_SDA | (_i == 1 ? 0 : LL_WIRES_TWO_STATE));
    pass(&b, 2);
    drive(&b, LL_PIN_RESETB | LL_PIN_PDN, true);
    if (_i == 2) {
        b.quarter_clocks = 2;
        drive(&b, LL_PIN_RESETB, false);
        drive(&b, LL_PIN_RESETB, true);
    } else if (_i == 0) {
        ck_assert(transfer(&b, (const uint8_t[]){0xB8, 0x03, 0x09}, 3));
    }
    expect_ids(&b, _i == 0 ? "" : "reset-too-short ");
}

TEST_EACH(an_address_that_another_device_answers_is_not_wrong, 2) {
    bench b;
    bench_start(&b, LL_PINS_IDLE);
    b.is_answered = _i;
    (void)transfer(&b, (const uint8_t[]){0xBA}, 1);
    expect_ids(&b, _i ? "" : "wrong-address ");
}

/* From 1 MHz to 50 kHz, against a stretch of 64 us; single writes, bursts, and pauses. */
TEST_EACH(only_a_master_that_runs_through_a_stretch_is_told_so, 8) {
    for (unsigned quarter_clocks = 7; quarter_clocks < 140; quarter_clocks += 4) {
        bench b;
        bench_start(&b, LL_PINS_IDLE);
        b.quarter_clocks = quarter_clocks;
        b.waits = _i & 1;
        b.rests_low = _i & 2;
        (void)transfer(&b, (const uint8_t[]){0xB8, 0x09, 0x80, 0x8F, 0x00}, _i & 4 ? 5 : 3);
        pass(&b, 200 * LL_CLOCKS_PER_US);
        ck_assert_msg(b.waits ? !*b.ids : strstr(b.ids, "stretch-ignored") == b.ids,
                      "with quarters of %u clocks: %s", quarter_clocks, b.ids);
        ll_board_free(b.r.board);
    }
}

TEST_EACH(a_wrong_clock_is_named_once, 3) {
    bench b;
    bench_start(&b, LL_PINS_IDLE);
    b.clock_ps = (const unsigned[]){37036, 0, 74074}[_i];
    pass(&b, 5000);
    expect_ids(&b, _i == 2 ? "wrong-clock " : "");
}

TEST(the_review_can_be_seen_early) {
    bench b, early = {0};
    bench_start(&b, LL_PINS_IDLE);
    fixture_write(b.r, 0x1E, 0x01);
    ll_board_preview(b.r.board, note, &early);
    ck_assert_str_eq(early.ids, "polarity-mismatch ");
    expect_ids(&b, "");
}
