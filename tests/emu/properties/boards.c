/* Two chips on a board, and every kind of call at any clock: in reset, in the middle of a transfer,
 * with faults in flight. One board ticks. The other runs, and is often replaced by its snapshot. */
#include "tests/emu/properties/session.h"
#include "tests/support/test.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>
#include <stdlib.h>

enum { CHIPS = 2, STEPS = 400, TICKS_MAX = 2500, SNAPSHOT_BYTES_MAX = 1 << 20 };

static ll_board *build(size_t first_model) {
    ll_board *board = ll_board_new();
    for (size_t i = 0; i < CHIPS; i++) {
        const ll_model *model = ll_model_at((first_model + 3 * i) % session_model_count());
        ll_chip *chip = ll_board_add(board, model, ll_model_describe(model)->addresses[i]);
        ck_assert_ptr_nonnull(chip);
        ck_assert_int_eq(ll_set_parameter(chip, "vertical-lock-fields", 1), LL_OK);
    }
    return board;
}

static void switch_outputs_on(ll_chip *chip) {
    const char *text = ll_model_describe(ll_chip_model(chip))->quick_start;
    while (*text != '\0') {
        (void)ll_i2c_start(ll_chip_board(chip), ll_chip_address(chip), LL_I2C_WRITE);
        do {
            char *end = NULL;
            (void)ll_i2c_send(ll_chip_board(chip), (uint8_t)strtoul(text, &end, 16));
            text = end;
        } while (*text != '\0' && *text++ != ' ');
    }
}

static void connect(ll_chip *chip, uint64_t *dice) {
    ll_signal signal = {.size = sizeof signal, .pattern = LL_PATTERN_MOVING};
    signal.standard = (ll_standard)test_random_below(dice, 3);
    signal.path = test_random_below(dice, 8) == 0 ? LL_SIGNAL_ENCODED : LL_SIGNAL_CLEAN;
    signal.jitter_clocks = test_random_below(dice, 2) * 32;
    const unsigned connector = test_random_below(dice, 3);
    const bool unplugs = test_random_below(dice, 5) == 0;
    ck_assert_int_eq(ll_connect(chip, 1, connector, unplugs ? NULL : &signal), LL_OK);
}

static void inject(ll_chip *chip, uint64_t *dice) {
    ll_fault fault = {.size = sizeof fault, .count = 4, .spacing = 2, .clocks = 500000};
    fault.kind = (ll_fault_kind)test_random_below(dice, LL_FAULT_STRETCH + 1);
    fault.amount = 2 + 2 * (int32_t)test_random_below(dice, 3);
    ck_assert_int_eq(ll_inject(chip, &fault), LL_OK);
}

static void act(ll_board *board, uint64_t dice) {
    ll_chip *chip = ll_board_chip(board, test_random_below(&dice, CHIPS));
    const uint32_t choice = test_random_below(&dice, 100);
    const uint8_t byte = (uint8_t)test_random(&dice);
    if (choice < 15) {
        (void)ll_i2c_start(board, ll_chip_address(chip), byte < 200 ? LL_I2C_WRITE : LL_I2C_READ);
        (void)ll_i2c_send(board, byte % 0x40);
    } else if (choice < 35) {
        (void)ll_i2c_send(board, byte);
    } else if (choice < 40) {
        ll_i2c_stop(board);
    } else if (choice < 55) {
        switch_outputs_on(chip);
    } else if (choice < 63) {
        connect(chip, &dice);
    } else if (choice < 70) {
        inject(chip, &dice);
    } else if (choice < 73) {
        ck_assert_int_eq(ll_set_parameter(chip, "horizontal-lock-lines", 1 + byte), LL_OK);
    } else if (choice < 78) {
        const ll_pins pins[] = {LL_PIN_RESETB, LL_PIN_PDN, LL_PIN_OEB, LL_PIN_SCL, LL_PIN_SDA};
        ll_set_pins(chip, LL_PINS_IDLE ^ pins[byte % 5]);
    } else if (choice < 92) {
        ll_set_pins(chip, LL_PINS_IDLE);
    } else {
        ll_board_run(board, byte * UINT64_C(3001));
    }
}

/* Onto a board that has been doing something else. */
static void copy_by_snapshot(const ll_board *from, ll_board *to, uint64_t dice) {
    static uint8_t snapshot[SNAPSHOT_BYTES_MAX];
    const size_t bytes = ll_snapshot_save(from, NULL, 0, snapshot, sizeof snapshot);
    ck_assert_uint_le(bytes, sizeof snapshot);
    act(to, dice);
    ck_assert_int_eq(ll_snapshot_restore(to, snapshot, bytes), LL_OK);
}

static void keep_pins(void *user, const ll_span *span) {
    ll_pins **next = user;
    for (size_t i = 0; i < span->clocks; i++) {
        *(*next)++ = span->pins[i];
    }
}

static void compare_ticks_with_a_run(ll_chip *ticked, ll_chip *run, size_t clocks, size_t step) {
    static ll_pins pins[TICKS_MAX];
    ll_pins *next = pins;
    ck_assert_int_eq(ll_tap_add(run, 1, LL_TAP_PINS, keep_pins, (void *)&next), LL_OK);
    ll_board_run(ll_chip_board(run), clocks);
    ll_tap_remove(run, 1, keep_pins, (void *)&next);
    ck_assert_ptr_eq(next, pins + clocks);
    const ll_pins inputs = ll_chip_inputs(ticked);
    for (size_t i = 0; i < clocks; i++) {
        const ll_pins differing = ll_tick(ticked, inputs) ^ pins[i];
        if (differing != 0) {
            ck_abort_msg("%s: pins %llXh differ on clock %zu of step %zu",
                         ll_model_describe(ll_chip_model(run))->name, (unsigned long long)differing,
                         i, step);
        }
    }
}

TEST_EACH(a_board_that_ticks_agrees_with_one_that_runs_and_is_restored, session_model_count()) {
    ll_board *ticked = build((size_t)_i);
    ll_board *run = build((size_t)_i);
    ll_board *spare = build((size_t)_i);
    uint64_t dice = (uint64_t)_i;
    for (size_t step = 0; step < STEPS; step++) {
        const uint64_t action = test_random(&dice);
        act(ticked, action);
        act(run, action);
        if (test_random_below(&dice, 6) == 0) {
            ll_board *restored = spare;
            copy_by_snapshot(run, restored, test_random(&dice));
            spare = run;
            run = restored;
        }
        const size_t index = test_random_below(&dice, CHIPS);
        compare_ticks_with_a_run(ll_board_chip(ticked, index), ll_board_chip(run, index),
                                 test_random_below(&dice, TICKS_MAX), step);
    }
    ll_board_free(ticked);
    ll_board_free(run);
    ll_board_free(spare);
}
END_TEST
