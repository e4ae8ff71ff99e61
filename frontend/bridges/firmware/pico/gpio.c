/* The Pico SDK's GPIO, and its I2C, which works only on pins that were given to it. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <hardware/i2c.h>

enum { MASK_PINS = 32 };

static struct {
    gpio_function_t function; /* 0 until the firmware first touches it */
    bool is_output;
} pads[NUM_BANK0_GPIOS];

static void update(uint pin) {
    mcu_pin_at((int)pin)->mode = pads[pin].function != GPIO_FUNC_SIO ? MCU_PERIPHERAL
                                 : pads[pin].is_output               ? MCU_OUTPUT
                                                                     : MCU_INPUT;
}

static bool is_pin(uint pin) {
    mcu_call();
    return pin < NUM_BANK0_GPIOS;
}

void gpio_set_function(uint pin, gpio_function_t function) {
    if (is_pin(pin)) {
        pads[pin].function = function;
        update(pin);
        mcu_drive_pins();
    }
}

void gpio_init(uint pin) {
    gpio_set_dir(pin, GPIO_IN);
    mcu_pin_at((int)pin)->latch = false;
    gpio_set_function(pin, GPIO_FUNC_SIO);
}

void gpio_set_dir(uint pin, bool is_output) {
    if (is_pin(pin)) {
        pads[pin].is_output = is_output;
        update(pin);
        mcu_drive_pins();
    }
}

void gpio_set_pulls(uint pin, bool up, bool down) {
    if (is_pin(pin)) {
        mcu_pin_at((int)pin)->pull = up == down ? MCU_NO_PULL : up ? MCU_PULL_UP : MCU_PULL_DOWN;
        mcu_drive_pins();
    }
}

void gpio_put(uint pin, bool level) {
    mcu_write_pin((int)pin, level);
}

bool gpio_get(uint pin) {
    return mcu_read_pin((int)pin);
}

bool gpio_get_out_level(uint pin) {
    return is_pin(pin) && mcu_pin_at((int)pin)->latch;
}

uint32_t gpio_get_all(void) {
    uint32_t levels = 0;
    mcu_wait(1);
    for (int pin = 0; pin < MASK_PINS; pin++) {
        levels |= (uint32_t)mcu_pin_level(pin) << pin;
    }
    return levels;
}

void gpio_init_mask(uint32_t mask) {
    for (uint pin = 0; pin < MASK_PINS; pin++) {
        if (mask >> pin & 1) {
            gpio_init(pin);
        }
    }
}

void gpio_set_dir_masked(uint32_t mask, uint32_t outputs) {
    mcu_call();
    for (uint pin = 0; pin < MASK_PINS; pin++) {
        if (mask >> pin & 1) {
            pads[pin].is_output = outputs >> pin & 1;
            update(pin);
        }
    }
    mcu_drive_pins();
}

void gpio_put_masked(uint32_t mask, uint32_t levels) {
    mcu_call();
    for (int pin = 0; pin < MASK_PINS; pin++) {
        if (mask >> pin & 1) {
            mcu_pin_at(pin)->latch = levels >> pin & 1;
        }
    }
    mcu_drive_pins();
}

/* ---- Interrupts. The SDK's event bits are those of mcu_pin. ---- */

static gpio_irq_callback_t irq_callback;

static void serve_pins(void *user) {
    (void)user;
    for (uint pin = 0; pin < NUM_BANK0_GPIOS; pin++) {
        const uint32_t events = mcu_pin_at((int)pin)->events;
        mcu_pin_at((int)pin)->events = 0;
        if (events != 0 && irq_callback) {
            irq_callback(pin, events);
        }
    }
}

static mcu_interrupt bank = {serve_pins, .is_masked = true};

void gpio_set_irq_enabled(uint pin, uint32_t events, bool enabled) {
    if (is_pin(pin)) {
        const unsigned before = mcu_pin_at((int)pin)->triggers;
        mcu_watch_pin((int)pin, enabled ? before | events : before & ~events, &bank);
    }
}

void gpio_set_irq_callback(gpio_irq_callback_t callback) {
    irq_callback = callback;
}

