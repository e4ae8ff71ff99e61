#include "frontend/engine/scale/scale.h"
#include "frontend/cli/command.h"

const cli_command scale_command = {
    .name = "scale",
    .summary = "work out a scaler's register values",
    .description =
        "Prints the register values that make a chip scale its input to a frame of WIDTH by "
        "HEIGHT, or says why it cannot. The vector from -o is ready for `linelock run`, "
        "`test` and `view`.",
    .operands = "WIDTHxHEIGHT",
    .min_operands = 1,
    .max_operands = 1,
    .groups = {{"Options", scale_flags}},
    .examples = {{"scale 320x240 --standard ntsc", "Find the values for QVGA."},
                 {"scale 360x288 --sequence usnsn -o mixed.json",
                  "Write a vector that mixes full-size and half-size fields."}},
    .tool = scale_tool,
};
