/* The set-up of clocks, power, caches and priorities that STM32CubeMX writes. None of it has a
 * meaning on a PC, so it compiles, succeeds and does nothing. */
#ifndef LINELOCK_STM32_CLOCKS_H
#define LINELOCK_STM32_CLOCKS_H

#include <stm32/core.h>
#include <stm32/ignored.h>

/* clang-format off */
typedef struct {
    uint32_t PLLState, PLLSource, PLLM, PLLN, PLLP, PLLQ, PLLR, PLLRGE, PLLVCOSEL, PLLFRACN, PLLMUL,
        PLLDIV, PREDIV;
} RCC_PLLInitTypeDef;

typedef struct {
    uint32_t OscillatorType, HSEState, HSEPredivValue, LSEState, HSIState, HSICalibrationValue,
        LSIState, HSI48State, CSIState, CSICalibrationValue, MSIState, MSICalibrationValue,
        MSIClockRange;
    RCC_PLLInitTypeDef PLL;
} RCC_OscInitTypeDef;

typedef struct {
    uint32_t ClockType, SYSCLKSource, SYSCLKDivider, AHBCLKDivider, APB1CLKDivider, APB2CLKDivider,
        APB3CLKDivider, APB4CLKDivider;
} RCC_ClkInitTypeDef;

typedef struct {
    uint32_t PeriphClockSelection, I2c1ClockSelection, I2c2ClockSelection, I2c3ClockSelection,
        I2c4ClockSelection, I2c123ClockSelection, I2c1235ClockSelection, Usart1ClockSelection,
        Usart2ClockSelection, Usart3ClockSelection, Usart16ClockSelection,
        Usart234578ClockSelection;
} RCC_PeriphCLKInitTypeDef;
/* clang-format on */

#define HAL_RCC_GetSysClockFreq() SystemCoreClock
#define HAL_RCC_GetHCLKFreq() SystemCoreClock
/* Every clock is ready at once. */
#define __HAL_PWR_GET_FLAG(flag) 1 /* NOLINT(bugprone-reserved-identifier) */

#endif
