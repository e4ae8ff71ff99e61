/* The HAL's GPIO and external interrupts. */
#ifndef LINELOCK_STM32_GPIO_H
#define LINELOCK_STM32_GPIO_H

#include <stm32/core.h>

LL_BEGIN_DECLS

/* Bit-banging drivers use these registers directly. Each name is a macro that calls the kit, which
 * acts on the last write and refreshes IDR before the access is made. */
typedef struct {
    volatile uint32_t ll_moder[1], OTYPER, OSPEEDR, PUPDR, ll_idr[1], ll_odr[1], ll_bsrr[1];
    volatile uint32_t ll_brr[1];
} GPIO_TypeDef;

int ll_stm32_touch_gpio(bool reads_pins);
#define MODER ll_moder[ll_stm32_touch_gpio(false)]
#define IDR ll_idr[ll_stm32_touch_gpio(true)]
#define ODR ll_odr[ll_stm32_touch_gpio(false)]
#define BSRR ll_bsrr[ll_stm32_touch_gpio(false)]
#define BRR ll_brr[ll_stm32_touch_gpio(false)]

extern GPIO_TypeDef ll_stm32_ports[11];
#define GPIOA (&ll_stm32_ports[0])
#define GPIOB (&ll_stm32_ports[1])
#define GPIOC (&ll_stm32_ports[2])
#define GPIOD (&ll_stm32_ports[3])
#define GPIOE (&ll_stm32_ports[4])
#define GPIOF (&ll_stm32_ports[5])
#define GPIOG (&ll_stm32_ports[6])
#define GPIOH (&ll_stm32_ports[7])
#define GPIOI (&ll_stm32_ports[8])
#define GPIOJ (&ll_stm32_ports[9])
#define GPIOK (&ll_stm32_ports[10])

#define GPIO_PIN_0 0x0001U
#define GPIO_PIN_1 0x0002U
#define GPIO_PIN_2 0x0004U
#define GPIO_PIN_3 0x0008U
#define GPIO_PIN_4 0x0010U
#define GPIO_PIN_5 0x0020U
#define GPIO_PIN_6 0x0040U
#define GPIO_PIN_7 0x0080U
#define GPIO_PIN_8 0x0100U
#define GPIO_PIN_9 0x0200U
#define GPIO_PIN_10 0x0400U
#define GPIO_PIN_11 0x0800U
#define GPIO_PIN_12 0x1000U
#define GPIO_PIN_13 0x2000U
#define GPIO_PIN_14 0x4000U
#define GPIO_PIN_15 0x8000U
#define GPIO_PIN_All 0xFFFFU

/* Bits 1:0 go to MODER and bit 4 to OTYPER. */
#define GPIO_MODE_INPUT 0x00U
#define GPIO_MODE_OUTPUT_PP 0x01U
#define GPIO_MODE_OUTPUT_OD 0x11U
#define GPIO_MODE_AF_PP 0x02U
#define GPIO_MODE_AF_OD 0x12U
#define GPIO_MODE_AF_INPUT GPIO_MODE_INPUT
#define GPIO_MODE_ANALOG 0x03U
#define GPIO_MODE_IT_RISING 0x100000U
#define GPIO_MODE_IT_FALLING 0x200000U
#define GPIO_MODE_IT_RISING_FALLING 0x300000U
#define GPIO_MODE_EVT_RISING GPIO_MODE_INPUT
#define GPIO_MODE_EVT_FALLING GPIO_MODE_INPUT

#define GPIO_NOPULL 0U
#define GPIO_PULLUP 1U
#define GPIO_PULLDOWN 2U

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

typedef struct {
    uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init);
void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins);
GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins);
void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);

void HAL_GPIO_EXTI_IRQHandler(uint16_t pins);
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);

uint32_t ll_stm32_pending_lines(uint32_t mask, bool clears);
/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define __HAL_GPIO_EXTI_GET_IT(lines) ll_stm32_pending_lines(lines, false)
#define __HAL_GPIO_EXTI_CLEAR_IT(lines) ((void)ll_stm32_pending_lines(lines, true))
#define __HAL_GPIO_EXTI_GET_FLAG __HAL_GPIO_EXTI_GET_IT
#define __HAL_GPIO_EXTI_CLEAR_FLAG __HAL_GPIO_EXTI_CLEAR_IT
/* NOLINTEND(bugprone-reserved-identifier) */

LL_END_DECLS

#endif
