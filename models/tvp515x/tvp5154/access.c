/* Registers by address, as a careful driver reaches them: a transfer for each step. */
#include "models/tvp515x/tvp5154/chip.h"

/* A run of transfers that ends at the first to fail. */
typedef struct driver {
    ll_chip *chip;
    const ll_quad *quad;
    ll_result result;
} driver;

static uint16_t transfer(driver *self, unsigned address, ll_direction direction, uint16_t value) {
    if (self->result == LL_OK) {
        self->result = ll_direct_access(self->chip, address, direction, &value);
    }
    return value;
}

static void put(driver *self, unsigned address, unsigned value) {
    (void)transfer(self, address, LL_I2C_WRITE, (uint8_t)value);
}

/* No cores leaves the selection alone. */
static void select_cores(driver *self, unsigned address, unsigned cores) {
    if (cores != 0 && ll_quad_selected(self->quad, address) != cores) {
        put(self, address, cores);
    }
}

static void put_word(driver *self, unsigned address, unsigned value) {
    put(self, QUAD_DATA_MSB, value >> 8);
    put(self, QUAD_DATA_LSB, value);
    put(self, QUAD_ADDRESS_LSB, address);
    put(self, QUAD_ACCESS, ll_quad_strobe_code(address, LL_I2C_WRITE));
}

static void write_indirect(driver *self, unsigned address, unsigned value) {
    const unsigned cores = ll_quad_selected(self->quad, QUAD_WRITE_SELECT);
    bool unlocks = false;
    for (unsigned i = 0; i < QUAD_CORES && address != QUAD_LOCK; i++) {
        unlocks |= (cores >> i & 1U) != 0 && !ll_quad_is_unlocked(&self->quad->channels[i]);
    }
    if (unlocks) {
        put_word(self, QUAD_LOCK, QUAD_UNLOCKED);
    }
    put_word(self, address, value);
    if (unlocks) {
        put_word(self, QUAD_LOCK, 0);
    }
}

/* Both selectors take part, so this puts back the one that it found unless it was given cores. */
static uint16_t read_indirect(driver *self, unsigned cores, unsigned address) {
    const unsigned writers = ll_quad_selected(self->quad, QUAD_WRITE_SELECT);
    const unsigned used =
        cores != 0 ? cores : writers | ll_quad_selected(self->quad, QUAD_READ_SELECT);
    select_cores(self, QUAD_WRITE_SELECT, used);
    put(self, QUAD_ADDRESS_LSB, address);
    put(self, QUAD_ACCESS, ll_quad_strobe_code(address, LL_I2C_READ));
    select_cores(self, QUAD_READ_SELECT, used);
    const unsigned high = transfer(self, QUAD_DATA_MSB, LL_I2C_READ, 0);
    const unsigned low = transfer(self, QUAD_DATA_LSB, LL_I2C_READ, 0);
    select_cores(self, QUAD_WRITE_SELECT, cores == 0 ? writers : 0);
    return (uint16_t)(high << 8 | low);
}

ll_result ll_quad_access(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                         ll_direction direction, uint16_t *value) {
    driver self = {chip, ll_chip_state(chip), LL_OK};
    const unsigned cores = channel == LL_EACH ? (1U << QUAD_CORES) - 1 : 1U << channel >> 1;
    if (space == LL_SPACE_DIRECT) {
        select_cores(&self, direction == LL_I2C_WRITE ? QUAD_WRITE_SELECT : QUAD_READ_SELECT,
                     address < QUAD_WRITE_SELECT ? cores : 0);
        *value = transfer(&self, address, direction, *value);
    } else if (ll_quad_strobe_code(address, direction) == 0) {
        return LL_NOT_FOUND;
    } else if (direction == LL_I2C_WRITE) {
        select_cores(&self, QUAD_WRITE_SELECT, cores);
        write_indirect(&self, address, *value);
    } else {
        *value = read_indirect(&self, cores, address);
    }
    return self.result;
}
