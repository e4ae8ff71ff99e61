/* ESP-IDF's GPIO driver. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <driver/gpio.h>

enum { MODE_OPEN_DRAIN = 4, REGISTER_PINS = 32 };

static struct {
    bool is_deaf; /* its input is switched off */
    gpio_int_type_t type;
    bool is_enabled;
    mcu_interrupt interrupt;
} pads[GPIO_NUM_MAX];
static bool has_service;

static void watch(gpio_num_t pin) {
    static const unsigned triggers[] = {0,       MCU_RISE, MCU_FALL, MCU_RISE | MCU_FALL,
                                        MCU_LOW, MCU_HIGH};
    const bool is_on = pads[pin].is_enabled && pads[pin].interrupt.handler && !pads[pin].is_deaf;
    mcu_watch_pin(pin, is_on ? triggers[pads[pin].type] : 0, &pads[pin].interrupt);
    pads[pin].interrupt.is_pending &= is_on;
}

static void set_mode(gpio_num_t pin, gpio_mode_t mode) {
    pads[pin].is_deaf = !(mode & GPIO_MODE_INPUT);
    mcu_pin_at(pin)->mode = !(mode & GPIO_MODE_OUTPUT) ? MCU_INPUT
                            : mode & MODE_OPEN_DRAIN   ? MCU_OPEN_DRAIN
                                                       : MCU_OUTPUT;
}

/* Begins a call about one pin. */
static bool is_pin(gpio_num_t pin) {
    mcu_call();
    return GPIO_IS_VALID_GPIO(pin);
}

esp_err_t gpio_config(const gpio_config_t *config) {
    mcu_call();
    if (!config || config->pin_bit_mask == 0 || config->pin_bit_mask >> GPIO_NUM_MAX != 0 ||
        (unsigned)config->intr_type >= GPIO_INTR_MAX) {
        return ESP_ERR_INVALID_ARG;
    }
    for (gpio_num_t pin = GPIO_NUM_0; pin < GPIO_NUM_MAX; pin++) {
        if (config->pin_bit_mask >> pin & 1) {
            set_mode(pin, config->mode);
            mcu_pin_at(pin)->pull = config->pull_up_en     ? MCU_PULL_UP
                                    : config->pull_down_en ? MCU_PULL_DOWN
                                                           : MCU_NO_PULL;
            pads[pin].type = config->intr_type;
            pads[pin].is_enabled = config->intr_type != GPIO_INTR_DISABLE;
            watch(pin);
        }
    }
    mcu_drive_pins();
    return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t pin) {
    return GPIO_IS_VALID_GPIO(pin)
               ? gpio_config(&(gpio_config_t){BIT64(pin), GPIO_MODE_DISABLE, GPIO_PULLUP_ENABLE})
               : ESP_ERR_INVALID_ARG;
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
    if (!is_pin(pin)) {
        return ESP_ERR_INVALID_ARG;
    }
    set_mode(pin, mode);
    mcu_drive_pins();
    watch(pin);
    return ESP_OK;
}

static esp_err_t set_pull(gpio_num_t pin, mcu_pull pull, bool is_on) {
    if (!is_pin(pin)) {
        return ESP_ERR_INVALID_ARG;
    }
    mcu_pin *state = mcu_pin_at(pin);
    state->pull = is_on ? pull : state->pull == pull ? MCU_NO_PULL : state->pull;
    mcu_drive_pins();
    return ESP_OK;
}

esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull) {
    static const mcu_pull pulls[] = {MCU_PULL_UP, MCU_PULL_DOWN, MCU_NO_PULL, MCU_NO_PULL};
    return (unsigned)pull <= GPIO_FLOATING ? set_pull(pin, pulls[pull], true) : ESP_ERR_INVALID_ARG;
}

esp_err_t gpio_pullup_en(gpio_num_t pin) {
    return set_pull(pin, MCU_PULL_UP, true);
}

esp_err_t gpio_pullup_dis(gpio_num_t pin) {
    return set_pull(pin, MCU_PULL_UP, false);
}

esp_err_t gpio_pulldown_en(gpio_num_t pin) {
    return set_pull(pin, MCU_PULL_DOWN, true);
}

esp_err_t gpio_pulldown_dis(gpio_num_t pin) {
    return set_pull(pin, MCU_PULL_DOWN, false);
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
    mcu_write_pin(GPIO_IS_VALID_GPIO(pin) ? pin : MCU_NO_PIN, level != 0);
    return GPIO_IS_VALID_GPIO(pin) ? ESP_OK : ESP_ERR_INVALID_ARG;
}

int gpio_get_level(gpio_num_t pin) {
    const bool level = mcu_read_pin(pin);
    if (level && GPIO_IS_VALID_GPIO(pin) && pads[pin].is_deaf) {
        mcu_note("gpio_get_level(%d) gives 0, since that pin's mode has no INPUT in it", pin);
        return 0;
    }
    return level;
}

uint32_t ll_esp_read_pins(int first_pin) {
    uint32_t levels = 0;
    mcu_wait(1);
    for (int i = 0; i < REGISTER_PINS; i++) {
        levels |= (uint32_t)mcu_pin_level(first_pin + i) << i;
    }
    return levels;
}

/* ---- Interrupts ---- */

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type) {
    if (!is_pin(pin) || (unsigned)type >= GPIO_INTR_MAX) {
        return ESP_ERR_INVALID_ARG;
    }
    pads[pin].type = type;
    watch(pin);
    return ESP_OK;
}

static esp_err_t enable(gpio_num_t pin, bool is_enabled) {
    if (!is_pin(pin)) {
        return ESP_ERR_INVALID_ARG;
    }
    pads[pin].is_enabled = is_enabled;
    watch(pin);
    return ESP_OK;
}

esp_err_t gpio_intr_enable(gpio_num_t pin) {
    return enable(pin, true);
}

esp_err_t gpio_intr_disable(gpio_num_t pin) {
    return enable(pin, false);
}

esp_err_t gpio_install_isr_service(int flags) {
    (void)flags;
    const bool had_service = has_service;
    has_service = true;
    return had_service ? ESP_ERR_INVALID_STATE : ESP_OK;
}

void gpio_uninstall_isr_service(void) {
    for (gpio_num_t pin = GPIO_NUM_0; pin < GPIO_NUM_MAX; pin++) {
        gpio_isr_handler_remove(pin);
    }
    has_service = false;
}

esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *arg) {
    if (!has_service) {
        return ESP_ERR_INVALID_STATE;
    }
    if (GPIO_IS_VALID_GPIO(pin)) {
        pads[pin].interrupt.handler = handler;
        pads[pin].interrupt.user = arg;
    }
    return enable(pin, handler);
}

esp_err_t gpio_isr_handler_remove(gpio_num_t pin) {
    return gpio_isr_handler_add(pin, NULL, NULL);
}
