/* One kind of output file. It takes whichever of spans, lines and packets it has a function for. */
#ifndef FORMATS_OUTPUT_SINK_H
#define FORMATS_OUTPUT_SINK_H

#include "frontend/formats/output/output.h"
#include "frontend/platform/output.h"
#include "frontend/video/line.h"

typedef struct sink_kind sink_kind;

enum { SINK_BUFFER_BYTES = 1 << 17 };

struct output {
    const sink_kind *kind;
    void *state; /* the kind's; freed with the output */
    output_request request;
    char *path; /* the request's, copied */
    io_output *file;
    bool started;
    bool failed;
    io_error error;
    uint64_t count; /* for the summary */
    line_gatherer gatherer;
    bool signed_chroma;
    uint64_t frame; /* of the last packet or line */
    size_t buffered;
    char buffer[SINK_BUFFER_BYTES];
};

typedef struct sliced_packet {
    const ll_vbi_line *data;
    uint64_t frame;
    unsigned line, frame_lines;
} sliced_packet;

struct sink_kind {
    const char *name;
    const char *unit;
    ll_tap_detail detail;
    void (*open)(output *out);
    void (*take_span)(output *out, const ll_span *span);
    void (*take_bytes)(output *out, const uint8_t *bytes, size_t count);    /* of a capture */
    void (*take_lines)(output *out, const video_line *lines, size_t count); /* as line_gather() */
    void (*take_packet)(output *out, const sliced_packet *packet);
    void (*pause)(output *out);
    /* Writes the rest. It may reword the summary's text. */
    void (*finish)(output *out, output_summary *summary);
    void (*release)(output *out); /* whatever `state` points to */
};

extern const sink_kind sink_656, sink_hex, sink_y4m, sink_png, sink_vcd, sink_t42, sink_scc;

/* Buffered writing; a failure is kept for output_ok(). */
void sink_write(output *out, const void *bytes, size_t count);
void sink_print(output *out, const char *format, ...) IO_PRINTF(2, 3);
/* Room for up to SINK_BUFFER_BYTES; add what was used to `buffered`. */
char *sink_room(output *out, size_t count);

/* Empties the file. False if it is no regular one, and so cannot be. */
bool sink_restart(output *out);

#endif
