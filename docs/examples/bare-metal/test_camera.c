/* Tests camera.c on a PC, with an emulated chip as its board. */
#include "camera.h"

#include <linelock/faults.h>
#include <linelock/linelock.h>

#include <stdio.h>
#include <string.h>

static ll_board *board;
static ll_chip *chip;
static int passed, failed, driver_errors;

/* ---- The board ---- */

bool board_i2c_write(uint8_t address, uint8_t subaddress, uint8_t value) {
    return ll_i2c_write(board, address, subaddress, &value, 1) == LL_OK;
}

bool board_i2c_read(uint8_t address, uint8_t subaddress, uint8_t *value) {
    return ll_i2c_read(board, address, subaddress, value, 1) == LL_OK;
}

void board_delay_ms(unsigned ms) {
    ll_board_run(board, (uint64_t)ms * LL_CLOCK_HZ / 1000);
}

static void count_errors(void *user, const ll_diagnostic *diagnostic) {
    (void)user;
    printf("%s: %s\n", diagnostic->id, diagnostic->text);
    driver_errors += diagnostic->kind == LL_DRIVER_ERROR;
}

static void power_up(uint8_t address, const ll_signal *signal) {
    ll_board_free(board);
    board = ll_board_new();
    chip = ll_board_add(board, ll_model_find("tvp5150am1"), address);
    ll_on_diagnostic(board, count_errors, NULL);
    ll_connect(chip, LL_ALL, LL_ALL, signal);
}

/* ---- The tests ---- */

static void check(bool holds, const char *what) {
    printf("%s %s\n", holds ? "ok  " : "FAIL", what);
    *(holds ? &passed : &failed) += 1;
}

static bool port_has_timing_codes(void) {
    uint8_t bytes[LL_LINE_CLOCKS_MAX];
    ll_run(chip, bytes, sizeof bytes);
    for (size_t i = 0; i + 3 <= sizeof bytes; i++) {
        if (memcmp(bytes + i, "\xFF\0\0", 3) == 0) {
            return true;
        }
    }
    return false;
}

int main(void) {
    const ll_signal pal = {.size = sizeof pal, .standard = LL_PAL};
    const ll_signal ntsc = {.size = sizeof ntsc, .standard = LL_NTSC};

    power_up(0x5C, &pal);
    check(camera_start() == CAMERA_50_HZ, "PAL is 50 Hz");
    check(port_has_timing_codes(), "the port then carries BT.656");

    power_up(0x5C, &ntsc);
    check(camera_start() == CAMERA_60_HZ, "NTSC is 60 Hz");

    power_up(0x5C, NULL);
    check(camera_start() == CAMERA_NO_SIGNAL, "it gives up without a signal");
    check(!port_has_timing_codes(), "and leaves the port off");

    power_up(0x5D, &pal);
    check(camera_start() == CAMERA_NO_CHIP, "a chip at the other address is not found");

    power_up(0x5C, &pal);
    const ll_fault glitch = {
        .size = sizeof glitch, .kind = LL_FAULT_NACK_ADDRESS, .count = 1, .spacing = 4};
    ll_inject(chip, &glitch);
    check(camera_start() == CAMERA_BUS_ERROR, "a lost acknowledge is reported");

    check(driver_errors == 0, "no rule of the manual was broken");
    ll_board_free(board);
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
