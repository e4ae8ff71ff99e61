/* The HAL's tick and UART, and the interrupt controller. */
#include "frontend/bridges/firmware/stm32/stm32.h"

uint32_t SystemCoreClock = 168000000;
USART_TypeDef ll_stm32_uarts[7];

/* ---- The tick ---- */

__weak void SysTick_Handler(void);

static void tick(void *user) {
    (void)user;
    SysTick_Handler();
}

static void settle(void) {
    stm32_settle_gpio();
    stm32_settle_camera_port();
}

static void explain(FILE *to) {
    stm32_explain_camera_port(to);
    stm32_explain_interrupts(to);
}

void stm32_start(void) {
    static mcu_interrupt systick = {tick};
    if (!mcu_kit.settle) {
        (void)mcu();
        mcu_kit.settle = settle;
        mcu_kit.explain = explain;
        if (SysTick_Handler) {
            mcu_set_timer(&systick, MCU_CLOCKS_PER_MS, MCU_CLOCKS_PER_MS);
        }
    }
}

uint64_t stm32_call(void) {
    stm32_start();
    return mcu_call();
}

__weak void HAL_MspInit(void) {
}

__weak void HAL_SYSTICK_Callback(void) {
}

HAL_StatusTypeDef HAL_Init(void) {
    stm32_call();
    HAL_MspInit();
    return HAL_OK;
}

void HAL_IncTick(void) {
}

void HAL_SYSTICK_IRQHandler(void) {
    HAL_SYSTICK_Callback();
}

uint32_t HAL_GetTick(void) {
    return (uint32_t)(stm32_call() / MCU_CLOCKS_PER_MS);
}

void HAL_Delay(uint32_t ms) {
    mcu_wait_until((stm32_call() / MCU_CLOCKS_PER_MS + ms + 1) * MCU_CLOCKS_PER_MS);
}

/* The tick is an interrupt too, so it ends a sleep. */
void ll_stm32_idle(bool until_interrupt) {
    stm32_start();
    if (until_interrupt) {
        mcu_sleep_until((mcu_now() / MCU_CLOCKS_PER_MS + 1) * MCU_CLOCKS_PER_MS);
    } else {
        mcu_wait(1);
    }
}

/* ---- Interrupts ---- */

#define DECLARE(name) __weak void name##_IRQHandler(void);
LL_STM32_INTERRUPTS(DECLARE)

typedef struct request {
    void (*handler)(void);
    const char *name;
    bool is_enabled;
    void (*otherwise)(void *user);
    void *user;
    mcu_interrupt interrupt;
} request;

#define REQUEST(name) {name##_IRQHandler, #name "_IRQn"},
static request requests[] = {LL_STM32_INTERRUPTS(REQUEST)};

/* Firmware that never touches the controller has left its generated set-up out, so every interrupt
 * is then enabled. */
static bool is_controlled;
static uint32_t primask;

bool stm32_is_enabled(IRQn_Type number) {
    return requests[number].is_enabled;
}

void stm32_assume_enabled(IRQn_Type number) {
    requests[number].is_enabled = true;
}

static void serve(void *user) {
    const request *raised = user;
    if (!is_controlled && !raised->is_enabled) {
        mcu_note(
            "HAL_NVIC_EnableIRQ() was never called, so all interrupts are taken to be enabled");
    }
    if (raised->handler) {
        raised->handler();
    } else {
        raised->otherwise(raised->user);
    }
}

void stm32_raise(IRQn_Type number, void (*otherwise)(void *user), void *user) {
    request *raised = &requests[number];
    raised->otherwise = otherwise;
    raised->user = user;
    raised->interrupt.handler = serve;
    raised->interrupt.user = raised;
    raised->interrupt.is_masked = is_controlled && !raised->is_enabled;
    mcu_raise(&raised->interrupt);
}

void stm32_explain_interrupts(FILE *to) {
    for (size_t i = 0; i < MCU_COUNT(requests); i++) {
        if (requests[i].interrupt.is_pending && requests[i].interrupt.is_masked) {
            fprintf(to, "  %s is pending, and is not enabled.\n", requests[i].name);
        }
    }
}

static void enable(IRQn_Type number, bool is_enabled) {
    is_controlled = true;
    if (number >= 0 && number < LL_STM32_INTERRUPT_COUNT) {
        requests[number].is_enabled = is_enabled;
        requests[number].interrupt.is_masked = !is_enabled;
    }
    stm32_call();
}

void HAL_NVIC_EnableIRQ(IRQn_Type number) {
    enable(number, true);
}

void HAL_NVIC_DisableIRQ(IRQn_Type number) {
    enable(number, false);
}

void HAL_NVIC_SystemReset(void) {
    stm32_start();
    mcu_fail(LL_RIG_FAILED, "the firmware reset the processor");
}

uint32_t __get_PRIMASK(void) { /* NOLINT(bugprone-reserved-identifier) */
    return primask;
}

void __set_PRIMASK(uint32_t mask) { /* NOLINT(bugprone-reserved-identifier) */
    stm32_start();
    primask = mask & 1;
    mcu_enable_interrupts(primask == 0);
}

/* ---- The UART ---- */

STM32_CALLBACK(HAL_UART_MspInit, UART_HandleTypeDef *, uart)

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart) {
    stm32_call();
    HAL_UART_MspInit(uart);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout) {
    (void)timeout;
    stm32_start();
    mcu_serial_write(bytes, bytes ? count : 0, uart->Init.BaudRate, 0);
    return bytes && count > 0 ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *bytes, uint16_t count,
                                   uint32_t timeout) {
    (void)uart;
    stm32_call();
    for (size_t i = 0; i < count; i++) {
        const int byte = mcu_serial_read(true);
        if (byte < 0) {
            mcu_wait(timeout * MCU_CLOCKS_PER_MS);
            return HAL_TIMEOUT;
        }
        bytes[i] = (uint8_t)byte;
    }
    return HAL_OK;
}
