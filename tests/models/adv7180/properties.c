/* The fast path skips status and slicing, so a board that is never allowed it must end up in the
 * same state, whatever counts, interrupts and line assignments are running. */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>

enum {
    STEPS = 120,
    STEP_CLOCKS_MAX = 700000,
    SHORTEST_LINE_CLOCKS = 1408,
    SNAPSHOT_BYTES = 200000
};

static bool send_data(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    data->service = line == 23 ? LL_SERVICE_WSS : line == 24 ? LL_SERVICE_GEMSTAR : LL_SERVICE_CC;
    data->count = 2;
    data->data[0] = (uint8_t)(frame / 2);
    return line == 21 || line == 23 || line == 24 || line % 100 == 0;
}

static void plug(fixture r, uint64_t *dice) {
    ll_signal signal = {.size = sizeof signal};
    signal.standard = (ll_standard)test_random_below(dice, 2);
    signal.vbi = test_random_below(dice, 2) != 0 ? send_data : NULL;
    signal.monochrome = test_random_below(dice, 4) == 0;
    const bool unplugs = test_random_below(dice, 6) == 0;
    ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, unplugs ? NULL : &signal), LL_OK);
}

/* Addresses from 100h are the sub map's. */
static void write_register(fixture r, uint64_t *dice) {
    static const uint16_t choices[][2] = {
        {0x051, 0x2D}, {0x051, 0x40}, {0x051, 0xA4}, {0x00C, 0x37}, {0x00C, 0x36}, {0x0F9, 0x07},
        {0x00F, 0x24}, {0x00F, 0x00}, {0x00F, 0x00}, {0x04A, 0xFF}, {0x04B, 0xFF}, {0x04C, 0x08},
        {0x144, 0x23}, {0x143, 0x23}, {0x148, 0x13}, {0x147, 0x13}, {0x14C, 0x3F}, {0x14B, 0x3F},
        {0x150, 0x55}, {0x14F, 0x55}, {0x178, 0x55}, {0x178, 0x55}, {0x162, 0x95}, {0x164, 0x80},
        {0x164, 0x00}, {0x177, 0x77}, {0x177, 0x00}, {0x166, 0x55}, {0x140, 0xD0}, {0x140, 0x90}};
    const uint16_t *choice = choices[test_random_below(dice, sizeof choices / sizeof choices[0])];
    const ll_space space = choice[0] > 0xFF ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT;
    ck_assert_int_eq(ll_write_register(r.chip, 0, space, choice[0] & 0xFFU, choice[1]), LL_OK);
}

static void disturb(fixture r, uint64_t dice) {
    const uint32_t choice = test_random_below(&dice, 16);
    const ll_fault loss = {.size = sizeof loss, .kind = LL_FAULT_SIGNAL_LOSS, .clocks = 200000};
    if (choice < 2) {
        plug(r, &dice);
    } else if (choice == 2) {
        ck_assert_int_eq(ll_inject(r.chip, &loss), LL_OK);
    } else {
        write_register(r, &dice);
    }
}

TEST_EACH(the_fast_path_leaves_the_state_that_full_lines_do, 12) {
    static uint8_t snapshots[2][SNAPSHOT_BYTES];
    const fixture fast = fixture_new("adv7180", &(ll_signal){.vbi = send_data});
    const fixture full = fixture_new("adv7180", &(ll_signal){.vbi = send_data});
    uint64_t dice = (uint64_t)_i;
    for (unsigned step = 0; step < STEPS; step++) {
        const uint32_t pieces = test_random_below(&dice, STEP_CLOCKS_MAX / SHORTEST_LINE_CLOCKS);
        ll_board_run(fast.board, (uint64_t)pieces * SHORTEST_LINE_CLOCKS);
        for (uint32_t i = 0; i < pieces; i++) {
            /* Any change, even to the same value, sends the next line down the full path. */
            (void)ll_set_parameter(full.chip, "stretch-us", 0);
            ll_board_run(full.board, SHORTEST_LINE_CLOCKS);
        }
        const size_t bytes = ll_snapshot_save(fast.board, NULL, 0, snapshots[0], SNAPSHOT_BYTES);
        ck_assert_uint_le(bytes, SNAPSHOT_BYTES);
        (void)ll_snapshot_save(full.board, NULL, 0, snapshots[1], SNAPSHOT_BYTES);
        ck_assert_bytes_eq(snapshots[0], snapshots[1], bytes);
        const uint64_t disturbance = test_random(&dice);
        disturb(fast, disturbance);
        disturb(full, disturbance);
    }
    ll_board_free(fast.board);
    ll_board_free(full.board);
}
END_TEST
