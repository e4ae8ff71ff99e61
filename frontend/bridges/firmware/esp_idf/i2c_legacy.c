/* ESP-IDF's older I2C driver. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <driver/i2c.h>

enum {
    FASTEST_HZ = 1000000,
    APB_MHZ = 80,
    XTAL_MHZ = 40,
    TIMEOUT_MOST = 0xFFFFF,
    TIMEOUT_EXPONENTS = 32,
};

static struct {
    bool is_installed;
    mcu_i2c settings;
} ports[I2C_NUM_MAX];

static bool is_port(i2c_port_t port) {
    mcu_call();
    return port >= 0 && port < I2C_NUM_MAX;
}

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config) {
    if (!is_port(port) || !config || config->mode != I2C_MODE_MASTER ||
        !GPIO_IS_VALID_GPIO(config->sda_io_num) || !GPIO_IS_VALID_GPIO(config->scl_io_num) ||
        config->sda_io_num == config->scl_io_num || config->master.clk_speed == 0 ||
        config->master.clk_speed > FASTEST_HZ) {
        return ESP_ERR_INVALID_ARG;
    }
    ports[port].settings =
        (mcu_i2c){.rate_hz = config->master.clk_speed,
                  .is_on_other_pins = mcu_i2c_take_pins(config->sda_io_num, config->scl_io_num)};
    return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t slave_rx_bytes,
                             size_t slave_tx_bytes, int flags) {
    (void)slave_rx_bytes;
    (void)slave_tx_bytes;
    (void)flags;
    if (!is_port(port) || mode != I2C_MODE_MASTER) {
        return ESP_ERR_INVALID_ARG;
    }
    const bool was_installed = ports[port].is_installed;
    ports[port].is_installed = true;
    return was_installed ? ESP_FAIL : ESP_OK;
}

esp_err_t i2c_driver_delete(i2c_port_t port) {
    if (!is_port(port)) {
        return ESP_ERR_INVALID_ARG;
    }
    const bool was_installed = ports[port].is_installed;
    ports[port].is_installed = false;
    return was_installed ? ESP_OK : ESP_FAIL;
}

esp_err_t i2c_set_timeout(i2c_port_t port, int timeout) {
    if (!is_port(port) || timeout <= 0 || timeout > TIMEOUT_MOST) {
        return ESP_ERR_INVALID_ARG;
    }
    ports[port].settings.stretch_clocks = timeout < TIMEOUT_EXPONENTS
                                              ? ((uint64_t)LL_CLOCKS_PER_US << timeout) / XTAL_MHZ
                                              : (uint64_t)timeout * LL_CLOCKS_PER_US / APB_MHZ;
    return ESP_OK;
}

/* ---- Command links ---- */

typedef struct command {
    enum { START, WRITE, READ, STOP } kind;
    uint8_t byte; /* what a write sends if it has no `out` */
    const uint8_t *out;
    uint8_t *in;
    size_t count;
    bool checks_ack;
    i2c_ack_type_t ack;
    struct command *next;
} command;

typedef struct command_link {
    command *first, *last;
} command_link;

i2c_cmd_handle_t i2c_cmd_link_create(void) {
    return mcu_alloc(1, sizeof(command_link));
}

void i2c_cmd_link_delete(i2c_cmd_handle_t link) {
    for (command *each = link ? ((command_link *)link)->first : NULL, *next; each; each = next) {
        next = each->next;
        free(each);
    }
    free(link);
}

static esp_err_t add(command_link *link, command added) {
    if (!link) {
        return ESP_ERR_INVALID_ARG;
    }
    command *kept = mcu_alloc(1, sizeof *kept);
    *kept = added;
    *(link->last ? &link->last->next : &link->first) = kept;
    link->last = kept;
    return ESP_OK;
}

esp_err_t i2c_master_start(i2c_cmd_handle_t link) {
    return add(link, (command){START});
}

esp_err_t i2c_master_stop(i2c_cmd_handle_t link) {
    return add(link, (command){STOP});
}

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t link, uint8_t byte, bool checks_ack) {
    return add(link, (command){WRITE, byte, .count = 1, .checks_ack = checks_ack});
}

