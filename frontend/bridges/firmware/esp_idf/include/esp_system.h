/* The small parts of ESP-IDF 5.3 that drivers use: versions, attributes, time and memory.
 * <esp_timer.h>, <esp_rom_sys.h>, <esp_attr.h>, <sdkconfig.h> and their kin all lead here. */
#ifndef LINELOCK_ESP_SYSTEM_H
#define LINELOCK_ESP_SYSTEM_H

#include <esp_err.h>

LL_BEGIN_DECLS

#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION_MINOR 3
#define ESP_IDF_VERSION_PATCH 0
#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(5, 3, 0)

#define IRAM_ATTR
#define DRAM_ATTR
#define DMA_ATTR
#define RTC_DATA_ATTR
#define EXT_RAM_BSS_ATTR
#ifndef BIT
#define BIT(number) (1UL << (number))
#endif
#define BIT64(number) (1ULL << (number))

#define ESP_INTR_FLAG_LEVEL1 (1 << 1)
#define ESP_INTR_FLAG_LEVEL2 (1 << 2)
#define ESP_INTR_FLAG_LEVEL3 (1 << 3)
#define ESP_INTR_FLAG_SHARED (1 << 8)
#define ESP_INTR_FLAG_EDGE (1 << 9)
#define ESP_INTR_FLAG_IRAM (1 << 10)
#define ESP_INTR_FLAG_LOWMED (7 << 1)

/* It ends the program with status 1. */
void esp_restart(void) __attribute__((noreturn));

void esp_rom_delay_us(uint32_t us);
#define ets_delay_us esp_rom_delay_us
#define esp_rom_printf printf
#define ets_printf printf

/* ---- Timers. Their callbacks run as interrupt handlers do. ---- */

typedef struct esp_timer *esp_timer_handle_t;
typedef void (*esp_timer_cb_t)(void *arg);
typedef enum { ESP_TIMER_TASK, ESP_TIMER_ISR } esp_timer_dispatch_t;

typedef struct {
    esp_timer_cb_t callback;
    void *arg;
    esp_timer_dispatch_t dispatch_method;
    const char *name;
    bool skip_unhandled_events;
} esp_timer_create_args_t;

int64_t esp_timer_get_time(void);
esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *timer);
esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us);
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period_us);
esp_err_t esp_timer_stop(esp_timer_handle_t timer);
esp_err_t esp_timer_delete(esp_timer_handle_t timer);

/* ---- Memory, which is all of one kind ---- */

#define MALLOC_CAP_32BIT (1 << 1)
#define MALLOC_CAP_8BIT (1 << 2)
#define MALLOC_CAP_DMA (1 << 3)
#define MALLOC_CAP_SPIRAM (1 << 10)
#define MALLOC_CAP_INTERNAL (1 << 11)
#define MALLOC_CAP_DEFAULT (1 << 12)
#define heap_caps_malloc(bytes, caps) malloc(bytes)
#define heap_caps_calloc(count, bytes, caps) calloc(count, bytes)
#define heap_caps_free free

LL_END_DECLS

#endif
