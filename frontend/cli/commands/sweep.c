#include "frontend/engine/sweep/sweep.h"
#include "frontend/cli/command.h"

const cli_command sweep_command = {
    .name = "sweep",
    .summary = "find out whether a driver depends on a guess",
    .description =
        "Runs a program that has a rig again and again: across the range of each figure that the "
        "manuals leave open, at several raster phases, and with seeded faults. It names each run "
        "whose exit status, driver errors or standard output differ from the plain run's, with the "
        "flag that repeats it. For vectors, use `linelock test --sweep`.\n\n"
        "The exit status is 1 if any run differs, or the plain run fails.",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .operands_end_options = true,
    .groups = {{"What to vary", sweep_plan_flags}, {"Comparing", sweep_flags}},
    .examples = {{"sweep -- ./firmware", "Sweep a program that was built with a kit or the rig."},
                 {"sweep --only parameters -- linelock exec --deterministic --bus 9 -- ./driver",
                  "Sweep a Linux program, without faults."}},
    .tool = sweep_tool,
};
