/* Every file gets these, since some drivers' headers use them without <stdint.h>. That header
 * itself would come too early for a file that sets _GNU_SOURCE. */
#ifndef LINELOCK_STM32_INTEGERS_H
#define LINELOCK_STM32_INTEGERS_H

typedef __INT8_TYPE__ int8_t;
typedef __INT16_TYPE__ int16_t;
typedef __INT32_TYPE__ int32_t;
typedef __UINT8_TYPE__ uint8_t;
typedef __UINT16_TYPE__ uint16_t;
typedef __UINT32_TYPE__ uint32_t;

#endif
