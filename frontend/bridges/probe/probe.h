/* Runs a vector's bus steps on a real chip and on its model, and tells where they differ.
 *
 *   probe.c (checks, consent, order) -> questions.c (steps), backup.c (the chip's own state)
 *                                    -> pair.c (each transfer to both, and into the log) */
#ifndef BRIDGES_PROBE_PROBE_H
#define BRIDGES_PROBE_PROBE_H

#include "frontend/base/flags.h"

#include <stdio.h>

typedef struct probe_console {
    FILE *answers, *results, *messages;
    /* Called just before the first write. From then on a signal must only be noted. */
    void (*defer_signals)(void);
    bool (*is_interrupted)(void);
} probe_console;

extern const flag_spec probe_options[];

/* `arguments` has those, the board's and the signal's flags, and perhaps a vector as its operand.
 * STATUS_FAILED if the two differ. With STATUS_BAD_INPUT it sets `error`. */
io_status probe_run(const flag_set *arguments, const probe_console *console, io_error *error);

#endif
