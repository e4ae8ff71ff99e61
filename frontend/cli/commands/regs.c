#include "frontend/cli/command.h"
#include "frontend/engine/reference/reference.h"

const cli_command regs_command = {
    .name = "regs",
    .summary = "look up a chip's registers, or decode a value",
    .description = "Prints a chip's reference, from the tables that drive its emulation. Each WHAT "
                   "picks a part of it:\n\n"
                   "  03            a register, by its hex address\n"
                   "  03=09         what that value means\n"
                   "  indirect:36D  a register that is reached through others\n"
                   "  bright        the registers that mention a word\n"
                   "  summary, pins, registers, assumptions, parameters or diagnostics",
    .operands = "CHIP [WHAT]...",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .operand_choices = flag_chip_names,
    .groups = {{"Options", regs_flags}, {"Formats", reference_format_flags}},
    .examples = {{"regs tvp5150am1 03=09 88=7E", "Decode a write and a status read."},
                 {"regs tvp5150am1 assumptions", "See where the manual is silent."}},
    .tool = regs_tool,
};
