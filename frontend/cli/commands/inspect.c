#include "frontend/engine/inspect/inspect.h"
#include "frontend/cli/command.h"

const cli_command inspect_command = {
    .name = "inspect",
    .summary = "analyse a BT.656 capture",
    .description =
        "Reports the standard, fields, packets and faults of any BT.656 byte stream: one from "
        "`linelock run`, a simulator or a logic analyser. It may start and end anywhere. CAPTURE "
        "is raw bytes or words, numbers in text, a hex dump, VCD, FST, or what sigrok, Vivado, "
        "SignalTap "
        "or Saleae saves; - is standard input.\n\n"
        "The last line is the verdict. The exit status is 1 if there is a fault. Without --bt656, "
        "what "
        "one of our chips can send is excused.",
    .operands = "CAPTURE",
    .min_operands = 1,
    .max_operands = 1,
    .groups = INSPECT_FLAG_GROUPS,
    .examples = {{"inspect board.656", "See what a decoder sent, and what is wrong with it."},
                 {"inspect board.656 -o film.y4m -o raster.png -o pages.t42",
                  "Extract the pictures, a chart of the last frame, and the teletext."},
                 {"inspect bench.vcd --bt656 --data dut.out",
                  "Hold a design's output to the standard."},
                 {"inspect analyser.csv --clock D8 --json",
                  "Read a logic analyser's export, whose clock is on channel D8."}},
    .tool = inspect_tool,
};
