/* Setting a live board up and seeing it through: the side of it that commands use. */
#ifndef CLI_HOST_H
#define CLI_HOST_H

#include "frontend/bridges/live/live.h"
#include "frontend/engine/rig/session.h"

/* Lets a driver at the board until there is no more to do, and gives an exit status. If it
 * cannot start, it sets `error` and gives the status negated; then no files are written. */
typedef int live_route(live *board, const flag_set *arguments, io_error *error);

/* Builds the board that the flags describe, runs the route (beside the window, if that was asked
 * for), and ends with the files and the report. The route's status wins unless it is 0. */
int live_host(const flag_set *arguments, live_route *route);

/* The same, for a route with more to ask. */
typedef struct live_plan {
    void *user;
    FILE *messages; /* in place of standard error, or NULL */
    /* Slow work, after the flags have proved good and before the board's time begins; or NULL.
     * Anything but 0 ends the command, as a route's negated status does. */
    int (*prepare)(void *user, ll_rig *rig, io_error *error);
    int (*run)(void *user, live *board, io_error *error);
} live_plan;

int live_host_plan(const flag_set *arguments, const live_plan *plan);

/* Whether `-o -` was given. Whatever else was meant for there must then go to standard error. */
bool live_takes_standard_output(const flag_set *arguments);

extern const flag_spec live_options[];

/* The option groups that follow a command's own. */
/* clang-format off */
#define LIVE_GROUPS SESSION_LIVE_GROUPS, {"Window", live_options}
/* clang-format on */

#endif
