/* Time and interrupts. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <stdlib.h>

mcu_hooks mcu_kit;

static uint64_t now;         /* the board may be behind it, or ahead after a transfer */
static uint64_t quiet_until; /* nothing that is watched can change before this clock */
static volatile uint64_t activity;
static mcu_interrupt *interrupts;
static bool are_disabled, in_interrupt, was_woken;

uint64_t mcu_activity(void) {
    return activity;
}

uint64_t mcu_now(void) {
    const uint64_t board = ll_board_clock(mcu()->board);
    now = board > now ? board : now;
    return now;
}

void mcu_sync(void) {
    const mcu_machine *machine = mcu();
    ll_rig_run(machine->rig, mcu_now() - ll_board_clock(machine->board));
    quiet_until = 0;
    if (!machine->has_ended && !ll_rig_ok(machine->rig)) {
        exit(LL_RIG_ERROR); /* the reason is printed as the rig finishes */
    }
}

/* ---- Interrupts ---- */

static void list(mcu_interrupt *interrupt) {
    if (!interrupt->is_listed) {
        interrupt->is_listed = true;
        interrupt->next = interrupts;
        interrupts = interrupt;
    }
}

void mcu_forget(mcu_interrupt *interrupt) {
    for (mcu_interrupt **link = &interrupts; *link; link = &(*link)->next) {
        if (*link == interrupt) {
            *link = interrupt->next;
            break;
        }
    }
    interrupt->is_listed = interrupt->is_pending = false;
    interrupt->due_clock = 0;
}

void mcu_raise(mcu_interrupt *interrupt) {
    list(interrupt);
    interrupt->is_pending = true;
}

void mcu_set_timer(mcu_interrupt *interrupt, uint64_t due_clock, uint64_t period_clocks) {
    list(interrupt);
    interrupt->due_clock = due_clock;
    interrupt->period_clocks = period_clocks;
}

bool mcu_enable_interrupts(bool enabled) {
    const bool were_enabled = !are_disabled;
    are_disabled = !enabled;
    if (enabled && !were_enabled) {
        mcu_wait(0);
    }
    return were_enabled;
}

bool mcu_in_interrupt(void) {
    return in_interrupt;
}

void mcu_wake(void) {
    was_woken = true;
}

/* Gives the time at which the next one is due. */
static uint64_t run_timers(void) {
    uint64_t next = MCU_NEVER;
    for (mcu_interrupt *each = interrupts; each; each = each->next) {
        if (each->due_clock != 0 && each->due_clock <= now) {
            const uint64_t period = each->period_clocks;
            each->is_pending = true;
            each->due_clock = period != 0 ? now + period - (now - each->due_clock) % period : 0;
        }
        next = each->due_clock != 0 ? mcu_least(next, each->due_clock) : next;
    }
    return next;
}

/* Takes one interrupt, which then goes to the end of the list so that it cannot starve the rest.
 * Handlers do not nest. */
static bool take_interrupt(void) {
    const bool only_wakes = are_disabled || in_interrupt;
    mcu_interrupt **link = &interrupts;
    while (*link &&
           (!(*link)->is_pending || (*link)->is_masked || (only_wakes && (*link)->handler))) {
        link = &(*link)->next;
    }
    mcu_interrupt *taken = *link;
    if (!taken) {
        return false;
    }
    *link = taken->next;
    while (*link) {
        link = &(*link)->next;
    }
    *link = taken;
    taken->next = NULL;
    taken->is_pending = false;
    if (taken->handler) {
        in_interrupt = true;
        mcu_call();
        taken->handler(taken->user);
        in_interrupt = false;
    }
    return true;
}

/* ---- Passing time ---- */

static void look_at_board(void) {
    if (mcu_now() < quiet_until) {
        return;
    }
    const uint64_t pin_clocks = mcu_sample_pins();
    const uint64_t kit_clocks = mcu_kit.quiet_clocks ? mcu_kit.quiet_clocks() : MCU_NEVER;
    const uint64_t clocks = mcu_least(pin_clocks, kit_clocks);
    quiet_until = clocks == MCU_NEVER ? MCU_NEVER : mcu_now() + (clocks > 0 ? clocks : 1);
}

/* Gives false if it was woken. */
static bool take_step(uint64_t until) {
    const mcu_machine *machine = mcu();
    if (mcu_kit.settle) {
        mcu_kit.settle();
    }
    look_at_board();
    const uint64_t timer_clock = run_timers();
    if (mcu_now() >= machine->limit_clock) {
        mcu_reach_limit();
    }
    if (take_interrupt() ||
        (mcu_kit.switch_task && !in_interrupt && !are_disabled && mcu_kit.switch_task())) {
        return false;
    }
    if (was_woken) {
        was_woken = false;
        return false;
    }
    if (until > now) {
        now =
            mcu_least(mcu_least(until, machine->limit_clock), mcu_least(timer_clock, quiet_until));
    }
    return true;
}

/* A storm of interrupts lets the firmware on after this many, so that it can end the storm. */
enum { LATE_INTERRUPTS_MOST = 16 };

static void pass_time(uint64_t until, bool sleeps) {
    activity++;
    if (mcu()->has_ended) {
        now = until != MCU_NEVER && until > now ? until : now;
        return;
    }
    for (unsigned late = 0; late < LATE_INTERRUPTS_MOST;) {
        const bool was_due = mcu_now() >= until;
        const bool was_quiet = take_step(until);
        if (was_due && was_quiet) {
            break;
        }
        late += was_due;
        until = sleeps && !was_quiet ? 0 : until;
    }
    activity++;
}

void mcu_wait_until(uint64_t clock) {
    pass_time(clock, false);
}

void mcu_sleep_until(uint64_t clock) {
    pass_time(clock, true);
}

void mcu_wait(uint64_t clocks) {
    pass_time(mcu_now() + mcu_least(clocks, MCU_NEVER / 2), false);
}

uint64_t mcu_call(void) {
    mcu_wait(mcu()->call_clocks);
    return now;
}
