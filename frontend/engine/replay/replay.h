/* linelock replay. */
#ifndef ENGINE_REPLAY_REPLAY_H
#define ENGINE_REPLAY_REPLAY_H

#include "frontend/engine/flags/tables.h"
#include "frontend/engine/tool.h"

extern const flag_spec replay_log_flags[], replay_source_flags[];
/* clang-format off */
#define REPLAY_FLAG_GROUPS {                                                       \
    {"Log", replay_log_flags}, {"Source code and lists", replay_source_flags},     \
    {"Board", session_board_options + 1 /* without --name */},                     \
    {"Input", session_input_options}, {"Files", session_output_options}}
/* clang-format on */

/* Its operand is the log. */
tool_function replay_tool;

#endif
