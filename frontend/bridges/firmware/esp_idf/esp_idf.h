/* What the files of the ESP-IDF kit share, and the Arduino kit borrows. */
#ifndef FIRMWARE_ESP_IDF_H
#define FIRMWARE_ESP_IDF_H

#include "frontend/bridges/firmware/mcu/mcu.h"

#include <freertos/FreeRTOS.h>

#pragma GCC visibility push(hidden)

/* When a wait of so many ticks ends: on a tick, so up to one tick early. */
uint64_t task_tick_clock(TickType_t ticks);
uint64_t task_tick_clocks(TickType_t ticks);
/* Lets other tasks run until `is_met`, which may be NULL, or that clock. Gives `is_met`. */
bool task_block(bool (*is_met)(const void *subject), const void *subject, uint64_t until);

#pragma GCC visibility pop

#endif
