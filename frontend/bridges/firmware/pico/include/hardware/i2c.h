/* The Pico SDK's I2C master. Addresses have 7 bits.
 *
 * A transfer gives the number of bytes, PICO_ERROR_GENERIC if the address is not acknowledged, or
 * PICO_ERROR_TIMEOUT. If a written byte is not acknowledged, it gives the number before that one.
 */
#ifndef LINELOCK_PICO_I2C_H
#define LINELOCK_PICO_I2C_H

#include <pico/stdlib.h>

LL_BEGIN_DECLS

typedef struct i2c_inst {
    uint baudrate; /* 0 until i2c_init() */
} i2c_inst_t;

extern i2c_inst_t i2c0_inst, i2c1_inst;
#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default i2c0
#define PICO_DEFAULT_I2C_INSTANCE() i2c0
#define i2c_get_index(i2c) ((uint)((i2c) == i2c1))
#define i2c_hw_index i2c_get_index
#define i2c_get_instance(index) ((index) ? i2c1 : i2c0)

uint i2c_init(i2c_inst_t *i2c, uint baudrate);
#define i2c_set_baudrate i2c_init
#define i2c_deinit(i2c) ((void)i2c_init(i2c, 0))

int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                             bool keeps_bus, absolute_time_t until);
int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                            bool keeps_bus, absolute_time_t until);
int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                         bool keeps_bus, uint timeout_us);
int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                        bool keeps_bus, uint timeout_us);
int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                       bool keeps_bus);
int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count,
                      bool keeps_bus);

LL_END_DECLS

#endif
