/* The Arduino core, for a sketch on a PC.
 *
 * Its limits are the AVR core's, or the ESP32 core's with -DESP32. The functions of both are always
 * there, and so are the parts of ESP-IDF that the ESP32 core brings in. The classes are all inline,
 * so the kit does not depend on the C++ compiler that a sketch is built with. */
#ifndef LINELOCK_ARDUINO_H
#define LINELOCK_ARDUINO_H

#include <binary.h>
#include <ctype.h>
#include <driver/gpio.h>
#include <esp_log.h>
#include <freertos/FreeRTOS.h>
#include <math.h>
#include <pgmspace.h>
#include <stdarg.h>
#include <string.h>

#if defined(ESP32) && !defined(ARDUINO_ARCH_ESP32)
#define ARDUINO_ARCH_ESP32
#endif
#ifdef ARDUINO_ARCH_ESP32
#define LL_ARDUINO_IS_ESP32 true
#else
#define LL_ARDUINO_IS_ESP32 false
#endif

LL_BEGIN_DECLS

/* Tells the kit which core the sketch was compiled for. */
__attribute__((weak)) bool ll_arduino_is_esp32 = LL_ARDUINO_IS_ESP32;

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

void setup(void);
void loop(void);

/* ---- Time ---- */

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned us);
void yield(void);

/* ---- Pins ---- */

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4
#define LSBFIRST 0
#define MSBFIRST 1

#ifndef LED_BUILTIN
#define LED_BUILTIN 13
#endif
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
static const uint8_t SDA = LL_ARDUINO_IS_ESP32 ? 21 : 18, SCL = LL_ARDUINO_IS_ESP32 ? 22 : 19;

void pinMode(int pin, int mode);
void digitalWrite(int pin, int level);
int digitalRead(int pin);
unsigned long ll_arduino_pulse(int pin, int level, unsigned long timeout_us);

/* ---- Interrupts. Every pin has one, with the pin's own number. ---- */

#define CHANGE 2
#define FALLING 3
#define RISING 4
#define ONLOW LOW
#define ONHIGH HIGH
#define NOT_AN_INTERRUPT (-1)
#define digitalPinToInterrupt(pin) (pin)
#define ARDUINO_ISR_ATTR
#define ICACHE_RAM_ATTR

void attachInterrupt(int pin, void (*handler)(void), int mode);
void attachInterruptArg(int pin, void (*handler)(void *), void *argument, int mode);
void detachInterrupt(int pin);
void interrupts(void);
void noInterrupts(void);
#define sei() interrupts()
#define cli() noInterrupts()

/* ---- What the classes call ---- */

void ll_arduino_serial_write(const uint8_t *bytes, size_t count, unsigned long baud);
void ll_arduino_serial_flush(void);
int ll_arduino_serial_read(bool takes);

/* ---- Arithmetic ---- */

#define PI 3.1415926535897932384626433832795
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))
#define bit(number) (1UL << (number))
#define _BV(number) (1 << (number)) /* NOLINT(bugprone-reserved-identifier) */
#define bitRead(x, number) (((x) >> (number)) & 1)
#define bitSet(x, number) ((x) |= bit(number))
#define bitClear(x, number) ((x) &= ~bit(number))
#define bitToggle(x, number) ((x) ^= bit(number))
#define bitWrite(x, number, value) ((value) ? bitSet(x, number) : bitClear(x, number))
#define ps_malloc malloc

#define log_e(...) ESP_LOGE("arduino", __VA_ARGS__)
#define log_w(...) ESP_LOGW("arduino", __VA_ARGS__)
#define log_i(...) ESP_LOGI("arduino", __VA_ARGS__)
#define log_d(...) ESP_LOGD("arduino", __VA_ARGS__)
#define log_v(...) ESP_LOGV("arduino", __VA_ARGS__)

LL_END_DECLS

#ifdef __cplusplus

#include <Stream.h>
#include <algorithm>
#include <type_traits>

/* Of two types, so that std::min and std::max win where they are in sight. */
template <class A, class B>
constexpr typename std::common_type<A, B>::type min(const A &a, const B &b) {
    return b < a ? b : a;
}

template <class A, class B>
constexpr typename std::common_type<A, B>::type max(const A &a, const B &b) {
    return a < b ? b : a;
}

inline long map(long x, long from_low, long from_high, long to_low, long to_high) {
    return (x - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

#define word(high, low) ((uint16_t)((high) << 8 | (low)))

inline void randomSeed(unsigned long seed) {
    srandom((unsigned)seed);
}

inline long random(long end) {
    return end > 0 ? random() % end : 0;
}

inline long random(long first, long end) {
    return first + random(end - first);
}

inline unsigned long pulseIn(int pin, int level, unsigned long timeout_us = 1000000) {
    return ll_arduino_pulse(pin, level, timeout_us);
}

#define SERIAL_8N1 6

/* It prints on standard output, and reads the file of --serial-input. */
class HardwareSerial : public Stream {
  public:
    template <class... Rest> void begin(unsigned long rate, Rest...) {
        baud = rate;
    }
    void begin() {
    }
    void end() {
    }
    explicit operator bool() const {
        return true;
    }
    int available() override {
        return peek() >= 0;
    }
    int peek() override {
        return ll_arduino_serial_read(false);
    }
    int read() override {
        return ll_arduino_serial_read(true);
    }
    void flush() override {
        ll_arduino_serial_flush();
    }
    size_t write(uint8_t value) override {
        return write(&value, 1);
    }
    size_t write(const uint8_t *bytes, size_t count) override {
        ll_arduino_serial_write(bytes, count, baud);
        return count;
    }
    using Print::write;

  private:
    unsigned long baud = 0;
};

/* These need no constructor to run, so each file may define them, and the linker keeps one. */
__attribute__((weak)) HardwareSerial Serial, Serial1, Serial2;

#endif
#endif
