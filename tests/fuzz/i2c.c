/* Every chip's I2C port, host port and input pins: the bytes are a script of bus events, for a
 * chip that is fresh or hard at work. */
#include "tests/fuzz/starts.h"

#include <linelock/faults.h>
#include <string.h>

enum { STEP_BYTES = 4, STEPS_MAX = 100, LINE_CLOCKS = 1728, CLOCKS_MAX = 1200000 };

static void hear(void *user, const ll_diagnostic *diagnostic) {
    (void)user;
    fuzz_require(strlen(diagnostic->text) != 0 && diagnostic->place.line <= 625);
}

static void look(void *user, const ll_span *span) {
    (void)user;
    fuzz_require(span->place.line_clock + span->clocks <= span->line_clocks);
    fuzz_require(span->layout.first_clock + span->layout.clocks <= (int)span->line_clocks);
    fuzz_require(span->second_layout.first_clock + span->second_layout.clocks <=
                 (int)span->line_clocks);
}

static void take_step(ll_chip *chip, const uint8_t *step, uint64_t clocks_left) {
    ll_board *board = ll_chip_board(chip);
    const uint8_t address = ll_chip_address(chip);
    uint8_t bytes[4];
    switch (step[0] % 16) {
    case 0:
        (void)ll_i2c_start(board, address ^ (step[1] >> 7), (ll_direction)(step[1] & 1));
        break;
    case 1:
        (void)ll_i2c_send(board, step[1]);
        (void)ll_i2c_receive(board, (step[2] & 1) != 0);
        break;
    case 2:
        ll_set_pins(chip, (ll_pins)step[1] << 48);
        ll_board_run(board, step[2]);
        ll_set_pins(chip, LL_PINS_IDLE);
        break;
    case 3:
        (void)ll_i2c_read(board, address, step[1], bytes, step[2] % sizeof bytes);
        break;
    case 4:
        (void)ll_host_port_write(chip, step[1] % 5U, step[2]);
        (void)ll_host_port_read(chip, step[3] % 5U, bytes);
        break;
    case 5:
        (void)ll_inject(chip,
                        &(ll_fault){sizeof(ll_fault), (ll_fault_kind)(step[1] % 10), 0,
                                    (int8_t)step[2], step[3], 0, 0, step[3] * UINT64_C(9999)});
        break;
    case 6:
        ll_board_run(board, ((uint64_t)step[1] * LINE_CLOCKS + step[2]) % clocks_left);
        break;
    case 7:
    case 8:
    case 9:
        (void)ll_write_register(chip, 0, LL_SPACE_INDIRECT, (step[0] >> 4 & 3U) << 8 | step[1],
                                (uint16_t)(step[2] << 8 | step[3]));
        break;
    default:
        (void)ll_i2c_transfer(board, address, step + 1, 2 + (step[0] >> 7), NULL, 0);
    }
    (void)ll_next_pins(chip, 1 + step[3] % 4U);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    const fuzz_start *start = fuzz_start_choose(data[0]);
    ll_chip *chip = fuzz_start_chip(start);
    ll_board *board = ll_chip_board(chip);
    if (data[1] % 4 != 0) {
        fuzz_require(ll_snapshot_restore(board, start->snapshot, start->bytes) == LL_OK);
    }
    ll_on_diagnostic(board, hear, NULL);
    (void)ll_tap_add(chip, 1, data[1] >= 0xF0 ? LL_TAP_PINS : LL_TAP_BYTES, look, NULL);
    const uint64_t end =
        ll_board_clock(board) + CLOCKS_MAX / (start->signal.path == LL_SIGNAL_CLEAN ? 1U : 20U);
    for (size_t at = 2; at + STEP_BYTES <= size && at < (size_t)STEP_BYTES * STEPS_MAX &&
                        ll_board_clock(board) < end;
         at += STEP_BYTES) {
        take_step(chip, data + at, end - ll_board_clock(board));
    }
    ll_board_review(board);

    /* Whatever state a driver can reach, a snapshot can hold. */
    static uint8_t snapshot[START_CAPACITY];
    const size_t bytes = ll_snapshot_save(board, NULL, 0, snapshot, sizeof snapshot);
    fuzz_require(bytes <= sizeof snapshot && ll_snapshot_restore(board, snapshot, bytes) == LL_OK);
    ll_board_free(board);
    return 0;
}
