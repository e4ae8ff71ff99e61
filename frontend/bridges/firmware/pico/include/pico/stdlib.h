/* The Pico SDK, release 2: time, alarms, GPIO and interrupts. <pico/time.h>, <hardware/gpio.h> and
 * their kin lead here. printf() is the PC's own. */
#ifndef LINELOCK_PICO_STDLIB_H
#define LINELOCK_PICO_STDLIB_H

#include <assert.h>
#include <linelock/types.h>

LL_BEGIN_DECLS

typedef unsigned int uint;

enum pico_error_codes {
    PICO_OK = 0,
    PICO_ERROR_NONE = 0,
    PICO_ERROR_GENERIC = -1,
    PICO_ERROR_TIMEOUT = -2,
    PICO_ERROR_NO_DATA = -3,
    PICO_ERROR_NOT_PERMITTED = -4,
    PICO_ERROR_INVALID_ARG = -5,
    PICO_ERROR_IO = -6,
};

#define PICO_SDK_VERSION_MAJOR 2
#define PICO_DEFAULT_LED_PIN 25
#define PICO_DEFAULT_I2C 0
#define PICO_DEFAULT_I2C_SDA_PIN 4
#define PICO_DEFAULT_I2C_SCL_PIN 5
#define NUM_BANK0_GPIOS 48

/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define __not_in_flash_func(name) name
#define __time_critical_func(name) name
#define __isr
#define __wfi ll_pico_sleep
#define __wfe ll_pico_sleep
/* NOLINTEND(bugprone-reserved-identifier) */
#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#define hard_assert(condition) ((condition) ? (void)0 : panic("hard_assert(%s)", #condition))
#define bi_decl(declaration)

/* It ends the program with status 1. */
void panic(const char *format, ...) __attribute__((noreturn));
bool stdio_init_all(void);
#define stdio_usb_init stdio_init_all
#define stdio_usb_connected() true
#define set_sys_clock_khz(khz, is_required) stdio_init_all() /* it changes nothing */
int getchar_timeout_us(uint32_t timeout_us);

/* ---- Time ---- */

typedef uint64_t absolute_time_t;

uint64_t time_us_64(void);
void sleep_until(absolute_time_t time);
void sleep_us(uint64_t us);
void sleep_ms(uint32_t ms);
void tight_loop_contents(void);
void ll_pico_sleep(void);

#define nil_time ((absolute_time_t)0)
#define at_the_end_of_time ((absolute_time_t)INT64_MAX)
#define time_us_32() ((uint32_t)time_us_64())
#define get_absolute_time time_us_64
#define to_us_since_boot(time) ((uint64_t)(time))
#define to_ms_since_boot(time) ((uint32_t)((time) / 1000))
#define delayed_by_us(time, us) ((absolute_time_t)((time) + (us)))
#define delayed_by_ms(time, ms) delayed_by_us(time, (uint64_t)(ms)*1000)
#define make_timeout_time_us(us) delayed_by_us(time_us_64(), us)
#define make_timeout_time_ms(ms) delayed_by_ms(time_us_64(), ms)
#define absolute_time_diff_us(from, to) ((int64_t)((to) - (from)))
#define time_reached(time) (time_us_64() >= (time))
#define busy_wait_us sleep_us
#define busy_wait_us_32 sleep_us
#define busy_wait_ms sleep_ms
#define busy_wait_until sleep_until

/* The processor's own counter, at 125 MHz. Each use of systick_hw brings `cvr` up to date. */
typedef struct {
    volatile uint32_t csr, rvr, cvr, calib;
} systick_hw_t;

systick_hw_t *ll_pico_systick(void);
#define systick_hw (ll_pico_systick())

/* ---- Alarms ---- */

typedef int32_t alarm_id_t;
/* Gives 0 to end, or the time to the next call: from now, or if negative from this call's start. */
typedef int64_t (*alarm_callback_t)(alarm_id_t id, void *user_data);

typedef struct repeating_timer repeating_timer_t;
typedef bool (*repeating_timer_callback_t)(repeating_timer_t *timer);

struct repeating_timer {
    int64_t delay_us;
    alarm_id_t alarm_id;
    repeating_timer_callback_t callback;
    void *user_data;
};

alarm_id_t add_alarm_in_us(uint64_t us, alarm_callback_t callback, void *user_data,
                           bool fires_late);
bool cancel_alarm(alarm_id_t id);
bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void *user_data,
                            repeating_timer_t *timer);
#define add_alarm_in_ms(ms, ...) add_alarm_in_us((uint64_t)(ms)*1000, __VA_ARGS__)
#define add_repeating_timer_ms(ms, ...) add_repeating_timer_us((int64_t)(ms)*1000, __VA_ARGS__)
#define cancel_repeating_timer(timer) cancel_alarm((timer)->alarm_id)

/* ---- GPIO ---- */

typedef enum gpio_function {
    GPIO_FUNC_SPI = 1,
    GPIO_FUNC_UART,
    GPIO_FUNC_I2C,
    GPIO_FUNC_PWM,
    GPIO_FUNC_SIO,
    GPIO_FUNC_PIO0,
    GPIO_FUNC_PIO1,
    GPIO_FUNC_GPCK,
    GPIO_FUNC_USB,
    GPIO_FUNC_NULL = 0x1F,
} gpio_function_t;

enum gpio_dir { GPIO_IN, GPIO_OUT };

void gpio_init(uint pin);
void gpio_set_function(uint pin, gpio_function_t function);
void gpio_set_dir(uint pin, bool is_output);
void gpio_set_pulls(uint pin, bool up, bool down);
void gpio_put(uint pin, bool level);
bool gpio_get(uint pin);
bool gpio_get_out_level(uint pin);
uint32_t gpio_get_all(void);
void gpio_init_mask(uint32_t mask);
void gpio_set_dir_masked(uint32_t mask, uint32_t outputs);
void gpio_put_masked(uint32_t mask, uint32_t levels);
#define gpio_deinit(pin) gpio_set_function(pin, GPIO_FUNC_NULL)
#define gpio_pull_up(pin) gpio_set_pulls(pin, true, false)
#define gpio_pull_down(pin) gpio_set_pulls(pin, false, true)
#define gpio_disable_pulls(pin) gpio_set_pulls(pin, false, false)
#define gpio_set_mask(mask) gpio_put_masked(mask, UINT32_MAX)
#define gpio_clr_mask(mask) gpio_put_masked(mask, 0)
#define gpio_set_dir_out_masked(mask) gpio_set_dir_masked(mask, UINT32_MAX)
#define gpio_set_dir_in_masked(mask) gpio_set_dir_masked(mask, 0)

/* ---- Interrupts ---- */

enum gpio_irq_level {
    GPIO_IRQ_LEVEL_LOW = 1,
    GPIO_IRQ_LEVEL_HIGH = 2,
    GPIO_IRQ_EDGE_FALL = 4,
    GPIO_IRQ_EDGE_RISE = 8,
};

#define IO_IRQ_BANK0 13

typedef void (*gpio_irq_callback_t)(uint pin, uint32_t events);

void gpio_set_irq_enabled(uint pin, uint32_t events, bool enabled);
void gpio_set_irq_callback(gpio_irq_callback_t callback);
void gpio_set_irq_enabled_with_callback(uint pin, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback);
void gpio_acknowledge_irq(uint pin, uint32_t events);
void irq_set_enabled(uint number, bool enabled);
uint32_t save_and_disable_interrupts(void);
void restore_interrupts(uint32_t status);

LL_END_DECLS

#endif
