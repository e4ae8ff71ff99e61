/* ESP-IDF's older I2C driver, as a master. A missing acknowledge gives ESP_FAIL. */
#ifndef LINELOCK_ESP_I2C_H
#define LINELOCK_ESP_I2C_H

#include <driver/i2c_types.h>
#include <freertos/FreeRTOS.h>

LL_BEGIN_DECLS

typedef enum { I2C_MODE_SLAVE, I2C_MODE_MASTER, I2C_MODE_MAX } i2c_mode_t;
typedef enum { I2C_MASTER_WRITE, I2C_MASTER_READ } i2c_rw_t;
typedef enum { I2C_MASTER_ACK, I2C_MASTER_NACK, I2C_MASTER_LAST_NACK } i2c_ack_type_t;

#define I2C_SCLK_SRC_FLAG_FOR_NOMAL 0

typedef struct {
    i2c_mode_t mode;
    int sda_io_num, scl_io_num;
    bool sda_pullup_en, scl_pullup_en;
    union {
        struct {
            uint32_t clk_speed;
        } master;
        struct {
            uint8_t addr_10bit_en;
            uint16_t slave_addr;
            uint32_t maximum_speed;
        } slave;
    };
    uint32_t clk_flags;
} i2c_config_t;

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config);
esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t slave_rx_bytes,
                             size_t slave_tx_bytes, int flags);
esp_err_t i2c_driver_delete(i2c_port_t port);
/* The longest stretch, in cycles of 80 MHz as on the first ESP32. Below 32 it is a power of two of
 * 40 MHz cycles, as on its successors. */
esp_err_t i2c_set_timeout(i2c_port_t port, int timeout);

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *out,
                                     size_t out_count, TickType_t ticks);
esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *in,
                                      size_t in_count, TickType_t ticks);
esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *out,
                                       size_t out_count, uint8_t *in, size_t in_count,
                                       TickType_t ticks);

/* ---- Command links. Buffers are used when the link runs, and are not copied. ---- */

typedef void *i2c_cmd_handle_t;

i2c_cmd_handle_t i2c_cmd_link_create(void);
void i2c_cmd_link_delete(i2c_cmd_handle_t link);
#define I2C_LINK_RECOMMENDED_SIZE(transactions) (48 + 120 * (transactions))
#define i2c_cmd_link_create_static(buffer, bytes) \
    ((void)(buffer), (void)(bytes), i2c_cmd_link_create())
#define i2c_cmd_link_delete_static i2c_cmd_link_delete

esp_err_t i2c_master_start(i2c_cmd_handle_t link);
esp_err_t i2c_master_write_byte(i2c_cmd_handle_t link, uint8_t byte, bool checks_ack);
esp_err_t i2c_master_write(i2c_cmd_handle_t link, const uint8_t *bytes, size_t count,
                           bool checks_ack);
esp_err_t i2c_master_read_byte(i2c_cmd_handle_t link, uint8_t *byte, i2c_ack_type_t ack);
esp_err_t i2c_master_read(i2c_cmd_handle_t link, uint8_t *bytes, size_t count, i2c_ack_type_t ack);
esp_err_t i2c_master_stop(i2c_cmd_handle_t link);
esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t link, TickType_t ticks);

LL_END_DECLS

#endif
