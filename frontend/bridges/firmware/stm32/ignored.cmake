# Writes <stm32/ignored.h>: the names that set-up code uses and that mean nothing on a PC. In these
# lists, {a,b} and {1..4} stand for each choice, as in a shell.

set(ignored_constants
    RCC_OSCILLATORTYPE_{NONE,HSE,HSI,LSE,LSI,HSI48,CSI,MSI}
    RCC_{HSE,LSE}_{OFF,ON,BYPASS} RCC_{HSI,LSI,HSI48,CSI,MSI}_{OFF,ON} RCC_MSIRANGE_{0..11}
    RCC_{HSI,CSI,MSI}CALIBRATION_DEFAULT RCC_{HSI,HSE_PREDIV,PREDIV}_DIV{1,2,4,8}
    RCC_PLL_{NONE,OFF,ON} RCC_PLLSOURCE_{HSE,HSI,HSI_DIV2,CSI,MSI} RCC_PLL{M,P,Q,R}_DIV{1..8}
    RCC_PLL_MUL{2..16} RCC_PLL1VCIRANGE_{0..3} RCC_PLL1VCO{WIDE,MEDIUM}
    RCC_CLOCKTYPE_{SYSCLK,HCLK,PCLK1,PCLK2,PCLK3,D1PCLK1,D3PCLK1}
    RCC_SYSCLKSOURCE_{HSI,HSE,CSI,MSI,PLLCLK}
    RCC_{SYSCLK,HCLK,APB1,APB2,APB3,APB4}_DIV{1,2,4,8,16}
    RCC_PERIPHCLK_{I2C,USART}{1..4} RCC_I2C{1,2,3,123,1235}CLKSOURCE_{PCLK1,D2PCLK1,HSI,SYSCLK}
    RCC_I2C4CLKSOURCE_{PCLK1,D3PCLK1,HSI}
    RCC_USART{1,2,3,16,234578}CLKSOURCE_{PCLK1,PCLK2,D2PCLK1,D2PCLK2,HSI,SYSCLK}
    RCC_MCO{1,2} RCC_MCO{1,2}SOURCE_{HSI,HSE,PLLCLK,SYSCLK} RCC_MCODIV_{1..5}
    FLASH_LATENCY_{0..15} PWR_REGULATOR_VOLTAGE_SCALE{0..3} PWR_{LDO,DIRECT_SMPS}_SUPPLY
    NVIC_PRIORITYGROUP_{0..4} SYSTICK_CLKSOURCE_HCLK
    GPIO_SPEED_{LOW,MEDIUM,FAST,HIGH} GPIO_SPEED_FREQ_{LOW,MEDIUM,HIGH,VERY_HIGH}
    GPIO_AF{0..13}_{I2C1,I2C2,I2C3,I2C4,USART1,USART2,USART3,UART4,UART5,USART6,LPUART1,DCMI,MCO}
    I2C_DUTYCYCLE_{2,16_9} I2C_{DUALADDRESS,GENERALCALL,NOSTRETCH,ANALOGFILTER}_{ENABLE,DISABLE}{,D}
    I2C_OA2_NOMASK
    DMA_CHANNEL_{0..15} DMA_REQUEST_{DCMI,DCMI_PSSI} DMA_REQUEST_{I2C,USART}{1..3}_{RX,TX}
    DMA_PRIORITY_{LOW,MEDIUM,HIGH,VERY_HIGH} DMA_FIFOMODE_{ENABLE,DISABLE} DMA_PINC_{ENABLE,DISABLE}
    DMA_FIFO_THRESHOLD_{1QUARTERFULL,HALFFULL,3QUARTERSFULL,FULL} DMA_{M,P}BURST_{SINGLE,INC4,INC8,INC16}
    DMA_{P,M}DATAALIGN_{BYTE,HALFWORD,WORD} DMA_{PERIPH_TO_MEMORY,MEMORY_TO_PERIPH}
    UART_WORDLENGTH_{8,9}B UART_STOPBITS_{1,2} UART_PARITY_{NONE,EVEN,ODD} UART_MODE_{RX,TX,TX_RX}
    UART_HWCONTROL_NONE UART_OVERSAMPLING_{8,16} UART_ONE_BIT_SAMPLE_DISABLE UART_PRESCALER_DIV1
    UART_ADVFEATURE_NO_INIT UART_{TX,RX}FIFO_THRESHOLD_1_8)

# These give HAL_OK.
set(ignored_calls
    HAL_RCC_{OscConfig,ClockConfig,MCOConfig,EnableCSS} HAL_RCCEx_PeriphCLKConfig
    HAL_PWREx_{ConfigSupply,EnableOverDrive,ControlVoltageScaling} HAL_PWR_EnableBkUpAccess
    __HAL_PWR_VOLTAGESCALING_CONFIG __HAL_RCC_PLL_PLLSOURCE_CONFIG
    {HAL_,}NVIC_{SetPriority,SetPriorityGrouping} HAL_SYSTICK_{Config,CLKSourceConfig}
    HAL_{SuspendTick,ResumeTick,DeInit} SystemCoreClockUpdate
    SCB_{Enable,Disable}{I,D}Cache SCB_{Clean,Invalidate,CleanInvalidate}DCache{,_by_Addr}
    HAL_I2CEx_Config{Analog,Digital}Filter HAL_UARTEx_{SetTxFifoThreshold,SetRxFifoThreshold,DisableFifoMode})
foreach(peripheral GPIO{A,B,C,D,E,F,G,H,I,J,K} I2C{1..4} DMA{1,2,MUX1} USART{1,2,3,6} UART{4,5} DCMI
                   PWR SYSCFG AFIO)
    list(APPEND ignored_calls
         __{HAL_RCC_,}${peripheral}_{CLK_ENABLE,CLK_DISABLE,FORCE_RESET,RELEASE_RESET})
endforeach()

expand_choices(ignored_constants)
expand_choices(ignored_calls)
list(TRANSFORM ignored_constants REPLACE ".+" "#define \\0 0U\n")
list(TRANSFORM ignored_calls REPLACE ".+" "#define \\0(...) ll_stm32_ignore(0, ##__VA_ARGS__)\n")
string(CONCAT text "/* Written by the build, from ignored.cmake. */\n#pragma once\n"
       "#pragma GCC system_header\n"
       "static inline HAL_StatusTypeDef ll_stm32_ignore(int first, ...) {\n"
       "    return (HAL_StatusTypeDef)first;\n}\n" ${ignored_constants})
list(JOIN ignored_calls "" calls)
file(GENERATE OUTPUT ${generated}/stm32/stm32/ignored.h CONTENT "${text}${calls}")
