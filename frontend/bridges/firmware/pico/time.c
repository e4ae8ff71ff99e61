/* The Pico SDK's time, alarms and console. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <pico/stdlib.h>
#include <stdarg.h>

enum { ALARMS_MOST = 16 };

void panic(const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format ? format : "", arguments);
    va_end(arguments);
    (void)mcu();
    mcu_fail(LL_RIG_FAILED, "panic: %s", text);
}

bool stdio_init_all(void) {
    mcu_call();
    return true;
}

int getchar_timeout_us(uint32_t timeout_us) {
    const int byte = mcu_serial_read(true);
    sleep_us(byte < 0 ? timeout_us : 0);
    return byte < 0 ? PICO_ERROR_TIMEOUT : byte;
}

static uint64_t clocks_of(uint64_t us) {
    return mcu_least(us, MCU_NEVER / 2 / LL_CLOCKS_PER_US) * LL_CLOCKS_PER_US;
}

uint64_t time_us_64(void) {
    return mcu_call() / LL_CLOCKS_PER_US;
}

void sleep_until(absolute_time_t time) {
    mcu_call();
    mcu_wait_until(clocks_of(time));
}

void sleep_us(uint64_t us) {
    mcu_wait(us > 0 ? clocks_of(us) : 1);
}

void sleep_ms(uint32_t ms) {
    sleep_us((uint64_t)ms * 1000);
}

void tight_loop_contents(void) {
    mcu_call();
}

void ll_pico_sleep(void) {
    mcu_sleep_until(MCU_NEVER);
}

systick_hw_t *ll_pico_systick(void) {
    enum { ENABLED = 1, PROCESSOR_CLOCK = 4, PROCESSOR_MHZ = 125, COUNTER_MASK = 0xFFFFFF };
    static systick_hw_t systick;
    mcu_wait(1);
    const uint64_t counts =
        mcu_now() * (systick.csr & PROCESSOR_CLOCK ? PROCESSOR_MHZ : 1) / LL_CLOCKS_PER_US;
    const uint32_t reload = systick.rvr & COUNTER_MASK;
    systick.cvr = systick.csr & ENABLED ? reload - (uint32_t)(counts % (reload + 1)) : systick.cvr;
    return &systick;
}

/* ---- Alarms ---- */

typedef struct pico_alarm {
    mcu_interrupt interrupt;
    alarm_id_t id; /* 0 if it is free */
    uint64_t clock;
    alarm_callback_t callback;
    void *user_data;
} pico_alarm;

static pico_alarm alarms[ALARMS_MOST];

static void ring(void *user) {
    pico_alarm *alarm = user;
    const alarm_id_t id = alarm->id;
    const int64_t next_us = alarm->callback(id, alarm->user_data);
    if (alarm->id != id) {
        return;
    }
    if (next_us == 0) {
        alarm->id = 0;
        return;
    }
    alarm->clock = next_us > 0 ? mcu_now() + clocks_of((uint64_t)next_us)
                               : alarm->clock + clocks_of(0 - (uint64_t)next_us);
    mcu_set_timer(&alarm->interrupt, alarm->clock, 0);
}

alarm_id_t add_alarm_in_us(uint64_t us, alarm_callback_t callback, void *user_data,
                           bool fires_late) {
    static alarm_id_t last_id;
    const uint64_t now = mcu_call();
    if (us == 0 && !fires_late) {
        return 0;
    }
    for (pico_alarm *alarm = alarms; alarm < alarms + ALARMS_MOST; alarm++) {
        if (alarm->id == 0) {
            mcu_forget(&alarm->interrupt);
            *alarm =
                (pico_alarm){{ring, alarm}, ++last_id, now + clocks_of(us), callback, user_data};
            mcu_set_timer(&alarm->interrupt, alarm->clock, 0);
            return alarm->id;
        }
    }
    return PICO_ERROR_GENERIC;
}

bool cancel_alarm(alarm_id_t id) {
    for (pico_alarm *alarm = alarms; id > 0 && alarm < alarms + ALARMS_MOST; alarm++) {
        if (alarm->id == id) {
            mcu_forget(&alarm->interrupt);
            alarm->id = 0;
            return true;
        }
    }
    return false;
}

static int64_t repeat(alarm_id_t id, void *user_data) {
    (void)id;
    repeating_timer_t *timer = user_data;
    return timer->callback(timer) ? timer->delay_us : 0;
}

bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void *user_data,
                            repeating_timer_t *timer) {
    *timer = (repeating_timer_t){delay_us != 0 ? delay_us : 1, 0, callback, user_data};
    const uint64_t us = delay_us < 0 ? 0 - (uint64_t)delay_us : (uint64_t)delay_us;
    timer->alarm_id = add_alarm_in_us(us, repeat, timer, true);
    return timer->alarm_id > 0;
}
