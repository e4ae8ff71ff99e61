/* The DMA stream that empties the camera port. */
#include "frontend/bridges/firmware/stm32/stm32.h"

#include <inttypes.h>
#include <string.h>

enum { WORD_BYTES = 4, BUFFERS_KEPT = 16, COUNTER_MASK = 0xFFFF };

DMA_Stream_TypeDef ll_stm32_streams[16];

static struct {
    DMA_HandleTypeDef *dma; /* the last to be started */
    uint32_t words;         /* of each buffer */
    uint32_t flags;         /* DMA_IT_*, until its handler runs */
} camera;

/* Looking a buffer up is slow, and firmware takes turns with a few. */
static uint8_t *buffer_at(uint32_t address, size_t bytes) {
    static struct {
        uint32_t address;
        size_t bytes;
        uint8_t *buffer;
    } kept[BUFFERS_KEPT];
    static size_t next;
    for (size_t i = 0; i < BUFFERS_KEPT; i++) {
        if (kept[i].buffer && kept[i].address == address && kept[i].bytes == bytes) {
            return kept[i].buffer;
        }
    }
    next = (next + 1) % BUFFERS_KEPT;
    kept[next].address = address;
    kept[next].bytes = bytes;
    return kept[next].buffer = stm32_find_buffer(address, bytes);
}

static void serve(void *dma) {
    HAL_DMA_IRQHandler(dma);
}

static void tell(uint32_t flag) {
    const DMA_Stream_TypeDef *stream = camera.dma->Instance;
    camera.flags |= flag;
    mcu_wake();
    if (stream->CR & flag) {
        stm32_raise((IRQn_Type)(DMA1_Stream0_IRQn + (stream - ll_stm32_streams)), serve,
                    camera.dma);
    }
}

static DMA_Stream_TypeDef *running_stream(void) {
    DMA_Stream_TypeDef *stream = camera.dma ? camera.dma->Instance : NULL;
    return stream && stream->CR & DMA_SxCR_EN && stream->NDTR > 0 && stream->NDTR <= camera.words
               ? stream
               : NULL;
}

uint64_t stm32_dma_quiet_words(void) {
    const DMA_Stream_TypeDef *stream = running_stream();
    const uint32_t half = camera.words / 2;
    return !stream ? UINT32_MAX : stream->NDTR > half ? stream->NDTR - half : stream->NDTR;
}

size_t stm32_dma_take(const uint8_t *bytes, size_t words) {
    size_t taken = 0;
    for (DMA_Stream_TypeDef *stream; taken < words && (stream = running_stream());) {
        const bool moves_on = stream->CR & DMA_MINC_ENABLE;
        const uint32_t address = stream->CR & DMA_SxCR_CT ? stream->M1AR : stream->M0AR;
        uint8_t *buffer = buffer_at(address, (size_t)(moves_on ? camera.words : 1) * WORD_BYTES);
        if (!buffer) {
            mcu_note("the DMA stream stopped, since the program has no memory for %" PRIu32
                     " words at %08" PRIX32 "h",
                     camera.words, address);
            stream->CR &= ~DMA_SxCR_EN;
            tell(DMA_IT_TE);
            break;
        }
        const size_t count = moves_on ? mcu_least(words - taken, stm32_dma_quiet_words()) : 1;
        memcpy(buffer + (size_t)(moves_on ? camera.words - stream->NDTR : 0) * WORD_BYTES,
               bytes + taken * WORD_BYTES, count * WORD_BYTES);
        taken += count;
        stream->NDTR -= (uint32_t)count;
        if (stream->NDTR == 0) {
            const bool repeats = stream->CR & (DMA_CIRCULAR | DMA_SxCR_DBM);
            stream->NDTR = repeats ? camera.words : 0;
            stream->CR ^= !repeats ? DMA_SxCR_EN : stream->CR & DMA_SxCR_DBM ? DMA_SxCR_CT : 0;
            tell(DMA_IT_TC);
        } else if (stream->NDTR == camera.words / 2) {
            tell(DMA_IT_HT);
        }
    }
    return taken;
}

void stm32_explain_dma(FILE *to) {
    const DMA_Stream_TypeDef *stream = running_stream();
    if (stream) {
        fprintf(to, "  Its DMA stream has %" PRIu32 " of %" PRIu32 " words.\n",
                camera.words - stream->NDTR, camera.words);
    }
}

/* ---- The HAL's driver ---- */

static HAL_StatusTypeDef reset(DMA_HandleTypeDef *dma, HAL_DMA_StateTypeDef state, bool is_set_up) {
    stm32_call();
    if (!dma || !dma->Instance) {
        return HAL_ERROR;
    }
    mcu_sync();
    dma->Instance->CR = is_set_up ? dma->Init.Mode | dma->Init.MemInc : 0;
    dma->State = state;
    dma->ErrorCode = HAL_DMA_ERROR_NONE;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *dma) {
    return reset(dma, HAL_DMA_STATE_READY, true);
}

