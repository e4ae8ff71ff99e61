/* Registers by address, and the parallel host port. */
#include "emu/board/board.h"

/* No manual at hand gives a host port's timing; 300 ns is a slow microprocessor's bus cycle. */
enum { HOST_CYCLE_CLOCKS = 8 };

ll_result ll_direct_access(ll_chip *chip, unsigned address, ll_direction direction,
                           uint16_t *value) {
    uint8_t byte = (uint8_t)*value;
    const ll_result result =
        direction == LL_I2C_WRITE
            ? ll_i2c_write(chip->board, chip->slave.address, (uint8_t)address, &byte, 1)
            : ll_i2c_read(chip->board, chip->slave.address, (uint8_t)address, &byte, 1);
    *value = byte;
    return result;
}

static ll_result access_register(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                                 ll_direction direction, uint16_t *value) {
    const ll_model *model = chip->model;
    if (address >= ll_model_space_size(model, space)) {
        return LL_NOT_FOUND;
    }
    if (channel == LL_EACH && direction == LL_I2C_WRITE) {
        channel = model->info.channels > 1 ? LL_EACH : LL_SELECTED;
    } else if (channel > model->info.channels) {
        return LL_BAD_ARGUMENT;
    }
    if (space == LL_SPACE_DIRECT && *value > UINT8_MAX) {
        return LL_BAD_ARGUMENT;
    }
    ll_board_settle(chip->board);
    return model->ops->access ? model->ops->access(chip, channel, space, address, direction, value)
                              : ll_direct_access(chip, address, direction, value);
}

ll_result ll_write_register(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                            uint16_t value) {
    return access_register(chip, channel, space, address, LL_I2C_WRITE, &value);
}

ll_result ll_read_register(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                           uint16_t *value) {
    *value = 0;
    return access_register(chip, channel, space, address, LL_I2C_READ, value);
}

static ll_result host_cycle(ll_chip *chip, unsigned port, ll_direction direction, uint8_t *value) {
    if (!chip->model->ops->host_port) {
        return LL_NOT_FOUND;
    }
    ll_board_run(chip->board, HOST_CYCLE_CLOCKS);
    if (!ll_chip_is_on(chip)) {
        return LL_TIMED_OUT;
    }
    const ll_result result = chip->model->ops->host_port(chip, port, direction, value);
    ll_chip_redraw(chip);
    return result;
}

ll_result ll_host_port_write(ll_chip *chip, unsigned port, uint8_t value) {
    return host_cycle(chip, port, LL_I2C_WRITE, &value);
}

ll_result ll_host_port_read(ll_chip *chip, unsigned port, uint8_t *value) {
    *value = 0;
    return host_cycle(chip, port, LL_I2C_READ, value);
}
