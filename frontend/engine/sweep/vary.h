/* --vary: one departure from the usual board, laid over any vector or rig before it starts. */
#ifndef ENGINE_SWEEP_VARY_H
#define ENGINE_SWEEP_VARY_H

#include "frontend/base/flags.h"
#include "frontend/engine/runner/runner.h"

#define VARY_DELAY "delay-clocks"

/* clang-format off */
#define VARY_FLAG \
    {"vary", 0, FLAG_TEXT, "CHANGE", \
     "repeat one run of a sweep: PARAMETER=N, " VARY_DELAY "=N or FAULT[,KEY=N]...", .repeats = true}
/* clang-format on */

/* `run` has not yet run, and is of a vector of `file`. */
bool vary(runner *run, vec_file *file, const char *change, io_error *error);
/* Each --vary in turn. */
bool vary_as_flags_say(runner *run, vec_file *file, const flag_set *arguments, io_error *error);

/* Whether the run has a signal that can be started again, later. */
bool vary_can_delay(const vec_vector *vector);

#endif
