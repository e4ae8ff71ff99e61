/* Resets a TVP5150, polls it for lock, turns the outputs on and waits for ten frames. */
#include "hardware/i2c.h"
#include "pico/stdlib.h"

#include <stdio.h>

enum { RESETB = 6, DECODER = 0x5C, LOCKED = 0x06, AT_50_HZ = 0x20 };

int main(void) {
    stdio_init_all();
    i2c_init(i2c0, 400000);
    gpio_set_function(PICO_DEFAULT_I2C_SDA_PIN, GPIO_FUNC_I2C);
    gpio_set_function(PICO_DEFAULT_I2C_SCL_PIN, GPIO_FUNC_I2C);
    gpio_init(RESETB);
    gpio_set_dir(RESETB, GPIO_OUT);
    sleep_us(1);
    gpio_put(RESETB, true);
    sleep_us(200);

    uint8_t status = 0;
    for (const absolute_time_t end = make_timeout_time_ms(300); (status & LOCKED) != LOCKED;
         sleep_ms(5)) {
        if (i2c_write_blocking(i2c0, DECODER, (uint8_t[]){0x88}, 1, true) != 1 ||
            i2c_read_blocking(i2c0, DECODER, &status, 1, false) != 1) {
            puts("the decoder does not answer");
            return 1;
        }
        if (time_reached(end)) {
            puts("no lock");
            return 1;
        }
    }
    printf("locked at %d Hz\n", status & AT_50_HZ ? 50 : 60);

    i2c_write_blocking(i2c0, DECODER, (uint8_t[]){0x03, 0x09}, 2, false);
    sleep_ms(status & AT_50_HZ ? 400 : 334);
    puts("ten frames");
    return 0;
}
