/* The vector that a command line's flags stand for. */
#ifndef ENGINE_FLAGS_TO_VECTOR_H
#define ENGINE_FLAGS_TO_VECTOR_H

#include "frontend/engine/recording/snapshot_file.h"
#include "frontend/engine/rig/session.h"

/* `saved` is the snapshot that the run goes on from, or NULL. */
vec_file *flags_to_vector(const flag_set *arguments, session_style style, const saved_run *saved,
                          io_error *error);

/* The steps that flags stand for in the middle of a run, for vec_parse_steps(). `chip` counts from
 * 1. The caller deletes the result. */
cJSON *flags_to_steps(const flag_set *arguments, const runner *run, size_t chip, io_error *error);

/* Fails if a flag was given that only stands for a part of a vector, and disagrees with this one.
 */
bool flags_suit_vector(const flag_set *arguments, const vec_vector *vector, io_error *error);

#endif