esp_err_t i2c_master_write(i2c_cmd_handle_t link, const uint8_t *bytes, size_t count,
                           bool checks_ack) {
    return bytes ? add(link, (command){WRITE, .out = bytes, .count = count, checks_ack})
                 : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_read(i2c_cmd_handle_t link, uint8_t *bytes, size_t count, i2c_ack_type_t ack) {
    return bytes && count > 0 && (unsigned)ack <= I2C_MASTER_LAST_NACK
               ? add(link, (command){READ, .in = bytes, .count = count, .ack = ack})
               : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_read_byte(i2c_cmd_handle_t link, uint8_t *byte, i2c_ack_type_t ack) {
    return i2c_master_read(link, byte, 1, ack);
}

/* The first byte after a START is the address. Gives whether the next one will be. */
static bool run_command(mcu_i2c *call, const command *each, bool wants_address) {
    const uint8_t *out = each->out ? each->out : &each->byte;
    const bool has_address = each->kind == WRITE && wants_address && each->count > 0;
    call->ignores_nack = !each->checks_ack;
    if (has_address) {
        mcu_i2c_start(call, out[0] >> 1, out[0] & 1 ? LL_I2C_READ : LL_I2C_WRITE);
    }
    if (each->kind == WRITE) {
        mcu_i2c_send(call, out + has_address, each->count - has_address);
    }
    for (size_t i = 0; each->kind == READ && i < each->count; i++) {
        mcu_i2c_receive(call, &each->in[i], 1,
                        each->ack == I2C_MASTER_ACK ||
                            (each->ack == I2C_MASTER_LAST_NACK && i + 1 < each->count));
    }
    return each->kind == START || (wants_address && !has_address);
}

static esp_err_t begin(i2c_port_t port, TickType_t ticks, mcu_i2c *call) {
    if (!is_port(port)) {
        return ESP_ERR_INVALID_ARG;
    }
    *call = ports[port].settings;
    call->timeout_clocks = ticks == portMAX_DELAY ? 0 : task_tick_clocks(ticks > 0 ? ticks : 1);
    return ports[port].is_installed ? ESP_OK : ESP_ERR_INVALID_STATE;
}

static esp_err_t error_of(mcu_i2c_result result) {
    return result == MCU_I2C_OK                                     ? ESP_OK
           : result == MCU_I2C_TIMED_OUT || result == MCU_I2C_STUCK ? ESP_ERR_TIMEOUT
                                                                    : ESP_FAIL;
}

esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t link, TickType_t ticks) {
    mcu_i2c call;
    const esp_err_t error = link ? begin(port, ticks, &call) : ESP_ERR_INVALID_ARG;
    if (error != ESP_OK) {
        return error;
    }
    bool wants_address = false;
    mcu_sync();
    for (const command *each = ((command_link *)link)->first; each; each = each->next) {
        wants_address = run_command(&call, each, wants_address);
        if (!each->next || each->kind == STOP) {
            if (mcu_i2c_end(&call, each->kind == STOP) != MCU_I2C_OK) {
                break;
            }
        }
    }
    return error_of(call.result);
}

/* ---- Whole transfers ---- */

static esp_err_t transfer(i2c_port_t port, uint8_t address, const uint8_t *out, size_t out_count,
                          uint8_t *in, size_t in_count, TickType_t ticks) {
    mcu_i2c call;
    const esp_err_t error = begin(port, ticks, &call);
    return error != ESP_OK
               ? error
               : error_of(mcu_i2c_transfer(&call, address, out, out_count, in, in_count));
}

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *out,
                                     size_t out_count, TickType_t ticks) {
    return out ? transfer(port, address, out, out_count, NULL, 0, ticks) : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *in,
                                      size_t in_count, TickType_t ticks) {
    return in && in_count > 0 ? transfer(port, address, NULL, 0, in, in_count, ticks)
                              : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *out,
                                       size_t out_count, uint8_t *in, size_t in_count,
                                       TickType_t ticks) {
    return out && in && in_count > 0 ? transfer(port, address, out, out_count, in, in_count, ticks)
                                     : ESP_ERR_INVALID_ARG;
}
