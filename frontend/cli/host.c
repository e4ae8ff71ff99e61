#include "frontend/cli/host.h"

#include "frontend/cli/command.h"
#include "frontend/platform/path.h"

#include <poll.h>
#include <pthread.h>
#include <string.h>

enum { STEP_US = 1000 };

const flag_spec live_options[] = {
    {.name = "view", .help = "show the chip in the window meanwhile"},
    {0},
};

bool live_takes_standard_output(const flag_set *arguments) {
    if (io_is_dash(flag_text(arguments, "report", ""))) {
        return true;
    }
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(arguments, "output", i)); i++) {
        if (io_is_dash(value->text)) {
            return true;
        }
    }
    return false;
}

typedef struct hosting {
    live *board;
    const flag_set *arguments;
    const live_plan *plan;
    int status; /* as the route gives it */
    io_error error;
} hosting;

static void run_route(hosting *self) {
    if (live_keep_going(self->board)) {
        self->status = self->plan->run(self->plan->user, self->board, &self->error);
    }
    live_keep_going(self->board); /* the files reach to the present */
    live_end(self->board);
}

#if LINELOCK_HAVE_SDL2
#include "frontend/window/view.h"

/* The window locks the board first, so that it sees the driver's first transfers. */
static void *run_route_behind_window(void *user) {
    hosting *self = user;
    while (!live_has_begun(self->board) && !live_has_ended(self->board)) {
        poll(NULL, 0, LIVE_PERIOD_MS);
    }
    run_route(self);
    return NULL;
}

/* SDL wants the main thread. Closing the window leaves the driver running. */
static bool run_with_window(hosting *self, io_error *error) {
    pthread_t thread;
    const int failure = pthread_create(&thread, NULL, run_route_behind_window, self);
    if (failure) {
        return io_fail(error, "cannot start a thread: %s", strerror(failure));
    }
    const bool shown = view_live(self->board, self->arguments->command, error);
    if (shown) {
        live_keep_going(self->board);
    } else {
        live_end(self->board);
    }
    pthread_join(thread, NULL);
    return shown;
}
#else
static bool run_with_window(hosting *self, io_error *error) {
    (void)self;
    return io_fail(error, "--view: this build has no window; install libsdl2-dev and "
                          "libsdl2-ttf-dev, and build again");
}
#endif

static bool run(hosting *self, io_error *error) {
    if (!flag_given(self->arguments, "view")) {
        run_route(self);
    } else if (!run_with_window(self, error)) {
        return false;
    }
    if (live_missed_ns(self->board) > 0) {
        live_note(self->board, "the chip could not keep up with the wall clock, and missed %.1f s",
                  (double)live_missed_ns(self->board) / 1e9);
    }
    return true;
}

static live *bring_to_life(ll_rig *rig, const flag_set *arguments, FILE *messages) {
    const live_settings settings = {
        .deterministic = flag_given(arguments, "deterministic") || flag_given(arguments, "step-us"),
        .quiet = flag_given(arguments, "quiet"),
        .step_clocks = (uint64_t)flag_number(arguments, "step-us", STEP_US) * LL_CLOCKS_PER_US,
        .messages = messages,
    };
    if (settings.deterministic) {
        rig_set_step(rig, settings.step_clocks);
    }
    return live_new(rig, &settings);
}

int live_host_plan(const flag_set *arguments, const live_plan *plan) {
    io_error error;
    FILE *messages = plan->messages ? plan->messages : stderr;
    ll_rig *rig = rig_open(arguments, (session_console){stdout, messages}, &error);
    if (!rig) {
        return (int)cli_report(&error);
    }
    const int unprepared = plan->prepare ? plan->prepare(plan->user, rig, &error) : 0;
    if (unprepared) {
        ll_rig_discard(rig);
        cli_report(&error);
        return -unprepared;
    }
    hosting self = {bring_to_life(rig, arguments, messages), arguments, plan};
    const bool ran = run(&self, &error);
    live_free(self.board);

    if (!ran || self.status < 0) {
        ll_rig_discard(rig);
        cli_report(ran ? &self.error : &error);
        return ran ? -self.status : STATUS_BAD_INPUT;
    }
    io_status status = rig_close(rig, &error);
    if (status == STATUS_BAD_INPUT) {
        status = cli_report(&error);
    }
    return self.status != STATUS_OK ? self.status : (int)status;
}

typedef struct plain_route {
    live_route *route;
    const flag_set *arguments;
} plain_route;

static int run_plain_route(void *user, live *board, io_error *error) {
    const plain_route *self = user;
    return self->route(board, self->arguments, error);
}

int live_host(const flag_set *arguments, live_route *route) {
    plain_route plain = {route, arguments};
    return live_host_plan(arguments, &(live_plan){.user = &plain, .run = run_plain_route});
}