HAL_StatusTypeDef HAL_DMA_DeInit(DMA_HandleTypeDef *dma) {
    return reset(dma, HAL_DMA_STATE_RESET, false);
}

HAL_StatusTypeDef stm32_start_dma(DMA_HandleTypeDef *dma, uint32_t to, uint32_t words,
                                  uint32_t bits) {
    stm32_call();
    if (dma->State != HAL_DMA_STATE_READY) {
        return HAL_BUSY;
    }
    mcu_sync();
    DMA_Stream_TypeDef *stream = dma->Instance;
    stream->CR = dma->Init.Mode | dma->Init.MemInc | bits | DMA_SxCR_EN |
                 (bits & DMA_IT_TC && dma->XferHalfCpltCallback ? DMA_IT_HT : 0);
    stream->M0AR = to;
    stream->NDTR = camera.words = words;
    camera.dma = dma;
    camera.flags = 0;
    dma->State = HAL_DMA_STATE_BUSY;
    dma->ErrorCode = HAL_DMA_ERROR_NONE;
    return HAL_OK;
}

/* The source is the camera port's data register, by its name here or by its address on a chip. */
static HAL_StatusTypeDef start(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to, uint32_t second,
                               uint32_t words, uint32_t bits) {
    if (from != (uint32_t)(uintptr_t)&DCMI->DR && from != 0x50050028 && from != 0x48020028) {
        stm32_call();
        mcu_note("a DMA stream was started that does not read the camera port; it gives HAL_ERROR");
        return HAL_ERROR;
    }
    if (words > COUNTER_MASK) {
        mcu_note("a DMA stream counts only 16 bits, so %" PRIu32 " words become %" PRIu32, words,
                 words & COUNTER_MASK);
    }
    const HAL_StatusTypeDef status = stm32_start_dma(dma, to, words & COUNTER_MASK, bits);
    if (status == HAL_OK) {
        dma->Instance->M1AR = second;
    }
    return status;
}

HAL_StatusTypeDef HAL_DMA_Start(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                uint32_t words) {
    return start(dma, from, to, 0, words, 0);
}

HAL_StatusTypeDef HAL_DMA_Start_IT(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                   uint32_t words) {
    return start(dma, from, to, 0, words, DMA_IT_TC | DMA_IT_TE);
}

HAL_StatusTypeDef HAL_DMAEx_MultiBufferStart(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                             uint32_t second, uint32_t words) {
    return start(dma, from, to, second, words, DMA_SxCR_DBM);
}

HAL_StatusTypeDef HAL_DMAEx_MultiBufferStart_IT(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                                uint32_t second, uint32_t words) {
    return start(dma, from, to, second, words, DMA_SxCR_DBM | DMA_IT_TC | DMA_IT_TE);
}

HAL_StatusTypeDef HAL_DMAEx_ChangeMemory(DMA_HandleTypeDef *dma, uint32_t to,
                                         HAL_DMA_MemoryTypeDef which) {
    *(which == MEMORY0 ? &dma->Instance->M0AR : &dma->Instance->M1AR) = to;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_DMA_Abort(DMA_HandleTypeDef *dma) {
    stm32_call();
    if (dma->State != HAL_DMA_STATE_BUSY) {
        dma->ErrorCode = HAL_DMA_ERROR_NO_XFER;
        return HAL_ERROR;
    }
    mcu_sync();
    dma->Instance->CR &= ~(DMA_SxCR_EN | DMA_IT_TC | DMA_IT_HT | DMA_IT_TE);
    dma->State = HAL_DMA_STATE_READY;
    return HAL_OK;
}

static void call_back(DMA_HandleTypeDef *dma, ll_stm32_dma_callback callback) {
    if (callback) {
        callback(dma);
    }
}

void HAL_DMA_IRQHandler(DMA_HandleTypeDef *dma) {
    if (dma != camera.dma) {
        return;
    }
    const uint32_t control = dma->Instance->CR, flags = camera.flags & control;
    const bool is_second = control & DMA_SxCR_CT;
    camera.flags &= ~flags;
    if (flags & (DMA_IT_TC | DMA_IT_TE) && !(control & DMA_SxCR_EN)) {
        dma->State = HAL_DMA_STATE_READY;
    }
    if (flags & DMA_IT_HT) {
        call_back(dma, is_second ? dma->XferM1HalfCpltCallback : dma->XferHalfCpltCallback);
    }
    /* By now the stream has moved on to the other buffer. */
    if (flags & DMA_IT_TC) {
        call_back(dma, control & DMA_SxCR_DBM && !is_second ? dma->XferM1CpltCallback
                                                            : dma->XferCpltCallback);
    }
    if (flags & DMA_IT_TE) {
        dma->ErrorCode |= HAL_DMA_ERROR_TE;
        call_back(dma, dma->XferErrorCallback);
    }
}

HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *dma) {
    stm32_call();
    return dma->State;
}

uint32_t HAL_DMA_GetError(const DMA_HandleTypeDef *dma) {
    return dma->ErrorCode;
}
