/* The camera port: its registers as in RM0090, and the HAL's driver for it. */
#ifndef LINELOCK_STM32_DCMI_H
#define LINELOCK_STM32_DCMI_H

#include <stm32/dma.h>

LL_BEGIN_DECLS

typedef struct {
    volatile uint32_t CR, SR, RISR, IER, MISR, ICR, ESCR, ESUR, CWSTRTR, CWSIZER, DR;
} DCMI_TypeDef;

extern DCMI_TypeDef ll_stm32_dcmi;
#define DCMI (&ll_stm32_dcmi)

/* ---- CR. A polarity names the level of blanking, during which no data is taken. ---- */

#define DCMI_CR_CAPTURE 0x000001U
#define DCMI_CR_CM 0x000002U
#define DCMI_CR_CROP 0x000004U
#define DCMI_CR_JPEG 0x000008U
#define DCMI_CR_ESS 0x000010U
#define DCMI_CR_PCKPOL 0x000020U
#define DCMI_CR_HSPOL 0x000040U
#define DCMI_CR_VSPOL 0x000080U
#define DCMI_CR_FCRC 0x000300U
#define DCMI_CR_EDM 0x000C00U
#define DCMI_CR_ENABLE 0x004000U
#define DCMI_CR_BSM 0x030000U
#define DCMI_CR_OEBS 0x040000U
#define DCMI_CR_LSM 0x080000U
#define DCMI_CR_OELS 0x100000U

#define DCMI_MODE_CONTINUOUS 0U
#define DCMI_MODE_SNAPSHOT DCMI_CR_CM
#define DCMI_JPEG_DISABLE 0U
#define DCMI_JPEG_ENABLE DCMI_CR_JPEG
#define DCMI_SYNCHRO_HARDWARE 0U
#define DCMI_SYNCHRO_EMBEDDED DCMI_CR_ESS
#define DCMI_PCKPOLARITY_FALLING 0U
#define DCMI_PCKPOLARITY_RISING DCMI_CR_PCKPOL
#define DCMI_HSPOLARITY_LOW 0U
#define DCMI_HSPOLARITY_HIGH DCMI_CR_HSPOL
#define DCMI_VSPOLARITY_LOW 0U
#define DCMI_VSPOLARITY_HIGH DCMI_CR_VSPOL
#define DCMI_CR_ALL_FRAME 0U
#define DCMI_CR_ALTERNATE_2_FRAME 0x100U
#define DCMI_CR_ALTERNATE_4_FRAME 0x200U
#define DCMI_EXTEND_DATA_8B 0U
#define DCMI_EXTEND_DATA_10B 0x400U
#define DCMI_EXTEND_DATA_12B 0x800U
#define DCMI_EXTEND_DATA_14B 0xC00U
#define DCMI_BSM_ALL 0U
#define DCMI_BSM_OTHER 0x10000U
#define DCMI_BSM_ALTERNATE_4 0x20000U
#define DCMI_BSM_ALTERNATE_2 0x30000U
#define DCMI_OEBS_ODD 0U
#define DCMI_OEBS_EVEN DCMI_CR_OEBS
#define DCMI_LSM_ALL 0U
#define DCMI_LSM_ALTERNATE_2 DCMI_CR_LSM
#define DCMI_OELS_ODD 0U
#define DCMI_OELS_EVEN DCMI_CR_OELS

/* ---- RISR, IER, MISR and ICR have the same bits ---- */

#define DCMI_IT_FRAME 0x01U
#define DCMI_IT_OVR 0x02U
#define DCMI_IT_OVF DCMI_IT_OVR
#define DCMI_IT_ERR 0x04U
#define DCMI_IT_VSYNC 0x08U
#define DCMI_IT_LINE 0x10U
#define DCMI_FLAG_FRAMERI DCMI_IT_FRAME
#define DCMI_FLAG_OVRRI DCMI_IT_OVR
#define DCMI_FLAG_OVFRI DCMI_IT_OVR
#define DCMI_FLAG_ERRRI DCMI_IT_ERR
#define DCMI_FLAG_VSYNCRI DCMI_IT_VSYNC
#define DCMI_FLAG_LINERI DCMI_IT_LINE

/* ---- The driver ---- */

typedef struct {
    uint8_t FrameStartCode, LineStartCode, LineEndCode, FrameEndCode;
} DCMI_CodesInitTypeDef;

typedef struct {
    uint8_t FrameStartUnmask, LineStartUnmask, LineEndUnmask, FrameEndUnmask;
} DCMI_SyncUnmaskTypeDef;

typedef struct {
    uint32_t SynchroMode, PCKPolarity, VSPolarity, HSPolarity, CaptureRate, ExtendedDataMode;
    DCMI_CodesInitTypeDef SyncroCode;
    uint32_t JPEGMode, ByteSelectMode, ByteSelectStart, LineSelectMode, LineSelectStart;
} DCMI_InitTypeDef;

