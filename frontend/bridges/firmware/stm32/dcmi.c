/* The HAL's driver for the camera port. */
#include "frontend/bridges/firmware/stm32/stm32.h"

enum { STOP_MS = 1000, COUNTER_MOST = 0xFFFF };

#define USUAL_INTERRUPTS (DCMI_IT_LINE | DCMI_IT_VSYNC | DCMI_IT_ERR | DCMI_IT_OVR)

STM32_CALLBACK(HAL_DCMI_MspInit, DCMI_HandleTypeDef *, dcmi)
STM32_CALLBACK(HAL_DCMI_MspDeInit, DCMI_HandleTypeDef *, dcmi)
STM32_CALLBACK(HAL_DCMI_FrameEventCallback, DCMI_HandleTypeDef *, dcmi)
STM32_CALLBACK(HAL_DCMI_VsyncEventCallback, DCMI_HandleTypeDef *, dcmi)
STM32_CALLBACK(HAL_DCMI_LineEventCallback, DCMI_HandleTypeDef *, dcmi)
STM32_CALLBACK(HAL_DCMI_ErrorCallback, DCMI_HandleTypeDef *, dcmi)

/* The port must have seen all that came before its registers change. */
static void begin_change(void) {
    stm32_call();
    mcu_sync();
}

static uint32_t word_of(uint8_t frame_start, uint8_t line_start, uint8_t line_end,
                        uint8_t frame_end) {
    return frame_start | (uint32_t)line_start << 8 | (uint32_t)line_end << 16 |
           (uint32_t)frame_end << 24;
}

/* For firmware whose HAL_DCMI_MspInit() was left out. */
static void lend_stream(DCMI_HandleTypeDef *dcmi) {
    static DMA_HandleTypeDef dma = {DMA2_Stream1,
                                    {.MemInc = DMA_MINC_ENABLE, .Mode = DMA_CIRCULAR}};
    mcu_note("the camera port has no DMA stream, so it is given a circular one");
    HAL_DMA_Init(&dma);
    __HAL_LINKDMA(dcmi, DMA_Handle, dma);
    stm32_assume_enabled(DMA2_Stream1_IRQn);
    stm32_assume_enabled(DCMI_IRQn);
}

