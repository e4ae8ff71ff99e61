/* The I2C bus: two wired-AND lines, and the one slave state machine that serves every chip. */
#ifndef LL_BUS_H
#define LL_BUS_H

#include "emu/snapshot/state.h"

#include <linelock/pins.h>

enum {
    LL_I2C_RATE_HZ_MIN = 1000,
    LL_I2C_RATE_HZ_MAX = 1000000,
    LL_STRETCH_CLOCKS_MAX = LL_CLOCK_HZ,
};

typedef enum ll_bus_phase {
    LL_BUS_IDLE,
    LL_BUS_ADDRESS,
    LL_BUS_SUBADDRESS,
    LL_BUS_WRITE,
    LL_BUS_READ,
    LL_BUS_UNANSWERED, /* until the next START or STOP */
} ll_bus_phase;

/* What a master does to the lines: true releases. */
typedef struct ll_bus_drive {
    bool scl, sda;
} ll_bus_drive;

/* The master behind messages and bus events. */
typedef struct ll_master {
    ll_bus_drive drive;
    uint32_t rate_hz;
    uint32_t remainder; /* of the last division into clocks, so that the rate is exact */
    bool waits_for_stretch;
} ll_master;

typedef struct ll_bus {
    ll_master master;
    ll_bus_drive pins;  /* the master behind ll_tick() */
    ll_bus_drive asked; /* both masters together, when last looked at */
    bool scl, sda;      /* the lines */

    ll_bus_phase phase;
    uint8_t pulses; /* SCL rises so far in this byte; the ninth is the acknowledge */
    uint8_t byte;
    uint8_t chip; /* index of the one addressed, or LL_CHIPS_MAX */
    bool acknowledged;
    uint8_t last_address, rising_addresses; /* in a row, each one above the last: a scan */
    bool pulls_sda, holds_scl;
    bool stretch_was_ignored;
    uint32_t stretch_clocks; /* asked for; begins when the acknowledge ends */
    uint64_t release_clock;
} ll_bus;

/* A fault that strikes `count` times, after `spacing` good chances each time. */
typedef struct ll_bus_fault {
    uint32_t count, spacing, passed;
} ll_bus_fault;

/* A chip's side of the bus. */
typedef struct ll_slave {
    uint8_t address;
    uint8_t subaddress;
    ll_bus_fault nack_address, nack_data, stretch;
    uint32_t stretch_us; /* of that fault */
} ll_slave;

void ll_bus_init(ll_bus *bus);

/* Lets the slave side see the lines after a master, or the end of a stretch, has changed them. */
void ll_bus_update(ll_board *board);

/* The chip stops answering, and lets go of the lines. */
void ll_bus_drop(ll_chip *chip);

static inline ll_pins ll_bus_levels(const ll_bus *bus) {
    return (bus->scl ? LL_PIN_SCL : 0) | (bus->sda ? LL_PIN_SDA : 0) |
           (bus->holds_scl ? LL_HOLDS_SCL : 0) | (bus->pulls_sda ? LL_HOLDS_SDA : 0);
}

void ll_bus_state(ll_state *state, ll_bus *bus);
void ll_slave_state(ll_state *state, ll_slave *slave);

#endif
