/* linelock scale: the scaler calculator. */
#ifndef ENGINE_SCALE_SCALE_H
#define ENGINE_SCALE_SCALE_H

#include "frontend/engine/tool.h"

#include <linelock/scaler.h>

extern const flag_spec scale_flags[];
/* Its operand is the size. */
tool_function scale_tool;

/* A request, and a model's answer to it. */
typedef struct scale_job {
    const ll_model *model;
    unsigned channel;
    ll_scaler_request request;
    ll_scaler_setup setup;
} scale_job;

/* The word for a field of a sequence. */
const char *scale_field_name(ll_content content);

void scale_print_table(const scale_job *job, FILE *out);
void scale_print_json(const scale_job *job, FILE *out);

/* A vector that makes the writes, checks the fields that come of them, and records those. */
bool scale_write_vector(const scale_job *job, const char *path, io_error *error);

#endif
