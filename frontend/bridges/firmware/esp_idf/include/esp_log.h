/* ESP-IDF's log, on standard output. */
#ifndef LINELOCK_ESP_LOG_H
#define LINELOCK_ESP_LOG_H

#include <esp_system.h>

LL_BEGIN_DECLS

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE,
} esp_log_level_t;

/* The tag "*" stands for all. The level is ESP_LOG_INFO until it is set. */
void esp_log_level_set(const char *tag, esp_log_level_t level);
uint32_t esp_log_timestamp(void);
void ll_esp_log(esp_log_level_t level, const char *tag, const char *format, ...);
void ll_esp_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count);

#define ESP_LOG_LEVEL ll_esp_log
#define ESP_LOGE(...) ll_esp_log(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) ll_esp_log(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) ll_esp_log(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) ll_esp_log(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) ll_esp_log(ESP_LOG_VERBOSE, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_EARLY_LOGD ESP_LOGD
#define ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, level) \
    ll_esp_log_bytes(level, tag, bytes, count)
#define ESP_LOG_BUFFER_HEXDUMP ESP_LOG_BUFFER_HEX_LEVEL
#define ESP_LOG_BUFFER_HEX(tag, bytes, count) ll_esp_log_bytes(ESP_LOG_INFO, tag, bytes, count)

LL_END_DECLS

#endif
