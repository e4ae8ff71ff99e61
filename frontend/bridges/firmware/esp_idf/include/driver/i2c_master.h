/* ESP-IDF's newer I2C driver, in its blocking mode. A missing acknowledge gives
 * ESP_ERR_INVALID_STATE, as in release 5.3. A time-out of -1 waits for ever. */
#ifndef LINELOCK_ESP_I2C_MASTER_H
#define LINELOCK_ESP_I2C_MASTER_H

#include <driver/i2c_types.h>

LL_BEGIN_DECLS

typedef struct {
    i2c_port_num_t i2c_port; /* -1 for any that is free */
    gpio_num_t sda_io_num, scl_io_num;
    i2c_clock_source_t clk_source;
    uint8_t glitch_ignore_cnt;
    int intr_priority;
    size_t trans_queue_depth;
    struct {
        uint32_t enable_internal_pullup : 1;
        uint32_t allow_pd : 1;
    } flags;
} i2c_master_bus_config_t;

typedef struct {
    i2c_addr_bit_len_t dev_addr_length;
    uint16_t device_address;
    uint32_t scl_speed_hz;
    uint32_t scl_wait_us; /* the longest stretch; 0 for any */
    struct {
        uint32_t disable_ack_check : 1;
    } flags;
} i2c_device_config_t;

typedef struct {
    uint8_t *write_buffer;
    size_t buffer_size;
} i2c_master_transmit_multi_buffer_info_t;

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *bus);
esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus);
esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *bus);
esp_err_t i2c_master_bus_reset(i2c_master_bus_handle_t bus);
esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *device);
esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device);
/* ESP_ERR_NOT_FOUND if nothing answers. */
esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout_ms);

esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *out, size_t out_count,
                              int timeout_ms);
esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                           i2c_master_transmit_multi_buffer_info_t *buffers,
                                           size_t count, int timeout_ms);
esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *in, size_t in_count,
                             int timeout_ms);
esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *out,
                                      size_t out_count, uint8_t *in, size_t in_count,
                                      int timeout_ms);

LL_END_DECLS

#endif
