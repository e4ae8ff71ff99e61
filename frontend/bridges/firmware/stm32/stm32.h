/* What the files of the STM32 kit share. */
#ifndef FIRMWARE_STM32_H
#define FIRMWARE_STM32_H

#include "frontend/bridges/firmware/mcu/mcu.h"

#include <stm32_hal.h>

/* A function that the firmware may replace, and that does nothing if it does not. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define STM32_CALLBACK(name, type, argument) \
    __weak void name(type argument) {        \
        (void)argument;                      \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#pragma GCC visibility push(hidden)

/* ---- core.c ---- */

/* Each call of the kit begins with one of these two. The second takes a call's time. */
void stm32_start(void);
uint64_t stm32_call(void);

bool stm32_is_enabled(IRQn_Type number);
/* Enables it on behalf of set-up code that was left out. */
void stm32_assume_enabled(IRQn_Type number);
void stm32_explain_interrupts(FILE *to);
/* Makes an interrupt pending. If the firmware has no NAME_IRQHandler(), `otherwise` serves it. */
void stm32_raise(IRQn_Type number, void (*otherwise)(void *user), void *user);

/* ---- gpio.c ---- */

void stm32_settle_gpio(void);

/* ---- memory.c ---- */

/* The buffer whose address was cut to 32 bits, or NULL if the program has no such memory. */
uint8_t *stm32_find_buffer(uint32_t address, size_t bytes);

/* ---- dma.c ---- */

/* As HAL_DMA_Start(), with bits for CR, and with no limit on `words`. */
HAL_StatusTypeDef stm32_start_dma(DMA_HandleTypeDef *dma, uint32_t to, uint32_t words,
                                  uint32_t bits);
/* Stores whole words of the camera port's bytes. Gives how many a running stream took. */
size_t stm32_dma_take(const uint8_t *bytes, size_t words);
/* How many words can come before the stream has something to tell. */
uint64_t stm32_dma_quiet_words(void);
void stm32_explain_dma(FILE *to);

/* ---- camera_port.c ---- */

/* Makes the port listen to the chip. `dcmi` is whose interrupts they are. */
void stm32_use_camera_port(DCMI_HandleTypeDef *dcmi);
void stm32_settle_camera_port(void);
bool stm32_is_capturing(void);
void stm32_explain_camera_port(FILE *to);

#pragma GCC visibility pop

#endif
