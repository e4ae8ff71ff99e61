#include "frontend/cli/command.h"
#include "frontend/engine/reference/reference.h"

const cli_command chips_command = {
    .name = "chips",
    .summary = "list the chips",
    .description = "Lists the chips, with their channels and 7-bit I2C addresses. "
                   "`linelock regs CHIP summary` says more about one.",
    .groups = {{"Options", chips_flags}, {"Formats", reference_format_flags}},
    .tool = chips_tool,
};
