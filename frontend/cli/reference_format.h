/* The choice of format that `regs` and `chips` share. */
#ifndef CLI_REFERENCE_FORMAT_H
#define CLI_REFERENCE_FORMAT_H

#include "frontend/base/flags.h"

static const flag_spec format_options[] = {
    {"json", .help = "print JSON"},
    {"markdown", .help = "print Markdown"},
    {0},
};

static inline bool has_two_formats(const flag_set *arguments) {
    return flag_given(arguments, "json") && flag_given(arguments, "markdown");
}

#endif
