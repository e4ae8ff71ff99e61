/* Expected values are from the ESP-IDF and FreeRTOS references, and the chip's manual. */
#include "scenario.h"

#include <driver/i2c.h>
#include <driver/i2c_master.h>
#include <esp_check.h>
#include <freertos/task.h>

enum { CHIP = 0x5C };

static const uint8_t bright[] = {0x09, 0x42};

static esp_err_t read_by_link(uint8_t address, bool checks_ack, uint8_t id[2]) {
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write(link, (uint8_t[]){(uint8_t)(address << 1), 0x80}, 2, checks_ack);
    i2c_master_start(link);
    i2c_master_write_byte(link, (uint8_t)(address << 1 | I2C_MASTER_READ), checks_ack);
    i2c_master_read(link, id, 2, I2C_MASTER_LAST_NACK);
    i2c_master_stop(link);
    const esp_err_t error = i2c_master_cmd_begin(I2C_NUM_0, link, 10);
    i2c_cmd_link_delete(link);
    return error;
}

static void old_driver(void) {
    const i2c_config_t config = {I2C_MODE_MASTER, 21, 22, .master.clk_speed = 400000};
    uint8_t id[2];
    EQUAL(read_by_link(CHIP, true, id), ESP_ERR_INVALID_STATE);
    EQUAL(i2c_param_config(I2C_NUM_MAX, &config), ESP_ERR_INVALID_ARG);
    EQUAL(i2c_param_config(I2C_NUM_0, &config), ESP_OK);
    EQUAL(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_OK);
    EQUAL(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_FAIL);
    EQUAL(read_by_link(CHIP, true, id), ESP_OK);
    EQUAL(id[0] << 8 | id[1], 0x5150);
    EQUAL(read_by_link(0x5D, true, id), ESP_FAIL);
    EQUAL(read_by_link(0x5D, false, id), ESP_OK);
    EQUAL(id[0], 0xFF);
    EQUAL(i2c_master_write_to_device(I2C_NUM_0, CHIP, bright, 2, 1), ESP_OK);
    EQUAL(i2c_master_write_read_device(I2C_NUM_0, CHIP, bright, 1, id, 1, 1), ESP_OK);
    EQUAL(id[0], 0x42);
    /* 25 us is less than the chip's stretch of 64. */
    i2c_set_timeout(I2C_NUM_0, 2000);
    EQUAL(i2c_master_write_to_device(I2C_NUM_0, CHIP, bright, 2, 1), ESP_ERR_TIMEOUT);
}

static esp_err_t checked_write(i2c_master_dev_handle_t device) {
    ESP_RETURN_ON_ERROR(i2c_master_transmit(device, bright, 2, 5), "test", "write %d", 9);
    return ESP_OK;
}

static void new_driver(void) {
    const i2c_master_bus_config_t wires = {I2C_NUM_0, GPIO_NUM_21, GPIO_NUM_22};
    i2c_master_bus_handle_t bus;
    i2c_master_dev_handle_t device;
    EQUAL(i2c_new_master_bus(&wires, &bus), ESP_OK);
    EQUAL(i2c_new_master_bus(&wires, &bus), ESP_ERR_INVALID_STATE);
    EQUAL(i2c_master_probe(bus, CHIP, 5), ESP_OK);
    EQUAL(i2c_master_probe(bus, CHIP << 1, 5), ESP_ERR_NOT_FOUND);
    i2c_device_config_t config = {.device_address = CHIP};
    EQUAL(i2c_master_bus_add_device(bus, &config, &device), ESP_ERR_INVALID_ARG);
    config.scl_speed_hz = 100000;
    EQUAL(i2c_master_bus_add_device(bus, &config, &device), ESP_OK);
    EQUAL(checked_write(device), ESP_OK);
    EQUAL(peek(9), 0x42);
    apply("--fault nack-address,count=1");
    EQUAL(checked_write(device), ESP_ERR_INVALID_STATE);
    apply("--fault stretch,amount=8000,count=1");
    EQUAL(checked_write(device), ESP_ERR_TIMEOUT);
    EQUAL(checked_write(device), ESP_OK);
    EQUAL(i2c_del_master_bus(bus), ESP_ERR_INVALID_STATE);
    EQUAL(i2c_master_bus_rm_device(device), ESP_OK);
    EQUAL(i2c_del_master_bus(bus), ESP_OK);
}

static void ticks(void) {
    vTaskDelay(pdMS_TO_TICKS(5));
    WITHIN(esp_timer_get_time(), 0, 10);
    esp_rom_delay_us(9000);
    vTaskDelay(1);
    WITHIN(esp_timer_get_time(), 10000, 10010);
    TickType_t last = xTaskGetTickCount();
    vTaskDelayUntil(&last, 3);
    EQUAL(xTaskGetTickCount(), 4);
}

static QueueHandle_t times;
static volatile int fields;

static void on_vsync(void *user) {
    (void)user;
    const int64_t now = esp_timer_get_time();
    xQueueSendFromISR(times, &now, NULL);
}

static void count_fields(void *waiting) {
    for (int64_t then; fields < 5 && xQueueReceive(times, &then, portMAX_DELAY); fields++) {
        WITHIN(esp_timer_get_time() - then, 0, 10);
    }
    xTaskNotifyGive(waiting);
    vTaskDelete(NULL);
}

static void tasks(void) {
    vTaskDelay(20);
    times = xQueueCreate(2, sizeof(int64_t));
    xTaskCreate(count_fields, "count", 2048, xTaskGetCurrentTaskHandle(), 5, NULL);
    gpio_config(&(gpio_config_t){BIT64(7), GPIO_MODE_INPUT, .intr_type = GPIO_INTR_POSEDGE});
    EQUAL(gpio_isr_handler_add(GPIO_NUM_7, on_vsync, NULL), ESP_ERR_INVALID_STATE);
    gpio_install_isr_service(0);
    gpio_isr_handler_add(GPIO_NUM_7, on_vsync, NULL);
    esp_rom_delay_us(40000); /* the other task is more urgent, so it runs meanwhile */
    EQUAL(fields, 2);
    while (fields < 3) {
    }
    EQUAL(ulTaskNotifyTake(pdTRUE, 1), 0);
    EQUAL(ulTaskNotifyTake(pdTRUE, 100), 1);
    EQUAL(fields, 5);
}

static void levels(void) {
    EQUAL(gpio_set_level(GPIO_NUM_MAX, 1), ESP_ERR_INVALID_ARG);
    gpio_set_level(GPIO_NUM_4, 1);
    gpio_set_direction(GPIO_NUM_4, GPIO_MODE_OUTPUT);
    EQUAL(gpio_get_level(GPIO_NUM_4), 0);
    gpio_set_direction(GPIO_NUM_4, GPIO_MODE_INPUT_OUTPUT);
    EQUAL(gpio_get_level(GPIO_NUM_4), 1);
    gpio_set_level(GPIO_NUM_4, 0);
    EQUAL(ll_chip_inputs(ll_rig_chip(ll_mcu_rig())) & LL_PIN_PDN, 0);
}

static void deadlock(void) {
    xSemaphoreTake(xSemaphoreCreateBinary(), portMAX_DELAY);
}

int main(int count, char **words) {
    static const scenario scenarios[] = {
        {"old-driver", old_driver},
        {"new-driver", new_driver},
        {"ticks", ticks},
        {"tasks", tasks, "--write 03=0D --pin vsync=GPIO7"},
        {"levels", levels, "--pin pdn=4"},
        {"-deadlock", deadlock},
        {0},
    };
    return run_scenario(scenarios, count > 1 ? words[1] : NULL);
}
