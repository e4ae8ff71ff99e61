/* FreeRTOS's queues and semaphores. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <string.h>

typedef struct ll_queue {
    size_t length, item_bytes, first, count;
    uint8_t items[];
} queue;

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes) {
    if (length == 0) {
        return NULL;
    }
    queue *made = mcu_alloc(1, sizeof *made + (size_t)length * item_bytes);
    made->length = length;
    made->item_bytes = item_bytes;
    return made;
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t most, UBaseType_t initial) {
    queue *made = initial <= most ? xQueueCreate(most, 0) : NULL;
    if (made) {
        made->count = initial;
    }
    return made;
}

void vQueueDelete(QueueHandle_t handle) {
    free(handle);
}

/* FreeRTOS asserts this. */
static queue *checked(QueueHandle_t handle) {
    if (!handle) {
        mcu_fail(LL_RIG_FAILED, "a queue or semaphore was used before it was created");
    }
    mcu_call();
    return handle;
}

BaseType_t xQueueReset(QueueHandle_t handle) {
    checked(handle)->count = 0;
    return pdPASS;
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t handle) {
    return (UBaseType_t)checked(handle)->count;
}

static bool has_room(const void *subject) {
    const queue *self = subject;
    return self->count < self->length;
}

static bool has_item(const void *subject) {
    return ((const queue *)subject)->count > 0;
}

BaseType_t xQueueSend(QueueHandle_t handle, const void *item, TickType_t ticks) {
    queue *self = checked(handle);
    if (!task_block(has_room, self, task_tick_clock(ticks))) {
        return errQUEUE_FULL;
    }
    if (item) {
        const size_t place = (self->first + self->count) % self->length;
        memcpy(&self->items[place * self->item_bytes], item, self->item_bytes);
    }
    self->count++;
    mcu_wait(0); /* a more urgent task may have been waiting for it */
    return pdPASS;
}

BaseType_t xQueueReceive(QueueHandle_t handle, void *item, TickType_t ticks) {
    queue *self = checked(handle);
    if (!task_block(has_item, self, task_tick_clock(ticks))) {
        return pdFALSE;
    }
    if (item) {
        memcpy(item, &self->items[self->first * self->item_bytes], self->item_bytes);
    }
    self->first = (self->first + 1) % self->length;
    self->count--;
    return pdTRUE;
}
