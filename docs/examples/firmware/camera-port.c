/* Takes one PAL field from a TVP5150 through the camera port, and saves it as field.uyvy. */
#include "stm32f4xx_hal.h"

static uint32_t field[288][360];
static volatile bool is_done;

static I2C_HandleTypeDef hi2c1 = {.Instance = I2C1, .Init = {.ClockSpeed = 400000}};
static DMA_HandleTypeDef hdma = {.Instance = DMA2_Stream1, .Init = {.MemInc = DMA_MINC_ENABLE}};
static DCMI_HandleTypeDef hdcmi = {
    .Instance = DCMI,
    .Init = {.SynchroMode = DCMI_SYNCHRO_EMBEDDED,
             .PCKPolarity = DCMI_PCKPOLARITY_RISING,
             /* The SAV and EAV of field 1's active lines. Any other code ends the frame. */
             .SyncroCode = {0xFF, 0x80, 0x9D, 0xFF}},
};

void HAL_DCMI_MspInit(DCMI_HandleTypeDef *dcmi) {
    HAL_DMA_Init(&hdma);
    __HAL_LINKDMA(dcmi, DMA_Handle, hdma);
    HAL_NVIC_EnableIRQ(DMA2_Stream1_IRQn);
    HAL_NVIC_EnableIRQ(DCMI_IRQn);
}

void HAL_DCMI_FrameEventCallback(DCMI_HandleTypeDef *dcmi) {
    UNUSED(dcmi);
    is_done = true;
}

int main(void) {
    HAL_Init();
    HAL_I2C_Init(&hi2c1);
    HAL_I2C_Master_Transmit(&hi2c1, 0xB8, (uint8_t[]){0x03, 0x09}, 2, 10);
    HAL_Delay(200); /* for lock */

    HAL_DCMI_Init(&hdcmi);
    HAL_DCMI_ConfigSyncUnmask(&hdcmi, &(DCMI_SyncUnmaskTypeDef){0xFF, 0xFF, 0xFF, 0xFF});
    HAL_DCMI_Start_DMA(&hdcmi, DCMI_MODE_SNAPSHOT, (uint32_t)field, sizeof field / 4);
    while (!is_done) {
        __WFI();
    }
    HAL_DCMI_Stop(&hdcmi);

    FILE *file = fopen("field.uyvy", "wb");
    return !file || fwrite(field, sizeof field, 1, file) != 1 || fclose(file) != 0;
}