void gpio_set_irq_enabled_with_callback(uint pin, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback) {
    gpio_set_irq_callback(callback);
    gpio_set_irq_enabled(pin, events, enabled);
    bank.is_masked &= !enabled;
}

void gpio_acknowledge_irq(uint pin, uint32_t events) {
    mcu_pin_at((int)pin)->events &= ~events;
}

void irq_set_enabled(uint number, bool enabled) {
    bank.is_masked = number == IO_IRQ_BANK0 ? !enabled : bank.is_masked;
    mcu_call();
}

uint32_t save_and_disable_interrupts(void) {
    return !mcu_enable_interrupts(false);
}

void restore_interrupts(uint32_t status) {
    mcu_enable_interrupts(status == 0);
}

/* ---- I2C ---- */

i2c_inst_t i2c0_inst, i2c1_inst;

uint i2c_init(i2c_inst_t *i2c, uint baudrate) {
    mcu_call();
    return i2c->baudrate = baudrate;
}

/* Pins take turns in fours: SDA and SCL of i2c0, then of i2c1. Unless --pin says where the chip's
 * line is, any will do. */
static bool reaches(const i2c_inst_t *i2c, ll_pins wire) {
    const int pin = mcu_pin_of(wire), place = 2 * (i2c == i2c1) + (wire == LL_PIN_SCL);
    return pin == MCU_NO_PIN ||
           (pin < NUM_BANK0_GPIOS && pin % 4 == place && pads[pin].function == GPIO_FUNC_I2C);
}

/* One of `out` and `in` is NULL. `timeout_us` is negative for none. */
static int transfer(const i2c_inst_t *i2c, uint8_t address, const uint8_t *out, uint8_t *in,
                    size_t count, bool keeps_bus, int64_t timeout_us) {
    (void)mcu();
    if (i2c->baudrate == 0 || count == 0) {
        mcu_note(count == 0 ? "the Pico's I2C cannot make a transfer of no bytes"
                            : "I2C was used before i2c_init(), so nothing reaches the bus");
        mcu_call();
        return count == 0 ? 0 : PICO_ERROR_GENERIC;
    }
    mcu_i2c call = {.rate_hz = i2c->baudrate,
                    .timeout_clocks =
                        timeout_us < 0 ? 0 : (uint64_t)timeout_us * LL_CLOCKS_PER_US + 1,
                    .is_on_other_pins = !reaches(i2c, LL_PIN_SDA) || !reaches(i2c, LL_PIN_SCL)};
    mcu_i2c_start(&call, address, in ? LL_I2C_READ : LL_I2C_WRITE);
    mcu_i2c_send(&call, out, out ? count : 0);
    mcu_i2c_receive(&call, in, in ? count : 0, false);
    const mcu_i2c_result result = mcu_i2c_end(&call, !keeps_bus);
    return result == MCU_I2C_OK          ? (int)count
           : result == MCU_I2C_NACK_DATA ? (int)call.sent
           : result == MCU_I2C_TIMED_OUT ? PICO_ERROR_TIMEOUT
                                         : PICO_ERROR_GENERIC;
}

static int64_t us_until(absolute_time_t time) {
    const uint64_t now_us = mcu_now() / LL_CLOCKS_PER_US;
    return time <= now_us ? 0 : time - now_us > UINT32_MAX ? -1 : (int64_t)(time - now_us);
}

int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                             bool keeps_bus, absolute_time_t until) {
    return transfer(i2c, address, bytes, NULL, count, keeps_bus, us_until(until));
}

int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                            bool keeps_bus, absolute_time_t until) {
    return transfer(i2c, address, NULL, bytes, count, keeps_bus, us_until(until));
}

int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                         bool keeps_bus, uint timeout_us) {
    return transfer(i2c, address, bytes, NULL, count, keeps_bus, timeout_us);
}

int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                        bool keeps_bus, uint timeout_us) {
    return transfer(i2c, address, NULL, bytes, count, keeps_bus, timeout_us);
}

int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                       bool keeps_bus) {
    return transfer(i2c, address, bytes, NULL, count, keeps_bus, -1);
}

int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                      bool keeps_bus) {
    return transfer(i2c, address, NULL, bytes, count, keeps_bus, -1);
}
