/* From replay's flags to a log. */
#ifndef ENGINE_REPLAY_READING_H
#define ENGINE_REPLAY_READING_H

#include "frontend/base/flags.h"
#include "frontend/formats/bus_log/bus_log.h"

/* Free the log whether or not this succeeds. */
bool replay_read_log(const flag_set *arguments, bus_log *log, io_error *error);

#endif
