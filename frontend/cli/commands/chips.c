/* linelock chips */
#include "frontend/cli/command.h"
#include "frontend/cli/reference_format.h"
#include "frontend/engine/reference/reference.h"

static int chips(const flag_set *arguments) {
    if (has_two_formats(arguments)) {
        return cli_usage_error(arguments, "give --json or --markdown, not both");
    }
    if (flag_given(arguments, "diagnostics") && flag_given(arguments, "json")) {
        return cli_usage_error(arguments, "for JSON, use `linelock regs CHIP diagnostics --json`");
    }
    if (flag_given(arguments, "diagnostics")) {
        reference_print_diagnostics_markdown();
    } else if (flag_given(arguments, "json")) {
        reference_print_chips_json();
    } else if (flag_given(arguments, "markdown")) {
        reference_print_chips_markdown();
    } else {
        reference_print_chips_text();
    }
    return STATUS_OK;
}

static const flag_spec chips_options[] = {
    {"diagnostics", .help = "list the diagnostics of all chips instead, as Markdown"},
    {0},
};

const cli_command chips_command = {
    .name = "chips",
    .summary = "list the chips",
    .description = "Lists the chips, with their channels and 7-bit I2C addresses. "
                   "`linelock regs CHIP summary` says more about one.",
    .groups = {{"Options", chips_options}, {"Formats", format_options}},
    .run = chips,
};
