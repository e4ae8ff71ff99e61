#!/usr/bin/env bash
# The four kits and the camera port, from an installed copy.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cc c++ cmake pkg-config
install_copy
here=$LINELOCK_SOURCE/tests/bridges/firmware

# build KIT PROGRAM COMPILER [ARGUMENT...]
build() {
    local -a flags
    read -ra flags < <(pkg-config --cflags --libs "linelock-$1")
    "${@:3}" -Wall -Werror "${flags[@]}" -o "$2"
}

build arduino avr c++ -std=c++11 "$here/arduino.cpp"
build arduino esp32 c++ -std=c++20 -DESP32 "$here/arduino.cpp"
build esp-idf esp-idf cc -O2 "$here/esp-idf.c"
build pico pico cc "$here/pico.c"
build stm32 stm32 cc -O2 "$here/stm32.c"
build stm32 camera-port cc -O1 "$here/camera-port.c"

# Each scenario passes, and its saved vector gives the same stream, byte for byte.
for program in avr esp32 esp-idf pico stm32 camera-port; do
    expect_status 0 "./$program"
    mapfile -t scenarios <stdout
    ((${#scenarios[@]} > 0)) || fail "$program has no scenarios"
    for scenario in "${scenarios[@]}"; do
        LINELOCK_FLAGS="--save-vector run.json --limit-seconds 2 -o first.656" \
            expect_status 0 timeout 60 "./$program" "$scenario"
        expect_status 0 linelock run run.json -o again.656
        cmp first.656 again.656 || fail "the vector of $program $scenario gives another stream"
    done
done

# An endless wait ends at the limit, with the reason.
while IFS='|' read -r program scenario reason; do
    expect_status 1 timeout 60 "./$program" "$scenario"
    expect_text stderr "stopped at the limit"
    expect_text stderr "$reason"
done <<'END'
avr|-endless-retry|B8h is the chip's 8-bit address, and this call takes 7 bits: 5Ch
avr|-unwired-pin|was always low. No --pin wires it
esp-idf|-deadlock|Task "main" is waiting, with no time-out
stm32|-give-up|a loop that calls nothing, in Error_Handler
stm32|-give-up|5Ch is the chip's 7-bit address, and this call takes 8 bits: B8h
stm32|-poll-for-ever|times in a row, and last gave 00h
stm32|-poll-for-ever|has no signal
camera-port|-outputs-off|The chip is not driving its data port
END
LINELOCK_FLAGS="--run-seconds 1" expect_status 0 ./stm32 -poll-for-ever

# A sketch that never exits ends well, unless it is only retrying. It reads --serial-input.
cat >forever.ino <<'END'
#include <Wire.h>
void setup() { Wire.begin(); Serial.println(Serial.parseInt() + 1); }
void loop() { Wire.beginTransmission(0x5C); Wire.endTransmission(); delay(100); }
END
build arduino forever c++ -x c++ -include Arduino.h forever.ino
echo "n 41" >typed
LINELOCK_FLAGS="--serial-input typed" expect_status 0 ./forever
expect_equal "$(cat stdout)" 42
LINELOCK_FLAGS="--address 5D" expect_status 1 ./forever
expect_text stderr "The chip is at 5Dh"

# Every chip answers a scan at its address, and only once it is out of reset.
cat >scan.ino <<'END'
#include <Wire.h>
void scan() {
    for (int address = 8; address < 0x78; address++) {
        Wire.beginTransmission(address);
        if (Wire.endTransmission() == 0) Serial.println(address, HEX);
    }
}
void setup() { Wire.begin(); pinMode(4, OUTPUT); scan(); digitalWrite(4, HIGH); delay(10); scan(); }
void loop() { exit(0); }
END
build arduino scan c++ -x c++ -include Arduino.h scan.ino
linelock chips | sed -nE 's/^(\w+) .*I2C (..)h.*/\1 \2/p' >addresses
expect_text addresses "adv7180 20"
while read -r chip address; do
    LINELOCK_FLAGS="--chip $chip --pin resetb=4" expect_status 0 ./scan
    expect_equal "$(cat stdout)" "$address"
done <addresses

# The rig's status counts where the firmware's is 0.
LINELOCK_FLAGS="--strict --write 88=00" expect_status 1 ./pico return-codes

while IFS='|' read -r flags reason; do
    LINELOCK_FLAGS="-o left.656 $flags" expect_refusal "$reason" ./forever
    expect_equal "$(find . -name '*left.656*')" ""
done <<'END'
--pin reset|is not SIGNAL=PIN
--pin oeb=3|has no pin "oeb"; it has resetb, pdn,
--pin pdn=PZ1|"PZ1" is not a pin
--pin pdn=3,resetb=3|pin 3 is given two signals
--limit-seconds soon|is not a number
--serial-input missing|No such file
--chip none|LINELOCK_FLAGS
END

# `linelock sketch` declares a sketch's functions, and nothing that only looks like one.
cat >first.ino <<'END'
struct Pair { int sum() const; int a, b; };
const char *text = "void no() {"; // void never() {
#ifndef ABSENT
void setup() { Serial.println(twice(Pair{1, 2})); Serial.println(__LINE__); }
#else
Absent left_out(Absent it) { return it; }
#endif
int Pair::sum() const { return a + b; }
END
cat >second.ino <<'END'
int with_default(int n = 2) { return n; }
static int /* of the sum */
twice(const Pair &pair) { return with_default() * pair.sum(); }
void loop() { exit(0); }
END
linelock sketch first.ino second.ino >joined.cpp
build arduino joined c++ joined.cpp
expect_status 0 ./joined
expect_equal "$(paste -s stdout)" $'6\t4'
expect_refusal "missing.ino" linelock sketch first.ino missing.ino

# CMake finds the kits too.
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.16)
project(firmware C)
find_package(linelock REQUIRED)
add_executable(firmware $here/stm32.c)
target_link_libraries(firmware linelock::stm32)
END
expect_status 0 cmake -B out -DCMAKE_PREFIX_PATH="$prefix"
expect_status 0 cmake --build out
expect_status 0 out/firmware tick
