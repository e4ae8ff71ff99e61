/* A runner with what its flags put around it: output files, a log, a recorder and a report. `run`
 * and the window play a session's vector through. A rig is a session that someone else drives. */
#ifndef ENGINE_RIG_SESSION_H
#define ENGINE_RIG_SESSION_H

#include "frontend/engine/flags/tables.h"
#include "frontend/engine/runner/runner.h"

#include <stdio.h>

/* Outputs and signals are looked at about once a field. */
enum { SESSION_SLICE_CLOCKS = LL_CLOCK_HZ / 50 };

typedef enum session_style {
    /* Flags stand for a vector that sets the chip up, waits for lock and records some frames. */
    SESSION_SCRIPTED,
    /* Another program drives the chip. Flags stand for a vector with no steps but those asked for.
     * Diagnostics are printed as they come, and the report goes to standard error. */
    SESSION_LIVE,
} session_style;

/* Where a session prints. With {0} it prints nothing. */
typedef struct session_console {
    FILE *results;        /* a scripted run's report and log, unless a file takes standard output */
    FILE *messages;       /* everything else */
    bool has_diagnostics; /* someone else prints them as they come */
} session_console;

typedef struct run_session run_session;

/* `vector_path` is NULL to go by the flags alone. `arguments` must outlast the session. */
run_session *session_open(const flag_set *arguments, const char *vector_path, session_style style,
                          session_console console, io_error *error);

runner *session_runner(const run_session *session);
vec_file *session_file(const run_session *session);                /* for vec_parse_input() */
struct run_recorder *session_recorder(const run_session *session); /* NULL without --save-vector */

/* Runs the vector to its end, with a progress line. */
bool session_run(run_session *session, io_error *error);

/* False once an output cannot be written. Cheap. */
bool session_ok(run_session *session, io_error *error);

/* Reviews the run, completes the files, prints the report and gives the exit status. With
 * STATUS_BAD_INPUT it sets `error`. */
io_status session_finish(run_session *session, io_error *error);
/* Frees the session. Files that were not completed are not written. Takes NULL. */
void session_discard(run_session *session);

#endif
