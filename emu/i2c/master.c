/* The built-in I2C master: turns messages into bus events, and those into edges in bus time. */
#include "emu/board/board.h"
#include "emu/board/messages.h"

/* In sixteenths of a bit. At 400 kHz SCL is low for 1.4 us and high for 1.1 us, and the bus is
 * free for 1.4 us between transfers, as fast mode asks. */
enum {
    UNITS_PER_BIT = 16,
    DATA_HOLD = 3,
    DATA_SETUP = 6,
    SCL_HIGH = 7,
    FREE_BEFORE_START = 5,
    FREE_AFTER_STOP = 4,
};

ll_result ll_i2c_configure(ll_board *board, uint32_t rate_hz, bool waits_for_stretch) {
    if (rate_hz < LL_I2C_RATE_HZ_MIN || rate_hz > LL_I2C_RATE_HZ_MAX) {
        return LL_BAD_ARGUMENT;
    }
    ll_master *master = &board->bus.master;
    master->rate_hz = rate_hz;
    master->remainder = 0;
    master->waits_for_stretch = waits_for_stretch;
    return LL_OK;
}

uint64_t ll_i2c_stretch_clocks(const ll_board *board) {
    const ll_bus *bus = &board->bus;
    return bus->holds_scl && bus->release_clock > board->clock ? bus->release_clock - board->clock
                                                               : 0;
}

static void wait_units(ll_board *board, uint32_t units) {
    ll_master *master = &board->bus.master;
    const uint64_t total = (uint64_t)units * LL_CLOCK_HZ + master->remainder;
    const uint64_t per_clock = (uint64_t)UNITS_PER_BIT * master->rate_hz;
    master->remainder = (uint32_t)(total % per_clock);
    ll_board_run(board, total / per_clock);
}

static void drive_sda(ll_board *board, bool level) {
    board->bus.master.drive.sda = level;
    ll_bus_update(board);
}

static void drive_scl(ll_board *board, bool level) {
    ll_bus *bus = &board->bus;
    bus->master.drive.scl = level;
    ll_bus_update(board);
    if (level && bus->holds_scl && bus->master.waits_for_stretch) {
        ll_board_run(board,
                     bus->release_clock > board->clock ? bus->release_clock - board->clock : 1);
    }
}

/* From the fall of SCL to the end of its next high time. Returns SDA as it was then. */
static bool raise_scl_with(ll_board *board, bool sda) {
    wait_units(board, DATA_HOLD);
    drive_sda(board, sda);
    wait_units(board, DATA_SETUP);
    drive_scl(board, true);
    wait_units(board, SCL_HIGH);
    return board->bus.sda;
}

static bool exchange_bit(ll_board *board, bool bit) {
    const bool level = raise_scl_with(board, bit);
    drive_scl(board, false);
    return level;
}

static uint8_t exchange_byte(ll_board *board, uint8_t byte) {
    ll_board_settle(board);
    drive_scl(board, false);
    unsigned received = 0;
    for (int bit = 7; bit >= 0; bit--) {
        received = received << 1 | exchange_bit(board, (byte >> bit & 1) != 0);
    }
    return (uint8_t)received;
}

/* A low SDA reads as an acknowledge of anything, so the master must look first. */
static bool is_stuck(ll_board *board, bool chip_holds_sda) {
    const ll_bus *bus = &board->bus;
    const bool pins_hold = !bus->pins.scl || !bus->pins.sda;
    if (board->chip_count != 0 && pins_hold) {
        ll_diagnose(board->chips[0], 0, LL_DIAGNOSTIC(BUS_STUCK),
                    "the transfer failed, because the pins hold %s low; release it first",
                    bus->pins.sda ? "SCL" : "SDA");
    } else if (bus->chip < board->chip_count && chip_holds_sda) {
        ll_diagnose(board->chips[bus->chip], 0, LL_DIAGNOSTIC(BUS_STUCK),
                    "the transfer failed, because the chip holds SDA low for one that was never "
                    "finished; send nine clock pulses and a STOP first");
    }
    return pins_hold || chip_holds_sda;
}

