/* For every model: however time is split, whichever kernels run, and across a snapshot, the pins
 * are the same. */
#include "tests/emu/properties/session.h"
#include "tests/support/test.h"

#include <linelock/snapshot.h>
#include <stdlib.h>

enum { SEEDS = 3 };

static const ll_model *model_of(int index) {
    return ll_model_at((size_t)index / SEEDS);
}

static void same_pins(const session *a, const session *b, size_t first_step) {
    for (size_t step = first_step; step < SESSION_STEPS; step++) {
        for (size_t i = 0; i < LL_CHANNELS_MAX; i++) {
            ck_assert_msg(a->sights[step].pins[i] == b->sights[step].pins[i],
                          "%s: channel %zu's pins differ in step %zu",
                          ll_model_describe(ll_chip_model(a->chip))->name, i + 1, step);
        }
    }
}

static void same_state(const session *a, const session *b) {
    size_t a_bytes = 0;
    size_t b_bytes = 0;
    uint8_t *a_snapshot = session_snapshot(a, &a_bytes);
    uint8_t *b_snapshot = session_snapshot(b, &b_bytes);
    ck_assert_uint_eq(a_bytes, b_bytes);
    ck_assert_bytes_eq(a_snapshot, b_snapshot, a_bytes);
    free(a_snapshot);
    free(b_snapshot);
}

TEST_EACH(ticks_runs_and_taps_agree_and_looking_changes_nothing, SEEDS *session_model_count()) {
    static session runs[BLINDLY + 1];
    for (session_way way = BY_TICKS; way <= BLINDLY; way++) {
        session_begin(&runs[way], model_of(_i), way, (uint64_t)_i);
        session_play(&runs[way], 0, SESSION_STEPS);
        same_state(&runs[way], &runs[BY_TICKS]);
    }
    ck_assert_uint_gt(runs[BY_TAPS].driven_clocks, 0);
    for (session_way way = BY_TAPS; way < BLINDLY; way++) {
        same_pins(&runs[BY_TICKS], &runs[way], 0);
        for (size_t step = 0; step < SESSION_STEPS; step++) {
            ck_assert_msg(runs[BY_RUNS].sights[step].bytes == runs[way].sights[step].bytes,
                          "the bytes differ in step %zu", step);
        }
    }
    for (session_way way = BY_TICKS; way <= BLINDLY; way++) {
        session_end(&runs[way]);
    }
}
END_TEST

static void look_everywhere(const ll_chip *chip) {
    for (unsigned channel = 1; channel <= 2; channel++) {
        int16_t millivolts[LL_LINE_CLOCKS_MAX];
        ll_status status = {.size = sizeof status};
        (void)ll_next_pins(chip, channel);
        (void)ll_input_waveform(chip, channel, millivolts);
        (void)ll_channel_status(chip, channel, &status);
        (void)ll_peek(chip, channel, 0x88);
    }
}

static void look_on_event(void *user, const ll_event *event) {
    (void)event;
    look_everywhere(user);
}

static void look_on_diagnostic(void *user, const ll_diagnostic *diagnostic) {
    (void)diagnostic;
    look_everywhere(user);
}

static void look_on_span(void *user, const ll_span *span) {
    if (span->place.line % 8 == 0 && span->clocks > 100) {
        look_everywhere(user);
    }
}

TEST_EACH(callbacks_that_look_change_nothing, session_model_count()) {
    static session runs[2];
    for (size_t i = 0; i < 2; i++) {
        session_begin(&runs[i], ll_model_at((size_t)_i), BY_TAPS, 300 + (uint64_t)_i);
    }
    ll_chip *watched = runs[1].chip;
    ll_on_diagnostic(runs[1].board, look_on_diagnostic, watched);
    ck_assert_int_eq(ll_observer_add(runs[1].board, look_on_event, watched), LL_OK);
    ck_assert_int_eq(ll_tap_add(watched, 1, LL_TAP_BYTES, look_on_span, watched), LL_OK);
    session_play(&runs[0], 0, SESSION_STEPS);
    session_play(&runs[1], 0, SESSION_STEPS);
    same_pins(&runs[0], &runs[1], 0);
    same_state(&runs[0], &runs[1]);
    session_end(&runs[0]);
    session_end(&runs[1]);
}
END_TEST

TEST_EACH(scalar_and_vector_kernels_agree, SEEDS *session_model_count()) {
    static session runs[2];
    for (int32_t vector = 0; vector < 2; vector++) {
        session_begin(&runs[vector], model_of(_i), BY_TAPS, 100 + (uint64_t)_i);
        ck_assert_int_eq(
            ll_set_parameter(runs[vector].chip, "vector-kernels", vector * (1 + _i % 2)), LL_OK);
        session_play(&runs[vector], 0, SESSION_STEPS);
    }
    same_pins(&runs[0], &runs[1], 0);
    session_end(&runs[0]);
    session_end(&runs[1]);
}
END_TEST

/* The copy starts from another seed, and is overwritten before every few steps. */
TEST_EACH(a_restored_board_goes_on_bit_for_bit, SEEDS *session_model_count()) {
    enum { STRIDE = 10 };
    static session original;
    static session copy;
    session_begin(&original, model_of(_i), BY_TAPS, 200 + (uint64_t)_i);
    session_begin(&copy, model_of(_i), BY_TAPS, 7);
    copy.seed = original.seed;
    for (size_t step = 0; step < SESSION_STEPS; step += STRIDE) {
        size_t bytes = 0;
        uint8_t *snapshot = session_snapshot(&original, &bytes);
        copy.sight = NULL;
        ll_set_pins(copy.chip, LL_PINS_IDLE & ~LL_PIN_RESETB);
        ll_board_run(copy.board, 12345);
        ck_assert_int_eq(ll_snapshot_restore(copy.board, snapshot, bytes), LL_OK);
        free(snapshot);
        session_play(&original, step, step + STRIDE);
        session_play(&copy, step, step + STRIDE);
        same_state(&original, &copy);
    }
    same_pins(&original, &copy, 0);
    session_end(&original);
    session_end(&copy);
}
END_TEST
