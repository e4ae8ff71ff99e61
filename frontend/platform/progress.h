/* One line that says how far a long job has come. It shows only on a terminal,
 * and only once the job has taken a second. */
#ifndef PLATFORM_PROGRESS_H
#define PLATFORM_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct io_progress {
    FILE *stream;
    const char *unit;
    uint64_t total;
    double start_seconds, next_seconds;
    bool on_terminal, shown;
} io_progress;

/* `stream` may be NULL. `unit` is a plural, such as "frames"; `total` is 0 if unknown. */
io_progress io_progress_on(FILE *stream, const char *unit, uint64_t total);
/* Cheap enough for every field. */
void io_progress_update(io_progress *progress, uint64_t done);
/* Wipes the line: call it at the end, and before printing anything else. */
void io_progress_clear(io_progress *progress);

/* A steady clock. */
double io_seconds(void);

#endif
