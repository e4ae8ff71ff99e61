#include "frontend/engine/inspect/inspect.h"
#include "frontend/cli/command.h"

const cli_command inspect_command = {
    .name = "inspect",
    .summary = "analyse a BT.656 capture",
    .description =
        "Reports the standard, fields, packets and faults of any BT.656 byte stream: one from "
        "`linelock run`, a simulator or a logic analyser. It may start and end anywhere. CAPTURE "
        "is raw bytes, hex text for $readmemh or CSV as sigrok exports it; - is standard input.\n\n"
        "The exit status is 1 if there is a fault.",
    .operands = "CAPTURE",
    .min_operands = 1,
    .max_operands = 1,
    .groups = INSPECT_FLAG_GROUPS,
    .examples = {{"inspect board.656", "See what a decoder sent, and what is wrong with it."},
                 {"inspect board.656 -o film.y4m -o raster.png -o pages.t42",
                  "Extract the pictures, a chart of the last frame, and the teletext."},
                 {"inspect analyser.csv --clock D8 --json",
                  "Read a logic analyser's export, whose clock is on channel D8."}},
    .tool = inspect_tool,
};
