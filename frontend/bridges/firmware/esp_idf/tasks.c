/* FreeRTOS's scheduler, on one thread so that runs repeat.
 *
 * The task with the highest priority runs when another blocks, and takes over as soon as it is
 * unblocked. At each tick, every task that can run gets a turn whatever its priority, since an
 * ESP32 has a second core to give it. */
#include "frontend/bridges/firmware/esp_idf/esp_idf.h"

#include <ucontext.h>

/* A PC's C library needs far more stack than firmware asks for. The margin is for spin.c, which
 * looks above the stack pointer. */
enum { STACK_BYTES = 1 << 20, STACK_MARGIN_BYTES = 1024, MAIN_PRIORITY = 1 };

typedef struct ll_task {
    ucontext_t context;
    void *stack;
    TaskFunction_t function;
    void *parameter;
    char name[32];
    UBaseType_t priority;
    uint32_t notifications;
    bool is_blocked, is_suspended, is_new;
    bool (*is_met)(const void *subject);
    const void *subject;
    uint64_t wake_clock;
    struct ll_task *next; /* in a ring */
} task;

static task main_task = {.name = "main", .priority = MAIN_PRIORITY, .next = &main_task};
static task *current = &main_task;
static task *deleted; /* by itself, so its stack could not be freed then */
static bool is_idle;
static uint64_t turn_end_clock;

uint64_t task_tick_clocks(TickType_t ticks) {
    return ticks == portMAX_DELAY ? MCU_NEVER
                                  : ticks * (uint64_t)(LL_CLOCK_HZ / ll_freertos_tick_hz);
}

uint64_t task_tick_clock(TickType_t ticks) {
    const uint64_t now = mcu_now();
    return ticks == portMAX_DELAY ? MCU_NEVER
                                  : now - now % task_tick_clocks(1) + task_tick_clocks(ticks);
}

static bool can_run(const task *each) {
    return !each->is_suspended && (!each->is_blocked || mcu_now() >= each->wake_clock ||
                                   (each->is_met && each->is_met(each->subject)));
}

/* Of equals, the first after the current one. With `only_woken`, among those just unblocked. */
static task *most_urgent(bool only_woken) {
    task *best = NULL, *each = current->next;
    do {
        if (can_run(each) && (!only_woken || each->is_blocked || each->is_new) &&
            (!best || each->priority > best->priority)) {
            best = each;
        }
        each = each->next;
    } while (each != current->next);
    return best;
}

/* Time must stop for the scheduler when a task's wait ends. */
static void set_alarm(bool at_next_tick) {
    static mcu_interrupt alarm;
    uint64_t due = at_next_tick ? task_tick_clock(1) : MCU_NEVER;
    const task *each = current->next;
    do {
        due = each->is_blocked && each->wake_clock > mcu_now() ? mcu_least(due, each->wake_clock)
                                                               : due;
        each = each->next;
    } while (each != current->next);
    mcu_set_timer(&alarm, due == MCU_NEVER ? 0 : due, 0);
}

static void switch_to(task *next) {
    task *previous = current;
    current = next;
    next->is_blocked = next->is_new = false;
    turn_end_clock = task_tick_clock(1);
    set_alarm(next->next != next);
    if (next != previous) {
        swapcontext(&previous->context, &next->context);
    }
}

static void run_another(void) {
    task *next;
    is_idle = true;
    while (!(next = most_urgent(false))) {
        set_alarm(false);
        mcu_sleep_until(MCU_NEVER);
    }
    is_idle = false;
    switch_to(next);
}

static bool preempt(void) {
    if (is_idle || current->next == current) {
        return false;
    }
    task *next = most_urgent(true);
    if (!next || next->priority <= current->priority) {
        if (mcu_now() < turn_end_clock) {
            return false;
        }
        for (next = current->next; next != current && !can_run(next);) {
            next = next->next;
        }
    }
    const bool is_other = next != current;
    switch_to(next);
    return is_other;
}

static void explain(FILE *to) {
    const task *each = current->next;
    do {
        if (each->is_blocked && each->wake_clock == MCU_NEVER) {
            fprintf(to, "  Task \"%s\" is waiting, with no time-out.\n", each->name);
        }
        each = each->next;
    } while (each != current->next);
}

