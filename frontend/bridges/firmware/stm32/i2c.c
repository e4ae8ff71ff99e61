/* The HAL's I2C master. */
#include "frontend/bridges/firmware/stm32/stm32.h"

/* The HAL waits this long for a busy bus. A 10-bit address begins with one of four reserved 7-bit
 * ones, which no decoder answers. */
enum { BUSY_MS = 25, TEN_BIT_HEADER = 0x78 };

I2C_TypeDef ll_stm32_i2c[4];

STM32_CALLBACK(HAL_I2C_MspInit, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_MspDeInit, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_MasterTxCpltCallback, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_MasterRxCpltCallback, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_MemTxCpltCallback, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_MemRxCpltCallback, I2C_HandleTypeDef *, i2c)
STM32_CALLBACK(HAL_I2C_ErrorCallback, I2C_HandleTypeDef *, i2c)

static HAL_StatusTypeDef set_state(I2C_HandleTypeDef *i2c, HAL_I2C_StateTypeDef state) {
    stm32_call();
    if (!i2c) {
        return HAL_ERROR;
    }
    if (state == HAL_I2C_STATE_RESET) {
        HAL_I2C_MspDeInit(i2c);
    } else if (i2c->State == HAL_I2C_STATE_RESET) {
        HAL_I2C_MspInit(i2c);
    }
    i2c->State = state;
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c) {
    return set_state(i2c, HAL_I2C_STATE_READY);
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c) {
    return set_state(i2c, HAL_I2C_STATE_RESET);
}

/* A handle that nothing has filled in belongs to firmware whose generated set-up was left out. */
static HAL_I2C_StateTypeDef state_of(const I2C_HandleTypeDef *i2c) {
    return !i2c->Instance && i2c->State == HAL_I2C_STATE_RESET ? HAL_I2C_STATE_READY : i2c->State;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c) {
    stm32_call();
    return state_of(i2c);
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c) {
    return i2c->ErrorCode;
}

/* ---- Transfers ---- */

typedef struct request {
    I2C_HandleTypeDef *i2c;
    uint16_t address, count;
    const uint8_t *out; /* one of these two is NULL, or both to try the address alone */
    uint8_t *in;
    uint16_t subaddress, subaddress_size; /* the size is 0 for none */
} request;

