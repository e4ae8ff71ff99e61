/* Expected values are from the Pico SDK's reference, and the chip's manual. */
#include "scenario.h"

#include <hardware/i2c.h>

enum { CHIP = 0x5C, VSYNC = 7 };

static const uint8_t bright[] = {0x09, 0x42};

static void return_codes(void) {
    uint8_t id[2];
    EQUAL(i2c_write_blocking(i2c0, CHIP, bright, 2, false), PICO_ERROR_GENERIC);
    EQUAL(i2c_init(i2c0, 100000), 100000);
    EQUAL(i2c_write_blocking(i2c0, CHIP << 1, bright, 2, false), PICO_ERROR_GENERIC);
    EQUAL(i2c_write_blocking(i2c0, CHIP, (uint8_t[]){0x80}, 1, true), 1);
    EQUAL(i2c_read_blocking(i2c0, CHIP, id, 2, false), 2);
    EQUAL(id[0] << 8 | id[1], 0x5150);
    apply("--fault nack-data,count=1,spacing=1");
    EQUAL(i2c_write_blocking(i2c0, CHIP, bright, 2, false), 1);
    EQUAL(i2c_write_timeout_us(i2c0, CHIP, bright, 2, false, 100), PICO_ERROR_TIMEOUT);
    EQUAL(i2c_write_timeout_us(i2c0, CHIP, bright, 2, false, 1000), 2);
    EQUAL(peek(9), 0x42);
}

static void pin_functions(void) {
    i2c_init(i2c0, 100000);
    i2c_init(i2c1, 100000);
    EQUAL(i2c_write_blocking(i2c1, CHIP, bright, 2, false), PICO_ERROR_GENERIC);
    gpio_set_function(2, GPIO_FUNC_I2C);
    gpio_set_function(3, GPIO_FUNC_I2C);
    EQUAL(i2c_write_blocking(i2c0, CHIP, bright, 2, false), PICO_ERROR_GENERIC);
    EQUAL(i2c_write_blocking(i2c1, CHIP, bright, 2, false), 2);
}

static int rises, falls, ticks;

static void on_edge(uint pin, uint32_t events) {
    EQUAL(pin, VSYNC);
    EQUAL(gpio_get(pin), events == GPIO_IRQ_EDGE_RISE);
    rises += events == GPIO_IRQ_EDGE_RISE;
    falls += events == GPIO_IRQ_EDGE_FALL;
}

static bool on_tick(repeating_timer_t *timer) {
    (void)timer;
    return ++ticks < 5;
}

static void interrupts(void) {
    repeating_timer_t timer;
    sleep_ms(200);
    gpio_set_irq_enabled_with_callback(VSYNC, GPIO_IRQ_EDGE_RISE | GPIO_IRQ_EDGE_FALL, true,
                                       on_edge);
    add_repeating_timer_ms(-10, on_tick, NULL, &timer);
    sleep_ms(35);
    EQUAL(ticks, 3);
    sleep_ms(165);
    EQUAL(ticks, 5);
    EQUAL(rises, 10);
    EQUAL(falls, 10);
}

static void cycle_counter(void) {
    systick_hw->rvr = 0xFFFFFF;
    systick_hw->csr = 5;
    const uint32_t before = systick_hw->cvr;
    sleep_us(100);
    WITHIN(before - systick_hw->cvr, 12500, 12510);
}

int main(int count, char **words) {
    static const scenario scenarios[] = {
        {"return-codes", return_codes},
        {"pin-functions", pin_functions, "--pin sda=GP2 --pin scl=GP3"},
        {"interrupts", interrupts, "--write 03=0D --pin vsync=7"},
        {"cycle-counter", cycle_counter},
        {0},
    };
    return run_scenario(scenarios, count > 1 ? words[1] : NULL);
}
