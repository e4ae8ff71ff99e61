/* The way to a core's indirect registers, through 21h-24h. SLES163A pp.60, 61. */
#include "models/tvp515x/tvp5154/channel.h"
#include "models/tvp515x/tvp5154/messages.h"

enum { LAST_STROBE = 6 }; /* each bank of 256 words has an odd code to read and the next to write */

uint8_t ll_quad_strobe_code(unsigned address, ll_direction direction) {
    const unsigned bank = address >> 8;
    return (uint8_t)(bank != 0 && direction == LL_I2C_READ ? 2 * bank - 1 : 2 * bank);
}

uint16_t ll_quad_peek_indirect(const ll_quad_channel *self, unsigned address) {
    const ll_registers *direct = ll_quad_direct(self);
    const uint16_t value = self->indirect.written[address];
    if (address != QUAD_MISC) {
        return value;
    }
    const unsigned enables =
        ll_get(direct, QUAD_SCLK_ENABLE) << 1 | ll_get(direct, TVP_CLOCK_ENABLE);
    const unsigned edges = ll_get(direct, QUAD_SCLK_EDGE) << 1 | ll_get(direct, QUAD_CLK_EDGE);
    return (uint16_t)((value & ll_field_mask(QUAD_BLANK_DATA)) |
                      ll_field_with(QUAD_CLOCK_ENABLES, enables) |
                      ll_field_with(QUAD_CLOCK_EDGES, edges));
}

static void read_word(ll_quad_channel *self, unsigned address) {
    ll_registers *direct = &self->decoder.core.registers;
    const uint16_t value = ll_quad_peek_indirect(self, address);
    ll_registers_read(&self->indirect, address, value);
    ll_set(direct, QUAD_DATA_HIGH, value >> 8);
    ll_set(direct, QUAD_DATA_LOW, value);
}

static void write_word(ll_quad_channel *self, unsigned address) {
    const ll_registers *direct = ll_quad_direct(self);
    const unsigned value = ll_get(direct, QUAD_DATA_HIGH) << 8 | ll_get(direct, QUAD_DATA_LOW);
    if (address != QUAD_LOCK && !ll_quad_is_unlocked(self)) {
        QUAD_SAY(self, INDIRECT_LOCKED,
                 "the write of %04Xh to indirect %03Xh was dropped; unlock first with 21=51 22=54 "
                 "23=FF 24=04",
                 value, address);
        return;
    }
    const uint16_t before = self->indirect.written[address];
    (void)ll_registers_write(&self->indirect, address, value);
    if (self->indirect.written[address] != before) {
        self->check_wait = QUAD_CHECK_WAIT_FIELDS;
    }
}

void ll_quad_strobe(ll_quad_channel *self, unsigned code) {
    if (code == 0 || code > LAST_STROBE) {
        return;
    }
    ll_registers *direct = &self->decoder.core.registers;
    const unsigned address = (code + 1) / 2 << 8 | ll_get(direct, QUAD_ADDRESS_LOW);
    if (code % 2 != 0) {
        read_word(self, address);
    } else {
        write_word(self, address);
    }
    if (ll_is_set(direct, TVP_INDIRECT_INCREMENT)) {
        ll_set(direct, QUAD_ADDRESS_LOW, address + 1);
    }
}
