/* ESP-IDF's GPIO driver. */
#ifndef LINELOCK_ESP_GPIO_H
#define LINELOCK_ESP_GPIO_H

#include <esp_system.h>

LL_BEGIN_DECLS

/* clang-format off */
#define LL_GPIO_TEN(tens) \
    GPIO_NUM_##tens##0, GPIO_NUM_##tens##1, GPIO_NUM_##tens##2, GPIO_NUM_##tens##3, \
    GPIO_NUM_##tens##4, GPIO_NUM_##tens##5, GPIO_NUM_##tens##6, GPIO_NUM_##tens##7, \
    GPIO_NUM_##tens##8, GPIO_NUM_##tens##9
typedef enum {
    GPIO_NUM_NC = -1,
    LL_GPIO_TEN(), LL_GPIO_TEN(1), LL_GPIO_TEN(2), LL_GPIO_TEN(3), LL_GPIO_TEN(4), LL_GPIO_TEN(5),
    GPIO_NUM_MAX,
} gpio_num_t;
/* clang-format on */

#define GPIO_IS_VALID_GPIO(pin) ((pin) >= 0 && (pin) < GPIO_NUM_MAX)
#define GPIO_IS_VALID_OUTPUT_GPIO GPIO_IS_VALID_GPIO

typedef enum {
    GPIO_MODE_DISABLE = 0,
    GPIO_MODE_INPUT = 1,
    GPIO_MODE_OUTPUT = 2,
    GPIO_MODE_INPUT_OUTPUT = 3,
    GPIO_MODE_OUTPUT_OD = 6,
    GPIO_MODE_INPUT_OUTPUT_OD = 7,
} gpio_mode_t;

typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;

typedef enum {
    GPIO_PULLUP_ONLY,
    GPIO_PULLDOWN_ONLY,
    GPIO_PULLUP_PULLDOWN,
    GPIO_FLOATING,
} gpio_pull_mode_t;

typedef enum {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL,
    GPIO_INTR_HIGH_LEVEL,
    GPIO_INTR_MAX,
} gpio_int_type_t;

typedef struct {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
} gpio_config_t;

typedef void (*gpio_isr_t)(void *arg);

esp_err_t gpio_config(const gpio_config_t *config);
esp_err_t gpio_reset_pin(gpio_num_t pin);
esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode);
esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull);
esp_err_t gpio_pullup_en(gpio_num_t pin);
esp_err_t gpio_pullup_dis(gpio_num_t pin);
esp_err_t gpio_pulldown_en(gpio_num_t pin);
esp_err_t gpio_pulldown_dis(gpio_num_t pin);
esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level);
/* 0 for a pin whose mode has no INPUT in it. */
int gpio_get_level(gpio_num_t pin);
#define esp_rom_gpio_pad_select_gpio(pin) ((void)(pin))
#define gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type);
esp_err_t gpio_intr_enable(gpio_num_t pin);
esp_err_t gpio_intr_disable(gpio_num_t pin);
esp_err_t gpio_install_isr_service(int flags);
void gpio_uninstall_isr_service(void);
esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *arg);
esp_err_t gpio_isr_handler_remove(gpio_num_t pin);

/* The two registers that give 32 pins' levels at once. REG_READ() knows no others. */
#define GPIO_IN_REG 0
#define GPIO_IN1_REG 32
#define REG_READ(reg) ll_esp_read_pins(reg)
uint32_t ll_esp_read_pins(int first_pin);

LL_END_DECLS

#endif
