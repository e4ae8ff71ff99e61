/* What happens on a board, a line for each register write, with its meaning. */
#ifndef ENGINE_REPORT_LOG_H
#define ENGINE_REPORT_LOG_H

#include <linelock/probe.h>
#include <stdio.h>

typedef struct run_log run_log;

run_log *log_start(ll_board *board, FILE *stream, bool with_reads);
/* Adds lines of your own, after the access that is under way. */
void log_print(run_log *log, const char *text);
void log_stop(run_log *log); /* takes NULL */

#endif
