#include "frontend/engine/tool.h"

#include <stdarg.h>

io_status tool_misuse(const flag_set *arguments, io_error *error, const char *format, ...) {
    io_error cause;
    va_list values;
    va_start(values, format);
    vsnprintf(cause.message, sizeof cause.message, format, values);
    va_end(values);
    const char *name = arguments->command;
    io_error_set(error, "%s: %s\nSee `linelock %s --help`.", name, cause.message, name);
    return STATUS_BAD_INPUT;
}