typedef enum {
    HAL_DCMI_STATE_RESET,
    HAL_DCMI_STATE_READY,
    HAL_DCMI_STATE_BUSY,
    HAL_DCMI_STATE_TIMEOUT,
    HAL_DCMI_STATE_ERROR,
    HAL_DCMI_STATE_SUSPENDED,
} HAL_DCMI_StateTypeDef;

#define HAL_DCMI_ERROR_NONE 0x00U
#define HAL_DCMI_ERROR_OVR 0x01U
#define HAL_DCMI_ERROR_OVF HAL_DCMI_ERROR_OVR
#define HAL_DCMI_ERROR_SYNC 0x02U
#define HAL_DCMI_ERROR_TIMEOUT 0x20U
#define HAL_DCMI_ERROR_DMA 0x40U

typedef struct __DCMI_HandleTypeDef { /* NOLINT(bugprone-reserved-identifier) */
    DCMI_TypeDef *Instance;
    DCMI_InitTypeDef Init;
    HAL_LockTypeDef Lock;
    volatile HAL_DCMI_StateTypeDef State;
    DMA_HandleTypeDef *DMA_Handle;
    volatile uint32_t ErrorCode;
} DCMI_HandleTypeDef;

void ll_stm32_clear_dcmi_flags(uint32_t flags);
/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define __HAL_DCMI_ENABLE(dcmi) SET_BIT((dcmi)->Instance->CR, DCMI_CR_ENABLE)
#define __HAL_DCMI_DISABLE(dcmi) CLEAR_BIT((dcmi)->Instance->CR, DCMI_CR_ENABLE)
#define __HAL_DCMI_ENABLE_IT(dcmi, bits) SET_BIT((dcmi)->Instance->IER, bits)
#define __HAL_DCMI_DISABLE_IT(dcmi, bits) CLEAR_BIT((dcmi)->Instance->IER, bits)
#define __HAL_DCMI_GET_IT_SOURCE(dcmi, bits) READ_BIT((dcmi)->Instance->MISR, bits)
#define __HAL_DCMI_GET_FLAG(dcmi, flags) (ll_stm32_idle(false), (dcmi)->Instance->RISR & (flags))
#define __HAL_DCMI_CLEAR_FLAG(dcmi, flags) ((void)(dcmi), ll_stm32_clear_dcmi_flags(flags))
/* NOLINTEND(bugprone-reserved-identifier) */

HAL_StatusTypeDef HAL_DCMI_Init(DCMI_HandleTypeDef *dcmi);
HAL_StatusTypeDef HAL_DCMI_DeInit(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_MspInit(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_MspDeInit(DCMI_HandleTypeDef *dcmi);
/* The frame callback comes at the end of the frame in which all `words` have been filled. */
HAL_StatusTypeDef HAL_DCMI_Start_DMA(DCMI_HandleTypeDef *dcmi, uint32_t mode, uint32_t address,
                                     uint32_t words);
HAL_StatusTypeDef HAL_DCMI_Stop(DCMI_HandleTypeDef *dcmi);
HAL_StatusTypeDef HAL_DCMI_Suspend(DCMI_HandleTypeDef *dcmi);
HAL_StatusTypeDef HAL_DCMI_Resume(DCMI_HandleTypeDef *dcmi);
/* In pixel clocks and lines. Each size is one less than the count. */
HAL_StatusTypeDef HAL_DCMI_ConfigCrop(DCMI_HandleTypeDef *dcmi, uint32_t x, uint32_t y,
                                      uint32_t x_size, uint32_t y_size);
HAL_StatusTypeDef HAL_DCMI_EnableCrop(DCMI_HandleTypeDef *dcmi);
HAL_StatusTypeDef HAL_DCMI_DisableCrop(DCMI_HandleTypeDef *dcmi);
#define HAL_DCMI_ConfigCROP HAL_DCMI_ConfigCrop
#define HAL_DCMI_EnableCROP HAL_DCMI_EnableCrop
#define HAL_DCMI_DisableCROP HAL_DCMI_DisableCrop
HAL_StatusTypeDef HAL_DCMI_ConfigSyncUnmask(DCMI_HandleTypeDef *dcmi,
                                            const DCMI_SyncUnmaskTypeDef *masks);
HAL_DCMI_StateTypeDef HAL_DCMI_GetState(const DCMI_HandleTypeDef *dcmi);
uint32_t HAL_DCMI_GetError(const DCMI_HandleTypeDef *dcmi);

void HAL_DCMI_IRQHandler(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_FrameEventCallback(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_VsyncEventCallback(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_LineEventCallback(DCMI_HandleTypeDef *dcmi);
void HAL_DCMI_ErrorCallback(DCMI_HandleTypeDef *dcmi);

LL_END_DECLS

#endif
