/* linelock regs */
#include "frontend/cli/command.h"
#include "frontend/cli/reference_format.h"
#include "frontend/engine/reference/reference.h"

static bool choose(reference *ref, const flag_set *arguments, io_error *error) {
    int chip = flag_choose(flag_chip_names, "chip", arguments->operands[0], error);
    if (chip < 0) {
        return false;
    }
    ref->model = ll_model_at((size_t)chip);
    ref->info = ll_model_describe(ref->model);
    ref->brief = flag_given(arguments, "brief");

    if (arguments->operand_count == 1 && ref->brief) {
        return reference_select(ref, "registers", error);
    }
    if (arguments->operand_count == 1) {
        reference_select_all(ref);
    }
    for (size_t i = 1; i < arguments->operand_count; i++) {
        if (!reference_select(ref, arguments->operands[i], error)) {
            return io_fail_in(error, "%s", ref->info->name);
        }
    }
    return true;
}

static int regs(const flag_set *arguments) {
    if (has_two_formats(arguments)) {
        return cli_usage_error(arguments, "give --json or --markdown, not both");
    }
    reference ref = {0};
    io_error error;
    int status = STATUS_OK;
    if (!choose(&ref, arguments, &error)) {
        status = cli_report(&error);
    } else if (flag_given(arguments, "json")) {
        reference_print_json(&ref);
    } else if (flag_given(arguments, "markdown")) {
        reference_print_markdown(&ref);
    } else {
        reference_print_text(&ref);
    }
    free(ref.entries.items);
    return status;
}

static const flag_spec regs_options[] = {
    {"brief", .help = "one line a register, without its fields"},
    {0},
};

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
    .groups = {{"Options", regs_options}, {"Formats", format_options}},
    .examples = {{"regs tvp5150am1 03=09 88=7E", "Decode a write and a status read."},
                 {"regs tvp5150am1 assumptions", "See where the manual is silent."}},
    .run = regs,
};
