/* A microcontroller's driver for a TVP5150 in front of its camera port. It knows nothing of
 * linelock: it needs only the three functions that each board supplies. */
#ifndef CAMERA_H
#define CAMERA_H

#include <stdbool.h>
#include <stdint.h>

/* The board's. False means no acknowledge. */
bool board_i2c_write(uint8_t address, uint8_t subaddress, uint8_t value);
bool board_i2c_read(uint8_t address, uint8_t subaddress, uint8_t *value);
void board_delay_ms(unsigned ms);

typedef enum camera_result {
    CAMERA_50_HZ,
    CAMERA_60_HZ,
    CAMERA_NO_SIGNAL,
    CAMERA_NO_CHIP,
    CAMERA_BUS_ERROR,
} camera_result;

/* Waits for a steady picture, and only then turns the BT.656 output on. */
camera_result camera_start(void);

#endif
