/* For a sketch that has no main() of its own. */
#include "frontend/bridges/firmware/mcu/mcu.h"

__attribute__((weak)) void setup(void);
__attribute__((weak)) void loop(void);

/* A loop() that calls nothing can only be waiting for an interrupt, so it need not run often. */
enum { IDLE_LOOP_CLOCKS = 10 * LL_CLOCKS_PER_US };

int main(void) {
    mcu_machine *machine = mcu();
    if (!setup || !loop) {
        mcu_fail(LL_RIG_ERROR, "the sketch needs setup() and loop(), after <Arduino.h>");
    }
    machine->stage = "setup()";
    setup();
    machine->stage = "loop()";
    for (;;) {
        const uint64_t activity = mcu_activity();
        loop();
        machine->loop_clock = mcu_now();
        if (mcu_activity() == activity) {
            mcu_sleep_until(mcu_now() + IDLE_LOOP_CLOCKS);
        }
    }
}
