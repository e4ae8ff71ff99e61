/* ESP-IDF's macros that log a failure and leave. Those that jump set the caller's `ret`. */
#ifndef LINELOCK_ESP_CHECK_H
#define LINELOCK_ESP_CHECK_H

#include <esp_log.h>

#define LL_ESP_LEAVE_IF(code, fails, leave, tag, format, ...)                        \
    do {                                                                             \
        const esp_err_t ll_code = (code);                                            \
        if (fails) {                                                                 \
            ESP_LOGE(tag, "%s(%d): " format, __FUNCTION__, __LINE__, ##__VA_ARGS__); \
            leave;                                                                   \
        }                                                                            \
    } while (0)

/* clang-format off */
#define ESP_RETURN_ON_ERROR(call, ...) LL_ESP_LEAVE_IF(call, ll_code != ESP_OK, return ll_code, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) LL_ESP_LEAVE_IF(call, ll_code != ESP_OK, return, __VA_ARGS__)
#define ESP_GOTO_ON_ERROR(call, label, ...) LL_ESP_LEAVE_IF(call, ll_code != ESP_OK, ret = ll_code; goto label, __VA_ARGS__)
#define ESP_RETURN_ON_FALSE(test, result, ...) LL_ESP_LEAVE_IF(!(test), ll_code, return result, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_FALSE(test, ...) LL_ESP_LEAVE_IF(!(test), ll_code, return, __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(test, result, label, ...) LL_ESP_LEAVE_IF(!(test), ll_code, ret = result; goto label, __VA_ARGS__)
/* clang-format on */

#endif
