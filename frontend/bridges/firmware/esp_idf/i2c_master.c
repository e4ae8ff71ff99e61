/* ESP-IDF's newer I2C driver. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <driver/i2c_master.h>

/* A 10-bit address begins with one of four reserved 7-bit ones, which no decoder answers. */
enum { TEN_BIT_HEADER = 0x78 };

typedef struct i2c_master_bus_t {
    bool is_made, is_on_other_pins;
    size_t devices;
} master_bus;

typedef struct i2c_master_dev_t {
    master_bus *bus;
    i2c_device_config_t config;
} master_device;

static master_bus buses[I2C_NUM_MAX];

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *bus) {
    mcu_call();
    if (!config || !bus || config->i2c_port < -1 || config->i2c_port >= I2C_NUM_MAX ||
        !GPIO_IS_VALID_GPIO(config->sda_io_num) || !GPIO_IS_VALID_GPIO(config->scl_io_num)) {
        return ESP_ERR_INVALID_ARG;
    }
    master_bus *chosen = &buses[config->i2c_port >= 0 ? config->i2c_port : buses[0].is_made];
    if (chosen->is_made) {
        return config->i2c_port >= 0 ? ESP_ERR_INVALID_STATE : ESP_ERR_NOT_FOUND;
    }
    *chosen = (master_bus){true, mcu_i2c_take_pins(config->sda_io_num, config->scl_io_num)};
    *bus = chosen;
    return ESP_OK;
}

esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus) {
    if (!bus || bus->devices > 0) {
        return bus ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    }
    bus->is_made = false;
    return ESP_OK;
}

esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *bus) {
    if (port < 0 || port >= I2C_NUM_MAX || !bus) {
        return ESP_ERR_INVALID_ARG;
    }
    *bus = buses[port].is_made ? &buses[port] : NULL;
    return *bus ? ESP_OK : ESP_ERR_INVALID_STATE;
}

/* A transfer that timed out is ended as soon as the chip lets go, so nothing is left to clear. */
esp_err_t i2c_master_bus_reset(i2c_master_bus_handle_t bus) {
    mcu_call();
    return bus ? ESP_OK : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *device) {
    mcu_call();
    if (!bus || !config || !device || config->scl_speed_hz == 0) {
        return ESP_ERR_INVALID_ARG;
    }
    *device = mcu_alloc(1, sizeof **device);
    **device = (master_device){bus, *config};
    bus->devices++;
    return ESP_OK;
}

esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device) {
    if (!device) {
        return ESP_ERR_INVALID_ARG;
    }
    device->bus->devices--;
    free(device);
    return ESP_OK;
}

/* ---- Transfers ---- */

static mcu_i2c call_for(const master_device *device, int timeout_ms) {
    return (mcu_i2c){
        .rate_hz = device->config.scl_speed_hz,
        .timeout_clocks = timeout_ms < 0 ? 0 : (uint64_t)timeout_ms * MCU_CLOCKS_PER_MS + 1,
        .stretch_clocks = (uint64_t)device->config.scl_wait_us * LL_CLOCKS_PER_US,
        .is_on_other_pins = device->bus->is_on_other_pins,
        .ignores_nack = device->config.flags.disable_ack_check,
    };
}

static unsigned address_of(const master_device *device) {
    const unsigned address = device->config.device_address;
    return device->config.dev_addr_length == I2C_ADDR_BIT_LEN_10
               ? TEN_BIT_HEADER | (address >> 8 & 3)
               : address;
}

static esp_err_t error_of(mcu_i2c_result result, esp_err_t nack_error) {
    return result == MCU_I2C_OK                                     ? ESP_OK
           : result == MCU_I2C_TIMED_OUT || result == MCU_I2C_STUCK ? ESP_ERR_TIMEOUT
                                                                    : nack_error;
}

static esp_err_t transfer(const master_device *device, const uint8_t *out, size_t out_count,
                          uint8_t *in, size_t in_count, int timeout_ms) {
    mcu_i2c call = call_for(device, timeout_ms);
    return error_of(mcu_i2c_transfer(&call, address_of(device), out, out_count, in, in_count),
                    ESP_ERR_INVALID_STATE);
}

/* A call that is refused takes time too, or a loop of retries would never reach the limit. */
static esp_err_t refuse(void) {
    mcu_call();
    return ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout_ms) {
    if (!bus) {
        return refuse();
    }
    mcu_i2c call = call_for(&(master_device){bus}, timeout_ms);
    return error_of(mcu_i2c_transfer(&call, address, NULL, 0, NULL, 0), ESP_ERR_NOT_FOUND);
}

esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *out, size_t out_count,
                              int timeout_ms) {
    return device && out && out_count > 0 ? transfer(device, out, out_count, NULL, 0, timeout_ms)
                                          : refuse();
}

esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                           i2c_master_transmit_multi_buffer_info_t *buffers,
                                           size_t count, int timeout_ms) {
    if (!device || !buffers) {
        return refuse();
    }
    mcu_i2c call = call_for(device, timeout_ms);
    mcu_i2c_start(&call, address_of(device), LL_I2C_WRITE);
    for (size_t i = 0; i < count; i++) {
        mcu_i2c_send(&call, buffers[i].write_buffer, buffers[i].buffer_size);
    }
    return error_of(mcu_i2c_end(&call, true), ESP_ERR_INVALID_STATE);
}

esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *in, size_t in_count,
                             int timeout_ms) {
    return device && in && in_count > 0 ? transfer(device, NULL, 0, in, in_count, timeout_ms)
                                        : refuse();
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *out,
                                      size_t out_count, uint8_t *in, size_t in_count,
                                      int timeout_ms) {
    return device && out && out_count > 0 && in && in_count > 0
               ? transfer(device, out, out_count, in, in_count, timeout_ms)
               : refuse();
}