bool task_block(bool (*is_met)(const void *subject), const void *subject, uint64_t until) {
    while (!(is_met && is_met(subject))) {
        if (mcu_now() >= until) {
            return false;
        }
        if (mcu_in_interrupt()) {
            mcu_fail(LL_RIG_FAILED, "an interrupt handler made a call that blocks");
        }
        mcu_kit.explain = explain;
        current->is_blocked = true;
        current->is_met = is_met;
        current->subject = subject;
        current->wake_clock = until;
        run_another();
    }
    return true;
}

/* ---- Tasks ---- */

static void begin_task(void) {
    current->function(current->parameter);
    mcu_fail(LL_RIG_FAILED, "task \"%s\" returned; a task must end with vTaskDelete(NULL)",
             current->name);
}

BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_bytes,
                       void *parameter, UBaseType_t priority, TaskHandle_t *handle) {
    task *added = mcu_alloc(1, sizeof *added);
    *added = (task){.function = function,
                    .parameter = parameter,
                    .priority = priority,
                    .is_new = true,
                    .next = current->next};
    snprintf(added->name, sizeof added->name, "%s", name ? name : "");
    added->stack = mcu_alloc(1, (size_t)stack_bytes + STACK_BYTES + STACK_MARGIN_BYTES);
    getcontext(&added->context);
    added->context.uc_stack.ss_sp = added->stack;
    added->context.uc_stack.ss_size = (size_t)stack_bytes + STACK_BYTES;
    makecontext(&added->context, begin_task, 0);
    if (handle) {
        *handle = added;
    }
    current->next = added;
    turn_end_clock = task_tick_clock(1);
    set_alarm(true);
    mcu_kit.switch_task = preempt;
    mcu_call();
    return pdPASS;
}

static void free_task(task *gone) {
    if (gone && gone != &main_task) {
        free(gone->stack);
        free(gone);
    }
}

void vTaskDelete(TaskHandle_t handle) {
    task *gone = handle ? handle : current, *before = gone;
    if (gone->next == gone) {
        exit(0);
    }
    while (before->next != gone) {
        before = before->next;
    }
    before->next = gone->next;
    if (gone != current) {
        free_task(gone);
        return;
    }
    free_task(deleted);
    deleted = gone;
    run_another();
}

void vTaskSuspend(TaskHandle_t handle) {
    (handle ? handle : current)->is_suspended = true;
    if (current->is_suspended) {
        run_another();
    }
}

void vTaskResume(TaskHandle_t handle) {
    handle->is_suspended = false;
    mcu_call();
}

TaskHandle_t xTaskGetCurrentTaskHandle(void) {
    return current;
}

/* ---- Delays ---- */

TickType_t xTaskGetTickCount(void) {
    return (TickType_t)(mcu_call() / task_tick_clocks(1));
}

void vTaskDelay(TickType_t ticks) {
    mcu_call();
    if (ticks > 0) {
        task_block(NULL, NULL, task_tick_clock(ticks));
    } else if (!mcu_in_interrupt()) {
        run_another();
    }
}

BaseType_t xTaskDelayUntil(TickType_t *previous, TickType_t ticks) {
    *previous += ticks;
    const bool waits = task_tick_clocks(*previous) > mcu_call();
    task_block(NULL, NULL, task_tick_clocks(*previous));
    return waits;
}

/* ---- Notifications and critical sections ---- */

BaseType_t xTaskNotifyGive(TaskHandle_t handle) {
    handle->notifications++;
    mcu_call();
    return pdPASS;
}

static bool is_notified(const void *subject) {
    return ((const task *)subject)->notifications > 0;
}

uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks) {
    mcu_call();
    task_block(is_notified, current, task_tick_clock(ticks));
    const uint32_t count = current->notifications;
    current->notifications = clears || count == 0 ? 0 : count - 1;
    return count;
}

void ll_freertos_critical(bool enters) {
    static unsigned depth;
    depth = enters ? depth + 1 : depth - (depth > 0);
    mcu_enable_interrupts(depth == 0);
}
