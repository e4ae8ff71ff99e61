/* The Arduino core's functions. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <Wire.h>

enum { SERIAL_BUFFER_BYTES = 64 };

/* ---- Time ---- */

unsigned long millis(void) {
    return (uint32_t)(mcu_call() / MCU_CLOCKS_PER_MS);
}

unsigned long micros(void) {
    return (uint32_t)(mcu_call() / LL_CLOCKS_PER_US);
}

/* Other tasks run meanwhile, as on an ESP32. */
void delay(unsigned long ms) {
    const uint64_t until = mcu_call() + (uint32_t)ms * MCU_CLOCKS_PER_MS;
    if (mcu_in_interrupt()) {
        mcu_note("delay() was called in an interrupt handler; on a board it does not work there");
        mcu_wait_until(until);
    } else {
        task_block(NULL, NULL, until);
    }
}

void delayMicroseconds(unsigned us) {
    esp_rom_delay_us(us);
}

void yield(void) {
    vTaskDelay(0);
}

/* ---- Pins ---- */

void pinMode(int pin, int mode) {
    mcu_call();
    mcu_pin *state = mcu_pin_at(pin);
    state->mode = mode == OUTPUT              ? MCU_OUTPUT
                  : mode == OUTPUT_OPEN_DRAIN ? MCU_OPEN_DRAIN
                                              : MCU_INPUT;
    state->pull = mode == INPUT_PULLUP     ? MCU_PULL_UP
                  : mode == INPUT_PULLDOWN ? MCU_PULL_DOWN
                                           : MCU_NO_PULL;
    /* An AVR has one bit for both the output level and the pull-up. */
    if (!ll_arduino_is_esp32 && state->mode == MCU_INPUT) {
        state->latch = mode == INPUT_PULLUP;
    }
    mcu_drive_pins();
}

void digitalWrite(int pin, int level) {
    mcu_pin *state = mcu_pin_at(pin);
    if (!ll_arduino_is_esp32 && state->mode == MCU_INPUT && state->pull != MCU_PULL_DOWN) {
        state->pull = level ? MCU_PULL_UP : MCU_NO_PULL;
    }
    mcu_write_pin(pin, level != LOW);
}

int digitalRead(int pin) {
    return mcu_read_pin(pin);
}

unsigned long ll_arduino_pulse(int pin, int level, unsigned long timeout_us) {
    const uint64_t deadline = mcu_now() + (uint32_t)timeout_us * (uint64_t)LL_CLOCKS_PER_US;
    uint64_t edges[3]; /* the end of a pulse that had begun, then the start and end of the next */
    for (size_t i = 0; i < MCU_COUNT(edges); i++) {
        while (mcu_read_pin(pin) != ((level != LOW) == (i == 1))) {
            if (mcu_now() >= deadline) {
                return 0;
            }
        }
        edges[i] = mcu_now();
    }
    return (unsigned long)((edges[2] - edges[1]) / LL_CLOCKS_PER_US);
}

/* ---- Interrupts ---- */

typedef struct attachment {
    mcu_interrupt interrupt;
    void (*handler)(void);
} attachment;

static attachment attachments[MCU_PINS];

void attachInterruptArg(int pin, void (*handler)(void *), void *argument, int mode) {
    static const unsigned triggers[] = {[LOW] = MCU_LOW,
                                        [HIGH] = MCU_HIGH,
                                        [CHANGE] = MCU_RISE | MCU_FALL,
                                        [FALLING] = MCU_FALL,
                                        [RISING] = MCU_RISE};
    mcu_call();
    if (pin >= 0 && pin < MCU_PINS && mode >= 0 && mode <= RISING) {
        mcu_interrupt *interrupt = &attachments[pin].interrupt;
        mcu_forget(interrupt);
        *interrupt = (mcu_interrupt){handler, argument};
        mcu_watch_pin(pin, handler ? triggers[mode] : 0, interrupt);
    }
}

static void call_handler(void *user) {
    ((const attachment *)user)->handler();
}

void attachInterrupt(int pin, void (*handler)(void), int mode) {
    if (pin >= 0 && pin < MCU_PINS) {
        attachments[pin].handler = handler;
        attachInterruptArg(pin, handler ? call_handler : NULL, &attachments[pin], mode);
    }
}

void detachInterrupt(int pin) {
    attachInterruptArg(pin, NULL, NULL, LOW);
}

void interrupts(void) {
    mcu_enable_interrupts(true);
}

void noInterrupts(void) {
    mcu_enable_interrupts(false);
}

/* ---- Serial ---- */

void ll_arduino_serial_write(const uint8_t *bytes, size_t count, unsigned long baud) {
    mcu_serial_write(bytes, count, (uint32_t)baud, SERIAL_BUFFER_BYTES);
}

void ll_arduino_serial_flush(void) {
    mcu_serial_flush();
}

int ll_arduino_serial_read(bool takes) {
    mcu_call();
    return mcu_serial_read(takes);
}

/* ---- Wire ---- */

void ll_wire_begin(ll_wire *wire, int sda, int scl) {
    mcu_call();
    wire->is_begun = true;
    wire->is_on_other_pins = mcu_i2c_take_pins(sda, scl);
}

int ll_wire_transfer(const ll_wire *wire, int address, bool reads, uint8_t *bytes, size_t count,
                     bool stops) {
    static const int results[] = {[MCU_I2C_OK] = LL_WIRE_OK,
                                  [MCU_I2C_NACK_ADDRESS] = LL_WIRE_NACK_ADDRESS,
                                  [MCU_I2C_NACK_DATA] = LL_WIRE_NACK_DATA,
                                  [MCU_I2C_TIMED_OUT] = LL_WIRE_TIMED_OUT,
                                  [MCU_I2C_STUCK] = LL_WIRE_OTHER};
    if (!wire->is_begun) {
        mcu_call();
        mcu_note("Wire was used before Wire.begin(), so nothing reaches the bus");
        return LL_WIRE_OTHER;
    }
    mcu_i2c call = {.rate_hz = wire->rate_hz,
                    .timeout_clocks = (uint64_t)wire->timeout_us * LL_CLOCKS_PER_US,
                    .is_on_other_pins = wire->is_on_other_pins};
    mcu_i2c_start(&call, (uint8_t)address, reads ? LL_I2C_READ : LL_I2C_WRITE);
    if (reads) {
        mcu_i2c_receive(&call, bytes, count, false);
    } else {
        mcu_i2c_send(&call, bytes, count);
    }
    return results[mcu_i2c_end(&call, stops)];
}

void ll_wire_note_overflow(size_t buffer_bytes) {
    mcu_note("a transfer does not fit in Wire's buffer of %zu bytes, and loses data as on a board",
             buffer_bytes);
}