static bool send_byte(ll_board *board, uint8_t byte) {
    (void)exchange_byte(board, byte);
    return !exchange_bit(board, true);
}

bool ll_i2c_send(ll_board *board, uint8_t byte) {
    const bool stuck = is_stuck(board, false);
    return send_byte(board, byte) && !stuck;
}

uint8_t ll_i2c_receive(ll_board *board, bool acknowledge) {
    const uint8_t byte = exchange_byte(board, 0xFF);
    (void)exchange_bit(board, !acknowledge);
    return byte;
}

/* A slave that is sending may be pulling SDA low. Only an unacknowledged byte makes it stop. */
static void end_read(ll_board *board) {
    if (board->bus.phase == LL_BUS_READ) {
        (void)ll_i2c_receive(board, false);
    }
}

static ll_result start(ll_board *board, uint8_t address, ll_direction direction) {
    if (board->bus.master.drive.scl) {
        wait_units(board, FREE_BEFORE_START);
    } else {
        end_read(board);
        (void)raise_scl_with(board, true);
    }
    /* A master that runs through stretches is out of step by its own doing, and is told so. */
    const bool stuck = is_stuck(board, board->bus.pulls_sda && board->bus.master.waits_for_stretch);
    drive_sda(board, false);
    wait_units(board, SCL_HIGH);
    const bool acknowledged =
        send_byte(board, (uint8_t)(address << 1 | (direction == LL_I2C_READ)));
    return stuck ? LL_BUS_STUCK : acknowledged ? LL_OK : LL_NACK_ADDRESS;
}

bool ll_i2c_start(ll_board *board, uint8_t address, ll_direction direction) {
    return start(board, address, direction) == LL_OK;
}

void ll_i2c_stop(ll_board *board) {
    if (board->bus.master.drive.scl) {
        return;
    }
    end_read(board);
    (void)raise_scl_with(board, false);
    drive_sda(board, true);
    wait_units(board, FREE_AFTER_STOP);
}

static ll_result send_all(ll_board *board, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!ll_i2c_send(board, bytes[i])) {
            return LL_NACK_DATA;
        }
    }
    return LL_OK;
}

static ll_result begin_write(ll_board *board, uint8_t address, const uint8_t *bytes, size_t count) {
    const ll_result result = start(board, address, LL_I2C_WRITE);
    return result == LL_OK ? send_all(board, bytes, count) : result;
}

ll_result ll_i2c_transfer(ll_board *board, uint8_t address, const uint8_t *out, size_t out_count,
                          uint8_t *in, size_t in_count) {
    if ((!out && out_count != 0) || (!in && in_count != 0)) {
        return LL_BAD_ARGUMENT;
    }
    ll_result result = LL_OK;
    if (out_count != 0 || in_count == 0) {
        result = begin_write(board, address, out, out_count);
    }
    if (result == LL_OK && in_count != 0) {
        result = start(board, address, LL_I2C_READ);
    }
    for (size_t i = 0; i < in_count; i++) {
        in[i] = result == LL_OK ? ll_i2c_receive(board, i + 1 < in_count) : 0xFF;
    }
    ll_i2c_stop(board);
    return result;
}

ll_result ll_i2c_write(ll_board *board, uint8_t address, uint8_t subaddress, const uint8_t *data,
                       size_t count) {
    if (!data && count != 0) {
        return LL_BAD_ARGUMENT;
    }
    ll_result result = begin_write(board, address, &subaddress, 1);
    if (result == LL_OK) {
        result = send_all(board, data, count);
    }
    ll_i2c_stop(board);
    return result;
}

ll_result ll_i2c_read(ll_board *board, uint8_t address, uint8_t subaddress, uint8_t *data,
                      size_t count) {
    return ll_i2c_transfer(board, address, &subaddress, 1, data, count);
}
