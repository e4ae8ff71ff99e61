// Expected values are from Arduino's reference for Wire and Print, and the chip's manual.
#include "scenario.h"

#include <Wire.h>

enum { CHIP = 0x5C, RESETB = 4, INTREQ = 2, HSYNC = 5, DATA = 8, CLOCK = 9 };

static int put(int address, uint8_t subaddress, uint8_t value) {
    Wire.beginTransmission(address);
    Wire.write(subaddress);
    Wire.write(value);
    return Wire.endTransmission();
}

static void return_codes() {
    EQUAL(put(CHIP, 9, 1), 4);
    Wire.begin();
    EQUAL(put(CHIP, 9, 1), 0);
    EQUAL(peek(9), 1);
    EQUAL(put(CHIP << 1, 9, 2), 2);
    EQUAL(Wire.requestFrom(0x5D, 1), 0);
    EQUAL(Wire.read(), -1);
    apply("--fault nack-data,count=1,spacing=1");
    EQUAL(put(CHIP, 9, 3), LL_ARDUINO_IS_ESP32 ? 2 : 3);
    EQUAL(peek(9), 1);

    Wire.beginTransmission(CHIP);
    Wire.write(0x80);
    Wire.endTransmission(false);
    delayMicroseconds(300);
    EQUAL(Wire.requestFrom(uint8_t(CHIP), 2), 2);
    EQUAL(Wire.available(), 2);
    EQUAL(Wire.read(), 0x51);
    EQUAL(Wire.peek(), 0x50);
}

static void buffer_limit() {
    const int limit = LL_ARDUINO_IS_ESP32 ? 128 : 32;
    uint8_t bytes[200] = {0x7E};
    Wire.begin();
    Wire.beginTransmission(CHIP);
    EQUAL(Wire.write(bytes, sizeof bytes), limit);
    EQUAL(Wire.write(0), 0);
    EQUAL(Wire.getWriteError(), 1);
    EQUAL(Wire.endTransmission(), 0);
    EQUAL(Wire.requestFrom(CHIP, 200), LL_ARDUINO_IS_ESP32 ? 0 : limit);
}

static void time_out() {
    Wire.begin();
    Wire.setWireTimeout(3000);
    apply("--fault stretch,amount=20000,count=1");
    EQUAL(put(CHIP, 9, 1), 5);
    WITHIN(micros(), 3000, 3050);
    EQUAL(Wire.getWireTimeoutFlag(), true);
    EQUAL(put(CHIP, 9, 1), 5);
    delay(20);
    EQUAL(put(CHIP, 9, 2), 0);
    EQUAL(peek(9), 2);
}

static void reset_pin() {
    Wire.begin();
    put(CHIP, 9, 1);
    pinMode(RESETB, OUTPUT);
    EQUAL(put(CHIP, 9, 1), 2);
    digitalWrite(RESETB, HIGH);
    delay(1);
    EQUAL(peek(9), 0x80);
    EQUAL(put(CHIP, 9, 1), 0);
}

static volatile int count;

static void add_one() {
    count = count + 1;
}

static void sync_pins() {
    Wire.begin();
    put(CHIP, 3, 0x0D);
    delay(200);
    attachInterrupt(HSYNC, add_one, RISING);
    delay(40);
    WITHIN(count, 624, 626);
    noInterrupts();
    count = 0;
    delay(1);
    EQUAL(count, 0);
    interrupts();
    EQUAL(count, 1);
    detachInterrupt(HSYNC);
    WITHIN(pulseIn(HSYNC, HIGH), 4, 6); // 128 clocks
}

static void spin_until_interrupt() {
    Wire.begin();
    attachInterrupt(INTREQ, add_one, FALLING);
    put(CHIP, 3, 0x21);
    put(CHIP, 0xC1, 0x40);
    while (count == 0) {
    }
    EQUAL(peek(0xC0), 0xC0);
    EQUAL(digitalRead(INTREQ), LOW);
    put(CHIP, 0xC0, 0x40);
    EQUAL(digitalRead(INTREQ), HIGH);
}

static void line(int pin, bool level) {
    pinMode(pin, level ? INPUT : OUTPUT);
    while (level && pin == CLOCK && digitalRead(CLOCK) == LOW) {
    }
    delayMicroseconds(2);
}

static bool bang(int value) {
    bool refused = true;
    for (int i = 8; i >= 0; i--) {
        line(DATA, (value << 1 | 1) >> i & 1);
        line(CLOCK, true);
        refused = digitalRead(DATA);
        line(CLOCK, false);
    }
    return !refused;
}

static void bit_banging() {
    line(DATA, false);
    line(CLOCK, false);
    EQUAL(bang(0xB8) && bang(9) && bang(0x42), true);
    line(DATA, false);
    line(CLOCK, true);
    line(DATA, true);
    EQUAL(peek(9), 0x42);

    Wire.begin(CLOCK, DATA);
    EQUAL(put(CHIP, 9, 1), 2);
    Wire.begin(DATA, CLOCK);
    EQUAL(put(CHIP, 9, 1), 0);
}

struct Page : Print {
    String text;
    size_t write(uint8_t letter) override {
        return text.concat(char(letter));
    }
};

static void printing() {
    Page page;
    page.print(78, BIN);
    page.print(' ');
    page.print(uint8_t(0xAB), HEX);
    page.print(-1, HEX);
    page.print(F(" "));
    page.print(1.23456);
    page.println(String(" x") + 0x10 + String(255, HEX) + -3L);
    EQUAL(strcmp(page.text.c_str(), "1001110 ABFFFFFFFF 1.23 x16ff-3\r\n"), 0);
    EQUAL(B00001001 + min(3, 4L) + constrain(9, 0, 5), 17);

    Serial.begin(9600);
    Serial.print("0123456789");
    WITHIN(micros(), 0, 10);
    Serial.flush();
    WITHIN(micros(), 10400, 10430);
}

static void endless_retry() {
    Wire.begin();
    while (put(CHIP << 1, 3, 9) != 0) {
        delay(10);
    }
}

static void unwired_pin() {
    while (digitalRead(7) == LOW) {
    }
}

int main(int, char **words) {
    static const scenario scenarios[] = {
        {"return-codes", return_codes},
        {"buffer-limit", buffer_limit},
        {"time-out", time_out},
        {"reset-pin", reset_pin, "--pin RESETB=4"},
        {"sync-pins", sync_pins, "--pin hsync=D5"},
        {"spin-until-interrupt", spin_until_interrupt, "--pin gpcl=2"},
        {"bit-banging", bit_banging, "--pin sda=8,scl=9"},
        {"printing", printing},
        {"-endless-retry", endless_retry},
        {"-unwired-pin", unwired_pin, "--limit-seconds 0.1"},
        {},
    };
    return run_scenario(scenarios, words[1]);
}
