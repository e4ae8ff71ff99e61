/* Resets a TVP5150, polls it for lock, turns the outputs on and waits for ten frames. */
#include "stm32f4xx_hal.h"

enum { DECODER = 0xB8, TIMEOUT_MS = 10, LOCKED = 0x06, AT_50_HZ = 0x20 };

static I2C_HandleTypeDef hi2c1 = {.Instance = I2C1, .Init = {.ClockSpeed = 400000}};

int main(void) {
    HAL_Init();
    HAL_I2C_Init(&hi2c1);
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_5, .Mode = GPIO_MODE_OUTPUT_PP});
    HAL_Delay(1);
    HAL_GPIO_WritePin(GPIOB, GPIO_PIN_5, GPIO_PIN_SET);
    HAL_Delay(1);

    uint8_t status = 0;
    for (const uint32_t start = HAL_GetTick(); (status & LOCKED) != LOCKED; HAL_Delay(5)) {
        if (HAL_I2C_Mem_Read(&hi2c1, DECODER, 0x88, I2C_MEMADD_SIZE_8BIT, &status, 1, TIMEOUT_MS) !=
            HAL_OK) {
            puts("the decoder does not answer");
            return 1;
        }
        if (HAL_GetTick() - start > 200) {
            puts("no lock");
            return 1;
        }
    }
    printf("locked at %d Hz\n", status & AT_50_HZ ? 50 : 60);

    uint8_t outputs_on = 0x09;
    HAL_I2C_Mem_Write(&hi2c1, DECODER, 0x03, I2C_MEMADD_SIZE_8BIT, &outputs_on, 1, TIMEOUT_MS);
    HAL_Delay(status & AT_50_HZ ? 400 : 334);
    puts("ten frames");
    return 0;
}
