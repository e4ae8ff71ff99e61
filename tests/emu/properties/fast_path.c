/* A board that is never allowed the fast path must end up in the same state as one that is.
 */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>

enum {
    STEPS = 150,
    STEP_CLOCKS_MAX = 700000,
    SHORTEST_LINE_CLOCKS = 1408,
    SNAPSHOT_BYTES = 200000
};

static bool send_caption(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    (void)frame;
    data->service = LL_SERVICE_CC;
    data->count = 2;
    data->data[0] = data->data[1] = 0xC1;
    return line == 27 || line % 50 == 0;
}

static void plug(fixture r, uint64_t *dice) {
    ll_signal signal = {.size = sizeof signal, .vbi = send_caption};
    signal.standard = (ll_standard)test_random_below(dice, 3);
    signal.jitter_clocks = test_random_below(dice, 8) == 0 ? 4 : 0;
    const bool unplugs = test_random_below(dice, 4) == 0;
    ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, unplugs ? NULL : &signal), LL_OK);
}

static void inject(fixture r, uint64_t *dice) {
    ll_fault fault = {.size = sizeof fault};
    fault.kind = (ll_fault_kind)test_random_below(dice, LL_FAULT_CODE_ERROR + 1);
    fault.amount = fault.kind == LL_FAULT_FIELD_LENGTH && test_random_below(dice, 4) != 0 ? -20 : 4;
    fault.count = 1 + test_random_below(dice, 2);
    fault.spacing = test_random_below(dice, 50);
    fault.clocks = test_random_below(dice, 2000000);
    fault.seed = test_random(dice);
    ck_assert_int_eq(ll_inject(r.chip, &fault), LL_OK);
}

/* The registers that give a line work to do: the standard, stable syncs, the colour PLL's reset,
 * the line interrupt and its flag, the last line modes, and full-field slicing. */
static void write_register(fixture r, uint64_t *dice) {
    static const uint8_t choices[][2] = {{0x28, 0x00}, {0x28, 0x02}, {0x15, 0x81}, {0x15, 0x01},
                                         {0x15, 0x01}, {0x1A, 0x1C}, {0xCA, 0xFF}, {0xCA, 0x00},
                                         {0xC0, 0xFF}, {0xC0, 0xFF}, {0xFA, 0x47}, {0xFC, 0x47},
                                         {0xCF, 0x01}, {0xCF, 0x00}, {0xCF, 0x00}, {0xCD, 0x00},
                                         {0x02, 0x01}, {0x02, 0x00}, {0x02, 0x00}};
    const uint8_t *choice = choices[test_random_below(dice, sizeof choices / sizeof choices[0])];
    fixture_write(r, choice[0], choice[1]);
}

/* Full-field slicing, captions, the line interrupt and its flag, and the line enables. */
static void write_tvp5031_register(fixture r, uint64_t *dice) {
    static const uint8_t addresses[] = {0xA0, 0xA0, 0xB4, 0xB5, 0xB6, 0xB7, 0xC0, 0xA1, 0xA2, 0x15};
    fixture_write(r, addresses[test_random_below(dice, sizeof addresses)],
                  (uint8_t)test_random(dice));
}

/* The standard, the input, the VBI window, the timing mode and their latches. */
static void write_vpx_word(fixture r, uint64_t *dice) {
    static const uint16_t choices[][2] = {{0x20, 0x000},  {0x20, 0x001},  {0x21, 0x001},
                                          {0x21, 0x000},  {0x136, 0x010}, {0x137, 0x070},
                                          {0x138, 0x803}, {0x138, 0x801}, {0x138, 0x800},
                                          {0x140, 0x801}, {0x140, 0x800}};
    const uint16_t *choice = choices[test_random_below(dice, sizeof choices / sizeof choices[0])];
    ck_assert_int_eq(ll_write_register(r.chip, 1, LL_SPACE_INDIRECT, choice[0], choice[1]), LL_OK);
}

static bool is_model(fixture r, const char *name) {
    return ll_chip_model(r.chip) == ll_model_find(name);
}

static void disturb(fixture r, uint64_t dice) {
    const uint32_t choice = test_random_below(&dice, 16);
    if (choice == 0) {
        plug(r, &dice);
    } else if (choice < 4) {
        inject(r, &dice);
    } else if (choice < 12 && is_model(r, "vpx3226e")) {
        write_vpx_word(r, &dice);
    } else if (choice < 12 && is_model(r, "tvp5031")) {
        write_tvp5031_register(r, &dice);
    } else if (choice < 12) {
        write_register(r, &dice);
    }
}

/* Any change to a chip, even to the same value, sends its next line down the full path. */
static void run_without_fast_path(fixture r, uint32_t clocks) {
    while (clocks != 0) {
        const uint32_t piece = clocks < SHORTEST_LINE_CLOCKS ? clocks : SHORTEST_LINE_CLOCKS;
        (void)ll_set_parameter(r.chip, "vertical-lock-fields", 1);
        ll_board_run(r.board, piece);
        clocks -= piece;
    }
}

static fixture quick_fixture(const char *model) {
    static const uint8_t caption_slot[] = {
        0xAA, 0x2A, 0xFF, 0x3F, 0x04, 0x51, 0x6E, 0x02,
        0x69, 0x8C, 0x09, 0x00, 0x00, 0x00, 0x27, 0x00}; /* SLES209E p.68 */
    const fixture r = fixture_new(model, &(ll_signal){.standard = LL_NTSC, .vbi = send_caption});
    ck_assert_int_eq(ll_set_parameter(r.chip, "vertical-lock-fields", 1), LL_OK);
    if (is_model(r, "vpx3226e")) {
        return r;
    }
    fixture_write(r, 0x7F, 0x00);
    fixture_write(r, 0xC4, 0xF0);
    ck_assert_int_eq(ll_i2c_write(r.board, 0x5C, 0xC3, caption_slot, sizeof caption_slot), LL_OK);
    return r;
}

TEST_EACH(fast_path_lines_leave_the_state_that_full_ones_do, 16) {
    static uint8_t snapshots[2][SNAPSHOT_BYTES];
    static const char *const models[] = {"tvp5150am1", "tvp5154", "tvp5031", "vpx3226e"};
    const char *model = models[_i % 4];
    const fixture fixtures[2] = {quick_fixture(model), quick_fixture(model)};
    uint64_t dice = (uint64_t)_i;
    for (unsigned step = 0; step < STEPS; step++) {
        const uint32_t clocks = test_random_below(&dice, STEP_CLOCKS_MAX);
        ll_board_run(fixtures[0].board, clocks);
        run_without_fast_path(fixtures[1], clocks);
        const uint64_t disturbance = test_random(&dice);
        size_t bytes = 0;
        for (size_t i = 0; i < 2; i++) {
            bytes = ll_snapshot_save(fixtures[i].board, NULL, 0, snapshots[i], SNAPSHOT_BYTES);
            disturb(fixtures[i], disturbance);
        }
        ck_assert_uint_le(bytes, SNAPSHOT_BYTES);
        ck_assert_bytes_eq(snapshots[0], snapshots[1], bytes);
    }
    ll_board_free(fixtures[0].board);
    ll_board_free(fixtures[1].board);
}
END_TEST
