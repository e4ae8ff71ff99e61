/* FreeRTOS as ESP-IDF has it: tasks, delays, notifications, queues and semaphores.
 * <freertos/task.h>, <freertos/queue.h> and <freertos/semphr.h> lead here. */
#ifndef LINELOCK_FREERTOS_H
#define LINELOCK_FREERTOS_H

#include <esp_system.h>

LL_BEGIN_DECLS

typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t;

#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define errQUEUE_FULL pdFALSE
#define configASSERT assert

/* ---- Ticks. At ESP-IDF's usual 100 Hz, a delay of less than 10 ms rounds down to none. ---- */

#ifndef CONFIG_FREERTOS_HZ
#ifdef ARDUINO
#define CONFIG_FREERTOS_HZ 1000
#else
#define CONFIG_FREERTOS_HZ 100
#endif
#endif

/* Tells the kit the rate that the firmware was compiled for. */
__attribute__((weak)) uint32_t ll_freertos_tick_hz = CONFIG_FREERTOS_HZ;

#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#define portMAX_DELAY ((TickType_t)0xFFFFFFFF)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms)*configTICK_RATE_HZ / 1000))
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000 / configTICK_RATE_HZ))

TickType_t xTaskGetTickCount(void);
#define xTaskGetTickCountFromISR xTaskGetTickCount
void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *previous, TickType_t ticks);
#define vTaskDelayUntil(previous, ticks) ((void)xTaskDelayUntil(previous, ticks))

/* ---- Tasks ---- */

typedef struct ll_task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *parameter);

#define tskIDLE_PRIORITY 0U
#define tskNO_AFFINITY 0x7FFFFFFF
#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 1536

BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_bytes,
                       void *parameter, UBaseType_t priority, TaskHandle_t *handle);
#define xTaskCreatePinnedToCore(function, name, stack_bytes, parameter, priority, task, core) \
    xTaskCreate(function, name, stack_bytes, parameter, priority, task)
/* NULL is the calling task. The program ends with the last one. */
void vTaskDelete(TaskHandle_t handle);
void vTaskSuspend(TaskHandle_t handle);
void vTaskResume(TaskHandle_t handle);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
#define taskYIELD() vTaskDelay(0)
#define portYIELD_FROM_ISR(...) ((void)0) /* the scheduler runs after every interrupt */

BaseType_t xTaskNotifyGive(TaskHandle_t handle);
#define vTaskNotifyGiveFromISR(task, woken) ((void)(woken), (void)xTaskNotifyGive(task))
uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks);

/* ---- Critical sections ---- */

typedef int portMUX_TYPE;
#define portMUX_INITIALIZER_UNLOCKED 0
void ll_freertos_critical(bool enters);
#define portENTER_CRITICAL(lock) ((void)(lock), ll_freertos_critical(true))
#define portEXIT_CRITICAL(lock) ((void)(lock), ll_freertos_critical(false))
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define portDISABLE_INTERRUPTS() ll_freertos_critical(true)
#define portENABLE_INTERRUPTS() ll_freertos_critical(false)

/* ---- Queues. A semaphore is a queue of empty items. ---- */

typedef struct ll_queue *QueueHandle_t;
typedef QueueHandle_t SemaphoreHandle_t;

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes);
void vQueueDelete(QueueHandle_t handle);
BaseType_t xQueueReset(QueueHandle_t handle);
BaseType_t xQueueSend(QueueHandle_t handle, const void *item, TickType_t ticks);
BaseType_t xQueueReceive(QueueHandle_t handle, void *item, TickType_t ticks);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t handle);
#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, woken) ((void)(woken), xQueueSend(queue, item, 0))
#define xQueueSendToBackFromISR xQueueSendFromISR
#define xQueueReceiveFromISR(queue, item, woken) ((void)(woken), xQueueReceive(queue, item, 0))
#define xQueueOverwrite(queue, item) (xQueueReset(queue), xQueueSend(queue, item, 0))

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t most, UBaseType_t initial);
#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define xSemaphoreCreateMutex() xSemaphoreCreateCounting(1, 1)
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xQueueSendFromISR(semaphore, NULL, woken)
#define vSemaphoreDelete vQueueDelete

LL_END_DECLS

#endif
