/* Writes a run's pins as one Verilog or VHDL file, which plays them back with no foreign code. */
#ifndef BRIDGES_HDL_PLAYER_H
#define BRIDGES_HDL_PLAYER_H

#include "frontend/engine/rig/session.h"

typedef enum player_language { PLAYER_VERILOG, PLAYER_VHDL } player_language;

/* Runs the session to its end, and writes what it marks for recording. */
bool player_write(run_session *session, player_language language, const char *path,
                  io_error *error);

#endif
