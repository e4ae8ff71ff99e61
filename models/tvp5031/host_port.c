/* The parallel host port (PHI): TVP5031 p.2-27, with the timing of TVP5145 p.2-24. */
#include "models/tvp5031/tvp5031.h"

enum { PORT_ADDRESS, PORT_DATA, PORT_FIFO, PORT_STATUS };

/* The processor serves the low addresses, and says when it is done. */
static void begin_slow_access(ll_tvp5031_state *self, bool is_writing) {
    ll_channel *channel = self->core.channel;
    const uint64_t clocks =
        (uint64_t)ll_chip_parameter(channel->chip, LL_PARAMETER_STRETCH_US) * LL_CLOCKS_PER_US;
    const bool is_slow = self->host.address < TVP_FIRST_FAST_ADDRESS;
    self->host.is_writing = is_slow && is_writing;
    self->host.ready_clock = is_slow ? ll_chip_clock(channel->chip) + clocks + 1 : 0;
    channel->event_clock = is_slow ? self->host.ready_clock : LL_NEVER;
}

void ll_tvp5031_host_complete(ll_channel *channel) {
    ll_tvp5031_state *self = ll_chip_state(channel->chip);
    self->host.ready_clock = 0;
    self->host.is_writing = false;
    ll_tvp5031_raise(self, ll_field_mask(TTX_EVENT_CYCLE));
}

static bool comes_too_soon(ll_tvp5031_state *self, unsigned port, ll_direction direction) {
    const bool reads_data = port == PORT_DATA && direction == LL_I2C_READ;
    if (port > PORT_DATA || self->host.ready_clock == 0 || !(self->host.is_writing || reads_data)) {
        return false;
    }
    ll_diagnose(self->core.channel->chip, 0, TTX_DIAGNOSTIC(HOST_PORT_BUSY),
                "the host port was used while the %s of %02Xh was under way, and the access was "
                "dropped; wait for cycle complete (C0h bit 5)",
                self->host.is_writing ? "write" : "read", self->host.address);
    ll_tvp5031_raise(self, ll_field_mask(TTX_EVENT_BUS_ERROR));
    return true;
}

ll_result ll_tvp5031_host_cycle(ll_chip *chip, unsigned port, ll_direction direction,
                                uint8_t *value) {
    ll_tvp5031_state *self = ll_chip_state(chip);
    ll_tvp5031_host *host = &self->host;
    if (port > PORT_STATUS) {
        return LL_NOT_FOUND;
    }
    ll_assume(chip, TTX_ASSUMES(HOST_PORT));
    if (comes_too_soon(self, port, direction)) {
        return LL_OK;
    }
    const uint8_t addresses[] = {0, host->address, TTX_FIFO_DATA, TTX_INTERRUPT_STATUS};
    if (direction == LL_I2C_READ) {
        *value = port == PORT_ADDRESS ? host->address : ll_tvp5031_read(chip, addresses[port]);
    } else if (port == PORT_ADDRESS) {
        /* Here 8Eh is selected again for each byte: TVP5020 2.11.3. */
        ll_tvp5031_select(chip, *value, *value != TTX_PROGRAM_READ || host->address != *value);
        host->address = *value;
        begin_slow_access(self, false);
    } else {
        self->burst_bytes = 0;
        ll_chip_write(chip, addresses[port], *value);
        if (port == PORT_DATA) {
            begin_slow_access(self, true);
        }
    }
    return LL_OK;
}
