#include "frontend/bridges/kernel/timeline.h"

#include <string.h>

static ssize_t write_lines(void *user, const char *text, size_t bytes) {
    timeline *self = user;
    for (const char *at = text, *end = text + bytes; at < end;) {
        const char *newline = memchr(at, '\n', (size_t)(end - at));
        const char *next = newline ? newline + 1 : end;
        char stamp[32] = "";
        if (self->board && !self->is_in_line) {
            snprintf(stamp, sizeof stamp, "[%10.6f] ",
                     (double)ll_board_clock(self->board) / LL_CLOCK_HZ);
        }
        fprintf(self->to, "%s%.*s", stamp, (int)(next - at), at);
        self->is_in_line = !newline;
        at = next;
    }
    return (ssize_t)bytes;
}

FILE *timeline_open(timeline *self) {
    FILE *stream = fopencookie(self, "w", (cookie_io_functions_t){.write = write_lines});
    if (stream) {
        setvbuf(stream, NULL, _IOLBF, 0);
    }
    return stream;
}
