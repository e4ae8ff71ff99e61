/* The vector that a command line's flags stand for. */
#ifndef RUN_FLAGS_H
#define RUN_FLAGS_H

#include "frontend/run/saved.h"
#include "frontend/run/session.h"

/* `saved` is the snapshot that the run goes on from, or NULL. */
vec_file *flags_to_vector(const cli_arguments *arguments, session_style style,
                          const saved_run *saved, io_error *error);

/* Fails if a flag was given that only stands for a part of a vector, and disagrees with this one.
 */
bool flags_suit_vector(const cli_arguments *arguments, const vec_vector *vector, io_error *error);

#endif
