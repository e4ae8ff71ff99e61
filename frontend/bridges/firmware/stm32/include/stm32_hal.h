/* The STM32 HAL, for firmware on a PC. <stm32f4xx_hal.h> and its kin of every family lead here, so
 * the structs have the members of all families. */
#ifndef LINELOCK_STM32_HAL_H
#define LINELOCK_STM32_HAL_H

#include <stm32/clocks.h>
#include <stm32/core.h>
#include <stm32/dcmi.h>
#include <stm32/dma.h>
#include <stm32/gpio.h>
#include <stm32/i2c.h>
#include <stm32/uart.h>

#endif
