/* What ESP-IDF's two I2C drivers share. */
#ifndef LINELOCK_ESP_I2C_TYPES_H
#define LINELOCK_ESP_I2C_TYPES_H

#include <driver/gpio.h>

typedef int i2c_port_t;
typedef int i2c_port_num_t;
enum { I2C_NUM_0, I2C_NUM_1, I2C_NUM_MAX };

typedef enum { I2C_ADDR_BIT_LEN_7, I2C_ADDR_BIT_LEN_10 } i2c_addr_bit_len_t;

typedef enum {
    I2C_CLK_SRC_DEFAULT,
    I2C_CLK_SRC_APB,
    I2C_CLK_SRC_XTAL,
    I2C_CLK_SRC_RC_FAST,
} i2c_clock_source_t;

typedef struct i2c_master_bus_t *i2c_master_bus_handle_t;
typedef struct i2c_master_dev_t *i2c_master_dev_handle_t;

#endif
