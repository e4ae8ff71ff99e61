/* Setting a live board up and seeing it through: the side of it that `exec` and `serve` use. */
#ifndef LIVE_HOST_H
#define LIVE_HOST_H

#include "frontend/live/live.h"
#include "frontend/run/session.h"

/* How long a route may sleep before it calls live_keep_going() again. */
enum { LIVE_PERIOD_MS = 10 };

/* Lets a driver at the board until there is no more to do, and gives an exit status. If it
 * cannot start, it sets `error` and gives the status negated; then no files are written. */
typedef int live_route(live *board, const cli_arguments *arguments, io_error *error);

/* Builds the board that the flags describe, runs the route (beside the window, if that was asked
 * for), and ends with the files and the report. The route's status wins unless it is 0. */
int live_host(const cli_arguments *arguments, live_route *route);

/* Whether `-o -` was given. Whatever else was meant for there must then go to standard error. */
bool live_takes_standard_output(const cli_arguments *arguments);

extern const cli_option live_options[];

/* The option groups that follow a command's own. */
#define LIVE_GROUPS                                                                              \
    {"Time", live_options}, {"Board", session_board_options}, {"Signal", session_input_options}, \
        {"Files", session_output_options}, {                                                     \
        "Report", session_report_options                                                         \
    }

/* ---- The board alone ---- */

typedef struct live_settings {
    bool deterministic;
    uint64_t step_clocks; /* before each transfer */
    bool quiet;
    run_session *session; /* that the runner belongs to, or NULL */
} live_settings;

/* Wall-clock time begins with the first live_lock(). The runner must outlast the board. */
live *live_new(runner *run, const live_settings *settings);
void live_free(live *self);

/* Brings the board up to the present. False once it cannot go on: an input is broken, an output
 * cannot be written or live_end() has been called. */
bool live_keep_going(live *self);
void live_end(live *self);

/* Whether an input broke, and how. */
bool live_is_broken(const live *self, io_error *error);

/* Whether anybody has locked the board and let it go again. */
bool live_has_begun(const live *self);

/* How much wall-clock time the board missed because it could not keep up. */
uint64_t live_missed_ns(const live *self);

#endif
