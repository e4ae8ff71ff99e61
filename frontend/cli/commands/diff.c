#include "frontend/engine/diff/diff.h"
#include "frontend/cli/command.h"

const cli_command diff_command = {
    .name = "diff",
    .summary = "compare two BT.656 captures",
    .description =
        "Aligns two captures in the raster and tells their first differences by frame, field, line "
        "and clock. They may start and end anywhere: only the lines that both have are compared. "
        "They are read as `linelock inspect` reads them.\n\n"
        "The exit status is 1 if they differ.",
    .operands = "A [B]",
    .min_operands = 1,
    .max_operands = 2,
    .groups = DIFF_FLAG_GROUPS,
    .examples = {{"diff model.656 board.656 --tolerance 3 -o diff.png",
                  "Compare a board with the model, and draw where they differ."},
                 {"diff model.656 fpga.hex --timing-only", "Compare only SAV and EAV."},
                 {"diff --stamp grabbed.y4m",
                  "Find stale, swapped or missing lines in what a receiver made of the pattern "
                  "\"stamp\"."}},
    .tool = diff_tool,
};
