/* What Linux's I2C core and a plain bus master do below i2c-dev. Both functions need the live
 * board's lock, and fail with a negative error number as the kernel's do. */
#ifndef BRIDGES_I2C_DEV_MASTER_H
#define BRIDGES_I2C_DEV_MASTER_H

#include "frontend/bridges/live/live.h"

#include <linux/i2c.h>

#define MASTER_FUNCTIONALITY                                                                  \
    (I2C_FUNC_I2C | I2C_FUNC_NOSTART | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA | \
     I2C_FUNC_SMBUS_BLOCK_PROC_CALL)

typedef struct bus_master {
    live *board;
    uint64_t timeout_clocks; /* for which a chip may hold SCL; 0 for ever */
    uint64_t lead_ns;        /* how long to hold back the answer to the last transfer */
} bus_master;

/* One transfer. Returns `count`. A message with I2C_M_RECV_LEN grows by the length it receives. */
int master_transfer(bus_master *master, struct i2c_msg *messages, size_t count);

/* Who an open /dev/i2c-N talks to, and how. */
typedef struct smbus_client {
    uint16_t address;
    bool ten_bit, checks_packets;
} smbus_client;

/* One SMBus call, made of I2C messages. `protocol` is an I2C_SMBUS_* size. Returns 0. */
int smbus_call(bus_master *master, const smbus_client *client, bool is_read, uint8_t command,
               uint32_t protocol, union i2c_smbus_data *data);

#endif
