/* The HAL's UART, for a driver's messages. Every one prints on standard output. */
#ifndef LINELOCK_STM32_UART_H
#define LINELOCK_STM32_UART_H

#include <stm32/dma.h>

LL_BEGIN_DECLS

typedef struct {
    uint32_t unused;
} USART_TypeDef;

extern USART_TypeDef ll_stm32_uarts[7];
#define USART1 (&ll_stm32_uarts[0])
#define USART2 (&ll_stm32_uarts[1])
#define USART3 (&ll_stm32_uarts[2])
#define UART4 (&ll_stm32_uarts[3])
#define UART5 (&ll_stm32_uarts[4])
#define USART6 (&ll_stm32_uarts[5])
#define LPUART1 (&ll_stm32_uarts[6])

typedef struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling;
    uint32_t OneBitSampling, ClockPrescaler;
} UART_InitTypeDef;

typedef struct {
    USART_TypeDef *Instance;
    UART_InitTypeDef Init;
    struct {
        uint32_t AdvFeatureInit;
    } AdvancedInit;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
} UART_HandleTypeDef;

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart);
void HAL_UART_MspInit(UART_HandleTypeDef *uart);
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout);
/* From the file of --serial-input. */
HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *bytes, uint16_t count,
                                   uint32_t timeout);
#define HAL_UART_IRQHandler UNUSED

LL_END_DECLS

#endif