static HAL_StatusTypeDef claim(const request *asked) {
    I2C_HandleTypeDef *i2c = asked->i2c;
    stm32_call();
    if (state_of(i2c) != HAL_I2C_STATE_READY) {
        if (i2c->State == HAL_I2C_STATE_RESET) {
            mcu_note("I2C was used before HAL_I2C_Init(), so it gives HAL_BUSY");
        }
        return HAL_BUSY;
    }
    if (i2c->State == HAL_I2C_STATE_RESET) {
        mcu_note("an I2C handle was never filled in, so it is taken to be set up for 100 kHz");
    }
    const bool has_bytes = asked->out || asked->in;
    if ((asked->count > 0 && !has_bytes) || (asked->count == 0 && asked->subaddress_size != 0)) {
        i2c->ErrorCode = HAL_I2C_ERROR_INVALID_PARAM;
        return HAL_ERROR;
    }
    i2c->State = asked->in ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

static mcu_i2c_result use_bus(const request *asked, uint32_t timeout) {
    const I2C_InitTypeDef *init = &asked->i2c->Init;
    const unsigned address = init->AddressingMode == I2C_ADDRESSINGMODE_10BIT
                                 ? TEN_BIT_HEADER | (asked->address >> 8 & 3U)
                                 : (asked->address & 0xFFU) >> 1;
    const uint8_t subaddress[] = {(uint8_t)(asked->subaddress >> 8), (uint8_t)asked->subaddress};
    const size_t subaddress_bytes = mcu_least(asked->subaddress_size, sizeof subaddress);
    /* The HAL gives up once the tick has moved on by more than the time-out. */
    const uint64_t clocks = ((uint64_t)timeout + (timeout > 0)) * MCU_CLOCKS_PER_MS -
                            (timeout > 0 ? mcu_now() % MCU_CLOCKS_PER_MS : 0);
    mcu_i2c call = {.rate_hz = init->ClockSpeed,
                    .timeout_clocks = timeout == HAL_MAX_DELAY ? 0 : clocks + 1};
    if (!asked->in || subaddress_bytes > 0) {
        mcu_i2c_start(&call, address, LL_I2C_WRITE);
        mcu_i2c_send(&call, subaddress + sizeof subaddress - subaddress_bytes, subaddress_bytes);
        mcu_i2c_send(&call, asked->out, asked->out ? asked->count : 0);
    }
    if (asked->in) {
        mcu_i2c_start(&call, address, LL_I2C_READ);
        mcu_i2c_receive(&call, asked->in, asked->count, false);
    }
    return mcu_i2c_end(&call, true);
}

/* Present releases of the HAL give HAL_ERROR for a time-out too, and say which in the error code.
 */
static HAL_StatusTypeDef complete(const request *asked, uint32_t timeout) {
    const mcu_i2c_result result = use_bus(asked, timeout);
    if (result == MCU_I2C_STUCK) {
        mcu_wait(BUSY_MS * MCU_CLOCKS_PER_MS);
    }
    asked->i2c->State = HAL_I2C_STATE_READY;
    asked->i2c->ErrorCode = result == MCU_I2C_OK ? HAL_I2C_ERROR_NONE
                            : result == MCU_I2C_TIMED_OUT || result == MCU_I2C_STUCK
                                ? HAL_I2C_ERROR_TIMEOUT
                                : HAL_I2C_ERROR_AF;
    return result == MCU_I2C_OK ? HAL_OK : result == MCU_I2C_STUCK ? HAL_BUSY : HAL_ERROR;
}

static HAL_StatusTypeDef transfer(request asked, uint32_t timeout) {
    const HAL_StatusTypeDef status = claim(&asked);
    return status == HAL_OK ? complete(&asked, timeout) : status;
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout) {
    HAL_StatusTypeDef status;
    do {
        status = transfer((request){i2c, address}, timeout);
    } while (status == HAL_ERROR && i2c->ErrorCode == HAL_I2C_ERROR_AF && trials-- > 1);
    return status;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *bytes, uint16_t count, uint32_t timeout) {
    return transfer((request){i2c, address, count, bytes}, timeout);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *bytes,
                                         uint16_t count, uint32_t timeout) {
    return transfer((request){i2c, address, count, .in = bytes}, timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                    uint16_t subaddress_size, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout) {
    return transfer((request){i2c, address, count, bytes, NULL, subaddress, subaddress_size},
                    timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                   uint16_t subaddress_size, uint8_t *bytes, uint16_t count,
                                   uint32_t timeout) {
    return transfer((request){i2c, address, count, NULL, bytes, subaddress, subaddress_size},
                    timeout);
}

/* ---- Transfers that end in a callback ---- */

typedef struct background {
    mcu_interrupt interrupt;
    request asked;
} background;

static void run_in_background(void *user) {
    const request asked = ((const background *)user)->asked;
    if (complete(&asked, HAL_MAX_DELAY) != HAL_OK) {
        HAL_I2C_ErrorCallback(asked.i2c);
    } else if (asked.subaddress_size != 0) {
        (asked.in ? HAL_I2C_MemRxCpltCallback : HAL_I2C_MemTxCpltCallback)(asked.i2c);
    } else {
        (asked.in ? HAL_I2C_MasterRxCpltCallback : HAL_I2C_MasterTxCpltCallback)(asked.i2c);
    }
}

static HAL_StatusTypeDef begin(request asked) {
    static background jobs[MCU_COUNT(ll_stm32_i2c)];
    const HAL_StatusTypeDef status = claim(&asked);
    if (status == HAL_OK) {
        background *job = &jobs[asked.i2c->Instance ? asked.i2c->Instance - ll_stm32_i2c : 0];
        job->asked = asked;
        job->interrupt.handler = run_in_background;
        job->interrupt.user = job;
        /* Late enough for the next call to find the handle busy. */
        mcu_set_timer(&job->interrupt, mcu_now() + 10 * mcu()->call_clocks, 0);
    }
    return status;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                             const uint8_t *bytes, uint16_t count) {
    return begin((request){i2c, address, count, bytes});
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                            uint8_t *bytes, uint16_t count) {
    return begin((request){i2c, address, count, .in = bytes});
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                       uint16_t subaddress, uint16_t subaddress_size,
                                       const uint8_t *bytes, uint16_t count) {
    return begin((request){i2c, address, count, bytes, NULL, subaddress, subaddress_size});
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t subaddress,
                                      uint16_t subaddress_size, uint8_t *bytes, uint16_t count) {
    return begin((request){i2c, address, count, NULL, bytes, subaddress, subaddress_size});
}
