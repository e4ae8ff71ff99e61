/* The rig as the program and its own bridges see it: <linelock/rig.h>, and a way in. */
#ifndef ENGINE_RIG_RIG_H
#define ENGINE_RIG_RIG_H

#include "frontend/engine/rig/session.h"

#include <linelock/rig.h>

/* For a command, which has parsed its flags. They must outlast the rig. It keeps no pictures. */
ll_rig *rig_open(const flag_set *arguments, session_console console, io_error *error);

run_session *rig_session(const ll_rig *rig);
runner *rig_runner(const ll_rig *rig);

/* The clocks that pass before each transfer, in place of those of --step-us. */
void rig_set_step(ll_rig *rig, uint64_t clocks);

/* As ll_rig_ok(), with the reason. */
bool rig_ok(ll_rig *rig, io_error *error);
/* Finishes and frees the rig. With STATUS_BAD_INPUT it sets `error`. */
io_status rig_close(ll_rig *rig, io_error *error);

#endif
