/* The HAL's DMA streams. Only the camera port feeds one, and always in 32-bit words. */
#ifndef LINELOCK_STM32_DMA_H
#define LINELOCK_STM32_DMA_H

#include <stm32/core.h>

LL_BEGIN_DECLS

typedef struct {
    volatile uint32_t CR, NDTR, PAR, M0AR, M1AR, FCR;
} DMA_Stream_TypeDef;

/* clang-format off */
extern DMA_Stream_TypeDef ll_stm32_streams[16];
#define DMA1_Stream0 (&ll_stm32_streams[0])
#define DMA1_Stream1 (&ll_stm32_streams[1])
#define DMA1_Stream2 (&ll_stm32_streams[2])
#define DMA1_Stream3 (&ll_stm32_streams[3])
#define DMA1_Stream4 (&ll_stm32_streams[4])
#define DMA1_Stream5 (&ll_stm32_streams[5])
#define DMA1_Stream6 (&ll_stm32_streams[6])
#define DMA1_Stream7 (&ll_stm32_streams[7])
#define DMA2_Stream0 (&ll_stm32_streams[8])
#define DMA2_Stream1 (&ll_stm32_streams[9])
#define DMA2_Stream2 (&ll_stm32_streams[10])
#define DMA2_Stream3 (&ll_stm32_streams[11])
#define DMA2_Stream4 (&ll_stm32_streams[12])
#define DMA2_Stream5 (&ll_stm32_streams[13])
#define DMA2_Stream6 (&ll_stm32_streams[14])
#define DMA2_Stream7 (&ll_stm32_streams[15])
/* clang-format on */

#define DMA_SxCR_EN 0x00001U
#define DMA_IT_TE 0x00004U
#define DMA_IT_HT 0x00008U
#define DMA_IT_TC 0x00010U
#define DMA_NORMAL 0U
#define DMA_CIRCULAR 0x00100U
#define DMA_MINC_DISABLE 0U
#define DMA_MINC_ENABLE 0x00400U
#define DMA_SxCR_DBM 0x40000U
#define DMA_SxCR_CT 0x80000U

typedef struct {
    uint32_t Channel, Request, Direction, PeriphInc, MemInc, PeriphDataAlignment, MemDataAlignment;
    uint32_t Mode, Priority, FIFOMode, FIFOThreshold, MemBurst, PeriphBurst;
} DMA_InitTypeDef;

typedef enum {
    HAL_DMA_STATE_RESET,
    HAL_DMA_STATE_READY,
    HAL_DMA_STATE_BUSY,
    HAL_DMA_STATE_ERROR,
} HAL_DMA_StateTypeDef;

typedef enum { MEMORY0, MEMORY1 } HAL_DMA_MemoryTypeDef;

#define HAL_DMA_ERROR_NONE 0x00U
#define HAL_DMA_ERROR_TE 0x01U
#define HAL_DMA_ERROR_NO_XFER 0x80U

typedef struct __DMA_HandleTypeDef DMA_HandleTypeDef; /* NOLINT(bugprone-reserved-identifier) */
typedef void (*ll_stm32_dma_callback)(DMA_HandleTypeDef *dma);

struct __DMA_HandleTypeDef { /* NOLINT(bugprone-reserved-identifier) */
    DMA_Stream_TypeDef *Instance;
    DMA_InitTypeDef Init;
    HAL_LockTypeDef Lock;
    volatile HAL_DMA_StateTypeDef State;
    void *Parent;
    ll_stm32_dma_callback XferCpltCallback, XferHalfCpltCallback, XferM1CpltCallback;
    ll_stm32_dma_callback XferM1HalfCpltCallback, XferErrorCallback, XferAbortCallback;
    volatile uint32_t ErrorCode;
};

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses) */
#define __HAL_LINKDMA(handle, member, dma) ((handle)->member = &(dma), (dma).Parent = (handle))
#define __HAL_DMA_GET_COUNTER(dma) (ll_stm32_idle(false), (dma)->Instance->NDTR)
#define __HAL_DMA_ENABLE(dma) SET_BIT((dma)->Instance->CR, DMA_SxCR_EN)
#define __HAL_DMA_DISABLE(dma) CLEAR_BIT((dma)->Instance->CR, DMA_SxCR_EN)
#define __HAL_DMA_ENABLE_IT(dma, bits) SET_BIT((dma)->Instance->CR, bits)
#define __HAL_DMA_DISABLE_IT(dma, bits) CLEAR_BIT((dma)->Instance->CR, bits)
#define __HAL_UNLOCK(handle) ((handle)->Lock = HAL_UNLOCKED)
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *dma);
HAL_StatusTypeDef HAL_DMA_DeInit(DMA_HandleTypeDef *dma);
HAL_StatusTypeDef HAL_DMA_Start(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to, uint32_t words);
HAL_StatusTypeDef HAL_DMA_Start_IT(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                   uint32_t words);
HAL_StatusTypeDef HAL_DMAEx_MultiBufferStart_IT(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                                uint32_t second, uint32_t words);
HAL_StatusTypeDef HAL_DMAEx_MultiBufferStart(DMA_HandleTypeDef *dma, uint32_t from, uint32_t to,
                                             uint32_t second, uint32_t words);
HAL_StatusTypeDef HAL_DMAEx_ChangeMemory(DMA_HandleTypeDef *dma, uint32_t to,
                                         HAL_DMA_MemoryTypeDef which);
HAL_StatusTypeDef HAL_DMA_Abort(DMA_HandleTypeDef *dma);
#define HAL_DMA_Abort_IT HAL_DMA_Abort
void HAL_DMA_IRQHandler(DMA_HandleTypeDef *dma);
HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *dma);
uint32_t HAL_DMA_GetError(const DMA_HandleTypeDef *dma);

LL_END_DECLS

#endif
