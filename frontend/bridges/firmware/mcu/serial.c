/* The serial port. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <errno.h>
#include <string.h>

enum { BITS_A_BYTE = 10, USUAL_BAUD = 115200 };

static uint64_t empty_clock; /* when the last byte will have left */

/* A carriage return before a line feed is left out, so that the output is ordinary text. */
static void print(const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] != '\r' || i + 1 == count || bytes[i + 1] != '\n') {
            putchar(bytes[i]);
        }
    }
}

void mcu_serial_write(const void *bytes, size_t count, uint32_t baud, size_t buffer_bytes) {
    const uint64_t byte_clocks = (uint64_t)BITS_A_BYTE * LL_CLOCK_HZ / (baud ? baud : USUAL_BAUD);
    const uint64_t now = mcu_call();
    print(bytes, count);
    empty_clock = (empty_clock > now ? empty_clock : now) + count * byte_clocks;
    mcu_wait_until(empty_clock - mcu_least(empty_clock, buffer_bytes * byte_clocks));
}

void mcu_serial_flush(void) {
    mcu_call();
    mcu_wait_until(empty_clock);
    fflush(stdout);
}

int mcu_serial_read(bool takes) {
    static FILE *input;
    const char *path = input ? NULL : ll_rig_flag(mcu()->rig, "serial-input", 0);
    if (path && !(input = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb"))) {
        mcu_fail(LL_RIG_ERROR, "--serial-input: %s: %s", path, strerror(errno));
    }
    const int byte = input ? getc(input) : EOF;
    if (byte != EOF && !takes) {
        ungetc(byte, input);
    }
    return byte == EOF ? -1 : byte;
}
