// Resets a TVP5150, waits for its lock interrupt, turns the outputs on and counts ten frames.
#include <Wire.h>

const int RESETB = 4, INTREQ = 2, VSYNC = 3;
const uint8_t DECODER = 0x5C;

volatile bool lockChanged = false;
volatile int fields = 0;

void writeRegister(uint8_t subaddress, uint8_t value) {
    Wire.beginTransmission(DECODER);
    Wire.write(subaddress);
    Wire.write(value);
    if (Wire.endTransmission() != 0) {
        Serial.println("the decoder does not answer");
        exit(1);
    }
}

int readRegister(uint8_t subaddress) {
    Wire.beginTransmission(DECODER);
    Wire.write(subaddress);
    Wire.endTransmission(false);
    Wire.requestFrom(DECODER, 1);
    return Wire.read();
}

void setup() {
    Serial.begin(115200);
    Wire.begin();
    pinMode(RESETB, OUTPUT);
    delayMicroseconds(1);
    digitalWrite(RESETB, HIGH);
    delayMicroseconds(200);

    pinMode(INTREQ, INPUT_PULLUP);
    attachInterrupt(
        digitalPinToInterrupt(INTREQ), [] { lockChanged = true; }, FALLING);
    writeRegister(0x03, 0x21); // drive INTREQ
    writeRegister(0xC1, 0x40); // when lock comes or goes
    while (!lockChanged) {
        if (millis() > 300) {
            Serial.println("no lock");
            exit(1);
        }
    }
    detachInterrupt(digitalPinToInterrupt(INTREQ));
    writeRegister(0xC0, 0x40);
    Serial.println(readRegister(0x88) & 0x20 ? "locked at 50 Hz" : "locked at 60 Hz");

    writeRegister(0x03, 0x2D); // data and syncs
    attachInterrupt(
        digitalPinToInterrupt(VSYNC), [] { fields = fields + 1; }, RISING);
}

void loop() {
    if (fields == 20) {
        Serial.println("ten frames");
        exit(0);
    }
}
