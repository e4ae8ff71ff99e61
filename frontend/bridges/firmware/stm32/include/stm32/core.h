/* The HAL's common types, its tick, and the processor's interrupts. */
#ifndef LINELOCK_STM32_CORE_H
#define LINELOCK_STM32_CORE_H

#include <linelock/types.h>
#include <stdio.h>

/* Firmware passes addresses as uint32_t. The kit links it below 4 GB, where that loses nothing. */
#ifndef __cplusplus
#pragma GCC diagnostic ignored "-Wpointer-to-int-cast"
#endif
#pragma GCC diagnostic ignored "-Wint-to-pointer-cast"

LL_BEGIN_DECLS

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { HAL_UNLOCKED, HAL_LOCKED } HAL_LockTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
typedef enum { SUCCESS, ERROR } ErrorStatus;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(x) ((void)(x))
#define assert_param(condition) ((void)0)
#define SET_BIT(reg, bits) ((reg) |= (bits))
#define CLEAR_BIT(reg, bits) ((reg) &= ~(bits))
#define READ_BIT(reg, bits) ((reg) & (bits))
#define WRITE_REG(reg, value) ((reg) = (value))
#define READ_REG(reg) (reg)
#define MODIFY_REG(reg, cleared, set) ((reg) = ((reg) & ~(cleared)) | (set))
#define ALIGN_32BYTES(declaration) declaration __attribute__((aligned(32)))

/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define __IO volatile
#define __O volatile
#define __I volatile const
#define __weak __attribute__((weak))
#define __WEAK __weak
#define __packed __attribute__((packed))
#define __PACKED __packed
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))
#define __STATIC_INLINE static inline
#define __NOP() ll_stm32_idle(false)
#define __nop __NOP
#define __WFI() ll_stm32_idle(true)
#define __WFE __WFI
#define __DSB() __sync_synchronize()
#define __DMB __DSB
#define __ISB __DSB
#define __disable_irq() __set_PRIMASK(1)
#define __enable_irq() __set_PRIMASK(0)
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t mask);
/* NOLINTEND(bugprone-reserved-identifier) */
void ll_stm32_idle(bool until_interrupt);

/* ---- The tick, of 1 ms. It runs by itself; SysTick_Handler() is called if there is one. ---- */

extern uint32_t SystemCoreClock;

HAL_StatusTypeDef HAL_Init(void);
void HAL_MspInit(void);
uint32_t HAL_GetTick(void);
/* It waits for one tick more than it is asked to, as the HAL does. */
void HAL_Delay(uint32_t ms);
void HAL_IncTick(void);
void HAL_SYSTICK_IRQHandler(void);
void HAL_SYSTICK_Callback(void);

/* ---- Interrupts. The numbers are the kit's own, and priorities are not kept. ---- */

/* clang-format off */
#define LL_STM32_STREAMS(X, dma) \
    X(dma##_Stream0) X(dma##_Stream1) X(dma##_Stream2) X(dma##_Stream3) \
    X(dma##_Stream4) X(dma##_Stream5) X(dma##_Stream6) X(dma##_Stream7)
#define LL_STM32_I2C(X, n) X(I2C##n##_EV) X(I2C##n##_ER)
#define LL_STM32_INTERRUPTS(X) \
    X(EXTI0) X(EXTI1) X(EXTI2) X(EXTI3) X(EXTI4) X(EXTI5) X(EXTI6) X(EXTI7) X(EXTI8) X(EXTI9) \
    X(EXTI10) X(EXTI11) X(EXTI12) X(EXTI13) X(EXTI14) X(EXTI15) \
    X(EXTI9_5) X(EXTI15_10) X(EXTI0_1) X(EXTI2_3) X(EXTI4_15) \
    LL_STM32_STREAMS(X, DMA1) LL_STM32_STREAMS(X, DMA2) X(DCMI) \
    LL_STM32_I2C(X, 1) LL_STM32_I2C(X, 2) LL_STM32_I2C(X, 3) LL_STM32_I2C(X, 4) X(I2C1) X(I2C2) \
    X(USART1) X(USART2) X(USART3) X(UART4) X(UART5) X(USART6) X(LPUART1)
#define LL_STM32_NUMBER(name) name##_IRQn,
typedef enum {
    NonMaskableInt_IRQn = -8, MemoryManagement_IRQn, BusFault_IRQn, UsageFault_IRQn, SVCall_IRQn,
    DebugMonitor_IRQn, PendSV_IRQn, SysTick_IRQn,
    LL_STM32_INTERRUPTS(LL_STM32_NUMBER)
    LL_STM32_INTERRUPT_COUNT
} IRQn_Type;
/* clang-format on */
#define DCMI_PSSI_IRQn DCMI_IRQn
#define DCMI_PSSI_IRQHandler DCMI_IRQHandler

void HAL_NVIC_EnableIRQ(IRQn_Type number);
void HAL_NVIC_DisableIRQ(IRQn_Type number);
/* It ends the program with status 1. */
void HAL_NVIC_SystemReset(void) __attribute__((noreturn));
#define NVIC_EnableIRQ HAL_NVIC_EnableIRQ
#define NVIC_DisableIRQ HAL_NVIC_DisableIRQ
#define NVIC_SystemReset HAL_NVIC_SystemReset

LL_END_DECLS

#endif
