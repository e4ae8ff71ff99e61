#include "frontend/platform/progress.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

static const double quiet_seconds = 1.0;
static const double redraw_seconds = 0.2;

double io_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

io_progress io_progress_on(FILE *stream, const char *unit, uint64_t total) {
    double now = io_seconds();
    return (io_progress){.stream = stream,
                         .unit = unit,
                         .total = total,
                         .start_seconds = now,
                         .next_seconds = now + quiet_seconds,
                         .on_terminal = stream && isatty(fileno(stream))};
}

void io_progress_update(io_progress *progress, uint64_t done) {
    if (!progress->on_terminal) {
        return;
    }
    double now = io_seconds();
    if (now < progress->next_seconds) {
        return;
    }
    progress->next_seconds = now + redraw_seconds;
    progress->shown = true;

    if (done == 0 || done > progress->total) {
        fprintf(progress->stream, "\r%" PRIu64 " %s\033[K", done, progress->unit);
        return;
    }
    double share = (double)done / (double)progress->total;
    fprintf(progress->stream, "\r%" PRIu64 " of %" PRIu64 " %s (%.0f%%), %.0f s left\033[K", done,
            progress->total, progress->unit, share * 100,
            (now - progress->start_seconds) * (1 - share) / share);
}

void io_progress_clear(io_progress *progress) {
    if (progress->shown) {
        fputs("\r\033[K", progress->stream);
    }
    progress->shown = false;
}
