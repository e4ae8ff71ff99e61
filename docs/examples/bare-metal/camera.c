#include "camera.h"

enum { ADDRESS = 0x5C, LOCK_TIMEOUT_MS = 1000, POLL_MS = 20 };
enum { MISCELLANEOUS = 0x03, DEVICE_ID = 0x80, STATUS_1 = 0x88 };
enum { TVP515X = 0x51, PORT_AND_CLOCK_ON = 0x09, LOCKED = 0x06, IS_50_HZ = 0x20 };

camera_result camera_start(void) {
    uint8_t id, status;
    if (!board_i2c_read(ADDRESS, DEVICE_ID, &id) || id != TVP515X) {
        return CAMERA_NO_CHIP;
    }

    for (unsigned waited_ms = 0; waited_ms < LOCK_TIMEOUT_MS; waited_ms += POLL_MS) {
        board_delay_ms(POLL_MS);
        if (!board_i2c_read(ADDRESS, STATUS_1, &status)) {
            return CAMERA_BUS_ERROR;
        }
        if ((status & LOCKED) != LOCKED) {
            continue;
        }
        if (!board_i2c_write(ADDRESS, MISCELLANEOUS, PORT_AND_CLOCK_ON)) {
            return CAMERA_BUS_ERROR;
        }
        return status & IS_50_HZ ? CAMERA_50_HZ : CAMERA_60_HZ;
    }
    return CAMERA_NO_SIGNAL;
}
