/* The report of a run, for people or as JSON. */
#ifndef ENGINE_REPORT_REPORT_H
#define ENGINE_REPORT_REPORT_H

#include "frontend/base/json_writer.h"
#include "frontend/base/memory.h"
#include "frontend/engine/report/summary.h"
#include "frontend/engine/runner/runner.h"
#include "frontend/formats/output/output.h"

#include <stdio.h>

typedef struct report_file {
    char *path;
    output_summary summary;
} report_file;

typedef struct run_report {
    runner *run;
    board_summary *summary;
    bool as_json;
    bool with_assumptions;       /* in the report for people */
    bool diagnostics_were_shown; /* as they came, so it leaves out their texts */
    uint64_t read_count;
    io_buffer first_reads; /* for people */
    json_writer all_reads; /* as JSON, in a temporary file */
    IO_ARRAY(report_file) files;
} run_report;

/* Begins to gather, before the runner runs. */
run_report *report_start(runner *run, bool as_json, io_error *error);
void report_free(run_report *report); /* takes NULL */

void report_add_file(run_report *report, const char *path, const output_summary *summary);

void report_print_text(const run_report *report, FILE *stream);
bool report_print_json(const run_report *report, FILE *stream, io_error *error);

/* ---- Parts that `linelock test` shares ---- */

/* The assumptions that a run's chips depended on, each once, from index 0; then NULL. */
const ll_assumption *report_assumption(const runner *run, size_t index);
/* Adds "passed", "expectations", "failures", "diagnostics" and "assumptions". */
void report_add_results(cJSON *json, const runner *run);

/* ---- Between report.c and report_json.c ---- */

void report_spool_read(run_report *report, const run_read *read);
/* "floating", "bt656", "discrete-syncs" or "16-bit". */
const char *report_port_name(const channel_summary *channel, const ll_status *status);
const vec_input *report_input(const run_report *report, const channel_summary *channel,
                              const ll_status *status);
/* "unscaled", "scaled" or "null". */
const char *report_sequence_name(ll_content content);

#endif
