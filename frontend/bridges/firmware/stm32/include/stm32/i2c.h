/* The HAL's I2C master. Addresses have 8 bits, and time-outs are in ms. */
#ifndef LINELOCK_STM32_I2C_H
#define LINELOCK_STM32_I2C_H

#include <stm32/dma.h>

LL_BEGIN_DECLS

typedef struct {
    uint32_t unused;
} I2C_TypeDef;

extern I2C_TypeDef ll_stm32_i2c[4];
#define I2C1 (&ll_stm32_i2c[0])
#define I2C2 (&ll_stm32_i2c[1])
#define I2C3 (&ll_stm32_i2c[2])
#define I2C4 (&ll_stm32_i2c[3])

/* The rate is ClockSpeed. What Timing means depends on the clock tree, so it gives 100 kHz. */
typedef struct {
    uint32_t ClockSpeed, DutyCycle, Timing, OwnAddress1, AddressingMode, DualAddressMode;
    uint32_t OwnAddress2, OwnAddress2Masks, GeneralCallMode, NoStretchMode;
} I2C_InitTypeDef;

#define I2C_ADDRESSINGMODE_7BIT 1U
#define I2C_ADDRESSINGMODE_10BIT 2U
#define I2C_MEMADD_SIZE_8BIT 1U
#define I2C_MEMADD_SIZE_16BIT 2U

typedef enum {
    HAL_I2C_STATE_RESET = 0x00,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX = 0x21,
    HAL_I2C_STATE_BUSY_RX = 0x22,
    HAL_I2C_STATE_BUSY = 0x24,
    HAL_I2C_STATE_TIMEOUT = 0xA0,
    HAL_I2C_STATE_ERROR = 0xE0,
} HAL_I2C_StateTypeDef;

#define HAL_I2C_ERROR_NONE 0x00U
#define HAL_I2C_ERROR_BERR 0x01U
#define HAL_I2C_ERROR_ARLO 0x02U
#define HAL_I2C_ERROR_AF 0x04U /* no acknowledge */
#define HAL_I2C_ERROR_OVR 0x08U
#define HAL_I2C_ERROR_DMA 0x10U
#define HAL_I2C_ERROR_TIMEOUT 0x20U
#define HAL_I2C_ERROR_SIZE 0x40U
#define HAL_I2C_ERROR_INVALID_PARAM 0x200U

typedef struct __I2C_HandleTypeDef { /* NOLINT(bugprone-reserved-identifier) */
    I2C_TypeDef *Instance;
    I2C_InitTypeDef Init;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    HAL_LockTypeDef Lock;
    volatile HAL_I2C_StateTypeDef State;
    volatile uint32_t ErrorCode;
} I2C_HandleTypeDef;

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef *i2c);
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c);
uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c);

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *bytes, uint16_t count, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *bytes,
                                         uint16_t count, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                    uint16_t subaddress_size, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                   uint16_t subaddress_size, uint8_t *bytes, uint16_t count,
                                   uint32_t timeout);

/* These return at once. The transfer is made when time next passes, and a callback follows. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                             const uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                            uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                       uint16_t subaddress, uint16_t subaddress_size,
                                       const uint8_t *bytes, uint16_t count);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                      uint16_t subaddress_size, uint8_t *bytes, uint16_t count);
#define HAL_I2C_Master_Transmit_DMA HAL_I2C_Master_Transmit_IT
#define HAL_I2C_Master_Receive_DMA HAL_I2C_Master_Receive_IT
#define HAL_I2C_Mem_Write_DMA HAL_I2C_Mem_Write_IT
#define HAL_I2C_Mem_Read_DMA HAL_I2C_Mem_Read_IT
#define HAL_I2C_EV_IRQHandler UNUSED
#define HAL_I2C_ER_IRQHandler UNUSED

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *i2c);

LL_END_DECLS

#endif
