/* The flags that set a board up. Every command that runs one, and the rig, takes these groups. */
#ifndef ENGINE_FLAGS_TABLES_H
#define ENGINE_FLAGS_TABLES_H

#include "frontend/base/flags.h"

extern const flag_spec session_board_options[];  /* --name, which is first; --chip --set ... */
extern const flag_spec session_input_options[];  /* --standard --picture --vbi --composite ... */
extern const flag_spec session_script_options[]; /* --write --fault --frames ... */
extern const flag_spec session_output_options[]; /* -o --channel --save --save-vector */
extern const flag_spec session_report_options[]; /* --json --log --strict --quiet ... */
extern const flag_spec session_time_options[];   /* --vector --deterministic --step-us --vary */
extern const flag_spec session_bus_options[];    /* --bus-rate */

/* For a board that someone else drives. */
/* clang-format off */
#define SESSION_LIVE_GROUPS                                                \
    {"Time", session_time_options},    {"Board", session_board_options},   \
    {"Signal", session_input_options}, {"Script", session_script_options}, \
    {"Files", session_output_options}, {"Report", session_report_options}
/* clang-format on */

#endif
