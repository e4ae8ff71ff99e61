/* linelock regs and linelock chips. */
#include "frontend/engine/reference/reference.h"

const flag_spec reference_format_flags[] = {
    {"json", .help = "print JSON"},
    {"markdown", .help = "print Markdown"},
    {0},
};

static bool has_two_formats(const flag_set *arguments) {
    return flag_given(arguments, "json") && flag_given(arguments, "markdown");
}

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

io_status regs_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    if (has_two_formats(arguments)) {
        return tool_misuse(arguments, error, "give --json or --markdown, not both");
    }
    reference ref = {.out = console->results};
    io_status status = STATUS_OK;
    if (!choose(&ref, arguments, error)) {
        status = STATUS_BAD_INPUT;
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

const flag_spec regs_flags[] = {
    {"brief", .help = "one line a register, without its fields"},
    {0},
};

io_status chips_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    if (has_two_formats(arguments)) {
        return tool_misuse(arguments, error, "give --json or --markdown, not both");
    }
    if (flag_given(arguments, "diagnostics") && flag_given(arguments, "json")) {
        return tool_misuse(arguments, error,
                           "for JSON, use `linelock regs CHIP diagnostics --json`");
    }
    const reference ref = {.out = console->results};
    if (flag_given(arguments, "diagnostics")) {
        reference_print_diagnostics_markdown(&ref);
    } else if (flag_given(arguments, "json")) {
        reference_print_chips_json(&ref);
    } else if (flag_given(arguments, "markdown")) {
        reference_print_chips_markdown(&ref);
    } else {
        reference_print_chips_text(&ref);
    }
    return STATUS_OK;
}

const flag_spec chips_flags[] = {
    {"diagnostics", .help = "list the diagnostics of all chips instead, as Markdown"},
    {0},
};
