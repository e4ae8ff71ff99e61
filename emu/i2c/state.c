/* What a snapshot holds of the bus. */
#include "emu/i2c/bus.h"

static void drive_state(ll_state *state, const char *name, ll_bus_drive *drive) {
    ll_state_enter(state, name, 0);
    LL_STATE_BOOL(state, "scl", drive->scl);
    LL_STATE_BOOL(state, "sda", drive->sda);
    ll_state_leave(state);
}

void ll_bus_state(ll_state *state, ll_bus *bus) {
    ll_state_enter(state, "bus", 0);
    drive_state(state, "master", &bus->master.drive);
    drive_state(state, "pins", &bus->pins);
    drive_state(state, "asked", &bus->asked);
    LL_STATE_RANGE(state, "master.rate_hz", bus->master.rate_hz, LL_I2C_RATE_HZ_MIN,
                   LL_I2C_RATE_HZ_MAX);
    LL_STATE(state, "master.remainder", bus->master.remainder);
    LL_STATE_BOOL(state, "master.waits_for_stretch", bus->master.waits_for_stretch);
    LL_STATE_BOOL(state, "scl", bus->scl);
    LL_STATE_BOOL(state, "sda", bus->sda);
    LL_STATE_RANGE(state, "phase", bus->phase, 0, LL_BUS_UNANSWERED);
    LL_STATE_RANGE(state, "pulses", bus->pulses, 0, 9);
    LL_STATE(state, "byte", bus->byte);
    LL_STATE_RANGE(state, "chip", bus->chip, 0, LL_CHIPS_MAX);
    LL_STATE_BOOL(state, "acknowledged", bus->acknowledged);
    LL_STATE(state, "last_address", bus->last_address);
    LL_STATE(state, "rising_addresses", bus->rising_addresses);
    LL_STATE_BOOL(state, "pulls_sda", bus->pulls_sda);
    LL_STATE_BOOL(state, "holds_scl", bus->holds_scl);
    LL_STATE_BOOL(state, "stretch_was_ignored", bus->stretch_was_ignored);
    LL_STATE_RANGE(state, "stretch_clocks", bus->stretch_clocks, 0, LL_STRETCH_CLOCKS_MAX);
    LL_STATE_CLOCK(state, "release_clock", bus->release_clock);
    ll_state_leave(state);
}

static void fault_state(ll_state *state, const char *name, ll_bus_fault *fault) {
    ll_state_enter(state, name, 0);
    LL_STATE(state, "count", fault->count);
    LL_STATE(state, "spacing", fault->spacing);
    LL_STATE(state, "passed", fault->passed);
    ll_state_leave(state);
}

void ll_slave_state(ll_state *state, ll_slave *slave) {
    LL_STATE_RANGE(state, "address", slave->address, 0, 0x7F);
    LL_STATE(state, "subaddress", slave->subaddress);
    fault_state(state, "nack_address", &slave->nack_address);
    fault_state(state, "nack_data", &slave->nack_data);
    fault_state(state, "stretch", &slave->stretch);
    LL_STATE_RANGE(state, "stretch_us", slave->stretch_us, 0,
                   LL_STRETCH_CLOCKS_MAX / LL_CLOCKS_PER_US);
}
