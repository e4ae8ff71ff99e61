/* What the engine's tools have in common. A tool is the whole work of a command such as `inspect`:
 * it takes parsed flags, prints where it is told to, and gives the exit status. */
#ifndef ENGINE_TOOL_H
#define ENGINE_TOOL_H

#include "frontend/base/flags.h"

#include <stdio.h>

typedef struct tool_console {
    FILE *results;         /* the report */
    FILE *aside;           /* the report, when an output file takes standard output */
    FILE *progress;        /* a progress line, if this is a terminal; or NULL */
    const io_notes *notes; /* warnings; or NULL */
} tool_console;

/* With STATUS_BAD_INPUT it sets `error`, or empties it if the notes have given the cause. */
typedef io_status tool_function(const flag_set *arguments, const tool_console *console,
                                io_error *error);

/* Sets a message about flags that do not go together, and gives STATUS_BAD_INPUT. */
io_status tool_misuse(const flag_set *arguments, io_error *error, const char *format, ...)
    IO_PRINTF(3, 4);

#endif
