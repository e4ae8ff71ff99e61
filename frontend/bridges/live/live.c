#include "frontend/bridges/live/live.h"

#include "frontend/base/memory.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS (1000 * NS_PER_US)

/* Less than this is not worth a sleep: the answer takes about as long to reach the driver. */
static const int64_t lead_ignored_ns = 200 * NS_PER_US;
/* No answer is held back for longer than the time-out that Linux gives a USB control transfer. */
static const int64_t lead_most_ns = 2000 * NS_PER_MS;
/* After a longer hold-up, such as a suspend, the board does not try to make the time good. */
static const int64_t lag_most_ns = 1000 * NS_PER_MS;

struct live {
    pthread_mutex_t mutex;
    ll_rig *rig;
    live_settings settings;
    atomic_bool begun, ended;
    int64_t origin_ns; /* the wall clock's time at the board's clock 0 */
    uint64_t missed_ns;
};

live *live_new(ll_rig *rig, const live_settings *settings) {
    live *self = io_alloc(1, sizeof *self);
    pthread_mutex_init(&self->mutex, NULL);
    self->rig = rig;
    self->settings = *settings;
    return self;
}

void live_free(live *self) {
    pthread_mutex_destroy(&self->mutex);
    free(self);
}

ll_rig *live_rig(const live *self) {
    return self->rig;
}

ll_board *live_board(const live *self) {
    return ll_rig_board(self->rig);
}

runner *live_runner(const live *self) {
    return rig_runner(self->rig);
}

bool live_is_deterministic(const live *self) {
    return self->settings.deterministic;
}

static void say(const live *self, const char *format, va_list arguments) {
    char text[sizeof(io_error)];
    vsnprintf(text, sizeof text, format, arguments);
    io_print_note(self->settings.messages ? self->settings.messages : stderr, text);
}

void live_note(const live *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!self->settings.quiet) {
        say(self, format, arguments);
    }
    va_end(arguments);
}

void live_warn(const live *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(self, format, arguments);
    va_end(arguments);
}

/* ---- Time ---- */

int64_t live_wall_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

static int64_t board_ns(const live *self) {
    const uint64_t clock = ll_board_clock(live_board(self));
    return (int64_t)(clock / LL_CLOCKS_PER_US) * NS_PER_US;
}

int64_t live_wall_ns_at(const live *self, uint64_t clock) {
    return self->origin_ns + (int64_t)(clock / LL_CLOCKS_PER_US) * NS_PER_US +
           (int64_t)(clock % LL_CLOCKS_PER_US) * NS_PER_US / LL_CLOCKS_PER_US;
}

static int64_t lead_ns(const live *self) {
    return self->origin_ns + board_ns(self) - live_wall_ns();
}

void live_advance(live *self, uint64_t clocks) {
    ll_rig_run(self->rig, clocks);
    if (!ll_rig_ok(self->rig)) {
        live_end(self);
    }
}

static void catch_up(live *self) {
    int64_t lag_ns = -lead_ns(self);
    if (lag_ns > lag_most_ns) {
        self->missed_ns += (uint64_t)(lag_ns - LIVE_PERIOD_MS * NS_PER_MS);
        self->origin_ns += lag_ns - LIVE_PERIOD_MS * NS_PER_MS;
        lag_ns = LIVE_PERIOD_MS * NS_PER_MS;
    }
    if (lag_ns > 0) {
        live_advance(self, (uint64_t)(lag_ns / NS_PER_US) * LL_CLOCKS_PER_US);
    }
}

uint64_t live_lead_ns(live *self) {
    const int64_t ahead_ns = self->settings.deterministic ? 0 : lead_ns(self);
    if (ahead_ns > lead_most_ns) {
        self->origin_ns -= ahead_ns - lead_most_ns;
        return (uint64_t)lead_most_ns;
    }
    return ahead_ns > lead_ignored_ns ? (uint64_t)ahead_ns : 0;
}

uint64_t live_missed_ns(const live *self) {
    return self->missed_ns;
}

/* ---- Sharing ---- */

ll_board *live_lock(live *self) {
    pthread_mutex_lock(&self->mutex);
    if (!self->begun) {
        self->origin_ns = live_wall_ns() - board_ns(self);
        live_advance(self, 0);
    } else if (!self->settings.deterministic) {
        catch_up(self);
    }
    return live_board(self);
}

void live_unlock(live *self) {
    self->begun = true;
    pthread_mutex_unlock(&self->mutex);
}

bool live_keep_going(live *self) {
    live_lock(self);
    if (!ll_rig_ok(self->rig)) {
        live_end(self);
    }
    live_unlock(self);
    return !self->ended;
}

void live_end(live *self) {
    self->ended = true;
}

bool live_has_begun(const live *self) {
    return self->begun;
}

bool live_has_ended(const live *self) {
    return self->ended;
}

/* ---- Pins and the bus ---- */

void live_set_pins(live *self, ll_pins in) {
    if (self->settings.deterministic) {
        live_advance(self, self->settings.step_clocks);
    } else if (lead_ns(self) > 0) {
        self->origin_ns = live_wall_ns() - board_ns(self);
    }
    ll_rig_set_pins(self->rig, in);
}

ll_result live_i2c_message(live *self, uint8_t address, ll_direction direction, uint8_t *bytes,
                           size_t count) {
    if (direction == LL_I2C_READ) {
        memset(bytes, 0xFF, count);
    }
    if (!ll_rig_start(self->rig, address, direction)) {
        return LL_NACK_ADDRESS;
    }
    for (size_t i = 0; i < count; i++) {
        if (direction == LL_I2C_READ) {
            bytes[i] = ll_rig_receive(self->rig, i + 1 < count);
        } else if (!ll_rig_send(self->rig, bytes[i])) {
            return LL_NACK_DATA;
        }
    }
    return LL_OK;
}
