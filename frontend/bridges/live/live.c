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
    runner *run;
    ll_board *board;
    live_settings settings;
    atomic_bool begun, ended;
    int64_t origin_ns; /* the wall clock's time at the board's clock 0 */
    uint64_t missed_ns;
    bool in_transfer;
    bool broken;
    io_error error;
};

live *live_new(runner *run, const live_settings *settings) {
    live *self = io_alloc(1, sizeof *self);
    pthread_mutex_init(&self->mutex, NULL);
    self->run = run;
    self->board = runner_board(run);
    self->settings = *settings;
    return self;
}

void live_free(live *self) {
    pthread_mutex_destroy(&self->mutex);
    free(self);
}

ll_board *live_board(const live *self) {
    return self->board;
}

runner *live_runner(const live *self) {
    return self->run;
}

bool live_is_deterministic(const live *self) {
    return self->settings.deterministic;
}

void live_note(const live *self, const char *format, ...) {
    char text[sizeof(io_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!self->settings.quiet) {
        io_print_note(stderr, text);
    }
}

/* ---- Time ---- */

static int64_t wall_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

static int64_t board_ns(const live *self) {
    const uint64_t clock = ll_board_clock(self->board);
    return (int64_t)(clock / LL_CLOCKS_PER_US) * NS_PER_US;
}

static int64_t lead_ns(const live *self) {
    return self->origin_ns + board_ns(self) - wall_ns();
}

void live_advance(live *self, uint64_t clocks) {
    if (self->broken) {
        ll_board_run(self->board, clocks);
    } else if (!runner_run(self->run, clocks, &self->error)) {
        self->broken = true;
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
        self->origin_ns = wall_ns() - board_ns(self);
        live_advance(self, 0);
    } else if (!self->settings.deterministic) {
        catch_up(self);
    }
    return self->board;
}

void live_unlock(live *self) {
    self->begun = true;
    pthread_mutex_unlock(&self->mutex);
}

bool live_keep_going(live *self) {
    io_error reported_at_the_end;
    live_lock(self);
    if (self->settings.session && !session_ok(self->settings.session, &reported_at_the_end)) {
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

bool live_is_broken(const live *self, io_error *error) {
    *error = self->error;
    return self->broken;
}

/* ---- The bus ---- */

bool live_i2c_start(live *self, uint8_t address, ll_direction direction) {
    if (!self->in_transfer && self->settings.deterministic) {
        live_advance(self, self->settings.step_clocks);
    }
    self->in_transfer = true;
    return ll_i2c_start(self->board, address, direction);
}

void live_i2c_stop(live *self) {
    if (self->in_transfer) {
        ll_i2c_stop(self->board);
    }
    self->in_transfer = false;
}

void live_i2c_configure(live *self, uint32_t rate_hz, bool waits_for_stretch) {
    if (self->settings.session) {
        session_configure_bus(self->settings.session, rate_hz, waits_for_stretch);
    } else {
        ll_i2c_configure(self->board, rate_hz, waits_for_stretch);
    }
}

ll_result live_i2c_message(live *self, uint8_t address, ll_direction direction, uint8_t *bytes,
                           size_t count) {
    if (direction == LL_I2C_READ) {
        memset(bytes, 0xFF, count);
    }
    if (!live_i2c_start(self, address, direction)) {
        return LL_NACK_ADDRESS;
    }
    for (size_t i = 0; i < count; i++) {
        if (direction == LL_I2C_READ) {
            bytes[i] = ll_i2c_receive(self->board, i + 1 < count);
        } else if (!ll_i2c_send(self->board, bytes[i])) {
            return LL_NACK_DATA;
        }
    }
    return LL_OK;
}
