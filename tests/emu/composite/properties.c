/* The same bits however time is split, whichever kernels run, and across a snapshot. */
#include "frontend/base/memory.h"
#include "tests/emu/composite/fixture.h"

#include <linelock/snapshot.h>
#include <string.h>

enum { CASES = 4, RUN_CLOCKS = 2 * PAL_FRAME_CLOCKS };

/* Between them: each colour system, S-video, noise, jitter and resampling. */
static ll_signal case_signal(int index, recording *samples) {
    static const ll_standard standards[CASES] = {LL_PAL, LL_NTSC, LL_SECAM, LL_PAL_M};
    ll_signal signal = encoded_signal(standards[index], LL_PATTERN_MOVING);
    signal.noise_mv = 20;
    signal.jitter_clocks = index == 1 ? 16 : 0;
    signal.s_video = index == 3;
    *samples = (recording){0};
    if (index % 3 != 0) {
        return signal;
    }
    *samples = record_encoder(signal, 6);
    return recording_signal(samples, LL_CLOCK_HZ + 3000);
}

static ll_chip *new_chip(const ll_signal *signal) {
    ll_chip *chip = ll_board_add(ll_board_new(), ll_model_find("tvp5150am1"), 0);
    ck_assert_int_eq(ll_connect(chip, LL_ALL, LL_ALL, signal), LL_OK);
    const uint8_t writes[][2] = {{0x00, signal->s_video}, {0x03, 0x0D}, {0x04, 0xC0}, {0x08, 0x04}};
    for (size_t i = 0; i < IO_COUNT(writes); i++) {
        ck_assert_int_eq(ll_i2c_transfer(ll_chip_board(chip), 0x5C, writes[i], 2, NULL, 0), LL_OK);
    }
    return chip;
}

/* Runs one chip, and frees it. */
static uint8_t *run_whole(ll_chip *chip) {
    uint8_t *bytes = io_alloc(RUN_CLOCKS, 1);
    ll_run(chip, bytes, RUN_CLOCKS);
    ck_assert_uint_eq(ll_peek(chip, 1, 0x88) & 0x0A, 0x0A);
    ll_board_free(ll_chip_board(chip));
    return bytes;
}

TEST_EACH(ticks_short_runs_and_scalar_kernels_give_the_same_bytes, CASES) {
    recording samples;
    const ll_signal signal = case_signal(_i, &samples);
    uint8_t *wanted = run_whole(new_chip(&signal));

    ll_chip *chip = new_chip(&signal);
    uint8_t *got = io_alloc(RUN_CLOCKS, 1);
    uint64_t seed = 1;
    for (size_t clock = 0; clock < RUN_CLOCKS;) {
        size_t count = 1 + test_random_below(&seed, 4000);
        count = count < RUN_CLOCKS - clock ? count : RUN_CLOCKS - clock;
        for (size_t i = 0; i < count && count % 2 == 0; i++) {
            got[clock + i] = (uint8_t)ll_tick(chip, LL_PINS_IDLE);
        }
        if (count % 2 != 0) {
            ll_run(chip, got + clock, count);
        }
        clock += count;
    }
    ck_assert_bytes_eq(got, wanted, RUN_CLOCKS);
    ll_board_free(ll_chip_board(chip));
    free(got);

    chip = new_chip(&signal);
    ck_assert_int_eq(ll_set_parameter(chip, "vector-kernels", 0), LL_OK);
    got = run_whole(chip);
    ck_assert_bytes_eq(got, wanted, RUN_CLOCKS);
    free(got);
    free(wanted);
    recording_free(&samples);
}

static void *save(ll_chip *chip, size_t *size) {
    *size = ll_snapshot_save(ll_chip_board(chip), NULL, 0, NULL, 0);
    void *snapshot = io_alloc(*size, 1);
    ll_snapshot_save(ll_chip_board(chip), NULL, 0, snapshot, *size);
    return snapshot;
}

TEST_EACH(a_restored_chip_carries_on_as_the_saved_one_does, CASES) {
    recording samples;
    const ll_signal signal = case_signal(_i, &samples);
    ll_chip *saved = new_chip(&signal);
    /* Its own past must leave no trace. */
    ll_signal other = signal;
    other.seed = 9;
    ll_chip *restored = new_chip(&other);
    enum { STEP_CLOCKS = 100001 };
    uint8_t *wanted = io_alloc(STEP_CLOCKS, 1);
    uint8_t *got = io_alloc(STEP_CLOCKS, 1);
    for (int step = 0; step < 24; step++) {
        size_t size = 0;
        void *snapshot = save(saved, &size);
        ll_board_run(ll_chip_board(restored), 12345);
        ck_assert_int_eq(ll_snapshot_restore(ll_chip_board(restored), snapshot, size), LL_OK);
        free(snapshot);
        ll_run(saved, wanted, STEP_CLOCKS);
        ll_run(restored, got, STEP_CLOCKS);
        ck_assert_bytes_eq(got, wanted, STEP_CLOCKS);
    }
    size_t sizes[2];
    void *ends[] = {save(saved, &sizes[0]), save(restored, &sizes[1])};
    ck_assert_uint_eq(sizes[1], sizes[0]);
    ck_assert_bytes_eq(ends[1], ends[0], sizes[0]);
    free(ends[0]);
    free(ends[1]);
    free(got);
    free(wanted);
    ll_board_free(ll_chip_board(saved));
    ll_board_free(ll_chip_board(restored));
    recording_free(&samples);
}

TEST(a_snapshot_holds_the_decoder_only_while_it_is_at_work) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    ll_chip *chip = new_chip(&signal);
    const size_t decoding = ll_snapshot_save(ll_chip_board(chip), NULL, 0, NULL, 0);
    signal.path = LL_SIGNAL_CLEAN;
    ck_assert_int_eq(ll_connect(chip, LL_ALL, LL_ALL, &signal), LL_OK);
    ll_board_run(ll_chip_board(chip), LL_LINE_CLOCKS_MAX);
    ck_assert_uint_lt(ll_snapshot_save(ll_chip_board(chip), NULL, 0, NULL, 0), decoding / 4);
    ll_board_free(ll_chip_board(chip));
}
