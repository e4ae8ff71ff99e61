/* What the commands that run a board share: its flags, output files, log and report.
 *
 *     run_session *session = session_open(arguments, vector_path, SESSION_LIVE, &error);
 *     while (... && session_ok(session, &error))
 *         runner_run(session_runner(session), clocks, &error);
 *     return session_finish(session);
 */
#ifndef ENGINE_RIG_SESSION_H
#define ENGINE_RIG_SESSION_H

#include "frontend/base/flags.h"
#include "frontend/engine/runner/runner.h"

#include <stdio.h>

/* Groups for a cli_command. It may leave any of them out. */
extern const flag_spec session_board_options[];  /* --name, which is first; --chip --set ... */
extern const flag_spec session_input_options[];  /* --standard --picture --vbi --composite ... */
extern const flag_spec session_script_options[]; /* --write --fault --frames ... */
extern const flag_spec session_output_options[]; /* -o --channel --save --save-vector */
extern const flag_spec session_report_options[]; /* --json --log --strict --quiet ... */

typedef enum session_style {
    /* Flags stand for a vector that sets the chip up, waits for lock and records some frames. */
    SESSION_SCRIPTED,
    /* Another program drives the chip. Flags stand for a vector with no steps but those asked for.
     * Diagnostics are printed as they come, and the report goes to standard error. */
    SESSION_LIVE,
} session_style;

/* Where a session prints. With {0} it prints nothing. */
typedef struct session_console {
    FILE *results;  /* a scripted run's report and log, unless a file takes standard output */
    FILE *messages; /* everything else */
} session_console;

typedef struct run_session run_session;

/* `vector_path` is NULL to go by the flags alone. `arguments` must outlast the session. */
run_session *session_open(const flag_set *arguments, const char *vector_path, session_style style,
                          session_console console, io_error *error);

runner *session_runner(const run_session *session);
vec_file *session_file(const run_session *session);                /* for vec_parse_input() */
struct run_recorder *session_recorder(const run_session *session); /* NULL without --save-vector */

/* As ll_i2c_configure(), and so that --save-vector knows. */
ll_result session_configure_bus(run_session *session, uint32_t rate_hz, bool waits_for_stretch);

/* Runs the vector to its end, with a progress line. */
bool session_run(run_session *session, io_error *error);

/* False once an output cannot be written. Cheap. */
bool session_ok(run_session *session, io_error *error);

/* Reviews the run, completes the files, prints the report, frees the session and gives the exit
 * status. With STATUS_BAD_INPUT it sets `error`. */
io_status session_finish(run_session *session, io_error *error);
/* Frees the session and leaves no files behind. Takes NULL. */
void session_discard(run_session *session);

#endif
