/* Expected values are from the HAL's manual (UM1725), and the chip's. */
#include "scenario.h"

#include <stm32h7xx_hal.h>

enum { CHIP = 0xB8 };

static I2C_HandleTypeDef bus = {I2C1, {400000}};
static uint8_t value = 0x42;

static HAL_StatusTypeDef put(uint16_t address, uint8_t subaddress, uint8_t byte) {
    return HAL_I2C_Mem_Write(&bus, address, subaddress, I2C_MEMADD_SIZE_8BIT, &byte, 1, 5);
}

static void return_codes(void) {
    uint8_t id[2];
    EQUAL(put(CHIP, 9, 1), HAL_BUSY);
    EQUAL(HAL_I2C_Init(&bus), HAL_OK);
    EQUAL(HAL_I2C_Mem_Read(&bus, CHIP | 1, 0x80, I2C_MEMADD_SIZE_8BIT, id, 2, 5), HAL_OK);
    EQUAL(id[0] << 8 | id[1], 0x5150);
    EQUAL(put(CHIP >> 1, 9, 1), HAL_ERROR);
    EQUAL(HAL_I2C_GetError(&bus), HAL_I2C_ERROR_AF);
    apply("--fault nack-address,count=2");
    EQUAL(HAL_I2C_IsDeviceReady(&bus, CHIP, 3, 5), HAL_OK);
    EQUAL(HAL_I2C_IsDeviceReady(&bus, 0xBA, 3, 5), HAL_ERROR);
    /* A 16-bit subaddress is, to this chip, a subaddress and a byte of data. */
    EQUAL(HAL_I2C_Mem_Write(&bus, CHIP, 0x0977, I2C_MEMADD_SIZE_16BIT, &value, 1, 5), HAL_OK);
    EQUAL(peek(0x09) << 8 | peek(0x0A), 0x7742);

    apply("--fault stretch,amount=50000,count=1");
    const uint32_t start = HAL_GetTick();
    EQUAL(put(CHIP, 9, 1), HAL_ERROR);
    EQUAL(HAL_I2C_GetError(&bus), HAL_I2C_ERROR_TIMEOUT);
    EQUAL(HAL_GetTick() - start, 6);
}

static void stuck_bus(void) {
    HAL_I2C_Init(&bus);
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){GPIO_PIN_7, GPIO_MODE_OUTPUT_OD});
    EQUAL(put(CHIP, 9, 1), HAL_BUSY);
    EQUAL(HAL_GetTick(), 25);
    GPIOB->BSRR = GPIO_PIN_7;
    EQUAL(GPIOB->IDR & GPIO_PIN_7, GPIO_PIN_7);
    EQUAL(put(CHIP, 9, 1), HAL_OK);
    GPIOB->ODR &= ~GPIO_PIN_7;
    EQUAL(HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_7), GPIO_PIN_RESET);
}

static volatile int calls, ticks;

void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c) {
    calls += i2c == &bus;
}

static void in_background(void) {
    HAL_I2C_Init(&bus);
    EQUAL(HAL_I2C_Mem_Read_DMA(&bus, CHIP, 0x80, I2C_MEMADD_SIZE_8BIT, &value, 1), HAL_OK);
    EQUAL(put(CHIP, 9, 1), HAL_BUSY);
    while (HAL_I2C_GetState(&bus) != HAL_I2C_STATE_READY) {
    }
    EQUAL(calls, 1);
    EQUAL(value, 0x51);
}

void SysTick_Handler(void) {
    ticks++;
}

static void tick(void) {
    HAL_Delay(0);
    WITHIN(board_us(), 1000, 1005);
    HAL_Delay(10);
    EQUAL(HAL_GetTick(), 12);
    EQUAL(ticks, 12);
}

void EXTI9_5_IRQHandler(void) {
    HAL_GPIO_EXTI_IRQHandler(GPIO_PIN_6);
}

void HAL_GPIO_EXTI_Callback(uint16_t pin) {
    calls += pin == GPIO_PIN_6;
}

static void external_interrupt(void) {
    HAL_NVIC_EnableIRQ(EXTI0_IRQn);
    HAL_GPIO_Init(GPIOC, &(GPIO_InitTypeDef){GPIO_PIN_6, GPIO_MODE_IT_FALLING, GPIO_PULLUP});
    HAL_Delay(200);
    EQUAL(calls, 0);
    HAL_NVIC_EnableIRQ(EXTI9_5_IRQn);
    EQUAL(calls, 1);
}

void Error_Handler(void) {
    __disable_irq();
    while (1) {
    }
}

static void give_up(void) {
    HAL_I2C_Init(&bus);
    void (*volatile handler)(void) = Error_Handler;
    if (put(CHIP >> 1, 3, 9) != HAL_OK) {
        handler();
    }
}

static void poll_for_ever(void) {
    HAL_I2C_Init(&bus);
    do {
        HAL_Delay(10);
        HAL_I2C_Mem_Read(&bus, CHIP, 0x88, I2C_MEMADD_SIZE_8BIT, &value, 1, 5);
    } while (!(value & 0x06));
}

int main(int count, char **words) {
    static const scenario scenarios[] = {
        {"return-codes", return_codes},
        {"stuck-bus", stuck_bus, "--pin sda=PB7"},
        {"in-background", in_background},
        {"tick", tick},
        {"external-interrupt", external_interrupt, "--write '03=21 C1=40' --pin intreq=PC6"},
        {"-give-up", give_up},
        {"-poll-for-ever", poll_for_ever, "--no-signal"},
        {0},
    };
    return run_scenario(scenarios, count > 1 ? words[1] : NULL);
}
