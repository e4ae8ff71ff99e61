/* What a snapshot holds of the bus. */
#include "emu/i2c/bus.h"

static void drive_state(ll_state *state, const char *name, ll_bus_drive *drive) {
    ll_state_enter(state, name, 0);
    LL_STATE_BOOL(state, drive, scl);
    LL_STATE_BOOL(state, drive, sda);
    ll_state_leave(state);
}

void ll_bus_state(ll_state *state, ll_bus *bus) {
    ll_state_enter(state, "bus", 0);
    drive_state(state, "master", &bus->master.drive);
    drive_state(state, "pins", &bus->pins);
    drive_state(state, "asked", &bus->asked);
    LL_STATE_RANGE(state, bus, master.rate_hz, LL_I2C_RATE_HZ_MIN, LL_I2C_RATE_HZ_MAX);
    LL_STATE(state, bus, master.remainder);
    LL_STATE_BOOL(state, bus, master.waits_for_stretch);
    LL_STATE_BOOL(state, bus, scl);
    LL_STATE_BOOL(state, bus, sda);
    LL_STATE_RANGE(state, bus, phase, 0, LL_BUS_UNANSWERED);
    LL_STATE_RANGE(state, bus, pulses, 0, 9);
    LL_STATE(state, bus, byte);
    LL_STATE_RANGE(state, bus, chip, 0, LL_CHIPS_MAX);
    LL_STATE_BOOL(state, bus, acknowledged);
    LL_STATE(state, bus, last_address);
    LL_STATE(state, bus, rising_addresses);
    LL_STATE_BOOL(state, bus, pulls_sda);
    LL_STATE_BOOL(state, bus, holds_scl);
    LL_STATE_BOOL(state, bus, stretch_was_ignored);
    LL_STATE_RANGE(state, bus, stretch_clocks, 0, LL_STRETCH_CLOCKS_MAX);
    LL_STATE_CLOCK(state, bus, release_clock);
    ll_state_leave(state);
}

static void fault_state(ll_state *state, const char *name, ll_bus_fault *fault) {
    ll_state_enter(state, name, 0);
    LL_STATE(state, fault, count);
    LL_STATE(state, fault, spacing);
    LL_STATE(state, fault, passed);
    ll_state_leave(state);
}

void ll_slave_state(ll_state *state, ll_slave *slave) {
    LL_STATE_RANGE(state, slave, address, 0, 0x7F);
    LL_STATE(state, slave, subaddress);
    fault_state(state, "nack_address", &slave->nack_address);
    fault_state(state, "nack_data", &slave->nack_data);
    fault_state(state, "stretch", &slave->stretch);
    LL_STATE_RANGE(state, slave, stretch_us, 0, LL_STRETCH_CLOCKS_MAX / LL_CLOCKS_PER_US);
}