HAL_StatusTypeDef HAL_DCMI_Init(DCMI_HandleTypeDef *dcmi) {
    begin_change();
    if (!dcmi || dcmi->Instance != DCMI) {
        return HAL_ERROR;
    }
    if (dcmi->State == HAL_DCMI_STATE_RESET) {
        HAL_DCMI_MspInit(dcmi);
    }
    const DCMI_InitTypeDef *init = &dcmi->Init;
    const DCMI_CodesInitTypeDef *codes = &init->SyncroCode;
    DCMI->CR = (DCMI->CR & (DCMI_CR_CAPTURE | DCMI_CR_CM | DCMI_CR_CROP | DCMI_CR_ENABLE)) |
               init->SynchroMode | init->PCKPolarity | init->VSPolarity | init->HSPolarity |
               init->CaptureRate | init->ExtendedDataMode | init->JPEGMode | init->ByteSelectMode |
               init->ByteSelectStart | init->LineSelectMode | init->LineSelectStart;
    if (init->SynchroMode == DCMI_SYNCHRO_EMBEDDED) {
        DCMI->ESCR = word_of(codes->FrameStartCode, codes->LineStartCode, codes->LineEndCode,
                             codes->FrameEndCode);
    }
    DCMI->IER |= USUAL_INTERRUPTS;
    dcmi->ErrorCode = HAL_DCMI_ERROR_NONE;
    dcmi->State = HAL_DCMI_STATE_READY;
    stm32_use_camera_port(dcmi);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_DCMI_DeInit(DCMI_HandleTypeDef *dcmi) {
    begin_change();
    HAL_DCMI_MspDeInit(dcmi);
    dcmi->ErrorCode = HAL_DCMI_ERROR_NONE;
    dcmi->State = HAL_DCMI_STATE_RESET;
    return HAL_OK;
}

/* ---- Capturing ---- */

static void buffer_is_full(DMA_HandleTypeDef *dma) {
    DCMI_HandleTypeDef *dcmi = dma->Parent;
    DCMI->IER |= DCMI_IT_FRAME;
    if (DCMI->CR & DCMI_CR_CM) {
        dcmi->State = HAL_DCMI_STATE_READY;
    }
}

static void stream_failed(DMA_HandleTypeDef *dma) {
    DCMI_HandleTypeDef *dcmi = dma->Parent;
    dcmi->State = HAL_DCMI_STATE_READY;
    dcmi->ErrorCode |= HAL_DCMI_ERROR_DMA;
    HAL_DCMI_ErrorCallback(dcmi);
}

/* The HAL halves a long buffer until a piece fits the stream's counter, and goes round the pieces
 * for ever. What the halving drops is never filled. */
HAL_StatusTypeDef HAL_DCMI_Start_DMA(DCMI_HandleTypeDef *dcmi, uint32_t mode, uint32_t address,
                                     uint32_t words) {
    begin_change();
    if (dcmi->State == HAL_DCMI_STATE_RESET) {
        mcu_note("the camera port was started before HAL_DCMI_Init(), so it gives HAL_ERROR");
        return HAL_ERROR;
    }
    if (!dcmi->DMA_Handle) {
        lend_stream(dcmi);
    }
    unsigned halvings = 0;
    while (words >> halvings > COUNTER_MOST) {
        halvings++;
    }
    dcmi->DMA_Handle->XferCpltCallback = buffer_is_full;
    dcmi->DMA_Handle->XferErrorCallback = stream_failed;
    const HAL_StatusTypeDef status =
        stm32_start_dma(dcmi->DMA_Handle, address, words >> halvings << halvings,
                        DMA_IT_TC | DMA_IT_TE | (halvings > 0 ? DMA_CIRCULAR : 0));
    MODIFY_REG(DCMI->CR, DCMI_CR_CM, mode | DCMI_CR_ENABLE);
    if (status != HAL_OK) {
        mcu_note("the camera port's DMA stream is not ready, so the start gives HAL_ERROR; "
                 "a circular stream runs until HAL_DCMI_Stop()");
        dcmi->ErrorCode = HAL_DCMI_ERROR_DMA;
        dcmi->State = HAL_DCMI_STATE_READY;
        return HAL_ERROR;
    }
    dcmi->State = HAL_DCMI_STATE_BUSY;
    DCMI->CR |= DCMI_CR_CAPTURE;
    stm32_settle_camera_port();
    return HAL_OK;
}

/* A frame that has begun is taken to its end. */
static HAL_StatusTypeDef end_capture(DCMI_HandleTypeDef *dcmi, HAL_DCMI_StateTypeDef state) {
    begin_change();
    const uint64_t deadline = mcu_now() + STOP_MS * MCU_CLOCKS_PER_MS;
    DCMI->CR &= ~DCMI_CR_CAPTURE;
    while (stm32_is_capturing() && mcu_now() < deadline) {
        mcu_sleep_until(deadline);
    }
    dcmi->ErrorCode |= stm32_is_capturing() ? HAL_DCMI_ERROR_TIMEOUT : 0;
    dcmi->State = stm32_is_capturing() ? HAL_DCMI_STATE_READY : state;
    return stm32_is_capturing() ? HAL_TIMEOUT : HAL_OK;
}

HAL_StatusTypeDef HAL_DCMI_Stop(DCMI_HandleTypeDef *dcmi) {
    const HAL_StatusTypeDef status = end_capture(dcmi, HAL_DCMI_STATE_READY);
    DCMI->CR &= ~DCMI_CR_ENABLE;
    if (dcmi->DMA_Handle) {
        HAL_DMA_Abort(dcmi->DMA_Handle);
    }
    return status;
}

HAL_StatusTypeDef HAL_DCMI_Suspend(DCMI_HandleTypeDef *dcmi) {
    return dcmi->State == HAL_DCMI_STATE_BUSY ? end_capture(dcmi, HAL_DCMI_STATE_SUSPENDED)
                                              : HAL_OK;
}

HAL_StatusTypeDef HAL_DCMI_Resume(DCMI_HandleTypeDef *dcmi) {
    begin_change();
    if (dcmi->State == HAL_DCMI_STATE_SUSPENDED) {
        dcmi->State = HAL_DCMI_STATE_BUSY;
        DCMI->CR |= DCMI_CR_CAPTURE;
    }
    return HAL_OK;
}

/* ---- Settings ---- */

static HAL_StatusTypeDef configure(DCMI_HandleTypeDef *dcmi, volatile uint32_t *reg,
                                   uint32_t cleared, uint32_t set) {
    begin_change();
    MODIFY_REG(*reg, cleared, set);
    dcmi->State = dcmi->State == HAL_DCMI_STATE_RESET ? dcmi->State : HAL_DCMI_STATE_READY;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_DCMI_ConfigCrop(DCMI_HandleTypeDef *dcmi, uint32_t x, uint32_t y,
                                      uint32_t x_size, uint32_t y_size) {
    configure(dcmi, &DCMI->CWSTRTR, UINT32_MAX, x | y << 16);
    return configure(dcmi, &DCMI->CWSIZER, UINT32_MAX, x_size | y_size << 16);
}

HAL_StatusTypeDef HAL_DCMI_EnableCrop(DCMI_HandleTypeDef *dcmi) {
    return configure(dcmi, &DCMI->CR, 0, DCMI_CR_CROP);
}

HAL_StatusTypeDef HAL_DCMI_DisableCrop(DCMI_HandleTypeDef *dcmi) {
    return configure(dcmi, &DCMI->CR, DCMI_CR_CROP, 0);
}

HAL_StatusTypeDef HAL_DCMI_ConfigSyncUnmask(DCMI_HandleTypeDef *dcmi,
                                            const DCMI_SyncUnmaskTypeDef *masks) {
    return configure(dcmi, &DCMI->ESUR, UINT32_MAX,
                     word_of(masks->FrameStartUnmask, masks->LineStartUnmask, masks->LineEndUnmask,
                             masks->FrameEndUnmask));
}

HAL_DCMI_StateTypeDef HAL_DCMI_GetState(const DCMI_HandleTypeDef *dcmi) {
    stm32_call();
    return dcmi->State;
}

uint32_t HAL_DCMI_GetError(const DCMI_HandleTypeDef *dcmi) {
    stm32_call();
    return dcmi->ErrorCode;
}

/* ---- Interrupts ---- */

/* The HAL tells of an error by aborting the stream, so one that finds no stream running is only
 * left in the handle. */
void HAL_DCMI_IRQHandler(DCMI_HandleTypeDef *dcmi) {
    const uint32_t flags = DCMI->RISR & DCMI->IER;
    ll_stm32_clear_dcmi_flags(flags);
    if (flags & (DCMI_IT_ERR | DCMI_IT_OVR)) {
        dcmi->ErrorCode |= (flags & DCMI_IT_ERR ? HAL_DCMI_ERROR_SYNC : 0) |
                           (flags & DCMI_IT_OVR ? HAL_DCMI_ERROR_OVR : 0);
        dcmi->State = HAL_DCMI_STATE_ERROR;
        if (dcmi->DMA_Handle && HAL_DMA_Abort(dcmi->DMA_Handle) == HAL_OK) {
            stream_failed(dcmi->DMA_Handle);
        }
    }
    if (flags & DCMI_IT_LINE) {
        HAL_DCMI_LineEventCallback(dcmi);
    }
    if (flags & DCMI_IT_VSYNC) {
        HAL_DCMI_VsyncEventCallback(dcmi);
    }
    if (flags & DCMI_IT_FRAME) {
        DCMI->IER &= ~(DCMI_IT_FRAME | (DCMI->CR & DCMI_CR_CM ? USUAL_INTERRUPTS : 0));
        HAL_DCMI_FrameEventCallback(dcmi);
    }
}
