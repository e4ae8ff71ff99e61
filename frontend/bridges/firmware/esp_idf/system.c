/* ESP-IDF's errors, log and timers. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <esp_log.h>
#include <stdarg.h>
#include <string.h>

enum { UART_FIFO_BYTES = 128, LINE_BYTES = 1024, TAGS_MOST = 32, DUMP_BYTES = 16 };

const char *esp_err_to_name(esp_err_t code) {
#define NAME(name) \
    case name:     \
        return #name
    switch (code) {
        NAME(ESP_OK);
        NAME(ESP_FAIL);
        NAME(ESP_ERR_NO_MEM);
        NAME(ESP_ERR_INVALID_ARG);
        NAME(ESP_ERR_INVALID_STATE);
        NAME(ESP_ERR_INVALID_SIZE);
        NAME(ESP_ERR_NOT_FOUND);
        NAME(ESP_ERR_NOT_SUPPORTED);
        NAME(ESP_ERR_TIMEOUT);
        NAME(ESP_ERR_INVALID_RESPONSE);
        NAME(ESP_ERR_INVALID_CRC);
        NAME(ESP_ERR_INVALID_VERSION);
        NAME(ESP_ERR_NOT_FINISHED);
        NAME(ESP_ERR_NOT_ALLOWED);
    default:
        return "UNKNOWN ERROR";
    }
}

esp_err_t ll_esp_check(esp_err_t code, bool aborts, const char *file, int line, const char *text) {
    if (code != ESP_OK && aborts) {
        mcu_fail(LL_RIG_FAILED, "%s:%d: ESP_ERROR_CHECK failed with %s: %s", file, line,
                 esp_err_to_name(code), text);
    } else if (code != ESP_OK) {
        printf("%s:%d: ESP_ERROR_CHECK_WITHOUT_ABORT failed with %s: %s\n", file, line,
               esp_err_to_name(code), text);
    }
    return code;
}

void esp_restart(void) {
    mcu_fail(LL_RIG_FAILED, "the firmware restarted the processor");
}

/* ---- The log ---- */

static esp_log_level_t usual_level = ESP_LOG_INFO;
static struct {
    char tag[32];
    esp_log_level_t level;
} tags[TAGS_MOST];
static size_t tag_count;

static size_t find_tag(const char *tag) {
    size_t i = 0;
    while (i < tag_count && strncmp(tags[i].tag, tag, sizeof tags[i].tag - 1) != 0) {
        i++;
    }
    return i;
}

void esp_log_level_set(const char *tag, esp_log_level_t level) {
    const size_t i = find_tag(tag);
    if (strcmp(tag, "*") == 0) {
        usual_level = level;
        tag_count = 0;
    } else if (i < TAGS_MOST) {
        snprintf(tags[i].tag, sizeof tags[i].tag, "%s", tag);
        tags[i].level = level;
        tag_count += i == tag_count;
    }
}

uint32_t esp_log_timestamp(void) {
    return (uint32_t)(mcu_call() / MCU_CLOCKS_PER_MS);
}

void ll_esp_log(esp_log_level_t level, const char *tag, const char *format, ...) {
    const size_t i = find_tag(tag);
    if (level > (i < tag_count ? tags[i].level : usual_level) || level > ESP_LOG_VERBOSE) {
        return;
    }
    char line[LINE_BYTES];
    const int head = snprintf(line, sizeof line, "%c (%" PRIu32 ") %.64s: ", "-EWIDV"[level],
                              esp_log_timestamp(), tag);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + head, sizeof line - (size_t)head, format, arguments);
    va_end(arguments);
    const size_t length = strlen(line);
    line[length] = '\n';
    mcu_serial_write(line, length + 1, 0, UART_FIFO_BYTES);
}

void ll_esp_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count) {
    char text[3 * DUMP_BYTES + 1];
    for (size_t i = 0; i < count; i++) {
        snprintf(&text[3 * (i % DUMP_BYTES)], 4, "%02x ", ((const uint8_t *)bytes)[i]);
        if (i + 1 == count || (i + 1) % DUMP_BYTES == 0) {
            ll_esp_log(level, tag, "%s", text);
        }
    }
}

/* ---- Time ---- */

struct esp_timer {
    mcu_interrupt interrupt;
};

void esp_rom_delay_us(uint32_t us) {
    mcu_wait(us > 0 ? (uint64_t)us * LL_CLOCKS_PER_US : 1);
}

int64_t esp_timer_get_time(void) {
    return (int64_t)(mcu_call() / LL_CLOCKS_PER_US);
}

esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *timer) {
    if (!args || !args->callback || !timer) {
        return ESP_ERR_INVALID_ARG;
    }
    *timer = mcu_alloc(1, sizeof **timer);
    (*timer)->interrupt = (mcu_interrupt){args->callback, args->arg};
    return ESP_OK;
}

static esp_err_t check_timer(esp_timer_handle_t timer, bool must_run) {
    return !timer                                          ? ESP_ERR_INVALID_ARG
           : (timer->interrupt.due_clock != 0) != must_run ? ESP_ERR_INVALID_STATE
                                                           : ESP_OK;
}

static esp_err_t start_timer(esp_timer_handle_t timer, uint64_t us, bool repeats) {
    const esp_err_t error = check_timer(timer, false);
    if (error == ESP_OK) {
        const uint64_t clocks = us * LL_CLOCKS_PER_US;
        mcu_set_timer(&timer->interrupt, mcu_call() + clocks, repeats ? clocks : 0);
    }
    return error;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us) {
    return start_timer(timer, timeout_us, false);
}

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period_us) {
    return start_timer(timer, period_us, true);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer) {
    const esp_err_t error = check_timer(timer, true);
    if (error == ESP_OK) {
        mcu_forget(&timer->interrupt);
    }
    return error;
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer) {
    const esp_err_t error = check_timer(timer, false);
    if (error == ESP_OK) {
        mcu_forget(&timer->interrupt);
        free(timer);
    }
    return error;
}
