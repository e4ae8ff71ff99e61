/* Resets a TVP5150, sleeps until its lock interrupt, turns the outputs on and waits for ten frames.
 */
#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"

#define RESETB GPIO_NUM_4
#define INTREQ GPIO_NUM_5

static i2c_master_dev_handle_t decoder;

static void write_register(uint8_t subaddress, uint8_t value) {
    ESP_ERROR_CHECK(i2c_master_transmit(decoder, (uint8_t[]){subaddress, value}, 2, 10));
}

static void IRAM_ATTR on_interrupt(void *semaphore) {
    xSemaphoreGiveFromISR(semaphore, NULL);
}

void app_main(void) {
    const i2c_master_bus_config_t wires = {.sda_io_num = GPIO_NUM_21, .scl_io_num = GPIO_NUM_22};
    const i2c_device_config_t chip = {.device_address = 0x5C, .scl_speed_hz = 400000};
    i2c_master_bus_handle_t bus;
    ESP_ERROR_CHECK(i2c_new_master_bus(&wires, &bus));
    ESP_ERROR_CHECK(i2c_master_bus_add_device(bus, &chip, &decoder));

    gpio_set_direction(RESETB, GPIO_MODE_OUTPUT);
    esp_rom_delay_us(1);
    gpio_set_level(RESETB, 1);
    esp_rom_delay_us(200);

    SemaphoreHandle_t lock_changed = xSemaphoreCreateBinary();
    gpio_config(&(gpio_config_t){BIT64(INTREQ), GPIO_MODE_INPUT, .intr_type = GPIO_INTR_NEGEDGE});
    gpio_install_isr_service(0);
    gpio_isr_handler_add(INTREQ, on_interrupt, lock_changed);
    write_register(0x03, 0x21); /* drive INTREQ */
    write_register(0xC1, 0x40); /* when lock comes or goes */
    if (!xSemaphoreTake(lock_changed, pdMS_TO_TICKS(300))) {
        puts("no lock");
        exit(1);
    }
    gpio_isr_handler_remove(INTREQ);
    write_register(0xC0, 0x40);

    uint8_t status;
    ESP_ERROR_CHECK(i2c_master_transmit_receive(decoder, (uint8_t[]){0x88}, 1, &status, 1, 10));
    printf("locked at %d Hz\n", status & 0x20 ? 50 : 60);
    write_register(0x03, 0x29);
    vTaskDelay(pdMS_TO_TICKS(status & 0x20 ? 410 : 350));
    puts("ten frames");
}
