/* Arduino's Wire, as a master. Addresses have 7 bits. */
#ifndef LINELOCK_ARDUINO_WIRE_H
#define LINELOCK_ARDUINO_WIRE_H

#include <Arduino.h>

LL_BEGIN_DECLS

typedef struct ll_wire {
    uint32_t rate_hz, timeout_us; /* no time-out for 0 */
    bool is_begun, is_on_other_pins;
} ll_wire;

/* What endTransmission() gives. */
enum {
    LL_WIRE_OK,
    LL_WIRE_TOO_LONG, /* neither core gives this: they drop what does not fit */
    LL_WIRE_NACK_ADDRESS,
    LL_WIRE_NACK_DATA,
    LL_WIRE_OTHER,
    LL_WIRE_TIMED_OUT,
};

/* A pin of -1 is the board's usual one. */
void ll_wire_begin(ll_wire *wire, int sda, int scl);
int ll_wire_transfer(const ll_wire *wire, int address, bool reads, uint8_t *bytes, size_t count,
                     bool stops);
void ll_wire_note_overflow(size_t buffer_bytes);

LL_END_DECLS

#ifdef __cplusplus

#ifdef ARDUINO_ARCH_ESP32
#ifndef I2C_BUFFER_LENGTH
#define I2C_BUFFER_LENGTH 128
#endif
#define LL_WIRE_BUFFER_BYTES I2C_BUFFER_LENGTH
#else
#ifndef BUFFER_LENGTH
#define BUFFER_LENGTH 32
#endif
#define LL_WIRE_BUFFER_BYTES BUFFER_LENGTH
#endif
#define WIRE_HAS_END 1
#define WIRE_HAS_TIMEOUT

class TwoWire : public Stream {
    enum { ESP32_TIMEOUT_US = 50000, MOST_BYTES = 4096 };

  public:
    constexpr explicit TwoWire(int = 0) noexcept {
    }

    bool begin() {
        return begin(sda_pin, scl_pin);
    }
    /* An address of its own makes no difference to a master. */
    bool begin(int) {
        return begin();
    }
    bool begin(int sda, int scl, uint32_t rate_hz = 0) {
        ll_wire_begin(&bus, sda, scl);
        bus.rate_hz = rate_hz;
        return true;
    }
    bool end() {
        bus.is_begun = false;
        return true;
    }
    bool setPins(int sda, int scl) {
        return setSDA(sda) && setSCL(scl);
    }
    bool setSDA(int pin) {
        sda_pin = pin;
        return true;
    }
    bool setSCL(int pin) {
        scl_pin = pin;
        return true;
    }
    bool setClock(uint32_t rate_hz) {
        bus.rate_hz = rate_hz;
        return true;
    }
    uint32_t getClock() const {
        return bus.rate_hz != 0 ? bus.rate_hz : 100000;
    }
    size_t setBufferSize(size_t bytes) {
        return bytes >= 32 && bytes <= MOST_BYTES ? buffer_bytes = bytes : 0;
    }

    /* The AVR core's time-out, and the ESP32 core's. */
    void setWireTimeout(uint32_t us = 25000, bool = false) {
        bus.timeout_us = us;
        has_timed_out = false;
    }
    bool getWireTimeoutFlag() const {
        return has_timed_out;
    }
    void clearWireTimeoutFlag() {
        has_timed_out = false;
    }
    void setTimeOut(uint16_t ms) {
        bus.timeout_us = ms * 1000U;
    }
    uint16_t getTimeOut() const {
        return uint16_t(bus.timeout_us / 1000);
    }

    void beginTransmission(int address) {
        out_address = address;
        out_count = 0;
        is_transmitting = true;
    }
    size_t write(uint8_t value) override {
        if (is_transmitting && out_count < buffer_bytes) {
            out[out_count++] = value;
            return 1;
        }
        if (is_transmitting) {
            ll_wire_note_overflow(buffer_bytes);
        }
        setWriteError();
        return 0;
    }
    using Print::write;
    uint8_t endTransmission(bool stops = true) {
        const int result = transfer(out_address, false, out, out_count, stops);
        out_count = 0;
        is_transmitting = false;
        /* The ESP32 core cannot tell which byte was refused. */
        return uint8_t(LL_ARDUINO_IS_ESP32 && result == LL_WIRE_NACK_DATA ? LL_WIRE_NACK_ADDRESS
                                                                          : result);
    }

    /* Gives the number of bytes read: all that fit in the buffer, or none. */
    size_t requestFrom(int address, size_t count, bool stops = true) {
        if (count > buffer_bytes) {
            ll_wire_note_overflow(buffer_bytes);
            count = LL_ARDUINO_IS_ESP32 ? 0 : buffer_bytes;
        }
        in_next = 0;
        return in_count = count > 0 && transfer(address, true, in, count, stops) == 0 ? count : 0;
    }
    size_t requestFrom(int address, size_t count, uint32_t subaddress, int subaddress_bytes,
                       bool stops) {
        if (subaddress_bytes > 0) {
            beginTransmission(address);
            for (int i = min(subaddress_bytes, 3); i-- > 0;) {
                write(uint8_t(subaddress >> 8 * i));
            }
            endTransmission(false);
        }
        return requestFrom(address, count, stops);
    }
    int available() override {
        return int(in_count - in_next);
    }
    int peek() override {
        return in_next < in_count ? in[in_next] : -1;
    }
    int read() override {
        return in_next < in_count ? in[in_next++] : -1;
    }

  private:
    int transfer(int address, bool reads, uint8_t *bytes, size_t count, bool stops) {
        const int result = ll_wire_transfer(&bus, address, reads, bytes, count, stops);
        has_timed_out |= result == LL_WIRE_TIMED_OUT;
        return result;
    }

    ll_wire bus = {0, LL_ARDUINO_IS_ESP32 ? ESP32_TIMEOUT_US : 0, false, false};
    int sda_pin = -1, scl_pin = -1, out_address = 0;
    bool is_transmitting = false, has_timed_out = false;
    size_t buffer_bytes = LL_WIRE_BUFFER_BYTES, out_count = 0, in_count = 0, in_next = 0;
    uint8_t out[MOST_BYTES] = {}, in[MOST_BYTES] = {};

    static_assert(LL_WIRE_BUFFER_BYTES <= MOST_BYTES, "the buffer is too long");
};

/* As Serial is. Both are on the chip's bus, unless --pin says where that is. */
__attribute__((weak)) TwoWire Wire, Wire1;

#endif
#endif
